"""One view as plain data, which can be handed to another process."""

from dataclasses import dataclass
from typing import NamedTuple

from fepost.model.arrays import Bools, Floats, Ints
from fepost.results.findings import Status


class Pose(NamedTuple):
    """The direction from the model to the eye, the direction that is up, and the points to fit."""

    towards_eye: Floats
    up: Floats
    fit: Floats


class Card(NamedTuple):
    """The numbers of the selected member."""

    title: str
    status: Status
    rows: tuple[tuple[str, str], ...]
    command: str


class Marks(NamedTuple):
    """What is drawn over the selection, as (n, 2, 3) segments, and where its x and y axes are labelled."""

    edges: Floats
    rectangle: Floats
    axes: Floats
    tips: Floats


@dataclass(frozen=True, eq=False, kw_only=True)
class Captions:
    """All the text round the model."""

    verdict: Status
    title: str
    basis: str
    showing: str
    hidden: str
    legend_title: str
    legend: tuple[tuple[str, str], ...]  # colour and label
    card: Card | None


@dataclass(frozen=True, eq=False, kw_only=True)
class Frame:
    """The cells that are shown, with points in a unit box and colours as RGB bytes."""

    points: Floats
    cells: Ints  # in the mesh: those of `corners`, then those of `lines`
    corners: Ints
    lines: Ints
    rgb: Ints
    is_bold: Bools  # per line: whether it fails, is a pillar or lacks a check that is due
    outline: Ints
    ghost: Ints  # the outlines of hidden panels
    marks: Marks
    captions: Captions
