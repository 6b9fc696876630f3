"""The proposals of a check in a few sentences."""

from collections import Counter

import numpy as np

from fepost.results.findings import Findings, Table


def failing(table: Table) -> Table:
    """The failing members of a table, worst first."""
    rows = np.flatnonzero(table["utilisation"] > 1)
    return {name: table[name][rows] for name in table}


def sizing_lines(findings: Findings) -> list[str]:
    """Empty if nothing fails or sizing was off."""
    lines = []
    if count := _failures(table := findings.panels):
        line = f"Thicker plating cures {_cured(table['added_weight'], count, 'panel')}"
        if np.isfinite(estimate := table["added_weight_estimate"]).any():
            line += f"; with the forces held, an estimated {_cured(estimate, count, '')}"
        lines.append(line + _without(table))
    if count := _failures(table := findings.stiffeners):
        lines.append(
            f"Other profiles cure {_cured(table['added_weight'], count, 'stiffener')}{_without(table)}"
        )
    return lines


def _failures(table: Table) -> int:
    return int(np.count_nonzero(table["utilisation"] > 1)) if "sizing" in table else 0


def _cured(weight: np.ndarray, count: int, kind: str) -> str:
    cured, total = np.count_nonzero(np.isfinite(weight)), round(float(np.nansum(weight)))
    share = f" of {count:,} failing {kind}{'s' * (count != 1)}" if kind else ""
    return f"{cured:,}{share}" + (f" for {total:,} kg more" if cured else "")


def _without(table: Table) -> str:
    notes = Counter(table["sizing"][table["utilisation"] > 1].tolist())
    return "".join(f"; {count:,} {note}" for note, count in notes.items() if note.startswith("not sized"))
