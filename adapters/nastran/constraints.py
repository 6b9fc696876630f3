"""Single-point constraints and rigid elements."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from fepost.model import Constraints, IdIndex
from fepost.model.arrays import Bools, Ints
from fepost_adapters.nastran.case_control import Case
from fepost_adapters.nastran.grids import Grids
from fepost_adapters.nastran.syntax.cards import Bulk, Cards
from fepost_adapters.nastran.syntax.numbers import REAL

CONSTRAINT_CARDS = ("SPC", "SPC1", "SPCADD", "RBE2", "RBAR", "RBAR1")
_TRANSLATIONS = 0b111


def read_constraints(bulk: Bulk, grids: Grids, cases: Sequence[Case], warnings: list[str]) -> Constraints:
    """The constraints that hold in every static subcase, the grids' own and rigid elements included."""
    set_ids, nodes, components = _single_points(bulk, grids)
    defined = {0, *np.unique(bulk.cards("SPC", "SPC1", "SPCADD").integers(0)).tolist()}
    selected = selected_sets(bulk, cases)
    held = np.zeros((max(len(selected), 1), len(grids.nodes)), np.uint8)
    for row, sets in enumerate(selected):
        warnings += [f"SPC set {each} is selected but not defined." for each in sorted(sets - defined)]
        chosen = np.isin(set_ids, list(sets))
        np.bitwise_or.at(held[row], nodes[chosen], components[chosen])
    if len(set_ids) and not cases:
        warnings.append("The deck has no case control, so none of its SPC sets is applied.")
    always = np.bitwise_and.reduce(held) | component_bits(grids.cards, grids.permanent)
    constrained = np.flatnonzero(always)
    rows, freedom = np.nonzero(always[constrained, None] >> np.arange(6) & 1)
    node = constrained[rows]
    direction = grids.displacements_to_basic(node, np.eye(3)[freedom % 3])
    return Constraints(node, direction, freedom >= 3, _rigid_nodes(bulk, grids))


def selected_sets(bulk: Bulk, cases: Sequence[Case]) -> list[set[int]]:
    """For each SPC set that a static subcase selects, the sets that it holds through SPCADD, and itself."""
    unions: dict[int, set[int]] = defaultdict(set)
    cards = bulk.cards("SPCADD")
    rows, members, _ = cards.id_ranges(1)
    for union, member in zip(cards.integers(0)[rows].tolist(), members.tolist(), strict=True):
        unions[union].add(member)
    numbers = {case.selected("SPC") for case in cases if case.is_static and case.kind in ("SUBCASE", "SYM")}
    selected = [{number} for number in sorted(numbers)]
    for sets in selected:
        while more := set().union(*(unions.get(each, ()) for each in sets)) - sets:
            sets |= more
    return selected


def component_bits(cards: Cards, digits: Ints) -> Ints:
    """Component numbers such as 126, as one bit for each of the six."""
    distinct, position = np.unique(digits, return_inverse=True)
    written = [set(str(each)) - {"0"} for each in distinct]
    is_bad = np.array([not each <= set("123456") for each in written], bool)
    cards.refuse(is_bad[position], "{} is not a list of components 1 to 6", ids=digits)
    return np.array([sum(1 << int(digit) - 1 for digit in each) for each in written], np.uint8)[position]


def _single_points(bulk: Bulk, grids: Grids) -> tuple[Ints, Ints, Ints]:
    """The set, grid and components of every constraint. Those of no component are on scalar points."""
    single = bulk.cards("SPC")
    names_set = single.words(8) == b"GSET"
    parts = [_on_grid_sets(single[names_set], grids)]
    for field in (1, 4):
        cards = single[~names_set & (single.integers(field + 1, 0) != 0)]
        nodes = grids.find(cards, cards.integers(field))
        parts.append((cards.integers(0), nodes, component_bits(cards, cards.integers(field + 1))))
    cards = bulk.cards("SPC1")
    cards = cards[cards.integers(1, 0) != 0]
    rows, nodes = grids.listed(cards, 2)
    parts.append((cards.integers(0)[rows], nodes, component_bits(cards, cards.integers(1))[rows]))
    set_ids, nodes, components = (np.concatenate(each) for each in zip(*parts, strict=True))
    return set_ids, nodes, components


def _on_grid_sets(cards: Cards, grids: Grids) -> tuple[Ints, Ints, Ints]:
    """OptiStruct's SPC with GSET, whose grid field holds the id of a SET."""
    wanted, lists = cards.integers(1), cards.bulk.cards("SET")
    lists = lists[(lists.words(1) == b"GRID") & np.isin(lists.words(2), (b"LIST", b""))]
    found = cards.look_up("list of grids (SET)", wanted, IdIndex(lists.integers(0)))
    rows, nodes = grids.listed(lists[found], 8)
    return cards.integers(0)[rows], nodes, component_bits(cards, cards.integers(2, 0))[rows]


def _holds_translations(cards: Cards, field: int) -> Bools:
    return component_bits(cards, cards.integers(field, 0)) & _TRANSLATIONS == _TRANSLATIONS


def dependent_grids(spiders: Cards, grids: Grids) -> tuple[Ints, Ints]:
    """Each RBE2's row and its dependent grids."""
    rows, fields = spiders.spread(3)
    # The list of grids ends at ALPHA, a real.
    reals = fields.numbers(0)[1] == REAL
    stop = spiders.stop.copy()
    np.minimum.at(stop, rows[reals], fields.first[reals])
    return grids.listed(Cards(spiders.bulk, spiders.first, stop), 3)


def _rigid_nodes(bulk: Bulk, grids: Grids) -> Ints:
    spiders = bulk.cards("RBE2")
    spiders = spiders[_holds_translations(spiders, 2)]
    nodes = [grids.find(spiders, spiders.integers(1)), dependent_grids(spiders, grids)[1]]
    for name, dependent in (("RBAR", (5, 6)), ("RBAR1", (3,))):
        bars = bulk.cards(name)
        is_default = np.all([bars.integers(field, 0) == 0 for field in dependent], axis=0)
        bars = bars[is_default | np.any([_holds_translations(bars, field) for field in dependent], axis=0)]
        nodes += [grids.find(bars, bars.integers(field)) for field in (1, 2)]
    return np.unique(np.concatenate(nodes))
