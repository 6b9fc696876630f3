"""Takes the load cases one by one, and keeps each member's worst."""

from contextlib import closing
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fepost.assess.buckling.envelope import Envelope
from fepost.assess.buckling.panel_check import RowCheck
from fepost.assess.buckling.pillar_check import ColumnCheck
from fepost.assess.members.checks import Rows
from fepost.assess.members.finding import Survey
from fepost.assess.screening.stress import Singles, StressScreen, von_mises
from fepost.job.plan import PlannedCase
from fepost.model import CaseResults
from fepost.model.arrays import Floats, Ints
from fepost.results.case_store import CaseStore
from fepost.results.lookup import pick
from fepost.results.utilisation import governing_rows, stiffener_eta
from fepost.system.progress import Progress
from fepost.system.workers import in_order

_NOT_STORED = ("unknown", "eta_all")


@dataclass(frozen=True, eq=False)
class _Checked:
    results: CaseResults
    rows: dict[str, NDArray[Any]]
    columns: dict[str, NDArray[Any]]
    panel_row: Ints
    span_row: Ints
    span_utilisation: Floats
    von_mises: Singles


class Stream:
    """After `run`, holds the envelopes. `membrane` is each shell's stress in its panel's governing case."""

    def __init__(
        self, survey: Survey, rows: Rows, check: RowCheck, columns: ColumnCheck, screen: StressScreen
    ) -> None:
        self._screen = screen
        self._rows, self._check, self._columns = rows, check, columns
        self._of_shell, self._own = survey.patches.of_shell, np.flatnonzero(rows.for_panel)
        self.panels, self.spans = Envelope(len(survey.patches)), Envelope(len(survey.spans))
        self.columns = Envelope(len(columns.inputs))
        self.membrane = np.full((len(self._of_shell), 3), np.nan)
        self.store = CaseStore.temporary()
        self.warnings: list[str] = []
        self.has_stress = False

    def run(self, cases: tuple[PlannedCase, ...], progress: Progress, jobs: int) -> None:
        """Cases are checked side by side but taken in in their order, so `jobs` cannot change a result."""
        progress("Checking load cases", 0, len(cases))
        checked = in_order(self._check_case, cases, jobs)
        with self.store.writing(len(cases)) as write, closing(checked):
            for position, each in enumerate(checked):
                self._keep(position, each)
                for table, values in (("rows", each.rows), ("pillars", each.columns)):
                    write(table, position, {k: v for k, v in values.items() if k not in _NOT_STORED})
                progress("Checking load cases", position + 1, len(cases))
        self.warnings += self._check.warnings()
        del self._check  # it holds dozens of prepared arrays for every row

    def _check_case(self, planned: PlannedCase) -> _Checked:
        results, rows = planned.case.read(), self._rows
        values = self._check(results, planned)
        of_spans = stiffener_eta(values) / values["eta_all"]
        return _Checked(
            results=results,
            rows=values,
            columns=self._columns(results, planned),
            panel_row=governing_rows(
                rows.panel[self._own], self._own, values["utilisation"], len(self.panels.row)
            ),
            span_row=governing_rows(rows.linked_span, rows.linked_row, of_spans, len(self.spans.row)),
            span_utilisation=of_spans,
            von_mises=von_mises(results.membrane),
        )

    def _keep(self, case: int, checked: _Checked) -> None:
        results, rows, columns = checked.results, checked.rows, checked.columns
        self.warnings += results.warnings
        self._screen.add(case, checked.von_mises)
        self.has_stress = self.has_stress or bool(np.isfinite(results.membrane).any())
        is_worse = np.zeros(len(self.panels.row), bool)
        is_worse[self.panels.add(case, checked.panel_row, rows["utilisation"], rows)] = True
        shells = np.flatnonzero(pick(is_worse, self._of_shell))
        self.membrane[shells] = results.membrane.take(shells, axis=0)
        self.spans.add(case, checked.span_row, checked.span_utilisation, rows)
        self.columns.add(case, np.arange(len(self.columns.row)), columns["utilisation"], columns)
