"""Turns the static subcases of result files into the load cases of a deck's model."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np

from fepost.model import LoadCase, Model
from fepost_adapters.nastran.deck_data import Deck
from fepost_adapters.nastran.results.case_reader import read_case
from fepost_adapters.nastran.results.contents import NOT_STATIC, Block, Contents
from fepost_adapters.nastran.results.elements import DeckElements
from fepost_adapters.nastran.results.formats import index_results
from fepost_adapters.nastran.results.same_model import check_stored_model, thickness_doubts

_REQUEST = "Solve a static subcase with STRESS=ALL (SORT1) and PARAM,POST,-1"


def attach_results(deck: Deck, paths: Sequence[Path]) -> Model:
    """The deck's model with a load case for each static subcase of each file. Cases are read on demand."""
    model = deck.model
    elements = DeckElements(deck)
    files = [index_results(path) for path in paths]
    cases: list[LoadCase] = []
    warnings = list(model.warnings)
    for contents in files:
        with np.errstate(all="ignore"):
            check_stored_model(contents, elements)
            warnings += thickness_doubts(contents, elements)
        warnings += _file_warnings(contents, elements)
        cases += _cases(contents, elements)
    warnings += _unsolved_subcases(deck, files)
    return replace(
        model,
        cases=tuple(cases),
        files=(*model.files, *paths),
        warnings=tuple(warnings),
        no_cases_remedy="" if cases else f"{' '.join(map(_no_shell_stress, files))} {_REQUEST}.",
    )


def _cases(contents: Contents, elements: DeckElements) -> Iterator[LoadCase]:
    by_subcase: dict[int, list[Block]] = defaultdict(list)
    for block in contents.blocks:
        by_subcase[block.subcase].append(block)
    unknown_pressure = partial(np.full, len(elements.model.shells), np.nan)
    for number, blocks in sorted(by_subcase.items()):
        subcase = elements.deck.subcases.get(number)
        name = (subcase and subcase.name) or contents.labels.get(number) or f"Subcase {number}"
        pressure = subcase.pressure if subcase and subcase.is_static else unknown_pressure
        read = partial(read_case, contents.path, blocks, elements, pressure)
        yield LoadCase(str(number), name, contents.path, read)


def _file_warnings(contents: Contents, elements: DeckElements) -> Iterator[str]:
    deck, name = elements.deck, contents.path.name
    yield from contents.warnings
    has_shells = any(block.family.is_shell for block in contents.blocks)
    if not has_shells or deck.model.is_unsupported.all():
        yield _no_shell_stress(contents)
    elif NOT_STATIC in contents.passed_over:
        yield f"{name} also holds {NOT_STATIC}; they are not used."
    if has_shells and deck.params.get("OMID") == "YES" and not contents.ignores_omid:
        yield (
            f"The deck sets PARAM,OMID,YES. The shell stresses of {name} are read as being in element axes, "
            "which is verified only for OP2 files of MSC Nastran. Remove the parameter and solve again."
        )
    static = {number for number, subcase in deck.subcases.items() if subcase.is_static}
    solved = static & {block.subcase for block in contents.blocks}
    if contents.is_mystran and len(solved) > 1 and any(deck.subcases[n].pressure().any() for n in solved):
        yield (
            f"{name} seems to be from MYSTRAN, which mixes up the pressures of several subcases in one run, "
            "so that its stresses can be wrong. Solve each subcase in a run of its own."
        )
    if strangers := {block.subcase for block in contents.blocks} - static:
        yield (
            f"{name} has results for {_listed(strangers)}, which the deck does not define as static: "
            "the lateral pressure is unknown there. Give the deck that was solved."
        )


def _no_shell_stress(contents: Contents) -> str:
    held = set(contents.passed_over)
    for block in contents.blocks:
        held.add("results of unsupported shells" if block.family.is_shell else "line element results")
    instead = f", only {' and '.join(sorted(held))}" if held else ""
    return f"{contents.path.name} holds no shell stress of a homogeneous plate in a static subcase{instead}."


def _unsolved_subcases(deck: Deck, files: Sequence[Contents]) -> Iterator[str]:
    solved = {block.subcase for contents in files for block in contents.blocks}
    unsolved = [each for each in deck.subcases.values() if each.is_static and each.id not in solved]
    asked = {each.id for each in unsolved if each.stress_requested or each.force_requested}
    if asked:
        yield (
            f"NOT CHECKED: {_listed(asked)} of the deck, for which the result files hold no stresses. "
            "Give every result file of the run, and look for a fatal error in the F06 file."
        )
    if not_asked := {each.id for each in unsolved} - asked:
        yield f"NOT CHECKED: {_listed(not_asked)} of the deck, with no stress request. Add STRESS=ALL."


def _listed(subcases: Iterable[int]) -> str:
    numbers = [str(number) for number in sorted(subcases)]
    return f"subcase{'s' if len(numbers) > 1 else ''} {', '.join(numbers)}"
