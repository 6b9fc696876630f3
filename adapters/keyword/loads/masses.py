"""The mass that gravity acts on: the elements' own, and what the deck adds to it."""

import math
from collections.abc import Iterable, Sequence
from functools import cached_property

import numpy as np

from fepost.model.arrays import Bools, Floats, Ints
from fepost_adapters.keyword.cards import Card, Row
from fepost_adapters.keyword.fields import parse_number
from fepost_adapters.keyword.loads.structure import Structure
from fepost_adapters.keyword.materials import Materials
from fepost_adapters.keyword.mesh import Mesh

_BEAM_SECTIONS = ("BEAMSECTION", "BEAMGENERALSECTION")
_WITH_AREA_DENSITY = ("SHELLSECTION", "SHELLGENERALSECTION", "MEMBRANESECTION", "SURFACESECTION", "RIGIDBODY")
_WITH_MATERIAL = ("SOLIDSECTION", "MEMBRANESECTION")


class Masses:
    """Mass per element: for each area of a shell, each length of a line, and the whole of a point mass.

    It is NaN where the deck does not give a number. `scopes` are the cards of each numbering, with its mesh.
    """

    def __init__(
        self,
        structure: Structure,
        materials: Materials,
        scopes: Iterable[tuple[Sequence[Card], Mesh]],
        width: int | None = None,
    ) -> None:
        self._structure, self._materials, self._width = structure, materials, width
        self._by_volume = np.array([*materials.densities, 0.0])
        self._cards: list[tuple[Card, Ints]] = []
        for cards, mesh in scopes:
            section = None
            for card in cards:
                section = card if card.keyword in _BEAM_SECTIONS else section
                owner = section if card.keyword == "BEAMADDEDINERTIA" else card
                if owner and _gives_mass(card):
                    self._cards.append((card, mesh.elements.named_by(owner, "ELSET")))

    @cached_property
    def own(self) -> Floats:
        """That of the shells' and lines' material."""
        structure = self._structure
        density = structure.per_element(
            *(self._by_volume[each.material] for each in (structure.shells, structure.lines))
        )
        for card, elements in self._cards:
            if card.keyword == "BEAMGENERALSECTION":
                density[elements] += _number(card.option("DENSITY"))
        return np.where(density == 0, 0.0, density * structure.bulk)

    @cached_property
    def added(self) -> Floats:
        """All other mass. On a skipped element that is no point, it only tells that there is some."""
        added = np.zeros(len(self._structure.mesh.types))
        for card, elements in self._cards:
            if card.keyword != "BEAMGENERALSECTION":
                added[elements] += self._added_by(card, elements)
        return added

    @cached_property
    def is_point(self) -> Bools:
        """Which elements are point masses."""
        return self._structure.mesh.types == "MASS"

    def _added_by(self, card: Card, elements: Ints) -> Floats | float:
        if card.keyword in _WITH_MATERIAL and card.has("MATERIAL") and not card.has("DENSITY"):
            is_skipped = self._structure.mesh.line_of[elements] < 0
            name = card.option("MATERIAL")
            return np.where(is_skipped, self._materials.density(name), 0.0)
        if card.keyword in _WITH_AREA_DENSITY:
            return _number(card.option("DENSITY"))
        rows = card.rows()
        if card.keyword == "BEAMADDEDINERTIA":
            return sum(map(self._first, rows))
        if not rows:
            return 0.0
        if card.keyword == "MASS":
            differs = card.option("TYPE").startswith("ANISO") and len(set(map(_number, rows[0].fields))) > 1
            return math.nan if differs else self._first(rows[0])
        return self._first(rows[0]) * self._share(card, elements)

    def _first(self, row: Row) -> float:
        return _number(row.text(0)[: self._width])

    def _share(self, card: Card, elements: Ints) -> Floats | float:
        """What a `*Nonstructural Mass` of 1 gives these elements."""
        units, extent = card.option("UNITS"), self._structure.extent[elements]
        if units in ("MASSPERAREA", "MASSPERLENGTH"):
            return 1.0
        weight = self._structure.bulk[elements]
        if units == "TOTALMASS":
            if not card.option("DISTRIBUTION").startswith("VOLUME"):
                weight = self.own[elements]
            weight = weight / (weight @ extent)
        elif units != "MASSPERVOLUME":
            return math.nan
        return np.where(extent > 0, weight, math.nan)


def _gives_mass(card: Card) -> bool:
    if card.keyword in ("MASS", "NONSTRUCTURALMASS", "BEAMADDEDINERTIA"):
        return True
    has_density = card.has("DENSITY") and card.keyword in (*_WITH_AREA_DENSITY, "BEAMGENERALSECTION")
    return card.has("ELSET") and (has_density or (card.keyword in _WITH_MATERIAL and card.has("MATERIAL")))


def _number(text: str) -> float:
    """NaN for the name of a distribution."""
    value = parse_number(text or "0")
    return math.nan if value is None else value
