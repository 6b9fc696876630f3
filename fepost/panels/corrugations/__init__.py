"""Corrugated plating: its flanges and webs as plates, and each corrugation as a column."""

from fepost.panels.corrugations.find import Corrugations, find_corrugations

__all__ = ["Corrugations", "find_corrugations"]
