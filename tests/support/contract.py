"""One small structure and one stress field, as the files of each solver.

The decks and results are constructed here from the formats' descriptions; no solver wrote them.
"""

from dataclasses import replace
from itertools import pairwise

import numpy as np
from scipy.spatial.transform import Rotation

from fepost_samples import calculix, nastran, op2
from fepost_samples.builder import Builder, line
from fepost_samples.structure import AH36, LoadCase, Plating, Profile

TURN = Rotation.from_rotvec([0.3, -0.8, 1.1]).as_matrix()
PLATING = {"STRAKE": Plating(12.0), "SKEWED": Plating(14.5, AH36), "BRACKET": Plating(9.0)}
PROFILES = {"TEE": Profile(250, 10, 90, 14), "FACE": Profile(150, 12, material=AH36, centred=True)}


def _structure():
    """Two strakes with opposite normals, a tee between them and a bracket; parallel to no global axis."""
    builder = Builder(PLATING, PROFILES)
    near, far = [(0, 0, 0), (2400, 0, 0)], [(2400, 800, 0), (0, 800, 0)]
    outer = [(0, -700, 0), (2400, -950, 0)]
    builder.quadrilateral("STRAKE", [*near, *far], 4, 3)
    builder.quadrilateral("SKEWED", [*near, *outer[::-1]], 4, 3)
    builder.triangle("BRACKET", [near[0], far[1], (0, 0, -700)], 3)
    builder.stiffener("TEE", line(*near, 4), (0, 0, 1))
    for ends, count in ((far, 4), (outer, 4), ((far[0], near[1]), 3), ((near[1], outer[1]), 3)):
        builder.stiffener("FACE", line(*ends, count), (0, 0, 1))
    builder.stiffener("FACE", line(near[0], outer[0], 3), (0, 0, 1))
    for ends in pairwise([far[1], (0, 0, -700), near[0]]):
        builder.stiffener("FACE", line(*ends, 3), (1, 0, 0))
    flat = builder.finish("Contract")
    beams = [replace(beam, side=tuple((TURN @ beam.side).tolist())) for beam in flat.beams]
    pressure = np.array([{"STRAKE": 0.05, "SKEWED": -0.02}.get(each.group, 0.0) for each in flat.shells])
    forces = np.zeros((len(flat.points), 6))
    cases = [LoadCase("First", forces, pressure), LoadCase("Second", forces, -2 * pressure)]
    points = flat.points @ TURN.T + (5000, -300, 900)
    return replace(flat, points=points, beams=beams, supports={0: (1, 2, 3)}, cases=cases)


def _unit(vectors):
    return vectors / np.linalg.norm(vectors, axis=-1, keepdims=True)


STRUCTURE = _structure()
IDS = np.arange(len(STRUCTURE.shells)) + 1
GROUP = np.array([shell.group for shell in STRUCTURE.shells])
CORNERS = np.array([len(shell.nodes) for shell in STRUCTURE.shells])
NORMALS = _unit(STRUCTURE.area_vectors())


def stress(case):
    """Global tensors (shells, 3, 3): the in-plane part of a field that differs from shell to shell."""
    field = np.array([[-90.0, 25.0, -12.0], [25.0, -30.0, 40.0], [-12.0, 40.0, 15.0 - 60 * case]])
    in_plane = np.eye(3) - NORMALS[:, :, None] * NORMALS[:, None, :]
    return (1 + IDS / 50)[:, None, None] * in_plane @ field @ in_plane


def _fibres(case, x_axis):
    """xx yy xy (shells, 2, 3) at the bottom and top face, where bending is added."""
    axes = np.stack([x_axis, np.cross(NORMALS, x_axis)], axis=1)
    membrane = (axes @ stress(case) @ axes.transpose(0, 2, 1))[:, [0, 1, 0], [0, 1, 1]]
    return membrane[:, None] + np.outer([-1, 1], [33.0, -21.0, 8.0])


# Each writer takes the folder, the shells that get stresses, and a shift of their ids in the results.


def write_calculix(folder, chosen, shift=0):
    printed = "*ELSET, ELSET=PRINTED\n" + "".join(f"{number}\n" for number in IDS[chosen])
    deck = calculix.deck_text(STRUCTURE).replace("*BOUNDARY", f"{printed}*BOUNDARY")
    (folder / "job.inp").write_text(deck.replace("PRINT, ELSET=EALL", "PRINT, ELSET=PRINTED"))
    lines = []
    for case in range(2):
        title = "stresses (elem, integ.pnt.,sxx,syy,szz,sxy,sxz,syz) for set PRINTED"
        lines += ["", f" {title} and time  0.{case + 1}000000E+01", ""]
        rows = stress(case)[:, [0, 1, 2, 0, 0, 1], [0, 1, 2, 1, 2, 2]]
        for number, row, corners in zip(IDS[chosen] + shift, rows[chosen], CORNERS[chosen], strict=True):
            points = 8 if corners == 4 else 2
            for point in range(points):
                values = row * (0.7 if point < points / 2 else 1.3)
                lines.append(f"{number:10d}{point + 1:4d}" + "".join(f"{each:14.6E}" for each in values))
    (folder / "job.dat").write_text("\n".join(lines) + "\n")
    return folder / "job.inp", folder / "job.dat"


def write_nastran(folder, chosen, shift=0):
    request = "SET 1 = " + ",\n  ".join(map(str, IDS[chosen])) + "\nSTRESS(PLOT,CENTER) = 1"
    (folder / "job.bdf").write_text(
        nastran.deck_text(STRUCTURE).replace("STRESS(PLOT,CENTER) = ALL", request)
    )
    p = STRUCTURE.points[[(*shell.nodes, shell.nodes[0])[:4] for shell in STRUCTURE.shells]]
    bisector = _unit(p[:, 2] - p[:, 0]) - _unit(p[:, 3] - p[:, 1])
    x_axis = _unit(np.where(CORNERS[:, None] == 4, bisector, p[:, 1] - p[:, 0]))
    thickness = np.array([PLATING[name].thickness for name in GROUP])
    with op2.open_op2(folder / "job.op2") as writer:
        for index, case in enumerate(STRUCTURE.cases):
            records = []
            for kind, corners in ((op2.CQUAD4, 4), (op2.CTRIA3, 3)):
                which = chosen & (corners == CORNERS)
                rows = writer.shell_rows(IDS[which] + shift, 0.0, thickness[which])
                rows[:, 2:5], rows[:, 10:13] = _fibres(index, x_axis)[which].transpose(1, 0, 2)
                records += [writer.ident(index + 1, kind, 17, label=case.name), rows]
            writer.table("OES1X1", records)
    return folder / "job.bdf", folder / "job.op2"


def _abaqus_deck():
    """One part, built at the origin and moved into place by its instance."""
    shift = np.array([100.0, 200.0, -50.0])
    lines = ["*Heading", "*Part, name=HULL", "*Node"]
    lines += [_row(number, *point) for number, point in enumerate(STRUCTURE.points - shift, 1)]
    for number, shell in zip(IDS, STRUCTURE.shells, strict=True):
        kind = "S4R" if len(shell.nodes) == 4 else "S3"
        lines += [f"*Element, type={kind}, elset={shell.group}", _row(number, *np.add(shell.nodes, 1))]
    for name, plating in PLATING.items():
        lines += [
            f"*Shell Section, elset={name}, material={plating.material.name}",
            f"{plating.thickness}, 5",
        ]
    for number, beam in enumerate(STRUCTURE.beams, len(IDS) + 1):
        profile = PROFILES[beam.group]
        hw, tw, bf, tf = profile.hw, profile.tw, profile.bf, profile.tf
        kind, sizes = ("I", (0, hw + tf, 0, bf, 0, tf, tw)) if bf else ("RECT", (tw, hw))
        # The web lies along n2 = t x n1.
        n1 = _unit(np.cross(beam.side, STRUCTURE.points[beam.nodes[1]] - STRUCTURE.points[beam.nodes[0]]))
        lines += [f"*Element, type=B31, elset=B{number}", _row(number, *np.add(beam.nodes, 1))]
        lines += [f"*Elset, elset={beam.group}", str(number)]
        lines += [f"*Beam Section, elset=B{number}, material={profile.material.name}, section={kind}"]
        lines += [_row(*sizes), _row(*n1)]
    lines += ["*End Part", "*Assembly, name=A", "*Instance, name=HULL-1, part=HULL", _row(*shift)]
    lines += ["*End Instance", "*End Assembly"]
    for steel in dict.fromkeys(plating.material for plating in PLATING.values()):
        lines += [f"*Material, name={steel.name}", "*Elastic", _row(steel.modulus, steel.poisson)]
        lines += ["*Plastic", _row(steel.yield_stress, 0)]
    lines += ["*Boundary", "HULL-1.1, 1, 3"]
    for case in STRUCTURE.cases:
        lines += [f"*Step, name={case.name}", "*Static", "*Dload, op=NEW"]
        lines += [f"HULL-1.{at + 1}, P, {case.pressure[at]}" for at in np.flatnonzero(case.pressure)]
        lines += ["*End Step"]
    return "\n".join(lines) + "\n"


def _row(*values):
    return ", ".join(f"{value:.12g}" for value in values)


def write_abaqus(folder, chosen, shift=0):
    (folder / "job.inp").write_text(_abaqus_deck())
    x_axis = _unit([1.0, 0, 0] - NORMALS[:, :1] * NORMALS)
    place = "Integration point values at shell < AH32 > < 5 section points > from source 1"
    lines = []
    for index, case in enumerate(STRUCTURE.cases):
        lines += ["*" * 80, "Field Output Report, written Mon Jan 01 00:00:00 2024", "", "Source 1", "-" * 9]
        lines += ["", "   ODB: job.odb", f"   Step: {case.name}"]
        lines += ["   Frame: Increment      1: Step Time =    1.000", ""]
        lines += [f"Loc 1 : {place} : SNEG, (fraction = -1.0)", f"Loc 2 : {place} : SPOS, (fraction = 1.0)"]
        lines += ["", 'Output sorted by column "Element Label".', ""]
        lines += ["Field Output reported at integration points for part: HULL-1", ""]
        table = [["Element", "Int", *np.repeat(["S.S11", "S.S22", "S.S12"], 2)]]
        table += [["Label", "Pt", *["@Loc 1", "@Loc 2"] * 3], ["-" * 16] * 8]
        for number, fibres in zip(IDS[chosen] + shift, _fibres(index, x_axis)[chosen], strict=True):
            table.append([number, 1, *(f"{value:#.6g}" for value in fibres.T.ravel())])
        lines += ["".join(f"{cell:>16}" for cell in row) for row in table] + ["", ""]
    (folder / "job.rpt").write_text("\n".join(lines) + "\n")
    return folder / "job.inp", folder / "job.rpt"


WRITERS = {"CalculiX": write_calculix, "Nastran": write_nastran, "Abaqus": write_abaqus}
