"""Places the rows of a result file on the deck's elements."""

from functools import cached_property
from pathlib import Path
from typing import NamedTuple

import numpy as np

from fepost.model import IdIndex, Lines, Shells, shell_geometry
from fepost.model.arrays import Floats, Ints, Names
from fepost.model.geometry import centre_tangents, cross, unit
from fepost_adapters.nastran.deck_data import Deck
from fepost_adapters.nastran.results.contents import Family
from fepost_adapters.nastran.results.refusals import another_model, damaged

_REMEMBERED_PLACEMENTS = 4
_TABLE_ENTRIES_PER_ID = 16


class Placement(NamedTuple):
    """Where a block's results go: its `rows`, to these `positions` of the model's shells or lines."""

    rows: Ints | slice
    positions: Ints | slice


class DeckElements:
    """The deck's elements as result files refer to them, worked out once for all subcases."""

    def __init__(self, deck: Deck) -> None:
        self.deck, self.model = deck, deck.model
        self._placements: dict[Family, tuple[tuple[Ints, Placement], ...]] = {}

    def kind_of(self, family: Family) -> tuple[Shells | Lines, Names]:
        """The model's shells or lines, and the card of each."""
        if family.is_shell:
            return self.model.shells, self.deck.shell_types
        return self.model.lines, self.deck.line_types

    def place(self, path: Path, family: Family, ids: Ints) -> Placement:
        """Where these elements are in the model. Ids and cards that the deck does not have are refused."""
        # Case after case lists the same ids, and comparing them is much cheaper than searching.
        known = self._placements.get(family, ())
        for known_ids, placement in known:
            if np.array_equal(known_ids, ids):
                return placement
        placement = self._search(path, family, ids)
        self._placements[family] = ((ids, placement), *known)[:_REMEMBERED_PLACEMENTS]
        return placement

    def _search(self, path: Path, family: Family, ids: Ints) -> Placement:
        members, types = self.kind_of(family)
        found = _positions(members.ids, ids)
        strangers = np.setdiff1d(ids[found < 0], self.deck.other_element_ids)
        if len(strangers):
            others = f" or {len(strangers) - 1} more of the file's elements" if len(strangers) > 1 else ""
            raise another_model(path, f"the deck has no {family.card} {strangers[0]}{others}")
        rows = _as_slice(np.flatnonzero(found >= 0))
        positions = _as_slice(found[rows])
        cards = types[positions]
        suspects = np.flatnonzero(cards != family.card)
        if len(wrong := suspects[~np.isin(cards[suspects], family.cards)]):
            element, card = ids[rows][wrong[0]], cards[wrong[0]]
            raise another_model(path, f"element {element} is a {family.card} here and a {card} in the deck")
        if not isinstance(positions, slice) and np.bincount(positions).max(initial=0) > 1:
            raise damaged(path, f"a table lists the same {family.card} twice")
        return Placement(rows, positions)

    @cached_property
    def force_thickness(self) -> Floats:
        """The thickness that turns each shell's membrane force into stress; NaN where none does."""
        thickness = self.model.shells.thickness
        return np.where(~self.model.is_unsupported & (thickness > 0), thickness, np.nan)

    @cached_property
    def line_area(self) -> Floats:
        """The area that turns each line element's axial force into stress; NaN where unknown."""
        area = self.model.section_values("area")
        return np.where(area > 0, area, np.nan)

    @cached_property
    def solver_frame(self) -> tuple[Ints, Floats]:
        """The shells whose stress axes are not the model's, and the angle from the model's x to theirs."""
        positions = np.flatnonzero(np.isin(self.deck.shell_types, ("CQUAD8", "CTRIA6")))
        xyz, nodes = self.model.nodes.xyz, self.model.shells.nodes[positions]
        geometry = shell_geometry(xyz, nodes)
        along, across = centre_tangents(xyz, nodes)
        # A CQUAD8's axes sit symmetrically about the two tangents; a CTRIA6's x is the first.
        quad_x = unit(along) + cross(unit(across), geometry.normal)
        return positions, geometry.angle_to(np.where(nodes[:, 3:4] < 0, along, quad_x))


def _positions(known: Ints, wanted: Ints) -> Ints:
    """Position of each wanted id, or -1. Where ids are dense, a look-up table beats searching."""
    end = int(known.max(initial=0)) + 1
    if known.min(initial=1) < 1 or end > _TABLE_ENTRIES_PER_ID * len(known):
        return IdIndex(known).find(wanted)
    table = np.full(end + 1, -1, np.int32)
    table[known] = np.arange(len(known), dtype=np.int32)
    return table.take(wanted, mode="clip")


def _as_slice(indices: Ints) -> Ints | slice:
    """Consecutive indices as a slice, which copies several times as fast."""
    if len(indices) and (np.diff(indices) == 1).all():
        return slice(int(indices[0]), int(indices[-1]) + 1)
    return indices
