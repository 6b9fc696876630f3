"""Small keyword decks for the tests of the deck readers."""

import os
import subprocess

from fepost_adapters.calculix.deck import read_deck

STEEL = "*MATERIAL,NAME=Steel\n*ELASTIC\n210000,.3\n*DENSITY\n1e-9\n"
SQUARE = "*NODE,NSET=N\n1,0,0,0\n2,1,0,0\n3,1,1,0\n4,0,1,0\n*ELEMENT,TYPE=S4,ELSET=E\n1,1,2,3,4\n"
PLATE = SQUARE + STEEL + "*SHELL SECTION,ELSET=E,MATERIAL=Steel\n.1\n"


def step(body="", procedure="*STATIC", opening="*STEP"):
    """The text of one step."""
    return f"{opening}\n{procedure}\n{body}\n*END STEP\n"


def read(folder, text):
    """Write `text` as job.inp and read it."""
    (folder / "job.inp").write_text(text)
    return read_deck(folder / "job.inp")


def solve(ccx, folder):
    """Run ccx on job.inp."""
    environment = {**os.environ, "OMP_NUM_THREADS": "1"}
    run = subprocess.run(
        [ccx, "job"], cwd=folder, capture_output=True, text=True, env=environment, timeout=60
    )
    assert "*ERROR" not in run.stdout, run.stdout
