"""The bending and shear of stiffeners under pressure, which a book may limit and the results do not hold."""

from collections.abc import Iterator

import numpy as np

from fepost.assess.buckling.stream import Outcome
from fepost.assess.members.subject import Subject
from fepost.assess.requirements.ruling import Ruling, named
from fepost.panels.graph import total_by
from fepost.panels.members import Role
from fepost.results.account import Entry, State, Topic, entry_id
from fepost.results.case_store import CHECKS
from fepost.results.wording import utilisation_text
from fepost.rules.asking import pressure_limit

_REMEDY = (
    "Strengthen them, give the `span` between their brackets or the book's options in the job, or show their "
    "stresses by other means."
)


def bending_rulings(subject: Subject, outcome: Outcome) -> Iterator[Ruling]:
    """Open where beam theory puts a stiffener over its limit: its true end moments may be lower."""
    members, checks = subject.members, subject.checks
    is_stiffener = members.spans.role[checks.linked_span] == Role.STIFFENER
    span, row, count = checks.linked_span[is_stiffener], checks.linked_row[is_stiffener], len(members.spans)
    sides, ratio = np.maximum(np.bincount(span, minlength=count), 1), np.zeros(count)
    rules, limit = None, None
    with outcome.store.opened() as stored:
        for case, planned in enumerate(members.plan.cases if len(row) else ()):
            if planned.rules is not rules:
                rules, limit = planned.rules, pressure_limit(planned.rules, checks.inputs)
            if limit is None:
                return
            usage = np.nan_to_num(abs(stored[CHECKS]["pressure"][case][row]) / limit.pressure[row])
            ratio = np.maximum(ratio, total_by(span, usage, count) / sides)
    if limit is None or not ratio.any():
        return
    worst = np.argsort(-ratio, kind="stable")
    is_over = ratio[worst[0]] > 1
    ids = worst[ratio[worst] > is_over] + 1
    text = (
        f"Bending and shear under pressure of {named('stiffener', ids)}, by beam theory: up to "
        f"{utilisation_text(ratio[worst[0]])} times the limit ({limit.clause})."
    )
    state, name = State.OPEN if is_over else State.CHECKED, entry_id("stress", "stiffener bending")
    yield Ruling(
        Entry(name, Topic.REQUIREMENT, state, text, _REMEDY if is_over else "", len(ids)), {"stiffener": ids}
    )
