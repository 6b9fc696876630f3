"""The readers that `pyvista.read` uses for Nastran files."""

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
    """The mesh and stresses of a Nastran deck, as `fepost convert` writes them: `pyvista.read` of a .bdf.

    Parameters
    ----------
    path
        The deck.
    results
        Its result files. By default, those beside the deck under the same stem.
    units
        The files' units, such as `"m-N"`. By default they are inferred.
    cases
        The ids of the load cases to read. By default, all.

    Examples
    --------
    >>> import fepost_samples, pyvista
    >>> deck, *results = fepost_samples.nastran_hold_files()  # compressed, hence `force_ext`
    >>> pyvista.read(deck, force_ext=".bdf", results=results, cases=2)["stress:2"].shape
    (9293, 6)
    """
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
    """The mesh and stresses of one Nastran result file: `pyvista.read` of an .op2.

    Parameters
    ----------
    path
        The result file.
    deck
        Its deck. By default, the .bdf, .nas or .dat beside it under the same stem.
    units, cases
        As for `read_bdf`.

    Examples
    --------
    >>> import fepost_samples, pyvista
    >>> deck, first, *_ = fepost_samples.nastran_hold_files()  # it warns of the other two cases
    >>> pyvista.read(first, force_ext=".op2", deck=deck)["stress:1"].shape
    (9293, 6)
    """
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
