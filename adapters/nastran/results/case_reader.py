"""Reads the blocks of one subcase into the model's arrays."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from fepost.model import CaseResults, InputError, rotate_stress
from fepost.model.arrays import Bools, Floats
from fepost_adapters.nastran.deck_data import Subcase
from fepost_adapters.nastran.results.belonging import load_facts
from fepost_adapters.nastran.results.contents import Block, Contents, Family
from fepost_adapters.nastran.results.elements import DeckElements


def read_case(
    contents: Contents, number: int, elements: DeckElements, subcase: Subcase | None
) -> CaseResults:
    """One subcase's stresses, or force over thickness or area where the file has only that.

    The loads are those of the deck's `subcase`; without one the pressure is unknown.
    """
    model, path, blocks = elements.model, contents.path, contents.subcases[number]
    shell_blocks = [block for block in blocks if block.family.is_shell]
    line_blocks = [block for block in blocks if not block.family.is_shell]
    # Any bit pattern may stand where a number should.
    with np.errstate(all="ignore"):
        membrane, bare_shells = _stress(path, shell_blocks, elements, (len(model.shells), 3))
        axial, bare_lines = _stress(path, line_blocks, elements, (len(model.lines),))
    turned, angle = elements.solver_frame
    membrane[turned] = rotate_stress(membrane[turned], -angle)

    warnings = []
    if len(bare := np.flatnonzero(bare_shells & ~model.is_unsupported)):
        warnings.append(
            f"{len(bare)} of {len(membrane)} shells have no stress in {path.name} (the first is element "
            f"{model.shells.ids[bare[0]]}). Request STRESS=ALL."
        )
    if len(bare := np.flatnonzero(bare_lines)):
        warnings.append(
            f"{len(bare)} of {len(axial)} line elements have no axial stress in {path.name} (the first is "
            f"element {model.lines.ids[bare[0]]}). Request STRESS=ALL, and FORCE=ALL for CBEAM."
        )
    pressure = subcase.pressure() if subcase else np.full(len(membrane), np.nan)
    loads, facts = subcase.applied.loads() if subcase and subcase.applied else ((), ())
    with np.errstate(all="ignore"):
        facts += tuple(load_facts(contents, subcase, model) if subcase else ())
    return CaseResults(membrane, axial, pressure, tuple(warnings), loads, facts)


def _stress(
    path: Path, blocks: Sequence[Block], elements: DeckElements, shape: tuple[int, ...]
) -> tuple[Floats, Bools]:
    """The stress of all shells or all lines, and which of them have none."""
    stress = gather(path, [block for block in blocks if not block.is_force], elements, shape)
    missing = _not_finite(stress)
    if missing.any():
        if forces := [block for block in blocks if block.is_force]:
            size = (
                elements.force_thickness[missing, None] if stress.ndim == 2 else elements.line_area[missing]
            )
            stress[missing] = gather(path, forces, elements, shape)[missing] / size
            missing = _not_finite(stress)
        stress[missing] = np.nan
    return stress, missing


def _not_finite(values: Floats) -> Bools:
    if np.isfinite(values.sum()):
        return np.zeros(len(values), bool)
    return ~np.isfinite(values if values.ndim == 1 else values[:, 0] + values[:, 1] + values[:, 2])


def gather(path: Path, blocks: Sequence[Block], elements: DeckElements, shape: tuple[int, ...]) -> Floats:
    """The values of these blocks on all shells or all lines; NaN where they have none."""
    gathered: Floats | None = None
    seen: set[Family] = set()
    for block in blocks:
        read = block.read()
        rows, positions = elements.place(path, block.family, read.ids)
        values = read.values[rows]
        if gathered is None:
            covers_all = isinstance(positions, slice) and values.shape == shape
            gathered = values if covers_all else np.full(shape, np.nan)
        if block.family in seen:
            _refuse_conflict(path, block, gathered[positions], values)
        if gathered is not values:
            gathered[positions] = values
        seen.add(block.family)
    return np.full(shape, np.nan) if gathered is None else gathered


def _refuse_conflict(path: Path, block: Block, earlier: Floats, values: Floats) -> None:
    """Refuse two different results for the same elements. A solver may repeat a table, though."""
    scale = np.fmax.reduce(np.abs(values), axis=None, initial=0.0)
    if (np.abs(earlier - values) > 1e-5 * scale).any():
        card = block.family.card
        raise InputError(
            f"subcase {block.subcase} has several different results for the same {card} elements",
            file=path,
            remedy="Design cycles and joined files are not read: solve the final model once, in SOL 101.",
        )
