"""The loads that the reader finds in each step, against the reactions that ccx computes."""

import re

import numpy as np
import pytest

from support.keyword_decks import read, solve, step

# Springs hold the structure, so that no load falls on a support and escapes its reaction.
HELD = (1, 2, 3, 4)
MODEL = (
    "*NODE\n1,0,0,0\n2,20,0,0\n3,20,10,0\n4,0,10,0\n5,10,0,0\n9,5,5,0\n*ELEMENT,TYPE=S4,ELSET=E\n1,1,2,3,4\n"
    "*ELSET,ELSET=Same\n1\n*ELSET,ELSET=Twice\n1,1\n*NSET,NSET=Tip\n2,3\n*NSET,NSET=N\n1,2,3,4\n"
    "*MATERIAL,NAME=M\n*ELASTIC\n210000,.3\n*DENSITY\n1e-3\n*SHELL SECTION,ELSET=E,MATERIAL=M\n2\n"
    "*AMPLITUDE,NAME=Half\n0,0,1,.5,2,3\n*AMPLITUDE,NAME=Total,TIME=TOTAL TIME\n0,0,10,10\n"
    + "".join(
        f"*ELEMENT,TYPE=SPRING1,ELSET=K{axis}\n"
        + "".join(f"{10 * axis + node},{node}\n" for node in HELD)
        + f"*SPRING,ELSET=K{axis}\n{axis}\n1000.\n"
        for axis in (1, 2, 3)
    )
)
WEIGHT, FORCE = "*DLOAD\nE,GRAV,10,0,0,1", "*CLOAD\nTip,3,2"
PRINT = "\n*NODE PRINT,NSET=N\nU"


def beam(section):
    return f"*ELEMENT,TYPE=B32R,ELSET=B\n2,1,5,2\n*BEAM SECTION,ELSET=B,MATERIAL=M,SECTION={section}\n0,1,0\n"


def resultant(model, applied):
    area = model.geometry.area
    total = (applied.pressure * area) @ model.geometry.normal
    for load in applied.loads:
        total += load.forces[1].sum(axis=0) + area[load.tractions[0]] @ load.tractions[1]
        total += 20 * load.line_forces[1].sum(axis=0)
    return total


def renewed(*loads):
    return [step(f"*DLOAD,OP=NEW\n{each}") for each in loads]


DECKS = {
    "forces": (
        "",
        [FORCE, FORCE + "\nTip,3,1", "*CLOAD\n2,3,5\n2,1,1", "*DLOAD,OP=NEW", "*CLOAD,OP=NEW\n4,2,1"],
    ),
    "late OP=NEW": ("", [FORCE, "*CLOAD\n1,1,1\n*CLOAD,OP=NEW\n1,2,1"]),
    "amplitudes": ("", ["*CLOAD,AMPLITUDE=Half\nTip,3,2\n*CLOAD,AMPLITUDE=Total\n1,1,1", "", FORCE]),
    "gravity": (
        "",
        [WEIGHT, WEIGHT, "*DLOAD\nSame,GRAV,3,0,0,2", "*DLOAD\nE,GRAV,7,1,0,-1", "*DSLOAD,OP=NEW"],
    ),
    "gravity twice": (
        "",
        [WEIGHT + "\nE,GRAV,5,0,0,1", *renewed("Twice,GRAV,1,0,1,0"), "*DLOAD\n1,GRAV,2,0,1,0"],
    ),
    "two amplitudes": ("", [WEIGHT + "\n*DLOAD,AMPLITUDE=Half\nE,GRAV,4,0,0,1"]),
    "perturbation": ("", [f"{FORCE}\n{WEIGHT}", step("*CLOAD\n1,1,.01", opening="*STEP,PERTURBATION"), ""]),
    "rotation": ("", ["*DLOAD\nE,CENTRIF,.1,0,-50,-100,1,0,0", "*DLOAD\nE,CENTRIF,.2,0,-50,-100,1,0,0"]),
    "shell": ("*SURFACE,NAME=Side\nE,S4\n", renewed("E,BX,.1", "E,EDNOR1,.5", "E,EDNOR4,.5", "Side,P,.5")),
    "point masses": (
        "*ELEMENT,TYPE=MASS,ELSET=P\n5,2\n6,3\n*MASS,ELSET=P\n.25\n",
        ["*DLOAD\nP,GRAV,10,0,3,4"],
    ),
    "coupling": (
        "*ELEMENT,TYPE=DCOUP3D,ELSET=D\n7,9\n*DISTRIBUTING COUPLING,ELSET=D\nTip,1\n1,3\n",
        ["*CLOAD\n9,3,4"],
    ),
    "bar": (
        beam("RECT\n4,2"),
        renewed("B,P1,.1", "B,P2,.1", "B,P3,.1", "B,P,.1", "B,BY,.1", "B,GRAV,10,0,0,1"),
    ),
    "faces of a bar": (beam("RECT\n4,2") + "*SURFACE,NAME=F\nB,S2\nB,S5\n", ["*DSLOAD\nF,P,.1"]),
    "round bar": (beam("CIRC\n4,2"), renewed("B,P1,.1", "B,P2,.1")),
    "pipe": (beam("PIPE\n2,.5"), renewed("B,P1,.1")),
}


@pytest.mark.parametrize(("cards", "steps"), DECKS.values(), ids=DECKS)
def test_the_loads_add_up_to_the_reactions(ccx, tmp_path, cards, steps):
    first, *later = (each if each.startswith("*STEP") else step(each) for each in steps)
    deck = read(tmp_path, MODEL + cards + first.replace("\n*END", PRINT + "\n*END") + "".join(later))
    solve(ccx, tmp_path)
    rows = re.findall(r"^ +[1-4] +(\S+) +(\S+) +(\S+)$", (tmp_path / "job.dat").read_text(), re.M)
    reactions = 1000 * np.array(rows, float).reshape(-1, len(HELD), 3).sum(axis=1)
    found = [resultant(deck.model, each.applied()) for each in deck.steps]
    np.testing.assert_allclose(found, reactions, rtol=1e-3, atol=5e-3)
