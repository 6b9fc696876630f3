"""Plane plates of any outline, meshed by Gmsh, whose supports are moved in their plane. CalculiX solves them.

An outline is a list of loops, the outer one first. A loop is a list of (x, y, whether the next edge is free).
"""

import subprocess

import gmsh
import numpy as np

import fepost
from support.ccx_buckle import lowest_factor

E, NU = 206000.0, 0.3
# Displacements that would compress or shear a whole plate by 1 MPa, or bend it by 1 MPa at y = 1000.
STRAINS = {
    "x": lambda x, y: (-x / E, NU * y / E),
    "y": lambda x, y: (NU * x / E, -y / E),
    "both": lambda x, y: (-(1 - NU) * x / E, -(1 - NU) * y / E),
    "shear": lambda x, y: (-(1 + NU) * y / E, -(1 + NU) * x / E),
    "closing": lambda x, y: ((1 + NU) * y / E, (1 + NU) * x / E),
    "bending": lambda x, y: (-x * y / (1000 * E), (x * x + NU * y * y) / (2000 * E)),
    "pure bending": lambda x, y: STRAINS["bending"](x, y - 350),  # of a plate that is 700 wide
}


def meshed(outline, size):
    """Nodes by number, S8R and S6 elements by type, and the supported nodes."""
    gmsh.initialize(interruptible=False)
    try:
        for name, value in {"General.Terminal": 0, "Mesh.RecombineAll": 1, "Mesh.ElementOrder": 2}.items():
            gmsh.option.setNumber(name, value)
        gmsh.option.setNumber("Mesh.SecondOrderIncomplete", 1)
        geo, loops, held = gmsh.model.geo, [], []
        for loop in outline:
            points = [geo.addPoint(x, y, 0, size) for x, y, _ in loop]
            lines = [geo.addLine(*pair) for pair in zip(points, [*points[1:], points[0]], strict=True)]
            held += [line for line, (_, _, is_free) in zip(lines, loop, strict=True) if not is_free]
            loops.append(geo.addCurveLoop(lines))
        geo.addPlaneSurface(loops)
        geo.synchronize()
        gmsh.model.mesh.generate(2)
        numbers, xyz, _ = gmsh.model.mesh.getNodes()
        kinds, _, nodes = gmsh.model.mesh.getElements(2)
        shapes = [{16: ("S8R", 8), 9: ("S6", 6)}[kind] for kind in kinds]
        elements = {name: each.reshape(-1, count) for (name, count), each in zip(shapes, nodes, strict=True)}
        supported = {node for line in held for node in gmsh.model.mesh.getNodes(1, line, True)[0]}
        return dict(zip(numbers, xyz.reshape(-1, 3)[:, :2], strict=True)), elements, sorted(supported)
    finally:
        gmsh.finalize()


def solved(ccx, folder, outline, strain, *, size, thickness, stress=1.0):
    """The model with its stresses under `stress` times the strain, and the factor at which it buckles."""
    nodes, elements, supported = meshed(outline, size)
    lines, number = ["*NODE", *(f"{node},{x:.6f},{y:.6f},0" for node, (x, y) in nodes.items())], 0
    for name, rows in elements.items():
        lines.append(f"*ELEMENT,TYPE={name},ELSET=PLATE")
        lines += [f"{number + row}," + ",".join(map(str, each)) for row, each in enumerate(rows, 1)]
        number += len(rows)
    lines += [f"*MATERIAL,NAME=STEEL\n*ELASTIC\n{E},{NU}"]
    lines += [f"*SHELL SECTION,ELSET=PLATE,MATERIAL=STEEL\n{thickness}"]
    lines += ["*BOUNDARY", *(f"{node},1,3" for node in supported), "*STEP", "{}", "*BOUNDARY"]
    for node in supported:
        moves = stress * np.array(STRAINS[strain](*nodes[node]))
        lines += [f"{node},{axis},{axis},{move:.8e}" for axis, move in enumerate(moves, 1)]
    deck = "\n".join([*lines, "{}*END STEP\n"])
    factor = lowest_factor(ccx, folder, deck.format("*BUCKLE\n4,1e-4", ""))
    (folder / "static.inp").write_text(deck.format("*STATIC", "*EL PRINT,ELSET=PLATE,GLOBAL=YES\nS\n"))
    subprocess.run([ccx, "static"], cwd=folder, capture_output=True, timeout=120, check=True)
    return fepost.read(folder / "static.inp", folder / "static.dat", units="mm-N"), factor


def elastic_factor(rectangles, stresses, thickness):
    """The least factor at which any of the rectangles buckles, by the plate theory of Timoshenko and Gere.

    Beside a free edge the stress across it has no part in this, as in the rule.
    """
    alpha, free = rectangles.a / rectangles.b, rectangles.free_edge
    sigma_e = np.pi**2 * E / (12 * (1 - NU**2)) * (thickness / rectangles.b) ** 2
    x, y, psi = stresses.sigma_x, stresses.sigma_y, stresses.psi_x
    k_x = np.where(psi >= 0, 8.4 / (abs(psi) + 1.1), 7.63 - 6.26 * psi + 10 * psi**2)
    waves = np.arange(1, 200)[:, None] / alpha
    held = ((4 * x / k_x * waves**2 + y) / (waves**2 + 1) ** 2).max(axis=0)
    normal = np.choose(free, [held, x / ((0.425 + alpha**-2) * (3 - psi) / 2), y / (1 + 0.425 / alpha**2)])
    shear = stresses.tau / np.choose(free, [5.34 + 4 / alpha**2, 0.6 + 4 / alpha**2, 8 / np.sqrt(3)])
    normal = np.maximum(normal, 0)
    return 1 / ((normal / 2 + np.hypot(normal / 2, shear)) / sigma_e).max()
