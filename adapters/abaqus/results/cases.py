"""The load cases of an Abaqus deck, from the frames of any result format."""

from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np

from fepost.model import CaseResults, InputError, LoadCase
from fepost_adapters.abaqus.deck_data import Deck, Step
from fepost_adapters.abaqus.results.advice import another_model
from fepost_adapters.abaqus.results.axial import axial_stress
from fepost_adapters.abaqus.results.frames import Frame
from fepost_adapters.abaqus.results.membrane import Membrane

# A step's number, and the name of one of its load cases as the deck spells it, or "".
CaseKey = tuple[int, str]
# The .dat prints times with three digits.
_TIME_TOLERANCE = 5e-3


def static_cases(deck: Deck) -> list[CaseKey]:
    """Every load case that the deck defines, in order."""
    static = (step for step in deck.steps if step.procedure == "STATIC")
    return [(step.number, name) for step in static for name in step.load_cases or ("",)]


def last_frames(deck: Deck, frames: Iterable[Frame]) -> dict[CaseKey, Frame]:
    """The final state of each static step or load case among one file's frames."""
    last: dict[CaseKey, Frame] = {}
    for frame in frames:
        step = _step_of(deck, frame)
        if step.procedure != "STATIC":
            continue
        if frame.is_mode:
            raise another_model(
                frame.source, f"step {step.number} holds mode shapes, but is static in the deck"
            )
        # Increment 0 is the state before the step.
        if frame.increment == 0 and frame.is_complete and not frame.load_case:
            continue
        key = step.number, _load_case_of(step, frame)
        if key not in last or frame.increment >= last[key].increment:
            last[key] = frame
    for (number, _), frame in last.items():
        _check_end(deck.steps[number - 1], frame)
    return last


def _step_of(deck: Deck, frame: Frame) -> Step:
    for step in deck.steps:
        if frame.step == step.number or str(frame.step).upper() == step.name.upper():
            return step
    raise another_model(frame.source, f"the deck has no step {frame.step!r}")


def _load_case_of(step: Step, frame: Frame) -> str:
    if step.load_cases and not frame.load_case:
        raise InputError(
            f"step {step.number} has load cases, but the file does not say which one its stresses belong to",
            file=frame.source,
            remedy="Use a field output report or the .odb export for a step with *Load Case.",
        )
    for name in step.load_cases or ("",):
        if name.upper() == frame.load_case.upper():
            return name
    raise another_model(frame.source, f"step {step.number} has no load case '{frame.load_case}'")


def _check_end(step: Step, frame: Frame) -> None:
    time = None if step.perturbation or not step.period > 0 else frame.step_time
    if time is not None and time > step.period * (1 + _TIME_TOLERANCE):
        raise another_model(frame.source, f"step {step.number} runs to time {time:g}, not {step.period:g}")
    if not frame.is_complete or (time is not None and time < step.period * (1 - _TIME_TOLERANCE)):
        reached = "" if time is None else f": its last stresses are at time {time:g} of {step.period:g}"
        raise InputError(
            f"the results stop before the end of step {step.number}{reached}",
            file=frame.source,
            remedy="Make the step converge and write its last frame: part of a load is no load case.",
        )


def load_case(deck: Deck, key: CaseKey, frame: Frame) -> LoadCase:
    """The load case that reads this frame."""
    number, name = key
    step = deck.steps[number - 1]
    return LoadCase(
        id=f"{number}:{name}" if name else str(number),
        name=name or step.name,
        source=frame.source,
        read=partial(_read, deck, step, name, frame),
    )


def lost_cases(deck: Deck, found: set[CaseKey], source: Path) -> list[LoadCase]:
    """The static cases after the last that was found, without stresses, so that nothing passes in them.

    A report or a .fil has no end mark: one that is cut between two frames looks whole.
    """
    keys = static_cases(deck)
    lost = []
    for number, name in keys[max(map(keys.index, found)) + 1 :]:
        case = load_case(deck, (number, name), Frame(step=number, source=source, read=tuple))
        warning = (
            f"{source.name} ends before load case {case.id} and may be cut short, so nothing can pass. "
            "Write that case too, or choose the others with --case."
        )
        lost.append(replace(case, read=partial(_no_stresses, deck, warning)))
    return lost


def _no_stresses(deck: Deck, warning: str) -> CaseResults:
    pressure, axial = np.full(len(deck.model.shells), np.nan), np.full(len(deck.model.lines), np.nan)
    return CaseResults(np.full((len(pressure), 3), np.nan), axial, pressure, (warning,))


# Damaged numbers may overflow; what is not finite is not assessed.
@np.errstate(over="ignore", invalid="ignore")
def _read(deck: Deck, step: Step, name: str, frame: Frame) -> CaseResults:
    shells, lines = Membrane(deck, step, frame.source), []
    for block in frame.read():
        if block.is_line:
            lines.append(block)
        else:
            shells.add(block)
    membrane, shell_warnings = shells.result()
    axial, line_warnings = axial_stress(deck.model, lines)
    return step.applied(name or None).results(membrane, axial, (*shell_warnings, *line_warnings))


def step_warnings(deck: Deck, found: set[CaseKey]) -> list[str]:
    """Warnings about the steps that the analyst may take to be checked, but that are not."""
    warnings = []
    for number, name in static_cases(deck):
        step = deck.steps[number - 1]
        title = f"step {number} ({step.name})"
        if (number, name) not in found:
            what = f"Load case {name} of {title}" if name else f"Static {title}"
            warnings.append(f"{what} has no stresses in the result files and is NOT checked.")
        elif step.perturbation and not all(each.perturbation for each in deck.steps[:number]):
            warnings.append(f"The stresses of perturbation {title} leave out those of the steps before it.")
    warnings += [
        f"Step {step.number} ({step.name}) is *{step.procedure}, not static, and is NOT checked."
        for step in deck.steps
        if step.procedure not in ("STATIC", "BUCKLE", "FREQUENCY")
    ]
    return warnings
