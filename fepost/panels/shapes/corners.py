"""The corners of an outline, and the shape that they make."""

import numpy as np

from fepost.model.arrays import Bools, Ints
from fepost.panels.shapes.polygons import Polygons
from fepost.panels.structure import Shape

# How far rounding of coordinates can put a node off a straight edge, and the turn it can never explain.
_ROUNDING_MM = 1.5
_SHARP_TURN = np.radians(30.0)
_LEAST_TURN_ON_CURVE = np.radians(0.05)
_RIGHT_ANGLE_TOLERANCE = np.radians(2.0)
_EQUAL_SIDES_TOLERANCE = 0.02


def find_corners(outlines: Polygons, corner_angle: float) -> Bools:
    """Which vertices are corners: those that turn by over `corner_angle` (radians), and those of curves."""
    turn = abs(outlines.turn)
    is_corner = turn > corner_angle
    slight = np.flatnonzero(is_corner & (turn < _SHARP_TURN))
    before, after = outlines.edge[outlines.previous[slight]], outlines.edge[slight]
    is_corner[slight] = abs((before.conj() * after).imag) > _ROUNDING_MM * abs(before + after)
    return is_corner | _on_curves(outlines, is_corner, corner_angle)


def _on_curves(outlines: Polygons, is_corner: Bools, corner_angle: float) -> Bools:
    """The turning vertices of each side that bulges more than one kink of `corner_angle` would make it."""
    on_curve = ~is_corner & (abs(outlines.turn) > _LEAST_TURN_ON_CURVE)
    if not on_curve.any():
        return on_curve
    side = outlines.run_start(is_corner)
    side_end = np.zeros_like(side)
    side_end[side[outlines.previous[is_corner]]] = np.flatnonzero(is_corner)
    at = np.flatnonzero(on_curve & (side >= 0))
    start = outlines.point[side[at]]
    chord = outlines.point[side_end[side[at]]] - start
    allowed = np.maximum(abs(chord) * np.tan(corner_angle / 2) / 2, _ROUNDING_MM)
    bulges = abs(((outlines.point[at] - start) * chord.conj()).imag) >= allowed * abs(chord)
    is_curve = np.zeros(len(side), bool)
    is_curve[side[at[bulges]]] = True
    on_curve[at] = is_curve[side[at]]
    return on_curve


def classify(corners: Polygons) -> Ints:
    """Each panel's shape, from its corners alone: rectangular, triangular or irregular."""
    shape = np.where(corners.size == 3, Shape.TRIANGULAR, Shape.IRREGULAR).astype(np.int8)
    four = np.flatnonzero(corners.size == 4)
    at = corners.first[four] + np.arange(4)[:, None]
    side = abs(corners.edge[at])
    is_square = abs(corners.turn[at] - np.pi / 2) <= _RIGHT_ANGLE_TOLERANCE
    is_even = abs(side[:2] - side[2:]) <= _ROUNDING_MM + _EQUAL_SIDES_TOLERANCE * (side[:2] + side[2:]) / 2
    shape[four[is_square.all(axis=0) & is_even.all(axis=0)]] = Shape.RECTANGULAR
    return shape
