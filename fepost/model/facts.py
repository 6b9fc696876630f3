"""What a reader knows that bears on whether a pass is earned. It states the fact; the account judges it."""

from dataclasses import dataclass
from enum import StrEnum
from math import nan

from fepost.model.arrays import Ints


class FactKind(StrEnum):
    """The kinds of fact that the account knows. Any other kind is open."""

    UNSOLVED_CASE = "unsolved-case"
    """A load case of the deck has no results, or none that can be read."""
    NO_DESIGN_CASE = "no-design-case"
    """The results are not those of a design load, as at the end of a Riks step."""
    OTHER_ANALYSIS = "other-analysis"
    """A step finds modes or temperatures, and puts no load on the structure."""
    PRESSURE = "pressure"
    """A load is in the lateral pressure."""
    LOAD_WITHOUT_BENDING = "load-without-bending"
    """A load has its whole effect in the membrane stresses, or is too small to bend a stiffener."""
    UNUSED_LOAD = "unused-load"
    """No load case applies it."""
    POINT_LOAD = "point-load"
    """A load bends the plating, and is too concentrated to count as a pressure."""
    UNREAD_LOAD = "unread-load"
    """A load may bend the plating, and its size or place cannot be told."""
    MATCHED_RESULTS = "matched-results"
    """Nothing in a result file speaks against the deck. The text gives the evidence."""
    FOREIGN_RESULTS = "foreign-results"
    """The results cannot be those of the deck's loads."""
    LOW_STRESSES = "low-stresses"
    """The stresses are known to be too low, by up to `error`."""
    IDLE_INPUT = "idle-input"
    """Cards or elements that are passed over, and cannot change the check."""
    UNREAD_INPUT = "unread-input"
    """Cards or elements that are passed over, and may."""
    DOUBTFUL_VALUE = "doubtful-value"
    """A value that the user gives is far from the deck's, or seems to be in another unit."""


@dataclass(frozen=True, eq=False)
class Fact:
    """One fact about a load case, a load, a result file or some input.

    Parameters
    ----------
    kind, subject
        A `FactKind`, and what the fact is about, named alike in every run: `2`, `FORCE 12`, `hog.op2`.
    text, remedy
        The fact, with the figure that shows it, and what the user can do: a sentence each.
    count
        How many cards or elements it covers.
    cells
        The elements whose check it touches, as positions among the shells and then the lines. None is all.
    error
        For stresses that are too low, by what share of the true ones at most; NaN if that is unknown.
    """

    kind: str
    subject: str
    text: str
    remedy: str = ""
    count: int = 0
    cells: Ints | None = None
    error: float = nan
