"""Time a whole check of a generated hull, stage by stage, beside pyNastran merely reading the same files.

    python -m benchmarks.whole_ship FOLDER [--pynastran PYTHON] [--solver calculix]

FOLDER takes about 7 GB, or 24 for CalculiX; files that are there already are used again. The stresses are
made up. Memory is that of the process and its children together, read from Linux's /proc.
"""

import argparse
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

from benchmarks.hull import build_hull, write_nastran
from benchmarks.hull_calculix import write_calculix

WRITERS = {"nastran": (write_nastran, "bdf", "op2", 50), "calculix": (write_calculix, "inp", "dat", 10)}

CHECK = """
import sys, time
stage, since = "Starting", time.perf_counter()
import fepost

def progress(name, done, total):
    global stage, since
    name = "Writing" if name.startswith("Writing") else name
    name = "Checking load cases" if name.startswith("Solving") else name
    if name != stage:
        print(f"    {stage:<24}{time.perf_counter() - since:7.1f} s", flush=True)
        stage, since = name, time.perf_counter()

deck, results, out, jobs = sys.argv[1:]
found = fepost.check(deck, results, out=out, jobs=int(jobs) or None, yield_stress=355, progress=progress)
progress("", 0, 0)
panels = found.panels
irregular, failing = (panels["shape"] == "irregular").sum(), (panels["status"] == "fail").sum()
print(f"    {len(panels['panel']):,} panels, {irregular:,} irregular, {failing:,} failing")
print(*found.written.notes, sep="\\n", end="")
"""
PYNASTRAN = """
import sys
from pyNastran.bdf.bdf import read_bdf
from pyNastran.op2.op2 import read_op2
read_bdf(sys.argv[1], xref=False, validate=False, debug=None)
read_op2(sys.argv[2], build_dataframe=False, debug=None)
"""


def resident_bytes(pid: int) -> int:
    """Of a process and all its descendants."""
    total = 0
    with suppress(OSError):
        total += int(Path(f"/proc/{pid}/statm").read_text().split()[1]) * 4096
        for children in Path(f"/proc/{pid}/task").glob("*/children"):
            total += sum(resident_bytes(int(child)) for child in children.read_text().split())
    return total


def measure(title: str, *command: str | Path, quiet: bool = False) -> float:
    """Run a command, and print its wall time and peak memory."""
    start, peak = time.perf_counter(), 0
    with subprocess.Popen(command, stdout=subprocess.DEVNULL if quiet else None) as process:
        while process.poll() is None:
            peak = max(peak, resident_bytes(process.pid))
            time.sleep(0.01 if quiet else 0.05)
    seconds = time.perf_counter() - start
    if process.returncode:
        sys.exit(f"{title} ended with code {process.returncode}")
    print(f"  {title:<26}{seconds:7.2f} s{peak / 1e9:7.2f} GB", flush=True)
    return seconds


def run(shells: int, options: argparse.Namespace) -> float:
    write, deck_suffix, results_suffix, cases = WRITERS[options.solver]
    folder = options.folder / f"{options.solver}-{shells}"
    deck, results, out = folder / f"ship.{deck_suffix}", folder / f"ship.{results_suffix}", folder / "checked"
    if not (written := folder / "written").exists():
        folder.mkdir(parents=True, exist_ok=True)
        write(build_hull(shells), folder, cases)
        written.touch()
    sizes = ", ".join(f"{path.name} {path.stat().st_size / 1e6:,.0f} MB" for path in (deck, results))
    print(f"About {shells:,} shells, {cases} load cases: {sizes}", flush=True)
    seconds = measure("fepost check", sys.executable, "-c", CHECK, deck, results, out, str(options.jobs))
    measure("fepost explain", sys.executable, "-m", "fepost", "explain", out, "1000", quiet=True)
    if options.pynastran and options.solver == "nastran":
        peer = measure("pyNastran reading", options.pynastran, "-c", PYNASTRAN, deck, results)
        print(f"  The check takes {seconds / peer:.2f} of pyNastran's time.")
    return seconds


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--pynastran", metavar="PYTHON", help="interpreter of an environment with pyNastran")
    parser.add_argument("--solver", choices=WRITERS, default="nastran")
    parser.add_argument("--shells", type=int, default=1_000_000)
    parser.add_argument("--jobs", type=int, default=0, help="default: all cores")
    options = parser.parse_args()
    measure("fepost --help", sys.executable, "-m", "fepost", "--help", quiet=True)
    tenth, whole = run(options.shells // 10, options), run(options.shells, options)
    print(f"Ten times the model takes {whole / tenth:.1f} times as long.")


if __name__ == "__main__":
    main()
