"""Axial stress of beams and trusses."""

import numpy as np

from fepost.model import Model, Section
from fepost.model.arrays import Floats, Ints
from fepost_adapters.abaqus.results.frames import Block

_DEFAULT_POINTS = 4


def axial_stress(model: Model, blocks: list[Block]) -> tuple[Floats, list[str]]:
    """Force over area for each line element, and warnings.

    Without SF1, the mean of S11 serves only where bending cancels in it: on a truss, and over the four
    default section points of a doubly symmetric section.
    """
    count, section = len(model.lines), model.lines.section
    area = model.section_values("area")
    lines, _, forces = _rows(blocks, "SF1")
    axial = _means(lines, forces, count) / np.where(area > 0, area, np.nan)

    lines, points, stresses = _rows(blocks, "S11")
    places, which = np.unique(lines << 32 | points & 0xFFFFFFFF, return_inverse=True)
    mean = _means(places >> 32, _means(which, stresses, len(places)), count)
    point_count = np.bincount(places >> 32, minlength=count)
    is_rod = model.section_values("is_rod") == 1
    is_symmetric = np.array([_is_symmetric(each) for each in model.sections] + [False])[section]
    from_corners = np.isnan(axial) & is_symmetric & ~is_rod & (point_count == _DEFAULT_POINTS)
    axial = np.where(from_corners | (np.isnan(axial) & is_rod), mean, axial)

    warnings = []
    if from_corners.any():
        warnings.append(
            f"The axial stress of {from_corners.sum()} beams is the mean of S11 at four section points, "
            "which is right for the default ones. Request SF to have it from the axial force."
        )
    if missing := np.isnan(axial).sum():
        warnings.append(f"{missing} of {count} line elements have no axial stress. Request SF for beams.")
    return axial, warnings


def _rows(blocks: list[Block], label: str) -> tuple[Ints, Ints, Floats]:
    """Line, section point and value of every row that has this component."""
    holding = [block for block in blocks if label in block.components]
    none = np.empty(0, np.int64)
    lines = np.concatenate([none, *(block.elements for block in holding)])
    points = np.concatenate([none, *(np.broadcast_to(b.section_point, b.elements.shape) for b in holding)])
    values = np.concatenate([np.empty(0), *(block.components[label] for block in holding)])
    keep = lines >= 0
    return lines[keep], points[keep], np.where(np.isinf(values), np.nan, values)[keep]


def _means(groups: Ints, values: Floats, count: int) -> Floats:
    sizes = np.bincount(groups, minlength=count)
    return np.bincount(groups, values, count) / np.where(sizes > 0, sizes, np.nan)


def _is_symmetric(section: Section) -> bool:
    if not section.walls:
        return section.outer_radius > 0
    walls = np.array(section.walls)
    areas = walls[:, 2] * walls[:, 3]
    walls[:, :2] -= areas @ walls[:, :2] / areas.sum()
    mismatch = np.abs(walls[:, None] - walls * [-1, -1, 1, 1]).max(axis=2).min(axis=1)
    return bool(mismatch.max() <= 1e-6 * walls[:, 2:].max())
