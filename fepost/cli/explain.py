"""`fepost explain`."""

import gc
from typing import Annotated

from typer import Argument, Option

from fepost.cli.arguments import Folder
from fepost.cli.exits import ExitCode


def explain(
    folder: Folder,
    member: Annotated[
        str, Argument(metavar="MEMBER", help="A panel id such as 57; S12 is stiffener 12, P3 is pillar 3.")
    ],
    case: Annotated[
        str | None, Option("--case", metavar="ID", help="Load case. Default: the governing one.")
    ] = None,
    whole: Annotated[bool, Option("--all", help="List every element and load case.")] = False,
) -> ExitCode:
    """Show one member's calculation, step by step.

    Needs neither the deck nor the solver's results. Exits 0 whatever the member's status.
    """
    gc.set_threshold(50_000)  # most of the time is imports, which make many objects and no garbage
    from fepost.cli.terminal import show_sheet
    from fepost.results.stored import load_findings
    from fepost.tools.explain import explain_member

    show_sheet(explain_member(load_findings(folder), member, case), whole=whole)
    return ExitCode.PASS
