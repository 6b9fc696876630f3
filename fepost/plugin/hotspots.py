"""Hotspots from a mesh's cells and cell arrays alone, as `fepost.assess.hotspots` finds them in findings."""

from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from fepost.model.arrays import Floats, Ints
from fepost.plugin.contacts import Piece
from fepost.plugin.result_arrays import cell_arrays, code_names
from fepost.results.findings import Table
from fepost.results.lookup import texts
from fepost.results.utilisation import worst_rows

if TYPE_CHECKING:
    import pyvista as pv

_KINDS = ("panel", "stiffener", "pillar")
_ARRAYS = ("utilisation", "eta_act", "eta_all", "eta_plate", "case", "mode", *(f"{k}_id" for k in _KINDS))


def mesh_hotspots(mesh: "pv.DataSet", threshold: float) -> Table:
    """A row for each cluster of members above `threshold`, worst first."""
    arrays = cell_arrays(mesh, *_ARRAYS)
    hot = np.flatnonzero(arrays["utilisation"] > threshold)
    arrays = {name: values[hot] for name, values in arrays.items()}

    # The hot members are the vertices of a graph, kind by kind.
    ids: list[Ints] = []
    vertex, cells, values = {}, [], []
    for kind, utilisation in _own_utilisations(arrays).items():
        at = np.flatnonzero(utilisation > threshold)
        distinct, member = np.unique(arrays[f"{kind}_id"][at], return_inverse=True)
        vertex[kind] = np.full(len(hot), -1)
        vertex[kind][at] = sum(map(len, ids)) + member
        cell = at[worst_rows(member, utilisation[at], len(distinct))]
        ids.append(distinct)
        cells.append(cell)
        values.append(utilisation[cell])
    kinds = np.repeat(np.arange(len(_KINDS)), [len(each) for each in ids])
    total, highest = len(kinds), np.concatenate(values)

    count, part, centres = 0, np.empty(0, int), np.empty((0, 3))
    if total:
        piece = Piece(mesh, hot)
        pairs = np.concatenate(
            [
                piece.sharing_an_edge(vertex["panel"]),
                piece.on_a_long_edge(vertex["stiffener"], vertex["panel"], total),
                np.stack([vertex["panel"], vertex["pillar"]], axis=1),
            ]
        )
        pairs = pairs[(pairs >= 0).all(axis=1)]
        graph = coo_array((np.ones(len(pairs)), tuple(pairs.T)), shape=(total, total))
        count, part = connected_components(graph, directed=False)
        centres = np.sum([piece.centres(each, total) for each in vertex.values()], axis=0)
    worst = worst_rows(part, highest, count)
    order = np.argsort(-highest[worst], kind="stable")
    worst, rank = worst[order], np.argsort(order)[part]
    cell = np.concatenate(cells)[worst]
    length_unit = mesh.field_data["length_unit_mm"][0] if "length_unit_mm" in mesh.field_data else 1.0
    return {
        "hotspot": np.arange(1, count + 1),
        "member": texts(_KINDS, kinds[worst]),
        "id": np.concatenate(ids)[worst],
        **{name: code_names(mesh, name, arrays[name][cell]) for name in ("case", "mode")},
        "utilisation": highest[worst],
        **dict(zip("xyz", centres[worst].T * length_unit, strict=True)),
        **{f"{kind}s": np.bincount(rank[kinds == at], minlength=count) for at, kind in enumerate(_KINDS)},
    }


def _own_utilisations(arrays: dict[str, NDArray[Any]]) -> dict[str, Floats]:
    """Per cell and kind of member, that member's utilisation; NaN where the cell does not tell it.

    A cell of several members shows only the worst. Under a worse one, a panel still shows its `eta_plate`.
    """
    shown = arrays["utilisation"]
    has = {kind: arrays[f"{kind}_id"] >= 0 for kind in _KINDS}
    is_panels = has["panel"] & (
        (arrays["eta_act"] == arrays["eta_plate"]) | ~(has["stiffener"] | has["pillar"])
    )
    hidden = np.minimum(arrays["eta_plate"] / arrays["eta_all"], np.nextafter(shown, 0))
    return {
        "panel": np.where(is_panels, shown, np.where(has["panel"], hidden, np.nan)),
        "stiffener": np.where(has["stiffener"] & ~is_panels, shown, np.nan),
        "pillar": np.where(has["pillar"] & ~has["stiffener"] & ~is_panels, shown, np.nan),
    }
