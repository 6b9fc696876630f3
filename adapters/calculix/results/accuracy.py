"""How far ccx's elements and its .frd understate a panel's stress on a coarse mesh.

The figures bound the worst panel of a box girder and a grillage with 1, 2 and 4 elements between stiffeners.
"""

import numpy as np

from fepost.model.arrays import Bools
from fepost.model.model import MeshNeed
from fepost_adapters.calculix.deck_data import Deck

_ELEMENTS = "Use S4 or S8R, or a finer mesh."
_PRINT = "Add *EL PRINT with S, and give the .dat."
# The types; the elements across from which the error is passed over; the error with one; its order.
# One S4R across can take a load by hourglassing, with next to no stress.
_OF_SOLVER = ((("S3",), 4, 0.2, 2.0), (("S4R",), 4, 1.0, 3.0))
_OF_3D = (
    (("S3",), 4, 0.33, 1.5),
    (("S4",), 4, 0.14, 1.0),
    (("S4R",), 4, 0.28, 1.0),
    (("S6", "S8"), 4, 0.04, 1.0),
)
_OF_2D = ((("S3", "S4", "S4R"), 25, 0.5, 1.0), (("S6", "S8", "S8R"), 4, 0.13, 1.5))
# ccx's shells are not quite in plane stress where plates meet.
_OF_STRAINS = ((("S3", "S4", "S4R"), 4, 0.07, 1.0),)


def mesh_needs(
    deck: Deck, averaged_3d: Bools, averaged_2d: Bools, from_strains: Bools
) -> tuple[MeshNeed, ...]:
    """The needs of the deck's shells, and of those whose stresses come from a .frd in each of three ways."""
    needs = []
    for table, is_chosen, problem, remedy in (
        (_OF_SOLVER, True, "ccx understates the stress in {} elements", _ELEMENTS),
        (_OF_3D, averaged_3d, "the .frd averages the stress at the nodes", _PRINT),
        (_OF_2D, averaged_2d, "a .frd with OUTPUT=2D averages the stress over the plates that meet", _PRINT),
        (_OF_STRAINS, from_strains, "the stress is found from the displacements in a 2D .frd", _PRINT),
    ):
        for types, across, error, order in table:
            if len(shells := np.flatnonzero(np.isin(deck.shell_types, types) & is_chosen)):
                needs.append(MeshNeed(shells, across, problem.format(types[0]), error, order, remedy))
    return tuple(needs)
