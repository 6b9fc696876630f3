"""Time the eigenvalue check of every panel of a generated hull, beside scipy's eigsh and CalculiX.

    python -m benchmarks.eigenvalues FOLDER [--panels 5000] [--cases 50] [--sample 20]

The stresses are made up. The hull is checked twice: as built, where most panels are congruent with others,
and stretched by under 1 %, so that hardly two are alike. The peers solve a sample of its deck panels,
each under its mean stresses in one load case, in CPU time. eigsh is given fepost's matrices and the factor
of K for nothing; CalculiX has six S8R shells across.
"""

import argparse
import os
import shutil
import sys
import time
from dataclasses import replace
from pathlib import Path

import numpy as np
from scipy.sparse.linalg import LinearOperator, eigsh, splu

import fepost
from benchmarks.hull import PLATING, YIELD_MPA, Hull, build_hull, write_nastran
from fepost.eigen import Plate

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
from support.ccx_buckle import LoadedPlate, buckling_multiplier
from support.plate_meshes import grid, matrices, solved, uniform

SHELLS_PER_PANEL = 6.25
A, B, T = 2400.0, 800.0, PLATING["DECKS"]


def stretched(hull: Hull) -> Hull:
    """Each frame stays plane, and each panel gets a breadth and a taper of its own."""
    x, y, z = hull.xyz.T
    return replace(
        hull, xyz=np.column_stack([x, y * (1 + 1e-7 * (x + y / 2 + z)), z * (1 + 1e-7 * (x + z / 2))])
    )


def time_check(title: str, hull: Hull, folder: Path, cases: int, jobs: int | None) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    files = write_nastran(hull, folder, cases)
    print(title, flush=True)
    for choice in ("off", "auto", "all"):
        start, cpu = time.perf_counter(), time.process_time()
        found = fepost.check(*files, yield_stress=YIELD_MPA, eigenvalue=choice, jobs=jobs)
        seconds, cpu = time.perf_counter() - start, time.process_time() - cpu
        panels, failing = len(found.panels["panel"]), (found.panels["status"] == "fail").sum()
        counts = f"{panels:,} panels, {cases} cases, {failing:,} failing"
        print(f"  {choice:<6}{seconds:8.1f} s{cpu:8.1f} s of CPU   {counts}", flush=True)


def sample_stresses(hull: Hull, cases: int, count: int) -> list[np.ndarray]:
    """The mean xx, yy and xy of rectangular deck panels that are compressed along their length."""
    random, found = np.random.default_rng(0), []
    x, y, z = hull.centres.T
    decks = np.flatnonzero((hull.plating == list(PLATING).index("DECKS")) & (np.abs(y) < 8 * B))
    while len(found) < count:
        shell = random.choice(decks)
        is_in = (x // A == x[shell] // A) & (y // B == y[shell] // B) & (z == z[shell])
        stress = hull.stresses(int(random.integers(cases)))[0][is_in].mean(axis=0)
        if stress[0] < -10:
            found.append(stress)
    return found


def time_peers(stresses: list[np.ndarray], folder: Path) -> None:
    mesh = grid(A, B, 3, 2, T)
    start = time.process_time()
    plates = [Plate(mesh) for _ in stresses]
    print(f"One panel, in CPU time\n  {'fepost, preparing':<20}{_each(start, stresses):9.2f} ms, once")
    plate, fields = plates[0], [uniform(mesh, *stress) for stress in stresses]
    start = time.process_time()
    factors = np.array([plate.solve(field).factor for field in fields])
    print(f"  {'fepost':<20}{_each(start, stresses):9.2f} ms a case")

    def report(name: str, milliseconds: float, theirs: list[float]) -> None:
        ratios = factors / theirs
        agreement = f"fepost's factor is {ratios.min():.4f} to {ratios.max():.4f} of it"
        print(f"  {name:<20}{milliseconds:9.2f} ms a case; {agreement}")

    pairs = [matrices(plate, field) for field in fields]
    inverse = LinearOperator(pairs[0][0].shape, splu(pairs[0][0]).solve)
    start = time.process_time()
    theirs = [1 / eigsh(g, 1, k, Minv=inverse, which="LA", tol=1e-4)[0][0] for k, g in pairs]
    report("eigsh", _each(start, stresses), theirs)

    if (ccx := shutil.which("ccx")) is None:
        print("  CalculiX (ccx) is not on the path.")
        return
    start, theirs = sum(os.times()[2:4]), []
    # ccx passes over factors below about 1, so it gets half the load that buckles the plate.
    for scale, stress in zip(factors / 2, stresses, strict=True):
        xx, yy, xy = scale * stress
        loaded = LoadedPlate(a=A, b=B, t=T, sigma_x=-xx, sigma_y=-yy, tau=xy, elements_across=6)
        theirs.append(scale * buckling_multiplier(ccx, folder, loaded))
    report("ccx *BUCKLE", 1e3 * (sum(os.times()[2:4]) - start) / len(stresses), theirs)


def _each(start: float, items: list) -> float:
    return 1e3 * (time.process_time() - start) / len(items)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--panels", type=int, default=5000, help="rounded to whole bays of about 700")
    parser.add_argument("--cases", type=int, default=50)
    parser.add_argument("--sample", type=int, default=20, help="how many panels the peers solve")
    parser.add_argument("--jobs", type=int, help="default: all cores")
    options = parser.parse_args()
    start, mesh = time.perf_counter(), grid(A, B, 3, 2)
    solved(mesh, uniform(mesh, -100))
    print(f"Compiling or loading the kernels takes {time.perf_counter() - start:.1f} s.")
    hull = build_hull(round(SHELLS_PER_PANEL * max(options.panels, 700)))
    for title, name, each in (("As built", "alike", hull), ("Hardly two alike", "unlike", stretched(hull))):
        time_check(title, each, options.folder / name, options.cases, options.jobs)
    time_peers(sample_stresses(hull, options.cases, options.sample), options.folder)


if __name__ == "__main__":
    main()
