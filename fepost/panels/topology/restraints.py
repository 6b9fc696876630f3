"""What constraints and rigid elements make of the edges at the model's boundary."""

import numpy as np

from fepost.model import Model
from fepost.model.arrays import Bools, Floats, Ints
from fepost.panels.graph import marked
from fepost.panels.settings import FindingSettings
from fepost.panels.structure import Support
from fepost.panels.topology.edges import EdgeTable
from fepost.panels.topology.nodes import JoinedNodes

_HELD_ANGLE = 45.5  # degrees from the normal, within which a constraint holds plating out of its plane
_AXIS_ANGLE = 10.0


class HeldDirections:
    """The directions in which constraints hold each node, for translations or for rotations."""

    def __init__(self, node_count: int, node: Ints, direction: Floats) -> None:
        held, row = np.unique(node, return_inverse=True)
        self._row = np.full(node_count, len(held))
        self._row[held] = np.arange(len(held))
        moment = np.zeros((len(held) + 1, 3, 3))
        np.add.at(moment, row, direction[:, :, None] * direction[:, None, :])
        self._moment = moment

    def _basis(self, nodes: Ints) -> Floats:
        rows, row = np.unique(self._row[nodes], return_inverse=True)
        size, axes = np.linalg.eigh(self._moment[rows])
        return np.asarray((axes * (size > 1e-4)[:, None, :])[row.reshape(nodes.shape)])

    def angle_to(self, nodes: Ints, direction: Floats) -> Floats:
        """Per row of `nodes`, the largest angle in degrees between `direction` and what a node holds."""
        share = (np.einsum("nkij,ni->nkj", self._basis(nodes), direction) ** 2).sum(axis=2).min(axis=1)
        return np.degrees(np.arccos(np.sqrt(np.minimum(share, 1))))

    def rank(self, nodes: Ints) -> Ints:
        """Per row of `nodes`, the fewest directions that a node holds."""
        return np.asarray(self._basis(nodes).any(axis=2).sum(axis=2).min(axis=1))


def held_directions(model: Model, root: Ints) -> tuple[HeldDirections, HeldDirections]:
    """The translations and the rotations that are held, at the node that stands for each in `root`."""
    held, count = model.constraints, len(model.nodes)
    node, rigid = root[held.node], root[held.rigid_nodes]
    moves = HeldDirections(
        count,
        np.concatenate([node[~held.is_rotation], np.repeat(rigid, 3)]),
        np.concatenate([held.direction[~held.is_rotation], np.tile(np.eye(3), (len(rigid), 1))]),
    )
    turns = HeldDirections(count, node[held.is_rotation], held.direction[held.is_rotation])
    return moves, turns


def restrained_supports(
    model: Model,
    joined: JoinedNodes,
    table: EdgeTable,
    corners: Ints,
    support: Ints,
    is_curved: Bools,
    settings: FindingSettings,
) -> Ints:
    """The supports, with free edges made held or symmetric by constraints. `is_curved` is per shell."""
    held, count = model.constraints, len(model.nodes)
    node, rigid = joined.root[held.node], joined.root[held.rigid_nodes]
    is_restrained = marked(count, node, rigid)
    edges = np.flatnonzero((support == Support.FREE) | (support == Support.KNUCKLE))
    edges = edges[is_restrained[table.nodes[edges]].all(axis=1)]
    if not len(edges):
        return support
    moves, turns = held_directions(model, joined.root)
    halves = np.flatnonzero(marked(len(table), edges)[table.edge])
    edge, shell = table.edge[halves], table.shell[halves]
    ends, normal = table.nodes[edge], model.geometry.normal[shell]
    along, inward = table.axes(model, halves)

    # A mid-side node that is constrained, but not out of plane, shows that only the corners are held.
    middle = joined.of(table.middle_nodes(model, halves))
    middle = np.where((middle >= 0) & is_restrained[middle], middle, ends[:, 0])
    is_held = moves.angle_to(np.column_stack([ends, middle]), normal) <= _HELD_ANGLE
    is_clamped = turns.angle_to(ends, along) <= _AXIS_ANGLE
    if ((support == Support.JUNCTION) | (support == Support.KNUCKLE)).any():
        # A web that lies in a symmetry plane is held all over, yet free to buckle out of that plane.
        is_in_mirror = is_clamped & (moves.rank(ends) == 1)
        is_in_mirror &= moves.angle_to(corners[shell], normal) <= _AXIS_ANGLE
        is_held &= ~is_in_mirror
    # Plating that meets a symmetry plane at a slant makes a fold with its own image.
    fold = 2 * moves.angle_to(ends, inward)
    is_mirrored = is_clamped & ~is_held & (fold <= 2 * _HELD_ANGLE)
    is_smooth = fold <= np.where(is_curved[shell], settings.curved_fold_angle, settings.knuckle_angle)

    is_open = support[edge] == Support.FREE
    is_sharp = ~is_open & (fold <= settings.knuckle_angle)
    result = support.copy()
    result[edge[is_open & is_held]] = Support.HELD
    result[edge[is_open & is_mirrored]] = Support.KNUCKLE
    result[edge[is_open & is_mirrored & is_smooth]] = Support.SYMMETRY
    # Half a deck on a centreline web: with its image, three shells meet.
    has_web = marked(len(table), edge[moves.angle_to(ends, normal) <= _AXIS_ANGLE])
    result[edge[is_sharp & is_mirrored & has_web[edge]]] = Support.JUNCTION
    return result
