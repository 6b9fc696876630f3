"""The state of the viewer: what the user has chosen to see."""

import re
from dataclasses import dataclass
from typing import NamedTuple

from fepost.model import InputError


class Clip(NamedTuple):
    """A clipping plane. It keeps what lies below, or else above, `position` (mm) on a global axis."""

    axis: int
    keeps_below: bool
    position: float

    def __str__(self) -> str:
        return f"{'xyz'[self.axis]} {'<' if self.keeps_below else '>'} {self.position:.0f} mm"


class Selection(NamedTuple):
    """A member, or with the kind `element` a cell that belongs to none."""

    kind: str
    id: int


@dataclass(frozen=True, kw_only=True)
class View:
    """The user's choices. `case` is None for the envelope; what lies in front of `focus` is cut away."""

    field: str = "utilisation"
    case: str | None = None
    threshold: float | None = None
    group: str | None = None
    clip: Clip | None = None
    below: bool = False
    hotspot: int | None = None
    focus: Selection | None = None
    selected: Selection | None = None


def parse_clip(text: str) -> Clip:
    """The clip written as `z<1300` or `x>0`."""
    found = re.fullmatch(r"([xyz])([<>])([-+]?[0-9]*\.?[0-9]+)(mm)?", "".join(str(text).lower().split()))
    if not found:
        raise InputError(
            f"`{text}` is not a clip", remedy='Give the part to keep in mm, in quotes: "z<1300" or "y>0".'
        )
    return Clip("xyz".index(found[1]), found[2] == "<", float(found[3]))
