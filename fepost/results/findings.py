"""The outcome of a check, as plain arrays. Every table, picture and page is made from this."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import IntEnum
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fepost.model.arrays import Bools, Floats, Ints
from fepost.results.account import Account, State
from fepost.results.case_store import CaseStore
from fepost.results.lookup import factorise

Table = Mapping[str, NDArray[Any]]
"""Columns of equal length. Text columns hold `str` objects; a missing number is NaN."""


class Status(IntEnum):
    PASS = 0
    FAIL = 1
    NOT_ASSESSED = 2


STATUS_NAMES = ("pass", "fail", "not assessed")
EXCLUDED = "excluded by the job"
NO_CHECK = "no check in the rule: "
WITHHELD = "see the account: "  # before the id of the entry that keeps a member from a pass


def status_of(utilisation: Floats) -> Ints:
    """The `Status` of each utilisation."""
    return np.where(np.isnan(utilisation), Status.NOT_ASSESSED, utilisation > 1).astype(np.int32)


def member_status(table: Table) -> Ints:
    """The `Status` of each member: by its utilisation, and by any requirement that stands against it."""
    status = status_of(table["utilisation"])
    if "unmet" in table and len(at := np.flatnonzero(table["unmet"] != "")):
        entries, code = factorise(table["unmet"][at])
        fails = np.array([each.startswith(State.FAILED) for each in entries])[code] | (
            status[at] == Status.FAIL
        )
        status[at] = np.where(fails, Status.FAIL, Status.NOT_ASSESSED)
    return status


def needs_check(reason: str) -> bool:
    """Whether something that is not assessed for this reason is one that the rule would check."""
    return bool(reason) and reason != EXCLUDED and not reason.startswith(NO_CHECK)


@dataclass(frozen=True, eq=False, kw_only=True)
class ResultMesh:
    """The mesh in the model's own coordinates. Cells are the shells, then the line elements."""

    points: Floats
    length_unit: float  # mm in one unit of `points`
    shell_nodes: Ints  # as `Shells.nodes`
    line_nodes: Ints  # as `Lines.nodes`
    element_id: Ints
    instance: Ints
    instances: tuple[str, ...]
    thickness: Floats  # as modelled, mm; NaN for line elements
    area: Floats  # mm2; 0 for line elements
    panel_id: Ints  # -1 for none
    stiffener_id: Ints
    pillar_id: Ints  # the worse of the two, for a corrugation's flange
    reason: Ints  # why the cell is not assessed, a position in `reasons`; 0 where it is
    reasons: tuple[str, ...]
    outline: Ints  # (n, 2) points of each panel boundary edge
    outline_panel_id: Ints
    groups: Mapping[str, Ints]  # cells

    def __len__(self) -> int:
        return len(self.element_id)


@dataclass(frozen=True)
class CaseRecord:
    """A load case as it was assessed."""

    id: str
    name: str
    criterion: str
    choices: Mapping[str, float | str | bool] = field(default_factory=dict)  # of the rule set's options


@dataclass(frozen=True, kw_only=True)
class Basis:
    """What a check rests on. Every output states it."""

    solver: str
    files: tuple[str, ...]
    units: str
    rules: str  # the name given to --rules
    rules_title: str
    cases: tuple[CaseRecord, ...]
    assumptions: tuple[str, ...]
    warnings: tuple[str, ...]
    settings: tuple[tuple[str, str], ...] = ()  # each choice of the user: name and value
    job_text: str = ""
    checksums: tuple[str, ...] = ()  # SHA-256 of each of `files`

    @property
    def criteria(self) -> str:
        """The acceptance criteria in use, such as `AC-1, AC-2`."""
        return ", ".join(sorted({case.criterion for case in self.cases}))


@dataclass(frozen=True)
class Gap:
    """The elements that are not assessed for one reason. `area_share` is of all shell area."""

    reason: str
    shells: int
    lines: int
    area_share: float


@dataclass(frozen=True, eq=False, kw_only=True)
class Working:
    """What the rule set was given and what it returned, so that any result can be retraced.

    `checks`: a plate with one stiffener or none. `panel` is its panel's id, and `for_panel` false where it
    only serves stiffeners. The fields of the rules' `PanelSet` are under names such as `plates.a`. `label`,
    `kind`, `is_fitted`, `has_peaks`, `t_gross`, and the vectors `centre` (mm), `x_axis` and `y_axis`
    describe it.
    `links`: each `stiffener` id with a `row` of those that checks it.
    `pillars`: the fields of the rules' `Pillars`, and `kind`; row i is pillar i + 1.
    `governing`: by "panel" and "stiffener", the governing row of id i + 1, or -1.
    `samples`: by `panel`, each `cell`'s `x` along a, `weight`, `sigma_x`, `sigma_y` and `tau` in the
    panel's governing case, in the axes of its own rectangle.
    `fits`: for those, `sigma_x` = `x2` x^2 + `x1` x + `x0` and `sigma_y` = `y1` x + `y0`, by `panel`.
    `cases`: the outcome of the checks and of the pillars in every load case.
    `buckles`: the modes of the eigenvalue check, which `fepost.results.buckles` reads.
    """

    checks: Table
    links: Table
    pillars: Table
    governing: Mapping[str, Ints]
    samples: Table
    fits: Table
    cases: CaseStore
    buckles: Table = field(default_factory=dict)

    def rows_of(self, kind: str) -> tuple[Ints, Ints]:
        """Each member of one kind, counted from 0, beside a row that checks it."""
        if kind == "panel":
            row = np.flatnonzero(self.checks["for_panel"])
            return self.checks["panel"][row] - 1, row
        if kind == "stiffener":
            return self.links["stiffener"] - 1, self.links["row"]
        return (np.arange(len(self.pillars["kind"])),) * 2

    def inputs_of(self, kind: str) -> Table:
        """The table of those rows."""
        return self.pillars if kind == "pillar" else self.checks


@dataclass(frozen=True, eq=False, kw_only=True)
class Findings:
    """A member table has one row per member at its governing case: worst first, those not assessed last.

    Its first column is the id, counted from 1.
    """

    mesh: ResultMesh
    panels: Table
    stiffeners: Table
    pillars: Table
    slenderness: Table = field(default_factory=dict)
    cells: Table = field(default_factory=dict)  # further cell arrays, such as those of screening
    mesh_limits: Mapping[str, float] = field(default_factory=dict)  # of the mesh check, by cell array
    basis: Basis
    working: Working
    account: Account

    @property
    def members(self) -> dict[str, Table]:
        """The member tables, by the name of their id column."""
        return {"panel": self.panels, "stiffener": self.stiffeners, "pillar": self.pillars}

    @property
    def gaps(self) -> list[Gap]:
        """What is not assessed, by reason, those that are open first and then the largest area."""
        mesh = self.mesh
        count, first_line = len(mesh.reasons), len(mesh.shell_nodes)
        shells = np.bincount(mesh.reason[:first_line], minlength=count)
        lines = np.bincount(mesh.reason[first_line:], minlength=count)
        share = np.bincount(mesh.reason, mesh.area, minlength=count) / (mesh.area.sum() or 1.0)
        gaps = [
            Gap(mesh.reasons[code], int(shells[code]), int(lines[code]), float(share[code]))
            for code in np.flatnonzero(shells + lines)
            if code
        ]
        return sorted(gaps, key=lambda gap: (not self.forbids_pass(gap.reason), -gap.area_share))

    @cached_property
    def _open_by_reason(self) -> dict[str, bool]:
        mesh = self.mesh
        held, is_open = (
            np.bincount(mesh.reason, each, len(mesh.reasons)) for each in (None, self.account.is_open)
        )
        return {reason: bool(is_open[code]) for code, reason in enumerate(mesh.reasons) if held[code]}

    def forbids_pass(self, reason: str) -> bool:
        """Whether what is not assessed for this reason is open in the account."""
        return bool(reason) and self._open_by_reason.get(reason, needs_check(reason))

    def is_excused(self, kind: str) -> Bools:
        """Which rows of a member table have no result and need none: waived, excluded or immaterial."""
        table = self.members[kind]
        excused: Bools = np.isnan(table["utilisation"])
        reasons, codes = factorise(table["reason"][excused])
        excused[excused.copy()] = np.array([bool(r) and not self.forbids_pass(r) for r in reasons], bool)[
            codes
        ]
        return excused

    @property
    def coverage(self) -> float:
        """The share of the shell area that is assessed."""
        return float(self.mesh.area[self.mesh.reason == 0].sum() / (self.mesh.area.sum() or 1.0))

    @property
    def verdict(self) -> Status:
        """FAIL if a member or a requirement fails; else NOT_ASSESSED if the account is open; else PASS."""
        fails = any((table["utilisation"] > 1).any() for table in self.members.values())
        if fails or self.account.having(State.FAILED):
            return Status.FAIL
        return Status.NOT_ASSESSED if self.account.having(State.OPEN) else Status.PASS
