"""Brings a load on a reference node to the nodes of the structure that take it up."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np

from fepost.model.arrays import Floats, Ints
from fepost.model.geometry import dot
from fepost_adapters.keyword.carriers import Carrier, Spread, by_hub
from fepost_adapters.keyword.loads.structure import Structure
from fepost_adapters.keyword.loads.terms import Effect, Source
from fepost_adapters.keyword.sets import distinct, joined

_MOST_LINKS = 4
_PARALLEL = 0.9  # as a cosine
_LOST = "it reaches the plating through solids, contact or links that are not followed"


class Paths:
    """The ways by which couplings, constraints and springs pass loads on."""

    def __init__(self, structure: Structure, carriers: Sequence[Carrier]) -> None:
        self._structure, self._carriers = structure, carriers
        self._shares: dict[int, tuple[Ints, Floats, Spread]] = {}

    def effects(
        self, source: Source, nodes: Ints, vectors: Floats, is_moment: bool = False
    ) -> Iterator[Effect]:
        """The load that these forces or moments put on the structure, and a fact about any that is lost."""
        nodes, actions, is_lost = self.follow(nodes, vectors, is_moment)
        if is_lost:
            yield source.unread(_LOST)
        is_force, is_turning = actions[:, :3].any(axis=1), actions[:, 3:].any(axis=1)
        if len(nodes):
            yield source.load(
                forces=(nodes[is_force], actions[is_force, :3]),
                moments=(nodes[is_turning], actions[is_turning, 3:]),
            )

    def follow(self, nodes: Ints, vectors: Floats, is_moment: bool = False) -> tuple[Ints, Floats, bool]:
        """Where the loads arrive, the force and moment (n, 6) there, and whether some do not."""
        actions = np.hstack([vectors, np.zeros_like(vectors)][:: -1 if is_moment else 1])
        has_node = np.append(self._structure.has_node, False)
        is_hub = self._structure.marked(np.array(list(self._of_hub), int))
        arrived, is_lost = [], False
        for link in range(_MOST_LINKS + 1):
            goes_on = is_hub[nodes] & (link < _MOST_LINKS) & (~has_node[nodes] | (link == 0))
            stays = has_node[nodes] & ~goes_on
            arrived.append((nodes[stays], actions[stays]))
            is_lost |= bool((~stays & ~goes_on).any())
            hubs, which = np.unique(nodes[goes_on], return_inverse=True)
            totals = np.zeros((len(hubs), 6))
            np.add.at(totals, which, actions[goes_on])
            passed = [(nodes[:0], actions[:0])]
            for hub, total in zip(hubs.tolist(), totals, strict=True):
                found = self._passed(hub, total)
                (arrived if hub in found[0] else passed).append(found)
            nodes, actions = (np.concatenate(each) for each in zip(*passed, strict=True))
        nodes, actions = (np.concatenate(each) for each in zip(*arrived, strict=True))
        return nodes, actions, is_lost

    @cached_property
    def _of_hub(self) -> dict[int, list[Carrier]]:
        structure, of_hub = self._structure, defaultdict(list)
        for carrier in self._carriers:
            if len(carrier.nodes) and (carrier.spread == Spread.RIGID or not structure.has_node[carrier.hub]):
                of_hub[carrier.hub].append(carrier)
        # A spring or a connector counts where nothing firmer holds the node.
        pairs = [nodes[:, :2] for _, nodes in structure.mesh.others if (nodes[:, 2:] < 0).all()]
        ends = np.concatenate([np.empty((0, 2), int), *(each for each in pairs if each.shape[1] == 2)])
        ends = ends[(ends >= 0).all(axis=1)]
        ends = np.concatenate([ends, ends[:, ::-1]])
        for carrier in by_hub(ends[~structure.has_node[ends[:, 1]]], Spread.BALANCED):
            of_hub.setdefault(carrier.hub, [carrier])
        return dict(of_hub)

    def _passed(self, hub: int, total: Floats) -> tuple[Ints, Floats]:
        """The nodes that take a hub's force and moment, and what each takes. Node -1 is nowhere."""
        if all(each.freedom for each in self._of_hub[hub]):
            return _by_freedom(self._of_hub[hub], total)
        if hub not in self._shares:
            self._shares[hub] = self._shares_of(hub)
        nodes, shares, spread = self._shares[hub]
        first = self._of_hub[hub][0]
        if first.turns:
            total = np.concatenate([np.zeros(3), total[:3]])
        actions = shares[:, None] * total
        if spread == Spread.BALANCED:
            # As the nodes of a rigid body with these masses would be accelerated.
            xyz = self._structure.mesh.xyz
            arm = xyz[nodes] - (centre := shares @ xyz[nodes])
            moment = total[3:] + np.cross(xyz[hub] - centre, total[:3])
            inertia = np.eye(3) * (shares @ dot(arm, arm)) - (arm.T * shares) @ arm
            turn = np.linalg.pinv(inertia, 1e-6) @ moment
            actions[:, :3] += shares[:, None] * np.cross(turn, arm)
            rest = moment - inertia @ turn  # about the line on which all the nodes lie
            actions[:, 3:] = shares[:, None] * np.where(abs(rest) > 1e-6 * abs(moment).max(), rest, 0.0)
        return nodes, actions

    def _shares_of(self, hub: int) -> tuple[Ints, Floats, Spread]:
        carriers = [each for each in self._of_hub[hub] if not each.freedom]
        nodes, spread = joined([each.nodes for each in carriers]), carriers[0].spread
        weights = np.concatenate([np.broadcast_to(each.weights, len(each.nodes)) for each in carriers])
        if spread == Spread.RIGID and self._structure.has_node[nodes[nodes != hub]].any():
            if not len(nodes := self._bearing(nodes[self._structure.has_node[nodes]])):
                # A rigid end of the model is a support, which takes the load.
                return np.array([hub]), np.ones(1), Spread.EVEN
            weights = np.ones(len(nodes))
        elif not (is_other := nodes != hub).all() and is_other.any():
            nodes, weights = nodes[is_other], weights[is_other]
        return nodes, weights / weights.sum(), Spread.EVEN if spread == Spread.EVEN else Spread.BALANCED

    def _bearing(self, rigid: Ints) -> Ints:
        """The nodes that bear a rigid part's load.

        They lie around a pad in the plating, as a wheel's is, or in a cross-section. An end has none.
        """
        structure, rigid = self._structure, distinct(rigid)
        shells = distinct(structure.meeting(rigid)[0])
        corners = structure.shells.nodes[shells, :4]
        is_free = ~structure.marked(rigid)[corners] & (corners >= 0)
        beside, points = is_free.any(axis=1), structure.mesh.xyz[rigid]
        if not beside.any():
            return rigid[:0]
        _, sizes, axes = np.linalg.svd(np.cov(points.T, bias=True))
        is_flat = sizes[1] > 1e-6 * sizes[0]
        normal = axes[2] if is_flat else structure.normal[shells[structure.area[shells].argmax()]]
        is_level = beside & (abs(structure.normal[shells] @ normal) > _PARALLEL)
        if not is_flat and len(rigid) > 1:
            # A straight row of nodes with plating on one side only is an edge.
            side = (structure.centre[structure.mesh.shells[shells]] - points[0]) @ np.cross(normal, axes[0])
            is_level &= (side[is_level] > 0).any() and (side[is_level] < 0).any()
        # Stiffeners' webs stand beside a pad too, but only a cross-section has little else.
        if structure.area[shells[is_level]].sum() > structure.area[shells[beside]].sum() / 2:
            return distinct(corners[is_level][is_free[is_level]])
        arm = structure.centre[structure.mesh.shells[shells[beside]]] - points.mean(axis=0)
        # Only shells that run away from the section count, and not those of a bulkhead in it.
        ahead = (arm @ axes[2])[abs(structure.normal[shells[beside]] @ axes[2]) < _PARALLEL]
        if is_flat and not ((ahead > 0).any() and (ahead < 0).any()):
            return rigid[:0]
        return np.setdiff1d(rigid, corners[~beside])


def _by_freedom(carriers: Sequence[Carrier], total: Floats) -> tuple[Ints, Floats]:
    nodes, actions = [np.empty(0, int)], [np.empty((0, 6))]
    for at in np.flatnonzero(total):
        own = distinct(joined([each.nodes for each in carriers if each.freedom == at + 1]))
        nodes.append(own if len(own) else np.array([-1]))
        actions.append(np.tile(np.eye(6)[at] * total / len(nodes[-1]), (len(nodes[-1]), 1)))
    return joined(nodes), np.concatenate(actions)
