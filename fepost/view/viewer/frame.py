"""A frame: one view of the viewer as plain data, which can be handed to another process."""

from dataclasses import dataclass
from typing import NamedTuple

from fepost.model.arrays import Ints
from fepost.results.findings import Status
from fepost.view.figure import Figure


class Card(NamedTuple):
    """The numbers of the selected member."""

    title: str
    status: Status
    rows: tuple[tuple[str, str], ...]
    command: str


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
    unsettled: tuple[str, ...] = ()  # the open entries of the account, and the requirements missed
    card: Card | None = None
    has_buckle: bool = False  # whether that member's buckling mode is drawn
    is_review: bool = True  # whether the viewer's keys and clicks work


@dataclass(frozen=True, eq=False, kw_only=True)
class Frame(Figure):
    """A figure with the text round it."""

    cells: Ints  # in the mesh, of each face and line
    captions: Captions
