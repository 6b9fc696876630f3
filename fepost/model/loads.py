"""Load cases, which are read one at a time."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np

from fepost.model.arrays import Floats, Ints
from fepost.model.facts import Fact


def _nowhere() -> tuple[Ints, Floats]:
    return np.empty(0, np.int32), np.empty((0, 3))


@dataclass(frozen=True, eq=False, kw_only=True)
class Load:
    """A load that the deck does not give as a pressure, as it acts in one load case.

    The check finds the lateral pressure that it amounts to. Each of its parts is a pair: positions, which may
    repeat, and a global vector (n, 3) for each.

    Parameters
    ----------
    name, cards
        What the deck calls it, alike in every case and run, such as `FORCE 12`; and how many cards it has.
    forces, moments
        On nodes.
    tractions
        On shells: force per area.
    line_forces
        On line elements: force per length.
    is_own_weight
        Whether it is the weight or inertia of the elements' own material, with no other mass.
    """

    name: str
    cards: int = 1
    forces: tuple[Ints, Floats] = field(default_factory=_nowhere)
    moments: tuple[Ints, Floats] = field(default_factory=_nowhere)
    tractions: tuple[Ints, Floats] = field(default_factory=_nowhere)
    line_forces: tuple[Ints, Floats] = field(default_factory=_nowhere)
    is_own_weight: bool = False

    def scaled(self, stress: float, length: float = 1.0) -> "Load":
        """In other units, or times a factor."""
        powers = {"tractions": 0, "line_forces": 1, "forces": 2, "moments": 3}
        parts: dict[str, Any] = {
            name: (vars(self)[name][0], vars(self)[name][1] * stress * length**power)
            for name, power in powers.items()
        }
        return replace(self, **parts)


@dataclass(frozen=True, eq=False)
class CaseResults:
    """The stresses and pressures of one load case. What is missing or unreadable is NaN, never zero.

    Parameters
    ----------
    membrane
        Membrane stress (shells, 3) xx yy xy at the centroid, in the frame of `Model.geometry`.
    axial
        Axial force over area (lines,). Here and in `membrane`, tension is positive.
    pressure
        Lateral pressure (shells,), which pushes along the element's normal.
    warnings
        Mere suspicions about this case, as sentences.
    loads
        Every load that is not in `pressure` and may have a part across the plating.
    facts
        What bears on the verdict, and shows only as the case is read.
    """

    membrane: Floats
    axial: Floats
    pressure: Floats
    warnings: tuple[str, ...] = ()
    loads: tuple[Load, ...] = ()
    facts: tuple[Fact, ...] = ()


@dataclass(frozen=True, eq=False)
class LoadCase:
    """A static load case that has results, which are read only when they are needed.

    Parameters
    ----------
    id, name, source
        The solver's number for the case, its title, and the result file that holds it.
    read
        Reads the case's results. It may be called repeatedly and from several threads.
    facts
        What bears on the verdict if this case is checked.
    load_cards
        How many cards each of its loads has, by name. It puts them in the account if the case is left out.
    """

    id: str
    name: str
    source: Path | None
    read: Callable[[], CaseResults]
    facts: tuple[Fact, ...] = ()
    load_cards: Mapping[str, int] = field(default_factory=dict)
