"""Stresses from Abaqus: the .odb export, .fil, field output reports and .dat, joined to the deck."""

from fepost_adapters.abaqus.results.join import attach_results, find_results, is_abaqus_result

__all__ = ["attach_results", "find_results", "is_abaqus_result"]
