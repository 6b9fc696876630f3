"""The findings of a single load case, in the shape of the envelope's."""

from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fepost.model import InputError
from fepost.model.arrays import Ints
from fepost.results.case_rules import option_columns, rules_of
from fepost.results.case_store import CHECKS, PILLARS, TABLE_OF
from fepost.results.columns import member_table
from fepost.results.findings import Findings, Table
from fepost.results.lookup import pick, texts
from fepost.results.screening.arrays import without_envelopes
from fepost.results.utilisation import Utilisations, governing_rows, mode_names
from fepost.rules.asking import allowables


def case_position(findings: Findings, case_id: str | int) -> int:
    """Where the case with this id stands in `findings.basis.cases`."""
    known = [case.id for case in findings.basis.cases]
    if str(case_id) not in known:
        raise InputError(f"there is no load case {case_id}", remedy=f"Choose from {', '.join(known)}.")
    return known.index(str(case_id))


def at_case(findings: Findings, position: int) -> Findings:
    """`findings` with each member's stresses and results from one case, and its tables sorted by them.

    Sizes and profiles stay those of the envelope, and so does what is not assessed there.
    """
    working, case = findings.working, findings.basis.cases[position]
    rules = rules_of(findings.basis, position)
    stored = {name: _widened(working.cases.read(name, position)) for name in (CHECKS, PILLARS)}
    given = working.checks["plates.safety_factor"]
    stored[CHECKS]["safety_factor"] = np.where(np.isnan(given), rules.safety_factor, given)
    stored[CHECKS]["pressure"] *= 1000

    def table(kind: str) -> Table:
        envelope, eta_all = findings.members[kind], allowables(rules, case.criterion)
        outcome = Utilisations.stored(kind, stored[TABLE_OF[kind]], eta_all[working.inputs_of(kind)["kind"]])
        governing = governing_rows(*working.rows_of(kind), outcome.utilisation, len(envelope[kind]))
        at: Ints = np.where(np.isnan(envelope["utilisation"]), -1, governing[envelope[kind] - 1])
        at[np.isnan(pick(outcome.utilisation, at))] = -1
        values = outcome.columns() | {"eta_all": outcome.eta_all}
        changed = {name: pick(column, at) for name, column in values.items() if name in envelope}
        has_result = np.where(at < 0, -1, 0)
        is_new_gap = (at < 0) & (envelope["reason"] == "")
        changed |= {
            "mode": texts(mode_names(rules), changed["mode"]),
            "case": texts([case.id], has_result),
            "criterion": texts([case.criterion], has_result),
            **option_columns(findings.basis.cases, np.where(at < 0, -1, position)),
            "reason": np.where(is_new_gap, f"no result in load case {case.id}", envelope["reason"]),
        }
        return member_table(kind, {**envelope, **changed})

    return replace(
        findings,
        panels=table("panel"),
        stiffeners=table("stiffener"),
        pillars=table("pillar"),
        cells=without_envelopes(findings.cells),
    )


def _widened(columns: dict[str, NDArray[Any]]) -> dict[str, NDArray[Any]]:
    return {name: each.astype(float) if each.dtype.kind == "f" else each for name, each in columns.items()}
