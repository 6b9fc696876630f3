"""Membrane and axial stresses from the nodal values of a .frd file."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from fepost.model.arrays import Bools, Floats, Ints
from fepost.model.geometry import dot, unit
from fepost_adapters.calculix.deck_data import Step
from fepost_adapters.calculix.results.elements import Elements, Stresses
from fepost_adapters.calculix.results.frd_file import FrdFile, StoredIncrement
from fepost_adapters.calculix.results.frd_mesh import Batch, FrdMesh
from fepost_adapters.calculix.results.frd_strain import elastic_membrane, follow_their_nodes

_ALIKE_AXES = np.cos(np.radians(10))


class FrdStresses:
    """The stresses of a .frd file on the deck's elements."""

    def __init__(self, frd: FrdFile, elements: Elements) -> None:
        self._name, self._elements, self.mesh = frd.path.name, elements, FrdMesh(frd, elements)
        self.is_2d, self.coverage = self.mesh.is_2d, self.mesh.coverage

    def averaged(self, stored: StoredIncrement, step: Step) -> Bools:
        """The shells that take the nodes' averaged stresses, as their displacements cannot give their own."""
        moved = stored.displacements
        has_all = moved is not None and moved.count >= stored.block.count
        if self.is_2d and has_all and step.output.displacements_give_stress and not step.perturbation:
            return self.coverage[0] & ~self._follow_their_nodes
        return self.coverage[0]

    @cached_property
    def _follow_their_nodes(self) -> Bools:
        return follow_their_nodes(self._elements.model)

    def read(self, stored: StoredIncrement, step: Step) -> Stresses:
        """The stresses of one increment. An element with a node that has no usable stress gets NaN."""
        elements, name, output = self._elements, self._name, step.output
        stresses, nodal = elements.no_stresses(), self.mesh.nodal(stored.block)
        if (output.section_forces or output.file_is_local) and self.mesh.lines:
            for batch in self.mesh.lines:
                nodal[batch.nodes] = np.nan
            request = "SECTION FORCES" if output.section_forces else "GLOBAL=NO"
            stresses.warnings.append(
                f"{name}: with {request} the nodes of beams hold no usable stress, so the beams and the "
                f"shells that share those nodes have none. Remove {request}, or use *EL PRINT."
            )
        if output.file_is_local and len(self._mixed_axes):
            nodal[self._mixed_axes] = np.nan
            stresses.warnings.append(
                f"{name}: with GLOBAL=NO, {len(self._mixed_axes)} nodes average stresses in unlike axes, "
                "so the shells at those nodes have no stress. Remove GLOBAL=NO, or use *EL PRINT."
            )
        for batch in self.mesh.shells:
            is_local = np.full(len(batch.positions), output.file_is_local)
            stresses.membrane[batch.positions] = elements.membrane(
                batch.positions, batch.mean(nodal), is_local
            )
        for batch in self.mesh.lines:
            mean = self._away_from_joints(batch, nodal) if self.is_2d else batch.mean(nodal)
            stresses.axial[batch.positions] = elements.axial(batch.positions, mean)
        if stored.displacements and (is_own := self.coverage[0] & ~self.averaged(stored, step)).any():
            moved = self.mesh.nodal(stored.displacements)
            for batch in self.mesh.shells:
                shells, nodes = (each[is_own[batch.positions]] for each in (batch.positions, batch.nodes))
                stresses.membrane[shells] = elastic_membrane(
                    elements.model, shells, moved[nodes], batch.shape.corners, nlgeom=step.nlgeom
                )
        return stresses

    def _away_from_joints(self, batch: Batch, nodal: Floats) -> Floats:
        """Each line's mean tensor. One that stands free, as a pillar does, counts its unshared nodes only."""
        is_free, is_joint = self._joints
        is_used = ~(is_free[batch.positions, None] & is_joint[batch.nodes])
        weights = is_used * np.array(batch.shape.weights)
        total = weights.sum(axis=1, keepdims=True)
        return np.einsum("nk,nkc->nc", weights / np.where(total > 0, total, np.nan), nodal[batch.nodes])

    @cached_property
    def _joints(self) -> tuple[Bools, Bools]:
        """The lines that lie along no shell, and the nodes at which lines meet shells or unlike lines."""
        model, count = self._elements.model, self.mesh.node_count
        is_joint = np.zeros(count, bool)
        sides: list[Ints] = [np.empty(0, np.int64)]
        for batch in self.mesh.shells:
            is_joint[batch.nodes] = True
            corners = batch.nodes[:, : batch.shape.corners]
            middles = batch.nodes[:, batch.shape.corners :]
            for first, second in (
                (corners, np.roll(corners, -1, 1)),
                (corners, middles),
                (np.roll(corners, -1, 1), middles),
            ):
                sides += [_pair(first, second).ravel()] if second.size else []
        ends = model.nodes.xyz[model.lines.nodes[:, :2]]
        tangent, area = unit(ends[:, 1] - ends[:, 0]), model.section_values("area")
        one_line, is_free = np.zeros(count, np.intp), np.zeros(len(model.lines), bool)
        for batch in self.mesh.lines:
            one_line[batch.nodes] = batch.positions[:, None]
        every_side = np.concatenate(sides)
        for batch in self.mesh.lines:
            own, other = batch.positions[:, None], one_line[batch.nodes]
            is_alike = (np.abs(dot(tangent[own], tangent[other])) > _ALIKE_AXES) & (area[own] == area[other])
            is_joint[batch.nodes[~is_alike]] = True
            is_free[batch.positions] = ~np.isin(_pair(batch.nodes[:, 0], batch.nodes[:, 1]), every_side)
        return is_free, is_joint

    @cached_property
    def _mixed_axes(self) -> Ints:
        """The nodes whose shells have different local axes."""
        is_mixed = np.zeros(self.mesh.node_count, bool)
        for axis in (0, 2):
            total = np.zeros((self.mesh.node_count, 3))
            for nodes, direction in self._directions(axis):
                np.add.at(total, nodes, direction)
            mean = unit(total)
            for nodes, direction in self._directions(axis):
                is_mixed[nodes[~(dot(mean[nodes], direction) > _ALIKE_AXES)]] = True
        return np.flatnonzero(is_mixed)

    def _directions(self, axis: int) -> Iterator[tuple[Ints, Floats]]:
        for batch in self.mesh.shells:
            yield batch.nodes, self._elements.local_axes[batch.positions, None, axis]


def _pair(first: Ints, second: Ints) -> Ints:
    """One number for two nodes, in either order."""
    return np.minimum(first, second).astype(np.int64) << 32 | np.maximum(first, second)
