"""The buckling check of all pillars, struts, cross ties and corrugations under one load case."""

from fepost.assess.members.pillars import NetPillars
from fepost.job.plan import PlannedCase
from fepost.model.arrays import Floats
from fepost.results.utilisation import Utilisations
from fepost.rules.asking import allowables


def check_pillars(pillars: NetPillars, sigma: Floats, planned: PlannedCase) -> Utilisations:
    """Each as a column under its mean axial stress `sigma`."""
    result = planned.rules.check_pillars(pillars.inputs, sigma)
    eta_all = allowables(planned.rules, planned.criterion)[pillars.kind]
    return Utilisations(
        loads={"sigma": sigma},
        etas={},
        eta_act=result.eta_act,
        eta_all=eta_all,
        utilisation=result.eta_act / eta_all,
        mode=result.mode,
    )
