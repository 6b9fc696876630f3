"""`fepost check`."""

from pathlib import Path
from typing import Annotated, Any

from typer import Option

from fepost.cli.arguments import Cases, Deck, Results, Units
from fepost.cli.exits import ExitCode


def check(
    deck: Deck,
    results: Results = None,
    out: Annotated[
        Path | None, Option("--out", metavar="DIR", help="Folder for the results. Default: <deck>-fepost.")
    ] = None,
    job: Annotated[
        Path | None, Option("--job", metavar="FILE", help="Job file; see `fepost init`. Options override it.")
    ] = None,
    yield_stress: Annotated[
        float | None,
        Option("--yield", metavar="MPA", help="Yield stress of every material. Default: from the deck."),
    ] = None,
    units: Units = None,
    rules: Annotated[
        str | None,
        Option("--rules", metavar="NAME", help="Rule set; `fepost rules` lists them. Default: s35."),
    ] = None,
    criterion: Annotated[
        str | None,
        Option(
            "--criterion",
            metavar="NAME",
            help="Acceptance criterion, such as AC-2. Default: the rule set's first.",
        ),
    ] = None,
    method: Annotated[
        str | None,
        Option("--method", metavar="A|B", help="S35's method for every panel. Default: by the structure."),
    ] = None,
    corrosion: Annotated[
        float | None, Option("--corrosion", metavar="MM", help="Corrosion addition to deduct. Default: 0.")
    ] = None,
    eigenvalue: Annotated[
        str | None,
        Option(
            "--eigenvalue",
            metavar="auto|all|off",
            help="fepost's own check of each panel's true outline and stresses. Default: auto.",
        ),
    ] = None,
    cases: Cases = None,
    jobs: Annotated[
        int | None, Option("--jobs", metavar="N", help="Load cases checked at once. Default: one per core.")
    ] = None,
) -> ExitCode:
    """Find the panels, stiffeners and pillars, and check their buckling.

    Exits 0 if all passes, 1 if a member fails, 3 if none fails but some are not assessed, 2 on bad input
    and 4 on an internal error.

    Give --yield in MPa and --corrosion in mm whatever the model's units. --case also takes a combination
    of the job. --jobs changes no result, and its default is lower where the cases would take over 1 GB.
    """
    from fepost.model.files import plain_name

    return run_check(
        deck,
        results or [],
        out or Path(f"{plain_name(deck).stem}-fepost"),
        job=job,
        yield_stress=yield_stress,
        units=units,
        rules=rules,
        criterion=criterion,
        method=method,
        corrosion=corrosion,
        eigenvalue=eigenvalue,
        cases=cases or None,
        jobs=jobs,
    )


def run_check(deck: Path, results: list[Path], out: Path, **options: Any) -> ExitCode:
    """Check, write and report; the exit code is the verdict."""
    from fepost import api
    from fepost.cli.terminal import progress_display, show_outcome

    with progress_display() as progress:
        assessment = api.check(deck, *results, out=out, progress=progress, **options)
    assert assessment.written is not None
    show_outcome(assessment.findings, assessment.written)
    return ExitCode[assessment.findings.verdict.name]
