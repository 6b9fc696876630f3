"""Reading a Nastran deck into the model."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from fepost.model import InputError, Model
from fepost.model.files import decode
from fepost_adapters.nastran.beams import DEFAULTS_CARDS, LINE_CARDS, read_lines
from fepost_adapters.nastran.case_control import Control
from fepost_adapters.nastran.constraints import CONSTRAINT_CARDS, read_constraints, selected_sets
from fepost_adapters.nastran.deck_data import Deck
from fepost_adapters.nastran.grids import GRID_CARDS, Grids
from fepost_adapters.nastran.loads.enforced import pushing_facts
from fepost_adapters.nastran.loads.masses import MASS_CARDS
from fepost_adapters.nastran.loads.sets import READ_LOAD_CARDS
from fepost_adapters.nastran.materials import MATERIAL_CARDS, Materials
from fepost_adapters.nastran.names import Names
from fepost_adapters.nastran.other_cards import other_element_ids, skipped_cards, skipped_facts
from fepost_adapters.nastran.properties import PROPERTY_CARDS, Properties
from fepost_adapters.nastran.shells import SHELL_CARDS, read_shells
from fepost_adapters.nastran.simplifications import simplification_facts
from fepost_adapters.nastran.subcases import read_loads, subcase_of
from fepost_adapters.nastran.syntax.cards import Bulk
from fepost_adapters.nastran.syntax.source import Source
from fepost_adapters.nastran.units import declared_units

_READ_CARDS = frozenset(
    (
        *(*GRID_CARDS, *SHELL_CARDS, *LINE_CARDS, *DEFAULTS_CARDS.values(), *PROPERTY_CARDS),
        *(*MATERIAL_CARDS, *CONSTRAINT_CARDS, *READ_LOAD_CARDS, *MASS_CARDS, "RBE3", "PARAM"),
    )
)
_NO_CASES_REMEDY = "Solve with STRESS = ALL, FORCE = ALL and PARAM,POST,-1, and give the .op2 or .h5 file."


def read_deck(path: Path, *, must_end: bool = False) -> Deck:
    """A deck's model in its own units, with what is needed to join results to it.

    With `must_end`, a deck that stops within a line before its ENDDATA is refused, not just warned of.
    """
    source = Source(path, must_end=must_end)
    control = Control(source.control)
    bulk = Bulk(source.bulk, _READ_CARDS)
    warnings = source.warnings
    skipped = skipped_cards(bulk, _READ_CARDS)
    if "GRID" not in bulk.counts:
        raise InputError("the deck has no GRID cards", file=path, remedy="Give the deck that was solved.")
    names, grids = Names(bulk), Grids(bulk)
    materials = Materials(bulk, names.materials)
    properties = Properties(bulk, materials, names.properties)
    shells = read_shells(bulk, grids, properties)
    lines = read_lines(bulk, grids, properties, materials)
    elements = bulk.cards(*SHELL_CARDS, *LINE_CARDS)
    elements.refuse_duplicates(np.concatenate([shells.ids, lines.ids]), "element")
    cards = bulk.cards("PARAM")
    params = dict(zip(map(decode, cards.words(0)), map(decode, cards.words(1)), strict=True)) | control.params
    model = Model(
        solver="Nastran",
        nodes=grids.nodes,
        shells=shells,
        lines=lines,
        materials=tuple(materials.materials),
        properties=tuple(properties.properties),
        sections=tuple(properties.sections),
        constraints=read_constraints(bulk, grids, control.cases, warnings),
        no_cases_remedy=_NO_CASES_REMEDY,
        files=tuple(source.files),
        skipped=skipped,
        declared_units=declared_units(params, (control.text, bulk.lines.text)),
    )
    others = other_element_ids(bulk)
    applied, load_cards = read_loads(
        bulk, grids, model, properties, control.cases, params, others, source.lacks_end
    )
    facts = (*source.facts, *skipped_facts(skipped, control), *simplification_facts(bulk, model, properties))
    supports, in_use = bulk.cards("SPC"), set().union(*selected_sets(bulk, control.cases))
    supports = supports[np.isin(supports.integers(0), list(in_use)) & (supports.words(8) != b"GSET")]
    facts += tuple(fact for _, fact in pushing_facts("SPC", supports, grids, model))
    groups = names.groups(model, elements.offsets())
    pairs = zip(control.cases, applied, strict=True)
    return Deck(
        model=replace(model, groups=groups, warnings=tuple(warnings), facts=facts),
        shell_types=np.repeat(SHELL_CARDS, [bulk.counts.get(name, 0) for name in SHELL_CARDS]),
        line_types=np.repeat(LINE_CARDS, [bulk.counts.get(name, 0) for name in LINE_CARDS]),
        other_element_ids=others,
        subcases={case.id: subcase_of(case, loads, names.load_sets) for case, loads in pairs},
        solution=control.solution,
        params=params,
        load_cards=load_cards,
        own_fibres=properties.own_fibres,
        tapered=properties.tapered,
    )
