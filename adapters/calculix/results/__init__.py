"""CalculiX results: the .dat and .frd files, joined to their deck by element id."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from fepost.model import InputError, LoadCase, Model
from fepost.model.files import plain_name, read_head, siblings
from fepost.model.model import MeshNeed
from fepost_adapters.calculix.deck_data import Deck
from fepost_adapters.calculix.results.cases import AVERAGED_3D, REQUEST_STRESSES, Run
from fepost_adapters.calculix.results.dat_file import looks_like_dat
from fepost_adapters.calculix.results.elements import Elements
from fepost_adapters.calculix.results.frd_file import looks_like_frd

__all__ = ["attach_results", "find_results", "is_calculix_result"]


def is_calculix_result(path: Path) -> bool:
    """Whether a file's content is that of a .frd or a .dat written by ccx."""
    head = read_head(path, text=True)
    return looks_like_frd(head) or looks_like_dat(head)


def find_results(deck: Path) -> list[Path]:
    """The .dat and .frd beside a deck. The empty .dat of a run that prints nothing is left out."""
    return [path for path in siblings(deck, (".dat", ".frd")) if is_calculix_result(path)]


def attach_results(deck: Deck, paths: Sequence[Path]) -> Model:
    """The deck's model with a load case for each static step that has stresses, numbered as the step.

    A .dat and a .frd of one stem are one run; the .frd then serves only where the .dat has no stresses.
    """
    elements = Elements(deck)
    cases: list[LoadCase] = []
    warnings = list(deck.model.warnings)
    for dat, frd in _runs(paths):
        run = Run(elements, dat, frd)
        cases += run.cases
        warnings += run.warnings
    remedy = REQUEST_STRESSES
    if not any(step.procedure == "STATIC" for step in deck.steps):
        remedy = f"The deck has no *STATIC step, and modes are not load cases. {remedy}"
    return replace(
        deck.model,
        cases=tuple(cases),
        no_cases_remedy="" if cases else remedy,
        files=(*deck.model.files, *paths),
        warnings=tuple(dict.fromkeys(warnings)),
        mesh_needs=_mesh_needs(deck, is_averaged=AVERAGED_3D in warnings),
    )


def _mesh_needs(deck: Deck, *, is_averaged: bool) -> tuple[MeshNeed, ...]:
    triangles = np.flatnonzero(deck.shell_types == "S3")
    needs = [MeshNeed(triangles, 4, "S3 elements can then give stresses a fifth too low")]
    if is_averaged:
        linear = np.flatnonzero(np.isin(deck.shell_types, ("S3", "S4", "S4R")))
        needs.append(MeshNeed(linear, 4, "the .frd stresses of linear shells can then be a third off"))
    return tuple(needs)


def _runs(paths: Sequence[Path]) -> list[tuple[Path | None, Path | None]]:
    """The .dat and the .frd of each run."""
    dats, frds = [], []
    for path in paths:
        head = read_head(path, text=True)
        if looks_like_frd(head):
            frds.append(path)
        elif looks_like_dat(head) or not head.strip():
            dats.append(path)
        else:
            raise InputError(
                "this is not a CalculiX result file",
                file=path,
                remedy="Give the .dat or .frd that ccx wrote for this deck.",
            )
    runs: list[tuple[Path | None, Path | None]] = []
    for dat in dats:
        frd = next((each for each in frds if _job(each) == _job(dat)), None)
        if frd:
            frds.remove(frd)
        runs.append((dat, frd))
    return runs + [(None, frd) for frd in frds]


def _job(path: Path) -> tuple[Path, str]:
    return path.parent.resolve(), plain_name(path).stem.lower()
