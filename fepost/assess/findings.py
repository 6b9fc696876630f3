"""The outcome of a check, as plain arrays. Every table, picture and page is made from this."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import IntEnum
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fepost.model.arrays import Floats, Ints

Table = Mapping[str, NDArray[Any]]
"""Columns of equal length. Text columns hold `str` objects; a missing number is NaN."""


class Status(IntEnum):
    PASS = 0
    FAIL = 1
    NOT_ASSESSED = 2


STATUS_NAMES = ("pass", "fail", "not assessed")
EXCLUDED = "excluded by the job"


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
class Findings:
    """`panels` has one row per panel at its governing case: worst first, those not assessed last."""

    mesh: ResultMesh
    panels: Table
    basis: Basis

    @property
    def gaps(self) -> list[Gap]:
        """What is not assessed, by reason, the largest area first."""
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
        return sorted(gaps, key=lambda gap: -gap.area_share)

    @property
    def coverage(self) -> float:
        """The share of the shell area that is assessed."""
        return float(self.mesh.area[self.mesh.reason == 0].sum() / (self.mesh.area.sum() or 1.0))

    @property
    def verdict(self) -> Status:
        """FAIL if a member fails; else NOT_ASSESSED if anything is that was not excluded; else PASS."""
        if (self.panels["status"] == STATUS_NAMES[Status.FAIL]).any():
            return Status.FAIL
        if any(gap.reason != EXCLUDED for gap in self.gaps) or self.mesh.reason.all():
            return Status.NOT_ASSESSED
        return Status.PASS
