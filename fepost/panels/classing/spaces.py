"""What each face of the plating looks into: a room of the hull, or the open."""

from dataclasses import dataclass

import numpy as np

from fepost.model.arrays import Bools, Floats, Ints
from fepost.model.geometry import dot, dot_at, norm
from fepost.panels.classing.seams import Seams
from fepost.panels.graph import components, run_starts, total_by, weighted_sum_by
from fepost.panels.structure import Panels

_ONE_SIDED = 0.6  # the mean of a space's normals, above which its faces enclose nothing
_LEAST_BULGE = 0.02  # a space's volume over its area to the power 1.5; a cube's is 0.068


@dataclass(frozen=True, eq=False)
class Faces:
    """(panels, 2): first the face that the normal points out of. A face may be neither of these."""

    is_in_room: Bools
    is_outside: Bools  # on a convex body, and turned away from its middle

    @property
    def is_outer(self) -> Bools:
        """Per panel, whether either face is outside."""
        return self.is_outside[:, 0] | self.is_outside[:, 1]


def find_faces(panels: Panels, seams: Seams, is_wall: Bools, is_web: Bools) -> Faces:
    """Walk over the walls' faces without passing through any. Each walk bounds one space."""
    count = 2 * seams.count
    space = components(count, *_facing(seams, is_wall, is_web))
    area = np.repeat(panels.area * is_wall, 2)
    normal = np.stack([panels.normal, -panels.normal], axis=1).reshape(-1, 3)
    centroid = np.repeat(panels.centroid, 2, axis=0)
    whole = np.maximum(total_by(space, area, count), 1e-9)
    middle = weighted_sum_by(space, centroid, area, count) / whole[:, None]
    height = dot(normal, centroid - middle[space])
    bulge = (total_by(space, area * height, count) / 3 / whole**1.5)[space]
    encloses = (norm(weighted_sum_by(space, normal, area, count)) < _ONE_SIDED * whole)[space] & (area > 0)
    return Faces(
        (encloses & (bulge < 0)).reshape(-1, 2),
        (encloses & (bulge > _LEAST_BULGE) & (height > 0)).reshape(-1, 2),
    )


def _sine(seams: Seams, one: Ints, other: Ints) -> Floats:
    """Of the angle from one row's panel to the other's, about their edge taken forward."""
    sine = dot(np.cross(seams.inward[one], seams.inward[other]), seams.tangent[one])
    return np.where(seams.is_forward[one], sine, -sine)


def _facing(seams: Seams, is_wall: Bools, is_web: Bools) -> tuple[Ints, Ints]:
    """The pairs of faces that are next to each other round a mesh edge. Panel i has faces 2i and 2i + 1."""
    rows = np.flatnonzero(seams.rows(is_wall[seams.own] & is_wall[seams.met]))
    is_first = run_starts(seams.edge[rows])
    joint = np.cumsum(is_first) - 1
    first = rows[is_first][joint]
    # Two walls follow each other in any order; more are sorted by their angle round the edge.
    many = np.flatnonzero(np.bincount(joint)[joint] > 2)
    at, zero = rows[many], first[many]
    angle = np.arctan2(_sine(seams, zero, at), dot_at(seams.inward, zero, seams.inward, at))
    rows[many] = at[np.lexsort((angle, joint[many]))]
    following = np.roll(rows, -1)
    following[np.roll(is_first, -1)] = rows[is_first]
    # Round the back of a web that closes the model's end, the walk would get from the shell into the hold.
    at = np.flatnonzero(is_web[seams.panel[rows]] | is_web[seams.panel[following]])
    is_round = _sine(seams, rows[at], following[at]) < -0.5
    rows, following = np.delete(rows, at[is_round]), np.delete(following, at[is_round])
    return (
        2 * seams.panel[rows] + ~seams.is_forward[rows],
        2 * seams.panel[following] + seams.is_forward[following],
    )
