"""Nastran result files, OP2 and MSC HDF5, joined to their deck."""

from fepost_adapters.nastran.results.cases import attach_results
from fepost_adapters.nastran.results.formats import find_results, is_nastran_result

__all__ = ["attach_results", "find_results", "is_nastran_result"]
