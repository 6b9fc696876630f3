"""The line of a key in TOML text, which the parser does not keep."""

import tomllib
from collections.abc import Iterator
from typing import Any

Place = tuple[str | int, ...]


def line_of(text: str, place: Place) -> int | None:
    """The line of the key at `place`, such as ("assign", 2, "group"), or of the nearest table round it."""
    lines: dict[Place, int] = {}
    table: Place = ()
    blocks: dict[str, int] = {}
    for number, start, parsed in _statements(text):
        keys = _key_chain(parsed)
        if not start.startswith("["):
            here = (*table, *keys)
        else:
            name = keys[0]
            if start.startswith("[[") and len(keys) == 1:
                blocks[name] = blocks.get(name, -1) + 1
            here = table = (name, blocks[name], *keys[1:]) if name in blocks else keys
        for length in range(1, len(here) + 1):
            lines.setdefault(here[:length], number)
    return next((lines[place[:n]] for n in range(len(place), 0, -1) if place[:n] in lines), None)


def _statements(text: str) -> Iterator[tuple[int, str, dict[str, Any]]]:
    """Each header or key of valid TOML: the shortest run of lines that parses by itself."""
    pending: list[str] = []
    for number, line in enumerate(text.split("\n"), 1):
        pending.append(line)
        if len(pending) > 1 and not any(end in line for end in ("]", "}", '"""', "'''")):
            continue
        try:
            parsed = tomllib.loads("\n".join(pending))
        except tomllib.TOMLDecodeError:
            continue
        if parsed:
            yield number - len(pending) + 1, pending[0].lstrip(), parsed
        pending = []


def _key_chain(parsed: Any) -> tuple[str, ...]:
    if not isinstance(parsed, dict) or len(parsed) != 1:
        return ()
    ((key, inner),) = parsed.items()
    return (key, *_key_chain(inner))
