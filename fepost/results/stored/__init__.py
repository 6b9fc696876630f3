"""results.vtkhdf: a VTK grid and the whole findings in one file: see docs/reference/results-file.md."""

from fepost.results.stored.layout import FILE_NAME
from fepost.results.stored.load import load_findings
from fepost.results.stored.save import save_findings

__all__ = ["FILE_NAME", "load_findings", "save_findings"]
