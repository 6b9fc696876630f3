"""Tells the structure's own weight from cargo that is modelled as a higher density."""

from dataclasses import replace

import numpy as np

from fepost.model import Load, Model
from fepost.model.geometry import norm

_STEEL_AT_1_G = 7.85e-9 * 9810  # N/mm3
MOST_G = 3.0  # gravity, and twice as much again from the ship's motions


def without_own_weight(load: Load, model: Model) -> tuple[Load, float]:
    """The load less that on elements no heavier than steel at `MOST_G`, and the highest g of those."""
    (shells, traction), (lines, force) = load.tractions, load.line_forces
    with np.errstate(divide="ignore", invalid="ignore"):
        of_shells = norm(traction) / (_STEEL_AT_1_G * model.shells.thickness[shells])
        of_lines = norm(force) / (_STEEL_AT_1_G * model.section_values("area")[lines])
    # A section of unknown area leaves its weight unknown, so that counts as a load.
    is_heavy, is_heavy_line = ~(of_shells <= MOST_G), ~(of_lines <= MOST_G)
    rest = replace(
        load,
        tractions=(shells[is_heavy], traction[is_heavy]),
        line_forces=(lines[is_heavy_line], force[is_heavy_line]),
    )
    return rest, float(max(of_shells[~is_heavy].max(initial=0), of_lines[~is_heavy_line].max(initial=0)))
