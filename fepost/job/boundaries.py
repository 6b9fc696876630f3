"""The extra panel boundaries of a job: borders of selections, cutting planes and node paths."""

import numpy as np

from fepost.job.lines import Place
from fepost.job.schema import Boundary, Plane
from fepost.job.selection import Selector
from fepost.model import Model
from fepost.model.arrays import Floats, Ints
from fepost.model.geometry import norm, unit

# Coordinates in a deck are rounded, so a row of nodes is only this straight, in mm.
_STRAIGHT = 1.0


def boundaries(selector: Selector) -> tuple[Ints | None, Ints | None, list[str]]:
    """A region label per shell, the node pairs of the cut edges, and warnings."""
    region, edges, warnings = None, [], []
    for index, block in enumerate(selector.job.keys.boundary):
        place = ("boundary", index)
        shells = selector.shells(block, place)
        if block.plane:
            cut, crossed = _plane_edges(selector, shells, block.plane)
            if not len(cut):
                raise selector.job.error((*place, "plane"), "the plane divides no plating", "Give it in mm.")
            edges.append(cut)
            if crossed:
                warnings.append(
                    f"The plane of boundary {index + 1} runs through {crossed} element(s); "
                    "the boundary follows their nearest edges."
                )
        elif block.nodes:
            edges.append(_path_edges(selector, shells, block, place))
        else:
            labels = np.zeros(len(selector.model.shells), int) if region is None else 2 * region
            labels[shells] += 1
            region = np.unique(labels, return_inverse=True)[1]
    return region, np.vstack(edges) if edges else None, warnings


def _corners(model: Model, shells: Ints) -> Ints:
    """(n, 4); a triangle repeats its first corner."""
    corners = model.shells.nodes[shells, :4]
    return np.where(corners < 0, corners[:, :1], corners)


def _edges(corners: Ints) -> Ints:
    """The distinct edges of these shells, each with its lower node first."""
    pairs = np.sort(np.stack([corners, np.roll(corners, -1, axis=1)], axis=2).reshape(-1, 2), axis=1)
    return np.unique(pairs[pairs[:, 0] != pairs[:, 1]], axis=0)


def _plane_edges(selector: Selector, shells: Ints, plane: Plane) -> tuple[Ints, int]:
    """The edges between shells on either side of the plane, and how many shells it runs through."""
    model, tolerance = selector.model, max(selector.tolerance, _STRAIGHT)
    offsets = (plane.x, plane.y, plane.z)
    normal = unit(np.array(plane.normal or [each is not None for each in offsets], float))
    height = (model.nodes.xyz - (plane.point or [each or 0.0 for each in offsets])) @ normal
    corners = _corners(model, shells)
    low, high = height[corners].min(axis=1), height[corners].max(axis=1)
    is_above = low + high > tolerance / 100
    stands_off = (low < -tolerance) | (high > tolerance)
    is_near_node = np.zeros(len(height), bool)
    is_near_node[corners[(low <= tolerance) & (high >= -tolerance)]] = True
    is_near = stands_off & is_near_node[corners].any(axis=1)
    sides = [_edges(corners[is_near & side]) for side in (is_above, ~is_above)]
    if not all(map(len, sides)):
        return np.empty((0, 2), int), 0
    edges, uses = np.unique(np.vstack(sides), axis=0, return_counts=True)
    # An edge in the plane counts by itself, for the two sides may not share their nodes.
    is_cut = (uses == 2) | (abs(height[edges]) <= tolerance).all(axis=1)
    return edges[is_cut], int(np.count_nonzero((low < -tolerance) & (high > tolerance)))


def _path_edges(selector: Selector, shells: Ints, block: Boundary, place: Place) -> Ints:
    """The element edges on the straight legs between the path's nodes."""
    model, job, ids = selector.model, selector.job, block.nodes or []
    nodes, here = model.nodes, (*place, "nodes")
    named = np.flatnonzero(
        np.isin(nodes.ids, ids) & np.isin(nodes.instance, selector.instances(block, place))
    )
    points = []
    for node in ids:
        found = named[nodes.ids[named] == node]
        if not len(found):
            raise job.error(here, f"there is no node {node}")
        if len(found) > 1:
            raise job.error(here, f"node {node} occurs in several instances", 'Add instance = "NAME".')
        points.append(nodes.xyz[found[0]])
    low, high = np.min(points, axis=0) - _STRAIGHT, np.max(points, axis=0) + _STRAIGHT
    corners = _corners(model, shells)
    edges = _edges(corners[((nodes.xyz >= low) & (nodes.xyz <= high)).all(axis=1)[corners].any(axis=1)])
    legs = []
    for leg in range(len(ids) - 1):
        legs.append(_leg_edges(nodes.xyz, edges, points[leg], points[leg + 1]))
        if not len(legs[-1]):
            raise job.error(
                here,
                f"no straight row of element edges leads from node {ids[leg]} to node {ids[leg + 1]}",
                "List each corner node at which the path turns.",
            )
    return np.vstack(legs)


def _leg_edges(xyz: Floats, edges: Ints, start: Floats, end: Floats) -> Ints:
    """The edges that lie on a segment; none unless they cover all of it."""
    length, direction, offset = norm(end - start), unit(end - start), xyz[edges] - start
    along = offset @ direction
    is_on = (norm(offset - np.clip(along, 0, length)[..., None] * direction) <= _STRAIGHT).all(axis=1)
    spans = np.sort(along[is_on], axis=1)
    spans = spans[np.argsort(spans[:, 0])]
    reached = np.maximum.accumulate(np.append(0.0, spans[:, 1]))
    has_gap = (np.append(spans[:, 0], length) > reached + _STRAIGHT).any()
    return edges[:0] if has_gap else edges[is_on]
