"""Says where some elements are, in the names that the deck gives."""

import numpy as np

from fepost.model import Model
from fepost.model.arrays import Ints
from fepost.panels.graph import marked
from fepost.results.wording import listed_few

_MOST_NAMES = 3


def element_name(model: Model, cell: int) -> str:
    """Such as `element 17`."""
    shells = len(model.shells)
    elements, position = (model.shells, cell) if cell < shells else (model.lines, cell - shells)
    return f"element {model.element_label(elements, position)}"


def place_of(model: Model, cells: Ints) -> str:
    """Such as ` in DECK and SIDE`: the smallest groups that hold them, or else their properties."""
    shells = len(model.shells)
    is_left, names = marked(shells + len(model.lines), cells), []
    groups = {name: np.append(each.shells, each.lines + shells) for name, each in model.groups.items()}
    for name in sorted(groups, key=lambda name: (len(groups[name]), name)):
        if count := int(is_left[groups[name]].sum()):
            names.append((-count, name))
            is_left[groups[name]] = False
    if names:
        return f" in {listed_few([name for _, name in sorted(names)], _MOST_NAMES)}"
    used = np.unique(np.append(model.shells.property, model.lines.property)[cells])
    ids = [model.properties[each].id for each in used[used >= 0]]
    return f" of propert{'y' if len(ids) == 1 else 'ies'} {listed_few(ids, _MOST_NAMES)}" if ids else ""
