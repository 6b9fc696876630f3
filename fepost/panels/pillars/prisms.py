"""Finds the shells of open prisms that stand free, such as an I pillar or a cross tie.

Every open section has a wall that ends. A slice across such a straight edge is followed from shell to shell:
if it stays small beside the edge's length, it is a cross-section of a prism.
"""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from fepost.model import Model
from fepost.model.arrays import Bools, Floats, Ints, expand_ranges
from fepost.model.geometry import dot, norm, unit
from fepost.panels.cuts import corner_nodes
from fepost.panels.graph import argmax_by, components, label_count, marked, matches, total_by
from fepost.panels.members import Role, Spans
from fepost.panels.structure import Patches, Support

_STRAIGHT = np.cos(np.radians(1.0))
_REACH = 0.5  # of the straight edge's length: how far from it a section may reach
_GREATEST_REACH = 4000.0  # mm
_MARGIN = 0.02  # of a slice's length, so that it does not take in what only touches it
_MOST_STIFFENERS = 3  # along it; with more it is plating, such as a cross deck
_SCREENED_AT = (0.25, 0.5, 0.75)  # of the edge's length


@dataclass(frozen=True, eq=False)
class Slices:
    """Slices of prisms, one mesh edge long. `shell[i]` lies in slice `of[i]`."""

    middle: Floats
    axis: Floats
    seed: Ints  # the shell at that edge
    edge_length: Floats  # of the whole straight edge
    is_stiffened: Bools  # along its length
    shell: Ints
    of: Ints

    def take(self, chosen: Bools) -> "Slices":
        own = {name: each[chosen] for name, each in vars(self).items() if name not in ("shell", "of")}
        is_kept = chosen[self.of]
        return Slices(**own, shell=self.shell[is_kept], of=(np.cumsum(chosen) - 1)[self.of[is_kept]])


def open_prisms(model: Model, patches: Patches, spans: Spans) -> Slices:
    """The slices in which plating stands free, and is more than one flat plate."""
    outline, xyz = patches.outline, model.nodes.xyz
    is_anchored = marked(
        len(patches.edges.nodes), outline.edge[np.isin(outline.support, (Support.HELD, Support.SYMMETRY))]
    )
    is_rim = (np.bincount(outline.edge)[outline.edge] == 1) & ~is_anchored[outline.edge]
    rows = np.flatnonzero(is_rim & outline.is_outer)
    start, end = xyz[outline.start[rows]], xyz[outline.end[rows]]
    middle, axis, size = (start + end) / 2, unit(end - start), norm(end - start)
    tips = np.column_stack([outline.start[rows], outline.end[rows]]).ravel()
    one, other = (each >> 1 for each in matches(tips, tips))
    follows = abs(dot(axis[one], axis[other])) > _STRAIGHT
    line = components(len(rows), one[follows], other[follows])
    count = label_count(line)
    length = total_by(line, size, count)
    reach = np.minimum(_REACH * length, _GREATEST_REACH)[line]
    first = argmax_by(line, size, count)
    x = dot(middle - middle[first][line], axis[first][line])
    x = 0.5 + (x - (total_by(line, x * size, count) / length)[line]) / length[line]
    slicer = _Slicer(model, patches, spans, is_anchored)

    def sliced(at: Ints) -> tuple[Bools, Bools, Ints, Ints]:
        return slicer(outline.shell[rows[at]], middle[at], axis[at], size[at], reach[at])

    trial = np.unique([argmax_by(line, -abs(x - share), count) for share in _SCREENED_AT])
    trial = trial[reach[trial] > size[trial] / 2]
    at = np.flatnonzero(marked(count, line[trial[sliced(trial)[0]]])[line])
    is_free, is_stiffened, of, shell = sliced(at)
    seed = outline.shell[rows[at]]
    return Slices(middle[at], axis[at], seed, length[line[at]], is_stiffened, shell, of).take(is_free)


class _Slicer:
    """Follows many slices at once, a ring of shells at each step."""

    def __init__(self, model: Model, patches: Patches, spans: Spans, is_anchored: Bools) -> None:
        self._model, self._edges, self._is_anchored = model, patches.edges, is_anchored
        self._role = np.append(spans.role, -1)[spans.of_edge]
        self._of_shell: sparse.csc_array | None = None

    def _edges_of(self, shell: Ints) -> tuple[Ints, Ints]:
        if self._of_shell is None:
            table, shape = self._edges, (len(self._edges.nodes), len(self._model.shells))
            entries = np.ones(len(table.shell), bool), table.shell, table.shell_start
            self._of_shell = sparse.csr_array(entries, shape=shape).tocsc()
        start = self._of_shell.indptr
        row, at = expand_ranges(start[shell], start[shell + 1] - start[shell])
        return row, self._of_shell.indices[at]

    def __call__(
        self, seed: Ints, middle: Floats, axis: Floats, size: Floats, reach: Floats
    ) -> tuple[Bools, Bools, Ints, Ints]:
        """Which slices stand free, and which have stiffeners; then pairs of a slice and a shell in it."""
        model, table, count, shells = self._model, self._edges, len(seed), len(self._model.shells)
        xyz, normal, half = model.nodes.xyz, model.geometry.normal, size * (0.5 - _MARGIN)
        is_free, is_folded = np.ones(count, bool), np.zeros(count, bool)
        stiffener_edges = np.empty(0, np.int64)
        front = np.arange(count, dtype=np.int64) * shells + seed
        found, before = [front], front[:0]
        while len(front):
            of, shell = np.divmod(front, shells)
            arm = xyz[corner_nodes(model, shell)] - middle[of, None]
            aside = norm(arm - dot(arm, axis[of, None])[:, :, None] * axis[of, None]).max(axis=1)
            is_free[of[aside > reach[of]]] = False
            is_turned = abs(dot(normal[shell], normal[seed[of]])) < np.cos(np.radians(20))
            is_folded[of[is_turned]] = True

            row, edge = self._edges_of(shell)
            of = of[row]
            a, b = (dot(xyz[nodes] - middle[of], axis[of]) for nodes in table.nodes[edge].T)
            is_in = (np.minimum(a, b) < half[of]) & (np.maximum(a, b) > -half[of])
            is_cut = (a > 0) != (b > 0)
            is_free[of[is_cut & self._is_anchored[edge]]] = False
            is_folded[of[is_cut & (self._role[edge] == Role.FACE_PLATE)]] = True
            on = is_cut & (self._role[edge] >= 0) & (self._role[edge] != Role.FACE_PLATE)
            stiffener_edges = np.union1d(stiffener_edges, of[on] * len(table.nodes) + edge[on])
            stiffeners = np.bincount(stiffener_edges // len(table.nodes), minlength=count)
            is_free &= stiffeners <= _MOST_STIFFENERS

            of, edge = of[is_in & is_free[of]], edge[is_in & is_free[of]]
            row, at = expand_ranges(
                table.shell_start[edge], table.shell_start[edge + 1] - table.shell_start[edge]
            )
            of, shell = of[row], table.shell[at]
            is_wall = abs(dot(normal[shell], axis[of])) < 0.5
            # A neighbour of this ring is in it, in the one before, or in the next.
            front, before = np.setdiff1d((of * shells + shell)[is_wall], np.append(front, before)), front
            found.append(front)
        is_stiffened = marked(count, stiffener_edges // len(table.nodes))
        of, shell = np.divmod(np.concatenate(found), shells)
        return is_free & is_folded, is_stiffened, of, shell
