"""The public functions: read a model, check it, and open earlier results."""

from collections.abc import Iterable
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from fepost.api.assessment import Assessment, FilePath
from fepost.assess.run import assess
from fepost.job.options import Options
from fepost.job.planning import plan_check
from fepost.job.reading import load_job
from fepost.model import InputError, Model, read_model
from fepost.model.meshes import is_mesh, mesh_model
from fepost.model.scaling import choose_units, in_product_units, require_possible_units
from fepost.output import require_writable, write_outputs
from fepost.results.stored import load_findings
from fepost.system.heap import releasing_heap
from fepost.system.progress import Progress, no_progress

if TYPE_CHECKING:
    import meshio
    import pyvista as pv


def read(deck: FilePath, *results: FilePath, units: str | None = None) -> Model:
    """Read a solver's deck and results into one `Model` in N, mm and MPa, which can be checked many times.

    Parameters
    ----------
    deck
        The input deck of Nastran, Abaqus, CalculiX or another solver with an installed adapter.
    *results
        Its result files, by default those beside it under the same stem; and the decks of further runs.
    units
        The files' units, such as `"m-N"`. By default those that the deck declares, or else inferred.

    Examples
    --------
    >>> import fepost, fepost_samples
    >>> model = fepost.read(fepost_samples.sample_files("pillared_deck")[0])
    >>> len(model.shells), model.cases[0].name
    (1224, 'Cargo and sagging')
    """
    model = read_model(Path(deck), [Path(path) for path in results])
    return in_product_units(model, choose_units(model, units))


def check(
    deck: "FilePath | Model | pv.DataSet | meshio.Mesh",
    *results: FilePath,
    out: FilePath | None = None,
    job: FilePath | None = None,
    yield_stress: float | None = None,
    units: str | None = None,
    rules: str | None = None,
    criterion: str | None = None,
    method: str | None = None,
    corrosion: float | None = None,
    eigenvalue: str | None = None,
    cases: Iterable[str | int] | None = None,
    jobs: int | None = None,
    progress: Progress | None = None,
) -> Assessment:
    """Check a model's panels, stiffeners and pillars for buckling, and return the `Assessment`.

    The keywords are the options of `fepost check`, and override the job. Bad input raises `InputError`.

    Parameters
    ----------
    deck
        A solver's deck, a model from `read`, or a PyVista or meshio mesh with the cell arrays
        `thickness` and `stress:<case>`.
    *results
        The deck's result files, by default those beside it under the same stem; and further runs' decks.
    out
        The folder for the result files. Without it none are written.
    job
        A job file, which assigns member types, corrosion and the like to parts of the model.
    yield_stress
        The yield stress of every material, in MPa whatever the model's units. By default the deck's.
    units
        The model's units, such as `"m-N"`. By default a deck's are inferred, and a mesh's are mm and MPa.
    rules, criterion
        The rule set and its acceptance criterion. By default `"s35"`, and the set's first (`"AC-1"`).
    method
        S35's plate assessment method for every panel, `"A"` or `"B"`. By default the structure decides.
    corrosion
        The corrosion addition in mm, by default 0. It comes off the thickness; stresses are not rescaled.
    eigenvalue
        fepost's own check of a plane panel's true outline and stresses: `"auto"`, the default, runs it where
        the rule's rectangle cannot be trusted, `"all"` on every panel in every case, and `"off"` nowhere.
    cases
        The ids of the load cases, or of the job's combinations, to check. By default all.
    jobs
        How many load cases are checked at once, by default one per core. It changes no result.
    progress
        Called as `progress(stage, done, total)` while the work goes on; `total` is 0 if unknown.

    Examples
    --------
    >>> import fepost, fepost_samples
    >>> deck, results, job = fepost_samples.sample_files("pillared_deck")
    >>> fepost.check(deck, results, job=job).verdict
    'pass'
    """
    progress = releasing_heap(progress or no_progress)
    options = Options(
        yield_stress=yield_stress,
        rules=rules,
        criterion=criterion and criterion.upper(),
        method=method and method.upper(),
        corrosion=corrosion,
        eigenvalue=eigenvalue,
        cases=tuple(map(str, [cases] if isinstance(cases, str | int) else cases or ())),
        jobs=jobs,
    )
    if out is not None:
        named = [each for each in (deck, *results, job) if isinstance(each, str | PathLike)]
        require_writable(Path(out), named)
    settings = load_job(None if job is None else Path(job))
    units = units or settings.units
    progress("Reading", 0, 0)
    model, assumed = _model_of(deck, results, units)
    if out is not None:
        require_writable(Path(out), model.files)
    plan = plan_check(model, options, settings)
    findings = assess(model, replace(plan, assumptions=(*assumed, *plan.assumptions)), progress, jobs)
    del model, plan  # a ship's take half a gigabyte, which the writers can use
    return Assessment(findings, None if out is None else write_outputs(findings, Path(out), progress))


def open(folder: FilePath) -> Assessment:
    """Open the results of an earlier check as an `Assessment`. The solver's files are not needed.

    Parameters
    ----------
    folder
        The folder that the check wrote, or the `results.vtkhdf` in it.

    Examples
    --------
    >>> import fepost, fepost_samples
    >>> deck, results, job = fepost_samples.sample_files("pillared_deck")
    >>> result = fepost.check(deck, results, job=job, out="deck-fepost")
    >>> fepost.open("deck-fepost").verdict
    'pass'
    """
    return Assessment(load_findings(Path(folder)))


def _model_of(
    deck: object, results: tuple[FilePath, ...], units: str | None
) -> tuple[Model, tuple[str, ...]]:
    """The model in N, mm and MPa, and what was assumed to get it."""
    if isinstance(deck, str | PathLike):
        deck, results = read(deck, *results, units=units), ()
    if results:
        raise InputError("result files go with a deck, not with a mesh or a model", remedy="Leave them out.")
    if isinstance(deck, Model):
        model = deck if deck.units else in_product_units(deck, choose_units(deck, units))
        require_possible_units(model)
        return model, ()
    if not is_mesh(deck):
        raise InputError(
            f"a {type(deck).__name__} cannot be checked",
            remedy="Give a deck's path, or one PyVista or meshio mesh; combine() joins a MultiBlock.",
        )
    return mesh_model(deck, units)
