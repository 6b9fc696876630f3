"""Rebuilds the shipped samples: `python -m fepost_samples.regenerate --ccx PATH --mystran PATH`."""

import argparse
import lzma
import shutil
import tempfile
from collections.abc import Callable, Sequence
from pathlib import Path

from fepost_samples import calculix, hold_files, nastran, nastran_hold_files, sample_files
from fepost_samples.bulkhead import build_bulkhead
from fepost_samples.hatch_cover import build_hatch_cover
from fepost_samples.hold import build_hold
from fepost_samples.pillared_deck import build_pillared_deck
from fepost_samples.structure import Structure

# Tables of digits have no long repeats: a small window packs them tighter and faster than the preset.
TABLE_FILTER = {"id": lzma.FILTER_LZMA2, "preset": 6, "dict_size": 1 << 16, "lc": 4, "pb": 0}
BUILDERS: dict[str, Callable[[], Structure]] = {
    "hold": build_hold,
    "bulkhead": build_bulkhead,
    "hatch_cover": build_hatch_cover,
    "pillared_deck": build_pillared_deck,
}
_SOLVERS = ("ccx", "mystran")


def main(arguments: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description="Solve the samples again with each solver named.")
    for solver in _SOLVERS:
        parser.add_argument(
            f"--{solver}", nargs="?", const=solver, metavar="PATH", help="default: on the PATH"
        )
    parser.add_argument("--only", nargs="+", choices=BUILDERS, default=list(BUILDERS), help="default: all")
    options = parser.parse_args(arguments)
    programs = {}
    for solver in _SOLVERS:
        if (given := getattr(options, solver)) is not None:
            found = shutil.which(given) or parser.error(f"there is no program {given}; give its path")
            programs[solver] = str(Path(found).absolute())
    if not programs:
        parser.error("name a solver: --ccx, --mystran or both")
    if "mystran" in programs and "hold" not in options.only:
        parser.error("MYSTRAN solves only the hold")
    for solver, program in programs.items():
        for name in options.only if solver == "ccx" else ["hold"]:
            _regenerate(name, solver, program)


def _regenerate(name: str, solver: str, program: str) -> None:
    structure = BUILDERS[name]()
    if solver == "mystran":
        text, files = nastran.deck_text(structure), nastran_hold_files()
    elif name == "hold":
        text, files = calculix.deck_text(structure), hold_files()
    else:
        text, files = calculix.deck_text(structure, plastic=False), sample_files(name)[:2]
    with tempfile.TemporaryDirectory() as folder:
        deck = Path(folder) / files[0].stem
        deck.write_text(text, encoding="ascii", newline="\n")
        print(f"Solving {name} with {solver} ...", flush=True)
        results = [calculix.solve(deck, program)] if solver == "ccx" else nastran.solve(deck, program)
        for source, target in zip((deck, *results), files, strict=True):
            target.write_bytes(lzma.compress(source.read_bytes(), filters=[TABLE_FILTER]))
            print(f"{target}: {target.stat().st_size / 1e6:.2f} MB")


if __name__ == "__main__":
    main()
