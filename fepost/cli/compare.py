"""`fepost compare`."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from fepost.cli.exits import ExitCode


def compare(
    before: Annotated[Path, Argument(metavar="BEFORE", help="The folder that `fepost check` wrote first.")],
    after: Annotated[Path, Argument(metavar="AFTER", help="The folder of the run to compare with it.")],
    out: Annotated[
        Path, Option("--out", metavar="DIR", help="Folder for comparison.csv and comparison.vtu.")
    ] = Path("fepost-comparison"),
) -> ExitCode:
    """Show what newly fails and what is cured between two runs.

    Members are matched by position, whatever the mesh, numbering and units. Exits 1 if a member newly
    fails, otherwise 0, even if others still fail.
    """
    from fepost.cli.terminal import progress_display, show_sections, show_text
    from fepost.output.comparison import require_comparison_folder, save_comparison
    from fepost.output.comparison_text import comparison_sections, headline
    from fepost.output.sections import Section
    from fepost.results.stored import load_findings
    from fepost.tools.compare.comparison import compare_findings

    require_comparison_folder(out)
    with progress_display() as progress:
        progress("Matching members", 0, 0)
        comparison = compare_findings(load_findings(before), load_findings(after))
        sections = comparison_sections(comparison, (str(before), str(after)))
        progress("Writing the comparison", 0, 0)
        files = save_comparison(comparison, out)
    show_text(headline(comparison), style="bold red" if comparison.newly_fails else "bold")
    show_sections([*sections, Section("Files", [*map(str, files)])])
    return ExitCode.FAIL if comparison.newly_fails else ExitCode.PASS
