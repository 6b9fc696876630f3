"""Stiffeners of shells that also hold plating with which they are not checked, as past a knee."""

import numpy as np

from fepost.assess.account.doubts.doubt import Doubt
from fepost.assess.members.subject import Subject
from fepost.model.geometry import dot
from fepost.panels.graph import max_by, total_by
from fepost.panels.stiffeners.joints import Joints
from fepost.panels.supports import Sheets
from fepost.panels.supports.sheets import LEVEL

_END = 2.0  # girths of the profile; a stiffener that merely ends on a plate touches it over one


def second_roots(subject: Subject, sheets: Sheets) -> Doubt:
    """Nothing bounds these, as neither the span nor the profile is known there."""
    members = subject.members
    panels, spans, outline = members.panels, members.spans, members.panels.outline
    joints = Joints(members.model, panels)
    is_bare = (spans.of_edge[outline.edge] < 0) & ~sheets.is_on_deep
    rows = np.flatnonzero(is_bare & (joints.shell_count[outline.edge] > 1))
    at, shell = joints.shells_at(outline.edge[rows])
    is_stem = (spans.of_cell[shell] >= 0) & (panels.of_shell[shell] < 0)
    row, shell = rows[at[is_stem]], shell[is_stem]
    is_stem = abs(dot(joints.normals(shell), joints.normals(outline.shell[row]))) < LEVEL
    row, span = row[is_stem], spans.of_cell[shell[is_stem]]
    contact = np.unique(span.astype(np.int64) * len(panels) + outline.patch[row], return_inverse=True)[1]
    length = max_by(span, total_by(contact, sheets.edge_length[row], 0)[contact], len(spans), 0.0)
    return Doubt(
        name="second-roots",
        kind="stiffener",
        figure=np.where(length > _END * (spans.profiles.hw + spans.profiles.bf), np.inf, np.nan),
        stress=np.full(len(spans), np.nan),
        text="whose shells run on along other plating, where they hold panels and are not checked",
        remedy="Model each leg as a beam, or check the legs with `fepost calc`.",
    )
