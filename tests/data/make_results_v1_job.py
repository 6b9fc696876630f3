"""Made results-v1-job.vtkhdf with fepost 0.1.0. That file is frozen: do not make it again.

The model is an Abaqus assembly in metres: two stiffened decks, each with a pillar. No solver wrote the
stresses. One shell lacks them in the second load case.

Run from the tests folder: python -m data.make_results_v1_job
"""

import shutil
import tempfile
from contextlib import chdir
from pathlib import Path

import fepost

JOB = Path(__file__).with_name("results-v1-job.toml")
ALONG, ACROSS = 4, 6  # shells of 0.6 x 0.4 m
SHELLS = [(i, j) for j in range(ACROSS) for i in range(ALONG)]
PILLAR, FOOT = 200, 100  # its element, and its lower node
# By step: sigma_x, sigma_y and tau in MPa, tension positive, and the pillar's force in N.
STEPS = {"Sagging": (-120, -10, 15, -150e3), "Cargo": (-30, -45, 30, -420e3)}
SHARES = {"AFT": 1.0, "FORE": 0.45}


def node(i, j):
    return 1 + i + (ALONG + 1) * j


def deck_text():
    grid = [(i, j) for j in range(ACROSS + 1) for i in range(ALONG + 1)]
    beams = [(i, j) for j in (2, 4) for i in range(ALONG)]
    rim = [node(i, j) for i, j in grid if i in (0, ALONG) or j in (0, ACROSS)]
    lines = [
        "*Part, name=Deck\n*Node",
        *(f"{node(i, j)}, {0.6 * i:.1f}, {0.4 * j:.1f}, 0." for i, j in grid),
        f"{FOOT}, 0., 0., -3.",
        "*Element, type=S4R, elset=plating",
        *(
            f"{label}, {node(i, j)}, {node(i + 1, j)}, {node(i + 1, j + 1)}, {node(i, j + 1)}"
            for label, (i, j) in enumerate(SHELLS, 1)
        ),
        "*Element, type=B31, elset=longs",
        *(f"{label}, {node(i, j)}, {node(i + 1, j)}" for label, (i, j) in enumerate(beams, 101)),
        f"*Element, type=B31, elset=pillar\n{PILLAR}, 1, {FOOT}",
        "*Shell Section, elset=plating, material=steel\n0.010, 5",
        "*Beam Section, elset=longs, material=steel, section=RECT\n0.012, 0.150\n0., 1., 0.",
        "*Beam Section, elset=pillar, material=steel, section=PIPE\n0.05, 0.008\n1., 0., 0.",
        "*End Part\n*Assembly, name=Assembly",
        "*Instance, name=Aft, part=Deck\n*End Instance",
        "*Instance, name=Fore, part=Deck\n5., 0., 0.\n*End Instance",
        "*End Assembly\n*Material, name=steel\n*Elastic\n2.06e11, 0.3\n*Boundary",
        *(f"{instance}.{label}, 1, 6" for instance in SHARES for label in (*rim, FOOT)),
        "*Step, name=Sagging\n*Static\n1., 1.\n*End Step",
        "*Step, name=Cargo\n*Static\n1., 1.\n*Dload\nAft.plating, P, -25000.\n*End Step",
    ]
    return "\n".join([*lines, ""])


def report_text():
    header = "ODB Name,Step,Frame,Part Instance Name,Element Label,IntPt"
    shells, pillars = [f"{header},Section Point,S-S11,S-S22,S-S12"], [f"{header},SF-SF1"]
    for step, (*stress, force) in STEPS.items():
        for instance, share in SHARES.items():
            start = f"decks.odb,{step},Increment 1: Step Time = 1.000,{instance}"
            pillars.append(f"{start},{PILLAR},1,{force * share}")
            for label, (i, j) in enumerate(SHELLS, 1):
                if (step, instance, label) == ("Cargo", "FORE", 1):
                    continue
                values = ",".join(f"{1e6 * each * share * (1 + i / 20 - j / 15):.6g}" for each in stress)
                for face in ("SNEG, (fraction = -1.0)", "SPOS, (fraction = 1.0)"):
                    shells.append(f'{start},{label},1,"shell < STEEL > : {face}",{values}')
    return "\n".join([*shells, *pillars, ""])


def check_decks(folder):
    """Write the inputs into `folder` and check them there, so that the results name no other path."""
    with chdir(folder):
        Path("decks.inp").write_text(deck_text())
        Path("decks.csv").write_text(report_text())
        shutil.copy(JOB, "decks.toml")
        fepost.check("decks.inp", "decks.csv", job="decks.toml", out="results")
    return Path(folder, "results", "results.vtkhdf")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        shutil.copy(check_decks(scratch), JOB.with_suffix(".vtkhdf"))
