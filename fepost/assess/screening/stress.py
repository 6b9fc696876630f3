"""Each shell's membrane von Mises stress, enveloped as the load cases pass, and held against its limit."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fepost.assess.members.scantlings import Scantlings
from fepost.job.plan import Assignments
from fepost.model.arrays import Floats, Ints
from fepost.model.geometry import blockwise
from fepost.results.screening import arrays
from fepost.rules.asking import stress_limits
from fepost.rules.interface import RuleSet

Singles = NDArray[np.float32]  # solvers write no more digits, and they halve the time and the files


def von_mises(membrane: Floats) -> Singles:
    """The equivalent of plane stresses (n, 3) xx yy xy; NaN where one is missing. It is thread-safe."""

    def of_block(block: Floats) -> tuple[Singles]:
        xx, yy, xy = block.T.astype(np.float32, order="C")
        return (np.sqrt((xx - yy) * xx + yy * yy + 3 * xy * xy),)

    with np.errstate(over="ignore", invalid="ignore"):
        return blockwise(of_block, membrane)[0]


class Peak:
    """Each cell's highest stress in the cases that share their limits, which are by material."""

    def __init__(self, limits: Floats, count: int) -> None:
        self.limits = limits
        self.stress, self.case = np.full(count, -1, np.float32), np.full(count, -1, np.int32)

    def add(self, case: int, stress: Singles) -> None:
        # Cases come in rising order, so a maximum does what a masked copy would, and far faster.
        np.maximum(self.case, (stress > self.stress) * np.int32(case + 1) - 1, out=self.case)
        np.fmax(self.stress, stress, out=self.stress)


class StressScreen:
    """Give `add` the cases in order, then `conclude`. `rules` holds the rule set of each case."""

    def __init__(self, shells: int, steel: Scantlings, given: Assignments, rules: Sequence[RuleSet]) -> None:
        self._cells, self._given = len(steel.reason), given
        self._yield = steel.yield_stress[:shells]
        self._is_wanted = steel.reason[:shells] == 0
        self._lacks_stress = np.zeros(shells, bool)
        grades, self._grade = material_grades(self._yield, steel.youngs_modulus[:shells])
        is_known = np.isfinite(grades).all(axis=0)
        self._is_mandatory = any(
            stress_limits(each, np.zeros(is_known.sum(), int), *grades[:, is_known]) for each in rules
        )
        peaks: dict[bytes, Peak] = {}
        self._of_case = []
        for each in rules:
            limits = np.full(grades.shape[1], np.nan)
            limits[is_known] = each.von_mises_limit(*grades[:, is_known])
            if limits.tobytes() not in peaks:
                peaks[limits.tobytes()] = Peak(limits, shells)
            self._of_case.append(peaks[limits.tobytes()])
        self._peaks = list(peaks.values())

    def add(self, case: int, stress: Singles) -> None:
        self._of_case[case].add(case, stress)
        self._lacks_stress |= np.isnan(stress)

    def conclude(self) -> tuple[dict[str, NDArray[Any]], list[str]]:
        """The cell arrays, and warnings. A gap in one case voids any result but an excess."""
        count, given = len(self._yield), self._given
        own = np.fmin(given.von_mises_limit[:count], given.von_mises_share[:count] * self._yield)
        stress, utilisation, limit = np.full((3, count), -1.0)
        stress_case, limit_case = np.full((2, count), -1, np.int32)
        lacks_limit, is_raised, is_in_account = np.zeros((3, count), bool)
        for peak in self._peaks:
            of_rule = peak.limits[self._grade]
            applied = np.where(np.isnan(own), of_rule, own)
            lacks_limit |= np.isnan(applied)
            is_raised |= own > of_rule * (1 + 1e-6)
            is_in_account |= self._is_mandatory & (peak.stress > np.maximum(of_rule, applied))
            ratio = (peak.stress / applied).astype(np.float32)
            worse = (ratio > utilisation) & (peak.case >= 0)
            utilisation[worse], limit[worse], limit_case[worse] = (
                ratio[worse],
                applied[worse],
                peak.case[worse],
            )
            worse = peak.stress > stress
            stress[worse], stress_case[worse] = peak.stress[worse], peak.case[worse]

        is_over = self._is_wanted & (utilisation > 1)
        has_stress = is_over | (
            self._is_wanted & (stress >= 0) & (~self._lacks_stress | (stress > self._yield))
        )
        has_limit = is_over | (has_stress & ~lacks_limit & ~self._lacks_stress)
        numbers = {
            arrays.STRESS: (stress, has_stress),
            arrays.YIELD_RATIO: (stress / self._yield, has_stress),
        }
        if has_limit.any():
            numbers |= {arrays.UTILISATION: (utilisation, has_limit), arrays.LIMIT: (limit, has_limit)}
        cells: dict[str, NDArray[Any]] = {}
        for name, (values, is_known) in numbers.items():
            cells[name] = np.full(self._cells, np.nan, np.float32)
            np.copyto(cells[name][:count], values, where=is_known)
        cells[arrays.CASE] = np.full(self._cells, -1, np.int32)
        np.copyto(cells[arrays.CASE][:count], np.where(has_limit, limit_case, stress_case), where=has_stress)

        remarks = (
            (
                is_over & ~is_in_account,
                "the membrane von Mises stress exceeds its limit, which is advice and not in the verdict",
            ),
            (
                has_stress & ~has_limit & (stress > self._yield),
                "the membrane von Mises stress exceeds the yield stress. The rule set has no von Mises limit",
            ),
            (is_raised & self._is_wanted, "the job's von Mises limit replaces a lower one of the rule set"),
        )
        return cells, [f"{where.sum():,} shell(s): {text}." for where, text in remarks if where.any()]


def material_grades(yield_stress: Floats, modulus: Floats) -> tuple[Floats, Ints]:
    """The distinct pairs (2, n), and each shell's among them. Like shells come in runs, so few are sorted."""
    pairs = np.nan_to_num(np.stack([yield_stress, modulus]), nan=-1.0)
    starts = np.flatnonzero(np.append(True, (pairs[:, 1:] != pairs[:, :-1]).any(axis=0)))
    distinct, of_run = np.unique(pairs[0, starts] + 1j * pairs[1, starts], return_inverse=True)
    grades = np.stack([distinct.real, distinct.imag])
    return np.where(grades < 0, np.nan, grades), np.repeat(of_run, np.diff(starts, append=len(yield_stress)))
