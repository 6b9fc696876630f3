"""Whether a keyword deck was written for Abaqus or for CalculiX, as far as its keywords tell."""

import re
from dataclasses import dataclass, replace
from pathlib import Path

from fepost.model import InputError, Model
from fepost.model.files import read_text
from fepost_adapters.keyword.cards import read_cards

_KEYWORD_LINE = re.compile(rb"\*(\*?)([^\n]*)")
_PARTS = re.compile(r"^(?:PART|INSTANCE|ASSEMBLY)(?:,|$)", re.M)
_CALCULIX = re.compile(
    r",(?:OUTPUT=[23]D|SECTIONFORCES|OFFSET[12]=|TYPE=B3[12]R|SOLVER=(?:SPOOLES|PARDISO|PASTIX)|MAXDOF=)"
    r"|^(?:ELPRINT|ELFILE),.*GLOBAL=",
    re.M,
)
_ABAQUS = re.compile(
    r"^(?:SYSTEM|PREPRINT|LOADCASE|SHELLGENERALSECTION|BEAMSECTIONOFFSET|FILEFORMAT|KINEMATICCOUPLING|NGEN"
    r"|NFILL|NCOPY|NMAP|ELGEN|ELCOPY|PARAMETER|OUTPUT,(?:FIELD|HISTORY))(?:,|$)"
    r"|,(?:TYPE=(?:STRI3|STRI65|S3R|S[489]R5|B33)|SECTION=(?:I|L|ARBITRARY)|OFFSET=S(?:POS|NEG)"
    r"|POSITION=CENTROID\w*)(?:,|$)",
    re.M,
)


@dataclass(frozen=True)
class Dialect:
    """The solver whose own keywords a deck has, with none of the other's. Parts rule CalculiX out."""

    has_parts: bool
    is_abaqus: bool
    is_calculix: bool


def dialect_of(deck: Path) -> Dialect:
    """What the keyword lines of a deck and its includes point to."""
    lines = "\n".join(_keyword_lines(deck)).replace(" ", "").replace("\t", "").upper()
    has_parts, abaqus, calculix = (bool(each.search(lines)) for each in (_PARTS, _ABAQUS, _CALCULIX))
    return Dialect(has_parts, has_parts or (abaqus and not calculix), calculix and not (abaqus or has_parts))


def _keyword_lines(deck: Path) -> list[str]:
    try:
        cards = read_cards(deck, deck_folder_first=True)[0]
    except InputError:
        # The adapter that is chosen by the main file alone will report the fault.
        starred = _KEYWORD_LINE.findall(read_text(deck))
        return [line.decode("latin-1") for is_comment, line in starred if not is_comment]
    return [
        ",".join([card.keyword, *map("=".join, card.parameters.items())]).replace("=,", ",").rstrip("=")
        for card in cards
    ]


def with_guess(model: Model) -> Model:
    """The model with a warning that nothing told which solver its deck is for."""
    warning = (
        f"The deck could be for Abaqus or CalculiX, whose pressures and offsets differ; {model.solver} is a "
        "guess. Name the result file after the deck to settle it."
    )
    return replace(model, warnings=(*model.warnings, warning))
