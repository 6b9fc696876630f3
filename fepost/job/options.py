"""The choices of the command line, which override the job."""

from collections.abc import Collection
from dataclasses import dataclass

from fepost.model import InputError
from fepost.rules.registry import rule_set_names

YIELD_RANGE_MPA = (20.0, 2000.0)
EIGENVALUE_CHOICES = ("auto", "all", "off")


@dataclass(frozen=True, kw_only=True)
class Options:
    """The options of `fepost check`. None leaves the default, which is then listed as an assumption."""

    yield_stress: float | None = None
    rules: str | None = None
    criterion: str | None = None
    method: str | None = None
    corrosion: float | None = None
    eigenvalue: str | None = None
    cases: tuple[str, ...] = ()
    jobs: int | None = None

    def __post_init__(self) -> None:
        # The criterion waits for the rule set, which the job may choose.
        if self.rules is not None:
            choice("--rules", self.rules, rule_set_names())
        if self.method is not None:
            object.__setattr__(self, "method", choice("--method", self.method, ("A", "B")))
        if self.eigenvalue is not None:
            chosen = choice("--eigenvalue", str(self.eigenvalue), EIGENVALUE_CHOICES)
            object.__setattr__(self, "eigenvalue", chosen)
        if self.jobs is not None and self.jobs < 1:
            raise InputError(f"--jobs {self.jobs} is no number of cores", remedy="Give 1 or more.")
        low, high = YIELD_RANGE_MPA
        if self.yield_stress is not None and not low <= self.yield_stress <= high:
            raise InputError(
                f"--yield {self.yield_stress:g} is outside {low:g} to {high:g} MPa",
                remedy="Give it in MPa whatever the model's units, such as --yield 355.",
            )
        if self.corrosion is not None and not 0 <= self.corrosion < float("inf"):
            raise InputError(
                f"--corrosion {self.corrosion:g} is no thickness", remedy="Give 0 or more, in mm."
            )


def choice(option: str, value: str, choices: Collection[str]) -> str:
    """The one of `choices` that `value` names, in any letter case."""
    for each in choices:
        if each.casefold() == value.casefold():
            return each
    raise InputError(f"{option} {value} is not known", remedy=f"Choose from {', '.join(choices)}.")
