"""A panel's own elements in its plane."""

from dataclasses import dataclass
from hashlib import blake2b

import numpy as np

from fepost.model.arrays import Floats, Ints

_SAME_PLACE = 0.0101  # mm; no round size lies halfway between two of its multiples


class UnsolvableError(Exception):
    """Says why a mesh cannot be solved. `Plate` keeps it as its `fault`."""


@dataclass(frozen=True, eq=False)
class PlateMesh:
    """The elements of one plane panel. Their corners may run either way round."""

    points: Floats
    """(n, 2), in mm."""
    cells: Ints
    """(m, 4) corners, with -1 for a triangle's fourth."""
    thickness: Floats
    """(m,), net."""
    held: Ints
    """(k, 2): the ends of each element edge that is simply supported."""
    youngs_modulus: float
    poisson_ratio: float

    def key(self) -> bytes:
        """Equal for meshes that differ only by a shift and by their nodes' numbers.

        The cells must be in the same order, so that one's stresses can be given to the other's `Plate`.
        """
        cells = np.asarray(self.cells)
        places = np.rint((self.points - self.points[cells[0, 0]]) / _SAME_PLACE).astype(np.int64)
        codes = places[:, 0] * 2**32 + places[:, 1]
        corners = np.where(cells < 0, np.iinfo(np.int64).max, codes[cells])
        held = np.sort(codes[np.asarray(self.held, int).reshape(-1, 2)], axis=1)
        scalars = np.array([len(self.points), len(cells), self.youngs_modulus, self.poisson_ratio], float)
        parts = scalars, corners, held[np.lexsort(held.T)], np.asarray(self.thickness, np.float32)
        return blake2b(b"".join(part.tobytes() for part in parts), digest_size=16).digest()
