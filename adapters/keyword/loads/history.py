"""Loads as they carry over from step to step, and what they come to in a load case."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from fepost.model import Fact, FactKind, Load
from fepost.model.arrays import Floats, Ints
from fepost_adapters.keyword.applied import Applied
from fepost_adapters.keyword.loads.structure import PARTS, Structure
from fepost_adapters.keyword.loads.terms import Action, Effect, Pressure, Slot, Source, Term
from fepost_adapters.keyword.sets import distinct, joined


@dataclass(frozen=True, eq=False)
class _Step:
    terms: tuple[Term, ...]
    period: float


@dataclass(frozen=True, eq=False)
class History:
    """The loads in force after some steps. Only the deck's lines are kept, not an array per step."""

    structure: Structure
    _steps: tuple[_Step, ...] = ()

    def then(self, terms: Sequence[Term], period: float) -> "History":
        """The history after one more step. An amplitude over step time reaches `period` and stays there."""
        return replace(self, _steps=(*self._steps, _Step(tuple(terms), period)))

    def without(self, *families: str) -> "History":
        """The history with the loads of these families removed."""
        steps = (
            replace(step, terms=tuple(each for each in step.terms if each.slot.family not in families))
            for step in self._steps
        )
        return replace(self, _steps=tuple(step for step in steps if step.terms))

    def at(self, total_time: float) -> Callable[[], Applied]:
        """A function that gives what acts at the end of the last step."""
        return partial(self._evaluate, total_time)

    # Damaged numbers may overflow; what is not finite is not assessed.
    @np.errstate(over="ignore", invalid="ignore", divide="ignore")
    def _evaluate(self, total_time: float) -> Applied:
        alike: dict[tuple[Source, Action, str], list[tuple[Ints, Floats]]] = defaultdict(list)
        for term, members, given in self._in_force(total_time):
            alike[term.source, term.action, term.unknown].append((members, given))
        effects: list[tuple[Source, Effect]] = []
        for (source, action, unknown), parts in alike.items():
            members, given = (np.concatenate(each) for each in zip(*parts, strict=True))
            found = action.function(source, members, given, *action.details)
            effects += [
                (source, each) for each in (self._doubted(source, found, unknown) if unknown else found)
            ]
        return gathered(effects, len(self.structure.mesh.shells))

    def _in_force(self, total_time: float) -> Iterator[tuple[Term, Ints, Floats]]:
        """Each term with the members that it still loads, and their numbers at this time."""
        slots: dict[Slot, dict[_Step, list[Term]]] = defaultdict(lambda: defaultdict(list))
        for step in reversed(self._steps):
            for term in step.terms:
                slots[term.slot][step].append(term)
        # A deck can have thousands of slots, so they share one mask of what a later step has replaced.
        mesh = self.structure.mesh
        replaced = np.zeros(max(len(mesh.xyz), len(mesh.types)), bool)
        for steps in slots.values():
            for step, terms in steps.items():
                for term in terms:
                    magnitude = term.given[:, 0] * term.factor(step.period, total_time)
                    if len(kept := np.flatnonzero(~replaced[term.members] & (magnitude != 0))):
                        rows = kept if len(term.given) > 1 else np.zeros_like(kept)
                        given = term.given.take(rows, axis=0)
                        given[:, 0] = magnitude[rows]
                        yield term, term.members[kept], given
                for term in terms:
                    replaced[term.members] = True
            for terms in steps.values():
                for term in terms:
                    replaced[term.members] = False

    def _doubted(self, source: Source, effects: Iterable[Effect], reason: str) -> Iterator[Effect]:
        """What is left of effects whose size is unknown: where they may bend the plating."""
        for effect in effects:
            if isinstance(effect, Fact):
                yield effect
            elif isinstance(effect, Pressure):
                shells = effect.shells[effect.values != 0]
                yield Pressure(shells, np.full(len(shells), np.nan))
                yield source.unread(reason, shells)
            elif len(cells := self.structure.across(effect)):
                yield source.unread(reason, cells)
            else:
                yield source.fact(FactKind.LOAD_WITHOUT_BENDING, "acts in the plane of the plating")


def gathered(effects: Sequence[tuple[Source, Effect]], shell_count: int) -> Applied:
    """The effects of a load case, with those of each source and kind as one."""
    pressure, pressed = np.zeros(shell_count), Counter[Source]()
    loads: dict[tuple[Source, bool], list[Load]] = defaultdict(list)
    facts: dict[tuple[Source, str], list[Fact]] = defaultdict(list)
    for source, effect in effects:
        if isinstance(effect, Pressure):
            np.add.at(pressure, effect.shells, effect.values)
            pressed[source] += int(np.count_nonzero(~np.isnan(effect.values)))
        elif isinstance(effect, Load):
            loads[source, effect.is_own_weight].append(effect)
        else:
            facts[source, effect.kind].append(effect)
    pressures = (
        source.fact(FactKind.PRESSURE, f"is a pressure on {count:,} shell face{'s' * (count > 1)}")
        for source, count in (+pressed).items()
    )
    return Applied(
        np.where(np.isfinite(pressure), pressure, np.nan),
        tuple(map(_one_load, loads.values())),
        (*pressures, *map(_one_fact, facts.values())),
    )


def _one_load(loads: list[Load]) -> Load:
    if len(loads) == 1:
        return loads[0]
    parts = {part: zip(*(vars(load)[part] for load in loads), strict=True) for part in PARTS}
    return replace(loads[0], **{part: tuple(map(np.concatenate, each)) for part, each in parts.items()})  # type: ignore[arg-type]


def _one_fact(facts: list[Fact]) -> Fact:
    cells = [each.cells for each in facts if each.cells is not None]
    return replace(facts[0], cells=distinct(joined(cells)) if len(cells) == len(facts) else None)
