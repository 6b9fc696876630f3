"""Ring frames, bent webs, brackets and flanges, which no one rectangle represents, cut into lengths."""

from fepost.panels.lengths.stand_ins import Lengths, cut_into_lengths

__all__ = ["Lengths", "cut_into_lengths"]
