"""The command. It writes the whole page or nothing."""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from importlib.metadata import version
from pathlib import Path

from benchmarks.verification import ROOT, eigenvalues, formulae, models, true_panels, worked_cases

INTRODUCTION = """# Verification

Every figure here is computed by `make verification`, which also writes this page: do not edit it. This run
used fepost {fepost} and CalculiX {ccx}. The command needs `ccx` on the path, and the PULS results named
below as `reference/puls.csv` beside the folder `FEPOST_CORPUS`.

The rule set is `s35` unless another is named. Sizes are in mm and stresses in MPa. A deviation is fepost's
result over the reference, less one. Read the [limits](limits.md) as well.
"""


def main() -> None:
    ccx, corpus = shutil.which("ccx"), os.environ.get("FEPOST_CORPUS")
    if ccx is None:
        sys.exit("The page is not written: CalculiX (ccx) is not on the path.")
    if not corpus or not (puls := Path(corpus).resolve().parent / "reference" / "puls.csv").is_file():
        sys.exit("The page is not written: there is no reference/puls.csv beside the folder FEPOST_CORPUS.")
    banner = subprocess.run([ccx, "-v"], capture_output=True, text=True, check=False).stdout
    release = re.search(r"Version (\S+)", banner)
    with tempfile.TemporaryDirectory() as folder:
        sections = [
            INTRODUCTION.format(fepost=version("fepost"), ccx=release[1] if release else "(version unknown)"),
            *formulae.sections(),
            formulae.puls(puls),
            eigenvalues.section(ccx, Path(folder)),
            true_panels.section(),
            models.convergence(ccx, Path(folder)),
            models.solvers(),
            worked_cases.section(),
        ]
    page = ROOT / "docs/trust/verification.md"
    page.write_text("\n".join(sections), encoding="utf-8")
    print(f"Wrote {page}")


if __name__ == "__main__":
    main()
