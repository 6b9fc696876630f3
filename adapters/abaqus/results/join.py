"""The choice of reader for each result file, and the model that deck and results make together."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from fepost.model import Fact, FactKind, InputError, Model
from fepost.model.files import siblings
from fepost_adapters.abaqus.deck_data import Deck
from fepost_adapters.abaqus.results import csv_report, dat, fil, odb, rpt
from fepost_adapters.abaqus.results.advice import REPORT_OR_PRINT, WRITE_REPORT, NoStresses, another_model
from fepost_adapters.abaqus.results.cases import CaseKey, last_frames, solved_case
from fepost_adapters.abaqus.results.frames import Frame
from fepost_adapters.keyword.cases import (
    Solved,
    load_cases,
    run_of,
    step_facts,
    testimony,
    unused_file,
    why_no_case,
)

# In order of preference: the earlier routes have more digits, and a mesh to check against the deck.
_ROUTES: tuple[tuple[Callable[[Path], bool], Callable[[Deck, Path], list[Frame]]], ...] = (
    (odb.is_export, odb.read_frames),
    (fil.is_fil, fil.read_frames),
    (rpt.is_report, rpt.read_frames),
    (csv_report.is_csv_report, csv_report.read_frames),
    (dat.is_dat, dat.read_frames),
)
_SUFFIXES = (".npz", ".fil", ".rpt", ".csv", ".dat")
_VIEWER_AXES = (
    " Its components are taken to be in the deck's local shell axes, and not transformed in the viewer "
    "(Result > Options > Transformation)."
)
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


class _NoCases(NoStresses):
    """A result file all of whose steps are of a kind that is no load case."""


def attach_results(deck: Deck, paths: Sequence[Path]) -> Model:
    """The deck's model with a load case for each step at rest, or `*Load Case`, that `paths` hold."""
    solved: list[Solved] = []
    warnings, facts = list(deck.model.warnings), list(deck.model.facts)
    useless: list[tuple[Path, NoStresses]] = []
    for path in sorted(paths, key=_route):
        try:
            frames = _case_frames(deck, path)
        except NoStresses as error:
            useless.append((path, error))
            continue
        solved += [solved_case(deck, key, frame) for key, frame in frames.items()]
        warnings += [warning for frame in frames.values() for warning in frame.warnings]
        is_report = rpt.is_report(path) or csv_report.is_csv_report(path)
        evidence = _evidence(deck, path, paths) + _VIEWER_AXES * is_report
        facts.append(Fact(FactKind.MATCHED_RESULTS, path.name, evidence))
    facts += step_facts(deck.steps, solved, "Write its last frame too")
    if not solved:
        return replace(deck.model, no_cases_remedy=_remedy(deck, useless), facts=tuple(facts))

    _try_small_files(solved)
    runs = {run_of(each.source) for each in solved}
    for path, refusal in useless:
        is_lost = run_of(path) not in runs and not isinstance(refusal, _NoCases)
        facts.append(unused_file(path, refusal.cause, may_hold_a_case=is_lost))
    return replace(
        deck.model,
        cases=load_cases(solved),
        files=(*deck.model.files, *paths),
        warnings=tuple(dict.fromkeys(warnings)),
        facts=tuple(facts),
    )


def _has_mesh(path: Path) -> bool:
    return odb.is_export(path) or fil.is_fil(path)


def _evidence(deck: Deck, path: Path, given: Sequence[Path]) -> str:
    """What ties a file to the deck. One without a mesh is judged by its run's .fil or export, if any."""
    if _has_mesh(path):
        return f"{path.name} has the deck's steps, elements and node positions."
    labels = f"{path.name} has the deck's steps and element numbers"
    for other in filter(_has_mesh, siblings(path, (".npz", ".fil"))):
        _, read_frames = _ROUTES[_route(other)]
        if other in given or testimony(partial(read_frames, deck, other), another_model) is not None:
            return f"{labels}, and {other.name} beside it has the deck's mesh."
    return f"{labels}. It holds no mesh, so the match of the geometry could not be tested."


def _route(path: Path) -> int:
    if odb.is_odb(path):
        odb.refuse_odb(path)
    for route, (recognises, _) in enumerate(_ROUTES):
        if recognises(path):
            return route
    raise InputError(
        "this is no Abaqus field output report, .fil, .dat or .odb export", file=path, remedy=WRITE_REPORT
    )


def _case_frames(deck: Deck, path: Path) -> dict[CaseKey, Frame]:
    _, read_frames = _ROUTES[_route(path)]
    frames = last_frames(deck, read_frames(deck, path))
    if not frames:
        raise _NoCases(
            "the file holds no results of a static step",
            file=path,
            remedy=f"{why_no_case(deck.steps)} Write the last frame of a *Static step.".lstrip(),
        )
    return frames


def _try_small_files(cases: list[Solved]) -> None:
    """Read a case of each small file now, so that a wrong file shows at once and not during the check."""
    for source, case in {case.source: case for case in cases}.items():
        if source.stat().st_size < _SMALL_FILE_BYTES:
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
