"""A keyword deck as a list of cards, with includes spliced in and every line's origin kept."""

import re
from collections import Counter
from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple, TypeVar

from fepost.model import InputError
from fepost.model.files import MAX_TEXT_BYTES, decode, find_included, read_head, read_text
from fepost_adapters.keyword.fields import canonical, parse_number, quoted
from fepost_adapters.limits import MAX_INCLUDE_DEPTH, MAX_INCLUDE_REPEATS, MAX_INCLUDES

Named = TypeVar("Named")
_HEAD_BYTES = 1 << 20
_TYPICAL_CARD = re.compile(
    rb"^[ \t]*\*[ \t]*(?:node|element|include|heading|material|part|step)[ \t]*(?:,|$)", re.I | re.M
)
_PARAMETER = re.compile(r'(?:"[^"]*"|[^,])+')
_CONTINUATION = re.compile(rb"[ \t]*[A-Za-z][A-Za-z0-9 \t,]*=")


class Chunk(NamedTuple):
    """Consecutive data lines of one file, the first of them at `line`."""

    file: Path
    line: int
    text: bytes


@dataclass(frozen=True, eq=False)
class Card:
    """A keyword line and its data lines.

    `keyword` and the keys of `parameters` are in upper case without blanks; values keep their spelling.
    `title` is the keyword for messages, such as `*SHELL SECTION`. `comments` are those just above it.
    """

    keyword: str
    title: str
    parameters: dict[str, str]
    file: Path
    line: int
    comments: tuple[str, ...] = ()
    chunks: list[Chunk] = field(default_factory=list)

    def error(self, cause: str, remedy: str = "Correct the card.") -> InputError:
        """An error at the keyword line."""
        return InputError(cause, file=self.file, line=self.line, remedy=remedy)

    def has(self, parameter: str) -> bool:
        """Whether the parameter is given, with or without a value."""
        return parameter in self.parameters

    def option(self, parameter: str, default: str = "") -> str:
        """A parameter's value in upper case without blanks."""
        return canonical(self.parameters.get(parameter, default))

    def required(self, parameter: str) -> str:
        """A parameter's value as it is spelled."""
        if not self.parameters.get(parameter):
            raise self.error(f"{self.title} has no {parameter}", f"Add {parameter}= to the card.")
        return self.parameters[parameter]

    def number(self, parameter: str, default: float = 0.0) -> float:
        """A parameter's value as a number."""
        text = self.option(parameter)
        value = parse_number(text) if text else default
        if value is None:
            raise self.error(f"{parameter}={quoted(text)} on {self.title} is not a number")
        return value

    def rows(self) -> list["Row"]:
        """The data lines that are not blank. For cards of many lines, use `Table`."""
        return [
            Row(self, chunk.file, chunk.line + offset, tuple(canonical(decode(line)).rstrip(",").split(",")))
            for chunk in self.chunks
            for offset, line in enumerate(chunk.text.split(b"\n"))
            if line.strip()
        ]

    def first_row(self) -> "Row":
        """The first data line, which must exist."""
        if not (rows := self.rows()):
            raise self.error(f"{self.title} has no data line", "Add the missing line.")
        return rows[0]


@dataclass(frozen=True, eq=False)
class Row:
    """A data line, its fields in upper case without blanks."""

    card: Card
    file: Path
    line: int
    fields: tuple[str, ...]

    def error(self, cause: str, remedy: str = "Correct the line.") -> InputError:
        """An error at this line."""
        return InputError(cause, file=self.file, line=self.line, remedy=remedy)

    def text(self, column: int) -> str:
        """A field, empty if the line ends before it."""
        return self.fields[column] if column < len(self.fields) else ""

    def number(self, column: int, default: float = 0.0, width: int | None = None) -> float:
        """A field as a number, read from its first `width` characters."""
        text = self.text(column)[:width]
        value = parse_number(text) if text else default
        if value is None:
            raise self.error(f"{quoted(text)} under {self.card.title} is not a number")
        return value


def look_up(kind: str, name: str, known: Mapping[str, Named], place: Card | Row) -> Named:
    """The material, surface or other `kind` of thing that a card or line names."""
    if canonical(name) not in known:
        raise place.error(f"the {kind} {quoted(name)} is not defined", f"Add its *{kind.upper()} card.")
    return known[canonical(name)]


def is_keyword_deck(path: Path) -> bool:
    """Whether the file begins like a keyword deck."""
    return _TYPICAL_CARD.search(read_head(path, _HEAD_BYTES, text=True)) is not None


def refuse_results_as_deck(deck: Path, is_result: Callable[[Path], bool], solver: str) -> None:
    """Refuse a result file that is given in the deck's place. `solver` has its article: "an Abaqus"."""
    if not is_keyword_deck(deck) and is_result(deck):
        cause = f"this is {solver} result file, which holds no thicknesses, materials or loads"
        raise InputError(cause, file=deck, remedy="Give the .inp deck first, then its results.")


def read_cards(
    deck: Path,
    *,
    deck_folder_first: bool,
    spell_out: Callable[[Card], Card] = lambda card: card,
    data_files: Collection[str] = (),
) -> tuple[list[Card], tuple[Path, ...]]:
    """The cards of a deck, and the files they came from.

    An included file is looked for beside the deck and beside the file that names it, in the order given.
    `spell_out` completes shortened names. The keywords in `data_files` take their data lines from INPUT=.
    """
    reader = _Reader(deck, deck_folder_first, spell_out, data_files)
    reader.read(deck, read_text(deck), (deck.resolve(),))
    return reader.cards, tuple(reader.files)


def _starred_lines(text: bytes) -> Iterator[tuple[int, int]]:
    """Start and end of each keyword or comment line, found without visiting the data lines."""
    end = 0
    while (star := text.find(b"*", end)) >= 0:
        start, end = text.rfind(b"\n", 0, star) + 1, text.index(b"\n", star) + 1
        if text[start:star].strip():
            continue
        if text[star + 1] != ord("*"):
            last = start
            while text[last:end].rstrip().endswith(b",") and _CONTINUATION.match(text, end):
                last, end = end, text.index(b"\n", end) + 1
        yield start, end


def _keyword_card(text: str, file: Path, line: int, comments: tuple[str, ...]) -> Card:
    keyword, _, rest = text.partition(",")
    pairs = (each.partition("=") for each in _PARAMETER.findall(rest))
    parameters = {canonical(name): value.strip().strip('"') for name, _, value in pairs if name.strip()}
    title = " ".join(keyword.upper().split())[:60]
    return Card(canonical(keyword[1:]), title, parameters, file, line, comments)


@dataclass
class _Reader:
    _deck: Path
    _deck_folder_first: bool
    _spell_out: Callable[[Card], Card]
    _data_files: Collection[str]

    def __post_init__(self) -> None:
        self.cards: list[Card] = []
        self.files = Counter([self._deck])
        self._included_files = self._included_bytes = 0
        self._comments: list[str] = []

    def read(self, path: Path, text: bytes, open_files: tuple[Path, ...]) -> None:
        text = text.rstrip(b"\x1a") + b"\n"
        if (zero := text.find(b"\0")) >= 0:
            line = text.count(b"\n", 0, zero) + 1
            raise InputError("the deck holds binary data", file=path, line=line, remedy="Write it again.")
        done, line = 0, 1
        for start, end in _starred_lines(text):
            self._add_data(Chunk(path, line, text[done:start]))
            line += text.count(b"\n", done, start)
            starred = decode(text[start:end]).strip()
            if starred.startswith("**"):
                self._comments.append(starred[2:].strip())
            else:
                card = self._spell_out(_keyword_card(starred, path, line, tuple(self._comments)))
                if card.keyword == "INCLUDE":
                    self._include(card, open_files)
                else:
                    self.cards.append(card)
                    self._comments.clear()
                    if card.keyword in self._data_files and card.has("INPUT"):
                        self._include(card, open_files)
            done, line = end, line + text.count(b"\n", start, end)
        self._add_data(Chunk(path, line, text[done:]))

    def _add_data(self, chunk: Chunk) -> None:
        if self.cards and chunk.text and not chunk.text.isspace():
            self.cards[-1].chunks.append(chunk)
            self._comments.clear()

    def _include(self, card: Card, open_files: tuple[Path, ...]) -> None:
        path = self._locate(card)
        if (resolved := path.resolve()) in open_files:
            raise card.error(f"{path.name} includes itself", "Remove the circular *INCLUDE.")
        if len(open_files) > MAX_INCLUDE_DEPTH:
            raise card.error(f"includes are nested more than {MAX_INCLUDE_DEPTH} deep", "Flatten them.")
        text = read_text(path)
        self._included_files += 1
        self._included_bytes += len(text)
        if self._included_files > MAX_INCLUDES or self._included_bytes > MAX_TEXT_BYTES:
            raise card.error(
                f"the includes exceed {MAX_INCLUDES} files or {MAX_TEXT_BYTES / 2**30:g} GiB",
                "Look for files that are included over and over.",
            )
        self.files[path] += 1
        if self.files[path] > MAX_INCLUDE_REPEATS:
            cause = f"{path.name} is included more than {MAX_INCLUDE_REPEATS} times"
            raise card.error(cause, "Look for files that include others twice.")
        self.read(path, text, (*open_files, resolved))

    def _locate(self, card: Card) -> Path:
        name = card.required("INPUT")
        folders = [self._deck.parent, card.file.parent][:: 1 if self._deck_folder_first else -1]
        if found := find_included(name, folders):
            return found
        raise card.error(
            f"the included file {name!r} is not found", "Put it beside the deck, or correct INPUT=."
        )
