"""Rebuilds the shipped samples: `python -m fepost_samples.regenerate --ccx PATH --mystran PATH`."""

import argparse
import lzma
import shutil
import tempfile
from collections.abc import Sequence
from pathlib import Path

from fepost_samples import calculix, hold_files, nastran, nastran_hold_files
from fepost_samples.hold import build_hold

# Tables of digits have no long repeats: a small window packs them tighter and faster than the preset.
TABLE_FILTER = {"id": lzma.FILTER_LZMA2, "preset": 6, "dict_size": 1 << 16, "lc": 4, "pb": 0}
_SAMPLES = {"ccx": (calculix, hold_files), "mystran": (nastran, nastran_hold_files)}


def main(arguments: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description="Solve the sample hold again with each solver named.")
    for solver in _SAMPLES:
        parser.add_argument(
            f"--{solver}", nargs="?", const=solver, metavar="PATH", help="default: on the PATH"
        )
    programs = {}
    for solver, given in vars(parser.parse_args(arguments)).items():
        if given is not None:
            found = shutil.which(given) or parser.error(f"there is no program {given}; give its path")
            programs[solver] = str(Path(found).absolute())
    if not programs:
        parser.error("name a solver: --ccx, --mystran or both")
    for solver, program in programs.items():
        _regenerate(solver, program)


def _regenerate(solver: str, program: str) -> None:
    writer, files = _SAMPLES[solver]
    with tempfile.TemporaryDirectory() as folder:
        deck = Path(folder) / files()[0].stem
        deck.write_text(writer.deck_text(build_hold()), encoding="ascii", newline="\n")
        print(f"Solving the hold with {solver} ...", flush=True)
        results = [calculix.solve(deck, program)] if writer is calculix else nastran.solve(deck, program)
        for source, target in zip((deck, *results), files(), strict=True):
            target.write_bytes(lzma.compress(source.read_bytes(), filters=[TABLE_FILTER]))
            print(f"{target}: {target.stat().st_size / 1e6:.2f} MB")


if __name__ == "__main__":
    main()
