"""A keyword deck of stiffened plating for either solver, and its check under a given stress."""

from dataclasses import replace
from functools import partial

import numpy as np

import fepost
from fepost.model import LoadCase
from fepost_adapters.abaqus.deck import read_deck as read_abaqus
from fepost_adapters.calculix.deck import read_deck as read_calculix

ALONG, ACROSS, DX, DY = 8, 16, 300.0, 175.0  # elements, and their size
AREA, SPACING = ALONG * DX * ACROSS * DY, 4 * DY
THICKNESS, DEPTH, WEB = 14.0, 200.0, 12.0
HUB = 9000  # a reference node above the middle
GRID = [(i, j) for j in range(ACROSS + 1) for i in range(ALONG + 1)]
CELLS = [(i, j) for i, j in GRID if i < ALONG and j < ACROSS]
FEET = [(i, j) for i, j in CELLS if j and j % 4 == 0]


def node(i, j):
    return 1 + i + 100 * j


def lines(rows):
    return "".join(",".join(map(str, row)) + "\n" for row in rows)


def node_set(name, places):
    return f"*NSET,NSET={name}\n" + lines([node(*each)] for each in places)


def nodal_areas():
    """Each node of the plating with its share of the area."""
    return [(node(i, j), DX * DY / (1 + (i in (0, ALONG))) / (1 + (j in (0, ACROSS)))) for i, j in GRID]


def model_text(solver, *, webs="beams", density=7.85e-9, section=""):
    """Three flat bars on top of a plate whose normal is +Z. The bars are "beams" or "shells"."""
    text = "*NODE,NSET=ALL\n" + lines((node(i, j), i * DX, j * DY, 0) for i, j in GRID)
    text += f"*NODE\n{HUB},{ALONG * DX / 2},{ACROSS * DY / 2},500\n*ELEMENT,TYPE=S4,ELSET=PLATE\n"
    text += lines(
        (node(i, j), node(i, j), node(i + 1, j), node(i + 1, j + 1), node(i, j + 1)) for i, j in CELLS
    )
    text += f"*SHELL SECTION,ELSET=PLATE,MATERIAL=PLATING{section}\n{THICKNESS}\n"
    feet = [node(*each) for each in FEET]
    if webs == "shells":
        tips = [(i, j) for i, j in GRID if 0 < j < ACROSS and j % 4 == 0]
        text += "*NODE\n" + lines((5000 + node(i, j), i * DX, j * DY, DEPTH) for i, j in tips)
        text += "*ELEMENT,TYPE=S4,ELSET=BARS\n" + lines(
            (5000 + n, 5000 + n, 5001 + n, n + 1, n) for n in feet
        )
        text += f"*SHELL SECTION,ELSET=BARS,MATERIAL=STEEL\n{WEB}\n"
    else:
        text += "*ELEMENT,TYPE=B31,ELSET=BARS\n" + lines((5000 + n, n, n + 1) for n in feet)
        offset = ",OFFSET2=-.5" if solver == "calculix" else ""
        text += f"*BEAM SECTION,ELSET=BARS,MATERIAL=STEEL,SECTION=RECT{offset}\n{WEB},{DEPTH}\n0,1,0\n"
        text += "" if offset else f"*BEAM SECTION OFFSET\n0,{DEPTH / 2}\n"
    for name, rho in (("PLATING", density), ("STEEL", 7.85e-9)):
        text += f"*MATERIAL,NAME={name}\n*ELASTIC\n206000,.3\n*DENSITY\n{rho:.6e}\n"
    text += node_set("RIM", [(i, j) for i, j in GRID if i in (0, ALONG) or j in (0, ACROSS)])
    text += node_set("FORE", [(ALONG, j) for j in range(ACROSS + 1)])
    return text + "*SURFACE,NAME=TOP\nPLATE,SPOS\n*BOUNDARY\nRIM,3,3\n"


def read(folder, solver, text):
    (folder / "job.inp").write_text(text)
    return (read_abaqus if solver == "abaqus" else read_calculix)(folder / "job.inp")


def checked(deck, **options):
    """The check of every step under 100 MPa along the bars, which stands in for the solver's stresses."""
    model = deck.model
    membrane = model.geometry.from_global(np.tile([-100.0, 0, 0, 0, 0, 0], (len(model.shells), 1)))

    def results(step):
        return step.applied().results(membrane, np.full(len(model.lines), -100.0))

    cases = tuple(LoadCase(str(each.number), "Step", None, partial(results, each)) for each in deck.steps)
    return fepost.check(replace(model, cases=cases), yield_stress=315, **options)
