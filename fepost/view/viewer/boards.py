"""The boards of text round the model: the header, the side bar and the list of keys."""

from functools import lru_cache
from typing import Any

from numpy.typing import NDArray

from fepost.results.colours import CREST, FAINT, INK, RECTANGLE, SELECTED, TROUGH, VERDICT_COLOURS
from fepost.view.lettering import Board, text_width
from fepost.view.viewer.frame import Captions, Card

SIDE_WIDTH = 380
_PAPER, _LEFT, _TALLEST = "#f1f4f7", 14, 300
_ENTRIES = 3
_KEYS = (
    ("click", "select"),
    ("n / p", "next, previous hotspot"),
    ("c", "load case"),
    ("e", "envelope"),
    ("f", "field"),
    ("t", "threshold"),
    ("g", "group"),
    ("Shift", "steps back"),
    ("x y z", "clip"),
    ("↑ ↓", "move the clip"),
    ("v", "above, below"),
    ("Esc", "show all"),
)
_ANY_WINDOW = (("q", "quit"), ("drag", "turn"), ("Shift+drag", "pan"), ("wheel", "zoom"))


def header(captions: Captions, width: int) -> NDArray[Any]:
    """The board with the verdict and what is shown. It keeps a line for what is hidden, so nothing moves."""
    board = Board(width, _TALLEST, _PAPER)
    board.write(_LEFT, captions.title, 19, VERDICT_COLOURS[captions.verdict], bold=True)
    board.write(_LEFT, captions.basis, 14, FAINT)
    board.y += 3
    board.write(_LEFT, captions.showing, 15, bold=True)
    board.write(_LEFT, captions.hidden, 14, "#a04a00")
    return board.pixels(board.y + 4)


@lru_cache(1)
def footer(is_review: bool, width: int) -> NDArray[Any]:
    """The list of keys, and of what the mouse does."""
    board, x = Board(width, _TALLEST, _PAPER), float(_LEFT)
    for key, action in _KEYS + _ANY_WINDOW if is_review else _ANY_WINDOW:
        if x + text_width(f"{key} {action}", 13, bold=True) > width:
            x, board.y = _LEFT, board.y + 20
        x = board.put(board.put(x, f"{key} ", 13, bold=True), action, 13, FAINT) + 20
    return board.pixels(board.y + 26)


def side_bar(captions: Captions, height: int) -> NDArray[Any]:
    """The board with the legend and the selected member, in the largest type that fits."""
    for size in range(14, 7, -1):
        board = Board(SIDE_WIDTH, height, _PAPER)
        board.write(_LEFT, captions.legend_title, size + 1, bold=True)
        board.y += 4
        for colour, label in captions.legend:
            board.draw.rectangle((_LEFT, board.y + 1, _LEFT + 30, board.y + size + 3), colour, INK)
            board.write(_LEFT + 40, label, size)
        board.draw.line((_LEFT, board.y + 10, SIDE_WIDTH - _LEFT, board.y + 10), "#c3cbd3")
        board.y += 20
        if captions.card:
            _write_card(board, captions.card, size, captions.has_buckle)
        elif captions.is_review:
            hint = "Click a panel, stiffener or pillar for its numbers, or press n for the worst hotspot."
            board.write(_LEFT, hint, size, FAINT)
            _write_unsettled(board, captions.unsettled, size)
        if board.y <= height:
            break
    return board.pixels(height)


def _write_unsettled(board: Board, entries: tuple[str, ...], size: int) -> None:
    if entries:
        board.y += 12
        board.write(_LEFT, "Against a pass", size + 1, bold=True)
    rest = [f"{len(entries) - _ENTRIES} more: see summary.txt."] * (len(entries) > _ENTRIES)
    for text in (*entries[:_ENTRIES], *rest):
        board.y += 4
        board.write(_LEFT, text, size - 1)


def _write_card(board: Board, card: Card, size: int, has_buckle: bool) -> None:
    board.write(_LEFT, card.title, size + 3, VERDICT_COLOURS[card.status], bold=True)
    board.y += 4
    for label, text in card.rows:
        board.put(_LEFT, label, size, FAINT)
        board.write(_LEFT + 7.5 * size, text, size)
    board.y += 6
    labels = {label for label, _ in card.rows}
    if labels & {"Stress", "Stress x, y"}:
        board.write(_LEFT, "Compression is positive.", size - 1, FAINT)
    marks = [(SELECTED, "as meshed"), (RECTANGLE, "equivalent rectangle; x along a, y along b")]
    for colour, label in marks[: 1 + ("a, b, t" in labels)]:
        board.draw.line((_LEFT, board.y + 0.7 * size, _LEFT + 30, board.y + 0.7 * size), colour, 4)
        board.write(_LEFT + 40, label, size - 1, FAINT)
    if has_buckle:
        y = board.y + 0.7 * size
        board.draw.line((_LEFT, y, _LEFT + 30, y), INK, 5)
        for start, colour in ((_LEFT + 1, CREST), (_LEFT + 16, TROUGH)):
            board.draw.line((start, y, start + 13, y), colour, 3)
        board.write(_LEFT + 40, "buckling mode, to either side (fepost's own)", size - 1, FAINT)
    if card.command:
        board.y += 8
        board.write(_LEFT, "For the calculation, type", size - 1, FAINT)
        board.write(_LEFT, card.command, size, bold=True)
