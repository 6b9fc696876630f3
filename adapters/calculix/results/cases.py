"""The load cases of one run, from its .dat, its .frd or both."""

from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np

from fepost.model import CaseResults, Fact, FactKind, InputError
from fepost.model.arrays import Floats
from fepost.model.files import siblings
from fepost_adapters.calculix.deck_data import Step
from fepost_adapters.calculix.results.dat_file import DatFile, Table
from fepost_adapters.calculix.results.dat_steps import last_increments, same_time
from fepost_adapters.calculix.results.dat_stress import DatStresses
from fepost_adapters.calculix.results.elements import Elements
from fepost_adapters.calculix.results.frd_evidence import higher_stresses, other_displacements
from fepost_adapters.calculix.results.frd_file import FrdFile, StoredIncrement
from fepost_adapters.calculix.results.frd_stress import FrdStresses
from fepost_adapters.calculix.results.refusals import another_model, cut_short
from fepost_adapters.keyword.cases import Solved, testimony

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
    """One run of ccx: its `cases`, one per step at rest with stresses, and the `warnings` about them.

    `from_frd` (3, shells) marks those that in some case take the averaged stresses of a 3D .frd, those of a
    2D one, or stresses from its displacements.
    """

    def __init__(self, elements: Elements, dat: Path | None, frd: Path | None) -> None:
        self._elements, self._dat_path, self._frd_path = elements, dat, frd
        self.paths = [path for path in (dat, frd) if path]
        self.warnings: list[str] = []
        self.from_frd = np.zeros((3, len(elements.model.shells)), bool)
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
        self._witness = self._frd_beside(dat) if dat and not frd else None
        if frd and self._frd.mesh.shells:
            self._witness = self._frd
        cases = (self._case(step) for step in steps if step.role.is_case)
        self.cases = [case for case in cases if case]
        if self._printed:
            # Tables are read when their case is; this much shows a wrong or cut file at once.
            table = self._printed[max(self._printed)].tables[-1]
            if table.end - table.start < _SMALL_TABLE_BYTES:
                self._dat.read([table])
            else:
                self._dat.check_start(table)

    def _frd_beside(self, dat: Path) -> FrdStresses | None:
        """The .frd that ccx wrote with a .dat. It must hold the deck's mesh."""
        for path in siblings(dat, (".frd",)):
            frd = testimony(partial(_open_frd, path, self._elements), another_model)
            if frd and frd.mesh.shells:
                return frd
        return None

    def matches(self) -> list[Fact]:
        """For each file, what ties it to the deck."""
        witness = self._witness
        mesh = "no mesh, so the match of geometry and thicknesses could not be tested"
        if witness:
            mesh = (
                "the deck's mesh, but no thickness to test"
                if witness.is_2d
                else "the deck's mesh and thicknesses"
            )
        texts = {}
        if self._frd_path:
            texts[self._frd_path.name] = f"holds {mesh}"
        if self._dat_path and not self._printed:
            texts[self._dat_path.name] = "holds no stresses, which come from the .frd"
        elif self._dat_path:
            holder = f"{witness.mesh.file.path.name} beside it" if witness else "It"
            texts[self._dat_path.name] = f"fits the deck's steps and element numbers. {holder} holds {mesh}"
        return [Fact(FactKind.MATCHED_RESULTS, name, f"{name} {text}.") for name, text in texts.items()]

    def _case(self, step: Step) -> Solved | None:
        printed, stored = self._printed.get(step.number), self._stored.get(step.number)
        tables = printed.tables if printed and same_time(printed.time, step.end_time) else ()
        block = stored if stored and same_time(stored.time, step.end_time) else None
        if not tables and not block:
            for last, path in ((printed, self._dat_path), (stored, self._frd_path)):
                if last:
                    raise InputError(
                        f"step {step.number} did not reach its end: its last stresses are at time "
                        f"{last.time:g} of {step.end_time:g}",
                        file=path,
                        remedy="Make the step converge and run ccx again: part of a load is no load case.",
                    )
            self._refuse_if_cut(step)
            return None
        if tables and block and not self._frd_adds_to(tables, step):
            block = None
        if block:
            taken = (
                self._frd.coverage[0] & ~self._dat.coverage(tables)[0] if tables else self._frd.coverage[0]
            )
            averaged = taken & self._frd.averaged(block, step)
            self.from_frd[int(self._frd.is_2d)] |= averaged
            self.from_frd[2] |= taken & ~averaged
            if averaged.any():
                self.warnings.append(AVERAGED_2D if self._frd.is_2d else AVERAGED_3D)
            if tables:
                self.warnings.append(
                    "The .dat holds only some of the elements; the others take their stresses from the .frd."
                )
        return Solved(step, self.paths[0 if tables else -1], partial(self._read, step, tables, block))

    def _refuse_if_cut(self, step: Step) -> None:
        """Refuse a step whose stresses should be there, as those of earlier steps are."""
        for requested, found, path in (
            (step.output.stress_prints, self._printed, self._dat_path),
            (step.output.file_has_stress, self._stored, self._frd_path),
        ):
            if path and requested and found and max(found) < step.number and self._can_be_placed(step):
                raise cut_short(path, f"step {step.number} asks for stresses, but has none")

    def _can_be_placed(self, step: Step) -> bool:
        earlier = self._elements.deck.steps[: step.number]
        return all(each.procedure in ("STATIC", "FREQUENCY", "BUCKLE") for each in earlier)

    def _frd_adds_to(self, tables: tuple[Table, ...], step: Step) -> bool:
        (shells, lines), (frd_shells, frd_lines) = self._dat.coverage(tables), self._frd.coverage
        beams_are_sound = not (self._frd.is_2d or step.output.section_forces or step.output.file_is_local)
        return bool((frd_shells & ~shells).any() or (beams_are_sound and (frd_lines & ~lines).any()))

    def _read(self, step: Step, tables: tuple[Table, ...], block: StoredIncrement | None) -> CaseResults:
        stresses = self._dat.read(tables) if tables else self._elements.no_stresses()
        if block:
            averaged = self._frd.read(block, step)
            np.copyto(stresses.membrane, averaged.membrane, where=np.isnan(stresses.membrane[:, :1]))
            np.copyto(stresses.axial, averaged.axial, where=np.isnan(stresses.axial))
            stresses.warnings += averaged.warnings
        results = step.applied().results(stresses.membrane, stresses.axial, tuple(stresses.warnings))
        if self._witness:
            compare = partial(self._mismatches, self._witness, step, stresses.membrane if tables else None)
            stresses.facts += testimony(compare, another_model) or []
        return replace(results, facts=(*results.facts, *stresses.facts))

    def _mismatches(self, frd: FrdStresses, step: Step, printed: Floats | None) -> list[Fact]:
        """What the .frd holds against the deck, and against the stresses that the .dat has `printed`."""
        model = self._elements.model
        facts = other_displacements(model, frd.mesh, step)
        at_end = (each for each in frd.mesh.file.stresses if same_time(each.time, step.end_time))
        stored = next((each for each in at_end if each.step == step.number and each.block.count), None)
        if printed is None or stored is None:
            return facts
        # To read a large file twice over would double the time of the check.
        if stored.block.end - stored.block.start < _SMALL_TABLE_BYTES or step is self.cases[-1].step:
            membrane = frd.read(stored, step).membrane
            if frd.is_2d:
                membrane[frd.averaged(stored, step)] = np.nan
            facts += higher_stresses(model, printed, membrane, self.paths[0].name, step)
        return facts


def _open_frd(path: Path, elements: Elements) -> FrdStresses:
    return FrdStresses(FrdFile(path), elements)


def _last_blocks(frd: FrdFile, steps: tuple[Step, ...]) -> dict[int, StoredIncrement]:
    """The last stresses that each step at rest stored, by step number."""
    by_number = {step.number: step for step in steps}
    found = {}
    for stress in frd.stresses:
        step = by_number.get(stress.step)
        if step is None:
            raise another_model(frd.path, f"the deck has no step {stress.step}")
        if step.procedure in ("FREQUENCY", "BUCKLE"):
            raise another_model(frd.path, f"step {step.number} is static here, but not in the deck")
        if step.procedure == "STATIC" and not stress.is_static:
            raise another_model(frd.path, f"step {step.number} is static in the deck, but not here")
        if not step.role.is_case or not stress.block.count:
            continue
        if stress.time > step.end_time and not same_time(stress.time, step.end_time):
            raise another_model(
                frd.path,
                f"step {step.number} runs to time {stress.time:g}, but to {step.end_time:g} in the deck",
            )
        found[step.number] = stress
    return found
