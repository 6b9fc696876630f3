"""Adds to a solved case's pressure what its other loads amount to, with one fact about each load."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from fepost.assess.loads.effects import MATERIAL, Effect, Effects
from fepost.assess.loads.statements import Statements
from fepost.assess.loads.weight import without_own_weight
from fepost.assess.members.subject import Subject
from fepost.job.plan import Solved
from fepost.model import CaseResults, Fact, Load, LoadCase
from fepost.model.arrays import Floats, Ints

_PARTS = ("forces", "moments", "tractions", "line_forces")
_PATCH = "patch of pressure"
_BLAMED = 0.2  # of the most that any one load bends the member


def with_lateral_loads(subject: Subject, solved: Solved) -> Solved:
    """`solved`, with each case's loads in its pressure. Thread-safe."""
    effects = Effects(subject)

    def read(case: LoadCase) -> CaseResults:
        return _recovered(solved(case), effects, Statements(subject, effects, case.id))

    return read


def _recovered(results: CaseResults, effects: Effects, say: Statements) -> CaseResults:
    if not results.loads and not results.pressure.any():
        return results
    model, loads, facts = effects.nodes.model, [], list(results.facts)
    for load in results.loads:
        if not all(np.isfinite(vars(load)[part][1]).all() for part in _PARTS):
            facts.append(say.unknown(load))
            continue
        rest, g = without_own_weight(load, model) if load.is_own_weight else (load, 0.0)
        if load.is_own_weight and _is_empty(rest):
            facts.append(say.own_weight(load, g))
        else:
            loads.append(rest)

    # A pressure on a stiffener's flange is in no panel's mean, so it goes the way of the other loads.
    known, is_plating = (
        np.where(np.isfinite(results.pressure), results.pressure, 0.0),
        effects.nodes.is_plating,
    )
    flanges = np.flatnonzero(~is_plating & (known != 0))
    patch = Load(
        name=_PATCH, cards=0, tractions=(flanges, known[flanges, None] * model.geometry.normal[flanges])
    )
    known[flanges] = 0.0
    if not loads and not len(flanges) and not effects.peaks(known).any():
        return replace(results, loads=(), facts=tuple(facts))
    whole = effects(_sum([*loads, patch]), known)
    facts += _facts(loads, patch, known, whole, effects, say)
    return replace(
        results, pressure=results.pressure + (whole.pressure - known), loads=(), facts=tuple(facts)
    )


def _facts(
    loads: list[Load], patch: Load, known: Floats, whole: Effect, effects: Effects, say: Statements
) -> list[Fact]:
    """The loads are judged together. Then each is found alone, for its figures and its part in the blame."""
    overlooked: dict[str, Ints] = {
        kind: np.flatnonzero(share > MATERIAL) for kind, share in whole.unseen.items()
    }
    is_open = any(len(members) for members in overlooked.values())
    has_pressure = known.any() or not _is_empty(patch)
    facts, parts = [], []
    for load in loads:
        own = effects(load) if has_pressure or len(loads) > 1 else whole
        facts.append(say.spread(load, own))
        parts.append(_among(own, overlooked))
    if not is_open:
        return facts
    if has_pressure:
        parts.append(_among(effects(patch, known), overlooked))

    is_blamed = np.array(parts) >= _BLAMED * np.max(parts, axis=0)
    starts = np.cumsum([len(members) for members in overlooked.values()])[:-1]
    for at in np.flatnonzero(is_blamed.any(axis=1)):
        chosen = zip(overlooked.items(), np.split(is_blamed[at], starts), strict=True)
        blamed = {kind: members[is_chosen] for (kind, members), is_chosen in chosen}
        load, given = (loads[at], None) if at < len(loads) else (patch, known)
        facts[at : at + 1] = [say.concentrated(load, given, blamed, whole)]
    return facts


def _among(effect: Effect, members: dict[str, Ints]) -> Floats:
    return np.concatenate([effect.unseen[kind][rows] for kind, rows in members.items()])


def _is_empty(load: Load) -> bool:
    return not any(len(vars(load)[part][0]) for part in _PARTS)


def _sum(loads: Sequence[Load]) -> Load:
    def joined(part: str) -> tuple[Ints, Floats]:
        places, vectors = zip(*(vars(load)[part] for load in loads), strict=True)
        return np.concatenate(places), np.concatenate(vectors)

    forces, moments, tractions, line_forces = map(joined, _PARTS)
    return Load(name="", forces=forces, moments=moments, tractions=tractions, line_forces=line_forces)
