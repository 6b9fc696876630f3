"""A plate's matrices, and one load case solved on them."""

from math import inf, sqrt

import numpy as np

from fepost.eigen import integrals
from fepost.eigen.element import element_matrices
from fepost.eigen.graph import narrow_order
from fepost.eigen.mesh import UnsolvableError
from fepost.eigen.outline import Outline
from fepost.eigen.results import Buckling
from fepost.eigen.roots import diagonal_of, lowest_root
from fepost.eigen.triangles import GAUSS, Triangles
from fepost.model.arrays import Floats

_LATER, _EARLIER = np.tril_indices(3)
_MOST_BLOCKS = 2_000_000  # of the factor: 144 MB while a load case is solved
_MOST_DISCS = 3000


class System:
    """The arrays that no load changes, in the outline's axes and with the nodes in a narrow band.

    The factor of K is not kept: it takes a tenth of a solve to make, and would double the memory.
    """

    def __init__(self, mesh: Triangles, outline: Outline, youngs_modulus: float, nu: float) -> None:
        self.youngs_modulus, self.aspect_ratio = youngs_modulus, outline.aspect_ratio
        places = (mesh.points - mesh.points[0]) @ outline.axes.T
        order = narrow_order(mesh, places)
        number = np.argsort(order)
        self.points, self.places = mesh.points[order], places[order]
        self.corners = np.sort(number[mesh.corners], axis=1).astype(np.uint32, order="C")
        self.is_free = np.ones(len(order))
        self.is_free[number[mesh.held]] = 0
        self.region = mesh.region.astype(np.uint32)
        self.volumes = mesh.areas * mesh.thickness / 3
        self.node_areas = np.bincount(self.corners.ravel(), mesh.areas.repeat(3))
        self._assemble(youngs_modulus * mesh.thickness**3 / (12 * (1 - nu**2)), nu)
        self._lay_discs(mesh.areas, outline.width / 4)

    def _assemble(self, rigidity: Floats, nu: float) -> None:
        codes = self.corners[:, _LATER].astype(np.int64) << 32 | self.corners[:, _EARLIER]
        codes, blocks = np.unique(codes.ravel(), return_inverse=True)
        rows, columns = codes >> 32, codes & 0xFFFFFFFF
        self.diagonal = diagonal_of(rows, columns)
        if self.diagonal[-1] > _MOST_BLOCKS:
            raise UnsolvableError("its mesh is too large, and cannot be coarsened")
        stiffness, slopes = element_matrices(self.places[self.corners], rigidity, nu)
        lower = stiffness.reshape(-1, 3, 3, 3, 3).transpose(0, 1, 3, 2, 4)[:, _LATER, _EARLIER]
        sums = np.bincount((9 * blocks[:, None] + np.arange(9)).ravel(), lower.ravel())
        k = sums.astype(float, copy=False).reshape(-1, 3, 3)
        # A held w stays as an unknown that nothing is coupled to.
        on_diagonal = k[rows == columns, 0, 0]
        k[:, 0] *= self.is_free[rows, None]
        k[:, :, 0] *= self.is_free[columns, None]
        k[rows == columns, 0, 0] = on_diagonal
        slopes[..., ::3] *= self.is_free[self.corners][:, None, None]
        self.k, self.slopes = k.ravel(), slopes.astype(np.float32).ravel()
        self.rows, self.columns, self.blocks = (each.astype(np.uint32) for each in (rows, columns, blocks))

    def _lay_discs(self, areas: Floats, radius: float) -> None:
        radius *= 1 + 1e-6  # rounding must not decide about a point on the circle
        places = (GAUSS @ self.places[self.corners]).reshape(-1, 2)
        order = np.argsort(places[:, 0])
        centres = places = places[order]
        if len(places) > _MOST_DISCS:
            bins = np.floor(places * (8 / radius)).astype(np.int64)
            centres = places[np.unique(bins[:, 0] * 2**32 + bins[:, 1], return_index=True)[1]]
        windows = np.searchsorted(places[:, 0], centres[:, :1] + [-radius, radius])
        scratch = np.zeros(int(self.region.max()) + 1)
        room = np.minimum(windows[:, 1] - windows[:, 0], len(scratch)).sum()
        ends = np.zeros(len(centres) + 1, np.uint32)
        members, shares = np.empty(room, np.uint32), np.empty(room, np.float32)
        samples, region = np.column_stack([places, areas[order // 3]]), self.region[order // 3]
        integrals.fill_discs(centres, windows, samples, region, radius, scratch, ends, members, shares)
        self.ends, self.members, self.shares = ends, members[: ends[-1]].copy(), shares[: ends[-1]].copy()

    @property
    def nbytes(self) -> int:
        return sum(each.nbytes for each in vars(self).values() if isinstance(each, np.ndarray))

    def geometric_stiffness(self, stress: Floats) -> Floats:
        g = np.zeros(len(self.k))
        integrals.add_geometric_stiffness(stress, self.region, self.volumes, self.slopes, self.blocks, g)
        return g

    def solve(self, stress: Floats, von_mises: Floats) -> Buckling:
        """Both have a row for each region, and the stress is in the outline's axes."""
        sigma_rep = integrals.highest_mean(von_mises, self.ends, self.members, self.shares)
        mode = np.zeros(len(self.points))
        if sigma_rep < 1e-20:
            return Buckling(inf, True, sigma_rep, 1.0, (0.0, 0.0, 0.0), mode)
        g, highest = self.geometric_stiffness(stress), self.youngs_modulus / sigma_rep
        factor, is_converged, vector = lowest_root(self.k, g, self.rows, self.columns, self.diagonal, highest)
        if not factor < inf:
            return Buckling(factor, is_converged, sigma_rep, 1.0, (0.0, 0.0, 0.0), mode)
        spread = integrals.scale_mode(vector, self.is_free, self.places, self.node_areas, mode)
        alpha = min(sqrt(spread), self.aspect_ratio) if spread > 1 else 1.0
        x, y, tau = integrals.weigh_by_mode(
            stress, self.region, self.volumes, self.slopes, self.corners, vector
        )
        scale = sigma_rep / (sqrt(x * x - x * y + y * y + 3 * tau * tau) or inf)
        return Buckling(factor, is_converged, sigma_rep, alpha, (-scale * x, -scale * y, scale * tau), mode)
