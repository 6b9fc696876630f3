"""Webs at openings (UR S35 Sec.5, 2.4)."""

from fepost.panels.openings.stand_ins import opening_stand_ins

__all__ = ["opening_stand_ins"]
