"""The rigid elements, springs and equations by which a load on one grid reaches others."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import NamedTuple

import numpy as np

from fepost.model import IdIndex, InputError
from fepost.model.arrays import Bools, Floats, Ints
from fepost_adapters.nastran.constraints import component_bits, dependent_grids
from fepost_adapters.nastran.grids import Grids
from fepost_adapters.nastran.syntax.cards import Bulk, Cards
from fepost_adapters.nastran.syntax.numbers import BLANK, REAL, WORD

_TRANSLATIONS = 0b111
MAX_CHAIN = 16


class Links(NamedTuple):
    """Each passes load from its `source` to its `target` grid, in the components that `bits` marks."""

    source: Ints
    target: Ints
    weight: Floats
    bits: Ints

    def take(self, rows: Ints | Bools) -> "Links":
        """Some of the links."""
        return Links(self.source[rows], self.target[rows], self.weight[rows], self.bits[rows])


def read_links(bulk: Bulk, grids: Grids, is_structure: Bools) -> Links:
    """Those from each RBE3's reference grid, and those that lead from other loose grids to the structure."""
    weighted = _read(bulk, grids, {"RBE3": _rbe3})
    if is_structure.all():
        return weighted
    ties = _read(bulk, grids, _TIES)
    ties = _joined([ties, ties._replace(source=ties.target, target=ties.source)])
    every = _joined([weighted, ties])
    steps = np.where(is_structure, 0, MAX_CHAIN)
    for _ in range(MAX_CHAIN):
        np.minimum.at(steps, every.source, steps[every.target] + 1)
    leads_in = (steps[ties.target] < steps[ties.source]) & ~np.isin(ties.source, weighted.source)
    return _joined([weighted, ties.take(leads_in)])


def _read(bulk: Bulk, grids: Grids, readers: dict[str, Callable[[Cards, Grids], Links]]) -> Links:
    parts = [_evenly(np.empty(0, int), np.empty(0, int))]
    for name in sorted(readers.keys() & bulk.counts.keys()):
        # A load that needs a link which cannot be read is left on its loose grid, and is then open.
        with suppress(InputError):
            parts.append(readers[name](bulk.cards(name), grids))
    links = _joined(parts)
    return links.take((links.source >= 0) & (links.target >= 0) & (links.weight > 0))


def _joined(parts: list[Links]) -> Links:
    return Links(*(np.concatenate(each) for each in zip(*parts, strict=True)))


def _evenly(source: Ints, target: Ints) -> Links:
    return Links(source, target, np.ones(len(source)), np.full(len(source), _TRANSLATIONS))


def _rbe3(cards: Cards, grids: Grids) -> Links:
    """Groups of a weight, components and grids follow one another up to the first word, such as UM."""
    rows, fields = cards.spread(4)
    kinds = fields.numbers(0)[1]
    words = np.flatnonzero(kinds == WORD)
    fields[words].refuse(fields[words].words(0) == b"THRU", "THRU is not read here")
    stop = cards.stop.copy()
    np.minimum.at(stop, rows[words], fields.first[words])
    kept = (kinds != BLANK) & (fields.first < stop[rows])
    rows, fields, at = rows[kept], fields[kept], np.arange(kept.sum())
    group = np.maximum.accumulate(np.where((kinds[kept] == REAL) | (np.diff(rows, prepend=-1) > 0), at, 0))
    listed = np.flatnonzero(at > group + 1)
    components = fields[group[listed] + 1]
    return Links(
        grids.find(cards, cards.integers(2))[rows[listed]],
        grids.find(fields[listed], fields[listed].integers(0)),
        fields[group[listed]].reals(0),
        component_bits(components, components.integers(0)),
    )


def _rbe2(cards: Cards, grids: Grids) -> Links:
    rows, dependent = dependent_grids(cards, grids)
    links = _evenly(grids.find(cards, cards.integers(1))[rows], dependent)
    return links._replace(bits=component_bits(cards, cards.integers(2, 0))[rows])


def _pair(first: int, second: int, cards: Cards, grids: Grids) -> Links:
    index = IdIndex(grids.nodes.ids)
    return _evenly(index.find(cards.integers(first, 0)), index.find(cards.integers(second, 0)))


def _equation(cards: Cards, grids: Grids) -> Links:
    """MPC, from the grid of its first term to those of the others."""
    rows, fields = cards.spread(0)
    place = fields.first - cards.first[rows]
    terms, index = np.isin(place % 8, (1, 4)) & (place > 1), IdIndex(grids.nodes.ids)
    return _evenly(index.find(cards.integers(1))[rows[terms]], index.find(fields[terms].integers(0, 0)))


_TIES: dict[str, Callable[[Cards, Grids], Links]] = {
    "RBE2": _rbe2,
    "MPC": _equation,
    **dict.fromkeys(("RBAR", "RBAR1", "RROD"), partial(_pair, 1, 2)),
    **dict.fromkeys(("CBUSH", "CBUSH1D", "CGAP"), partial(_pair, 2, 3)),
    **dict.fromkeys(("CELAS1", "CELAS2"), partial(_pair, 2, 4)),
}
