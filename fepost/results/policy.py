"""What each kind of fact means for the verdict, before the members that it touches are known."""

from fepost.model import CaseResults, Fact, FactKind, Model
from fepost.results.account import State, Topic

_POLICY: dict[str, tuple[Topic, State]] = {
    FactKind.UNSOLVED_CASE: (Topic.CASE, State.OPEN),
    FactKind.NO_DESIGN_CASE: (Topic.CASE, State.OPEN),
    FactKind.OTHER_ANALYSIS: (Topic.CASE, State.IMMATERIAL),
    FactKind.PRESSURE: (Topic.LOAD, State.CHECKED),
    FactKind.LOAD_WITHOUT_BENDING: (Topic.LOAD, State.IMMATERIAL),
    FactKind.UNUSED_LOAD: (Topic.LOAD, State.IMMATERIAL),
    FactKind.POINT_LOAD: (Topic.LOAD, State.OPEN),
    FactKind.UNREAD_LOAD: (Topic.LOAD, State.OPEN),
    FactKind.MATCHED_RESULTS: (Topic.RESULTS, State.CHECKED),
    FactKind.FOREIGN_RESULTS: (Topic.RESULTS, State.OPEN),
    FactKind.LOW_STRESSES: (Topic.RESULTS, State.OPEN),
    FactKind.IDLE_INPUT: (Topic.INPUT, State.IMMATERIAL),
    FactKind.UNREAD_INPUT: (Topic.INPUT, State.OPEN),
    FactKind.DOUBTFUL_VALUE: (Topic.INPUT, State.OPEN),
}


def standing(fact: Fact) -> tuple[Topic, State]:
    """Where the fact goes in the account. One of an unknown kind is open."""
    return _POLICY.get(fact.kind, (Topic.INPUT, State.OPEN))


def doubts(read: Model | CaseResults) -> list[str]:
    """For the commands that read a model and draw up no account: what may be open, then the warnings."""
    cases = read.cases if isinstance(read, Model) else ()
    facts = (*read.facts, *(fact for case in cases for fact in case.facts))
    texts = [f"{fact.text} {fact.remedy}".rstrip() for fact in facts if standing(fact)[1] == State.OPEN]
    return list(dict.fromkeys([*texts, *read.warnings]))
