"""The adapter protocol, and the look-up of the adapter for a deck."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from importlib.metadata import entry_points
from pathlib import Path
from typing import Protocol

from fepost.model.errors import InputError
from fepost.model.files import plain_name, read_head
from fepost.model.model import Model


class Adapter(Protocol):
    """Reads one solver's files. An instance is registered in the entry-point group `fepost.adapters`."""

    name: str

    def confidence(self, deck: Path, results: Sequence[Path]) -> int:
        """From the files' content: 0 not this solver's, 1 could be, 2 likely, 3 certain."""

    def find_results(self, deck: Path) -> list[Path]:
        """The result files beside `deck` to use when the user names none."""

    def read(self, deck: Path, results: Sequence[Path]) -> Model:
        """The model in the file's own units. `results` may be empty. Bad input raises `InputError`."""


def installed_adapters() -> list[Adapter]:
    """Every registered adapter, by name."""
    return [point.load() for point in sorted(entry_points(group="fepost.adapters"), key=lambda p: p.name)]


def read_model(deck: Path, results: Sequence[Path] = ()) -> Model:
    """Read a deck and its results with the adapter that is surest of them, in the file's own units."""
    for path in (deck, *results):
        if not read_head(path, 1):
            raise InputError("the file is empty", file=path, remedy="Write or copy it again.")
    adapters = installed_adapters()
    confidence = [adapter.confidence(deck, results) for adapter in adapters]
    if not any(confidence):
        raise InputError(
            "this is not an input deck of a known solver",
            file=deck,
            remedy=f"Give the deck first ({', '.join(each.name for each in adapters)}), then its results.",
        )
    adapter = adapters[confidence.index(max(confidence))]
    named = list({path.resolve(): path for path in results}.values())
    return _with_unique_case_ids(adapter.read(deck, named or adapter.find_results(deck)))


def _with_unique_case_ids(model: Model) -> Model:
    """Ids that collide between result files become `stem:number`, or `path:number` if the stems do too."""
    cases = list(model.cases)
    for prefix in (lambda path: plain_name(path).stem, str):
        uses = Counter(case.id for case in cases)
        cases = [
            replace(given, id=f"{prefix(given.source)}:{given.id}") if uses[case.id] > 1 else case
            for case, given in zip(cases, model.cases, strict=True)
        ]
    return replace(model, cases=tuple(cases))
