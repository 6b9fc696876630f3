"""The neutral form in which the reader of each Abaqus result format hands over its numbers."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from fepost.model import Fact
from fepost.model.arrays import Floats, Ints

Variable = Literal["S", "SF", "SSAVG"]


@dataclass(frozen=True, eq=False, kw_only=True)
class Block:
    """Rows of one variable: one row per element, point in the plane and section point, in any order.

    `elements` are positions in the model's `Lines` if `is_line`, else in its `Shells`; rows with -1 are
    passed over. `components` goes by Abaqus's labels (S11, S22, S12; SF1, SF2, SF3; SSAVG1 to SSAVG3).

    Rows of S on shells are placed in the thickness by `fraction` (-1 SNEG to 1 SPOS, NaN unknown), or else
    by `section_point` (from 1; 0 none); each is an array or one value for all rows. Beams need
    `section_point` only. `direction` (rows, 3) is the stored local 1-direction in global axes, NaN where
    none is stored. It must belong to the undeformed mesh; the join ignores it in an NLGEOM step.
    """

    elements: Ints
    variable: Variable
    components: Mapping[str, Floats]
    is_line: bool = False
    section_point: Ints | int = 0
    fraction: Floats | float = float("nan")
    direction: Floats | None = None


@dataclass(frozen=True, eq=False, kw_only=True)
class Frame:
    """One increment or load case of a step. Of a step's frames the join keeps the highest `increment`.

    `step` is the step's name, or its number from 1. `step_time`, where known, must be the step's period
    to `time_digits`. `is_complete` is False where the file itself shows that the step stopped early. `read`
    may be called repeatedly and from several threads. `warnings` and `facts` count if the frame is used.
    """

    step: str | int
    source: Path
    read: Callable[[], Iterable[Block]]
    increment: int = 1
    load_case: str = ""
    step_time: float | None = None
    time_digits: int = 6
    is_complete: bool = True
    is_mode: bool = False
    is_riks: bool = False
    warnings: tuple[str, ...] = ()
    facts: tuple[Fact, ...] = ()
