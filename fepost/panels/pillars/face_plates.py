"""What the line elements on a column of shells add to its cross-sections."""

from typing import NamedTuple

import numpy as np

from fepost.model import Model
from fepost.model.arrays import Bools, Floats, Ints
from fepost.model.geometry import dot, unit
from fepost.panels.cuts import Cuts, cut_through
from fepost.panels.graph import marked, total_by
from fepost.panels.members import NARROW_FLANGE, Profile, Role, Spans
from fepost.panels.pillars.slices import section_axes
from fepost.panels.shapes.polygons import Points
from fepost.panels.structure import Patches

_ALONG = np.cos(np.radians(20.0))


class FaceChords(NamedTuple):
    """Further entries of some `Cuts`: the two halves of each face plate."""

    cut: Ints
    share: Floats
    middle: Points
    chord: Points
    t: Floats


def face_plate_chords(
    model: Model,
    patches: Patches,
    spans: Spans,
    shell: Ints,
    of: Ints,
    origin: Floats,
    axis: Floats,
    cuts: Cuts,
) -> tuple[FaceChords, Bools]:
    """Each face plate as a centred flat bar, a narrow one if it is none; and which columns bear any span."""
    outline, table = patches.outline, patches.edges
    column = np.full(len(model.shells), -1)
    column[shell] = of
    rows = np.flatnonzero((column[outline.shell] >= 0) & (spans.of_edge[outline.edge] >= 0))
    member, span = column[outline.shell[rows]], spans.of_edge[outline.edge[rows]]
    start, end = (model.nodes.xyz[nodes[rows]] - origin[member] for nodes in (outline.start, outline.end))
    x = np.array([dot(start, axis[member]), dot(end, axis[member])])
    # Those at its ends are the deck's.
    first, last = (np.searchsorted(cuts.member, member, side) for side in ("left", "right"))
    is_inside = (x.max(axis=0) > cuts.x[np.minimum(first, len(cuts) - 1)]) & (
        x.min(axis=0) < cuts.x[last - 1]
    )
    is_stiffened = marked(len(origin), member[is_inside])

    area = total_by(
        table.line_edge, np.nan_to_num(model.section_values("area"))[table.line], len(table.nodes)
    )
    area, profiles = area[outline.edge[rows]], spans.profiles
    is_face = (spans.role[span] == Role.FACE_PLATE) & (np.diff(table.shell_start)[outline.edge[rows]] == 1)
    at = np.flatnonzero(is_face & (area > 0) & (abs(dot(unit(end - start), axis[member])) > _ALONG))
    low, high = np.sort(x[:, at], axis=0)
    found = cut_through(member[at], low, high, cuts.member, cuts.x)
    at = at[found.piece]
    is_flat = profiles.kind[span[at]] == Profile.FLAT
    breadth = np.where(is_flat, profiles.hw[span[at]], np.sqrt(NARROW_FLANGE * area[at]))
    t = np.where(is_flat, profiles.tw[span[at]], area[at] / breadth)
    part = (cuts.x[found.cut] - x[0, at]) / (x[1, at] - x[0, at])
    y, z = section_axes(axis[member[at]])
    point, normal = (
        start[at] + part[:, None] * (end - start)[at],
        model.geometry.normal[outline.shell[rows[at]]],
    )
    root, half = dot(point, y) + 1j * dot(point, z), (dot(normal, y) + 1j * dot(normal, z)) * breadth / 2
    cut, share, chord, t = (np.tile(each, 2) for each in (found.cut, found.share, half, t))
    return FaceChords(cut, share, np.append(root + half / 2, root - half / 2), chord, t), is_stiffened
