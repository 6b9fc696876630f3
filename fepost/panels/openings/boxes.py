"""The box round each opening, in the axes of the rectangle that has it. That rectangle is called its web."""

from dataclasses import dataclass

import numpy as np

from fepost.model import Model
from fepost.model.arrays import Bools, Floats, Ints
from fepost.model.geometry import dot
from fepost.panels.graph import least_by, max_by
from fepost.panels.members import Spans
from fepost.panels.openings.rims import opening_of_edge, reinforced_edges
from fepost.panels.samples import members_of, symmetry_lines
from fepost.panels.shapes.polygons import Points
from fepost.panels.structure import Patches, Rectangles

# A round hole of four edges fills half of its box.
_LEAST_SHARE_OF_BOX = 0.45


@dataclass(frozen=True, eq=False)
class Declared:
    """Per panel, an opening that the job puts at its centre."""

    is_declared: Bools
    is_reinforced: Bools
    a: Floats
    b: Floats

    @classmethod
    def none(cls, count: int) -> "Declared":
        return cls(np.zeros(count, bool), np.zeros(count, bool), np.zeros(count), np.zeros(count))


@dataclass(frozen=True, eq=False)
class Boxes:
    """Each opening reaches from `low` to `high`, measured from its web's centre."""

    web: Ints
    low: Points
    high: Points
    is_reinforced: Bools
    is_askew: Bools  # it is unlike its box
    rim: Ints  # mesh edge `rim[i]` is on opening `of_rim[i]`
    of_rim: Ints


def in_plane(webs: Rectangles, web: Ints, xyz: Floats) -> Points:
    """Points in the axes of these webs."""
    position = xyz - webs.centre[web]
    return dot(position, webs.x_axis[web]) + 1j * dot(position, webs.y_axis[web])


def mirror_turns(model: Model, patches: Patches, webs: Rectangles) -> Points:
    """Per web, what the conjugate of a point is multiplied by to give its image; 0 with no symmetry plane."""
    line = symmetry_lines(model, patches)[0][webs.panel]
    return np.asarray((dot(line, webs.x_axis) + 1j * dot(line, webs.y_axis)) ** 2)


def edges_in_plane(
    model: Model, patches: Patches, webs: Rectangles, chosen: Bools, has_image: Bools
) -> tuple[Ints, Ints, Points, Points]:
    """The chosen rows of each web's outline, and the mirror images of some: web, row, start and end."""
    outline, mirror = patches.outline, mirror_turns(model, patches, webs)
    web, row = members_of(webs.panel, np.where(chosen, outline.patch, -1), len(patches))
    start, end = (in_plane(webs, web, model.nodes.xyz[node[row]]) for node in (outline.start, outline.end))
    at = np.flatnonzero(has_image[row] & (mirror[web] != 0))
    start, end = (
        np.append(own, other[at].conj() * mirror[web[at]]) for own, other in ((start, end), (end, start))
    )
    return np.append(web, web[at]), np.append(row, row[at]), start, end


def box_openings(model: Model, patches: Patches, spans: Spans, webs: Rectangles, declared: Declared) -> Boxes:
    """The openings in the mesh, then those of the job."""
    opening = opening_of_edge(model, patches)
    web, row, start, end = edges_in_plane(model, patches, webs, opening >= 0, patches.outline.is_outer)
    _, first, box = np.unique(web * len(opening) + opening[row], return_index=True, return_inverse=True)
    low, high = (
        bound(box, start.real, len(first)) + 1j * bound(box, start.imag, len(first))
        for bound in (least_by, max_by)
    )
    area = abs(np.bincount(box, (start.conj() * end).imag, len(first))) / 2
    is_askew = area < _LEAST_SHARE_OF_BOX * (high - low).real * (high - low).imag

    given = np.flatnonzero(declared.is_declared[webs.panel])
    panel = webs.panel[given]
    half = (declared.a[panel] + 1j * declared.b[panel]) / 2
    has_ring = np.bincount(box, ~reinforced_edges(model, patches, spans)[row], len(first)) == 0
    return Boxes(
        web=np.append(web[first], given),
        low=np.append(low, -half),
        high=np.append(high, half),
        is_reinforced=np.append(has_ring, declared.is_reinforced[panel]),
        is_askew=np.pad(is_askew, (0, len(given))),
        rim=patches.outline.edge[row],
        of_rim=box,
    )
