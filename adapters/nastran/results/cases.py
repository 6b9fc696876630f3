"""Turns the static subcases of result files into the load cases of a deck's model."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np

from fepost.model import Fact, FactKind, LoadCase, Model
from fepost_adapters.nastran.deck_data import Deck
from fepost_adapters.nastran.results.belonging import (
    contradictions,
    foreign_fact,
    lacks_label,
)
from fepost_adapters.nastran.results.case_facts import unsolved_facts, unused_loads
from fepost_adapters.nastran.results.case_reader import read_case
from fepost_adapters.nastran.results.contents import Contents
from fepost_adapters.nastran.results.elements import DeckElements
from fepost_adapters.nastran.results.formats import index_results
from fepost_adapters.nastran.results.mystran import pressure_facts
from fepost_adapters.nastran.results.same_model import model_evidence

_REQUEST = "Solve a static subcase with STRESS=ALL (SORT1) and PARAM,POST,-1"
_NO_CASE_CONTROL = Fact(
    FactKind.UNREAD_LOAD,
    "case control",
    "The deck has no case control, so the loads of each subcase are unknown.",
    "Give the deck that was solved, or the pressures with [[pressure]] in the job.",
)


def attach_results(deck: Deck, paths: Sequence[Path]) -> Model:
    """The deck's model with a load case for each static subcase of each file. Cases are read on demand."""
    model, elements = deck.model, DeckElements(deck)
    files = [index_results(path) for path in paths]
    with np.errstate(all="ignore"):
        evidence = [model_evidence(contents, elements) for contents in files]
    cases: list[LoadCase] = []
    facts, warnings, own = [*model.facts, *unsolved_facts(deck, files)], [*model.warnings], set()
    for contents, agreeing in zip(files, evidence, strict=True):
        foreign = contradictions(contents, deck)
        cases += _cases(contents, elements, foreign)
        taken = [number for number in contents.subcases if number not in foreign]
        own.update(taken)
        facts += _file_facts(contents, deck, agreeing, taken, is_alone=len(files) == 1)
        warnings += _file_warnings(contents, deck, taken)
    return replace(
        model,
        cases=tuple(cases),
        files=(*model.files, *paths),
        warnings=tuple(warnings),
        facts=(*facts, *unused_loads(deck, own)),
        no_cases_remedy="" if cases else f"{' '.join(map(_no_shell_stress, files))} {_REQUEST}.",
    )


def _cases(contents: Contents, elements: DeckElements, foreign: dict[int, str]) -> Iterator[LoadCase]:
    deck = elements.deck
    slips = pressure_facts(contents, deck)
    for number in contents.subcases:
        subcase = None if number in foreign else deck.subcases.get(number)
        heading = contents.headings.get(number)
        name = (subcase and subcase.name) or (heading and (heading.label or heading.subtitle))
        facts = [*subcase.applied.facts] if subcase and subcase.applied else []
        if number in foreign:
            facts.append(foreign_fact(contents, foreign[number]))
        elif subcase is None:
            facts.append(_NO_CASE_CONTROL)
        elif number in slips:
            facts.append(slips[number])
        read = partial(read_case, contents, number, elements, subcase)
        subjects = sorted(subcase.applied.subjects) if subcase and subcase.applied else []
        cards = {subject: deck.load_cards[subject] for subject in subjects}
        yield LoadCase(str(number), name or f"Subcase {number}", contents.path, read, tuple(facts), cards)


def _file_facts(
    contents: Contents, deck: Deck, evidence: list[str], taken: list[int], *, is_alone: bool
) -> Iterator[Fact]:
    name = contents.path.name
    if taken:
        labelled = [each for number, each in contents.headings.items() if number in taken and deck.subcases]
        agreeing = [*evidence, *["subcase labels"] * any(each.label or each.subtitle for each in labelled)]
        yield Fact(FactKind.MATCHED_RESULTS, name, f"{name} agrees with the deck in: {', '.join(agreeing)}.")
    unsolved = deck.subcases.keys() - contents.subcases.keys()
    if unread := sorted(contents.unread_subcases - contents.subcases.keys() - unsolved):
        text = f"{name} holds nonlinear or dynamic results of subcase {unread[0]}, which are not read."
        remedy = "Solve those loads as a static subcase in SOL 101, or leave the file out."
        yield Fact(FactKind.UNREAD_INPUT, name, text, remedy)
    elif not (contents.subcases or is_alone):
        # Its subcases may bear the numbers of those that another file has solved.
        yield Fact(FactKind.UNREAD_INPUT, name, _no_shell_stress(contents), f"{_REQUEST}, or leave it out.")
    if _has_shells(contents) and deck.params.get("OMID") == "YES" and not contents.ignores_omid:
        text = (
            f"With PARAM,OMID,YES the shell stresses of {name} may be in material axes. "
            "They are read as being in element axes, which is verified only for OP2 files of MSC Nastran."
        )
        yield Fact(FactKind.UNREAD_INPUT, f"OMID {name}", text, "Remove the parameter and solve again.")


def _file_warnings(contents: Contents, deck: Deck, taken: list[int]) -> Iterator[str]:
    yield from contents.warnings
    if not _has_shells(contents) or deck.model.is_unsupported.all():
        yield _no_shell_stress(contents)
    bare = [each for each in deck.subcases.values() if each.id in taken and lacks_label(contents, each)]
    if bare:
        yield (
            f'{contents.path.name} lacks the label "{bare[0].name}" of subcase {bare[0].id}: '
            "see that it is from this deck."
        )


def _has_shells(contents: Contents) -> bool:
    return any(block.family.is_shell for block in contents.blocks)


def _no_shell_stress(contents: Contents) -> str:
    held = set(contents.passed_over)
    for block in contents.blocks:
        held.add("results of unsupported shells" if block.family.is_shell else "line element results")
    instead = f", only {' and '.join(sorted(held))}" if held else ""
    return f"{contents.path.name} holds no shell stress of a homogeneous plate in a static subcase{instead}."
