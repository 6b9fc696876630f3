"""Grids as VTK XML files."""

from pathlib import Path
from typing import TYPE_CHECKING

from fepost.assess.findings import Findings
from fepost.output.grid import findings_grid

if TYPE_CHECKING:
    import pyvista as pv


def save_vtu(findings: Findings, path: Path) -> None:
    """Write the mesh and its results for ParaView and PyVista."""
    save_grid(findings_grid(findings), path)


def save_grid(grid: "pv.UnstructuredGrid", path: Path) -> None:
    """Write any grid as a .vtu file."""
    from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridWriter

    # VTK's own writer, since it tells of a full disk and lets the compression be fast.
    writer = vtkXMLUnstructuredGridWriter()
    writer.SetDataModeToBinary()
    writer.SetCompressionLevel(1)
    writer.SetInputData(grid)
    writer.SetFileName(str(path))
    if not writer.Write() or writer.GetErrorCode():
        raise OSError(f"VTK could not write {path.name}")
