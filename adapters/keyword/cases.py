"""The load cases that a deck's steps and result files make together, and the steps that give none."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Protocol, TypeVar

import numpy as np

from fepost.model import CaseResults, Fact, FactKind, InputError, LoadCase
from fepost.model.files import plain_name
from fepost_adapters.keyword.step_roles import Role
from fepost_adapters.refusals import Refusal

# How far two files of one solution may differ, as a share of the stresses' root mean square.
_ROUNDING = 0.01
_Read = TypeVar("_Read")


class Step(Protocol):
    """What both solvers' steps tell."""

    @property
    def number(self) -> int: ...
    @property
    def name(self) -> str: ...
    @property
    def procedure(self) -> str: ...
    @property
    def role(self) -> Role: ...
    @property
    def load_cases(self) -> tuple[str, ...]: ...


@dataclass(frozen=True, eq=False)
class Solved:
    """The end of a step, or one of its load cases, as the file `source` holds it."""

    step: Step
    source: Path
    read: Callable[[], CaseResults]
    load_case: str = ""

    @property
    def id(self) -> str:
        return _case_id(self.step, self.load_case)


def run_of(path: Path) -> tuple[Path, str]:
    """What the files of one run have in common: their folder and stem."""
    return path.parent.resolve(), plain_name(path).stem.lower()


def load_cases(solved: Sequence[Solved]) -> tuple[LoadCase, ...]:
    """A case for each step of each run, in the deck's order. Within a run, the first of `solved` counts."""
    alike: dict[str, list[Solved]] = defaultdict(list)
    for each in sorted(solved, key=lambda each: (each.step.number, _place(each))):
        alike[each.id].append(each)
    cases = []
    for versions in alike.values():
        by_run: dict[tuple[Path, str], list[Solved]] = defaultdict(list)
        for each in versions:
            by_run[run_of(each.source)].append(each)
        for first, *others in by_run.values():
            compared = replace(first, read=partial(_compared, first, others))
            cases.append(_case(compared, alike.get(str(first.step.role.base), [])))
    return tuple(cases)


def _place(solved: Solved) -> int:
    return solved.step.load_cases.index(solved.load_case) if solved.load_case else 0


def _case_id(step: Step, load_case: str) -> str:
    return f"{step.number}:{load_case}" if load_case else str(step.number)


def _title(step: Step, load_case: str = "") -> str:
    title = f"tep {step.number}" + (f" ({step.name})" if step.name else "")
    return f"Load case {load_case} of s{title}" if load_case else f"S{title}"


def _case(solved: Solved, bases: Sequence[Solved]) -> LoadCase:
    step, read = solved.step, solved.read
    doubt, remedy = step.role.doubt, step.role.remedy
    if step.role.base and not doubt:
        sound = (each for each in bases if not each.step.role.is_riks)
        if base := min(sound, key=lambda each: run_of(each.source) != run_of(solved.source), default=None):
            read = partial(_on_base, solved, base)
        else:
            doubt = f"it is only the change from step {step.role.base}, whose stresses at rest are not given"
            remedy = "Give the results of that step too, or apply the whole load in a general step."
    text = f"{_title(step, solved.load_case)} is no design load: {doubt}."
    facts = (Fact(FactKind.NO_DESIGN_CASE, solved.id, text, remedy),) if doubt else ()
    name = solved.load_case or step.name or f"Step {step.number}"
    return LoadCase(solved.id, name, solved.source, read, facts)


def _on_base(perturbation: Solved, base: Solved) -> CaseResults:
    change, state = perturbation.read(), base.read()
    note = (
        f"Step {perturbation.step.number} is a perturbation, and is checked with step {base.step.number} "
        "added to it. Do not add that step again in a combination."
    )
    return CaseResults(
        state.membrane + change.membrane,
        state.axial + change.axial,
        state.pressure + change.pressure,
        tuple(dict.fromkeys((note, *state.warnings, *change.warnings))),
        (*state.loads, *change.loads),
        (*state.facts, *change.facts),
    )


def _compared(solved: Solved, others: Sequence[Solved]) -> CaseResults:
    """A case's results, with a fact if another file of the run disagrees: one of the two is stale."""
    results = solved.read()
    for other in others:
        ours, theirs = results.membrane, other.read().membrane
        shared = np.isfinite(ours) & np.isfinite(theirs)
        size = max(np.linalg.norm(ours[shared]), np.linalg.norm(theirs[shared]))
        if (apart := np.linalg.norm(ours[shared] - theirs[shared])) > _ROUNDING * size:
            text = (
                f"{solved.source.name} and {other.source.name} differ by {apart / size:.0%} in the stresses "
                f"of load case {solved.id}, so they cannot both be results of this deck."
            )
            remedy = "Name the file of the last run after the deck, or remove the other."
            fact = Fact(FactKind.FOREIGN_RESULTS, solved.source.name, text, remedy)
            return replace(results, facts=(*results.facts, fact))
    return results


def step_facts(steps: Sequence[Step], solved: Sequence[Solved], request: str) -> Iterator[Fact]:
    """A fact for each step and load case that gives no case. `request` says how to get its stresses."""
    found = {each.id for each in solved}
    for step in steps:
        for load_case in step.load_cases or ("",):
            name, title = _case_id(step, load_case), _title(step, load_case)
            if not step.role.is_loading:
                text = f"{title} is *{step.procedure}, which is no load on the structure."
                yield Fact(FactKind.OTHER_ANALYSIS, name, text)
            elif not step.role.is_case:
                text = f"{title} is *{step.procedure}, whose highest stresses cannot be told from its end."
                remedy = "Apply its worst load in a static step, or choose the other cases with --case."
                yield Fact(FactKind.UNSOLVED_CASE, name, text, remedy)
            elif name not in found:
                remedy = f"{request}, or choose the other cases with --case."
                yield Fact(FactKind.UNSOLVED_CASE, name, f"{title} has no stresses in the results.", remedy)


def why_no_case(steps: Sequence[Step]) -> str:
    """For a deck none of whose steps can be a load case, a sentence that says so; else nothing."""
    if any(step.role.is_case for step in steps):
        return ""
    names = ", ".join(dict.fromkeys(f"*{step.procedure}" for step in steps))
    only = f", only {names}" if names else ""
    return f"The deck has no *STATIC step{only}. Modes and transient states are not load cases."


def unused_file(path: Path, reason: str, *, may_hold_a_case: bool) -> Fact:
    """The fact about a result file that gives no load case."""
    text = f"{path.name} is not used: {reason}."
    if may_hold_a_case:
        return Fact(FactKind.UNREAD_INPUT, path.name, text, "Write its stresses again, or leave it out.")
    return Fact(FactKind.IDLE_INPUT, path.name, text)


def testimony(read: Callable[[], _Read], mismatch: Refusal) -> _Read | None:
    """Read a file that was not asked for. If it is of another model that counts; if it is damaged, not."""
    try:
        return read()
    except InputError as error:
        if error.cause.startswith(mismatch.cause):
            raise
        return None
