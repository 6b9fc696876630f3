"""The findings of a single load case, in the shape of the envelope's."""

from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fepost.model import InputError
from fepost.model.arrays import Ints
from fepost.results.case_rules import option_columns, rules_of
from fepost.results.findings import STATUS_NAMES, Findings, Table, status_of
from fepost.results.lookup import pick, texts
from fepost.results.screening.arrays import without_envelopes
from fepost.results.utilisation import governing_rows, stiffener_eta
from fepost.rules.interface import Kind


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
    allowable = np.array([rules.allowable(case.criterion, kind) for kind in Kind])
    rows, pillars = (_widened(working.cases.read(name, position)) for name in ("rows", "pillars"))
    rows |= {"eta_all": allowable[working.rows["kind"]], "pressure": rows["pressure"] * 1000}
    given = working.rows["plates.safety_factor"]
    rows["safety_factor"] = np.where(np.isnan(given), rules.safety_factor, given)
    pillars["eta_all"] = allowable[working.pillars["kind"]]
    of_spans = rows | {"eta_act": stiffener_eta(rows), "mode": rows["stiffener_mode"]}
    of_spans["utilisation"] = of_spans["eta_act"] / rows["eta_all"]

    own, links = np.flatnonzero(working.rows["for_panel"]), working.links
    count = {kind: len(table[kind]) for kind, table in findings.members.items()}
    governing = {
        "panel": governing_rows(working.rows["panel"][own] - 1, own, rows["utilisation"], count["panel"]),
        "stiffener": governing_rows(
            links["stiffener"] - 1, links["row"], of_spans["utilisation"], count["stiffener"]
        ),
        "pillar": np.arange(count["pillar"]),
    }

    def table(kind: str, values: dict[str, NDArray[Any]]) -> Table:
        envelope = findings.members[kind]
        at: Ints = np.where(np.isnan(envelope["utilisation"]), -1, governing[kind][envelope[kind] - 1])
        at[np.isnan(pick(values["utilisation"], at))] = -1
        changed = {name: pick(column, at) for name, column in values.items() if name in envelope}
        has_result = np.where(at < 0, -1, 0)
        is_new_gap = (at < 0) & (envelope["reason"] == "")
        changed |= {
            "mode": texts(rules.modes, changed["mode"]),
            "case": texts([case.id], has_result),
            "criterion": texts([case.criterion], has_result),
            **option_columns(findings.basis.cases, np.where(at < 0, -1, position)),
            "status": texts(STATUS_NAMES, status_of(changed["utilisation"])),
            "reason": np.where(is_new_gap, f"no result in load case {case.id}", envelope["reason"]),
        }
        order = np.argsort(-changed["utilisation"], kind="stable")
        return {name: changed.get(name, envelope[name])[order] for name in envelope}

    return replace(
        findings,
        panels=table("panel", rows),
        stiffeners=table("stiffener", of_spans),
        pillars=table("pillar", pillars),
        cells=without_envelopes(findings.cells),
    )


def _widened(columns: dict[str, NDArray[Any]]) -> dict[str, NDArray[Any]]:
    return {name: each.astype(float) if each.dtype.kind == "f" else each for name, each in columns.items()}
