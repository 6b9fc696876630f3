"""Puts every element in one entry: that of the checked members, or that of the reason why it is in none."""

import numpy as np

from fepost.assess.account.ledger import Ledger
from fepost.results.account import Entry, State, Topic, entry_id
from fepost.results.findings import EXCLUDED, NO_CHECK, Findings
from fepost.results.wording import counted


def enter_elements(ledger: Ledger, findings: Findings) -> None:
    """All that no other entry has taken."""
    mesh, is_free = findings.mesh, ledger.is_free
    for code in np.flatnonzero(np.bincount(mesh.reason[is_free])):
        reason, cells = mesh.reasons[code], is_free & (mesh.reason == code)
        count = int(cells.sum())
        state = {"": State.CHECKED, EXCLUDED: State.WAIVED}.get(reason, State.OPEN)
        state = State.IMMATERIAL if reason.startswith(NO_CHECK) else state
        text = f"{counted(count, 'element')}: {reason or 'in checked members'}."
        name = entry_id("elements", reason.removeprefix(NO_CHECK) or "checked")
        ledger.enter(
            Entry(name, Topic.ELEMENTS, state, text, "Check them by hand." * (state == State.OPEN), count),
            cells,
        )
