"""A small Nastran model, and constructed result files for it. No solver wrote any of these."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from fepost.model import Lines, Model, Nodes, Property, Section, Shells
from fepost_adapters.nastran.deck_data import Deck, Subcase

THICKNESS, AREA = 10.0, 50.0
XYZ = np.array([[0, 0, 0], [100, 0, 0], [160, 70, 0], [10, 100, 0]], float)
SHELLS = {11: "CQUAD4", 12: "CQUAD4", 13: "CTRIA3", 14: "CQUAD8", 15: "CTRIA6", 16: "CQUADR", 17: "CTRIAR"}
LINES = {21: "CBAR", 22: "CBEAM", 23: "CROD", 24: "CONROD"}
LEFT_OUT = 99


def small_deck(subcases=(1,), params=None, laminate=False):
    """One skewed element or two of every card, on grids 1 to 4. The pressure is the subcase's number."""
    n, m = len(SHELLS), len(LINES)
    nodes = np.array([[0, 1, 2, 3 if "QUAD" in card else -1, -1, -1, -1, -1] for card in SHELLS.values()])
    zeros, none = np.zeros(n, int), np.zeros(m, int)
    ends = np.tile([0, 1, -1], (m, 1))
    model = Model(
        solver="Nastran",
        nodes=Nodes(np.arange(1, 5), np.zeros(4, int), XYZ),
        shells=Shells(np.array(list(SHELLS)), zeros, nodes, np.full(n, THICKNESS), np.zeros(n), zeros, zeros),
        lines=Lines(
            np.array(list(LINES)), none, ends, none, np.zeros((m, 3)), np.zeros((m, 2, 3)), none, none
        ),
        properties=(Property("1", unsupported="laminate" if laminate else ""),),
        sections=(Section(AREA),),
        files=(Path("small.bdf"),),
    )
    cases = {
        number: Subcase(number, "", lambda number=number: np.full(n, float(number)), stress_requested=True)
        for number in subcases
    }
    types = np.array(list(SHELLS.values())), np.array(list(LINES.values()))
    return Deck(model, *types, np.array([LEFT_OUT]), cases, "101", params or {})


def with_model(deck, **changes):
    return replace(deck, model=replace(deck.model, **changes))


def block(op2, element_type, width, ids, words, *, subcase=1, **codes):
    """Ident and data record; `words` maps a position in the row to the values from there on."""
    rows = op2.rows(ids, width)
    for start, values in words.items():
        values = np.atleast_1d(values)
        rows[:, start : start + values.shape[-1]] = values
    return [op2.ident(subcase, element_type, width, **codes), rows]


def shell(results, element):
    return results.membrane[list(SHELLS).index(element)]


def line(results, element):
    return results.axial[list(LINES).index(element)]
