"""The box round each opening, in the axes of the rectangle that has it. That rectangle is called its web."""

from dataclasses import dataclass

import numpy as np

from fepost.model import Model
from fepost.model.arrays import Bools, Floats, Ints
from fepost.model.geometry import dot
from fepost.panels.graph import least_by, max_by
from fepost.panels.members import Spans
from fepost.panels.openings.rims import loop_of_edge, reinforced_all_round
from fepost.panels.samples import members_of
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
    loop: Ints  # of the outline; -1 for one that the job declares
    low: Points
    high: Points
    is_reinforced: Bools
    is_askew: Bools  # it is unlike its box


def in_plane(webs: Rectangles, web: Ints, xyz: Floats) -> Points:
    """Points in the axes of these webs."""
    position = xyz - webs.centre[web]
    return dot(position, webs.x_axis[web]) + 1j * dot(position, webs.y_axis[web])


def box_openings(model: Model, patches: Patches, spans: Spans, webs: Rectangles, declared: Declared) -> Boxes:
    """The openings in the mesh, then those of the job."""
    outline = patches.outline
    web, edge = members_of(webs.panel, np.where(outline.is_outer, -1, outline.patch), len(patches))
    start, end = (in_plane(webs, web, model.nodes.xyz[node[edge]]) for node in (outline.start, outline.end))
    loop = loop_of_edge(outline)[edge]
    _, first, box = np.unique(web * len(outline.loop_patch) + loop, return_index=True, return_inverse=True)
    low, high = (
        bound(box, start.real, len(first)) + 1j * bound(box, start.imag, len(first))
        for bound in (least_by, max_by)
    )
    area = abs(np.bincount(box, (start.conj() * end).imag, len(first))) / 2
    is_askew = area < _LEAST_SHARE_OF_BOX * (high - low).real * (high - low).imag

    given = np.flatnonzero(declared.is_declared[webs.panel])
    panel = webs.panel[given]
    half = (declared.a[panel] + 1j * declared.b[panel]) / 2
    has_ring = reinforced_all_round(model, patches, spans)[loop[first]]
    return Boxes(
        web=np.append(web[first], given),
        loop=np.append(loop[first], np.full(len(given), -1)),
        low=np.append(low, -half),
        high=np.append(high, half),
        is_reinforced=np.append(has_ring, declared.is_reinforced[panel]),
        is_askew=np.pad(is_askew, (0, len(given))),
    )
