"""Parts and their instances: which cards belong to which, and where their nodes lie."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from fepost.model.arrays import Floats
from fepost.model.geometry import norm, unit
from fepost_adapters.abaqus.keywords import refuse_parameters
from fepost_adapters.keyword.axes import turned
from fepost_adapters.keyword.cards import Card, Row
from fepost_adapters.keyword.fields import canonical, quoted
from fepost_adapters.keyword.mesh import merged_nodes, read_nodes
from fepost_adapters.keyword.sets import Sets

_ASSEMBLY_ONLY = ("BOUNDARY", "TRANSFORM", "STEP", "CLOAD", "DLOAD", "DSLOAD")


@dataclass(frozen=True, eq=False)
class Placement:
    """The place of an instance or a `*System`. The rows of `axes` are its axes in the outer system."""

    axes: Floats = field(default_factory=lambda: np.eye(3))
    origin: Floats = field(default_factory=lambda: np.zeros(3))

    @property
    def is_rotated(self) -> bool:
        """Whether directions change."""
        return bool(np.abs(self.axes - np.eye(3)).max() > 1e-9)

    def points(self, local: Floats) -> Floats:
        """Local points in the outer system."""
        return self.directions(local) + self.origin

    def directions(self, local: Floats) -> Floats:
        """Local vectors in the outer system."""
        return local @ self.axes


@dataclass(frozen=True, eq=False)
class Instance:
    """A part instance with its cards. The assembly, or a flat deck, is the instance without a name."""

    name: str
    cards: list[Card]
    placement: Placement

    def cards_of(self, *keywords: str) -> tuple[Card, ...]:
        """Its cards with these keywords, in deck order."""
        return tuple(card for card in self.cards if card.keyword in keywords)


def read_instances(cards: Sequence[Card]) -> list[Instance]:
    """The instances in deck order, each with its part's cards and its own, then the assembly."""
    outside: list[Card] = []
    blocks: list[list[Card]] = []
    opening: Card | None = None
    for card in cards:
        if opening is None and card.keyword in ("PART", "INSTANCE"):
            opening = card
            blocks.append([card])
        elif opening is not None and card.keyword == f"END{opening.keyword}":
            opening = None
        elif card.keyword in ("PART", "INSTANCE", "ENDPART", "ENDINSTANCE") or (
            opening is not None and card.keyword in _ASSEMBLY_ONLY
        ):
            raise card.error(
                f"{card.title} is {'inside' if opening else 'outside'} a part or instance",
                "Move it, or look for a missing *END PART or *END INSTANCE.",
            )
        else:
            (outside if opening is None else blocks[-1]).append(card)
    if opening is not None:
        raise opening.error(f"this {opening.title} has no end", "Check that the deck is complete.")
    parts, instances = _by_name(blocks, "PART"), _by_name(blocks, "INSTANCE")
    if parts and not instances:
        raise blocks[0][0].error("the deck has parts but no *INSTANCE", "Give the deck that was solved.")
    return [*(_instance(block, parts) for block in instances.values()), Instance("", outside, Placement())]


def _by_name(blocks: list[list[Card]], keyword: str) -> dict[str, list[Card]]:
    named: dict[str, list[Card]] = {}
    for block in blocks:
        if (card := block[0]).keyword == keyword:
            refuse_parameters(card, "LIBRARY", "INSTANCE", remedy="Give a deck that holds the whole model.")
            if named.setdefault(canonical(card.required("NAME")), block) is not block:
                cause = f"the {keyword.lower()} {quoted(card.required('NAME'))} is defined twice"
                raise card.error(cause, "Remove or rename one.")
    return named


def _instance(block: list[Card], parts: dict[str, list[Card]]) -> Instance:
    card, part = block[0], block[0].required("PART")
    if canonical(part) not in parts:
        raise card.error(f"the part {quoted(part)} is not defined", "Add it, or the *INCLUDE that holds it.")
    return Instance(card.required("NAME").upper(), parts[canonical(part)][1:] + block[1:], _placement(card))


def point(row: Row, column: int = 0) -> Floats:
    """Three numbers of a line."""
    values = np.array([row.number(column + each) for each in range(3)])
    if np.abs(values).max() > 1e15:
        raise row.error("a coordinate is larger than 1e+15")
    return values


def _placement(card: Card) -> Placement:
    """The place of an `*Instance`: its translation comes first, then its rotation."""
    rows = card.rows()
    shift = point(rows.pop(0)) if rows and len(rows[0].fields) <= 3 else np.zeros(3)
    if len(rows) > 1 or (rows and len(rows[0].fields) != 7):
        raise rows[-1].error("*INSTANCE takes a translation, then two points on an axis and an angle")
    if not rows or not rows[0].number(6):
        return Placement(origin=shift)
    a, b = point(rows[0]), point(rows[0], 3)
    if norm(b - a) == 0:
        raise rows[0].error("the two points of the rotation's axis coincide")
    axes = turned(np.eye(3), unit(b - a), rows[0].number(6))
    return Placement(axes, (shift - a) @ axes + a)


def _system(card: Card) -> Placement:
    rows = card.rows()
    if not rows:
        return Placement()
    origin = point(rows[0])
    if len(rows[0].fields) <= 3:
        return Placement(origin=origin)
    x = point(rows[0], 3) - origin
    if len(rows) > 1:
        z = np.cross(x, point(rows[1]) - origin)
    else:
        x[2], z = 0.0, np.array([0.0, 0.0, 1.0])
    if norm(x) == 0 or norm(z) == 0:
        raise rows[0].error("the points of *SYSTEM do not define a system")
    return Placement(unit(np.array([x, np.cross(z, x), z])), origin)


def node_systems(cards: Sequence[Card]) -> Iterator[tuple[Card, Placement]]:
    """Each `*Node` card with the `*System` in force."""
    system = Placement()
    for card in cards:
        if card.keyword == "SYSTEM":
            system = _system(card)
        elif card.keyword == "NODE":
            yield card, system


def part_nodes(cards: Sequence[Card]) -> tuple[Sets, Floats]:
    """A part's nodes with their sets, and their places in the part's coordinates."""
    given = [(read_nodes(card), system) for card, system in node_systems(cards)]
    placed = [replace(each, xyz=system.points(_cartesian(each.card, each.xyz))) for each, system in given]
    return merged_nodes(placed)


def _cartesian(card: Card, given: Floats) -> Floats:
    kind = card.option("SYSTEM", "R")
    if kind == "R":
        return given
    if kind not in ("C", "S"):
        raise card.error(f"*NODE with SYSTEM={kind} is not supported", "Use R, C or S.")
    radius, angle, height = given[:, 0], np.radians(given[:, 1]), given[:, 2]
    if kind == "S":
        radius, height = radius * np.cos(np.radians(height)), radius * np.sin(np.radians(height))
    return np.column_stack([radius * np.cos(angle), radius * np.sin(angle), height])
