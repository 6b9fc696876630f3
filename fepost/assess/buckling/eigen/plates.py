"""The plates that are solved: made when first needed, shared between like panels, kept within a budget."""

from threading import Lock

from fepost.assess.members.subject import Subject
from fepost.eigen import Plate, PlateMesh
from fepost.panels.flat_mesh import FlatMesh, FlatMeshes

BUDGET_BYTES = 1 << 30
_DECIMALS = 2  # of a millimetre, to which like panels agree


class Plates:
    """Thread-safe. Every case visits the panels in one order, so dropping the oldest plate would drop the
    next that is needed: those that fit stay, and the others are prepared anew.
    """

    def __init__(self, subject: Subject, meshes: FlatMeshes, budget: int = BUDGET_BYTES) -> None:
        self._subject, self._meshes, self._room, self._lock = subject, meshes, budget, Lock()
        self._of_panel: dict[int, tuple[FlatMesh, Plate]] = {}
        self._of_mesh: dict[bytes, Plate] = {}
        self._preparing = [Lock() for _ in range(64)]

    def of_panel(self, panel: int) -> tuple[FlatMesh, Plate]:
        if known := self._of_panel.get(panel):
            return known
        # Threads reach a new panel together, and would all prepare it.
        with self._preparing[panel % len(self._preparing)]:
            return self._of_panel.get(panel) or self._prepare(panel)

    def _prepare(self, panel: int) -> tuple[FlatMesh, Plate]:
        flat, mesh = self.mesh_of(panel)
        key = mesh.key()
        if (plate := self._of_mesh.get(key)) is None:
            plate = Plate(mesh)
        with self._lock:
            if key not in self._of_mesh and self._fits(plate.nbytes):
                self._of_mesh[key] = plate
            if key in self._of_mesh and self._fits(sum(each.nbytes for each in vars(flat).values())):
                self._of_panel[panel] = flat, self._of_mesh[key]
        return flat, plate

    def mesh_of(self, panel: int) -> tuple[FlatMesh, PlateMesh]:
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
        return flat, mesh

    def _fits(self, size: int) -> bool:
        fits = size <= self._room
        self._room -= size * fits
        return fits
