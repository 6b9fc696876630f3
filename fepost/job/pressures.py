"""The pressures that a job gives in place of the deck's, and the doubts where the two disagree."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from fepost.job.lines import Place
from fepost.job.plan import Solved
from fepost.job.schema import Pressure
from fepost.job.selection import Selector
from fepost.model import CaseResults, Fact, FactKind
from fepost.model.arrays import Bools, Floats, Ints
from fepost.model.geometry import dot, unit

_MPA_PER_KPA = 1e-3
# The cosine below which a direction runs along a shell (within 5 degrees) and so picks neither face.
_GRAZING = 0.087

# How many times the job's the deck's own pressure may be: with no word, and with a warning.
_MILDLY, _GROSSLY = 1.5, 5.0
_ROUNDED = 0.95  # of the deck's pressure, where the job gives the same
_LEAST_KPA = 1.0  # less is a value in MPa or bar


class Override(NamedTuple):
    """The shells of a block, and their pressure along their own normals."""

    shells: Ints
    pressure: Floats
    area: Floats
    kpa: float
    block: str


def override_of(selector: Selector, block: Pressure, place: Place) -> Override:
    model, shells = selector.model, selector.shells(block, place)
    rest = model.geometry.area[shells], block.kpa, f"[[pressure]] {int(place[1]) + 1}"
    if not block.kpa:
        return Override(shells, np.zeros(len(shells)), *rest)
    if block.direction:
        push = np.array(block.direction)
    else:
        outwards = model.geometry.centroid[shells] - np.array(block.away_from or block.towards)
        push = outwards if block.away_from else -outwards
    cosine = dot(model.geometry.normal[shells], unit(push))
    if len(grazed := shells[(abs(cosine) < _GRAZING) & (model.geometry.area[shells] > 0)]):
        raise selector.job.error(
            place,
            f"the pressure runs along {len(grazed)} of the selected shells, first "
            f"{model.element_label(model.shells, grazed[0])}, and so pushes on neither face",
            "Select only the loaded plating, or give those shells a block of their own.",
        )
    return Override(shells, np.sign(cosine) * block.kpa * _MPA_PER_KPA, *rest)


def read_overridden(
    read: Callable[[Solved], CaseResults], overrides: list[Override], solved: Solved
) -> CaseResults:
    results = read(solved)
    if not overrides:
        return results
    pressure, is_given = np.array(results.pressure, float), np.zeros(len(results.pressure), bool)
    facts, warnings, area = [], [], np.zeros(len(pressure))
    for each in reversed(overrides):
        is_last = ~is_given[each.shells]
        text, is_gross = _doubt(each, is_last, results.pressure)
        if is_gross:
            remedy = "Give it in kPa, which is 1000 times the value in MPa."
            facts.append(Fact(FactKind.DOUBTFUL_VALUE, f"kpa = {each.kpa:g}", text, remedy))
        elif text:
            warnings.append(text)
        pressure[each.shells[is_last]], is_given[each.shells] = each.pressure[is_last], True
        area[each.shells] = each.area
    gain = area * (abs(pressure) - _ROUNDED * abs(np.nan_to_num(results.pressure)))
    return replace(
        results,
        pressure=pressure,
        facts=(*(_beyond(is_given, gain, each) for each in results.facts), *facts),
        warnings=(*results.warnings, *warnings),
    )


def _doubt(given: Override, among: Bools, solved: Floats) -> tuple[str, bool]:
    """What is doubtful in a block's pressure on these of its shells, if anything; and whether grossly so."""
    weight, of_deck = given.area * among, np.nan_to_num(solved[given.shells])
    mean = np.abs(of_deck) @ weight / (weight.sum() or 1) / _MPA_PER_KPA
    name, is_tiny = f"kpa = {given.kpa:g} in {given.block}", 0 < given.kpa < _LEAST_KPA
    if mean > _MILDLY * given.kpa:
        return f"{name} replaces the deck's {mean:.4g} kPa.", is_tiny or bool(0 < _GROSSLY * given.kpa < mean)
    if is_tiny and among.any():
        return f"{name} is a head of only {given.kpa * 100:.2g} mm of water.", True
    if (of_deck * given.pressure) @ weight < 0:
        return f"{name} pushes on the other face than the deck's {mean:.4g} kPa, which it replaces.", False
    return "", False


def _beyond(is_given: Bools, gain: Floats, fact: Fact) -> Fact:
    """A load that is no known pressure still counts only where the job does not give one.

    `gain` is the job's force on each shell less the deck's.
    """
    if fact.kind not in (FactKind.POINT_LOAD, FactKind.UNREAD_LOAD):
        return fact
    cells = np.arange(len(is_given)) if fact.cells is None else fact.cells
    shells = cells[cells < len(is_given)]
    # A concentrated load bends more than the same force spread out, so a lesser one cannot stand for it.
    if fact.kind == FactKind.POINT_LOAD and gain[shells[is_given[shells]]].sum() < 0:
        return replace(fact, text=f"{fact.text} The job's pressure there is less than the deck's mean.")
    if is_given[shells].all() and len(shells):
        return Fact(FactKind.PRESSURE, fact.subject, "The job's pressure stands for it.", count=fact.count)
    return replace(fact, cells=np.setdiff1d(cells, np.flatnonzero(is_given)))
