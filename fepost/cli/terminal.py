"""All printing. Text is never read as markup, since much of it comes from the user's files."""

import os
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

import rich.console
import rich.progress
from rich.text import Text

from fepost.output import Written
from fepost.output.sections import Section, wrapped
from fepost.output.sheet_text import sheet_sections
from fepost.output.summary import brief_sections
from fepost.results import wording
from fepost.results.findings import STATUS_NAMES, Findings, Status
from fepost.system.progress import Progress
from fepost.tools.explain.sheet import Sheet

_VERDICT_STYLES = {Status.PASS: "bold blue", Status.FAIL: "bold red", Status.NOT_ASSESSED: "bold yellow"}
_MAX_WIDTH = 110
_LOG_EVERY_SECONDS = 5.0


class _Console(rich.console.Console):
    def __init__(self, *, stderr: bool = False) -> None:
        super().__init__(stderr=stderr, markup=False, emoji=False, highlight=False, soft_wrap=True)

    def on_broken_pipe(self) -> None:
        """Fall silent. Rich would exit with 1, and `fepost check | head` would read as a failure."""
        self.quiet = True
        os.dup2(os.open(os.devnull, os.O_WRONLY), self.file.fileno())


def show_text(text: str, style: str = "") -> None:
    """Print a paragraph."""
    console = _Console()
    for line in wrapped(wording.printable(text), min(console.width, _MAX_WIDTH)):
        console.print(line, style=style)


def show_error(message: str) -> None:
    """Print to standard error, on one line so that a log can be searched for it."""
    _Console(stderr=True).print(Text.assemble(("Error: ", "bold red"), wording.printable(message)))


def show_sections(sections: Iterable[Section]) -> None:
    """Print the sections that have anything to say."""
    console = _Console()
    for section in sections:
        if section.items:
            console.print(f"\n{section.title}", style="bold")
            for line in section.lines(min(console.width, _MAX_WIDTH)):
                fails = section.is_table and line.endswith(f"  {STATUS_NAMES[Status.FAIL]}")
                console.print(line, style="red" if fails else "")


def show_outcome(findings: Findings, written: Written) -> None:
    """Print the verdict, what it rests on, and where the files are."""
    show_text(wording.verdict_text(findings), style=_VERDICT_STYLES[findings.verdict])
    show_text(f"{wording.basis_text(findings)}; {wording.coverage_text(findings)}")
    assumed, folder = wording.counted(len(findings.basis.assumptions), "assumption"), written.files[0].parent
    rest = (
        f"The whole account and {assumed}: {folder / 'summary.txt'}",
        f"To hand in: {folder / 'report.html'}",
    )
    show_sections([*brief_sections(findings), Section("The rest", [*rest, *written.notes])])


def show_sheet(sheet: Sheet, *, whole: bool) -> None:
    """Print one member's calculation. Unless `whole`, long lists are cut short."""
    show_text(sheet.title, style=_VERDICT_STYLES[sheet.status])
    if sheet.discrepancy:
        show_text(sheet.discrepancy, style="bold red")
    show_sections(sheet_sections(sheet, min(_Console().width, _MAX_WIDTH), whole=whole))


@contextmanager
def progress_display() -> Iterator[Progress]:
    """Progress on standard error: a bar that vanishes in a terminal, a line now and then in a log."""
    console = _Console(stderr=True)
    if not console.is_interactive:
        yield _log_progress(console)
        return
    columns = (
        rich.progress.SpinnerColumn("line"),
        rich.progress.TextColumn("{task.description}", markup=False),
        rich.progress.BarColumn(),
        rich.progress.TimeElapsedColumn(),
    )
    with rich.progress.Progress(*columns, console=console, transient=True, redirect_stdout=False) as bar:
        tasks = {"Starting": bar.add_task("Starting", total=None)}

        def advance(stage: str, done: int, total: int) -> None:
            if stage not in tasks:
                bar.remove_task(tasks.popitem()[1])
                tasks[stage] = bar.add_task(wording.printable(stage), total=total or None)
            bar.update(tasks[stage], completed=done)

        yield advance


def _log_progress(console: _Console) -> Progress:
    last = time.monotonic()

    def log(stage: str, done: int, total: int) -> None:
        nonlocal last
        if time.monotonic() - last >= _LOG_EVERY_SECONDS:
            last = time.monotonic()
            console.print(wording.printable(f"{stage} ({done} of {total} done)" if total else stage))

    return log
