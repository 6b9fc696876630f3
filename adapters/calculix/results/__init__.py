"""CalculiX results: the .dat and .frd files, joined to their deck by element id."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from fepost.model import InputError, Model
from fepost.model.files import read_head, siblings
from fepost_adapters.calculix.deck_data import Deck
from fepost_adapters.calculix.results.accuracy import mesh_needs
from fepost_adapters.calculix.results.cases import REQUEST_STRESSES, Run
from fepost_adapters.calculix.results.dat_file import looks_like_dat
from fepost_adapters.calculix.results.elements import Elements
from fepost_adapters.calculix.results.frd_file import looks_like_frd
from fepost_adapters.keyword.cases import load_cases, run_of, step_facts, unused_file, why_no_case

__all__ = ["attach_results", "find_results", "is_calculix_result"]


def is_calculix_result(path: Path) -> bool:
    """Whether a file's content is that of a .frd or a .dat written by ccx."""
    head = read_head(path, text=True)
    return looks_like_frd(head) or looks_like_dat(head)


def find_results(deck: Path) -> list[Path]:
    """The .dat and .frd beside a deck. The empty .dat of a run that prints nothing is left out."""
    return [path for path in siblings(deck, (".dat", ".frd")) if is_calculix_result(path)]


def attach_results(deck: Deck, paths: Sequence[Path]) -> Model:
    """The deck's model with a load case for each step at rest that has stresses, numbered as the step.

    A .dat and a .frd of one stem are one run; the .frd then serves only where the .dat has no stresses.
    """
    elements = Elements(deck)
    runs = [Run(elements, dat, frd) for dat, frd in _runs(paths)]
    solved = [case for run in runs for case in run.cases]
    facts = [*deck.model.facts, *step_facts(deck.steps, solved, "Request S in that step and run ccx again")]
    from_frd = np.zeros((3, len(deck.model.shells)), bool)
    for run in runs:
        from_frd |= run.from_frd
        if run.cases:
            facts += run.matches()
        else:
            facts += [unused_file(path, "it holds no load case", may_hold_a_case=True) for path in run.paths]
    return replace(
        deck.model,
        cases=load_cases(solved),
        no_cases_remedy="" if solved else f"{why_no_case(deck.steps)} {REQUEST_STRESSES}".lstrip(),
        files=(*deck.model.files, *paths),
        warnings=tuple(
            dict.fromkeys((*deck.model.warnings, *(text for run in runs for text in run.warnings)))
        ),
        mesh_needs=mesh_needs(deck, *from_frd),
        facts=tuple(facts),
    )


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
        frd = next((each for each in frds if run_of(each) == run_of(dat)), None)
        if frd:
            frds.remove(frd)
        runs.append((dat, frd))
    return runs + [(None, frd) for frd in frds]
