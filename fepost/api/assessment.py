"""What `check` and `open` return."""

from functools import cached_property
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING
from warnings import warn

from fepost.api.notebook import assessment_html
from fepost.output import Written, write_outputs
from fepost.output.case_series import case_grid, save_case_series
from fepost.output.sheet_text import sheet_sections
from fepost.results import wording
from fepost.results.findings import STATUS_NAMES, Findings, Table
from fepost.results.grid import findings_grid
from fepost.results.hotspots import checked_threshold, find_hotspots
from fepost.results.one_case import at_case, case_position
from fepost.results.stored import FILE_NAME, load_findings
from fepost.tools.explain import explain_member

if TYPE_CHECKING:
    import pyvista as pv

FilePath = str | PathLike[str]
_SHEET_WIDTH = 100


class Assessment:
    """The result of `check` or `open`. Its constructor, `findings` and `written` are internal."""

    def __init__(self, findings: Findings, written: Written | None = None) -> None:
        self.findings, self.written = findings, written

    @property
    def verdict(self) -> str:
        """`fail` if a member fails; else `not assessed` if anything is; else `pass`."""
        return STATUS_NAMES[self.findings.verdict]

    @property
    def coverage(self) -> float:
        """The share of the shell area that is assessed, from 0 to 1."""
        return self.findings.coverage

    @property
    def cases(self) -> tuple[str, ...]:
        """The ids of the load cases that were checked."""
        return tuple(case.id for case in self.findings.basis.cases)

    @property
    def assumptions(self) -> tuple[str, ...]:
        """Each default that was taken."""
        return self.findings.basis.assumptions

    @property
    def warnings(self) -> tuple[str, ...]:
        """What may make the result wrong. Read them before trusting a pass."""
        return self.findings.basis.warnings

    @property
    def panels(self) -> Table:
        """The columns of `panels.csv`, as arrays."""
        return self.findings.panels

    @property
    def stiffeners(self) -> Table:
        """The columns of `stiffeners.csv`."""
        return self.findings.stiffeners

    @property
    def pillars(self) -> Table:
        """The columns of `pillars.csv`."""
        return self.findings.pillars

    @property
    def slenderness(self) -> Table:
        """The columns of `slenderness.csv`."""
        return self.findings.slenderness

    @cached_property
    def mesh(self) -> "pv.UnstructuredGrid":
        """The mesh of `utilisation.vtu`: each member in its governing case."""
        return findings_grid(self.findings)

    def case_mesh(self, case: str | int) -> "pv.UnstructuredGrid":
        """The same mesh with the results of one load case."""
        return case_grid(self.findings, case_position(self.findings, case))

    def hotspots(self, *, threshold: float = 1.0, case: str | int | None = None) -> Table:
        """Neighbouring members with a utilisation above `threshold`: a row for each cluster, worst first."""
        findings = self.findings
        if case is not None:
            findings = at_case(findings, case_position(findings, case))
        return find_hotspots(findings, checked_threshold(threshold)).table

    def explain(self, member: str | int, case: str | int | None = None) -> str:
        """The calculation of a panel (`57`), stiffener (`"S12"`) or pillar (`"P3"`), as text to print."""
        sheet = explain_member(self.findings, member, case)
        lines = [wording.printable(text) for text in (sheet.title, sheet.discrepancy) if text]
        for section in sheet_sections(sheet, _SHEET_WIDTH, whole=True):
            lines += ["", section.title, *section.lines()] if section.items else []
        return "\n".join(lines)

    def plot(
        self,
        *,
        field: str = "utilisation",
        case: str | int | None = None,
        threshold: float | None = None,
        group: str | None = None,
        hotspot: int | None = None,
        clip: str | None = None,
        screenshot: FilePath | None = None,
    ) -> None:
        """Open the viewer of `fepost view` with these options, or with `screenshot` save a PNG file."""
        from fepost.view.viewer import plot_findings

        plot_findings(
            self.findings,
            field=field,
            case=None if case is None else str(case),
            threshold=threshold,
            group=group,
            hotspot=hotspot,
            clip=clip,
            screenshot=None if screenshot is None else Path(screenshot),
        )

    def save(self, folder: FilePath) -> None:
        """Write the files of `fepost check` into `folder`, all or none."""
        source, target = self.findings.working.cases.path, Path(folder, FILE_NAME)
        replaces_source = source.resolve() == target.resolve()
        self.written = write_outputs(self.findings, Path(folder))
        if replaces_source:
            self.findings = load_findings(target)
        for note in self.written.notes:
            warn(note, stacklevel=2)

    def export(self, path: FilePath) -> None:
        """Write a .pvd file in which each load case is a time step, for ParaView."""
        save_case_series(self.findings, Path(path))

    def __repr__(self) -> str:
        parts = [
            say(self.findings) for say in (wording.verdict_text, wording.basis_text, wording.coverage_text)
        ]
        parts += [wording.counted(len(self.warnings), "warning")] * bool(self.warnings)
        return f"<Assessment {wording.printable('; '.join(parts))}>"

    def _repr_html_(self) -> str:
        return assessment_html(self.findings)
