"""A deck's files joined in INCLUDE order and split into control and bulk data."""

import re
from bisect import bisect_right
from collections import Counter
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

from fepost.model import Fact, FactKind, InputError
from fepost.model.files import MAX_TEXT_BYTES, decode, find_included, read_text
from fepost_adapters.limits import MAX_INCLUDE_DEPTH, MAX_INCLUDE_REPEATS, MAX_INCLUDES

_SCAN_BYTES = 1 << 16
_STATEMENT = rb"[ \t]*+(?=[IiCcBbEe][NnEe])(?i:(INCLUDE|CEND|BEGIN|ENDDATA)\b)"
_FIRST_STATEMENT, _NEXT_STATEMENT = re.compile(_STATEMENT), re.compile(rb"\n" + _STATEMENT)
_FILE_NAME = re.compile(rb"""[ \t]*(?:\n[ \t]*(?=['"]))?(?:'([^']{1,4096})'|"([^"]{1,4096})"|([^'"$\n]+))""")


@dataclass
class Text:
    """Lines from several files, which remember where they came from."""

    pieces: list[memoryview] = field(default_factory=list)
    _starts: list[int] = field(default_factory=list)
    _origins: list[tuple[Path, int]] = field(default_factory=list)
    _line_count: int = 0

    def add(self, data: bytes, start: int, stop: int, path: Path, line: int) -> int:
        """Append whole lines, of which the first is `line` of `path`. Returns how many."""
        count = data.count(b"\n", start, stop)
        self.pieces.append(memoryview(data)[start:stop])
        self._starts.append(self._line_count)
        self._origins.append((path, line))
        self._line_count += count
        return count

    def take(self, padding: int = 0) -> bytes:
        """All the lines and `padding` blanks. The text is handed over, so that it is held only once."""
        pieces, self.pieces = self.pieces, []
        return b"".join([*pieces, b" " * padding])

    def error(self, index: int, cause: str, remedy: str) -> InputError:
        """An error at the line with this index in the joined text."""
        piece = bisect_right(self._starts, index) - 1
        path, line = self._origins[piece]
        return InputError(cause, file=path, line=line + index - self._starts[piece], remedy=remedy)


class Source:
    """Reads a deck. `control` is the executive and case control, and is empty for bulk data alone."""

    def __init__(self, path: Path, *, must_end: bool = False) -> None:
        self.control, self.bulk = Text(), Text()
        self.warnings: list[str] = []
        self.facts: list[Fact] = []
        self._deck = path
        self._has_cend = self._in_bulk = self._ended = False
        self._missing: list[InputError] = []
        self._size = self._includes = 0
        self._reads: Counter[Path] = Counter()
        self._resolved = cache(Path.resolve)
        self._read(path, ())
        if self._missing:
            raise self._missing[0]
        if self._has_cend and not self._in_bulk:
            raise InputError("the deck has no BEGIN BULK", file=path, remedy="Check that it is complete.")
        self.lacks_end = self._in_bulk and not self._ended
        if self.lacks_end:
            if must_end and self._ends_within_line:
                cause = "the deck stops within a line and has no ENDDATA, so it seems to be cut short"
                raise InputError(cause, file=path, remedy="Copy it again, or add ENDDATA if it is whole.")
            self.warnings.append("The deck has no ENDDATA; check that it is complete.")
        self.files = list(self._reads)

    def _read(self, path: Path, parents: tuple[Path, ...]) -> None:
        data = read_text(path)
        if not parents:
            self._ends_within_line = not data.endswith(b"\n")
        data = data if data.endswith(b"\n") else data + b"\n"
        self._reads[path] += 1
        self._size += len(data)
        at, line = 0, 1
        while not self._ended:
            found = (at == 0 and _FIRST_STATEMENT.match(data)) or _next_statement(data, max(at - 1, 0))
            stop = data.rfind(b"\n", 0, found.end()) + 1 if found else len(data)
            line += self.bulk.add(data, at, stop, path, line)
            if not found:
                return
            word, end = found[1].upper(), found.end()
            if word == b"INCLUDE":
                end = self._include(data, end, line, (*parents, path))
            at = data.index(b"\n", end) + 1
            if word == b"BEGIN":
                self._begin(data[end:at], path, line)
            elif word == b"CEND":
                self._end_executive(path, line)
            elif word == b"ENDDATA":
                self._ended = True
                if parents:
                    self.warnings.append(f"ENDDATA in {path.name} ends the deck; nothing after it is read.")
            line += data.count(b"\n", found.end(), at)

    def _end_executive(self, path: Path, line: int) -> None:
        if not self._in_bulk:
            self.bulk.add(b"CEND\n", 0, 5, path, line)
            self._has_cend = True
            if self._missing:
                text = f"In executive control, which holds nothing of the model, {self._missing[0].cause}."
                self.facts.append(Fact(FactKind.IDLE_INPUT, "INCLUDE", text, count=len(self._missing)))
            self._missing = []

    def _begin(self, rest: bytes, path: Path, line: int) -> None:
        words = decode(rest.partition(b"$")[0]).upper().split()
        if words not in ([], ["BULK"]):
            raise InputError(
                f"BEGIN {' '.join(words)} starts a superelement or module, which is not supported",
                file=path,
                line=line,
                remedy="Export the structure as one bulk data section.",
            )
        if not self._in_bulk:
            # Only now is it known that the lines so far were not bulk data.
            self.control, self.bulk, self._in_bulk = self.bulk, Text(), True

    def _include(self, data: bytes, at: int, line: int, chain: tuple[Path, ...]) -> int:
        """Read the file named at `at`, and return where its name ends."""

        def error(cause: str, remedy: str) -> InputError:
            return InputError(cause, file=chain[-1], line=line, remedy=remedy)

        found = _FILE_NAME.match(data, at)
        name = "".join(map(str.strip, decode(found[found.lastindex or 0]).split("\n"))) if found else ""
        if not found or not name:
            raise error("INCLUDE names no file", "Put the file's name in single quotes.")
        path = _existing(name, (chain[-1].parent, self._deck.parent))
        self._includes += 1
        if path is None:
            self._missing.append(
                error(f"the INCLUDE file {name!r} is not found", "Copy it beside the deck, or mend the path.")
            )
        elif self._resolved(path) in map(self._resolved, chain):
            raise error(f"{name!r} includes itself", "Remove the circular INCLUDE.")
        elif len(chain) > MAX_INCLUDE_DEPTH:
            raise error(f"INCLUDE is nested more than {MAX_INCLUDE_DEPTH} deep", "Nest the files less.")
        elif self._reads[path] >= MAX_INCLUDE_REPEATS:
            raise error(f"{name!r} is included more than {MAX_INCLUDE_REPEATS} times", "Include it once.")
        elif self._includes > MAX_INCLUDES or self._size > 2 * MAX_TEXT_BYTES:
            raise error("the included files are too many or too large", "Look for repeated INCLUDEs.")
        else:
            self._read(path, chain)
        return found.end()


def _next_statement(data: bytes, at: int) -> re.Match[bytes] | None:
    """The next INCLUDE, CEND, BEGIN or ENDDATA. Each has an N, and the commonest cards have none."""
    while at < len(data) - 1:
        end = data.find(b"\n", at + _SCAN_BYTES) + 1 or len(data)
        has_n = data.find(b"N", at, end) >= 0 or data.find(b"n", at, end) >= 0
        if has_n and (found := _NEXT_STATEMENT.search(data, at, end)):
            return found
        at = end - 1
    return None


def _existing(name: str, folders: tuple[Path, Path]) -> Path | None:
    """Find an INCLUDE file: a bare name first beside the including file, a path first from the deck."""
    return find_included(name, folders[::-1] if "/" in name or "\\" in name else folders)
