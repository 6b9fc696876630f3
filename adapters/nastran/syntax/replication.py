"""Expansion of the replication marks `=`, `==`, `*x` and `=n`.

Generated lines are parted by carriage returns, which no file has left, so line numbers stay true.
"""

import re
from collections.abc import Callable, Container

from fepost.model import InputError

MAX_REPLICATED_CARDS = 1_000_000
_REPEAT = re.compile(rb"=\(?(\d{1,12})\)?")
_BARE_POWER = re.compile(rb"(?<=[\d.])(?=[+-])")


def expand_replication(
    text: bytes, needed: Container[str], error: Callable[[int, str, str], InputError]
) -> bytes:
    """The text with replicated cards written out. What cannot be expanded is refused on `needed` cards."""
    pieces: list[bytes | memoryview] = []
    view = memoryview(text)
    done = at = total = 0
    above: list[bytes] = []
    marks: list[bytes] = []
    while (at := text.find(b"=", at)) >= 0:
        start, at = text.rfind(b"\n", 0, at) + 1, text.index(b"\n", at)
        fields = _fields(text[start:at])
        if not any(each in (b"=", b"==") for each in fields) and not _REPEAT.fullmatch(fields[0]):
            continue
        name, is_plain = above[0] if above else b"", True
        for line in reversed(text[max(done, start - 65536) : start].split(b"\n")):
            if any(written := _fields(line)):
                above, marks, name = written, [], written[0]
                if name[:1].isalpha():
                    break
                is_plain = False
        repeat = _REPEAT.fullmatch(fields[0])
        count, marks = (int(repeat[1]), marks) if repeat else (1, fields)
        if (total := total + count) > MAX_REPLICATED_CARDS:
            cause = f"replication makes more than {MAX_REPLICATED_CARDS:,} cards"
            raise error(text.count(b"\n", 0, start), cause, "Write the cards out in full.")
        try:
            if not (is_plain and above and marks and (marks[0][:1] == b"=" or marks[0][:1].isalpha())):
                raise ValueError
            lines = [b",".join(above := _replicated(above, marks)) + b"," for _ in range(count)]
        except ValueError:
            name = fields[0] if fields[0][:1].isalpha() else name
            if not name or name.decode("latin-1").rstrip("*").upper() in needed:
                cause = "this replication cannot be expanded; it is read only on cards of one line"
                raise error(text.count(b"\n", 0, start), cause, "Write the cards out in full.") from None
            lines, above = [], [name]
        pieces += [view[done:start], b"\r".join(lines)]
        done = at
    return b"".join([*pieces, view[done:]]) if pieces else text


def _fields(line: bytes) -> list[bytes]:
    line = line.partition(b"$")[0]
    if b"," in line:
        return [each.strip() for each in line.split(b",")]
    width = 16 if b"*" in line[:8] else 8
    return [line[:8].strip(), *(line[at : at + width].strip() for at in range(8, 72, width))]


def _replicated(above: list[bytes], marks: list[bytes]) -> list[bytes]:
    fields: list[bytes] = []
    for position, mark in enumerate(marks):
        old = above[position] if position < len(above) else b""
        if mark == b"==":
            fields += above[position:]
            break
        is_step = position > 0 and mark.startswith(b"*")
        fields.append(old if mark == b"=" else _added(old, mark[1:].strip(b"()")) if is_step else mark)
    while len(fields) > 1 and not fields[-1]:
        fields.pop()
    return fields


def _added(old: bytes, step: bytes) -> bytes:
    if b"." not in old + step:
        return b"%d" % (int(old or b"0") + int(step))
    terms = (_BARE_POWER.sub(b"E", each.upper().replace(b"D", b"E")) for each in (old or b"0", step))
    return b"%.14E" % sum(map(float, terms))
