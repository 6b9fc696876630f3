"""The rule's elastic buckling loads against *BUCKLE runs of CalculiX."""

from dataclasses import replace
from pathlib import Path

from benchmarks.verification.formulae import buckling_factor, euler_stress
from benchmarks.verification.markdown import compared, section_of, table
from fepost.rules import Edges, Plates, Stresses
from fepost.rules.interface import PanelSet
from fepost.rules.registry import rule_set
from fepost.rules.shapes import Curvature, PillarSection, Profile, Stiffeners
from support import ccx_members as members
from support.ccx_buckle import LoadedPlate, buckling_multiplier, lowest_factor

# Each is alpha, the stress, psi and the free edge.
SUPPORTED = (1, "x", 1), (3, "x", 1), (2, "x", 0), (2, "x", -1), (2, "y", 1), (2, "y", 0)
SHEARED = (1, "tau", 1), (2, "tau", 1), (3, "tau", 1)
FREE = (3, "x", 1, "yb"), (2, "y", 1, "xa"), (1, "tau", 1, "yb"), (2, "tau", 1, "xa")
FREE_WITH_GRADIENT = (3, "x", 0, "yb"), (3, "x", 0, "y0"), (3, "y", 0, "xa"), (3, "y", 0, "x0")
HEADER = "Case", "CalculiX", "fepost", "Deviation"


def section(ccx: str, folder: Path) -> str:
    return section_of(
        "CalculiX eigenvalues",
        "Elastic buckling stress over `sigma_E` of plates 800 x 10, with eight S8R shells across. A "
        "positive deviation means that the rule rates the member stronger than the solver does.",
        table(HEADER, (_plate(ccx, folder, *each) for each in (*SUPPORTED, *SHEARED, *FREE))),
        "**With a free edge under a stress gradient, the rule's `K` is above the solver's.** fepost "
        "follows the rule; giving the peak stress with `psi = 1` avoids the excess.",
        table(HEADER, (_plate(ccx, folder, *each) for each in FREE_WITH_GRADIENT)),
        "The pillar is a solid bar 60 x 40, 4 m long. The overall mode is that of six bays 3000 x 300 x 12 "
        "with five flat bars 60 x 10; the rule leaves out their torsional stiffness.",
        table(
            HEADER,
            [
                *(_pillar(ccx, folder, fixed) for fixed in (False, True)),
                *(_overall(ccx, folder, *load) for load in ((40, 0), (0, 10), (25, 8))),
            ],
        ),
    )


def _plate(ccx: str, folder: Path, alpha: float, axis: str, psi: float, free: str = "") -> list[str]:
    edges = {"": Edges.SIMPLY_SUPPORTED, "y": Edges.LONG_FREE, "x": Edges.SHORT_FREE}[free[:1]]
    case, factor = buckling_factor(alpha, axis, psi, edges, free_peak=free.endswith("0"))
    plate = LoadedPlate(a=800.0 * alpha, psi_x=psi, psi_y=psi, free=(free,) if free else ())
    # ccx passes over factors below about 1, so the load stays well under the lowest result.
    load, stress = factor / 3, "tau" if axis == "tau" else f"sigma_{axis}"
    solved = load * buckling_multiplier(ccx, folder, replace(plate, **{stress: load * plate.sigma_e}))
    label = f"Case {case}: `{stress}`, `alpha` = {alpha}" + ("" if axis == "tau" else f", `psi` = {psi}")
    return compared(
        label + {"": "", "y": ", long edge free", "x": ", short edge free"}[free[:1]], solved, factor
    )


def _pillar(ccx: str, folder: Path, fixed: bool) -> list[str]:
    rule = euler_stress(PillarSection.SOLID, depth=60, breadth=40, end_factor=4 if fixed else 1)
    solved = 10 * lowest_factor(ccx, folder, members.pillar_deck(fixed))
    return compared(f"Euler stress, {'fixed' if fixed else 'pinned'} ends", solved, rule)


def _overall(ccx: str, folder: Path, sigma_x: float, sigma_y: float) -> list[str]:
    panel = PanelSet(
        plates=Plates(a=members.SPAN, b=members.SPACING, t=members.T, yield_stress=235),
        stiffeners=Stiffeners(profile=Profile.FLAT, hw=members.HW, tw=members.TW),
        curvature=Curvature(),
    )
    rule = 1 / rule_set("s35").prepare(panel)(Stresses(sigma_x=sigma_x, sigma_y=sigma_y)).eta_overall[0]
    solved = lowest_factor(ccx, folder, members.stiffened_panel_deck(sigma_x, sigma_y))
    return compared(f"Overall load factor, `sigma_x` = {sigma_x}, `sigma_y` = {sigma_y}", solved, rule)
