"""Hotspots: clusters of neighbouring members above a utilisation, ranked by their worst member."""

import math
from dataclasses import dataclass
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fepost.model import InputError
from fepost.model.arrays import Ints
from fepost.results.findings import Findings, Table
from fepost.results.lookup import pick, rows_of
from fepost.results.utilisation import worst_rows

KINDS = ("panel", "stiffener", "pillar")
_OF_WORST = ("group", "case", "mode", "utilisation", "x", "y", "z")


@dataclass(frozen=True, eq=False)
class Hotspots:
    """The hotspots as a table, worst first, and each cell's hotspot: counted from 1, or -1 for none.

    The columns `member` and `id` name a hotspot's worst member, whose values follow.
    """

    table: Table
    of_cell: Ints


def checked_threshold(threshold: object) -> float:
    """A utilisation to compare with. NaN is refused: nothing exceeds it, which would read as a pass."""
    if not isinstance(threshold, Real) or not math.isfinite(threshold):
        raise InputError(f"the threshold {threshold!r} is not a number", remedy="Give one such as 0.9.")
    return float(threshold)


def find_hotspots(findings: Findings, threshold: float = 1.0) -> Hotspots:
    """The hotspots above `threshold`. Panels that share an edge are one, along with their stiffeners."""
    mesh, tables, links = findings.mesh, findings.members, findings.working.links
    # A table is worst first, so its hot members are its first rows.
    hot = {kind: np.count_nonzero(table["utilisation"] > threshold) for kind, table in tables.items()}
    first = dict(zip(hot, np.cumsum([0, *hot.values()]), strict=False))

    def position(kind: str, ids: Ints) -> Ints:
        row = rows_of(tables[kind][kind], ids)
        return np.where((row >= 0) & (row < hot[kind]), first[kind] + row, -1)

    members = {
        "member": np.repeat(np.array(list(hot), object), list(hot.values())),
        "id": np.concatenate([tables[kind][kind][: hot[kind]] for kind in hot]),
        **{name: np.concatenate([tables[kind][name][: hot[kind]] for kind in hot]) for name in _OF_WORST},
    }
    of_cell = {kind: position(kind, getattr(mesh, f"{kind}_id")) for kind in tables}
    of_link = position("panel", findings.working.checks["panel"][links["row"]])
    of_line = those_of_plates(of_cell["stiffener"][len(mesh.shell_nodes) :], members["mode"])
    edges = np.concatenate([mesh.outline, mesh.line_nodes[:, :2]])
    table, hotspot = rank_clusters(
        members,
        sharing_an_edge(edges, np.append(position("panel", mesh.outline_panel_id), of_line)),
        (position("stiffener", links["stiffener"]), of_link),
        (of_cell["panel"], of_cell["pillar"]),
    )
    return Hotspots(table, pick(hotspot, np.max(list(of_cell.values()), axis=0)))


def rank_clusters(members: Table, *contacts: tuple[Ints, Ints]) -> tuple[Table, Ints]:
    """The table of hotspots, and each member's hotspot.

    `members` has the columns `member` and `utilisation`, and any others that describe a hotspot's worst.
    Each of `contacts` pairs rows of it that touch; a pair with -1 does not count.
    """
    # Not at the top: every command that opens results loads this module, and scipy is slow to import.
    from fepost.panels.graph import components, label_count

    pairs, utilisation = np.concatenate(contacts, axis=1), members["utilisation"]
    cluster = components(len(utilisation), *pairs[:, (pairs >= 0).all(axis=0)])
    count = label_count(cluster)
    worst = worst_rows(cluster, utilisation, count)
    order = np.argsort(-utilisation[worst], kind="stable")
    rank = np.argsort(order)[cluster]
    table = {
        "hotspot": np.arange(1, count + 1),
        **{name: column[worst[order]] for name, column in members.items()},
        **{f"{kind}s": np.bincount(rank[members["member"] == kind], minlength=count) for kind in KINDS},
    }
    return table, rank + 1


def those_of_plates(stiffener: Ints, modes: NDArray[Any]) -> Ints:
    """Of these rows, the face plates and beam girders, which are checked as plates; -1 for the others."""
    is_plate = np.append(np.char.startswith(modes.astype(str), "plate"), False)
    return np.where(is_plate[stiffener], stiffener, -1)


def sharing_an_edge(edges: Ints, owner: Ints) -> tuple[Ints, Ints]:
    """The pairs of owners that have one of `edges` (n, 2) in common. An edge of the owner -1 is left out."""
    edges, owner = np.sort(edges[owner >= 0], axis=1), owner[owner >= 0]
    order = np.lexsort(edges.T)
    same = (edges[order[1:]] == edges[order[:-1]]).all(axis=1)
    return owner[order[1:]][same], owner[order[:-1]][same]
