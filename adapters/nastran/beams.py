"""Bars, beams and rods, with their orientation and offsets."""

import numpy as np

from fepost.model import Lines
from fepost.model.arrays import Bools, Floats, Ints
from fepost.model.geometry import cross, dot, norm, unit
from fepost_adapters.nastran.grids import Grids
from fepost_adapters.nastran.materials import Materials
from fepost_adapters.nastran.properties import Properties
from fepost_adapters.nastran.syntax.cards import Bulk, Cards
from fepost_adapters.nastran.syntax.numbers import BLANK, INTEGER, WORD

_PROPERTIES = {
    "CBAR": ("PBAR", "PBARL", "PBRSECT"),
    "CBEAM": ("PBEAM", "PBEAML", "PBCOMP", "PBMSECT"),
    "CROD": ("PROD",),
    "CTUBE": ("PTUBE",),
}
DEFAULTS_CARDS = {"CBAR": "BAROR", "CBEAM": "BEAMOR"}
LINE_CARDS = (*_PROPERTIES, "CONROD")
_OFFSET_TYPES = [f"{v}{a}{b}".encode() for v in "GB" for a in "GOE" for b in "GOE"]


def read_lines(bulk: Bulk, grids: Grids, properties: Properties, materials: Materials) -> Lines:
    """All line elements, in the order of `LINE_CARDS`."""
    parts = []
    for name in LINE_CARDS:
        cards, defaults = bulk.cards(name), bulk.cards(DEFAULTS_CARDS.get(name, ""))
        defaults[1:].refuse(np.ones(len(defaults[1:]), bool), "the card is given twice", "Remove one.")
        ids = cards.integers(0)
        if name == "CONROD":
            material = materials.find(cards, cards.integers(3))
            position = properties.add_rods(cards.reals(4, 0.0), material, materials)
        else:
            default = int(defaults.integers(1, 0).sum())
            position = properties.find(cards, cards.integers(1, default or ids), _PROPERTIES[name])
        nodes = np.full((len(cards), 3), -1, np.int32)
        for end in range(2):
            nodes[:, end] = grids.find(cards, cards.integers(end + (1 if name == "CONROD" else 2)))
        if name in DEFAULTS_CARDS:
            y_axis, offset = _axes(cards, defaults, nodes, grids)
        else:
            y_axis, offset = np.zeros((len(cards), 3)), np.zeros((len(cards), 2, 3))
        parts.append((ids, nodes, y_axis, offset, position))
    ids, nodes, y_axis, offset, position = (np.concatenate(each) for each in zip(*parts, strict=True))
    section, material = properties.section[position], properties.material[position]
    return Lines(ids, np.zeros(len(ids), np.int32), nodes, section, y_axis, offset, material, position)


def _axes(cards: Cards, defaults: Cards, nodes: Ints, grids: Grids) -> tuple[Floats, Floats]:
    """Each element's y axis and its two offsets, in the basic system."""
    letters = _offset_types(cards, defaults).view("S1").reshape(-1, 3)
    vector = _orientation(cards, defaults, nodes[:, 0], letters[:, 0] == b"B", grids)
    along = grids.nodes.xyz[nodes[:, 1]] - grids.nodes.xyz[nodes[:, 0]]
    offset = np.empty((len(cards), 2, 3))
    for end in range(2):
        given = cards.vectors(10 + 3 * end)
        offset[:, end] = grids.displacements_to_basic(nodes[:, end], given)
        rows = np.flatnonzero(letters[:, 1 + end] != b"G")
        x_axis, y_axis = unit(along[rows]), _y_axis(cards[rows], along[rows], vector[rows])
        x, y, z = given[rows].T[:, :, None]
        offset[rows, end] = x * x_axis + y * y_axis + z * cross(x_axis, y_axis)
    return _y_axis(cards, along + offset[:, 1] - offset[:, 0], vector), offset


def _y_axis(cards: Cards, along: Floats, vector: Floats) -> Floats:
    x_axis, vector = unit(along), unit(vector)
    across = vector - dot(vector, x_axis)[:, None] * x_axis
    cards.refuse(
        norm(across) < 1e-9,
        "the orientation vector is missing or lies along the element",
        "Give X1, X2, X3 or G0 off the element's axis.",
    )
    return unit(across)


def _offset_types(cards: Cards, defaults: Cards) -> np.ndarray:
    """Each element's offset type, OFFT. On a CBEAM the field may hold a twist instead."""
    types = np.full(len(cards), b"GGG")
    for source in (defaults, cards):
        rows = np.flatnonzero(source.numbers(7)[1] == WORD)
        words = source[rows].words(7)
        source[rows].expect(np.isin(words, _OFFSET_TYPES), 7, "an OFFT such as GGG or BOO")
        if len(rows):
            types[rows if source is cards else slice(None)] = words
    return types


def _orientation(cards: Cards, defaults: Cards, end_a: Ints, is_basic: Bools, grids: Grids) -> Floats:
    values, kinds = _orientation_fields(cards)
    if len(defaults):
        default_values, default_kinds = _orientation_fields(defaults)
        # A G0 on either card leaves no single component to take from the other.
        is_whole = _names_grid(kinds) | (_names_grid(default_kinds) & (kinds != BLANK).any(axis=1))
        inherits = (kinds == BLANK) & ~is_whole[:, None]
        values, kinds = np.where(inherits, default_values, values), np.where(inherits, default_kinds, kinds)
    vector = np.where(is_basic[:, None], values, grids.displacements_to_basic(end_a, values))
    rows = np.flatnonzero(_names_grid(kinds))
    target = grids.find(cards[rows], np.clip(values[rows, 0], -1, 2**31).astype(np.int64))
    vector[rows] = grids.nodes.xyz[target] - grids.nodes.xyz[end_a[rows]]
    return vector


def _orientation_fields(cards: Cards) -> tuple[Floats, Ints]:
    columns = [cards.numbers(field) for field in (4, 5, 6)]
    for field, (_, kinds) in enumerate(columns, 4):
        cards.expect(kinds != WORD, field, "a number")
    return np.stack([each[0] for each in columns], axis=1), np.stack([each[1] for each in columns], axis=1)


def _names_grid(kinds: Ints) -> Bools:
    return (kinds[:, 0] == INTEGER) & (kinds[:, 1] == BLANK) & (kinds[:, 2] == BLANK)
