"""Reading, checking and reopening."""

from collections.abc import Iterable
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from fepost.api.assessment import Assessment, FilePath
from fepost.assess.run import assess
from fepost.job import load_job, plan_check
from fepost.job.options import Options
from fepost.model import InputError, Model, read_model
from fepost.model.meshes import is_mesh, mesh_model
from fepost.model.scaling import choose_units, in_product_units
from fepost.output import require_writable, write_outputs
from fepost.results.stored import load_findings
from fepost.system.heap import release_heap
from fepost.system.progress import Progress, no_progress

if TYPE_CHECKING:
    import meshio
    import pyvista as pv


def read(deck: FilePath, *results: FilePath, units: str | None = None) -> Model:
    """Read a deck and its results into one model in N, mm and MPa.

    Results beside the deck under the same stem are found without being named. `units` names the file's
    system, such as `m-N`; without it they are inferred.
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
    cases: Iterable[str | int] | None = None,
    jobs: int | None = None,
    progress: Progress | None = None,
) -> Assessment:
    """Check a model for buckling and, with `out`, write the results into that folder.

    `deck` is a solver deck, a model from `read`, or a PyVista or meshio mesh with the cell arrays
    `thickness` and `stress:<case>`. The keywords are the options of `fepost check`.
    Bad input raises `InputError`.
    """
    progress = progress or no_progress
    options = Options(
        yield_stress=yield_stress,
        rules=rules,
        criterion=criterion and criterion.upper(),
        method=method and method.upper(),
        corrosion=corrosion,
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
    release_heap()
    return Assessment(findings, None if out is None else write_outputs(findings, Path(out), progress))


def open(folder: FilePath) -> Assessment:
    """The results that an earlier `check` wrote into `folder`."""
    return Assessment(load_findings(Path(folder)))


def _model_of(
    deck: object, results: tuple[FilePath, ...], units: str | None
) -> tuple[Model, tuple[str, ...]]:
    """The model in N, mm and MPa, and what was assumed to get it."""
    if isinstance(deck, str | PathLike):
        return read(deck, *results, units=units), ()
    if results:
        raise InputError("result files go with a deck, not with a mesh or a model", remedy="Leave them out.")
    if isinstance(deck, Model):
        return (deck if deck.units else in_product_units(deck, choose_units(deck, units))), ()
    if not is_mesh(deck):
        raise InputError(
            f"a {type(deck).__name__} cannot be checked",
            remedy="Give a deck's path, or one PyVista or meshio mesh; combine() joins a MultiBlock.",
        )
    return mesh_model(deck, units)
