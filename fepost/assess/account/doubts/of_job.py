"""What the job's word on a panel takes out of the check."""

from collections.abc import Iterator

import numpy as np

from fepost.assess.account.doubts.doubt import Doubt
from fepost.assess.members.subject import Subject
from fepost.model.arrays import Bools
from fepost.panels.graph import marked, max_by
from fepost.panels.structure import Support
from fepost.rules.shapes import Profile

_NARROWER = 0.9  # of the meshed breadth; a panel that the job makes narrower has supports that the mesh lacks


def job_doubts(subject: Subject) -> Iterator[Doubt]:
    """Nothing bounds these."""
    members = subject.members
    given, outline, count = members.plan.assignments, members.panels.outline, len(members.panels)

    def doubt(name: str, where: Bools, text: str, remedy: str) -> Doubt:
        figure = np.where(where & (subject.reason["panel"] == 0), np.inf, np.nan)
        return Doubt(
            name=name, kind="panel", figure=figure, stress=np.full(count, np.nan), text=text, remedy=remedy
        )

    is_pierced = members.in_panel.any(~np.isnan(given.opening_a) | ~np.isnan(given.opening_b))
    yield doubt(
        "unchecked-openings",
        is_pierced & members.is_replaced & ~marked(count, members.openings.rectangles.panel),
        "with an opening in the job, which is not checked on resized, corrugated, side shell or bent panels",
        "Mesh the opening, or check the plating beside it with `fepost calc`.",
    )
    yield doubt(
        "resized-free-edges",
        members.is_resized & marked(count, outline.patch[outline.support == Support.FREE]),
        "with a free edge or an opening, which is not checked on a panel that the job resizes",
        "Leave the panel its own size, or check the plating beside that edge with `fepost calc`.",
    )
    own, checks = members.panels.rectangles, subject.checks
    is_divided = members.in_panel.highest(given.panel_b) < _NARROWER * max_by(own.panel, own.b, count)
    is_divided &= members.is_resized & ~members.in_panel.all(given.stiffened == 0)
    yield doubt(
        "unmeshed-stiffeners",
        is_divided & ~marked(count, checks.panel[checks.inputs.stiffeners.profile != Profile.NONE]),
        "which the job divides by stiffeners that are not in the mesh and have no profile",
        "Give the block a `profile` and a `span`.",
    )
