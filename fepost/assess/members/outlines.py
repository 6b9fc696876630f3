"""Which panels the eigenvalue check takes, and a check for each that the rule cannot idealise."""

from dataclasses import dataclass, replace
from enum import IntEnum

import numpy as np

from fepost.assess.members.finding import Members
from fepost.assess.members.reasons import Reasons
from fepost.job.plan import CORRUGATIONS, Structure
from fepost.model.arrays import Bools, Floats, Ints
from fepost.model.geometry import norm
from fepost.panels.flat_mesh import FlatMeshes
from fepost.panels.graph import marked, max_by, total_by
from fepost.panels.members import Part, StandIns
from fepost.panels.openings import stand_ins as openings
from fepost.panels.reference import StressFitter
from fepost.panels.samples import symmetry_lines
from fepost.panels.shapes.idealisation import FREE_SIDES
from fepost.panels.structure import FreeEdge, Rectangles, Shape, Support
from fepost.results.columns import TRUE_OUTLINE

_OF_OPENINGS = (
    openings.NO_RECTANGLE,
    openings.MIRRORED,
    openings.FREE_EDGE,
    openings.NO_ROOM,
    openings.ASKEW,
)
# A free edge over the mean depth, from which a weakly welded root doubles the hinged plate's load.
_NARROW = 8.0
_STRAIGHT = 0.01  # the scatter of supports across their line, over that along it


class Use(IntEnum):
    """What becomes of a panel's eigenvalue."""

    NONE = 0  # it is not solved: curved, resized by the job, or not assessed
    SHOWN = 1  # under `all`, but the rule knows of a restraint or an opening that the flat mesh lacks
    SCREENED = 2  # solved where a bound does not clear it; counts where the rectangle misleads
    UNBOUNDED = 3  # slots or cut-outs void the bound; it counts where the rectangle misleads
    ALWAYS = 4  # a hole, a free edge, or a shape in lengths
    ALONE = 5  # the rule has no rectangle for it


@dataclass(frozen=True, eq=False)
class Outlines:
    """Per panel, its `Use` and the sides of the rectangle that bounds it in the axes of its flat mesh."""

    meshes: FlatMeshes
    use: Ints
    size: Floats  # (n, 2)
    may_be_outstand: Bools  # else its free edges are only those of slots and small cut-outs

    @property
    def is_covered(self) -> Bools:
        """The panels whose verdict rests on their true outline and stresses."""
        return self.use >= Use.SCREENED


def true_outlines(members: Members, reason: Ints, reasons: Reasons) -> Outlines | None:
    """None if the check is off. `reason` is what keeps each panel from the rule's check."""
    if members.plan.eigenvalue == "off":
        return None
    panels, count, outline = members.panels, len(members.panels), members.panels.outline
    meshes = FlatMeshes(members.model, panels, members.spans)
    place = meshes.place(outline.start, outline.patch)
    size = np.stack(
        [sum(max_by(outline.patch, s * each, count) for s in (1, -1)) for each in place.T], axis=1
    )
    size = np.maximum(size, 0)
    own, is_pierced = panels.rectangles, panels.shape == Shape.OPENING
    size, is_askew = _with_images(members, meshes, place, size)

    def is_among(names: tuple[str, ...]) -> Bools:
        return np.array([name.startswith(names) for name in reasons.names])[reason]

    is_shapeless = is_among((FREE_SIDES, "shape outside the rule")) | (is_pierced & is_among(_OF_OPENINGS))
    is_free = marked(count, own.panel[own.free_edge != FreeEdge.NONE]) | members.lengths.is_cut
    is_declared = marked(count, members.openings.rectangles.panel) & ~is_pierced
    is_restrained = np.isin(members.structure, (*CORRUGATIONS, Structure.SINGLE_SIDE_SHELL))
    is_narrow = _leans_on_root(members)
    uses = {
        Use.NONE: panels.is_curved
        | members.is_resized
        | ((reason != 0) & ~is_shapeless)
        | _is_hinged(members, meshes),
        Use.ALONE: is_shapeless,
        Use.SHOWN: is_declared | is_restrained | (members.part == Part.FLANGE) | (is_free & is_narrow),
        Use.ALWAYS: is_pierced | is_free,
        Use.UNBOUNDED: is_askew | marked(count, outline.patch[outline.support == Support.FREE]),
    }
    use = np.select(list(uses.values()), list(uses), Use.SCREENED)
    return Outlines(meshes, use, size, is_free | is_shapeless)


def _with_images(members: Members, meshes: FlatMeshes, place: Floats, size: Floats) -> tuple[Floats, Bools]:
    """The sizes of the whole where symmetry planes cut a panel, and where such a plane lies askew to it."""
    panels, outline, count = members.panels, members.panels.outline, len(members.panels)
    rows = np.flatnonzero(outline.support == Support.SYMMETRY)
    panel = outline.patch[rows]
    step = abs(meshes.place(outline.end[rows], panel) - place[rows])
    is_halved = np.zeros((count, 2), bool)
    is_halved[panel, step.argmin(axis=1)] = True
    is_askew = marked(len(panels), panel[step.min(axis=1) > _STRAIGHT * step.max(axis=1)])
    return size * (1 + is_halved), is_askew


def _is_hinged(members: Members, meshes: FlatMeshes) -> Bools:
    """Whether a panel's supports lie in one line. Only the bending of what it stands on holds it then."""
    panels, outline, count = members.panels, members.panels.outline, len(members.panels)
    has_free = marked(count, outline.patch[~meshes.is_held])
    rows = np.flatnonzero(meshes.is_held & has_free[outline.patch])
    panel = np.tile(outline.patch[rows], 2)
    place = meshes.place(np.append(outline.start[rows], outline.end[rows]), panel)
    is_hinged = has_free & _is_in_line(panel, place, count)
    for each in np.flatnonzero(is_hinged & panels.is_mirrored & ~panels.is_curved).tolist():
        whole = meshes(each)
        is_hinged[each] = _is_in_line(np.zeros(whole.held.size, int), whole.points[whole.held.ravel()], 1)[0]
    return is_hinged


def _leans_on_root(members: Members) -> Bools:
    """Whether a panel is a narrow outstand of other plating, which a hinge at its root would wrong."""
    panels, outline, xyz = members.panels, members.panels.outline, members.model.nodes.xyz
    rows = np.flatnonzero(outline.support == Support.FREE)
    free = total_by(outline.patch[rows], norm(xyz[outline.end[rows]] - xyz[outline.start[rows]]), len(panels))
    is_joined = np.diff(panels.edges.shell_start)[outline.edge] > 1
    return marked(len(panels), outline.patch[is_joined]) & (free**2 > _NARROW * panels.area)


def _is_in_line(label: Ints, place: Floats, count: int) -> Bools:
    number = np.maximum(np.bincount(label, minlength=count), 1)
    x, y = (each - (total_by(label, each, count) / number)[label] for each in place.T)
    xx, yy, xy = (total_by(label, each, count) for each in (x * x, y * y, x * y))
    return xx * yy - xy**2 <= (_STRAIGHT * (xx + yy)) ** 2


def with_shapeless(members: Members, outlines: Outlines) -> Members:
    """Gives each panel that has no rectangle a plate of its length and area, which carries its result."""
    is_alone, panels, meshes = outlines.use == Use.ALONE, members.panels, outlines.meshes
    if not len(panel := np.flatnonzero(is_alone)):
        return members
    a = outlines.size[panel].max(axis=1)
    is_along = (outlines.size[panel, 0] == a)[:, None]
    x_axis = np.where(is_along, meshes.x_axis[panel], meshes.y_axis[panel])
    plates = Rectangles(
        panel=panel,
        a=a,
        b=np.minimum(panels.area[panel] * 2.0 ** symmetry_lines(members.model, panels)[1][panel] / a, a),
        centre=panels.centroid[panel],
        x_axis=x_axis,
        y_axis=np.cross(panels.normal[panel], x_axis),
        free_edge=np.zeros(len(panel), np.int8),
        label=np.full(len(panel), TRUE_OUTLINE, object),
    )
    means = StressFitter(members.model, panels, plates, np.zeros(len(panel), bool))
    *others, of_openings = members.stand_ins
    stand_ins = (*others, StandIns(plates, means, np.zeros(len(panels), int)), of_openings)
    return replace(members, stand_ins=stand_ins, is_replaced=members.is_replaced | is_alone)
