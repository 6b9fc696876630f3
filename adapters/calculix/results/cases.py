"""The load cases of one run, from its .dat, its .frd or both."""

from functools import partial
from pathlib import Path

import numpy as np

from fepost.model import CaseResults, InputError, LoadCase
from fepost_adapters.calculix.deck_data import Step
from fepost_adapters.calculix.results.dat_file import DatFile, Table
from fepost_adapters.calculix.results.dat_steps import last_increments, same_time
from fepost_adapters.calculix.results.dat_stress import DatStresses
from fepost_adapters.calculix.results.elements import Elements
from fepost_adapters.calculix.results.frd_file import Block, FrdFile, StaticStress
from fepost_adapters.calculix.results.frd_stress import FrdStresses
from fepost_adapters.calculix.results.refusals import another_model, cut_short

REQUEST_STRESSES = (
    "Add '*EL PRINT, ELSET=<all elements>, GLOBAL=YES' and a line 'S' to the first *STATIC step, run ccx, "
    "and give the .dat file with the deck."
)
AVERAGED_3D = (
    "Stresses from the .frd are nodally averaged, which smears peaks and the jump in shear at a girder. "
    "*EL PRINT gives each element's own stresses in the .dat."
)
AVERAGED_2D = (
    "Stresses from the .frd are nodally averaged, and with OUTPUT=2D over all plates and beams that meet at "
    "a node: near junctions they can be far too low. Use *EL PRINT and the .dat, or at least OUTPUT=3D."
)
_SMALL_TABLE_BYTES = 16 << 20


class Run:
    """One run of ccx: its `cases`, one per static step with stresses, and the `warnings` about them."""

    def __init__(self, elements: Elements, dat: Path | None, frd: Path | None) -> None:
        self._elements, self._dat_path, self._frd_path = elements, dat, frd
        self.warnings: list[str] = []
        steps = elements.deck.steps
        self._printed, self._stored = {}, {}
        if dat:
            dat_file = DatFile(dat)
            self._printed = last_increments(dat_file, steps)
            self._dat = DatStresses(dat_file, elements)
        if frd:
            frd_file = FrdFile(frd)
            self._frd = FrdStresses(frd_file, elements)
            self._stored = _last_blocks(frd_file, steps)
            self.warnings += self._frd.warnings
        cases = (self._case(step) for step in steps if step.procedure == "STATIC")
        self.cases = [case for case in cases if case]
        if self._printed:
            # Tables are read when their case is; this much shows a wrong or cut file at once.
            table = self._printed[max(self._printed)].tables[-1]
            if table.end - table.start < _SMALL_TABLE_BYTES:
                self._dat.read([table])
            else:
                self._dat.check_start(table)

    def _case(self, step: Step) -> LoadCase | None:
        printed, stored = self._printed.get(step.number), self._stored.get(step.number)
        tables = printed.tables if printed and same_time(printed.time, step.end_time) else ()
        block = stored.block if stored and same_time(stored.time, step.end_time) else None
        if not tables and not block:
            for last, path in ((printed, self._dat_path), (stored, self._frd_path)):
                if last:
                    raise InputError(
                        f"step {step.number} did not reach its end: its last stresses are at time "
                        f"{last.time:g} of {step.end_time:g}",
                        file=path,
                        remedy="Make the step converge and run ccx again: part of a load is no load case.",
                    )
            self._note_missing(step)
            return None
        if tables and block and not self._frd_adds_to(tables, step):
            block = None
        if block:
            self.warnings.append(AVERAGED_2D if self._frd.is_2d else AVERAGED_3D)
            if tables:
                self.warnings.append(
                    "The .dat holds only some of the elements; the others take their stresses from the .frd."
                )
        if step.perturbation:
            self.warnings.append(
                f"Step {step.number} is a perturbation step: its stresses may leave out those of the preload."
            )
        return LoadCase(
            id=str(step.number),
            name=step.name or f"Step {step.number}",
            source=self._dat_path if tables else self._frd_path,
            read=partial(self._read, step, tables, block),
        )

    def _note_missing(self, step: Step) -> None:
        """Refuse a step whose stresses should be there, as other steps' are; otherwise warn."""
        for requested, found, path in (
            (step.output.stress_prints, self._printed, self._dat_path),
            (step.output.file_has_stress, self._stored, self._frd_path),
        ):
            if path and requested and found and max(found) < step.number and self._can_be_placed(step):
                raise cut_short(path, f"step {step.number} asks for stresses, but has none")
        names = " or ".join(path.name for path in (self._dat_path, self._frd_path) if path)
        self.warnings.append(
            f"Static step {step.number} has no stresses in {names} and is NOT checked. "
            "Request S in that step and run ccx again."
        )

    def _can_be_placed(self, step: Step) -> bool:
        earlier = self._elements.deck.steps[: step.number]
        return all(each.procedure in ("STATIC", "FREQUENCY", "BUCKLE") for each in earlier)

    def _frd_adds_to(self, tables: tuple[Table, ...], step: Step) -> bool:
        (shells, lines), (frd_shells, frd_lines) = self._dat.coverage(tables), self._frd.coverage
        beams_are_sound = not (self._frd.is_2d or step.output.section_forces or step.output.file_is_local)
        return bool((frd_shells & ~shells).any() or (beams_are_sound and (frd_lines & ~lines).any()))

    def _read(self, step: Step, tables: tuple[Table, ...], block: Block | None) -> CaseResults:
        stresses = self._dat.read(tables) if tables else self._elements.no_stresses()
        if block:
            averaged = self._frd.read(block, step.output)
            np.copyto(stresses.membrane, averaged.membrane, where=np.isnan(stresses.membrane[:, :1]))
            np.copyto(stresses.axial, averaged.axial, where=np.isnan(stresses.axial))
            stresses.warnings += averaged.warnings
        return step.applied().results(stresses.membrane, stresses.axial, tuple(stresses.warnings))


def _last_blocks(frd: FrdFile, steps: tuple[Step, ...]) -> dict[int, StaticStress]:
    """The last stresses that each static step stored, by step number."""
    by_number = {step.number: step for step in steps}
    found = {}
    for stress in frd.stresses:
        step = by_number.get(stress.step)
        if step is None:
            raise another_model(frd.path, f"the deck has no step {stress.step}")
        if step.procedure in ("FREQUENCY", "BUCKLE"):
            raise another_model(frd.path, f"step {step.number} is static here, but not in the deck")
        if step.procedure != "STATIC" or not stress.block.count:
            continue
        if stress.time > step.end_time and not same_time(stress.time, step.end_time):
            raise another_model(
                frd.path,
                f"step {step.number} runs to time {stress.time:g}, but to {step.end_time:g} in the deck",
            )
        found[step.number] = stress
    return found
