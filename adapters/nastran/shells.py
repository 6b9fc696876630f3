"""Shell elements and shear panels."""

from typing import NamedTuple

import numpy as np

from fepost.model import Shells
from fepost.model.arrays import Floats, Ints
from fepost_adapters.nastran.grids import Grids
from fepost_adapters.nastran.properties import SHELL_PROPERTIES, Properties
from fepost_adapters.nastran.syntax.cards import Bulk, Cards
from fepost_adapters.nastran.syntax.numbers import WORD


class _Layout(NamedTuple):
    """A shell card: its numbers of corner and mid-side grids, and fields ZOFFS, TFLAG and T1 (0: none)."""

    corners: int
    middles: int
    offset: int = 0
    flag: int = 0
    thickness: int = 0


_LAYOUTS = {
    "CQUAD4": _Layout(4, 0, 7, 9, 10),
    "CQUADR": _Layout(4, 0, 7, 9, 10),
    "CTRIA3": _Layout(3, 0, 6, 9, 10),
    "CTRIAR": _Layout(3, 0, 6, 9, 10),
    "CQUAD8": _Layout(4, 4, 15, 16, 10),
    "CTRIA6": _Layout(3, 3, 9, 13, 10),
    "CSHEAR": _Layout(4, 0),
}
SHELL_CARDS = tuple(_LAYOUTS)
_PLATE_PROPERTIES = tuple(name for name in SHELL_PROPERTIES if name != "PSHEAR")


def read_shells(bulk: Bulk, grids: Grids, properties: Properties) -> Shells:
    """All shells, in the order of `SHELL_CARDS`."""
    parts = [_read(bulk.cards(name), name, grids, properties) for name in SHELL_CARDS]
    ids, nodes, thickness, offset, position = (np.concatenate(each) for each in zip(*parts, strict=True))
    instance = np.zeros(len(ids), np.int32)
    return Shells(ids, instance, nodes, thickness, offset, properties.material[position], position)


def _read(
    cards: Cards, name: str, grids: Grids, properties: Properties
) -> tuple[Ints, Ints, Floats, Floats, Ints]:
    layout = _LAYOUTS[name]
    ids = cards.integers(0)
    kinds = ("PSHEAR",) if name == "CSHEAR" else _PLATE_PROPERTIES
    position = properties.find(cards, cards.integers(1, ids), kinds)
    nodes = np.full((len(cards), 8), -1, np.int32)
    for i in range(layout.corners):
        nodes[:, i] = grids.find(cards, cards.integers(2 + i))
    for i in range(layout.middles):
        nodes[:, 4 + i] = grids.find(cards, cards.integers(2 + layout.corners + i, 0), optional=True)
    thickness, offset = properties.thickness[position], properties.offset[position]
    if layout.thickness:
        long = np.flatnonzero(cards.stop - cards.first > layout.thickness)
        thickness[long] = _mean_thickness(cards[long], layout, thickness[long])
        offset += _offset(cards, layout.offset, thickness)
    return ids, nodes, np.where(thickness > 0, thickness, np.nan), offset, position


def _mean_thickness(cards: Cards, layout: _Layout, nominal: Floats) -> Floats:
    corners = np.stack([cards.reals(layout.thickness + i) for i in range(layout.corners)], axis=1)
    # Some writers fill unused fields with zeros.
    is_given = (corners > 0).any(axis=1)
    corners *= np.where(cards.integers(layout.flag, 0) == 1, nominal, 1.0)[:, None]
    return np.where(is_given, np.where(np.isnan(corners), nominal[:, None], corners).mean(axis=1), nominal)


def _offset(cards: Cards, field: int, thickness: Floats) -> Floats:
    """Each shell's offset, ZOFFS. OptiStruct may name the face that lies on the grids instead."""
    offset, kinds = cards.numbers(field)
    named = np.flatnonzero(kinds == WORD)
    face = cards[named].words(field)
    cards[named].expect((face == b"TOP") | (face == b"BOTTOM"), field, "a number")
    offset[named] = np.where(face == b"TOP", -0.5, 0.5) * np.nan_to_num(thickness[named])
    return offset
