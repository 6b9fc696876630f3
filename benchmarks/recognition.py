"""Score what is found with no job in freely meshed structures, against the truth from their geometry.

Run: python benchmarks/recognition.py FIRST LAST, for the seeds from FIRST to LAST. It needs Gmsh.
With FEPOST_CORPUS set, the two solved ship models beside that folder are scored too.
"""

import argparse
import os
import sys
from collections.abc import Iterable
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))

from support.structures import FAMILIES, structure
from support.truth import Score, score, score_structure, ship

HEADINGS = "Structure", "Models", "Shells", "Panels exact", "Spans right", "Area assessed", "Least", "Passing"


def row(name: str, scores: Iterable[Score], *, should_pass: bool = True) -> str:
    """The area assessed is the mean of the models' shares, and then the least of them."""
    figures = [
        (
            len(each.findings.mesh.shell_nodes),
            each.panels_exact,
            each.panels,
            each.spans_right,
            each.spans,
            not (each.failures or each.unsettled),
            each.area_assessed,
        )
        for each in scores
    ]
    *counts, areas = zip(*figures, strict=True)
    shells, exact, panels, right, spans, passing = map(sum, counts)
    shares = [
        f"{part:,} of {whole:,} ({part / whole:.1%})" for part, whole in ((exact, panels), (right, spans))
    ]
    cells = name, len(areas), f"{shells:,}", *shares, f"{sum(areas) / len(areas):.1%}", f"{min(areas):.1%}"
    return table_row((*cells, passing if should_pass else ""))


def table_row(cells: Iterable[object]) -> str:
    return f"| {' | '.join(map(str, cells))} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("first", type=int)
    parser.add_argument("last", type=int)
    given = parser.parse_args()
    print(table_row(HEADINGS), "|---" * len(HEADINGS) + "|", sep="\n")
    for family in FAMILIES:
        seeds = range(given.first, given.last + 1)
        print(row(f"`{family}`", (score_structure(structure(family, seed)) for seed in seeds)), flush=True)
    if corpus := os.environ.get("FEPOST_CORPUS"):
        for name in ("webframe", "craft"):
            print(row(f"`{name}`", [score(*ship(name, corpus))], should_pass=False))


if __name__ == "__main__":
    main()
