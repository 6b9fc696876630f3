"""A calculation sheet as plain data, for any layout. Numbers are unrounded; NaN is unknown."""

from dataclasses import dataclass

from fepost.results.findings import Status

Cell = str | int | float


@dataclass(frozen=True)
class Quantity:
    symbol: str
    value: Cell
    unit: str = ""
    meaning: str = ""
    clause: str = ""


@dataclass(frozen=True)
class Listing:
    """A table with at least one row."""

    header: tuple[str, ...]
    rows: tuple[tuple[Cell, ...], ...]


@dataclass(frozen=True)
class Section:
    """Read in this order: notes, listing, quantities, conclusions."""

    title: str
    notes: tuple[str, ...] = ()
    listing: Listing | None = None
    quantities: tuple[Quantity, ...] = ()
    conclusions: tuple[str, ...] = ()


@dataclass(frozen=True)
class Sheet:
    """`status` is the member's, over all load cases.

    `discrepancy` is empty unless the steps end in another result than the stored one. It must be shown.
    """

    title: str
    status: Status
    sections: tuple[Section, ...]
    discrepancy: str = ""

    def value(self, symbol: str) -> Cell:
        """The last quantity with this symbol."""
        return {each.symbol: each.value for part in self.sections for each in part.quantities}[symbol]
