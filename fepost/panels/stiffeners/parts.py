"""Which panels are plating, and which are the webs and flanges of primary supporting members."""

import numpy as np

from fepost.model import Model
from fepost.model.arrays import Bools, Floats, Ints
from fepost.model.geometry import blockwise, dot, norm
from fepost.panels.graph import components, label_count, marked, total_by
from fepost.panels.members import Part, Role, Spans
from fepost.panels.settings import FindingSettings
from fepost.panels.stiffeners.bands import find_outstands, rims_of
from fepost.panels.stiffeners.joints import Joints
from fepost.panels.stiffeners.strips import find_caps
from fepost.panels.structure import Panels, Support

_LEVEL = np.cos(np.radians(30.0))
_WIDEST_WEB = 3000.0  # mm, twice the area over the perimeter; a wider sheet is a deck or a bulkhead


def panel_parts(model: Model, panels: Panels, spans: Spans) -> Ints:
    """Whether each panel is plating, or a primary supporting member's web or flange: its `Part`.

    Panels with only stiffeners between them form a sheet. It is a web if more of its boundary stands on other
    plating than runs on over other webs. An edge with a flange counts as standing, twice over.
    """
    joints, outline, count = Joints(model, panels), panels.outline, len(panels)
    is_trough = marked(count + 1, panels.of_shell[spans.of_cell[: len(model.shells)] >= 0])[:-1]
    is_flange, capped = _flanges(joints)
    role = np.append(spans.role, -1)[spans.of_edge[outline.edge]]
    is_inner = (outline.support == Support.LINE) | (outline.support == Support.DECLARED)
    is_inner |= (role == Role.STIFFENER) & ~is_trough[outline.patch]
    is_inner &= joints.shell_count[outline.edge] > 1
    inner = np.flatnonzero(is_inner)
    across = np.zeros(len(joints.shell_count), np.intp)
    across[outline.edge[inner]] = outline.patch[inner]
    sheet = components(count, outline.patch[inner], across[outline.edge[inner]])

    rows = np.flatnonzero(~is_inner & outline.is_outer)
    edge, owner, sheets = outline.edge[rows], sheet[outline.patch[rows]], label_count(sheet)
    number = joints.shell_count[edge]
    is_faced = marked(len(across), capped)[edge] | ((role[rows] == Role.FACE_PLATE) & (number == 1))
    length, stands, runs_on = blockwise(lambda block: _borders(joints, block), rows)
    is_web = total_by(owner, length * (2.0 * is_faced + (stands & ~is_faced) - runs_on), sheets) > 1e-3
    is_web &= marked(sheets, owner[(number > 1) & ~is_faced])
    is_web &= 2 * total_by(sheet, panels.area, sheets) <= _WIDEST_WEB * total_by(owner, length, sheets)
    part = np.where(is_flange, Part.FLANGE, np.where(is_web[sheet], Part.WEB, Part.PLATING))
    return np.where(is_trough, Part.PLATING, part)


def _borders(joints: Joints, rows: Ints) -> tuple[Floats, Bools, Bools]:
    """These edges of the outline: their length, whether they stand on plating, and whether they run on."""
    outline = joints.patches.outline
    edge, shell = outline.edge[rows], outline.shell[rows]
    length = norm(joints.points(outline.end[rows]) - joints.points(outline.start[rows]))
    own = joints.normals(shell)
    one, other = (abs(dot(own, joints.normals(each))) for each in joints.two_others(edge, shell))
    runs_on = (joints.shell_count[edge] == 3) & (np.maximum(one, other) > _LEVEL)
    return length, joints.stands(edge, shell), runs_on


def _flanges(joints: Joints) -> tuple[Bools, Ints]:
    """Per patch, whether it is a flange's outstand; and the edges at their roots."""
    patches, outstands = joints.patches, find_outstands(joints)
    roots = outstands.rims.edge[outstands.is_root & outstands.is_band[outstands.rims.patch]]
    rims = rims_of(joints, marked(len(patches) + 1, patches.of_shell[joints.shells_at(roots)[1]])[:-1])
    caps = find_caps(joints, rims, outstands, FindingSettings())
    covers = caps.covers[caps.row]
    return marked(len(patches), caps.patch[covers]), rims.edge[caps.row[covers]]
