"""The reasons for not assessing shells and patches, and the wording of warnings."""

from enum import IntEnum

import numpy as np

from fepost.model import Lines, Model, Shells
from fepost.model.arrays import Ints

_EXAMPLES = 5


class Reason(IntEnum):
    """Why a shell or a patch is not assessed: a position in `REASONS`."""

    NONE = 0
    DEGENERATE = 1
    DUPLICATE = 2
    UNCONNECTED = 3
    OVERLAP = 4
    CLOSED = 5
    TANGLED = 6


REASONS = (
    "",
    "degenerate element",
    "duplicate element",
    "unconnected element",
    "overlapping shells",
    "closed or wrapped-round surface",
    "no usable outline",
)


def about(model: Model, elements: Shells | Lines, positions: Ints, finding: str) -> list[str]:
    """One warning that counts the elements and names the first few; none if there are no elements."""
    positions = np.unique(positions)
    if not len(positions):
        return []
    first = positions[np.lexsort((elements.ids[positions], elements.instance[positions]))[:_EXAMPLES]]
    names = ", ".join(model.element_label(elements, position) for position in first)
    more = f" and {len(positions) - _EXAMPLES:,} more" if len(positions) > _EXAMPLES else ""
    return [f"{finding}: {names}{more}."]
