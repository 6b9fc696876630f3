"""`fepost calc`."""

import io
import os
import sys
from pathlib import Path
from typing import Annotated

from typer import Argument, Option, echo

from fepost.cli.exits import ExitCode


def calc(
    table: Annotated[Path, Argument(help="A CSV file or xlsx workbook with a row per panel.")],
    rules: Annotated[
        str, Option("--rules", metavar="NAME", help="Rule set, of those that `fepost rules` lists.")
    ] = "s35",
) -> ExitCode:
    """Check panels that are given in a table, with no FE model.

    Needs the columns model, a, b, t, yield, sigma_x, sigma_y and tau, in mm and MPa, compression positive.
    Writes the table with its results as CSV to standard output, and exits as `check` does.
    """
    from fepost.job.rule_choice import named_rules
    from fepost.output.csv_table import write_csv
    from fepost.tools.calc import calculate

    calculation = calculate(table, named_rules(rules))
    if isinstance(sys.stdout, io.TextIOWrapper) and not sys.stdout.isatty():
        sys.stdout.reconfigure(encoding="utf-8")  # a redirected table must hold any name
    try:
        write_csv(calculation.table, sys.stdout)
        sys.stdout.flush()
    except BrokenPipeError:
        # The reader, such as `head`, has had enough; the verdict stands.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    for note in calculation.notes:
        echo(note, err=True)
    return ExitCode[calculation.verdict.name]
