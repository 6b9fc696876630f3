"""Webs at openings (UR S35 Sec.5, 2.4)."""

from fepost.panels.openings.fields import opening_fields

__all__ = ["opening_fields"]
