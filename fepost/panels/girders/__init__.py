"""The single skin girders, of beams or of shells, on which stiffeners rest."""

from fepost.panels.girders.grillage import Grillage, find_grillage

__all__ = ["Grillage", "find_grillage"]
