"""Elastic buckling of a rectangular plate, solved by CalculiX."""

import re
import subprocess
from collections import defaultdict
from dataclasses import dataclass
from math import pi


@dataclass(frozen=True, kw_only=True)
class LoadedPlate:
    """A plate of S8R shells under edge stresses in MPa, compression positive.

    The edges are "x0", "xa" (short) and "y0", "yb" (long). Those not in `free` are simply supported.
    sigma_x acts in full at y = 0 and times psi_x at y = b; sigma_y likewise at x = 0 and x = a.
    """

    a: float
    b: float = 800.0
    t: float = 10.0
    youngs_modulus: float = 206000.0
    poisson_ratio: float = 0.3
    sigma_x: float = 0.0
    sigma_y: float = 0.0
    tau: float = 0.0
    psi_x: float = 1.0
    psi_y: float = 1.0
    free: tuple[str, ...] = ()
    elements_across: int = 8

    @property
    def sigma_e(self):
        return pi**2 * self.youngs_modulus / (12 * (1 - self.poisson_ratio**2)) * (self.t / self.b) ** 2

    def traction(self, x, y, normal):
        """Force per length on an edge with this outward normal."""
        sigma_x = self.sigma_x * (1 + (self.psi_x - 1) * y / self.b)
        sigma_y = self.sigma_y * (1 + (self.psi_y - 1) * x / self.a)
        return (
            self.t * (self.tau * normal[1] - sigma_x * normal[0]),
            self.t * (self.tau * normal[0] - sigma_y * normal[1]),
        )


def buckling_deck(plate):
    """The text of a *BUCKLE deck."""
    # Grid indices count half elements, so that mid-side nodes have one too.
    last_j = 2 * plate.elements_across
    last_i = 2 * round(plate.elements_across * plate.a / plate.b)
    grid = [(i, j) for j in range(last_j + 1) for i in range(last_i + 1) if i % 2 == 0 or j % 2 == 0]
    node = {index: number for number, index in enumerate(grid, 1)}
    place = {(i, j): (plate.a * i / last_i, plate.b * j / last_j) for i, j in grid}
    edges = {
        "x0": ([(0, j) for j in range(last_j + 1)], (-1, 0), plate.b),
        "xa": ([(last_i, j) for j in range(last_j + 1)], (1, 0), plate.b),
        "y0": ([(i, 0) for i in range(last_i + 1)], (0, -1), plate.a),
        "yb": ([(i, last_j) for i in range(last_i + 1)], (0, 1), plate.a),
    }
    if unknown := set(plate.free) - set(edges):
        raise ValueError(f"no such edge: {unknown}")

    # Simpson's weights are the consistent nodal forces of a linear traction on a quadratic edge.
    forces = defaultdict(float)
    for line, normal, length in edges.values():
        step = length / (len(line) - 1)
        for position, index in enumerate(line):
            weight = 1 if position in (0, len(line) - 1) else 4 if position % 2 else 2
            for direction, traction in enumerate(plate.traction(*place[index], normal), 1):
                forces[node[index], direction] += traction * weight * step / 3

    ring = [(0, 0), (2, 0), (2, 2), (0, 2), (1, 0), (2, 1), (1, 2), (0, 1)]
    origins = [(i, j) for j in range(0, last_j, 2) for i in range(0, last_i, 2)]
    held = {node[index] for name, (line, _, _) in edges.items() if name not in plate.free for index in line}
    lines = [
        "*NODE",
        *(f"{node[index]},{x:.6f},{y:.6f},0" for index, (x, y) in place.items()),
        "*ELEMENT,TYPE=S8R,ELSET=PLATE",
        *(
            f"{number}," + ",".join(str(node[i + di, j + dj]) for di, dj in ring)
            for number, (i, j) in enumerate(origins, 1)
        ),
        f"*MATERIAL,NAME=METAL\n*ELASTIC\n{plate.youngs_modulus},{plate.poisson_ratio}",
        f"*SHELL SECTION,ELSET=PLATE,MATERIAL=METAL\n{plate.t}",
        "*BOUNDARY",
        *(f"{number},3,3" for number in sorted(held)),
        # The loads balance, so these three restraints carry nothing.
        f"{node[0, 0]},1,2\n{node[last_i, 0]},2,2",
        "*STEP\n*BUCKLE\n4,1e-6\n*CLOAD",
        *(f"{number},{direction},{force:.8e}" for (number, direction), force in forces.items() if force),
        "*END STEP\n",
    ]
    return "\n".join(lines)


def buckling_multiplier(ccx, folder, plate):
    """The lowest positive factor on the plate's stresses at which it buckles.

    ccx passes over factors below about 1: load the plate to about half of what it is expected to bear.
    """
    return lowest_factor(ccx, folder, buckling_deck(plate))


def lowest_factor(ccx, folder, deck):
    """Solve the text of a *BUCKLE deck for its lowest positive factor."""
    (folder / "model.inp").write_text(deck)
    run = subprocess.run([ccx, "model"], cwd=folder, capture_output=True, text=True, timeout=120, check=False)
    if run.returncode or "*ERROR" in run.stdout:
        raise RuntimeError(f"ccx failed:\n{run.stdout[-2000:]}")
    factors = re.findall(r"^\s+\d+\s+(\S+E[+-]\d+)\s*$", (folder / "model.dat").read_text(), re.MULTILINE)
    return min(factor for factor in map(float, factors) if factor > 0)
