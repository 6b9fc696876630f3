"""Stiffeners, face plates and primary supporting members, whether modelled as line elements or as shells."""

from fepost.panels.stiffeners.recognition import recognise
from fepost.panels.stiffeners.sides import long_edge_cover, long_edges

__all__ = ["long_edge_cover", "long_edges", "recognise"]
