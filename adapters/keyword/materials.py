"""`*MATERIAL` and the cards that belong to it."""

import math
from collections.abc import Sequence
from dataclasses import replace

from fepost.model import Fact, FactKind, Material
from fepost_adapters.keyword.cards import Card, Row, look_up
from fepost_adapters.keyword.fields import canonical, parse_number, quoted

_NOT_LINEAR_ELASTIC = ("HYPERELASTIC", "HYPERFOAM", "USERMATERIAL")
_TEMPERATURE_COLUMN = 2


class Materials:
    """A deck's materials. `unsupported` gives for each the reason why it cannot be assessed, if any.

    Of data at several temperatures, the lowest modulus and the lowest yield stress count, and the highest
    of the `densities`. One that is no number is NaN.
    """

    def __init__(self, cards: Sequence[Card], width: int | None = None) -> None:
        self.materials: list[Material] = []
        self.unsupported: list[str] = []
        self.densities: list[float] = []
        self.facts: list[Fact] = []
        self._positions: dict[str, int] = {}
        self._width = width
        for card in cards:
            if card.keyword == "MATERIAL":
                self._begin(card)
            elif card.keyword in ("ELASTIC", "PLASTIC", "DEFORMATIONPLASTICITY", *_NOT_LINEAR_ELASTIC):
                self._describe(card)
            elif card.keyword == "DENSITY" and self.densities:
                given = [parse_number(row.text(0)[:width] or "0") for row in card.rows()]
                self.densities[-1] = max((math.nan if each is None else each for each in given), default=0.0)

    def add(self, material: Material, unsupported: str = "") -> int:
        """Append a material that has no density yet, and give its position."""
        self.materials.append(material)
        self.unsupported.append(unsupported)
        self.densities.append(0.0)
        return len(self.materials) - 1

    def density(self, name: str) -> float:
        """That of the material with this canonical name; NaN if there is none."""
        return self.densities[self._positions[name]] if name in self._positions else math.nan

    def position(self, name: str, place: Card | Row) -> int:
        """Position of the material that a card or line names."""
        return look_up("material", name, self._positions, place)

    def _begin(self, card: Card) -> None:
        name = card.required("NAME")
        if canonical(name) in self._positions:
            raise card.error(f"the material {quoted(name)} is defined twice", "Remove or rename one.")
        self._positions[canonical(name)] = self.add(
            Material(name, math.nan, math.nan), "material without elastic constants"
        )

    def _describe(self, card: Card) -> None:
        if not self.materials:
            raise card.error(f"{card.title} comes before any *MATERIAL", "Put it under its material.")
        if card.keyword in _NOT_LINEAR_ELASTIC:
            self.unsupported[-1] = f"material with {card.title}"
        elif card.keyword == "PLASTIC":
            self._plastic(card)
        elif card.option("TYPE", "ISO").startswith("ISO"):
            self._elastic(card)
        else:
            self.unsupported[-1] = "anisotropic material"

    def _lowest(self, card: Card, rows: list[Row], column: int, quantity: str) -> Row:
        """The row with the lowest value in `column`, which must be positive."""
        row = min(rows or [card.first_row()], key=lambda each: each.number(column, width=self._width))
        if (value := row.number(column, width=self._width)) <= 0:
            raise row.error(f"the {quantity} is not positive")
        if any(each.number(column, width=self._width) != value for each in rows):
            subject = f"{quantity} of material {self.materials[-1].name}"
            text = f"The {subject} depends on temperature; the lowest value, {value:g}, is used."
            self.facts.append(Fact(FactKind.IDLE_INPUT, subject, text))
        return row

    def _elastic(self, card: Card) -> None:
        row = self._lowest(card, card.rows(), 0, "Young's modulus")
        modulus, ratio = (row.number(column, width=self._width) for column in (0, 1))
        if not -1 < ratio <= 0.5:
            raise row.error(f"Poisson's ratio is {ratio:g}", "Give a value between -1 and 0.5.")
        self._update(youngs_modulus=modulus, poisson_ratio=ratio)
        self.unsupported[-1] = ""
        if card.keyword == "DEFORMATIONPLASTICITY":
            row = self._lowest(card, card.rows(), 2, "yield stress")
            self._update(yield_stress=row.number(2, width=self._width))

    def _plastic(self, card: Card) -> None:
        if card.option("HARDENING") == "USER":
            return
        rows = card.rows()
        if card.option("HARDENING") != "JOHNSONCOOK":
            # Yielding begins at the first point of each temperature's curve.
            rows = list({row.number(_TEMPERATURE_COLUMN): row for row in reversed(rows)}.values())
        row = self._lowest(card, rows, 0, "yield stress")
        self._update(yield_stress=row.number(0, width=self._width))

    def _update(self, **values: float) -> None:
        self.materials[-1] = replace(self.materials[-1], **values)  # type: ignore[arg-type]
