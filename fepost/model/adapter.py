"""The adapter protocol, and the look-up of the adapter for a deck."""

from collections.abc import Sequence
from dataclasses import replace
from importlib.metadata import entry_points
from pathlib import Path
from typing import Protocol

from fepost.model.errors import InputError
from fepost.model.files import read_head
from fepost.model.model import Model
from fepost.model.run_files import has_deck_suffix, sort_into_runs
from fepost.model.runs import read_runs


class Adapter(Protocol):
    """The reader of one solver's files. Register an instance in the entry-point group `fepost.adapters`.

    Its `name` is the solver's in messages. Each method is given the paths of the deck and its results.
    It may list its decks' suffixes as `deck_suffixes`; else a further run's deck must share the first's.
    It may give `load_cards`, a pattern of bytes for the text that an unsolved copy of a deck must keep.
    """

    name: str

    def confidence(self, deck: Path, results: Sequence[Path]) -> int:
        """Whether the files are this solver's, by content: 0 no, 1 could be, 2 likely, 3 certain."""

    def find_results(self, deck: Path) -> list[Path]:
        """The result files beside `deck` to use when the user names none."""

    def read(self, deck: Path, results: Sequence[Path]) -> Model:
        """The model in the file's own units. `results` may be empty. Bad input raises `InputError`."""


def installed_adapters(faults: list[str] | None = None) -> list[Adapter]:
    """Every registered adapter that loads, by name. `faults` gains a sentence for each other one."""
    adapters = []
    for point in sorted(entry_points(group="fepost.adapters"), key=lambda p: p.name):
        try:
            adapter = point.load()
            for part in ("name", "confidence", "find_results", "read"):
                getattr(adapter, part)
        except (Exception, SystemExit) as error:  # another package's code may raise anything
            if faults is not None:
                faults.append(_fault(point.name, error))
        else:
            adapters.append(adapter)
    return adapters


def read_model(deck: Path, results: Sequence[Path] = ()) -> Model:
    """Read a deck and its results with the adapter that is surest of them, in the file's own units.

    Each result file is read with its own deck, if that lies beside it or is among `results`.
    """
    for path in (deck, *results):
        if not read_head(path, 1):
            raise InputError("the file is empty", file=path, remedy="Write or copy it again.")
    faults: list[str] = []
    adapters = installed_adapters(faults)
    confidence = [_confidence(adapter, deck, results, faults) for adapter in adapters]
    if not any(confidence):
        advice = f"Give the deck first ({', '.join(each.name for each in adapters)}), then its results."
        raise InputError(
            "this is not an input deck of a known solver", file=deck, remedy=" ".join([advice, *faults])
        )
    adapter = adapters[confidence.index(max(confidence))]
    model = read_runs(adapter, sort_into_runs(adapter, deck, results))
    return replace(model, warnings=(*model.warnings, *faults))


def _confidence(adapter: Adapter, deck: Path, results: Sequence[Path], faults: list[str]) -> int:
    try:
        return int(adapter.confidence(deck, [path for path in results if not has_deck_suffix(adapter, path)]))
    except (InputError, MemoryError):
        raise
    except Exception as error:
        faults.append(_fault(adapter.name, error))
        return 0


def _fault(name: str, error: BaseException) -> str:
    return f"The adapter {name} failed and was left out ({type(error).__name__}: {error})."
