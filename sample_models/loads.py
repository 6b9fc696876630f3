"""Nodal forces and pressures for a prismatic length of hull along x, with z up."""

from collections.abc import Collection, Iterator
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from fepost_samples.structure import Floats, Structure

SEA_WATER = 1.025e-9 * 9810  # MPa per mm of head


def pressure_towards(structure: Structure, groups: Collection[str], point: ArrayLike, size: Floats) -> Floats:
    """Shell pressures that push `groups` towards `point`, whichever way their normals face."""
    inward = np.asarray(point, float) - structure.centroids()
    sign = np.sign((inward * structure.area_vectors()).sum(axis=1))
    return np.where([shell.group in groups for shell in structure.shells], sign * size, 0.0)


def end_bending(structure: Structure, x: float, groups: Collection[str]) -> Floats:
    """Nodal loads on the cut at `x` for a unit moment about +y, spread as beam theory's stress.

    Each stiffener gets its own share at its own centroid, so the cut causes no local bending.
    """
    z = structure.points[:, 2]
    nodes, areas, heights, arms = [], [], [], []
    for node, other, area in _cut_plating(structure, x, groups):
        nodes.append(node)
        areas.append(area)
        heights.append((2 * z[node] + z[other]) / 3)  # consistent load of a linear stress
        arms.append(np.zeros(3))
    for beam in structure.beams:
        on_cut = [node for node in beam.nodes if abs(structure.points[node, 0] - x) < 0.01]
        if beam.group in groups and len(on_cut) == 1:
            for part in structure.profiles[beam.group].rectangles:
                nodes.append(on_cut[0])
                areas.append(part.height * part.width)
                heights.append(z[on_cut[0]] + part.offset * beam.side[2])
                arms.append(part.offset * np.array(beam.side))
    axial = np.array(areas) * (np.array(heights) - np.average(heights, weights=areas))
    force = np.outer(axial, (1.0, 0.0, 0.0))
    loads = np.zeros((len(z), 6))
    np.add.at(loads, nodes, np.hstack([force, np.cross(arms, force)]))
    return loads / (loads[:, 0] @ z + loads[:, 4].sum())


def end_tension(structure: Structure, x: float, groups: Collection[str]) -> Floats:
    """Nodal loads along +x on the cut at `x`, for an even stress of 1 MPa in `groups`."""
    loads = np.zeros((len(structure.points), 6))
    for node, _, area in _cut_plating(structure, x, groups):
        loads[node, 0] += area
    on_cut = set(structure.nodes_on(0, x))
    for beam in structure.beams:
        ends = on_cut.intersection(beam.nodes)
        if beam.group in groups and len(ends) == 1:
            node, along = ends.pop(), structure.points[beam.nodes[1]] - structure.points[beam.nodes[0]]
            across = np.cross(along / np.linalg.norm(along), beam.side)
            for part in structure.profiles[beam.group].rectangles:
                force = np.array([part.height * part.width, 0.0, 0.0])
                arm = part.offset * np.array(beam.side) + part.sideways * across
                loads[node] += np.hstack([force, np.cross(arm, force)])
    return loads


def end_shear(structure: Structure, x: float, groups: Collection[str]) -> Floats:
    """Nodal loads on the cut at `x` for a unit upward force, as an even shear stress in `groups`."""
    loads = np.zeros((len(structure.points), 6))
    for node, _, area in _cut_plating(structure, x, groups):
        loads[node, 2] += area
    return loads / loads.sum()


def _cut_plating(structure: Structure, x: float, groups: Collection[str]) -> Iterator[tuple[int, int, float]]:
    """For each end of each shell edge on the cut: that node, the other one, and half the edge's area."""
    on_cut = np.abs(structure.points[:, 0] - x) < 0.01
    for shell in structure.shells:
        if shell.group not in groups:
            continue
        for i, j in pairwise((*shell.nodes, shell.nodes[0])):
            if on_cut[i] and on_cut[j]:
                length = float(np.linalg.norm(structure.points[i] - structure.points[j]))
                half = length * structure.plating[shell.group].thickness / 2
                yield i, j, half
                yield j, i, half
