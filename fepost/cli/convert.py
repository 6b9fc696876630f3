"""`fepost convert`."""

from pathlib import Path
from typing import Annotated

from typer import Option

from fepost.cli.arguments import Cases, Deck, Results, Units
from fepost.cli.exits import ExitCode


def convert(
    deck: Deck,
    results: Results = None,
    *,
    out: Annotated[
        Path,
        Option(
            "--out", metavar="FILE", help="The suffix picks the format: .vtu, .xdmf, .med, .msh and more."
        ),
    ],
    units: Units = None,
    cases: Cases = None,
) -> ExitCode:
    """Write the mesh and its membrane stresses for other programs.

    Assesses nothing, and works on a deck without results. Replaces an earlier file, but never an input or
    a solver's deck. All cases are in memory together, at 48 bytes per element and case.
    """
    from fepost import api
    from fepost.cli.terminal import progress_display, show_sections, show_text
    from fepost.job.cases import select_cases
    from fepost.output.conversion import convert_model, require_target
    from fepost.output.sections import Section

    require_target(out, [deck, *(results or [])])
    with progress_display() as progress:
        progress("Reading the model", 0, 0)
        model = api.read(deck, *(results or []), units=units)
        chosen = select_cases(model, tuple(cases)) if cases else model.cases
        converted = convert_model(model, chosen, out, progress)
    show_text(f"Wrote {out}", style="bold")
    show_sections([Section("Contents", converted.contents), Section("Warnings", converted.warnings)])
    return ExitCode.PASS
