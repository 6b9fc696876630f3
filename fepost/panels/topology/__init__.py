"""Which shells form a panel, and what ends it: the connectivity half of panel finding."""

from fepost.panels.topology.find import find_patches

__all__ = ["find_patches"]
