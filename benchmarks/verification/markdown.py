"""Tables and sections of the page."""

import math
import textwrap
from collections.abc import Iterable, Sequence


def deviation(reference: float, result: float) -> str:
    share = 100 * (result / reference - 1)
    if not math.isfinite(share):
        raise ValueError(f"no deviation of {result} from {reference}")
    return f"{round(share, 2) + 0.0:+.2f} %"


def compared(label: str, reference: float, result: float, digits: int = 4) -> list[str]:
    return [label, f"{reference:.{digits}g}", f"{result:.{digits}g}", deviation(reference, result)]


def table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [header, ["---"] + ["---:"] * (len(header) - 1), *rows]
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def section_of(title: str, *blocks: str) -> str:
    """A heading over tables and paragraphs."""
    texts = [each if each[0] == "|" else textwrap.fill(each, 115, break_on_hyphens=False) for each in blocks]
    return "\n\n".join([f"## {title}", *texts]) + "\n"
