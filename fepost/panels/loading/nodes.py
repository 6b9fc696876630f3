"""Brings every kind of load to the corner nodes of the plating, and tells what holds each node."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fepost.model import Load, Model
from fepost.model.arrays import Bools, Floats, Ints
from fepost.model.geometry import cross, dot, norm
from fepost.panels.graph import components, marked, matches, sum_by, total_by
from fepost.panels.members import Role, Spans
from fepost.panels.stiffeners.bands import nearest_within
from fepost.panels.structure import Panels, Support

Vectors = tuple[Ints, Floats]
"""Positions, and a global vector at each."""


@dataclass(frozen=True, eq=False)
class Corners:
    """The corners of some shells: each one's shell and node, and its share of the shell's area."""

    shell: Ints
    node: Ints
    area: Floats


@dataclass(frozen=True, eq=False)
class Placed:
    """A load as `forces` and `moments` on distinct corner nodes, and as `pressure` on `shells` of plating."""

    forces: Vectors
    moments: Vectors
    shells: Ints
    pressure: Floats


class Nodes:
    """The nodes as loads meet them. Each table is worked out when a load first needs it."""

    def __init__(self, model: Model, panels: Panels, spans: Spans, pillar_cells: Ints) -> None:
        self.model, self.panels, self.spans, self._pillar_cells = model, panels, spans, pillar_cells
        self.count, self.root = len(model.nodes), np.append(panels.node_root, -1)
        self.is_plating = spans.of_cell[: len(model.shells)] < 0  # per shell; the rest are stiffeners

    def corners(self, shells: Ints) -> Corners:
        """Those of these shells. The shares are the integrals of the linear shape functions."""
        nodes, geometry = self.model.shells.nodes[shells, :4], self.model.geometry
        share = np.repeat(geometry.area[shells, None] / 3, 4, axis=1)
        is_quad = nodes[:, 3] >= 0
        points = [self.model.nodes.xyz.take(column, axis=0) for column in nodes[is_quad].T]
        area = geometry.area[shells[is_quad]]
        for at in (0, 1):
            triangle = norm(cross(points[at + 1] - points[at], points[at - 1] - points[at])) / 2
            share[is_quad, at], share[is_quad, at + 2] = (area + triangle) / 6, (2 * area - triangle) / 6
        row, column = np.nonzero((nodes >= 0) & (share > 0))
        return Corners(shells[row], self.root[nodes[row, column]], share[row, column])

    def of_cells(self, cells: Ints) -> tuple[Ints, Ints]:
        """The corner and end nodes of these cells, each with its position in `cells`."""
        shells = len(self.model.shells)
        nodes, is_shell = np.full((len(cells), 4), -1), cells < shells
        nodes[is_shell] = self.model.shells.nodes[cells[is_shell], :4]
        nodes[~is_shell, :2] = self.model.lines.nodes[cells[~is_shell] - shells, :2]
        row, column = np.nonzero(nodes >= 0)
        return row, self.root[nodes[row, column]]

    def shells_at(self, is_chosen: Bools) -> Ints:
        """The shells of plating with a corner at one of these nodes."""
        is_chosen, nodes = np.append(is_chosen, False)[self.root], self.model.shells.nodes
        is_met = np.logical_or.reduce([is_chosen[nodes[:, corner]] for corner in range(4)])
        return np.flatnonzero(is_met & self.is_plating)

    @cached_property
    def span_of_edge(self) -> Ints:
        """Per mesh edge, the stiffener that stands on it, or -1."""
        of_edge = self.spans.of_edge
        return np.where(np.append(self.spans.role == Role.STIFFENER, False)[of_edge], of_edge, -1)

    @cached_property
    def feet(self) -> tuple[Ints, Ints]:
        """Span and node wherever a stiffener stands on the plating; with repeats."""
        edge = np.flatnonzero(self.span_of_edge >= 0)
        return np.repeat(self.span_of_edge[edge], 2), self.root[self.panels.edges.nodes[edge].ravel()]

    @cached_property
    def is_foot(self) -> Bools:
        return marked(self.count, self.feet[1])

    @cached_property
    def foot_length(self) -> Floats:
        """Per node, its share of the length of the stiffeners that stand on it."""
        node, xyz = self.feet[1], self.model.nodes.xyz
        return total_by(node, np.repeat(norm(xyz[node[::2]] - xyz[node[1::2]]) / 2, 2), self.count)

    @cached_property
    def is_open(self) -> Bools:
        """Which nodes lie on a free edge."""
        outline = self.panels.outline
        is_free = outline.support == Support.FREE
        return marked(self.count, self.root[outline.start[is_free]], self.root[outline.end[is_free]])

    @cached_property
    def is_firm(self) -> Bools:
        """Which nodes pass a force straight to a primary member, a pillar or a support.

        The nodes of a rigid element do if it reaches one of these; else it only rides on the plating.
        """
        outline, of_cell = self.panels.outline, self.spans.of_cell
        holds = ~np.isin(outline.support, (Support.FREE, Support.SYMMETRY))
        holds &= self.span_of_edge[outline.edge] < 0
        # Off its foot, a stiffener meets only the plating that it ends on or runs through.
        ending = self.of_cells(np.flatnonzero(of_cell >= 0))[1]
        is_firm = marked(
            self.count,
            self.root[outline.start[holds]],
            self.root[outline.end[holds]],
            self.of_cells(self._pillar_cells)[1],
        )
        return self._with_rigid_parts(is_firm) | marked(self.count, ending[~self.is_foot[ending]])

    def _with_rigid_parts(self, is_firm: Bools) -> Bools:
        """These nodes, and the rigid ones that a chain of rigid mesh edges joins to them."""
        is_rigid = marked(self.count, self.root[self.model.constraints.rigid_nodes])
        if not is_rigid.any():
            return is_firm
        ends = self.root[self.panels.edges.nodes]
        part = components(self.count, *ends[is_rigid[ends].all(axis=1)].T)
        return marked(self.count, part[is_firm])[part]

    @cached_property
    def _ends(self) -> tuple[Ints, Ints]:
        """Per node, the two that share its load: the ends of its edge, or twice itself."""
        first, second = self.root[:-1].copy(), self.root[:-1].copy()
        lines, shells = self.model.lines.nodes, self.model.shells.nodes
        lines = lines[lines[:, 2] >= 0]
        middle = self.root[lines[:, 2]]
        first[middle], second[middle] = self.root[lines[:, 0]], self.root[lines[:, 1]]
        for corner in range(4):
            nodes = shells[shells[:, 4 + corner] >= 0]
            following, middle = nodes[:, (corner + 1) % 4], self.root[nodes[:, 4 + corner]]
            first[middle] = self.root[nodes[:, corner]]
            second[middle] = self.root[np.where(following < 0, nodes[:, 0], following)]
        # A quadratic beam may run along linear shells, with its middle on their corner.
        if len(lines):
            corner_nodes = self.root[shells[:, :4]].ravel()
            corner_nodes = corner_nodes[corner_nodes >= 0]
            first[corner_nodes] = second[corner_nodes] = corner_nodes
        return first[self.root[:-1]], second[self.root[:-1]]

    @cached_property
    def _foot(self) -> Ints:
        """Per node, the nearest of its stiffener's foot if it is up on a web or flange; else itself."""
        foot, of_cell, (foot_span, foot_node) = np.arange(self.count), self.spans.of_cell, self.feet
        cells = np.flatnonzero(marked(len(self.spans) + 1, foot_span)[of_cell])
        row, node = self.of_cells(cells)
        row, node = row[~self.is_foot[node]], node[~self.is_foot[node]]
        if len(node):
            is_on_plating = marked(self.count + 1, self.root[self.model.shells.nodes[self.is_plating, :4]])
            node, first = np.unique(node, return_index=True)
            node, span = node[~is_on_plating[node]], of_cell[cells[row[first]]][~is_on_plating[node]]
            xyz = self.model.nodes.xyz
            foot[node] = foot_node[nearest_within(foot_span, xyz[foot_node], span, xyz[node])]
        return foot

    def place(self, load: Load) -> Placed:
        """Half of a mid-side node's force goes to each end of its edge, which makes every element linear."""
        shells, traction = load.tractions
        is_direct = self.is_plating[shells]
        forces = [load.forces, self.of_tractions(shells[~is_direct], traction[~is_direct])]
        forces.append(self._of_lines(*load.line_forces))
        pressure = dot(traction[is_direct], self.model.geometry.normal.take(shells[is_direct], axis=0))
        return Placed(self.gathered(*forces), self.gathered(load.moments), shells[is_direct], pressure)

    def of_tractions(self, shells: Ints, traction: Floats) -> Vectors:
        """The forces on the corners of these shells."""
        shells, row = np.unique(shells, return_inverse=True)
        corners, traction = self.corners(shells), sum_by(row, traction, len(shells))
        return corners.node, traction[np.searchsorted(shells, corners.shell)] * corners.area[:, None]

    def _of_lines(self, lines: Ints, force: Floats) -> Vectors:
        """Along the mesh edges that a line runs on, which may be several, or half of one."""
        if not len(lines):
            return lines, force
        edges, xyz = self.panels.edges, self.model.nodes.xyz
        row, entry = matches(lines, edges.line)
        loose = np.flatnonzero(~marked(len(lines), row))
        ends = np.vstack([edges.nodes[edges.line_edge[entry]], self.model.lines.nodes[lines[loose], :2]])
        row, own = np.append(row, loose), self.model.lines.nodes[lines]
        length, whole = (norm(xyz[each[:, 1]] - xyz[each[:, 0]]) for each in (ends, own))
        share = length / np.maximum(total_by(row, length, len(lines)), 1e-9)[row]
        half = force[row] * (whole[row] * share / 2)[:, None]
        return ends.ravel(), np.repeat(half, 2, axis=0)

    def gathered(self, *parts: Vectors) -> Vectors:
        """The sum of these vectors on each corner node of the plating, or of whatever else they act on."""
        nodes, vectors = (np.concatenate(each) for each in zip(*parts, strict=True))
        if not len(nodes):
            return nodes, vectors
        ends = [self._foot[end[nodes]] for end in self._ends]
        is_loaded = marked(self.count, *ends)
        loaded, number = np.flatnonzero(is_loaded), np.cumsum(is_loaded) - 1
        first, second = (sum_by(number[end], vectors, len(loaded)) for end in ends)
        return loaded, (first + second) / 2
