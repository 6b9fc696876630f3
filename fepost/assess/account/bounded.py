"""Judges each doubt: open for the members beyond its bound, and immaterial for those within it."""

import numpy as np

from fepost.assess.account.doubts.doubt import Doubt
from fepost.assess.account.facts import Judged
from fepost.assess.account.places import element_name, place_of
from fepost.assess.buckling.stream import Outcome
from fepost.assess.members.subject import Subject
from fepost.model.arrays import Bools, Ints
from fepost.results.account import Entry, State, Topic, entry_id
from fepost.results.wording import counted, utilisation_text

_NOUNS = {"panel": "panel", "stiffener": "span"}


def judge_doubts(
    subject: Subject, outcome: Outcome, doubts: list[Doubt]
) -> tuple[list[Judged], list[tuple[Entry, Ints]]]:
    """The open entries; and the immaterial ones, each with its cells that are in no checked member."""
    beyond, within = [], []
    for doubt in doubts:
        utilisation = outcome.worst[doubt.kind].utilisation
        # A member that fails needs no more said, nor does a panel that is not assessed anyway.
        is_due = ~(utilisation > 1) & ((subject.reason[doubt.kind] == 0) | (doubt.kind == "stiffener"))
        if (chosen := is_due & (doubt.figure > 1)).any():
            entry, _ = _entry(subject, doubt, chosen, State.OPEN)
            beyond.append(Judged(entry, {doubt.kind: chosen}, doubt.name))
        if (chosen := is_due & (doubt.figure <= 1)).any():
            entry, cells = _entry(subject, doubt, chosen, State.IMMATERIAL)
            within.append((entry, cells if doubt.kind == "stiffener" else cells[:0]))
    return beyond, within


def _entry(subject: Subject, doubt: Doubt, chosen: Bools, state: State) -> tuple[Entry, Ints]:
    members, model = subject.members, subject.members.model
    of = members.in_panel if doubt.kind == "panel" else members.in_span
    cells, at = of.cell[chosen[of.member]], np.flatnonzero(chosen)
    worst = at[np.lexsort((np.nan_to_num(doubt.stress[at]), doubt.figure[at]))[-1]]
    figure, stress = doubt.figure[worst], doubt.stress[worst]
    where = f"{doubt.kind} {worst + 1} ({element_name(model, int(of.cell[of.member == worst][0]))})"
    if np.isfinite(figure):
        detail = f"The worst, {where}, has {stress:.0f} MPa: {utilisation_text(figure)} times a safe bound."
    elif np.isfinite(stress):
        detail = f"The worst, {where}, has {stress:.0f} MPa and a section that is not known."
    else:
        detail = f"One is {where}{'; the results lack its stress' * bool(np.isinf(stress))}."
    text = f"{counted(len(at), _NOUNS[doubt.kind])}{place_of(model, cells)}, {doubt.text}. {detail}"
    is_open = state == State.OPEN
    name = entry_id("elements" if is_open else "bounded", doubt.name)
    return Entry(name, Topic.ELEMENTS, state, text, doubt.remedy * is_open, len(cells)), cells
