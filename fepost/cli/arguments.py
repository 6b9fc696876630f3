"""Arguments that several commands share."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

Deck = Annotated[Path, Argument(help="The solver's input deck.")]
Results = Annotated[
    list[Path] | None,
    Argument(help="Result files, and decks of further runs. Default: beside the deck, same stem."),
]
Folder = Annotated[Path, Argument(metavar="DIR", help="The folder of a check, or its results.vtkhdf.")]
Units = Annotated[
    str | None,
    Option(
        "--units",
        metavar="LENGTH-FORCE",
        help="The model's units, such as mm-N, m-N, mm-mN or in-lbf. Default: as declared, or inferred.",
    ),
]
Cases = Annotated[
    list[str] | None, Option("--case", metavar="ID", help="A load case; may be repeated. Default: all.")
]
