"""Refusals that the result routes share, and how to get stresses out of Abaqus."""

from pathlib import Path

from fepost.model import InputError

WRITE_REPORT = (
    "In Abaqus/CAE choose Report > Field Output, position Integration Point, tick S (and SF for beams), "
    "set the section points to All, and give the saved .rpt file with the deck."
)
PRINT_TABLE = "Or add '*El Print, position=centroidal' and a line 'S' to the first step and run it again."


class NoStresses(InputError):
    """A sound result file that holds nothing to check. Other files given with it may still serve."""


def cut_short(path: Path, sign: str) -> InputError:
    """The refusal of a truncated file."""
    return InputError(f"the file is cut short: {sign}", file=path, remedy="Write or copy it again.")


def another_model(path: Path, sign: str) -> InputError:
    """The refusal of results that belong to a different deck."""
    return InputError(
        f"these results are not of this deck: {sign}",
        file=path,
        remedy="Give the .inp file that the job was run with.",
    )
