"""The cross-section library of PBARL and PBEAML."""

import math
from collections.abc import Callable, Sequence
from functools import partial

from fepost.model import Section, Wall

# The walls of a shape, and its shear centre (y, z) by thin-wall theory.
_Shape = tuple[tuple[Wall, ...], tuple[float, float]]


def _tee(width: float, height: float, flange: float, web: float, side: float = 1.0) -> _Shape:
    return (Wall(0, 0, flange, width), Wall(-side * height / 2, 0, height - flange, web)), (0, 0)


def _lying_tee(width: float, web_height: float, flange: float, web: float) -> _Shape:
    return (Wall(0, 0, width, flange), Wall(0, -(web_height + flange) / 2, web, web_height)), (0, 0)


def _angle(width: float, height: float, flange: float, web: float) -> _Shape:
    return (Wall(0, (width - web) / 2, flange, width), Wall(height / 2, 0, height - flange, web)), (0, 0)


def _i_beam(height: float, lower: float, upper: float, web: float, lower_t: float, upper_t: float) -> _Shape:
    bottom, top = Wall(lower_t / 2, 0, lower_t, lower), Wall(height - upper_t / 2, 0, upper_t, upper)
    between = Wall((height + lower_t - upper_t) / 2, 0, height - lower_t - upper_t, web)
    below, above = lower_t * lower**3, upper_t * upper**3
    return (bottom, between, top), ((below * bottom.y + above * top.y) / (below + above), 0)


def _bar(width: float, height: float) -> _Shape:
    return (Wall(0, 0, height, width),), (0, 0)


def _box(width: float, height: float, flange: float, web: float) -> _Shape:
    flanges = (Wall(side * (height - flange) / 2, 0, flange, width) for side in (-1, 1))
    webs = (Wall(0, side * (width - web) / 2, height - 2 * flange, web) for side in (-1, 1))
    return (*flanges, *webs), (0, 0)


def _double_box_area(d: Sequence[float]) -> float:
    left = (d[2] - d[3] - d[4] / 2) * (d[1] - d[6] - d[7])
    right = (d[0] - d[2] - d[4] / 2 - d[5]) * (d[1] - d[8] - d[9])
    return d[0] * d[1] - left - right


_WALLED: dict[str, tuple[int, Callable[..., _Shape]]] = {
    "T": (4, _tee),
    "T1": (4, _lying_tee),
    "T2": (4, partial(_tee, side=-1.0)),
    "L": (4, _angle),
    "I": (6, _i_beam),
    "BAR": (2, _bar),
    "BOX": (4, _box),
}
_INNER_RADIUS: dict[str, tuple[int, Callable[[Sequence[float]], float]]] = {
    "ROD": (1, lambda d: 0.0),
    "TUBE": (2, lambda d: d[1]),
    "TUBE2": (2, lambda d: d[0] - d[1]),
}
_AREA: dict[str, tuple[int, Callable[[Sequence[float]], float]]] = {
    "CHAN": (4, lambda d: 2 * d[0] * d[3] + (d[1] - 2 * d[3]) * d[2]),
    **dict.fromkeys(("CHAN1", "I1", "Z"), (4, lambda d: d[1] * d[3] + d[0] * (d[3] - d[2]))),
    "CHAN2": (4, lambda d: 2 * d[0] * (d[2] - d[1]) + d[1] * d[3]),
    **dict.fromkeys(("H", "CROSS"), (4, lambda d: d[1] * d[2] + d[0] * d[3])),
    "BOX1": (6, lambda d: d[0] * d[1] - (d[0] - d[4] - d[5]) * (d[1] - d[2] - d[3])),
    "HEXA": (3, lambda d: d[2] * (d[1] - d[0])),
    "HAT": (4, lambda d: d[1] * (d[2] + 2 * (d[0] - d[1] + d[3]))),
    "HAT1": (5, lambda d: d[0] * d[4] + d[3] * (d[0] + 2 * (d[1] - d[4] - d[3]))),
    "DBOX": (10, _double_box_area),
}
DIMENSION_COUNT = {name: each[0] for table in (_WALLED, _INNER_RADIUS, _AREA) for name, each in table.items()}


def library_section(kind: str, dimensions: Sequence[float], *, about_shear_centre: bool) -> Section | None:
    """A section about its centroid or its shear centre; None if the dimensions make no such shape."""
    if kind in _INNER_RADIUS:
        inner = _INNER_RADIUS[kind][1](dimensions)
        return Section.of_tube(dimensions[0], inner) if 0 <= inner < dimensions[0] else None
    if kind in _AREA:
        area = _AREA[kind][1](dimensions)
        return Section(area) if area > 0 or math.isnan(area) else None
    if not all(each > 0 for each in dimensions):
        return None
    walls, (y, z) = _WALLED[kind][1](*dimensions)
    if any(wall.size_y < 0 for wall in walls):
        return None
    if not about_shear_centre:
        areas = [wall.size_y * wall.size_z for wall in walls]
        y, z = (sum(w[i] * a for w, a in zip(walls, areas, strict=True)) / sum(areas) for i in (0, 1))
    return Section.of_walls(*(wall._replace(y=wall.y - y, z=wall.z - z) for wall in walls))
