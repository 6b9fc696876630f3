"""`fepost export`."""

from pathlib import Path
from typing import Annotated

from typer import Option

from fepost.cli.arguments import Folder
from fepost.cli.exits import ExitCode


def export(
    folder: Folder,
    out: Annotated[
        Path, Option("--out", metavar="FILE.pvd", help="The cases go into the folder FILE-cases beside it.")
    ],
) -> ExitCode:
    """Write each load case's results for ParaView.

    Each case is a time step with the arrays of utilisation.vtu. The time is the case's id if all ids are
    whole numbers, and otherwise its place in the printed list. Exits 0 whatever the verdict.
    """
    from fepost.cli.terminal import progress_display, show_sections, show_text
    from fepost.output.case_series import case_folder, save_case_series, time_steps
    from fepost.output.sections import Section
    from fepost.results.stored import load_findings

    findings = load_findings(folder)
    with progress_display() as progress:
        save_case_series(findings, out, progress)
    steps = [
        f"{step}: load case {case.id}" + (f" ({case.name})" if case.name else "")
        for step, case in zip(time_steps(findings), findings.basis.cases, strict=True)
    ]
    show_text(f"Wrote {out} and {case_folder(out)}", style="bold")
    show_sections([Section("Time steps", steps)])
    return ExitCode.PASS
