"""results.vtkhdf: a VTK grid and the whole findings in one HDF5 file. docs/results-file.md has the layout."""

from fepost.output.stored.layout import FILE_NAME
from fepost.output.stored.load import load_findings
from fepost.output.stored.save import save_findings

__all__ = ["FILE_NAME", "load_findings", "save_findings"]
