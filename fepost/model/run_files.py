"""Which deck each result file belongs to, and whether it is as new as that deck."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import takewhile
from pathlib import Path
from typing import TYPE_CHECKING

from fepost.model.files import plain_name, read_text, siblings
from fepost.model.model import Model

if TYPE_CHECKING:
    from fepost.model.adapter import Adapter

# A copy, clone or installation writes its files in any order, and a slow network takes its time.
_SLACK_SECONDS, _SLOW_COPY_BYTES_PER_SECOND = 60, 5e6


def has_deck_suffix(adapter: "Adapter", path: Path) -> bool:
    return _suffix(path) in getattr(adapter, "deck_suffixes", ())


def sort_into_runs(adapter: "Adapter", deck: Path, named: Sequence[Path]) -> dict[Path, list[Path]]:
    """Each deck with its result files, `deck` first.

    A file belongs to the deck of its stem beside it, or else to the last deck that was named before it.
    """
    files = list({path.resolve(): path for path in named}.values())
    decks = [deck, *(path for path in files if _is_deck(adapter, path, deck, files))]
    spelt = {path.resolve(): path for path in reversed(decks)}
    runs: dict[Path, list[Path]] = {spelt[path.resolve()]: [] for path in decks}
    last = deck
    for path in files:
        if path in decks[1:]:
            last = spelt[path.resolve()]
            continue
        own = next((each for each in runs if run_name(each) == run_name(path)), None)
        own = own or _deck_beside(adapter, path, deck, files) or last
        runs.setdefault(spelt.setdefault(own.resolve(), own), []).append(path)
    if len(decks) > 1 or not files:
        for each in decks:
            runs[spelt[each.resolve()]] = runs[spelt[each.resolve()]] or list(adapter.find_results(each))
    return runs


def run_name(path: Path) -> tuple[Path, str]:
    """What the files of one run have in common."""
    return path.parent.resolve(), plain_name(path).stem.casefold()


def _suffix(path: Path) -> str:
    return plain_name(path).suffix.lower()


def _deck_beside(adapter: "Adapter", result: Path, first: Path, files: Sequence[Path]) -> Path | None:
    suffixes = tuple(dict.fromkeys((_suffix(first), *getattr(adapter, "deck_suffixes", ()))))
    return next((each for each in siblings(result, suffixes) if _is_deck(adapter, each, first, files)), None)


def _is_deck(adapter: "Adapter", path: Path, first: Path, files: Sequence[Path]) -> bool:
    results = [each for each in files if not has_deck_suffix(adapter, each)]
    if has_deck_suffix(adapter, path):
        return adapter.confidence(path, results) > 0
    if _suffix(path) != _suffix(first):
        return False
    # The results may share the deck's suffix, so only reading tells.
    try:
        return adapter.confidence(path, ()) > 0 and len(adapter.read(path, ()).shells) > 0
    except MemoryError:
        raise
    except Exception:  # another package's reader may raise anything at a file that is no deck
        return False


def _deck_files(model: Model, results: Sequence[Path]) -> Iterator[Path]:
    return takewhile(lambda each: each not in results, model.files)


def load_cards(adapter: "Adapter", model: Model, results: Sequence[Path]) -> Counter[bytes]:
    """The lines that the adapter's `load_cards` finds in a deck and its includes, without their blanks.

    They tell decks apart whose loads bend no plating, and so are in no `CaseResults`.
    """
    lines: Counter[bytes] = Counter()
    if pattern := getattr(adapter, "load_cards", None):
        for path in _deck_files(model, results):
            found = b"\n".join(pattern.findall(read_text(path))).upper().translate(None, b" \t")
            lines.update(line for line in found.split() if not line.startswith((b"**", b"$")))
    return lines


def stale_warnings(model: Model, results: Sequence[Path]) -> list[str]:
    """Of result files that were written before the deck, or one of its includes, was last changed."""
    try:
        inputs = {path: path.stat() for path in _deck_files(model, results)}
        used = {path: path.stat() for path in results if any(case.source == path for case in model.cases)}
    except OSError:
        return []
    if not inputs:
        return []
    newest = max(inputs, key=lambda path: inputs[path].st_mtime)
    size = sum(each.st_size for each in (*inputs.values(), *used.values()))
    ages = {path: inputs[newest].st_mtime - each.st_mtime for path, each in used.items()}
    stale = [path for path, age in ages.items() if age > _SLACK_SECONDS + size / _SLOW_COPY_BYTES_PER_SECOND]
    if not stale:
        return []
    names, age = ", ".join(path.name for path in stale), _duration(min(ages[path] for path in stale))
    return [
        f"{names} {'are' if len(stale) > 1 else 'is'} {age} older than {newest.name}. "
        "If the model or its loads have changed since, solve it again."
    ]


def _duration(seconds: float) -> str:
    unit, length = next(
        each for each in (("day", 86400), ("hour", 3600), ("minute", 60)) if seconds >= each[1]
    )
    count = round(seconds / length)
    return f"{count} {unit}{'s' * (count > 1)}"
