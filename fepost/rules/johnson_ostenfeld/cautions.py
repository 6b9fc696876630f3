"""What the user should know of how panels are checked: which rows, and a sentence."""

import numpy as np

from fepost.rules.arrays import Bools
from fepost.rules.interface import PanelSet
from fepost.rules.johnson_ostenfeld import craft_formulae as craft
from fepost.rules.johnson_ostenfeld import hatch
from fepost.rules.johnson_ostenfeld.beams import beams_of
from fepost.rules.johnson_ostenfeld.inputs import Loads, has_free_edge
from fepost.rules.johnson_ostenfeld.modes import Mode
from fepost.rules.members import Edges
from fepost.rules.shapes import Profile

Cautions = list[tuple[Bools, str]]


def of_both(panels: PanelSet) -> Cautions:
    """For panels `as_checked`."""
    plates = panels.plates
    is_checked, is_u = ~np.isnan(plates.youngs_modulus), panels.stiffeners.profile == Profile.U
    is_curved, is_clamped = np.isfinite(panels.curvature.radius), plates.edges != Edges.SIMPLY_SUPPORTED
    is_pierced = (plates.opening_a > 0) | (plates.opening_b > 0)
    found = [
        (is_u, "The rule has no check of a U stiffener; only the plate beside it is assessed."),
        (is_curved, "The rule has no check of a curved plate; it is checked as if flat."),
        (is_pierced, "The rule has no check of a plate with an opening; it is overrated as a whole one."),
        (is_clamped, "The rule gives no credit for clamped edges; they are taken as simply supported."),
    ]
    free = (has_free_edge(plates), "The rule has no check of a plate with a free edge; it is not assessed.")
    return [free, *((rows & is_checked, text) for rows, text in found)]


def of_craft(panels: PanelSet) -> Cautions:
    plates = panels.plates
    beams = beams_of(plates, panels.stiffeners, craft.PLATING_SHARE)
    is_flanged = np.isin(beams.profile, (Profile.BULB, Profile.ANGLE, Profile.TEE))
    return [
        (
            plates.a > 8 * plates.b * (1 + 1e-6),
            "The rule's biaxial interaction stops at a/b = 8; its last row is used for longer plates.",
        ),
        (
            is_flanged & ((beams.hw <= beams.bf) | (beams.hw >= 3 * beams.bf)),
            "A stiffener's web is not between 1 and 3 flange breadths high, as the rule would have it.",
        ),
    ]


def of_loaded_craft(panels: PanelSet, mean: Loads, eta_g: float) -> Cautions:
    rows = np.flatnonzero(panels.stiffeners.profile != Profile.NONE)
    stiffened = panels.take(rows)
    beams = beams_of(stiffened.plates, stiffened.stiffeners, craft.PLATING_SHARE)
    needed = craft.needed_stress(mean.sigma_x[rows], eta_g, beams.yield_stress)
    most, least_bf = craft.most_outstand_ratio(beams, needed), craft.least_flange_breadth(beams, needed)
    is_slender, is_narrow = np.zeros((2, len(panels)), bool)
    is_slender[rows], is_narrow[rows] = beams.outstand_ratio > most, beams.bf < least_bf
    return [
        (is_slender, "A flat bar or flange is more slender than the rule allows at its stress."),
        (is_narrow, "A stiffener's flange is narrower than the rule asks for at its stress."),
    ]


def of_hatch(panels: PanelSet, *, square: bool) -> Cautions:
    plates, stiffeners = panels.plates, panels.stiffeners
    as_plating, as_web = hatch.roles(plates)
    yield_stress = np.where(stiffeners.yield_stress > 0, stiffeners.yield_stress, plates.yield_stress)
    return [
        (
            as_plating,
            "The rule checks plating for each compressive stress alone, not for their interaction or for "
            "shear; hatch-s21a does.",
        ),
        (~as_plating, "The rule checks a girder's web for shear alone, not for compression."),
        (
            as_web & square,
            "A web is taken as square under the whole panel's shear stress; the rule wants the highest mean "
            "over a square, which may be more.",
        ),
        (
            (stiffeners.profile == Profile.FLAT)
            & (stiffeners.hw > 15 * stiffeners.tw * np.sqrt(235 / yield_stress)),
            "A flat bar is deeper than the rule's 15 sqrt(235/R_eH) thicknesses.",
        ),
    ]


def of_flanges(panels: PanelSet) -> Cautions:
    """A girder's flange that is meshed with shells is a plate with a free long edge."""
    plates = panels.plates
    is_outstand = plates.has_free_edge(long=True) & ~plates.is_web
    text = "An outstand is wider than the 15 thicknesses that the rule allows a girder's flange."
    return [(is_outstand & (plates.b > 15 * plates.t), text)]


def of_loaded_hatch(panels: PanelSet, peak: Loads, *, mean: bool) -> Cautions:
    etas = hatch.check_plates(panels.plates, peak, None, mean=mean, square=False)
    is_biaxial = np.minimum(etas[Mode.PLATE_LONGITUDINAL], etas[Mode.PLATE_TRANSVERSE]) > 0.3
    text = "Plating has over 0.3 of its allowable stress in both directions; check it with hatch-s21a."
    return [(is_biaxial, text)]
