"""The plates that are solved: made when first needed, shared between like panels, kept within a budget."""

from threading import Lock

import numpy as np

from fepost.assess.members.subject import Subject
from fepost.eigen import Plate, PlateMesh
from fepost.model.arrays import Floats
from fepost.panels.flat_mesh import FlatMesh, FlatMeshes
from fepost.rules.common.buckling_factors import sigma_e_exact

BUDGET_BYTES = 1 << 30
_DECIMALS = 2  # of a millimetre, to which like panels agree
_ASPECT_STEP, _LONGEST = 1.02, 20.0
_ACROSS, _B, _T, _E, _NU = 6, 1000.0, 10.0, 206_000.0, 0.3  # of the rectangle that is scaled to the rule's


class Plates:
    """Thread-safe. Every case visits the panels in one order, so dropping the oldest plate would drop the
    next that is needed: those that fit stay, and the others are prepared anew.
    """

    def __init__(self, subject: Subject, meshes: FlatMeshes, budget: int = BUDGET_BYTES) -> None:
        self._subject, self._meshes, self._room, self._lock = subject, meshes, budget, Lock()
        self._of_panel: dict[int, tuple[FlatMesh, Plate]] = {}
        self._of_mesh: dict[bytes, Plate] = {}
        self._rectangles: dict[int, tuple[Plate, Floats]] = {}

    def of_panel(self, panel: int) -> tuple[FlatMesh, Plate]:
        if known := self._of_panel.get(panel):
            return known
        flat, steel = self._meshes(panel), self._subject.panels
        # The plate is made of the rounded mesh, so it cannot matter which of the like panels comes first.
        mesh = PlateMesh(
            flat.points.round(_DECIMALS) + 0.0,
            flat.cells,
            self._subject.cells.t_net[flat.shell],
            flat.held,
            float(steel.youngs_modulus[panel]),
            float(steel.poisson_ratio[panel]),
        )
        key = mesh.key()
        if (plate := self._of_mesh.get(key)) is None:
            plate = Plate(mesh)
        with self._lock:
            if key not in self._of_mesh and self._fits(plate.nbytes):
                self._of_mesh[key] = plate
            if key in self._of_mesh and self._fits(sum(each.nbytes for each in vars(flat).values())):
                self._of_panel[panel] = flat, self._of_mesh[key]
        return flat, plate

    def rectangle_mu(
        self, aspect: float, x: float, y: float, tau: float, psi_x: float, psi_y: float
    ) -> float:
        """The inverse buckling factor of the rule's rectangle under its stresses, given in sigma_E."""
        step = round(np.log(min(aspect, _LONGEST)) / np.log(_ASPECT_STEP))
        if step not in self._rectangles:
            self._rectangles[step] = _rectangle(_ASPECT_STEP**step)
        plate, (along, across) = self._rectangles[step]
        stress = -x * (1 - (1 - psi_x) * across), -y * (1 - (1 - psi_y) * along), np.full(len(along), tau)
        return 1 / plate.solve(np.stack(stress, axis=1) * sigma_e_exact(_E, _NU, _T, _B)).factor

    def _fits(self, size: int) -> bool:
        fits = size <= self._room
        self._room -= size * fits
        return fits


def _rectangle(aspect: float) -> tuple[Plate, Floats]:
    """The plate, and where its cells lie as shares of its sides."""
    along = round(_ACROSS * aspect)
    node = np.arange((along + 1) * (_ACROSS + 1)).reshape(along + 1, -1)
    place = np.stack(np.divmod(node.ravel(), _ACROSS + 1), axis=1) / [along, _ACROSS]
    cells = np.stack([node[:-1, :-1], node[1:, :-1], node[1:, 1:], node[:-1, 1:]], axis=2).reshape(-1, 4)
    held = np.concatenate([np.stack([side[:-1], side[1:]], 1) for side in (*node[[0, -1]], *node.T[[0, -1]])])
    mesh = PlateMesh(place * [aspect * _B, _B], cells, np.full(len(cells), _T), held, _E, _NU)
    return Plate(mesh), place[cells].mean(axis=1).T
