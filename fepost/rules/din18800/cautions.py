"""What the user should know: proportions beyond a book's limits, and panels that it has no case for."""

from collections.abc import Iterator

import numpy as np

from fepost.rules.arrays import Bools
from fepost.rules.common.curved import is_curved
from fepost.rules.common.validation import given_or
from fepost.rules.din18800.books import Book, is_aluminium
from fepost.rules.din18800.curved import is_bent, is_too_short
from fepost.rules.din18800.plate import has_free_edge, has_opening, k_shear
from fepost.rules.din18800.sections import idealise
from fepost.rules.interface import PanelSet
from fepost.rules.members import Edges
from fepost.rules.shapes import Profile

Cautions = Iterator[tuple[Bools, str]]


def cautions(panels: PanelSet, book: Book) -> Cautions:
    """Each caution with the rows that it concerns, which may be none."""
    yield (
        has_free_edge(panels.plates),
        "The rule has no case for shear in a plate with a free edge, so that of UR S35 is used; "
        "a load on the free edge itself is outside the method.",
    )
    yield from _naval(panels, book) if book.is_naval else _hatch(panels)


def _naval(panels: PanelSet, book: Book) -> Cautions:
    plates, stiffeners, curvature = panels.plates, panels.stiffeners, panels.curvature
    profile, section = stiffeners.profile, idealise(stiffeners)
    yield (
        has_opening(plates) & np.isnan(k_shear(plates, book)),
        "The rule has no case for an opening over 0.7 of a side, or in a plate with a free edge; "
        "the plate is not assessed.",
    )
    yield (
        is_bent(plates, curvature) & ~is_curved(plates, curvature),
        "The rule has no case for a curved plate with an opening or a free straight edge; "
        "it is checked as plane.",
    )
    yield (
        is_too_short(plates, curvature),
        "A curved plate with a free edge is too short for the rule's formula; it is not assessed.",
    )
    yield profile == Profile.U, "The rule does not cover U stiffeners; they are not assessed."
    yield (
        is_aluminium(plates.youngs_modulus),
        "The yield stress of aluminium is used as given; "
        "the rule wants the lower of Rp0.2 and 0.7 Rm, as welded.",
    )

    root = np.sqrt(np.abs(given_or(stiffeners.yield_stress, plates.yield_stress)))
    is_flat, is_angle, is_tee = (profile == each for each in (Profile.FLAT, Profile.ANGLE, Profile.TEE))
    short_side = np.where(is_tee, section.bf / 2, stiffeners.overhang + section.tw / 2)
    outstand = np.maximum(short_side, section.bf - short_side)
    yield plates.b > 100 * plates.t, "A plate's b/t is above the rule's limit of 100 (F.1.2)."
    yield (
        is_flat & (section.hw * root > 215 * section.tw),
        "A flat bar's h_w/t_w is above the rule's limit of 215/sqrt(R_eH) (F.2.3).",
    )
    yield (
        (is_angle | is_tee) & (outstand * root > 215 * section.tf),
        "A flange's outstand over its thickness is above the rule's limit of 215/sqrt(R_eH) (F.2.3).",
    )
    yield (
        (is_angle | is_tee | (profile == Profile.BULB)) & (section.hw * root > 661 * section.tw),
        "A stiffener's h_w/t_w is above the rule's limit of 661/sqrt(R_eH) (F.2.3).",
    )


def _hatch(panels: PanelSet) -> Cautions:
    plates, stiffeners = panels.plates, panels.stiffeners
    yield is_aluminium(plates.youngs_modulus), "The rule covers steel only; aluminium is not assessed."
    yield has_opening(plates), "The rule has no case for a plate with an opening; it is not assessed."
    yield is_bent(plates, panels.curvature), "The rule has no curved plates; they are checked as plane."
    yield (
        plates.edges >= Edges.LONG_FREE_CLAMPED,
        "The rule has no case for a clamped edge; it counts as simply supported.",
    )
    root = np.sqrt(np.abs(given_or(stiffeners.yield_stress, plates.yield_stress)) / 235)
    yield (
        (stiffeners.profile == Profile.FLAT) & (stiffeners.hw * root > 15 * stiffeners.tw),
        "A flat bar's h_w/t_w is above the rule's limit of 15 sqrt(235/R_eH) (7.10.6.18).",
    )
