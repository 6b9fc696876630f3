"""Stress tables of reports and .dat files: matched to the deck's elements, and turned into blocks."""

import re
import zlib
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from enum import Enum
from functools import cached_property
from pathlib import Path
from typing import cast

import numpy as np

from fepost.model import InputError
from fepost.model.arrays import Floats, Ints
from fepost_adapters.abaqus.deck_data import Deck
from fepost_adapters.abaqus.results.advice import another_model, cut_short
from fepost_adapters.abaqus.results.frames import Block, Variable

COMPONENTS = {
    "S": ("S11", "S22", "S12"),
    "SF": ("SF1", "SF2", "SF3"),
    "SSAVG": ("SSAVG1", "SSAVG2", "SSAVG3"),
}
VARIABLE_OF = {label: name for name, labels in COMPONENTS.items() for label in labels}
_POINTS_IN_PLANE = {"S4R": 1, "STRI3": 3}
_POINT_BITS, _PLACE_BITS = 5, 26
_FRACTION = re.compile(r"\(fraction *= *([-+]?\d*\.?\d+)")


class Position(Enum):
    """Where in an element a table's values lie."""

    CENTROID = "centroid"
    POINTS = "integration points"
    ELEMENT_NODES = "element nodes"


@dataclass(frozen=True, eq=False, kw_only=True)
class Rows:
    """Values at one section point. `elements` are positions among all of the deck's elements.

    `point` is the integration point or the place in the element's node list, from 1.
    """

    position: Position
    elements: Ints
    point: Ints
    values: dict[str, Floats]
    section_point: int = 0
    fraction: float = np.nan


def described_point(description: str) -> tuple[int, float]:
    """Section point and fraction for a report's words, such as `SNEG, (fraction = -1.0)`.

    Reports do not number section points, so the number only tells one description from another.
    """
    description = description.strip()
    if found := _FRACTION.search(description):
        return 0, float(found[1])
    if not description:
        return 0, np.nan
    return -1 - zlib.crc32(description.encode()) % (1 << _PLACE_BITS - 2), np.nan


class Elements:
    """Finds the deck's elements by the names that one result file gives them."""

    def __init__(self, deck: Deck, path: Path) -> None:
        self.deck, self.path = deck, path

    @cached_property
    def _types(self) -> tuple[list[str], Ints]:
        names, of_element = np.unique(self.deck.element_types, return_inverse=True)
        return names.tolist(), of_element

    def instance(self, region: str) -> int:
        """The instance meant by `NAME` or `NAME.Region_1`."""
        names, wanted = self.deck.model.instances, region.strip().strip('"').upper()
        for name in (wanted, wanted.rpartition(".")[0].strip('"'), wanted.partition(".")[0]):
            if name and name in names:
                return names.index(name)
            if name == ("ASSEMBLY" if self.deck.has_assembly else "PART-1-1") and "" in names:
                return names.index("")
        raise another_model(self.path, f"the deck has no instance for '{region}'")

    def find(self, instance: int, labels: Floats | Ints) -> Ints:
        """Positions of an instance's labels, all of which must exist."""
        is_label = (labels >= 0) & (labels < 2**31) & (labels == np.floor(labels))
        found = self.deck.find(instance, np.where(is_label, labels, 0).astype(np.int64))
        if (unknown := (found < 0) | ~is_label).any():
            name = self.deck.model.instances[instance]
            label = f"{name}.{labels[unknown][0]:.0f}".lstrip(".")
            raise another_model(self.path, f"the deck has no element {label}")
        return found

    def points(self, position: Position, elements: Ints, column: Floats) -> Ints:
        """`Rows.point` from a table's column of integration points or node labels."""
        if position is Position.CENTROID:
            return np.ones(len(elements), np.int64)
        if position is Position.ELEMENT_NODES:
            nodes = self.deck.element_nodes[elements]
            matches = (nodes >= 0) & (self.deck.model.nodes.ids[nodes] == column[:, None])
            fits, points, what = matches.any(axis=1), matches.argmax(axis=1) + 1, "node"
        else:
            names, kind = self._types
            most = np.array([_POINTS_IN_PLANE.get(name, np.inf) for name in names])[kind[elements]]
            fits, points, what = (column >= 1) & (column <= most), column, "integration point"
        if not fits.all():
            row = fits.argmin()
            raise another_model(
                self.path, f"element {self.deck.label(elements[row])} has no {what} {column[row]:g}"
            )
        return np.minimum(points, (1 << _POINT_BITS) - 1).astype(np.int64)

    def blocks(
        self, read: Callable[..., Iterable[Rows]], tables: Iterable[object], *, omits_zero_rows: bool = False
    ) -> Iterator[Block]:
        """The blocks of one frame, from the rows that `read` gives for each of its tables."""
        kept = [self._on_shells_and_lines(rows) for table in tables for rows in read(table)]
        for position, label in {(rows.position, label) for rows in kept for label in rows.values}:
            alike = [rows for rows in kept if rows.position is position and label in rows.values]
            self._check(alike, label, omits_zero_rows)
        for rows in kept:
            for is_line, position_of in ((False, self.deck.shell_of), (True, self.deck.line_of)):
                places = position_of[rows.elements]
                for variable, labels in COMPONENTS.items():
                    components = {label: rows.values[label] for label in labels if label in rows.values}
                    if components and (places >= 0).any():
                        yield Block(
                            elements=places,
                            variable=cast(Variable, variable),
                            components=components,
                            is_line=is_line,
                            section_point=rows.section_point,
                            fraction=rows.fraction,
                        )

    def _on_shells_and_lines(self, rows: Rows) -> Rows:
        has_value = np.isfinite(list(rows.values.values())).any(axis=0)
        if np.isfinite(rows.fraction):
            names, kind = self._types
            is_solid = np.array([name.startswith(("C3D", "CP", "CAX", "T3D")) for name in names])
            if (wrong := has_value & is_solid[kind[rows.elements]]).any():
                raise another_model(
                    self.path, f"element {self.deck.label(rows.elements[wrong][0])} is no shell"
                )
        keep = has_value & (
            (self.deck.shell_of[rows.elements] >= 0) | (self.deck.line_of[rows.elements] >= 0)
        )
        values = {label: column[keep] for label, column in rows.values.items()}
        return replace(rows, elements=rows.elements[keep], point=rows.point[keep], values=values)

    def _check(self, tables: list[Rows], label: str, omits_zero_rows: bool) -> None:
        """Refuse a component's values if a point has two, or if an element lacks some of its points."""
        keys = np.concatenate([_keys(rows) for rows in tables])
        values = np.concatenate([rows.values[label] for rows in tables])
        order = np.argsort(keys, kind="stable")
        order = order[np.isfinite(values[order])]
        keys, values = keys[order], values[order]
        is_repeat = np.diff(keys, prepend=-1) == 0
        if (differs := is_repeat[1:] & ~np.isclose(values[1:], values[:-1], rtol=2e-3, atol=0)).any():
            element = int(keys[1:][differs][0] >> _PLACE_BITS + _POINT_BITS)
            raise InputError(
                f"element {self.deck.label(element)} has two different values of {label} in the same frame",
                file=self.path,
                remedy="Abaqus appends to an existing report. Write it again under a new name.",
            )
        places, count = np.unique(keys[~is_repeat] >> _POINT_BITS, return_counts=True)
        elements = places >> _PLACE_BITS
        names, kind = self._types
        is_points = tables[0].position is Position.POINTS
        full = np.array([_POINTS_IN_PLANE.get(name, 0) if is_points else 0 for name in names])
        np.maximum.at(full, kind[elements], count)
        partial = elements[count < full[kind[elements]]]
        if len(partial) and not omits_zero_rows:
            raise cut_short(self.path, f"element {self.deck.label(partial[0])} lacks some of its points")
        if len(partial):
            for rows in tables:
                rows.values[label][np.isin(rows.elements, partial)] = np.nan


def _keys(rows: Rows) -> Ints:
    """One number for each element, section point and point in the plane."""
    place = round(rows.fraction * 1000) + 5000 if np.isfinite(rows.fraction) else rows.section_point
    return (
        rows.elements.astype(np.int64) << _PLACE_BITS | place % (1 << _PLACE_BITS)
    ) << _POINT_BITS | rows.point
