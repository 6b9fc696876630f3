"""Registers `mesh.fepost` with PyVista."""

from os import PathLike
from typing import TYPE_CHECKING

import pyvista as pv

if TYPE_CHECKING:
    from fepost.results.findings import Table


@pv.register_dataset_accessor("fepost", pv.DataSet)
class ResultAccessor:
    """Buckling results on a mesh that fepost wrote, whole or filtered."""

    def __init__(self, mesh: pv.DataSet) -> None:
        self._mesh = mesh

    def hotspots(self, *, threshold: float = 1.0) -> "Table":
        """Neighbouring members with a utilisation above `threshold`: a row for each cluster, worst first."""
        from fepost.plugin.hotspots import mesh_hotspots
        from fepost.results.hotspots import checked_threshold

        return mesh_hotspots(self._mesh, checked_threshold(threshold))

    def plot(
        self,
        *,
        field: str = "utilisation",
        threshold: float | None = None,
        screenshot: str | PathLike[str] | None = None,
    ) -> None:
        """Show a cell array, faint where the utilisation is not above `threshold`; or save it as a PNG."""
        from fepost.plugin.plot import plot_mesh

        plot_mesh(self._mesh, field, threshold, screenshot)
