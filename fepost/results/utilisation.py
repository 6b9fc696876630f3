"""From the etas of a check to its utilisation, and from a member's checks to the one that governs."""

import numpy as np

from fepost.model.arrays import Floats, Ints
from fepost.results.findings import Table as Values
from fepost.results.lookup import pick


def worst_rows(member: Ints, utilisation: Floats, count: int) -> Ints:
    """Each member's first row of highest utilisation, or -1 if it has none.

    An unknown utilisation outranks every pass, and no failure.
    """
    rank = np.where(np.isnan(utilisation), 1.5, utilisation + (utilisation > 1))
    highest = np.full(count, -np.inf)
    np.maximum.at(highest, member, rank)
    candidates = np.flatnonzero(rank == highest[member])[::-1]
    rows = np.full(count, -1)
    rows[member[candidates]] = candidates
    return rows


def governing_rows(member: Ints, row: Ints, utilisation: Floats, count: int) -> Ints:
    """Per member, the worst of its rows; `member[i]` has the row `row[i]`."""
    return pick(row, worst_rows(member, utilisation[row], count))


def stiffener_eta(values: Values) -> Floats:
    """Per row, the highest of its stiffener's own modes and the overall one; NaN if its own are unknown."""
    return np.where(
        np.isnan(values["eta_stiffener"]), np.nan, np.fmax(values["eta_stiffener"], values["eta_overall"])
    )
