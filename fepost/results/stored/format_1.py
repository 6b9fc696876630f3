"""What format 1 lacks: it has no account."""

import numpy as np

from fepost.results.account import Account, Entry, State, Topic, entry_id
from fepost.results.findings import EXCLUDED, ResultMesh, needs_check


def account_by_reason(mesh: ResultMesh) -> Account:
    """The account of results that were stored without one: their elements alone, judged as they were then."""
    count, entries = np.bincount(mesh.reason, minlength=len(mesh.reasons)), []
    for reason, elements in zip(mesh.reasons, count.tolist(), strict=True):
        state = {"": State.CHECKED, EXCLUDED: State.WAIVED}.get(reason, State.IMMATERIAL)
        if needs_check(reason) or not (reason or elements):
            state, reason = State.OPEN, reason or "nothing is assessed"
        text = f"{elements:,} element(s): {reason or 'in checked members'}."
        entries.append(
            Entry(entry_id("elements", reason or "checked"), Topic.ELEMENTS, state, text, "", elements)
        )
    is_kept = (count > 0) | (np.arange(len(count)) == 0)
    kept = tuple(entry for entry, keep in zip(entries, is_kept, strict=True) if keep)
    return Account(kept, (np.cumsum(is_kept) - 1)[mesh.reason])
