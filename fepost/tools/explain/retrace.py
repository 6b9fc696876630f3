"""Finds a member's stored inputs and results, and runs the inputs through the rule set again."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, fields
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fepost.model import InputError
from fepost.model.arrays import Floats, Ints
from fepost.results.case_store import TABLE_OF, CaseStore
from fepost.results.columns import COLUMNS, OWN_ETAS, TRUE_OUTLINE
from fepost.results.findings import Findings, Table
from fepost.results.member_names import member_name
from fepost.results.rows_at import rows_at
from fepost.results.utilisation import judge, mode_names, stiffener_eta, worst_rows
from fepost.rules import Plates, Stresses, Trace
from fepost.rules.asking import prepare_for
from fepost.rules.interface import Kind, PanelSet, RuleSet
from fepost.rules.shapes import Curvature, Pillars, Stiffeners

_READ_TOGETHER = 4096  # rows no further apart than this cost one read


class _Results(Mapping[str, NDArray[Any]]):
    """Some rows of a stored table, in every case. A column is read when first used: most never are."""

    def __init__(self, store: CaseStore, table: str, rows: Ints) -> None:
        self._store, self._table = store, table
        self._runs = np.split(rows, np.flatnonzero(np.diff(rows) > _READ_TOGETHER) + 1)
        self._columns: dict[str, Any] = {}
        if len(rows):
            with store.opened() as group:
                self._columns = dict.fromkeys(group[table])

    def __getitem__(self, name: str) -> NDArray[Any]:
        if self._columns[name] is None:
            with self._store.opened() as group:
                column = group[self._table][name]
                parts = [column[:, run[0] : run[-1] + 1][:, run - run[0]] for run in self._runs]
            self._columns[name] = np.hstack(parts)
        return np.asarray(self._columns[name])

    def __contains__(self, name: object) -> bool:
        return name in self._columns

    def __iter__(self) -> Iterator[str]:
        return iter(self._columns)

    def __len__(self) -> int:
        return len(self._columns)


class Member:
    """A member's row in its table, and the stored results of the `rows` that check it.

    `results` and `utilisation` are (cases, rows). A pillar has one row; a panel has one for each different
    stiffener beside it, and a stiffener one for each panel.
    """

    def __init__(self, findings: Findings, kind: str, number: int, rules: RuleSet) -> None:
        self.findings, self.kind, self.number, self.rules = findings, kind, number, rules
        self.case_rules = [rules.configured(each.criterion, each.choices) for each in findings.basis.cases]
        self.table, working = findings.members[kind], findings.working
        ids = self.table[kind]
        if not len(found := np.flatnonzero(ids == number)):
            span = (
                f"run from {member_name(kind, ids.min())} to {member_name(kind, ids.max())}"
                if len(ids)
                else ""
            )
            remedy = f"The {kind}s {span}." if span else f"The model has no {kind}s."
            raise InputError(f"there is no {kind} {member_name(kind, number)}", remedy=remedy)
        self._at = found[:1]
        self._values: dict[str, Any] = {}
        self._given: dict[str, list[Any]] = {}
        self.inputs = working.inputs_of(kind)
        member, row = working.rows_of(kind)
        self.rows = np.unique(row[member == number - 1])
        self.results = _Results(working.cases, TABLE_OF[kind], self.rows)
        self.eta, self.utilisation = self._outcome()

    def __getitem__(self, column: str) -> Any:
        """A value of the member's table; None if the file has no such column."""
        if column in self.table and column not in self._values:
            self._values[column] = rows_at(self.table, column, self._at).item(0)
        return self._values.get(column)

    def given(self, name: str, position: int) -> Any:
        """An input of the row at this position in `rows`; None if there is none."""
        if name not in self.inputs:
            return None
        if name not in self._given:
            self._given[name] = rows_at(self.inputs, name, self.rows).tolist()
        return self._given[name][position]

    def allowable(self, case: int, position: int) -> float:
        criterion = self.findings.basis.cases[case].criterion
        return self.case_rules[case].allowable(criterion, Kind(self.given("kind", position)))

    def governs(self, case: int) -> bool:
        return bool(self["case"] == self.findings.basis.cases[case].id)

    def has_no_rule(self, position: int) -> bool:
        """Whether the row is of a panel that the rule cannot idealise: the eigenvalue check stands alone."""
        return bool(self.given("label", position) == TRUE_OUTLINE)

    def eigen_counts(self, case: int, position: int) -> bool:
        return "eigen_counts" in self.results and bool(self.results["eigen_counts"][case, position])

    def worst_row(self, case: int) -> int:
        """A position in `rows`. An unknown utilisation outranks every pass, and no failure."""
        if self.governs(case) and self.kind != "pillar":
            return int(
                np.searchsorted(self.rows, self.findings.working.governing[self.kind][self.number - 1])
            )
        values = self.utilisation[case]
        if self.kind == "panel" and "eta_eigen" in self.results:
            # The solved row is the worst, though single precision may make another its equal.
            solved = np.flatnonzero(~np.isnan(self.results["eta_eigen"][case]))
            if len(solved) and values[solved[0]] == values.max():
                return int(solved[0])
        return int(worst_rows(np.zeros(len(values), int), values, 1)[0])

    def stored(self, case: int) -> tuple[float, float]:
        """eta_act and utilisation as the check found them."""
        if self.governs(case):
            return self["eta_act"], self["utilisation"]
        at = case, self.worst_row(case)
        # Rounded to single precision, a case could seem to exceed the governing one.
        highest = np.nan_to_num(self["utilisation"], nan=np.inf)
        return float(self.eta[at]), float(np.minimum(self.utilisation[at], highest))

    def load(self, name: str, case: int, position: int) -> Any:
        """A stored stress or pressure: in full precision from the table, if this case governs."""
        if self.governs(case) and isinstance(self[name], float):
            return self[name] / 1000 if name == "pressure" else self[name]
        return self.results[name].item(case, position)

    def loads(self, case: int, position: int) -> dict[str, Any]:
        """All that are stored of the fields of `Stresses`."""
        return {f.name: self.load(f.name, case, position) for f in fields(Stresses) if f.name in self.results}

    def _outcome(self) -> tuple[Floats, Floats]:
        if not self.results:
            return np.empty((0, 0)), np.empty((0, 0))
        eta, utilisation = (self.results[name].astype(float) for name in ("eta_act", "utilisation"))
        if self.kind != "stiffener":
            return eta, utilisation
        # The allowable of the run, where the stored pair gives it away.
        is_told = (utilisation > 0) & np.isfinite(utilisation)
        allowable = np.divide(eta, utilisation, out=np.empty(eta.shape), where=is_told)
        allowable[~is_told] = [self.allowable(*at) for at in np.argwhere(~is_told).tolist()]
        eta = stiffener_eta(self.results).astype(float)
        return eta, eta / allowable


@dataclass(frozen=True, eq=False)
class Retraced:
    """A check made again, with its steps. `parts` are the etas of the ways to fail."""

    trace: Trace
    parts: dict[str, float]
    eta: float
    mode: str
    eta_rule: float = np.nan  # of a plate with its stiffener


def retrace(member: Member, case: int, position: int) -> Retraced:
    """Check one row under one load case again by the rule. The etas of fepost's own checks are as stored."""
    rules, trace, row = member.case_rules[case], Trace(), member.rows[position : position + 1]
    if member.kind == "pillar":
        sigma = np.array([member.load("sigma", case, position)])
        column = rules.check_pillars(pillar_set(member.inputs, row), sigma, trace)
        return Retraced(trace, {}, float(column.eta_act[0]), rules.modes[column.mode[0]])
    result = prepare_for(rules, panel_set(member.inputs, row), trace)(
        Stresses(**member.loads(case, position))
    )
    own = {name: np.array([member.load(name, case, position)]) for name in OWN_ETAS if name in member.results}
    allowable, no_rule = (
        np.array([member.allowable(case, position)]),
        np.array([member.has_no_rule(position)]),
    )
    counts = {"eta_eigen": np.array([member.eigen_counts(case, position)])}
    outcome = judge(result, allowable, own=own, counts=counts, no_rule=no_rule)
    by_rule = float(judge(result, allowable, no_rule=no_rule).eta_act[0])
    if member.kind == "stiffener":
        outcome = outcome.of_stiffeners()
    parts = {name: float(eta[0]) for name, eta in outcome.etas.items() if member.kind in COLUMNS[name].tables}
    return Retraced(trace, parts, float(outcome.eta_act[0]), mode_names(rules)[outcome.mode[0]], by_rule)


def panel_set(rows: Table, which: Ints) -> PanelSet:
    """These of `Working.checks`, as the rule set was given them."""
    parts = {"plates": Plates, "stiffeners": Stiffeners, "curvature": Curvature}
    return PanelSet(**{part: _inputs(kind, rows, f"{part}.", which) for part, kind in parts.items()})


def pillar_set(pillars: Table, which: Ints) -> Pillars:
    """These of `Working.pillars`, likewise."""
    return _inputs(Pillars, pillars, "", which)


def _inputs(kind: Any, table: Table, prefix: str, which: Ints) -> Any:
    """An input that an older file lacks takes its default."""
    return kind(
        **{f.name: rows_at(table, key, which) for f in fields(kind) if (key := prefix + f.name) in table}
    )
