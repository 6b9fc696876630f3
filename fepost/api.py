"""The public Python interface."""

from collections.abc import Iterable
from dataclasses import dataclass
from os import PathLike
from pathlib import Path

from fepost.assess.findings import STATUS_NAMES, Findings, Table
from fepost.assess.job import load_job, plan_check
from fepost.assess.options import Options
from fepost.assess.progress import Progress, no_progress
from fepost.assess.run import assess
from fepost.model import InputError, Model, read_model
from fepost.model.scaling import choose_units, in_product_units
from fepost.output import Written, require_writable, write_outputs
from fepost.output.stored import load_findings

__all__ = ["Assessment", "InputError", "check", "open", "read"]

FilePath = str | PathLike[str]


@dataclass(frozen=True, eq=False, repr=False)
class Assessment:
    """The result of `check` or `open`."""

    findings: Findings
    written: Written | None = None

    @property
    def verdict(self) -> str:
        """`fail` if a member fails; else `not assessed` if anything is; else `pass`."""
        return STATUS_NAMES[self.findings.verdict]

    @property
    def panels(self) -> Table:
        """The columns of `panels.csv`, as arrays."""
        return self.findings.panels

    @property
    def stiffeners(self) -> Table:
        """The columns of `stiffeners.csv`."""
        return self.findings.stiffeners

    @property
    def pillars(self) -> Table:
        """The columns of `pillars.csv`."""
        return self.findings.pillars

    @property
    def slenderness(self) -> Table:
        """The columns of `slenderness.csv`."""
        return self.findings.slenderness


def read(deck: FilePath, *results: FilePath, units: str | None = None) -> Model:
    """Read a deck and its results into one model in N, mm and MPa.

    Results beside the deck under the same stem are found without being named. `units` names the file's
    system, such as `m-N`; without it they are inferred.
    """
    model = read_model(Path(deck), [Path(path) for path in results])
    return in_product_units(model, choose_units(model, units))


def check(
    deck: FilePath | Model,
    *results: FilePath,
    out: FilePath | None = None,
    job: FilePath | None = None,
    yield_stress: float | None = None,
    units: str | None = None,
    rules: str | None = None,
    criterion: str | None = None,
    method: str | None = None,
    corrosion: float | None = None,
    cases: Iterable[str | int] | None = None,
    progress: Progress | None = None,
) -> Assessment:
    """Check a model for buckling and, with `out`, write the results into that folder.

    The keywords are the options of `fepost check`. Bad input raises `InputError`.
    """
    progress = progress or no_progress
    options = Options(
        yield_stress=yield_stress,
        rules=rules,
        criterion=criterion and criterion.upper(),
        method=method and method.upper(),
        corrosion=corrosion,
        cases=tuple(map(str, [cases] if isinstance(cases, str | int) else cases or ())),
    )
    if out is not None:
        require_writable(Path(out))
    settings = load_job(None if job is None else Path(job))
    units = units or settings.units
    progress("Reading", 0, 0)
    if not isinstance(deck, Model):
        model = read(deck, *results, units=units)
    else:
        model = deck if deck.units else in_product_units(deck, choose_units(deck, units))
    findings = assess(model, plan_check(model, options, settings), progress)
    return Assessment(findings, None if out is None else write_outputs(findings, Path(out), progress))


def open(folder: FilePath) -> Assessment:
    """The results that an earlier `check` wrote into `folder`."""
    return Assessment(load_findings(Path(folder)))
