"""Forces and moments on grids, and loads along bars. Each reader gives a `Load` for every set."""

from collections import defaultdict
from typing import Any

import numpy as np

from fepost.model import IdIndex, Load, Model
from fepost.model.arrays import Floats, Ints
from fepost.model.geometry import cross, dot, norm, unit
from fepost_adapters.nastran.grids import Grids
from fepost_adapters.nastran.syntax.cards import Cards, rows_by_value

_BAR_LOADS = [f"{what}{axis}{frame}".encode() for what in "FM" for frame in ("", "E") for axis in "XYZ"]
_BAR_SCALES = (b"LE", b"FR", b"LEPR", b"FRPR")


def by_components(part: str, cards: Cards, grids: Grids, model: Model) -> dict[int, Load]:
    """FORCE or MOMENT. The vector is the scale times the components, which need not be of unit length."""
    nodes, system = grids.find(cards, cards.integers(1)), grids.systems(cards, cards.integers(2, 0))
    vectors = grids.vectors_to_basic(system, model.nodes.xyz[nodes], cards.vectors(4))
    return _by_set(**{part: (cards.integers(0), nodes, cards.reals(3, 0.0)[:, None] * vectors)})


def by_grids(part: str, pairs: int, cards: Cards, grids: Grids, model: Model) -> dict[int, Load]:
    """FORCE1 or MOMENT1, along one pair of grids; FORCE2 or MOMENT2, normal to two pairs."""
    points = [model.nodes.xyz[grids.find(cards, cards.integers(3 + at))] for at in range(2 * pairs)]
    direction = points[1] - points[0] if pairs == 1 else cross(points[1] - points[0], points[3] - points[2])
    vectors = cards.reals(2, 0.0)[:, None] * unit(direction)
    return _by_set(**{part: (cards.integers(0), grids.find(cards, cards.integers(1)), vectors)})


def on_freedoms(cards: Cards, grids: Grids, model: Model) -> dict[int, Load]:
    """DAREA, which in statics is a force or a moment on one or two components of grids."""
    parts = []
    for field in (1, 4):
        given = cards[cards.integers(field, 0) > 0]
        nodes, freedom = grids.find(given, given.integers(field)), given.integers(field + 1) - 1
        given.expect((freedom >= 0) & (freedom < 6), field + 1, "a component from 1 to 6")
        local = np.eye(3)[freedom % 3] * given.reals(field + 2, 0.0)[:, None]
        parts.append((given.integers(0), nodes, grids.displacements_to_basic(nodes, local), freedom < 3))
    sets, nodes, vectors, is_force = (np.concatenate(each) for each in zip(*parts, strict=True))
    return _by_set(
        forces=(sets[is_force], nodes[is_force], vectors[is_force]),
        moments=(sets[~is_force], nodes[~is_force], vectors[~is_force]),
    )


def along_bars(cards: Cards, grids: Grids, model: Model) -> dict[int, Load]:
    """PLOAD1: a force as its mean along the element, with a couple at the ends if it is off centre."""
    sets, lines = cards.integers(0), cards.look_up("bar", cards.integers(1), IdIndex(model.lines.ids))
    types, scale = cards.words(2), cards.words(3)
    cards.expect(np.isin(types, _BAR_LOADS), 2, "a type such as FZ")
    kind = (types[:, None] == np.array(_BAR_LOADS)).argmax(axis=1)
    cards.expect(np.isin(scale, _BAR_SCALES), 3, "LE, FR, LEPR or FRPR")
    ends = model.lines.nodes[lines, :2]
    points = model.nodes.xyz[ends] + model.lines.offset[lines]
    length, x_axis = norm(points[:, 1] - points[:, 0]), unit(points[:, 1] - points[:, 0])
    cards.refuse(length == 0, "its bar has no length")
    y_axis, is_local = model.lines.y_axis[lines], kind % 6 >= 3
    own_axis = np.choose(kind[:, None] % 3, [x_axis, y_axis, cross(x_axis, y_axis)])
    direction = np.where(is_local[:, None], own_axis, np.eye(3)[kind % 3])

    start, first = cards.reals(4, 0.0), cards.reals(5, 0.0)
    stop, last = cards.reals(6, start), cards.reals(7, 0.0)
    cards.refuse(stop < start, "X2 lies before X1")
    start, stop = np.array([start, stop]) / np.where(np.strings.startswith(scale, b"LE"), length, 1.0)
    is_projected = np.strings.endswith(scale, b"PR") & ~is_local
    projection = np.where(is_projected, np.sqrt(np.maximum(1 - dot(direction, x_axis) ** 2, 0)), 1.0)
    loaded = (stop - start) * length * projection
    total = np.where(stop == start, first, loaded * (first + last) / 2)
    at_b = total * start + loaded * (stop - start) * (first + 2 * last) / 6

    def on_ends(rows: Ints, on_a: Floats, on_b: Floats) -> tuple[Ints, Ints, Floats]:
        vectors = np.stack([on_a, on_b], axis=1)[rows, :, None] * direction[rows, None]
        return np.repeat(sets[rows], 2), ends[rows].ravel(), vectors.reshape(-1, 3)

    forces, couple = np.flatnonzero(kind < 6), at_b - total / 2
    return _by_set(
        line_forces=(sets[forces], lines[forces], (direction * (total / length)[:, None])[forces]),
        forces=on_ends(forces, -couple, couple),
        moments=on_ends(np.flatnonzero(kind >= 6), total - at_b, at_b),
    )


def _by_set(**parts: tuple[Ints, Ints, Floats]) -> dict[int, Load]:
    """From each part's sets, positions and vectors."""
    found: dict[int, dict[str, Any]] = defaultdict(dict)
    for part, (sets, positions, vectors) in parts.items():
        for number, rows in rows_by_value(sets):
            found[number][part] = positions[rows], vectors[rows]
    return {number: Load(name="", **given) for number, given in found.items()}
