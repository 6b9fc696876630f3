"""The property cards of shells and line elements."""

import math
from collections.abc import Callable, Mapping
from dataclasses import replace

import numpy as np

from fepost.model import IdIndex, Property, Section
from fepost.model.arrays import Floats, Ints
from fepost_adapters.nastran.materials import Materials
from fepost_adapters.nastran.profiles import DIMENSION_COUNT, library_section
from fepost_adapters.nastran.syntax.cards import Bulk, Cards, Record
from fepost_adapters.nastran.syntax.numbers import BLANK, WORD

_LAMINATES = ("PCOMP", "PCOMPG", "PCOMPP")
SHELL_PROPERTIES = ("PSHELL", "PSHEAR", "PLPLANE", *_LAMINATES)
_SHELL_REASONS = {"PSHEAR": "shear panel (CSHEAR)", "PLPLANE": "hyperelastic plane element"}


def _general(card: Record, field: int = 2, blank: Section | None = None) -> Section:
    """A section of no known shape, from A, I1 and I2. Plane 1 holds the y axis, so I1 is about z."""
    defaults = (blank.area, blank.inertia_about_z, blank.inertia_about_y) if blank else (0.0, 0.0, 0.0)
    area, about_z, about_y = (card.real(field + i, default) for i, default in enumerate(defaults))
    return Section(area, inertia_about_y=about_y, inertia_about_z=about_z)


def _beam_stations(card: Record) -> list[Section]:
    end_a = _general(card)
    return [end_a, *(_general(card, at + 2, end_a) for at in range(8, len(card), 8) if card.kind(at) == WORD)]


def _tube_stations(card: Record) -> list[Section]:
    radii = (card.real(2) / 2, (card.real(5, 0.0) or card.real(2)) / 2)
    wall = card.real(3, 0.0) or math.inf
    return [replace(Section.of_tube(radius, max(radius - wall, 0.0)), is_rod=True) for radius in radii]


def _library_stations(card: Record, *, is_beam: bool) -> list[Section]:
    kind = card.word(3)
    if kind not in DIMENSION_COUNT or card.word(2) not in ("", "MSCBML0", "MSCBMLO"):
        return [Section(math.nan)]
    count = DIMENSION_COUNT[kind]
    stations = [[card.real(8 + i, math.nan if kind == "DBOX" else None) for i in range(count)]]
    # After end A and its NSM come SO, X/XB, the dimensions and NSM of each further station.
    for at in range(9 + count, len(card) if is_beam else 0, count + 3):
        stations.append([card.real(at + 2 + i, default) for i, default in enumerate(stations[0])])
    sections = [library_section(kind, each, about_shear_centre=is_beam) for each in stations]
    if None in sections:
        raise card.error(f"the dimensions make no {kind} section", "Check their order and values.")
    return [section for section in sections if section]


_STATIONS: dict[str, Callable[[Record], list[Section]]] = {
    "PBAR": lambda card: [_general(card)],
    "PBARL": lambda card: _library_stations(card, is_beam=False),
    "PBRSECT": lambda card: [Section(math.nan)],
    "PBEAM": _beam_stations,
    "PBEAML": lambda card: _library_stations(card, is_beam=True),
    "PBCOMP": lambda card: [Section(card.real(2, math.nan))],
    "PBMSECT": lambda card: [Section(math.nan)],
    "PROD": lambda card: [Section(card.real(2, 0.0), is_rod=True)],
    "PTUBE": _tube_stations,
}
PROPERTY_CARDS = (*SHELL_PROPERTIES, *_STATIONS)


class Properties:
    """A deck's properties, with arrays by position: `material`, `thickness`, `offset` and `section`.

    `not_solid`, `own_fibres` and `tapered` are positions: of the PSHELLs that do not bend as a solid plate,
    of those that set Z1 or Z2, and of the beams whose section varies.
    """

    def __init__(self, bulk: Bulk, materials: Materials, names: Mapping[int, str]) -> None:
        self.cards = cards = bulk.cards(*PROPERTY_CARDS)
        self.ids = cards.integers(0)
        counts = [bulk.counts.get(name, 0) for name in PROPERTY_CARDS]
        self.kind = np.repeat(PROPERTY_CARDS, counts)
        self.material, self.section = np.full((2, len(cards)), -1, np.int32)
        self.thickness, self.offset = np.full(len(cards), np.nan), np.zeros(len(cards))
        self.sections: list[Section] = []
        plain = ~np.isin(self.kind, (*_LAMINATES, "PBMSECT"))
        self.material[plain] = materials.find(cards[plain], cards[plain].integers(1, 0))
        self._read_plates()
        self._read_laminates()
        self._read_sections()
        self.properties = [
            Property(
                str(number),
                names.get(number, ""),
                "laminate" if kind in _LAMINATES else _SHELL_REASONS.get(kind) or materials.reason(material),
            )
            for number, kind, material in zip(
                self.ids.tolist(), self.kind.tolist(), self.material.tolist(), strict=True
            )
        ]

    def find(self, elements: Cards, ids: Ints, kinds: tuple[str, ...]) -> Ints:
        """The position of each element's property, which is a card of one of these kinds."""
        rows = np.flatnonzero(np.isin(self.kind, kinds))
        self.cards[rows].refuse_duplicates(self.ids[rows], "property")
        found = elements.look_up(f"property ({', '.join(kinds)})", ids, IdIndex(self.ids[rows]))
        return rows[found].astype(np.int32)

    def _read_plates(self) -> None:
        rows = np.flatnonzero(np.isin(self.kind, ("PSHELL", "PSHEAR")))
        self.thickness[rows] = self.cards[rows].reals(2)
        rows = np.flatnonzero(self.kind == "PSHELL")
        cards = self.cards[rows]
        is_scaled = (cards.integers(3, 0) > 0) & (np.abs(cards.reals(4, 1.0) - 1) > 0.01)
        self.not_solid = rows[is_scaled | (cards.integers(10, 0) > 0)]
        self.own_fibres = rows[(cards.numbers(8)[1] != BLANK) | (cards.numbers(9)[1] != BLANK)]

    def _read_laminates(self) -> None:
        for kind, first, step in (("PCOMP", 8, 4), ("PCOMPG", 9, 8)):
            rows = np.flatnonzero(self.kind == kind)
            for row, card in zip(rows, self.cards[rows].records(), strict=True):
                total = ply = 0.0
                for at in range(first, len(card), step):
                    if any(card.kind(at + i) != BLANK for i in range(4)):
                        ply = card.real(at + 1, ply)
                        total += ply
                self.thickness[row] = total = total * (2 if card.word(7).startswith("SYM") else 1)
                if card.kind(1) != WORD:
                    self.offset[row] = card.real(1, -total / 2) + total / 2

    def _read_sections(self) -> None:
        tapered = []
        for kind, read in _STATIONS.items():
            rows = np.flatnonzero(self.kind == kind)
            for row, card in zip(rows, self.cards[rows].records(), strict=True):
                stations = read(card)
                self.section[row] = len(self.sections)
                self.sections.append(min(stations, key=lambda each: each.area))
                if any(each.area > self.sections[-1].area for each in stations):
                    tapered.append(row)
        self.tapered = np.array(tapered, int)

    def add_rods(self, area: Floats, material: Ints, materials: Materials) -> Ints:
        """Make the properties that CONRODs carry on their own cards, and return each rod's."""
        distinct, position = np.unique(np.stack([area, material], axis=1), axis=0, return_inverse=True)
        first, material = len(self.properties), distinct[:, 1].astype(np.int32)
        self.material = np.concatenate([self.material, material])
        self.section = np.append(self.section, len(self.sections) + np.arange(len(distinct), dtype=np.int32))
        self.sections += [Section(each, is_rod=True) for each in distinct[:, 0].tolist()]
        self.properties += [Property("CONROD", unsupported=materials.reason(each)) for each in material]
        return (first + position.ravel()).astype(np.int32)
