"""Facts about fields of properties and elements that the model cannot hold."""

from collections.abc import Iterator

import numpy as np

from fepost.model import Fact, FactKind, Model
from fepost.model.arrays import Bools, Ints
from fepost_adapters.nastran.beams import DEFAULTS_CARDS
from fepost_adapters.nastran.properties import Properties
from fepost_adapters.nastran.syntax.cards import Bulk

_TORSION = 4


def simplification_facts(bulk: Bulk, model: Model, properties: Properties) -> Iterator[Fact]:
    """Of plating that is no solid plate, tapered beams, and hinges in stiffeners."""
    shells, lines = model.shells, model.lines
    if len(cells := np.flatnonzero(np.isin(shells.property, properties.not_solid))):
        text = (
            f"{_named(properties, shells.property[cells])}: 12I/T^3 is not 1, or MID4 is set, "
            "but the plating is checked as solid, of thickness T."
        )
        remedy = "Model the real plating with its stiffeners, or check it by hand."
        yield Fact(FactKind.UNREAD_INPUT, "bending stiffness", text, remedy, len(cells), cells)
    if len(rows := np.flatnonzero(np.isin(lines.property, properties.tapered))):
        text = f"{_named(properties, lines.property[rows])}: a tapered beam counts with its smallest station."
        yield Fact(FactKind.IDLE_INPUT, "tapers", text, count=len(rows))
    # Bars and beams come first among the lines.
    bars = bulk.cards(*DEFAULTS_CARDS)
    rows = np.flatnonzero(~np.isin([bars.integers(8, 0), bars.integers(9, 0)], (0, _TORSION)).all(axis=0))
    is_on_plating = _is_on_a_shell(lines.nodes[rows, :2], shells.nodes)
    if len(hinged := rows[is_on_plating]):
        text = f"Pin flags are not read, so element {lines.ids[hinged[0]]} counts as continuous at its hinge."
        remedy = "State the ends of those stiffeners in the job, and waive this."
        yield Fact(FactKind.UNREAD_INPUT, "pin flags", text, remedy, len(hinged), len(shells) + hinged)
    if len(free := rows[~is_on_plating]):
        text = f"Element {lines.ids[free[0]]} is pinned off the plating, as a pillar is taken to be."
        yield Fact(FactKind.IDLE_INPUT, "pin flags of pillars", text, count=len(free))


def _named(properties: Properties, positions: Ints) -> str:
    first, *others = np.unique(positions)
    return f"{properties.kind[first]} {properties.ids[first]}" + f" and {len(others)} more" * bool(others)


def _is_on_a_shell(ends: Ints, shell_nodes: Ints) -> Bools:
    """Which pairs of nodes belong to one shell."""
    if not len(ends):
        return np.zeros(0, bool)
    near = shell_nodes[np.isin(shell_nodes, ends[:, 0]).any(axis=1)].astype(np.int64)
    pairs = (near[:, :, None] << 32) + near[:, None, :]
    return np.isin((ends[:, 0].astype(np.int64) << 32) + ends[:, 1], pairs)
