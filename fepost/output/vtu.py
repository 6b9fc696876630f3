"""The utilisation map as a VTK XML file."""

from pathlib import Path

from fepost.assess.findings import Findings
from fepost.output.grid import findings_grid


def save_vtu(findings: Findings, path: Path) -> None:
    """Write the mesh and its results for ParaView and PyVista."""
    from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridWriter

    # VTK's own writer, since it tells of a full disk and lets the compression be fast.
    writer = vtkXMLUnstructuredGridWriter()
    writer.SetInputData(findings_grid(findings))
    writer.SetFileName(str(path))
    writer.SetDataModeToBinary()
    writer.SetCompressionLevel(1)
    if not writer.Write() or writer.GetErrorCode():
        raise OSError(f"VTK could not write {path.name}")
