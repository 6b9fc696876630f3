"""The load cases of an Abaqus deck, from the frames of any result format."""

from collections.abc import Iterable
from dataclasses import replace
from functools import partial

import numpy as np

from fepost.model import CaseResults, InputError
from fepost_adapters.abaqus.deck_data import Deck, Step
from fepost_adapters.abaqus.results.advice import another_model
from fepost_adapters.abaqus.results.axial import axial_stress
from fepost_adapters.abaqus.results.frames import Frame
from fepost_adapters.abaqus.results.membrane import Membrane
from fepost_adapters.keyword.cases import Solved

# A step's number, and the name of one of its load cases as the deck spells it, or "".
CaseKey = tuple[int, str]


def last_frames(deck: Deck, frames: Iterable[Frame]) -> dict[CaseKey, Frame]:
    """The final state of each step or load case that ends at rest, among one file's frames."""
    last: dict[CaseKey, Frame] = {}
    for frame in frames:
        step = _step_of(deck, frame)
        if not step.role.is_case:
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
    # A Riks step counts arc length, and a perturbation takes no time.
    time = None if step.role.is_riks or not step.period > 0 else frame.step_time
    if frame.is_riks and not step.role.is_riks:
        raise another_model(frame.source, f"step {step.number} is a Riks step here, but not in the deck")
    # Half a unit of the last digit, and no more: a step may collapse just short of its end.
    rounding = 0.501 * 10 ** (np.floor(np.log10(time)) + 1 - frame.time_digits) if time and time > 0 else 0.0
    if time is not None and not time <= step.period + min(rounding, step.period):
        raise another_model(frame.source, f"step {step.number} runs to time {time:g}, not {step.period:g}")
    if not frame.is_complete or (time is not None and time < step.period - rounding):
        reached = "" if time is None else f": its last stresses are at time {time:g} of {step.period:g}"
        raise InputError(
            f"the results stop before the end of step {step.number}{reached}",
            file=frame.source,
            remedy="Make the step converge and write its last frame: part of a load is no load case.",
        )


def solved_case(deck: Deck, key: CaseKey, frame: Frame) -> Solved:
    """The load case that reads this frame."""
    number, name = key
    step = deck.steps[number - 1]
    return Solved(step, frame.source, partial(_read, deck, step, name, frame), name)


# Damaged numbers may overflow; what is not finite is not assessed.
@np.errstate(over="ignore", invalid="ignore")
def _read(deck: Deck, step: Step, name: str, frame: Frame) -> CaseResults:
    shells, lines = Membrane(deck, step, frame.source), []
    for block in frame.read():
        if block.is_line:
            lines.append(block)
        else:
            shells.add(block)
    membrane, shell_warnings, facts = shells.result()
    axial, line_warnings = axial_stress(deck.model, lines)
    warnings = (*shell_warnings, *line_warnings)
    results = step.applied(name or None).results(membrane, axial, warnings)
    return replace(results, facts=(*results.facts, *frame.facts, *facts))
