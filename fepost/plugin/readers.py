"""`pyvista.read` for Nastran files."""

import warnings
from collections.abc import Iterable
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import pyvista as pv

FilePath = str | PathLike[str]
_DECK_SUFFIXES = (".bdf", ".nas", ".dat")


def read_bdf(
    path: FilePath,
    *,
    results: FilePath | Iterable[FilePath] = (),
    units: str | None = None,
    cases: str | int | Iterable[str | int] = (),
) -> "pv.UnstructuredGrid":
    """The mesh that `fepost convert` writes for this deck and its results, by default those beside it."""
    from fepost.api import read
    from fepost.job.cases import select_cases
    from fepost.output.conversion import mesh_grid, with_stresses

    model = read(path, *([results] if isinstance(results, str | PathLike) else results), units=units)
    wanted = tuple(map(str, [cases] if isinstance(cases, str | int) else cases))
    chosen = select_cases(model, wanted) if wanted else model.cases
    grid, notes = with_stresses(mesh_grid(model), model, chosen)
    for text in notes:
        warnings.warn(f"{Path(path).name}: {text}", stacklevel=2)
    return grid.to_pyvista()


def read_op2(
    path: FilePath,
    *,
    deck: FilePath | None = None,
    units: str | None = None,
    cases: str | int | Iterable[str | int] = (),
) -> "pv.UnstructuredGrid":
    """The same for one result file and its `deck`, by default the one beside it under the same stem."""
    return read_bdf(deck or _deck_beside(Path(path)), results=path, units=units, cases=cases)


def _deck_beside(results: Path) -> Path:
    from fepost.model import InputError
    from fepost.model.files import siblings

    found = siblings(results, _DECK_SUFFIXES)
    if len(found) == 1:
        return found[0]
    raise InputError(
        f"it may belong to {' or '.join(each.name for each in found)}"
        if found
        else f"no deck ({', '.join(_DECK_SUFFIXES)}) lies beside it under the same stem",
        file=results,
        remedy='Name the deck: pyvista.read(file, deck="model.bdf").',
    )
