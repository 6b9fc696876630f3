"""What the slenderness limits of several rule books read from the table of stiffeners."""

import numpy as np

from fepost.rules.arrays import Floats, Ints
from fepost.rules.interface import MemberTable
from fepost.rules.shapes import Profile


def profiles_of(stiffeners: MemberTable) -> Ints:
    """Each one's `Profile`."""
    return np.select([stiffeners["profile"] == each.name.lower() for each in Profile], list(Profile), 0)


def own_yield_stress(stiffeners: MemberTable) -> Floats:
    """Each one's yield stress in MPa, or else its plate's."""
    own = stiffeners["yield_stiffener"]
    return np.where(np.isnan(own), stiffeners["yield"], own)
