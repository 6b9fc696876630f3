"""The elastic buckling factor of the rule's rectangle under its reference stresses, by the same solver."""

from collections.abc import Mapping
from functools import cache
from typing import Any

import numpy as np

from fepost.eigen.mesh import PlateMesh
from fepost.eigen.plate import Plate
from fepost.model.arrays import Floats
from fepost.rules.common.buckling_factors import sigma_e_exact
from fepost.rules.members import Edges, Plates

_ASPECT_STEP, _LONGEST = 1.02, 20.0
_ACROSS, _B, _T, _E, _NU = 6, 1000.0, 10.0, 206_000.0, 0.3  # of the rectangle that is scaled to the rule's
# Of the sides at x = 0, x = a, y = 0 and y = b.
_HELD = {Edges.SIMPLY_SUPPORTED: (0, 1, 2, 3), Edges.LONG_FREE: (0, 1, 3), Edges.SHORT_FREE: (1, 2, 3)}


def rectangle_factor(plates: Plates, loads: Mapping[str, Any], row: int, edges: Edges | None = None) -> float:
    """Of one row of `plates` and of `loads`, the fields of `Stresses`; with other `edges` if they are given.

    NaN where a stress is unknown or an edge is clamped. An opening that is not in the mesh is left out.
    """
    edges = Edges(plates.edges[row]) if edges is None else edges
    x, y, tau, psi_x, psi_y = (loads[name][row] for name in ("sigma_x", "sigma_y", "tau", "psi_x", "psi_y"))
    if edges not in _HELD or not np.isfinite([x, y, tau, psi_x, psi_y]).all():
        return np.nan
    step = round(np.log(min(plates.a[row] / plates.b[row], _LONGEST)) / np.log(_ASPECT_STEP))
    plate, (along, across) = _rectangle(step, edges)
    if edges != Edges.SIMPLY_SUPPORTED and not loads["peak_at_free_edge"][row]:
        along, across = 1 - along, 1 - across
    stress = -x * (1 - (1 - psi_x) * across), -y * (1 - (1 - psi_y) * along), np.full(len(along), tau)
    own = sigma_e_exact(plates.youngs_modulus[row], plates.poisson_ratio[row], plates.t[row], plates.b[row])
    solved = sigma_e_exact(*np.array([_E, _NU, _T, _B]))
    return plate.solve(np.stack(stress, axis=1) * solved / own).factor


@cache
def _rectangle(step: int, edges: Edges) -> tuple[Plate, Floats]:
    """The plate, and where its cells lie as shares of its sides."""
    aspect = _ASPECT_STEP**step
    along = round(_ACROSS * aspect)
    node = np.arange((along + 1) * (_ACROSS + 1)).reshape(along + 1, -1)
    place = np.stack(np.divmod(node.ravel(), _ACROSS + 1), axis=1) / [along, _ACROSS]
    cells = np.stack([node[:-1, :-1], node[1:, :-1], node[1:, 1:], node[:-1, 1:]], axis=2).reshape(-1, 4)
    sides = (*node[[0, -1]], *node.T[[0, -1]])
    held = np.concatenate([np.stack([sides[at][:-1], sides[at][1:]], 1) for at in _HELD[edges]])
    mesh = PlateMesh(place * [aspect * _B, _B], cells, np.full(len(cells), _T), held, _E, _NU)
    return Plate(mesh), place[cells].mean(axis=1).T
