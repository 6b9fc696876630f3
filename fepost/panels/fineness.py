"""How finely the panels are meshed, and how well the elements are shaped."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from fepost.model import Model
from fepost.model.arrays import Bools, Floats, Ints
from fepost.model.geometry import blockwise, cross, dot, norm
from fepost.panels.graph import components, label_count
from fepost.panels.members import Role, Spans
from fepost.panels.structure import Patches, Rectangles, Support

_HIGHEST_ASPECT_RATIO = 1e6  # of an element with no area
_RING_SHARE = 0.6  # openings with over this share of the outer boundary's edges make a web a ring


@dataclass(frozen=True)
class MeshLimits:
    """The limits on a mesh: the hatch cover rules' (Veritas Part III 7.10.6.21, .23), and one on warp."""

    aspect_ratio: float = 4.0
    warp: float = 10.0  # degrees
    elements_across: float = 1.0
    elements_over_web: float = 3.0


def element_shapes(model: Model) -> tuple[Floats, Floats]:
    """Per shell, its aspect ratio and its warp in degrees, both from its corners.

    The aspect ratio is the longest edge over the shortest, or over the height on that edge if that is less.
    The warp is the greater angle between the two halves that a diagonal makes.
    """

    def of_block(nodes: Ints, area: Floats) -> tuple[Floats, Floats]:
        corners, is_triangle = _corners(model, nodes), _is_triangle(nodes)
        edges: list[Any] = [(corners[(i + 1) % 4] - corners[i]).astype(np.float32) for i in range(4)]
        lengths = np.array([norm(edge) for edge in edges])
        longest = lengths.max(axis=0)
        height = np.where(is_triangle, 2.0, 1.0) * area / np.where(longest > 0, longest, np.inf)
        least = np.where(is_triangle, height, np.minimum(lengths.min(axis=0), height))
        has_width = least * _HIGHEST_ASPECT_RATIO > longest
        aspect = np.divide(longest, least, out=np.full(len(area), _HIGHEST_ASPECT_RATIO), where=has_width)
        normals = [cross(edges[i - 1], edges[i]) for i in range(4)]
        volume, warp = abs(dot(normals[0], edges[1])), np.zeros(len(area))
        for i in (0, 1):
            sine, cosine = volume * norm(edges[i + 1] + edges[i + 2]), dot(normals[i], normals[i + 2])
            # A corner with no angle has no normal, and must not count.
            has_normals = sine + abs(cosine) > 1e-3 * area**2
            warp = np.maximum(warp, np.degrees(np.arctan2(sine, cosine)) * has_normals)
        return aspect, np.where(is_triangle, 0.0, warp)

    aspect, warp = blockwise(of_block, model.shells.nodes, model.geometry.area)
    return aspect, warp


def elements_across(model: Model, patches: Patches, rectangles: Rectangles) -> Floats:
    """The number of elements across each panel: b over their mean extent. NaN without a rectangle."""
    breadth, panel, area, extent = _extents(model, patches, rectangles)
    mean_extent = np.bincount(panel, extent * area, len(patches)) / patches.area
    return breadth / np.where(mean_extent > 0, mean_extent, np.nan)


def rows_across(model: Model, patches: Patches, rectangles: Rectangles) -> Floats:
    """Per panel, how many elements a cut along b meets on average, be they wide or narrow."""
    breadth, panel, area, extent = _extents(model, patches, rectangles)
    length = np.bincount(panel, area / np.where(extent > 0, extent, np.inf), len(patches))
    return breadth * length / np.where(patches.area > 0, patches.area, np.nan)


def elements_over_webs(model: Model, patches: Patches, spans: Spans, is_web: Bools) -> Floats:
    """Per panel that `is_web`, the rows of elements over the narrower way of its whole web; else NaN.

    A web runs on past its stiffeners. It counts as the grid with as many elements and boundary edges, which
    needs no direction and so serves a frame that turns a corner too.
    """
    outline, count = patches.outline, len(patches)
    rows = np.flatnonzero(is_web[outline.patch])
    if not len(rows):
        return np.full(count, np.nan)
    edge, panel = outline.edge[rows], outline.patch[rows]
    is_inner = np.isin(outline.support[rows], (Support.LINE, Support.DECLARED))
    is_inner |= np.append(spans.role, -1)[spans.of_edge[edge]] == Role.STIFFENER
    is_inner &= np.bincount(edge)[edge] > 1
    neighbour = np.zeros(edge.max() + 1, np.intp)
    neighbour[edge[is_inner]] = panel[is_inner]
    web = components(count, panel[is_inner], neighbour[edge[is_inner]])
    webs, is_hole = label_count(web), ~outline.is_outer[rows]
    outer = np.bincount(web[panel[~is_inner & ~is_hole]], minlength=webs)
    holes = np.bincount(web[panel[~is_inner & is_hole]], minlength=webs)
    half = (outer + holes * (holes > _RING_SHARE * outer)) / 2
    shells = np.flatnonzero(np.append(is_web, False)[patches.of_shell])
    weight = np.where(_is_triangle(model.shells.nodes[shells, :4]), 0.5, 1.0)
    cells = np.bincount(web[patches.of_shell[shells]], weight, webs)
    # n m = cells and n + m = half; a web that is rounder than a square has no such grid.
    rest = half**2 - 4 * cells
    over = np.where(rest > 0, (half - np.sqrt(abs(rest))) / 2, np.sqrt(cells))
    return np.where(is_web, np.maximum(over.round(), 1)[web], np.nan)


def _is_triangle(nodes: Ints) -> Bools:
    """Which shells are triangles, or quadrilaterals that name a node twice."""
    first, second, third, fourth = nodes[:, :4].T
    return np.asarray(
        (fourth < 0) | (first == second) | (second == third) | (third == fourth) | (fourth == first)
    )


def _corners(model: Model, nodes: Ints) -> list[Floats]:
    """The shells' four corner points; a triangle's last corner is its first."""
    corners = (*nodes[:, :3].T, np.where(nodes[:, 3] < 0, nodes[:, 0], nodes[:, 3]))
    return [np.asfortranarray(model.nodes.xyz.take(corner, axis=0)) for corner in corners]


def _extents(model: Model, patches: Patches, rectangles: Rectangles) -> tuple[Floats, Ints, Floats, Floats]:
    """Each panel's breadth; then for each shell of a panel, that panel, its area and its extent along b."""
    count = len(patches)
    breadth, y_axis = np.full(count, np.nan), np.zeros((count, 3))
    breadth[rectangles.panel], y_axis[rectangles.panel] = rectangles.b, rectangles.y_axis

    def of_block(shell: Ints, panel: Ints) -> tuple[Floats]:
        nodes = model.shells.nodes.take(shell, axis=0)
        across = np.asfortranarray(y_axis.take(panel, axis=0))
        return (np.ptp([dot(corner, across) for corner in _corners(model, nodes)], axis=0),)

    shell = np.flatnonzero(patches.of_shell >= 0)
    panel = patches.of_shell[shell]
    extent = blockwise(of_block, shell, panel)[0]
    return breadth, panel, model.geometry.area[shell], extent
