"""Linear buckling of one plane panel as it is meshed, and the utilisation that follows from it.

This is fepost's own method, not a clause of any rule book. Units are N, mm and MPa.

    plate = Plate(PlateMesh(...))    # once; meshes with the same `key()` can share it
    found = plate.solve(stress)      # per load case, on any thread
    eta = equivalent_eta(Bucklings.of([found]), plate.is_outstand, yield_stress, E, nu, method_a)

numba is imported when the first `Plate` is made.
"""

from fepost.eigen.mesh import PlateMesh
from fepost.eigen.plate import Plate
from fepost.eigen.results import Buckling, Bucklings
from fepost.eigen.utilisation import equivalent_eta

__all__ = ["Buckling", "Bucklings", "Plate", "PlateMesh", "equivalent_eta"]
