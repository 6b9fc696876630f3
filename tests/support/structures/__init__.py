"""Seeded ship structures, freely meshed by Gmsh, whose geometry gives the true panels and spans.

A family draws plates and beams in ship axes (x forward, z up, mm) and says where its bays and spans lie.
Nothing here asks fepost what they are.
"""

import numpy as np

from support.structures.double_bottom import double_bottom
from support.structures.fine_zone import fine_zone
from support.structures.framed_section import framed_section
from support.structures.hatch_deck import hatch_deck
from support.structures.web_frames import web_frames

FAMILIES = {
    each.__name__: each for each in (web_frames, hatch_deck, fine_zone, double_bottom, framed_section)
}
STRESS = 5.0  # MPa in every direction, which a sound structure bears anywhere


def structure(family, seed):
    """The `Structure` of this family and seed. It needs Gmsh."""
    from support.structures.building import build

    random = np.random.default_rng([seed, *family.encode()])
    return build(FAMILIES[family](random), random)
