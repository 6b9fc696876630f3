"""The lines of load cards, as they are kept until a load case is read."""

from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass
from typing import Any, NamedTuple

from fepost.model import Fact, FactKind, Load
from fepost.model.arrays import Floats, Ints
from fepost_adapters.keyword.amplitudes import Amplitude

_REMEDY = "Write it as a pressure or as nodal forces, or give the pressure with [[pressure]] in the job."


class Pressure(NamedTuple):
    """Pressure along the normals of `shells`."""

    shells: Ints
    values: Floats


Effect = Pressure | Load | Fact


@dataclass(eq=False)
class Source:
    """One entry of the account: the `count` lines of one load type in one step, which begin at `place`."""

    name: str
    place: str
    count: int = 0

    def load(self, **parts: Any) -> Load:
        """Its share in a load case."""
        return Load(name=self.name, cards=self.count, **parts)

    def fact(self, kind: FactKind, text: str) -> Fact:
        """A fact whose `text` goes on from its name."""
        return Fact(kind, self.name, f"{self.name} {text}.", count=self.count)

    def unread(self, reason: str, cells: Ints | None = None) -> Fact:
        """The fact that it may bend these cells, or any."""
        text = f"{self.name} ({self.place}) cannot be read: {reason}."
        return Fact(FactKind.UNREAD_LOAD, self.name, text, _REMEDY, self.count, cells)


class Action(NamedTuple):
    """What a type of load does: `function(source, members, given, *details)` gives its effects."""

    function: Callable[..., Iterable[Effect]]
    details: tuple[Hashable, ...] = ()


class Slot(NamedTuple):
    """Loads in one slot add up within a step, and replace those of earlier steps on the same members.

    OP=NEW clears the slots of one `family`. A solver that tells loads apart by their set has it in `region`.
    """

    family: str
    kind: Hashable
    region: str = ""


@dataclass(frozen=True, eq=False)
class Term:
    """A load on `members`, which are nodes or elements.

    `given` holds the numbers of its lines, the magnitude first: one row for all members, or one for each.
    `unknown` is the reason why the magnitude cannot be told, if there is one.
    """

    source: Source
    slot: Slot
    action: Action
    members: Ints
    given: Floats
    amplitude: Amplitude | None = None
    delay: float = 0.0
    unknown: str = ""

    def factor(self, step_time: float, total_time: float) -> float:
        """The amplitude at the time that it follows."""
        if self.amplitude is None or self.unknown:
            return 1.0
        return self.amplitude.at((total_time if self.amplitude.is_total_time else step_time) - self.delay)
