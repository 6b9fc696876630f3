"""What keeps the nodes of a pillar from moving sideways."""

import numpy as np

from fepost.model import Model
from fepost.model.arrays import Bools, Floats, Ints
from fepost.model.geometry import dot
from fepost.panels.cuts import corner_nodes
from fepost.panels.graph import marked
from fepost.panels.structure import Patches

# One brace at 30 degrees to the pillar, in the weaker direction.
_LEAST_HOLD = 0.25 - 1e-6


def outer(direction: Floats) -> Floats:
    """Each direction's projector (n, 3, 3): how a brace along it holds a node."""
    return direction[:, :, None] * direction[:, None, :]


def holds_both_ways(hold: Floats, axis: Floats) -> Bools:
    """Whether sums of projectors (n, 3, 3) hold a node in every direction across `axis`."""
    across = np.eye(3) - outer(axis)
    lateral = across @ hold @ across
    trace, square = np.einsum("nii->n", lateral), np.einsum("nij,nij->n", lateral, lateral)
    return (trace - np.sqrt(np.maximum(2 * square - trace**2, 0))) / 2 >= _LEAST_HOLD


def linked_nodes(model: Model, patches: Patches) -> Bools:
    """Joined nodes in a rigid element or a tie, which fasten them to something that is not known here."""
    tied = (nodes for tie in model.constraints.ties for nodes in tie)
    return marked(
        len(model.nodes), *(patches.node_root[each] for each in (model.constraints.rigid_nodes, *tied))
    )


class Holds:
    """The lateral support of each joined node: plating holds in its plane, a constraint in its direction."""

    def __init__(self, model: Model, patches: Patches) -> None:
        self._model, root, held = model, patches.node_root, model.constraints
        self._shell_nodes = np.append(root, len(root)).astype(np.int32)[model.shells.nodes]
        self._held_node, self._direction = (
            root[held.node[~held.is_rotation]],
            held.direction[~held.is_rotation],
        )
        self.on_plating = marked(len(root) + 1, self._shell_nodes.ravel())[:-1]
        self.is_linked = linked_nodes(model, patches)
        self.is_fastened = self.on_plating | self.is_linked | marked(len(root), self._held_node)

    def at(self, node: Ints) -> Floats:
        """The sum of the projectors (n, 3, 3) of all that holds each node."""
        distinct, inverse = np.unique(node, return_inverse=True)
        row = np.full(len(self._model.nodes) + 1, -1, np.int32)
        row[distinct] = np.arange(len(distinct))
        hold = np.zeros((len(distinct) + 1, 3, 3))
        shell, corner = np.nonzero((row >= 0)[self._shell_nodes])
        in_plane = np.eye(3) - outer(self._model.geometry.normal[shell])
        np.add.at(hold, row[self._shell_nodes[shell, corner]], in_plane)
        # As a mean, so that many shells that are slightly warped do not add up to a hold.
        hold /= np.maximum(np.einsum("nii->n", hold) / 4, 1.0)[:, None, None]
        is_wanted = row[self._held_node] >= 0
        np.add.at(hold, row[self._held_node[is_wanted]], outer(self._direction[is_wanted]))
        return hold[inverse]


def lies_on_plating(model: Model, point: Floats, direction: Floats, gap: Floats) -> Bools:
    """Whether each point is within `gap` of the face of a shell that is parallel to its `direction`."""
    from scipy.spatial import KDTree  # slow to import, and few models need it

    geometry, found = model.geometry, np.zeros(len(point), bool)
    if not len(model.shells):
        return found
    tree = KDTree(geometry.centroid, balanced_tree=False, compact_nodes=False)
    for shell in tree.query(point, k=list(range(1, min(8, len(model.shells)) + 1)))[1].T:
        normal = geometry.normal[shell]
        is_near = abs(dot(point - geometry.centroid[shell], normal)) <= gap
        at = np.flatnonzero(is_near & (abs(dot(direction, normal)) < 0.2) & ~found)
        corner = model.nodes.xyz[corner_nodes(model, shell[at])]
        side = np.roll(corner, -1, axis=1) - corner
        inward = dot(np.cross(side, point[at, None] - corner), normal[at, None])
        found[at] = (inward >= -0.01 * dot(side, side)).all(axis=1)
    return found
