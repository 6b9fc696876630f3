"""What acts on the structure in one load case."""

from dataclasses import dataclass

from fepost.model import CaseResults, Fact, Load
from fepost.model.arrays import Floats


@dataclass(frozen=True, eq=False)
class Applied:
    """The pressure along each shell's normal, NaN where unknown; the other loads; the facts about both."""

    pressure: Floats
    loads: tuple[Load, ...] = ()
    facts: tuple[Fact, ...] = ()

    def __add__(self, other: "Applied") -> "Applied":
        """Both at once, as a perturbation on its base state."""
        return Applied(self.pressure + other.pressure, self.loads + other.loads, self.facts + other.facts)

    def results(self, membrane: Floats, axial: Floats, warnings: tuple[str, ...] = ()) -> CaseResults:
        """The load case in which these stresses arise."""
        return CaseResults(membrane, axial, self.pressure, warnings, self.loads, self.facts)
