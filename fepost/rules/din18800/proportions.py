"""The books' limits on proportions: the rows beyond each, and a sentence. They do not enter eta."""

from collections.abc import Iterator

import numpy as np

from fepost.rules.arrays import Bools
from fepost.rules.common.validation import given_or
from fepost.rules.din18800.sections import idealise
from fepost.rules.interface import PanelSet
from fepost.rules.shapes import Profile

Cautions = Iterator[tuple[Bools, str]]


def naval_proportions(panels: PanelSet) -> Cautions:
    """The limits of plates, flat bars, flanges and webs (BKI Naval Sec.4 F.1.2 and F.2.3). In mm and MPa."""
    plates, stiffeners = panels.plates, panels.stiffeners
    profile, hw, tw, bf, tf = idealise(stiffeners)
    root = np.sqrt(np.abs(given_or(stiffeners.yield_stress, plates.yield_stress)))
    short_side = np.where(profile == Profile.TEE, bf / 2, stiffeners.overhang + tw / 2)
    outstand = np.maximum(short_side, bf - short_side)
    yield plates.b > 100 * plates.t, "A plate's b/t is above the rule's limit of 100 (F.1.2)."
    yield (
        (profile == Profile.FLAT) & (hw * root > 215 * tw),
        "A flat bar's h_w/t_w is above the rule's limit of 215/sqrt(R_eH) (F.2.3).",
    )
    yield (
        np.isin(profile, (Profile.ANGLE, Profile.TEE)) & (outstand * root > 215 * tf),
        "A flange's outstand over its thickness is above the rule's limit of 215/sqrt(R_eH) (F.2.3).",
    )
    yield (
        np.isin(profile, (Profile.ANGLE, Profile.TEE, Profile.BULB)) & (hw * root > 661 * tw),
        "A stiffener's h_w/t_w is above the rule's limit of 661/sqrt(R_eH) (F.2.3).",
    )


def hatch_proportions(panels: PanelSet) -> Cautions:
    """The limit of flat bars (Veritas III 7.10.6.18). In mm and MPa."""
    stiffeners = panels.stiffeners
    root = np.sqrt(np.abs(given_or(stiffeners.yield_stress, panels.plates.yield_stress)) / 235)
    yield (
        (stiffeners.profile == Profile.FLAT) & (stiffeners.hw * root > 15 * stiffeners.tw),
        "A flat bar's h_w/t_w is above the rule's limit of 15 sqrt(235/R_eH) (7.10.6.18).",
    )
