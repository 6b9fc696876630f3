"""What the user should know: panels that a book has no case for, and proportions beyond its limits."""

import numpy as np

from fepost.rules.common.curved import FLATTEST, is_curved
from fepost.rules.din18800.books import Book
from fepost.rules.din18800.factors import shear_case
from fepost.rules.din18800.proportions import Cautions
from fepost.rules.din18800.scope import has_free_edge, has_opening, is_aluminium, is_too_short
from fepost.rules.interface import PanelSet
from fepost.rules.members import Edges
from fepost.rules.shapes import Profile


def cautions(panels: PanelSet, book: Book) -> Cautions:
    """Each caution with the rows that it concerns, which may be none."""
    plates, curvature = panels.plates, panels.curvature
    is_bent, is_clamped = curvature.radius <= FLATTEST * plates.t, plates.edges >= Edges.LONG_FREE_CLAMPED
    yield (
        has_free_edge(plates),
        "The rule has no case for shear in a plate with a free edge, so that of UR S35 is used; "
        "a load on the free edge itself is outside the method.",
    )
    if not book.covers_aluminium:
        yield is_aluminium(plates.youngs_modulus), "The rule covers steel only; aluminium is not assessed."
    if book.covers_openings:
        yield (
            has_opening(plates) & np.isnan(shear_case(plates)),
            "The rule has no case for an opening over 0.7 of a side, or in a plate with a free edge; "
            "the plate is not assessed.",
        )
    else:
        yield has_opening(plates), "The rule has no case for a plate with an opening; it is not assessed."
    if book.covers_curved_plates:
        yield (
            is_bent & ~is_curved(plates, curvature),
            "The rule has no case for a curved plate with an opening or a free straight edge; "
            "it is checked as plane.",
        )
        yield (
            is_too_short(plates, curvature),
            "A curved plate with a free edge is too short for the rule's formula; it is not assessed.",
        )
    else:
        yield is_bent, "The rule has no curved plates; they are checked as plane."
    if not book.covers_u_stiffeners:
        is_u = panels.stiffeners.profile == Profile.U
        yield is_u, "The rule does not cover U stiffeners; they are not assessed."
    if book.covers_aluminium:
        yield (
            is_aluminium(plates.youngs_modulus),
            "The yield stress of aluminium is used as given; "
            "the rule wants the lower of Rp0.2 and 0.7 Rm, as welded.",
        )
    if not book.covers_clamped_edges:
        yield is_clamped, "The rule has no case for a clamped edge; it counts as simply supported."
    yield from book.proportions(panels)
