"""Time the Nastran and Abaqus readers beside pyNastran and meshio, on generated files.

Run: python benchmarks/readers.py --pynastran PYTHON
pyNastran needs numpy 1, so PYTHON is the interpreter of an environment of its own. Each reader runs in a
fresh process; imports are not timed. The OP2 holds made-up stresses and is not solver output.
"""

import argparse
import json
import math
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

import numpy as np

from fepost.model.arrays import Floats, Ints
from fepost_samples.nastran import card
from fepost_samples.op2 import open_op2

CASES = 10
COLUMNS = 500


class Reader(NamedTuple):
    """Code to run. `timed` leaves in `found` a figure that both readers of a file must agree on."""

    setup: str
    timed: str


FEPOST = "from fepost.model.adapter import installed_adapters, read_model; installed_adapters()"
FEPOST_DECK = Reader(FEPOST, "model = read_model(path); found = len(model.shells) + len(model.lines)")
PYNASTRAN_DECK = Reader(
    "from pyNastran.bdf.bdf import read_bdf",
    "found = len(read_bdf(str(path), xref=False, validate=False, debug=None).elements)",
)
MESHIO_DECK = Reader("import meshio", "found = sum(map(len, meshio.read(path).cells))")
# The deck is read beforehand, as pyNastran is given none. The sum is of every membrane xx stress.
FEPOST_OP2 = Reader(
    "from fepost_adapters.nastran.deck import read_deck\n"
    "from fepost_adapters.nastran.results import attach_results\n"
    "deck = read_deck(path.with_name('plate.bdf'))",
    "found = sum(case.read().membrane[:, 0].sum() for case in attach_results(deck, [path]).cases)",
)
PYNASTRAN_OP2 = Reader(
    "from pyNastran.op2.op2 import read_op2",
    "cases = read_op2(str(path), build_dataframe=False, debug=None).op2_results.stress.cquad4_stress\n"
    "found = sum(case.data[0, :, 1].sum(dtype=float) / 2 for case in cases.values())",
)
CHILD = """
import json, pathlib, sys, time
path = pathlib.Path(sys.argv[1])
{setup}
start = time.process_time()
{timed}
print(json.dumps([time.process_time() - start, float(found)]))
"""


def plate(elements: int) -> tuple[Floats, Ints]:
    """The points of a sloping plate, and its quadrilaterals' node numbers."""
    i, j = np.mgrid[: math.ceil(elements / COLUMNS) + 1, : COLUMNS + 1]
    node = np.arange(i.size).reshape(i.shape) + 1
    corners = np.stack([node[:-1, :-1], node[1:, :-1], node[1:, 1:], node[:-1, 1:]], axis=-1)
    points = np.stack([200.1 * i, 160.3 * j, 0.7 * i], axis=-1)
    return points.reshape(-1, 3), corners.reshape(-1, 4)[:elements]


def numbered(rows: Floats | Ints) -> Floats:
    return np.column_stack([np.arange(len(rows)) + 1, rows])


def write_nastran(path: Path, points: Floats, quads: Ints) -> None:
    with path.open("w") as stream:
        stream.write("SOL 101\nCEND\nSTRESS(PLOT) = ALL\n")
        stream.writelines(f"SUBCASE {number + 1}\n" for number in range(CASES))
        stream.write(f"BEGIN BULK\n{card('MAT1', 1, 206000.0, '', 0.3)}\n{card('PSHELL', 1, 1, 12.0, 1)}\n")
        np.savetxt(stream, numbered(points), "GRID    %8d        %8.1f%8.1f%8.1f")
        np.savetxt(stream, numbered(quads), "CQUAD4  %8d       1%8d%8d%8d%8d")
        stream.write("ENDDATA\n")


def write_abaqus(path: Path, points: Floats, quads: Ints) -> None:
    with path.open("w") as stream:
        stream.write("*Heading\n*Part, name=PLATE\n*Node\n")
        np.savetxt(stream, numbered(points), "%7d, %12.9g, %12.9g, %12.9g")
        stream.write("*Element, type=S4R, elset=ALL\n")
        np.savetxt(stream, numbered(quads), "%6d", ", ")
        stream.write("*Shell Section, elset=ALL, material=STEEL\n12., 5\n*End Part\n*Assembly, name=SHIP\n")
        stream.write("*Instance, name=PLATE-1, part=PLATE\n*End Instance\n*End Assembly\n")
        stream.write("*Material, name=STEEL\n*Elastic\n206000., 0.3\n")


def write_op2(path: Path, elements: int) -> None:
    ids, random = np.arange(elements) + 1, np.random.default_rng(0)
    with open_op2(path) as writer:
        for number in range(CASES):
            stress = random.uniform(-150, 50, (elements, 3))
            writer.stresses(number + 1, quads=(ids, stress), quad_thickness=12.0)


def measure(python: str, reader: Reader, path: Path) -> tuple[float, float]:
    """CPU seconds, and what the reader found."""
    code = CHILD.format(**reader._asdict())
    run = subprocess.run([python, "-c", code, str(path)], capture_output=True, text=True, check=False)
    if run.returncode:
        sys.exit(f"Reading {path.name} with {python} failed:\n{run.stderr}")
    seconds, found = json.loads(run.stdout.splitlines()[-1])
    return seconds, found


def compare(title: str, path: Path, ours: Reader, peer: tuple[str, str | None, Reader], runs: int) -> None:
    name, python, theirs = peer
    seconds, found = min(measure(sys.executable, ours, path) for _ in range(runs))
    text = f"{title:<34}{path.stat().st_size / 1e6:5.0f} MB   fepost {seconds:5.2f} s   {name:<10}"
    if python is None:
        print(f"{text}not run", flush=True)
        return
    peer_seconds, peer_found = min(measure(python, theirs, path) for _ in range(runs))
    if not math.isclose(found, peer_found, rel_tol=1e-6):
        sys.exit(f"The readers disagree on {path.name}: {found} and {peer_found}")
    print(f"{text}{peer_seconds:5.2f} s   {peer_seconds / seconds:4.1f} x", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--pynastran", metavar="PYTHON", help="an interpreter that has pyNastran")
    parser.add_argument("--elements", type=int, default=200_000)
    parser.add_argument("--runs", type=int, default=3, help="the fastest counts")
    options = parser.parse_args()
    count, runs, pynastran = options.elements, options.runs, ("pyNastran", options.pynastran)
    with tempfile.TemporaryDirectory() as folder:
        bdf, op2, inp = (Path(folder, name) for name in ("plate.bdf", "stresses.op2", "ship.inp"))
        write_nastran(bdf, *plate(count))
        write_op2(op2, count)
        write_abaqus(inp, *plate(count))
        print(f"CPU time, the fastest of {runs}")
        compare(f"Nastran deck, {count:,} elements", bdf, FEPOST_DECK, (*pynastran, PYNASTRAN_DECK), runs)
        compare(f"OP2, {CASES * count:,} rows", op2, FEPOST_OP2, (*pynastran, PYNASTRAN_OP2), runs)
        meshio = ("meshio", sys.executable, MESHIO_DECK)
        compare(f"Abaqus deck, {count:,} elements", inp, FEPOST_DECK, meshio, runs)


if __name__ == "__main__":
    main()
