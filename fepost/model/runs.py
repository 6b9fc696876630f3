"""Several runs of one structure, each read with its own deck and loads, as one model."""

import threading
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from fepost.model.errors import InputError
from fepost.model.facts import Fact, FactKind
from fepost.model.files import plain_name
from fepost.model.loads import CaseResults, LoadCase
from fepost.model.matching import Places, are_close, common_constraints, matched, same_loads, yield_warnings
from fepost.model.model import Model
from fepost.model.run_files import load_cards, run_name, stale_warnings
from fepost.model.sizes import require_sane_sizes

if TYPE_CHECKING:
    from fepost.model.adapter import Adapter

# An adapter's cases hold on to their mesh. Runs beyond so many shells are let go, and read again in turn.
KEPT_SHELLS = 1_000_000
_OF_CASES = (FactKind.UNSOLVED_CASE, FactKind.NO_DESIGN_CASE)
_OF_INPUT = (FactKind.IDLE_INPUT, FactKind.UNREAD_INPUT)


def read_runs(adapter: "Adapter", runs: Mapping[Path, Sequence[Path]]) -> Model:
    """The first deck's structure, with the load cases of every deck in `runs` and its result files.

    A first deck that lacks results takes those of a run whose cases are the same as its own.
    """
    (deck, results), *others = runs.items()
    first = _read(adapter, deck, results)
    adopted: list[Path] = []
    warnings, parts = stale_warnings(first, results), []
    shelf, labels = _Shelf(adapter, first), _labels(list(runs))
    lacks_results = not first.cases or any(fact.kind == FactKind.UNSOLVED_CASE for fact in first.facts)
    # A deck that was solved itself is no mere copy of another.
    may_be_copy = bool(others) and lacks_results and bool(results or not adapter.find_results(deck))
    for other, its_results in others:
        run = _Run(other, tuple(its_results), labels[other])
        model, places = shelf.get(run)
        warnings += stale_warnings(model, its_results)
        is_copy = may_be_copy and _has_the_same_cases(adapter, deck, run, model, places)
        adopted += its_results if is_copy else []
        warnings += [] if is_copy else yield_warnings(first, model, places, run.label)
        parts.append((_without_mesh(first, model, places, run, shelf), is_copy))
        del model, places
    if adopted:
        shelf.first = first = _read(adapter, deck, [*results, *adopted])
    joined = _with_rivals_marked(first, deck)
    if others and not first.cases and not any(deck.resolve() in _resolved(part) for part, _ in parts):
        # Unlike an unsolved case, no choice of cases sets this aside: their ids may be the same.
        text = f"No result file is of the loads in {labels[deck]}, so its load cases are not checked."
        remedy = "Give its results too, or name first a deck that was solved."
        joined = replace(
            joined, facts=(*joined.facts, Fact(FactKind.FOREIGN_RESULTS, labels[deck], text, remedy))
        )
    for part, is_copy in parts:
        joined = _joined(joined, _beyond(first, part) if is_copy else part)
    unsolved = {fact.subject for fact in first.facts if fact.kind == FactKind.UNSOLVED_CASE}
    joined = replace(joined, warnings=tuple(dict.fromkeys((*warnings, *joined.warnings))))
    return _with_unique_case_ids(joined, taken=unsolved - {case.id for case in first.cases})


def _read(adapter: "Adapter", deck: Path, results: Sequence[Path]) -> Model:
    model = adapter.read(deck, list(results))
    require_sane_sizes(model)
    return model


@dataclass(frozen=True)
class _Run:
    """A further deck and its results. `label` tells its loads and facts from those of other decks."""

    deck: Path
    results: tuple[Path, ...]
    label: str

    def named(self, subject: str) -> str:
        is_file = any(subject == path.name for path in self.results)
        return subject if is_file else f"{subject} of {self.label}"

    def tagged(self, fact: Fact) -> Fact:
        subject = self.named(fact.subject)
        return (
            fact
            if subject == fact.subject
            else replace(fact, subject=subject, text=f"{self.label}: {fact.text}")
        )


class _Shelf:
    """The further runs that are in memory. Thread-safe."""

    def __init__(self, adapter: "Adapter", first: Model) -> None:
        self._adapter, self.first, self._lock = adapter, first, threading.Lock()
        self._held: dict[_Run, tuple[Model, Places]] = {}

    def get(self, run: _Run) -> tuple[Model, Places]:
        with self._lock:
            if run not in self._held:
                if self._held and (len(self._held) + 1) * len(self.first.shells) > KEPT_SHELLS:
                    self._held.popitem()
                model = _read(self._adapter, run.deck, run.results)
                self._held[run] = model, matched(self.first, model, run.deck)
            return self._held[run]

    def read_case(self, run: _Run, position: int, case_id: str) -> CaseResults:
        model, places = self.get(run)
        if [case.id for case in model.cases[position : position + 1]] != [case_id]:
            raise InputError("the run has changed since it was read", file=run.deck, remedy="Read it again.")
        results = places.of_results(model.cases[position].read())
        return replace(
            results,
            loads=tuple(replace(load, name=run.named(load.name)) for load in results.loads),
            facts=tuple(map(run.tagged, results.facts)),
        )


def _labels(decks: list[Path]) -> dict[Path, str]:
    """The shortest of name, folder and name, and path that tells the decks apart."""
    for label in (lambda path: path.name, lambda path: f"{path.resolve().parent.name}/{path.name}"):
        if len({label(path) for path in decks}) == len(decks):
            return {path: label(path) for path in decks}
    return {path: str(path) for path in decks}


def _resolved(model: Model) -> set[Path]:
    return {path.resolve() for path in model.files}


def _has_the_same_cases(adapter: "Adapter", deck: Path, run: _Run, solved: Model, places: Places) -> bool:
    """Whether `deck` gives the run's cases the same names and loads, and so is a copy of the solved deck."""
    if not solved.cases:
        return False
    try:
        copy = _read(adapter, deck, run.results)
    except InputError:
        return False
    own_cards, solved_cards = (load_cards(adapter, each, run.results) for each in (copy, solved))
    has_more_cases = any(fact.kind == FactKind.UNSOLVED_CASE for fact in copy.facts)
    return (
        (own_cards >= solved_cards if has_more_cases else own_cards == solved_cards)
        and [(each.id, each.name) for each in copy.cases] == [(each.id, each.name) for each in solved.cases]
        and all(
            same_loads(ours.read(), places.of_results(theirs.read()))
            for ours, theirs in zip(copy.cases, solved.cases, strict=True)
        )
    )


def _without_mesh(first: Model, model: Model, places: Places, run: _Run, shelf: _Shelf) -> Model:
    """What a run adds, on the first deck's mesh, with no hold on its own."""

    def restated(facts: Sequence[Fact]) -> tuple[Fact, ...]:
        return tuple(run.tagged(places.of_fact(fact)) for fact in facts)

    said = {(fact.kind, fact.subject, fact.text) for fact in first.facts if fact.kind in _OF_INPUT}
    facts = restated([fact for fact in model.facts if (fact.kind, fact.subject, fact.text) not in said])
    if not model.cases and not any(fact.kind == FactKind.UNSOLVED_CASE for fact in facts):
        text, remedy = f"{run.label} has no results.", model.no_cases_remedy or "Solve it, or leave it out."
        facts += (Fact(FactKind.UNSOLVED_CASE, run.label, text, remedy),)
    return replace(
        first,
        cases=tuple(
            replace(
                case,
                read=partial(shelf.read_case, run, at, case.id),
                facts=restated(case.facts),
                load_cards={run.named(name): cards for name, cards in case.load_cards.items()},
            )
            for at, case in enumerate(_with_rivals_marked(model, run.deck).cases)
        ),
        facts=facts,
        files=model.files,
        warnings=tuple(f"{run.label}: {text}" for text in model.warnings if text not in first.warnings),
        constraints=places.of_constraints(model.constraints),
        mesh_needs=tuple(replace(need, shells=places.shells[need.shells]) for need in model.mesh_needs),
    )


def _beyond(first: Model, copy: Model) -> Model:
    """What is left of a run whose results the first deck has taken: cases that the first does not have."""
    known = {case.id for case in first.cases} | {f.subject for f in first.facts if f.kind in _OF_CASES}
    facts = [
        fact
        for fact in copy.facts
        if fact.kind == FactKind.UNSOLVED_CASE and fact.subject.rpartition(" of ")[0] not in known
    ]
    return replace(copy, cases=(), facts=tuple(facts), warnings=(), mesh_needs=())


def _joined(model: Model, part: Model) -> Model:
    held = common_constraints(model.constraints, part.constraints) if model.cases else part.constraints
    known = _resolved(model)
    return replace(
        model,
        cases=model.cases + part.cases,
        facts=model.facts + part.facts,
        files=(*model.files, *(path for path in part.files if path.resolve() not in known)),
        warnings=model.warnings + part.warnings,
        constraints=held if part.cases else model.constraints,
        mesh_needs=model.mesh_needs + part.mesh_needs,
    )


def _with_rivals_marked(model: Model, deck: Path) -> Model:
    """Files with different stresses for one case cannot all be this deck's, whatever their adapter says."""
    by_id: dict[str, list[LoadCase]] = defaultdict(list)
    for case in model.cases:
        by_id[case.id].append(case)
    stated = {fact.subject for fact in model.facts if fact.kind == FactKind.FOREIGN_RESULTS}
    marked = {}
    for rivals in (each for each in by_id.values() if len({case.source for case in each}) > 1):
        own = next((case for case in rivals if case.source and run_name(case.source) == run_name(deck)), None)
        stresses = (own or rivals[0]).read().membrane
        differing = [case for case in rivals if not are_close(stresses, case.read().membrane)]
        for case in differing if own or not differing else rivals:
            name = case.source.name if case.source else case.id
            if name not in stated and not any(fact.kind == FactKind.FOREIGN_RESULTS for fact in case.facts):
                text = (
                    f"{name} and another file give different stresses for load case {case.id} "
                    f"of {deck.name}, so it may be of other loads."
                )
                remedy = "Give it the stem of the deck that was solved, and put that deck beside it."
                fact = Fact(FactKind.FOREIGN_RESULTS, name, text, remedy)
                marked[case] = replace(case, facts=(*case.facts, fact))
    return replace(model, cases=tuple(marked.get(case, case) for case in model.cases)) if marked else model


def _with_unique_case_ids(model: Model, taken: set[str]) -> Model:
    """Rename cases whose ids collide or are `taken`: `stem:number`, or else `path:number`."""
    cases = list(model.cases)
    for prefix in (lambda path: plain_name(path).stem, str):
        uses = Counter([*taken, *(case.id for case in cases)])
        cases = [
            replace(given, id=f"{prefix(given.source)}:{given.id}") if uses[case.id] > 1 else case
            for case, given in zip(cases, model.cases, strict=True)
        ]
    return replace(model, cases=tuple(cases))
