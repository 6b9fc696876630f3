"""Rebuilds the shipped samples with ccx: `python -m fepost_samples.regenerate`."""

import lzma
import shutil
import sys
import tempfile
from pathlib import Path

from fepost_samples import hold_files
from fepost_samples.calculix import deck_text, solve
from fepost_samples.hold import build_hold

# Tables of digits have no long repeats: a small window packs them tighter and faster than the preset.
TABLE_FILTER = {"id": lzma.FILTER_LZMA2, "preset": 6, "dict_size": 1 << 16, "lc": 4, "pb": 0}


def main() -> None:
    if shutil.which("ccx") is None:
        sys.exit("ccx is not on the PATH. Install CalculiX (Debian: calculix-ccx) and run this again.")
    with tempfile.TemporaryDirectory() as folder:
        deck = Path(folder) / "hold.inp"
        deck.write_text(deck_text(build_hold()), encoding="ascii", newline="\n")
        print("Solving the hold with ccx ...", flush=True)
        for source, target in zip((deck, solve(deck)), hold_files(), strict=True):
            target.write_bytes(lzma.compress(source.read_bytes(), filters=[TABLE_FILTER]))
            print(f"{target}: {target.stat().st_size / 1e6:.2f} MB")


if __name__ == "__main__":
    main()
