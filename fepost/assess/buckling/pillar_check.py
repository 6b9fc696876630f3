"""The buckling check of all pillars, struts, cross ties and corrugations under one load case."""

from threading import Lock

import numpy as np

from fepost.assess.members.pillars import NetPillars
from fepost.job.plan import PlannedCase
from fepost.model import CaseResults
from fepost.panels.members import PillarLengths
from fepost.results.utilisation import Utilisations
from fepost.rules.asking import allowables

# Bending, as a share of the yield stress: what is always large, and what is so if it takes the margin.
_LARGE, _NOTABLE = 0.25, 0.05


class PillarChecker:
    """Checks each as a column under its mean axial stress. Thread-safe."""

    def __init__(self, found: PillarLengths, pillars: NetPillars) -> None:
        self._found, self._pillars = found, pillars
        self._large_bending, self._lock = np.zeros(len(found)), Lock()

    def __call__(self, results: CaseResults, planned: PlannedCase) -> Utilisations:
        pillars, sigma, bending = self._pillars, self._found.stress(results), self._found.bending(results)
        result = planned.rules.check_pillars(pillars.inputs, sigma)
        eta_all = allowables(planned.rules, planned.criterion)[pillars.kind]
        utilisation, share = result.eta_act / eta_all, bending / pillars.inputs.yield_stress
        is_large = (share > _LARGE) | ((share > _NOTABLE) & (utilisation + share > 1))
        with self._lock:
            self._large_bending = np.maximum(self._large_bending, np.where(is_large, bending, 0.0))
        return Utilisations(
            loads={"sigma": sigma},
            etas={},
            eta_act=result.eta_act,
            eta_all=eta_all,
            utilisation=utilisation,
            mode=result.mode,
        )

    def warnings(self) -> list[str]:
        """Those about the loads so far."""
        if not (count := np.count_nonzero(self._large_bending)):
            return []
        worst = self._large_bending.argmax()
        return [
            f"{count} pillar(s) have large bending stresses, up to {self._large_bending[worst]:.0f} MPa in "
            f"P{worst + 1}. The column check is for axial load alone: check them as beam-columns "
            "(BKI Sec.3 F.3.2.6.2)."
        ]
