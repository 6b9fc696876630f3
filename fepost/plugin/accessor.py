"""`mesh.fepost`: the accessor that PyVista gives every dataset."""

from os import PathLike
from typing import TYPE_CHECKING

import pyvista as pv

if TYPE_CHECKING:
    from fepost.results.findings import Table


@pv.register_dataset_accessor("fepost", pv.DataSet)
class ResultAccessor:
    """`mesh.fepost`: the buckling results on a result mesh, whole or filtered.

    Examples
    --------
    >>> import fepost, fepost_samples
    >>> deck, results, job = fepost_samples.sample_files("pillared_deck")
    >>> mesh = fepost.check(deck, results, job=job).mesh
    """

    def __init__(self, mesh: pv.DataSet) -> None:
        self._mesh = mesh

    def hotspots(self, *, threshold: float = 1.0) -> "Table":
        """The table of hotspots, worst first: clusters of neighbouring members among the mesh's cells.

        Parameters
        ----------
        threshold
            The utilisation above which a member counts.

        Examples
        --------
        >>> mesh.fepost.hotspots(threshold=0.5)["utilisation"].round(3)
        array([0.525, 0.525])
        """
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
        """Draw the mesh in the colours of one field, in a window or as a PNG file.

        Parameters
        ----------
        field
            Any cell array with one number per cell.
        threshold
            The utilisation up to which cells are faint. What is not assessed never is.
        screenshot
            A .png file to write, in place of opening a window.

        Examples
        --------
        >>> mesh.clip("y").fepost.plot(threshold=0.4, screenshot="half.png")  # doctest: +SKIP
        """
        from fepost.plugin.plot import plot_mesh

        plot_mesh(self._mesh, field, threshold, screenshot)
