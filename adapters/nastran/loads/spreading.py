"""Brings the forces and moments on reference points and other loose grids to the shells and lines."""

from dataclasses import replace

import numpy as np

from fepost.model import Load, Model
from fepost.model.arrays import Floats, Ints
from fepost.model.geometry import cross, dot
from fepost_adapters.nastran.grids import Grids
from fepost_adapters.nastran.loads.links import MAX_CHAIN, read_links
from fepost_adapters.nastran.syntax.cards import Bulk

# Grids on a line, to the rounding of their coordinates, take no moment about it as forces.
_SINGULAR = 1e-8


class Spreading:
    """Shares a grid's load among those that it is linked to, as an RBE3 does."""

    def __init__(self, bulk: Bulk, grids: Grids, model: Model) -> None:
        self._xyz = model.nodes.xyz
        is_structure = np.zeros(len(self._xyz) + 1, bool)
        is_structure[model.shells.nodes] = is_structure[model.lines.nodes] = True
        self._links = links = read_links(bulk, grids, is_structure[:-1])
        self._passes_on = np.bincount(links.source, minlength=len(self._xyz)) > 0
        is_structure[model.constraints.node[~model.constraints.is_rotation]] = True
        self._is_dead_end = self._passes_on | ~is_structure[:-1]
        self._takes = np.zeros((len(links.target), 3, 3))  # projects on the components that a link carries
        for component, axis in enumerate(np.eye(3)):
            along = grids.displacements_to_basic(links.target, np.outer(links.bits >> component & 1, axis))
            self._takes += along[:, :, None] * along[:, None, :]

    def __call__(self, load: Load) -> tuple[Load, Ints]:
        """The load on the structure and the supports, and the loaded grids from which no way leads there."""
        for _ in range(MAX_CHAIN):
            parts = load.forces, load.moments
            moves = [self._passes_on[nodes] for nodes, _ in parts]
            if not any(each.any() for each in moves):
                break
            sources = np.unique(np.append(load.forces[0][moves[0]], load.moments[0][moves[1]]))
            force, moment = (
                _totals(np.searchsorted(sources, nodes[rows]), vectors[rows], len(sources))
                for (nodes, vectors), rows in zip(parts, moves, strict=True)
            )
            targets, *shares = self._shares(sources, force, moment)
            forces, moments = (
                (np.append(nodes[~rows], targets), np.vstack([vectors[~rows], share]))
                for (nodes, vectors), rows, share in zip(parts, moves, shares, strict=True)
            )
            is_left = moments[1].any(axis=1)
            load = replace(load, forces=forces, moments=(moments[0][is_left], moments[1][is_left]))
        lost = [
            at[self._is_dead_end[at] & vectors.any(axis=1)] for at, vectors in (load.forces, load.moments)
        ]
        return load, np.unique(np.concatenate(lost))

    def _shares(self, sources: Ints, force: Floats, moment: Floats) -> tuple[Ints, Floats, Floats]:
        """The linked grids, with the forces of least weighted squares that balance each source's load.

        What those cannot balance is shared by weight, as forces and moments.
        """
        rows, count = np.flatnonzero(np.isin(self._links.source, sources)), len(sources)
        owner, targets = np.searchsorted(sources, self._links.source[rows]), self._links.target[rows]
        weight = self._links.weight[rows, None]
        weight = weight / _totals(owner, weight, count)[owner]
        centre = _totals(owner, weight * self._xyz[targets], count)
        arm = self._xyz[targets] - centre[owner]
        moment = moment + cross(self._xyz[sources] - centre, force)
        reach = np.sqrt(_totals(owner, weight * dot(arm, arm)[:, None], count))
        reach[reach <= _SINGULAR * np.abs(self._xyz).max()] = np.inf

        motions = rigid_motions(arm / reach[owner])
        carried = weight[:, :, None] * self._takes[rows] @ motions
        stiffness = np.nan_to_num(_totals(owner, motions.transpose(0, 2, 1) @ carried, count))
        flexibility = np.linalg.pinv(stiffness, _SINGULAR, hermitian=True)
        motion = flexibility @ np.hstack([force, moment / reach])[:, :, None]
        forces = (carried @ motion[owner])[:, :, 0]
        forces += weight * (force - _totals(owner, forces, count))[owner]
        rest = moment - _totals(owner, cross(arm, forces), count)
        rest[np.abs(rest) <= _SINGULAR * np.abs(moment).max(axis=1, keepdims=True)] = 0.0
        return targets, forces, weight * rest[owner]


def rigid_motions(arm: Floats) -> Floats:
    """The displacements (n, 3, 6) of points at `arm` from a centre, for three translations and rotations."""
    shifts = np.broadcast_to(np.eye(3), (len(arm), 3, 3))
    return np.concatenate([shifts, np.stack([np.cross(axis, arm) for axis in np.eye(3)], axis=2)], axis=2)


def _totals(owner: Ints, values: Floats, count: int) -> Floats:
    totals = np.zeros((count, *values.shape[1:]))
    np.add.at(totals, owner, values)
    return totals
