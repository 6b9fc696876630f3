"""Hotspot review in a window. `Review` turns a `View` into a `Frame` of plain data, which `Stage` draws."""

from fepost.view.viewer.launch import plot_findings

__all__ = ["plot_findings"]
