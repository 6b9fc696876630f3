"""The refusals of an Abaqus result file, and advice on how to get stresses out of Abaqus."""

from fepost.model import InputError
from fepost_adapters.refusals import Refusal

WRITE_REPORT = (
    "In Abaqus/CAE choose Report > Field Output, position Integration Point, tick S (and SF for beams), "
    "set the section points to All, and give the saved .rpt file with the deck."
)
REPORT_OR_PRINT = (
    f"{WRITE_REPORT} Or add '*El Print, position=centroidal' and a line 'S' to the first step "
    "and run it again."
)
cut_short = Refusal("the file is cut short", "Write or copy it again.")
another_model = Refusal("these results are not of this deck", "Give the .inp file that the job was run with.")


class NoStresses(InputError):
    """A sound result file that holds nothing to check. Other files given with it may still serve."""
