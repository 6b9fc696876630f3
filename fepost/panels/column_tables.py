"""Tables of columns: the empty one, and several as one."""

from dataclasses import replace

import numpy as np

from fepost.panels.members import Columns

_SIZES = ("length", "depth", "tw", "breadth", "tf", "area", "inertia")


def no_columns() -> Columns:
    """No columns at all."""
    index, size = np.empty(0, int), np.empty(0)
    return Columns(
        cell=index,
        member=index,
        shape=index,
        length=size,
        depth=size,
        tw=size,
        breadth=size,
        tf=size,
        area=size,
        inertia=size,
        centroid=np.empty((0, 3)),
        stress=lambda _: size,
        reason=index,
        reasons=("",),
    )


def join_columns(first: Columns, second: Columns) -> Columns:
    """The rows of `first`, then those of `second`."""
    names = ("cell", "shape", "centroid", *_SIZES)
    later_reason = np.where(second.reason > 0, second.reason + len(first.reasons) - 1, 0)
    return replace(
        first,
        member=np.append(first.member, second.member + len(first)),
        stress=lambda results: np.append(first.stress(results), second.stress(results)),
        reason=np.append(first.reason, later_reason),
        reasons=first.reasons + second.reasons[1:],
        warnings=first.warnings + second.warnings,
        **{name: np.concatenate([getattr(first, name), getattr(second, name)]) for name in names},
    )
