"""Each shell's own membrane stress, from the displacements in a .frd with OUTPUT=2D.

The stresses in such a file are averaged over all plates and beams at a node, but a node has one displacement.
"""

import numpy as np

from fepost.model import Model
from fepost.model.arrays import Bools, Floats, Ints
from fepost.model.geometry import norm

# A curved side shortens as it bends, which would pass for strain. As a share of the thickness.
_STRAIGHT = 0.05


def offset_nodes(model: Model) -> Bools:
    """The nodes of elements with an offset, where ccx writes a mean of points that rotation moves apart.

    A spare last entry stands for no node.
    """
    shells, lines = model.shells, model.lines
    is_off = np.zeros(len(model.nodes) + 1, bool)
    is_off[shells.nodes[shells.offset != 0]] = True
    is_off[lines.nodes[lines.offset.any(axis=(1, 2))]] = True
    is_off[-1] = False
    return is_off


def follow_their_nodes(model: Model) -> Bools:
    """The shells whose strain the displacements of their nodes give."""
    shells, xyz = model.shells, model.nodes.xyz
    follows = ~offset_nodes(model)[shells.nodes].any(axis=1) & ~model.is_unsupported
    for side in range(shells.nodes.shape[1] - 4):
        rows = np.flatnonzero(shells.nodes[:, 4 + side] >= 0)
        nodes = shells.nodes[rows]
        end = np.where(nodes[:, (side + 1) % 4] < 0, nodes[:, 0], nodes[:, (side + 1) % 4])
        rise = norm(xyz[nodes[:, 4 + side]] - (xyz[nodes[:, side]] + xyz[end]) / 2)
        follows[rows] &= rise <= _STRAIGHT * shells.thickness[rows]
    return follows


def elastic_membrane(model: Model, shells: Ints, moved: Floats, corners: int, *, nlgeom: bool) -> Floats:
    """Hooke's law on the mean strain of `shells`, whose nodes have `moved` (shells, nodes, 3)."""
    geometry = model.geometry
    axes = np.stack([geometry.x_axis[shells], geometry.y_axis[shells]], axis=1)
    xy = np.einsum("nkc,nac->nka", model.nodes.xyz[model.shells.nodes[shells, :corners]], axes)
    sides = np.roll(xy, -1, axis=1) - xy
    on_side = (moved[:, :corners] + np.roll(moved[:, :corners], -1, axis=1)) / 2
    if moved.shape[1] > corners:
        on_side = (on_side + 2 * moved[:, corners:]) / 3
    # The mean gradient is the integral of displacement times outward normal round the edge, over the area.
    area = np.where(geometry.area[shells] > 0, geometry.area[shells], np.nan)
    gradient = np.einsum("nka,nkc->nac", sides[..., ::-1] * [1, -1], on_side) / area[:, None, None]
    stretch = np.einsum("nac,nbc->nab", gradient, axes + gradient / 2 if nlgeom else axes)
    xx, yy, shear = stretch[:, 0, 0], stretch[:, 1, 1], stretch[:, 0, 1] + stretch[:, 1, 0]
    material = model.shells.material[shells]
    modulus, nu = (model.material_values(name, material) for name in ("youngs_modulus", "poisson_ratio"))
    return (modulus / (1 - nu**2) * [xx + nu * yy, yy + nu * xx, (1 - nu) / 2 * shear]).T
