"""The assessment: the outcome of a check, as `check` and `open` return it."""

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
    """The outcome of a buckling check: its verdict, member tables, result meshes and calculations.

    Get one from `check` or `open`. Its constructor, `findings` and `written` are internal.

    Examples
    --------
    The examples of the methods go on from this `result`.

    >>> import fepost, fepost_samples
    >>> deck, results, job = fepost_samples.sample_files("pillared_deck")
    >>> result = fepost.check(deck, results, job=job)
    >>> result.verdict, result.pillars["utilisation"].round(2)
    ('pass', array([0.53, 0.53, 0.46, 0.46]))
    """

    def __init__(self, findings: Findings, written: Written | None = None) -> None:
        self.findings, self.written = findings, written

    @property
    def verdict(self) -> str:
        """The verdict: `"fail"` if a member fails, else `"not assessed"` if a part is, else `"pass"`."""
        return STATUS_NAMES[self.findings.verdict]

    @property
    def account(self) -> Table:
        """What decides the verdict: a row for every load case, load, result file and requirement, and for
        each group of elements.

        The columns are `id`, `topic`, `state`, `text`, `remedy`, a waiver's `reason` and the number of
        `elements`. `state` is failed, open, waived, checked or immaterial, and the rows are in that order.
        """
        return self.findings.account.table()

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
        """The defaults that were taken where the input is silent, a sentence for each."""
        return self.findings.basis.assumptions

    @property
    def warnings(self) -> tuple[str, ...]:
        """What may make the result wrong. Python does not print them: read them before trusting a pass."""
        return self.findings.basis.warnings

    @property
    def panels(self) -> Table:
        """The plate panels: the table `panels.csv`, as a mapping from column name to array."""
        return self.findings.panels

    @property
    def stiffeners(self) -> Table:
        """The stiffener spans: the table `stiffeners.csv`, in the same form as `panels`."""
        return self.findings.stiffeners

    @property
    def pillars(self) -> Table:
        """The pillars and other column members: the table `pillars.csv`, in the same form as `panels`."""
        return self.findings.pillars

    @property
    def slenderness(self) -> Table:
        """The slenderness requirements: the table `slenderness.csv`, in the same form as `panels`."""
        return self.findings.slenderness

    @cached_property
    def mesh(self) -> "pv.UnstructuredGrid":
        """The result mesh of `utilisation.vtu`, as a PyVista grid: each member in its governing case."""
        return findings_grid(self.findings).to_pyvista()

    def case_mesh(self, case: str | int) -> "pv.UnstructuredGrid":
        """The result mesh in one load case, as a PyVista grid with the cell arrays of `mesh`.

        Parameters
        ----------
        case
            One of `cases`. The grid's field data `verdict` and `coverage` stay those of all cases.

        Examples
        --------
        >>> result.case_mesh("1").n_cells
        1840
        """
        return case_grid(self.findings, case_position(self.findings, case)).to_pyvista()

    def hotspots(self, *, threshold: float = 1.0, case: str | int | None = None) -> Table:
        """A table of the clusters of neighbouring members above a utilisation, worst first.

        What is not assessed is in no hotspot, so an empty table is not a pass: ask `verdict`.

        Parameters
        ----------
        threshold
            The utilisation that a member must exceed. Above 1 it fails.
        case
            One of `cases`. By default each member counts in its governing case.

        Examples
        --------
        >>> result.hotspots(threshold=0.5)["member"].tolist()
        ['pillar', 'pillar']
        """
        findings = self.findings
        if case is not None:
            findings = at_case(findings, case_position(findings, case))
        return find_hotspots(findings, checked_threshold(threshold)).table

    def explain(self, member: str | int, case: str | int | None = None) -> str:
        """One member's calculation, step by step with the rule's clauses, as text to print.

        Parameters
        ----------
        member
            A panel (`57`), a stiffener span (`"S12"`) or a pillar (`"P3"`).
        case
            One of `cases`. By default the member's governing case.

        Examples
        --------
        >>> result.explain("P1").splitlines()[0]
        'Pillar P1: PASS, governed by load case 1 (column)'
        """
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
        """Show the results in the viewer of `fepost view`, or save one view of them as a picture.

        Parameters
        ----------
        field
            What to colour by, such as `"mode"` or `"thickness"`. `fepost view --help` lists all.
        case
            One of `cases`. By default each member shows its governing case.
        threshold
            Hide what has a lower utilisation.
        group
            Show this group of elements alone.
        hotspot
            Go to this hotspot; 1 is the worst.
        clip
            The part to keep, in mm, such as `"z<1300"`.
        screenshot
            A PNG file to write in place of opening a window. It needs no display.

        Examples
        --------
        >>> result.plot(threshold=0.4, screenshot="deck.png")
        """
        from fepost.view.viewer.launch import plot_findings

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
        """Write the result files of `fepost check`, all or none.

        Parameters
        ----------
        folder
            Where they go. It is made if need be, and earlier results in it are replaced.

        Examples
        --------
        >>> result.save("deck-fepost")
        """
        source, target = self.findings.working.cases.path, Path(folder, FILE_NAME)
        replaces_source = source.resolve() == target.resolve()
        self.written = write_outputs(self.findings, Path(folder))
        if replaces_source:
            self.findings = load_findings(target)
        for note in self.written.notes:
            warn(note, stacklevel=2)

    def export(self, path: FilePath) -> None:
        """Write the result meshes as a series for ParaView, in which each load case is a time step.

        Parameters
        ----------
        path
            The `.pvd` file. The meshes go into the folder `<stem>-cases` beside it.

        Examples
        --------
        >>> result.export("deck.pvd")
        """
        save_case_series(self.findings, Path(path))

    def __repr__(self) -> str:
        parts = [
            say(self.findings) for say in (wording.verdict_text, wording.basis_text, wording.coverage_text)
        ]
        parts += [wording.counted(len(self.warnings), "warning")] * bool(self.warnings)
        return f"<Assessment {wording.printable('; '.join(parts))}>"

    def _repr_html_(self) -> str:
        return assessment_html(self.findings)
