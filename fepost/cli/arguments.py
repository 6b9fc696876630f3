"""Arguments that several commands share."""

from pathlib import Path
from typing import Annotated

import typer

Deck = Annotated[Path, typer.Argument(help="The solver's input deck.")]
Results = Annotated[
    list[Path] | None,
    typer.Argument(help="Result files. Default: those beside the deck, same stem."),
]
Units = Annotated[
    str | None,
    typer.Option(
        "--units",
        metavar="LENGTH-FORCE",
        help="The model's units, such as mm-N, m-N, m-kN or in-lbf. Default: inferred.",
    ),
]
Cases = Annotated[
    list[str] | None,
    typer.Option("--case", metavar="ID", help="A load case; may be repeated. Default: all."),
]
