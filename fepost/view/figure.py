"""What the renderer draws, as plain arrays that can be handed to another process."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from fepost.model.arrays import Bools, Floats, Ints


class Marks(NamedTuple):
    """What is drawn over a selected member: its edges and its checked rectangle, as (n, 2, 3) segments."""

    edges: Floats = np.empty((0, 2, 3))
    rectangle: Floats = np.empty((0, 2, 3))  # with the arrows of its axes
    tips: Floats = np.empty((0, 3))  # where those are lettered x and y
    contours: Floats = np.empty((0, 2, 3))  # of its buckling mode
    is_crest: Bools = np.empty(0, bool)  # per contour: on the side of the greatest deflection


@dataclass(frozen=True, eq=False, kw_only=True)
class Figure:
    """Coloured plating, line elements and dots, with the outlines of panels. It lies in a unit box."""

    points: Floats
    corners: Ints  # (n, 3) or (n, 4), where a triangle repeats its first corner
    lines: Ints  # (n, 2)
    dots: Floats = field(default_factory=lambda: np.empty((0, 3)))
    rgb: Ints  # bytes: of the faces, then the lines, then the dots
    is_bold: Bools  # per line
    outline: Ints  # (n, 2)
    ghost: Ints  # the edges or faces of what is hidden, drawn pale behind all else
    marks: Marks = field(default_factory=Marks)


def unit_box(points: Floats) -> tuple[Floats, float]:
    """The centre and size of the box round the points.

    Graphics work in single precision, which a model far from the origin would exhaust.
    """
    return (points.min(axis=0) + points.max(axis=0)) / 2, float(np.ptp(points, axis=0).max()) or 1.0
