"""From the etas of a check to its utilisation, and from a member's checks to the one that governs."""

from dataclasses import dataclass, replace
from enum import IntEnum
from functools import reduce
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fepost.model.arrays import Bools, Floats, Ints
from fepost.results.columns import COLUMNS, ETAS, OWN_ETAS, RULE_ETAS
from fepost.results.findings import Table
from fepost.results.lookup import pick
from fepost.rules.interface import PanelResult, RuleSet

STIFFENER_ETAS = tuple(name for name in ETAS if "stiffener" in COLUMNS[name].tables)
_STRESSES = ("sigma", "sigma_x", "sigma_x_mean", "sigma_y", "tau")
_FIRST_OWN_MODE = 100  # clear of any rule set's, and still one byte


class Lack(IntEnum):
    """Why a utilisation is unknown."""

    STRESS = 0
    PRESSURE = 1
    ALLOWABLE = 2
    METHOD = 3


@dataclass(frozen=True, eq=False, kw_only=True)
class Utilisations:
    """The outcome of some checks under one load case, a row each. NaN is unknown, never a pass.

    `loads` and `etas` are by column name, and modes are positions in `mode_names`.
    """

    loads: Table
    etas: Table
    eta_act: Floats
    eta_all: Floats
    utilisation: Floats
    mode: Ints
    stiffener_mode: Ints | None = None

    @classmethod
    def stored(cls, kind: str, columns: Table, eta_all: Floats) -> "Utilisations":
        """From what `columns()` gave, as one kind of member sees it."""
        named = {name: columns.get(name) for name in ("eta_act", "utilisation", "mode", "stiffener_mode")}
        etas = {name: columns[name] for name in ETAS if name in columns}
        loads = {name: columns[name] for name in columns if name not in named and name not in etas}
        whole = cls(loads=loads, etas=etas, eta_all=eta_all, **named)  # type: ignore[arg-type]
        return whole.of_stiffeners() if kind == "stiffener" else whole

    def columns(self) -> dict[str, NDArray[Any]]:
        """All but the allowable, which the criterion gives again."""
        modes = {name: each for name in ("mode", "stiffener_mode") if (each := vars(self)[name]) is not None}
        modes = {name: each.astype(np.int8, copy=False) for name, each in modes.items()}
        return {**self.loads, **self.etas, "eta_act": self.eta_act, "utilisation": self.utilisation, **modes}

    def of_stiffeners(self) -> "Utilisations":
        """The same checks as their stiffeners see them: without the plate's modes."""
        assert self.stiffener_mode is not None
        eta = stiffener_eta(self.etas)
        return replace(self, eta_act=eta, utilisation=eta / self.eta_all, mode=self.stiffener_mode)

    def lack(self, rows: Ints, is_stiffened: Bools | None = None) -> Ints:
        """The `Lack` of these rows, whose utilisation is unknown."""
        stresses = [each[rows] for name, each in self.loads.items() if name in _STRESSES]
        lacks = {Lack.STRESS: np.isnan(stresses).any(axis=0)}
        if is_stiffened is not None:
            lacks[Lack.PRESSURE] = np.isnan(self.loads["pressure"][rows]) & is_stiffened[rows]
        lacks[Lack.ALLOWABLE] = np.isnan(self.eta_all[rows])
        return np.select(list(lacks.values()), list(lacks), Lack.METHOD)


def judge(
    result: PanelResult,
    eta_all: Floats,
    *,
    loads: Table | None = None,
    own: Table | None = None,
    counts: Table | None = None,
    no_rule: Bools | None = None,
) -> Utilisations:
    """Hold what the rule set found against its allowable. fepost's `own` etas can only raise it.

    One mode that fails is enough, whatever those that cannot be worked out would give. An own eta is shown
    but does not count where `counts` of its name is false. In rows that have `no_rule` it stands alone.
    """
    if no_rule is not None and no_rule.any():
        blank: Any = {name: np.where(no_rule, np.nan, vars(result)[name]) for name in (*RULE_ETAS, "eta_act")}
        result = replace(result, **blank)
    etas = {**{name: getattr(result, name) for name in RULE_ETAS}, **(own or {})}
    eta_act, mode, stiffener_mode = result.eta_act, result.mode, result.stiffener_mode
    if (is_unknown := np.isnan(eta_act)).any():
        known = highest([etas[name] for name in RULE_ETAS])
        eta_act = np.where(is_unknown & (known > eta_all), known, eta_act)
    if loads is not None and own:
        loads = {**loads, "eta_rule": eta_act}
    to_beat = eta_all if no_rule is None else np.where(no_rule, -np.inf, eta_all)
    for name, eta in (own or {}).items():
        code = _FIRST_OWN_MODE + OWN_ETAS.index(name)
        governs = (eta > np.where(np.isnan(eta_act), to_beat, eta_act)) & (counts or {}).get(name, True)
        eta_act, mode = np.where(governs, eta, eta_act), np.where(governs, code, mode)
        if name in STIFFENER_ETAS:
            stiffener_mode = np.where(eta >= stiffener_eta(etas), code, stiffener_mode)
    return Utilisations(
        loads=loads or {},
        etas=etas,
        eta_act=eta_act,
        eta_all=eta_all,
        utilisation=eta_act / eta_all,
        mode=mode,
        stiffener_mode=stiffener_mode,
    )


def highest(etas: list[Floats]) -> Floats:
    """Per row, the highest of those that are known."""
    return reduce(np.fmax, etas)


def stiffener_eta(etas: Table) -> Floats:
    """Per row, the highest eta of the modes in which a stiffener fails; NaN if its own are unknown."""
    known = highest([etas[name] for name in STIFFENER_ETAS if name in etas])
    return np.where(np.isnan(etas["eta_stiffener"]), np.nan, known)


def mode_names(rules: RuleSet) -> tuple[str, ...]:
    """The failure modes by their codes: the rule set's, and further on those of fepost's own checks."""
    gap = ("",) * (_FIRST_OWN_MODE - len(rules.modes))
    return (*rules.modes, *gap, *(ETAS[name].mode for name in OWN_ETAS))


def severity(utilisation: Floats) -> Floats:
    """A rank in which an unknown utilisation is above every pass, and below every failure."""
    return np.where(np.isnan(utilisation), 1.5, utilisation + (utilisation > 1))


def worst_rows(member: Ints, utilisation: Floats, count: int) -> Ints:
    """Each member's first row of the highest `severity`, or -1 if it has none."""
    rank, worst = severity(utilisation), np.full(count, -np.inf)
    np.maximum.at(worst, member, rank)
    candidates = np.flatnonzero(rank == worst[member])[::-1]
    rows = np.full(count, -1)
    rows[member[candidates]] = candidates
    return rows


def governing_rows(member: Ints, row: Ints, utilisation: Floats, count: int) -> Ints:
    """Per member, the worst of its rows; `member[i]` has the row `row[i]`."""
    return pick(row, worst_rows(member, utilisation[row], count))
