"""A panel made ready to be solved in any load case."""

from math import inf, nan
from typing import TYPE_CHECKING

import numpy as np

from fepost.eigen.mesh import PlateMesh, UnsolvableError
from fepost.eigen.results import Buckling
from fepost.eigen.triangles import Triangles, triangulate
from fepost.model.arrays import Floats, Ints

if TYPE_CHECKING:
    from scipy.sparse import csr_array

    from fepost.eigen.system import System

_ACROSS, _LEAST_ACROSS, _COARSENED_ACROSS = 6, 4, 20
_COARSEN_FROM, _MOST_CELLS = 3000, 30_000
_IN_LINE = 0.01  # supports that stray less from a line, over the plate's width, are a hinge
# Half the sum of a stress's normal parts, and its deviators: their squares add up to von Mises's.
_VON_MISES = np.array([[0.5, 0.75**0.5, 0], [0.5, -(0.75**0.5), 0], [0, 0, 3**0.5]])


class Plate:
    """A simply supported plate of any outline. Nothing changes once it is made, so threads can share it.

    Its mesh is the panel's own, split until six elements lie across the width, or coarsened.
    """

    fault: str = ""
    """Why it cannot be solved, to follow "because"; empty if it can."""
    width: float = nan
    """The diameter of the largest circle inside the outer outline."""
    elements_across: float = nan
    """How many of the solver's elements lie across the width, or between inner supports."""
    is_outstand: bool = False
    """It has a free outer edge, or fills less than 85 % of its convex hull."""
    nbytes: int = 0

    def __init__(self, mesh: PlateMesh) -> None:
        self.points: Floats = np.empty((0, 2))
        self.triangles: Ints = np.empty((0, 3), int)
        self._cell_count = len(mesh.cells)
        self._means: csr_array | None = None
        self._system: System | None = None
        try:
            self._prepare(mesh)
        except UnsolvableError as error:
            self.fault = str(error)

    def _prepare(self, mesh: PlateMesh) -> None:
        # These load numba and much of scipy, which a check that solves no plate does without.
        from fepost.eigen.coarsening import coarsen
        from fepost.eigen.outline import outline_of
        from fepost.eigen.refining import refine
        from fepost.eigen.system import System

        if not (0 < mesh.youngs_modulus < inf and -1 < mesh.poisson_ratio <= 0.5):
            raise UnsolvableError("its elastic constants are not known")
        triangles = triangulate(mesh)
        outline = outline_of(triangles)
        self.width, self.is_outstand = outline.width, outline.is_outstand
        _refuse_mechanism(triangles, self.width)
        if triangles.size > 1.03 * outline.span / _ACROSS:
            triangles = triangulate(*refine(mesh, outline.span / _ACROSS, _MOST_CELLS))
        if triangles.size > outline.span / _LEAST_ACROSS:
            raise UnsolvableError("it would take too many elements")
        if len(triangles.corners) > _COARSEN_FROM:
            coarse = coarsen(triangles, outline.span / _COARSENED_ACROSS, self._cell_count)
            if coarse is not None:
                triangles, self._means = coarse
        self.elements_across = outline.span / triangles.size
        system = System(triangles, outline, float(mesh.youngs_modulus), float(mesh.poisson_ratio))
        self._system, self.points, self.triangles = system, system.points, system.corners.astype(np.int32)
        (c, s), _ = outline.axes
        self._turn = np.array(
            [[c * c, s * s, -c * s], [s * s, c * c, c * s], [2 * c * s, -2 * c * s, c * c - s * s]]
        )
        self.nbytes = system.nbytes + self.triangles.nbytes
        if self._means is not None:
            self.nbytes += self._means.data.nbytes + self._means.indices.nbytes

    def solve(self, stress: Floats) -> Buckling:
        """The lowest buckle under (m, 3) stresses: xx, yy and xy of each cell, TENSION positive.

        With a `fault`, or a stress that is not finite, the factor is NaN and has not converged.
        """
        stress = np.asarray(stress, float)
        self._refuse_shape(stress)
        if self._system is None or not np.abs(stress).max() < 1e30:
            return Buckling(nan, False, nan, nan, (nan, nan, nan), np.zeros(len(self.points)))
        parts = stress @ _VON_MISES
        von_mises, stress = np.sqrt(np.einsum("ij,ij->i", parts, parts)), stress @ self._turn
        if self._means is not None:
            von_mises, stress = self._means @ von_mises, self._means @ stress
        return self._system.solve(stress, von_mises)

    def _refuse_shape(self, stress: Floats) -> None:
        if stress.shape != (self._cell_count, 3):
            raise ValueError(f"{self._cell_count} cells cannot take stresses of shape {stress.shape}")


def _refuse_mechanism(mesh: Triangles, width: float) -> None:
    from fepost.eigen.graph import components

    part = components(mesh.sides, len(mesh.points))
    held = np.unique(mesh.held)
    for label in range(part.max() + 1):
        supports = mesh.points[held[part[held] == label]]
        if len(supports) < 3:
            raise UnsolvableError("it is a mechanism: it is held along one edge at most")
        supports = supports - supports.sum(axis=0) / len(supports)
        across = np.linalg.eigh(supports.T @ supports)[1][:, 0]
        if np.ptp(supports @ across) < _IN_LINE * width:
            raise UnsolvableError("it is a mechanism: its supports lie on one line")
