"""The reader's conventions against what ccx does with the same deck."""

import re

import numpy as np
import pytest
from numpy.testing import assert_allclose

from support.keyword_decks import PLATE, SQUARE, STEEL, read, solve, step

CANTILEVER = PLATE + (
    "*SURFACE,NAME=Top\nE,SPOS\n*SURFACE,NAME=Bottom\nE,SNEG\n*SURFACE,NAME=Second\nE,S2\n"
    "*ELSET,ELSET=Twice\n1,E\n"
    "*AMPLITUDE,NAME=Ramp\n0,0,10,10\n*AMPLITUDE,NAME=Total,TIME=TOTAL TIME\n0,0,10,10\n"
    "*AMPLITUDE,NAME=Shifted,SHIFTX=.5,SHIFTY=3\n0,0,10,10\n*BOUNDARY\n1,1,6\n4,1,6\n"
)
PRINT = "\n*NODE PRINT,NSET=N\nU"
BEAM = "*NODE,NSET=N\n1,0,0,0\n2,1000,0,0\n3,500,0,0\n*BOUNDARY\n1,1,6\n" + STEEL
BEAM_SECTION = "*BEAM SECTION,ELSET=B,MATERIAL=Steel,SECTION="


def tip_displacements(folder):
    """Time and displacement of node 2, for each block of the .dat."""
    blocks = re.findall(r"displacements.*time +(\S+)\n\n.*\n +2 (.*)", (folder / "job.dat").read_text())
    return [(float(time), np.array(values.split(), float)) for time, values in blocks]


def expanded_nodes(folder):
    lines = (folder / "job.frd").read_text().split("\n -3")[0].splitlines()
    return np.array([[line[13:25], line[25:37], line[37:49]] for line in lines if line[:3] == " -1"], float)


@pytest.mark.parametrize(
    "steps",
    [
        [step("*DSLOAD\nTop,P,3"), step("*DLOAD\nBottom,P,5"), step("*DSLOAD\nSecond,P,1")],
        [step("*DLOAD\n1,P2,2\nE,P,3\n1,P,4"), step(), step("*CLOAD,OP=NEW")],
        [step("*DLOAD\nTwice,P,2")],
        [step("*DSLOAD\nTop,P,3\n*DLOAD,OP=NEW"), step("*DSLOAD,OP=NEW\nBottom,P,7"), step("*DLOAD,OP=NEW")],
        [
            step("*DLOAD,AMPLITUDE=Ramp\nE,P,1", "*STATIC\n2,2"),
            step("", "*STATIC\n3,3"),
            step("*DLOAD\nE,P,1"),
        ],
        [
            step("*DLOAD,AMPLITUDE=Total\nE,P,1"),
            step("", "*STATIC,TIME RESET\n.5,.5"),
            step("", "*STATIC\n3,3"),
        ],
        [step("*DLOAD,AMPLITUDE=Total\nE,P,1", "*STATIC,TOTAL TIME AT START=7")],
        [step("*DLOAD,AMPLITUDE=Shifted\nE,P,1"), step("*DLOAD,AMPLITUDE=Ramp,TIME DELAY=.25\nE,P,1")],
        [step("", "*FREQUENCY\n1", "*STEP,PERTURBATION"), step()],
        [step("*CLOAD\n2,1,-1\n*DSLOAD\nTop,P,3", "*BUCKLE\n1"), step("*CLOAD,OP=NEW")],
        [step("*DLOAD\nE,P,2.0000000000000000000E+01"), step("*DLOAD\nE,P,3.000000000000000E+01")],
    ],
)
def test_pressure_is_in_proportion_to_the_deflection(ccx, tmp_path, steps):
    deck = read(tmp_path, CANTILEVER + step("*DLOAD\nE,P,1" + PRINT) + "".join(steps))
    solve(ccx, tmp_path)
    blocks = iter(tip_displacements(tmp_path))
    solved = []
    for each in deck.steps:
        # One mode each; a buckling step also prints its base state.
        block = [next(blocks) for _ in range(2 if each.procedure == "BUCKLE" else 1)]
        if each.procedure == "STATIC":
            solved.append((each, *block[0]))
    unit = solved[0][2][2]
    assert unit * deck.model.geometry.normal[0, 2] > 0
    for each, time, displacement in solved:
        assert each.pressure()[0] == pytest.approx(displacement[2] / unit, abs=1e-4)
        assert each.end_time == time


def test_a_long_coordinate_is_cut_as_the_solver_cuts_it(ccx, tmp_path):
    text = CANTILEVER.replace("2,1,0,0", "2,2.000000000000000000e+01,0,0") + step("*NODE FILE\nU")
    model = read(tmp_path, text).model
    solve(ccx, tmp_path)
    assert model.nodes.xyz[1, 0] == expanded_nodes(tmp_path)[:, 0].max() == 2
    assert "line 3" in model.warnings[0] and "is read as 2" in model.warnings[0]


def test_shell_offset(ccx, tmp_path):
    text = CANTILEVER.replace("MATERIAL=Steel", "MATERIAL=Steel,OFFSET=.3") + step("*NODE FILE\nU")
    model = read(tmp_path, text).model
    solve(ccx, tmp_path)
    assert model.shells.offset[0] == pytest.approx(expanded_nodes(tmp_path)[:, 2].mean())


@pytest.mark.parametrize(
    "section", ["RECT\n20,4\n1,1,2", "RECT\n20,4", "PIPE\n10,2\n0,1,0", "BOX\n20,10,1,1,1,1"]
)
def test_beam_offset(ccx, tmp_path, section):
    card = BEAM_SECTION + section.replace("\n", ",OFFSET1=-.5,OFFSET2=2\n", 1)
    model = read(
        tmp_path, f"{BEAM}*ELEMENT,TYPE=B32R,ELSET=B\n1,1,3,2\n{card}\n" + step("*NODE FILE\nU")
    ).model
    solve(ccx, tmp_path)
    assert_allclose(model.lines.offset[0, 0, 1:], expanded_nodes(tmp_path)[:, 1:].mean(axis=0), atol=1e-3)


def test_a_box_pulled_at_its_nodes_bends_towards_its_thick_walls(ccx, tmp_path):
    card = f"*ELEMENT,TYPE=B32R,ELSET=B\n1,1,3,2\n{BEAM_SECTION}BOX\n40,40,4,1,1,4\n0,1,0\n"
    model = read(tmp_path, BEAM + card + step("*CLOAD\n2,1,1000" + PRINT)).model
    solve(ccx, tmp_path)
    walls = np.array(model.sections[0].walls)
    centroid = np.average(walls[:, :2], weights=walls[:, 2] * walls[:, 3], axis=0)
    assert np.sign(centroid).tolist() == np.sign(tip_displacements(tmp_path)[0][1][1:3]).tolist() == [1, -1]


def test_inertias_of_a_general_section(ccx, tmp_path):
    cards = (
        "*USER ELEMENT,TYPE=U1,NODES=2,INTEGRATION POINTS=2,MAXDOF=6\n*ELEMENT,TYPE=U1,ELSET=B\n1,1,2\n"
        f"{BEAM_SECTION}GENERAL\n100,500,0,2000,1e5\n0,1,0\n"
    )
    text = BEAM.replace("3,500,0,0\n", "") + cards + step("*CLOAD\n2,2,1\n2,3,1" + PRINT)
    section = read(tmp_path, text).model.sections[0]
    solve(ccx, tmp_path)
    by_theory = 1000**3 / (3 * 210000 * np.array([section.inertia_about_z, section.inertia_about_y]))
    assert_allclose(tip_displacements(tmp_path)[0][1][1:3], by_theory, rtol=1e-4)


@pytest.mark.parametrize(
    "system", ["\n2,1,0,-1,1,0", "\n2,1,0,-1,1,0\n3,25", ",SYSTEM=C\n-90,-40,0,-90,-40,1"]
)
def test_orientation_gives_the_axis_of_the_printed_stress(ccx, tmp_path, system):
    cards = f"*ORIENTATION,NAME=O{system}\n*SHELL SECTION,ELSET=E,MATERIAL=Steel,ORIENTATION=O\n1\n"
    pull = "*BOUNDARY\nN,3\n1,1,2\n4,1\n*CLOAD\n2,1,.5\n3,1,.5\n*EL PRINT,ELSET=E\nS"
    x, y, _ = read(tmp_path, SQUARE + STEEL + cards + step(pull)).shell_orientation[0]
    solve(ccx, tmp_path)
    xx, yy, _, xy = map(float, (tmp_path / "job.dat").read_text().splitlines()[-1].split()[2:6])
    # A unit stress along global X, seen in axes whose first is (x, y).
    assert_allclose([xx, yy, xy], [x * x, y * y, -x * y], atol=1e-4)


def test_section_forces_carry_over_a_new_request(ccx, tmp_path):
    cards = f"*ELEMENT,TYPE=B32R,ELSET=B\n1,1,3,2\n{BEAM_SECTION}RECT\n10,10\n"
    steps = step("*CLOAD\n2,1,1000\n*EL FILE,OUTPUT=2D,SECTION FORCES\nS") + step("*EL FILE\nS")
    deck = read(tmp_path, BEAM + cards + steps)
    solve(ccx, tmp_path)
    row = re.search(r"\n -1.{10}(.{72})", (tmp_path / "job.frd").read_text().split("STRESS")[-1])[1]
    holds_force = float(row[24:36]) == pytest.approx(1000, rel=0.01)
    assert deck.steps[1].output.section_forces == holds_force
