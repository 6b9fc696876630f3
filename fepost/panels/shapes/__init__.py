"""From a patch's outline to its shape and equivalent rectangles."""

from fepost.panels.shapes.idealisation import idealise

__all__ = ["idealise"]
