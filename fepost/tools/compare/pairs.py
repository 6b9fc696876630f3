"""Pairs the members of two runs by how much they overlap."""

from dataclasses import dataclass

import numpy as np

from fepost.model.arrays import Ints
from fepost.results.findings import ResultMesh
from fepost.tools.compare.places import facets, locate, segments, shell_edges

_LEAST_COVER = 0.25  # of a member, by all those of the other run together
_LEAST_OF_LARGEST = 0.5  # of a member's largest overlap; less is a sliver from a moved boundary


@dataclass(frozen=True, eq=False)
class Pairs:
    """`before` and `after` are the ids of each pair.

    `lost` are the earlier members that lie, wholly or in part, on cells that the later run does not assess.
    `lost_cells` are such cells, and `lost_at` the earlier member at each.
    """

    before: Ints
    after: Ints
    lost: Ints
    lost_cells: Ints
    lost_at: Ints


def pair_members(kind: str, before: ResultMesh, after: ResultMesh) -> Pairs:
    """An overlap counts if it is large for either member, so that splits and merges are followed."""
    old, new = getattr(before, f"{kind}_id"), getattr(after, f"{kind}_id")
    old_cells, new_cells = np.flatnonzero(old >= 0), np.flatnonzero(new >= 0)
    forward = _cells_under(kind, before, old_cells, after, new_cells)
    backward = _cells_under(kind, after, new_cells, before, old_cells)
    both = np.concatenate(
        [
            _overlaps(before, old, old_cells, np.append(new, -1)[forward]),
            _overlaps(after, new, new_cells, np.append(old, -1)[backward])[:, ::-1],
        ]
    )
    width = int(new.max(initial=0)) + 1
    first, second = np.divmod(np.unique(both[:, 0] * width + both[:, 1]), width)

    strays, blank = old_cells[forward < 0], np.flatnonzero((after.reason != 0) & (new < 0))
    lost = np.unique(old[strays[_cells_under(kind, before, strays, after, blank) >= 0]])
    under = _cells_under(kind, after, blank, before, old_cells[np.isin(old[old_cells], lost)])
    return Pairs(first, second, lost, blank[under >= 0], old[under[under >= 0]])


def _cells_under(kind: str, mesh: ResultMesh, cells: Ints, other: ResultMesh, among: Ints) -> Ints:
    """For each of the sorted `cells`, the one of `among` in the other mesh that it lies on, or -1."""
    if not len(cells) or not len(among):
        return np.full(len(cells), -1)
    lines = segments(mesh, cells)
    on_lines = locate(lines, segments(other, among))
    if kind == "stiffener" and (on_lines < 0).any():
        members = among[other.stiffener_id[among] >= 0]
        on_lines[on_lines < 0] = locate(segments(mesh, lines.cell[on_lines < 0]), shell_edges(other, members))
    return np.append(locate(facets(mesh, cells), facets(other, among)), on_lines)


def _overlaps(mesh: ResultMesh, ids: Ints, cells: Ints, partner: Ints) -> Ints:
    """Rows of a member of `mesh` and a partner that holds much of it. `partner` is given per cell."""
    own, is_found = ids[cells].astype(np.int64), partner >= 0
    # Beside the area of a shell web, the length of its beam flange counts for next to nothing.
    weight = np.append(mesh.area[cells[cells < len(mesh.shell_nodes)]], segments(mesh, cells).extent)
    whole, covered = np.bincount(own, weight), np.bincount(own, weight * is_found)
    width = int(partner.max(initial=0)) + 1
    keys, pair = np.unique((own * width + partner)[is_found], return_inverse=True)
    (member, other), overlap = np.divmod(keys, width), np.bincount(pair, weight[is_found])
    largest = np.zeros(len(whole))
    np.maximum.at(largest, member, overlap)
    # The margin keeps rounding, and so the model's units, from deciding an exact tie.
    counts = overlap >= 0.999 * _LEAST_OF_LARGEST * largest[member]
    counts &= covered[member] >= 0.999 * _LEAST_COVER * whole[member]
    return np.stack([member, other], axis=1)[counts]
