"""Neighbouring members above a utilisation, gathered into hotspots."""

import math
from dataclasses import dataclass
from numbers import Real

import numpy as np

from fepost.model import InputError
from fepost.model.arrays import Ints
from fepost.results.findings import Findings, Table
from fepost.results.lookup import pick, rows_of, texts
from fepost.results.utilisation import worst_rows

_OF_WORST = ("group", "case", "mode", "utilisation", "x", "y", "z")


@dataclass(frozen=True, eq=False)
class Hotspots:
    """`table` is worst first. Its `member` and `id` name the worst member, whose values follow.

    `of_cell` holds each cell's `hotspot`, counted from 1, or -1.
    """

    table: Table
    of_cell: Ints


def checked_threshold(threshold: object) -> float:
    """A utilisation to compare with. NaN is refused: nothing exceeds it, which would read as a pass."""
    if not isinstance(threshold, Real) or not math.isfinite(threshold):
        raise InputError(f"the threshold {threshold!r} is not a number", remedy="Give one such as 0.9.")
    return float(threshold)


def find_hotspots(findings: Findings, threshold: float = 1.0) -> Hotspots:
    """Members above `threshold`. Panels that share an edge are one hotspot, along with their stiffeners."""
    # Not at the top: every command that opens results loads this module, and scipy is slow to import.
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    mesh, tables = findings.mesh, findings.members
    # A table is worst first, so its hot members are its first rows.
    counts = [int(np.count_nonzero(table["utilisation"] > threshold)) for table in tables.values()]
    hot = dict(zip(tables, counts, strict=True))
    first = dict(zip(tables, np.cumsum([0, *counts]), strict=False))
    total = sum(counts)

    def vertex(kind: str, ids: Ints) -> Ints:
        row = rows_of(tables[kind][kind], ids)
        return np.where((row >= 0) & (row < hot[kind]), first[kind] + row, -1)

    of_cell = {kind: vertex(kind, getattr(mesh, f"{kind}_id")) for kind in tables}
    links = findings.working.links
    of_link = vertex("panel", findings.working.rows["panel"][links["row"]])
    pairs = np.concatenate(
        [
            _sharing_an_edge(mesh.outline, vertex("panel", mesh.outline_panel_id)),
            np.stack([vertex("stiffener", links["stiffener"]), of_link], axis=1),
            np.stack([of_cell["panel"], of_cell["pillar"]], axis=1),
        ]
    )
    pairs = pairs[(pairs >= 0).all(axis=1)]
    graph = coo_array((np.ones(len(pairs)), tuple(pairs.T)), shape=(total, total))
    count, part = connected_components(graph, directed=False) if total else (0, np.empty(0, int))

    members = {name: np.concatenate([tables[k][name][: hot[k]] for k in tables]) for name in _OF_WORST}
    ids = np.concatenate([tables[kind][kind][: hot[kind]] for kind in tables])
    kinds = np.repeat(np.arange(len(tables)), counts)
    worst = worst_rows(part, members["utilisation"], count)
    order = np.argsort(-members["utilisation"][worst], kind="stable")
    worst, rank = worst[order], np.argsort(order)[part]
    table = {
        "hotspot": np.arange(1, count + 1),
        "member": texts(tables, kinds[worst]),
        "id": ids[worst],
        **{name: column[worst] for name, column in members.items()},
        **{f"{kind}s": np.bincount(rank[kinds == at], minlength=count) for at, kind in enumerate(tables)},
    }
    return Hotspots(table, pick(rank + 1, np.max(list(of_cell.values()), axis=0)))


def _sharing_an_edge(outline: Ints, vertex: Ints) -> Ints:
    edges, vertex = np.sort(outline[vertex >= 0], axis=1), vertex[vertex >= 0]
    order = np.lexsort(edges.T)
    same = (edges[order[1:]] == edges[order[:-1]]).all(axis=1)
    return np.stack([vertex[order[1:]][same], vertex[order[:-1]][same]], axis=1)
