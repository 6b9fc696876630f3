"""Each subcase's name and loads."""

from collections import Counter
from collections.abc import Mapping, Sequence

import numpy as np

from fepost.model import InputError, Model
from fepost.model.arrays import Ints
from fepost_adapters.nastran.case_control import Case
from fepost_adapters.nastran.deck_data import Subcase
from fepost_adapters.nastran.grids import Grids
from fepost_adapters.nastran.loads.applied import AppliedLoads, DeckLoads, name_subjects
from fepost_adapters.nastran.loads.masses import Masses
from fepost_adapters.nastran.loads.selection import Selection, Selector
from fepost_adapters.nastran.loads.sets import LoadSets, located
from fepost_adapters.nastran.loads.spreading import Spreading
from fepost_adapters.nastran.other_cards import has_solids
from fepost_adapters.nastran.properties import Properties
from fepost_adapters.nastran.syntax.cards import Bulk
from fepost_adapters.nastran.syntax.numbers import parse_words


def read_loads(
    bulk: Bulk,
    grids: Grids,
    model: Model,
    properties: Properties,
    cases: Sequence[Case],
    params: Mapping[str, str],
    other_element_ids: Ints,
    lacks_end: bool,
) -> tuple[list[AppliedLoads], dict[str, int]]:
    """The loads of each subcase, and how many cards the deck has of each subject."""
    sets = LoadSets(bulk, grids, model, other_element_ids)
    select = Selector(bulk, sets, len(cases), lacks_end=lacks_end)
    selections = [select(case) if case.is_static else Selection() for case in cases]
    has_relief = params.get("INREL") in ("-1", "-2")
    masses: Masses | str = ""
    if sets.fields or has_relief:
        scale = parse_words([params.get("WTMASS", "1.")])[0]
        try:
            with np.errstate(all="ignore"):
                masses = Masses(bulk, grids, model, properties, scale)
        except InputError as error:
            masses = located(error)
    subjects = name_subjects(sets, selections)
    is_weighed = not model.is_unsupported.any() and np.isfinite(model.section_values("area")).all()
    is_plain = (
        not has_solids(bulk) and not grids.displacement_system.any() and (is_weighed or not sets.fields)
    )
    shared = DeckLoads(
        model, sets, subjects, masses, Spreading(bulk, grids, model), has_relief, bool(is_plain)
    )
    counts: Counter[str] = Counter()
    for key, count in sets.counts.items():
        counts[subjects[key]] += count
    pairs = zip(cases, selections, strict=True)
    return [AppliedLoads(shared, selection, case.selected("NSM")) for case, selection in pairs], counts


def subcase_of(case: Case, applied: AppliedLoads, load_names: Mapping[int, str]) -> Subcase:
    """All that the readers of results need to know of a subcase."""
    titles = [each for each in ("LABEL", "SUBTITLE") if case.commands.get(each)]
    # What the subcase itself says tells it from the others better than a default does.
    titles.sort(key=lambda each: each not in case.own)
    name = case.commands[titles[0]] if titles else load_names.get(case.selected("LOAD"), "")
    return Subcase(
        case.id, name, applied.pressure, case.requests("STRESS"), case.requests("FORCE"), case, applied
    )
