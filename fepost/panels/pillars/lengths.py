"""Tables of pillars: the empty one, and two as one."""

from dataclasses import replace
from typing import Any

import numpy as np

from fepost.panels.members import PillarLengths
from fepost.panels.pillars.twisting import Twisting

_SIZES = ("length", "depth", "tw", "breadth", "tf", "area", "inertia")


def plain(count: int) -> dict[str, Any]:
    """The fields that most kinds of column leave empty."""
    return {
        "twisting": np.full((count, len(Twisting._fields)), np.nan),
        "is_cross_tie": np.zeros(count, bool),
        "fixed_ends": np.zeros(count, int),
        "bending": lambda _: np.full(count, np.nan),
    }


def no_pillars() -> PillarLengths:
    """A table with no pillars."""
    index: Any = np.empty(0, int)
    size: Any = np.empty(0)
    return PillarLengths(
        **dict.fromkeys(("cell", "member", "shape", "reason"), index),
        **dict.fromkeys(_SIZES, size),
        centroid=np.empty((0, 3)),
        axis=np.empty((0, 3)),
        stress=lambda _: size,
        **plain(0),
        reasons=("",),
        warnings=(),
    )


def join_pillars(first: PillarLengths, second: PillarLengths) -> PillarLengths:
    """Two tables of pillars as one: the rows of `first`, then those of `second`."""
    names = ("cell", "shape", "centroid", "axis", "twisting", "is_cross_tie", "fixed_ends", *_SIZES)
    later_reason = np.where(second.reason > 0, second.reason + len(first.reasons) - 1, 0)
    return replace(
        first,
        member=np.append(first.member, second.member + len(first)),
        stress=lambda results: np.append(first.stress(results), second.stress(results)),
        bending=lambda results: np.append(first.bending(results), second.bending(results)),
        reason=np.append(first.reason, later_reason),
        reasons=first.reasons + second.reasons[1:],
        warnings=first.warnings + second.warnings,
        **{name: np.concatenate([getattr(first, name), getattr(second, name)]) for name in names},
    )
