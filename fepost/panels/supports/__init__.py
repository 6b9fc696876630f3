"""What holds the panels' edges and is not evidently firm: shallow shells, and beams that have no check."""

from fepost.panels.supports.runs import Supports, find_supports
from fepost.panels.supports.sheets import Sheets, find_sheets

__all__ = ["Sheets", "Supports", "find_sheets", "find_supports"]
