"""The choice of reader for each result file, and the model that deck and results make together."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path

from fepost.model import InputError, LoadCase, Model
from fepost.model.files import plain_name, siblings
from fepost_adapters.abaqus.deck_data import Deck
from fepost_adapters.abaqus.results import csv_report, dat, fil, odb, rpt
from fepost_adapters.abaqus.results.advice import REPORT_OR_PRINT, WRITE_REPORT, NoStresses
from fepost_adapters.abaqus.results.cases import CaseKey, last_frames, load_case, lost_cases, step_warnings
from fepost_adapters.abaqus.results.frames import Frame

# In order of preference: the earlier routes have more digits, and a mesh to check against the deck.
_ROUTES: tuple[tuple[Callable[[Path], bool], Callable[[Deck, Path], list[Frame]]], ...] = (
    (odb.is_export, odb.read_frames),
    (fil.is_fil, fil.read_frames),
    (rpt.is_report, rpt.read_frames),
    (csv_report.is_csv_report, csv_report.read_frames),
    (dat.is_dat, dat.read_frames),
)
_SUFFIXES = (".npz", ".fil", ".rpt", ".csv", ".dat")
_SMALL_FILE_BYTES = 4 << 20


def is_abaqus_result(path: Path) -> bool:
    """Whether the content is that of an Abaqus result file, usable or not."""
    return odb.is_odb(path) or any(recognises(path) for recognises, _ in _ROUTES)


def find_results(deck_path: Path) -> list[Path]:
    """The result files beside the deck under its name, without an .odb or a .dat that has no tables."""
    return [
        path
        for path in siblings(deck_path, _SUFFIXES)
        if is_abaqus_result(path) and not odb.is_odb(path) and (not dat.is_dat(path) or dat.has_tables(path))
    ]


def attach_results(deck: Deck, paths: Sequence[Path]) -> Model:
    """The deck's model with a load case for each static step, or `*Load Case`, that `paths` hold."""
    cases: dict[tuple[CaseKey, Path], LoadCase] = {}
    warnings: list[str] = []
    useless: list[tuple[Path, NoStresses]] = []
    for path in sorted(paths, key=_route):
        try:
            frames = _static_frames(deck, path)
        except NoStresses as error:
            useless.append((path, error))
            continue
        run = plain_name(path.resolve()).with_suffix("")
        for key, frame in frames.items():
            case = cases.setdefault((key, run), load_case(deck, key, frame))
            if case.source == path:
                warnings += frame.warnings
            else:
                warnings.append(f"Load case {case.id} is read from {case.source}, and not from {path.name}.")
    if not cases:
        return replace(deck.model, no_cases_remedy=_remedy(deck, useless))

    _try_small_files(list(cases.values()))
    warnings += [f"Not used: {error}" for _, error in useless]
    found = {key for key, _ in cases}
    warnings += step_warnings(deck, found)
    ordered = [cases[each] for each in sorted(cases, key=lambda each: _deck_order(deck, each[0]))]
    if (last := ordered[-1].source) and not (odb.is_export(last) or dat.is_dat(last)):
        ordered += lost_cases(deck, found, last)
    return replace(
        deck.model,
        cases=tuple(ordered),
        files=(*deck.model.files, *paths),
        warnings=tuple(dict.fromkeys((*deck.model.warnings, *warnings))),
    )


def _route(path: Path) -> int:
    if odb.is_odb(path):
        odb.refuse_odb(path)
    for route, (recognises, _) in enumerate(_ROUTES):
        if recognises(path):
            return route
    raise InputError(
        "this is no Abaqus field output report, .fil, .dat or .odb export", file=path, remedy=WRITE_REPORT
    )


def _static_frames(deck: Deck, path: Path) -> dict[CaseKey, Frame]:
    _, read_frames = _ROUTES[_route(path)]
    frames = last_frames(deck, read_frames(deck, path))
    if not frames:
        raise NoStresses(
            "the file holds no results of a static step",
            file=path,
            remedy="Mode shapes are no load cases: write the stresses of a *Static step.",
        )
    return frames


def _deck_order(deck: Deck, key: CaseKey) -> tuple[int, int]:
    number, name = key
    return number, deck.steps[number - 1].load_cases.index(name) if name else 0


def _try_small_files(cases: list[LoadCase]) -> None:
    """Read a case of each small file now, so that a wrong file shows at once and not during the check."""
    for source, case in {case.source: case for case in cases}.items():
        if source and source.stat().st_size < _SMALL_FILE_BYTES:
            case.read()


def _remedy(deck: Deck, useless: list[tuple[Path, NoStresses]]) -> str:
    """How to get stresses. A file that the user must have named is refused instead."""
    deck_path = deck.model.files[0]
    found = find_results(deck_path) if useless else []
    for path, error in useless:
        if path not in found:
            raise error
    advice = [str(error) for _, error in useless]
    for path in siblings(deck_path, (".odb",)):
        try:
            odb.refuse_odb(path)
        except InputError as error:
            advice.append(str(error))
    advice += [
        str(dat.no_tables(path)) for path in siblings(deck_path, (".dat",)) if not advice and dat.is_dat(path)
    ]
    return "\n".join(advice) or f"{REPORT_OR_PRINT} With an .odb at hand, give that to see how to export it."
