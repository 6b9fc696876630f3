"""Webs at openings and slots (UR S35 Sec.5, 2.4)."""

from fepost.panels.openings.slots import find_slots, narrowed
from fepost.panels.openings.stand_ins import opening_stand_ins

__all__ = ["find_slots", "narrowed", "opening_stand_ins"]
