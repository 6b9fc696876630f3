"""The hot members of a result mesh, told from its cells and fields alone."""

from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from fepost.model.arrays import Floats
from fepost.plugin.contacts import Piece
from fepost.plugin.result_arrays import cell_arrays, code_names
from fepost.results.findings import Table
from fepost.results.hotspots import KINDS, rank_clusters, those_of_plates
from fepost.results.utilisation import worst_rows

if TYPE_CHECKING:
    import pyvista as pv

_ARRAYS = ("utilisation", "eta_act", "eta_all", "eta_plate", "case", "mode", *(f"{k}_id" for k in KINDS))


def mesh_hotspots(mesh: "pv.DataSet", threshold: float) -> Table:
    """The table of hotspots above `threshold`, worst first."""
    arrays = cell_arrays(mesh, *_ARRAYS)
    # Files from before the eigenvalue check lack its array.
    arrays["eta_eigen"] = np.asarray(mesh.cell_data.get("eta_eigen", arrays["eta_plate"]))
    hot = np.flatnonzero(arrays["utilisation"] > threshold)
    arrays = {name: values[hot] for name, values in arrays.items()}

    # The members are listed kind by kind, each with the worst of its cells.
    member_of, members, count = {}, [], 0
    for kind, utilisation in _own_utilisations(arrays).items():
        at = np.flatnonzero(utilisation > threshold)
        ids, member = np.unique(arrays[f"{kind}_id"][at], return_inverse=True)
        member_of[kind] = np.full(len(hot), -1)
        member_of[kind][at] = count + member
        count += len(ids)
        worst = at[worst_rows(member, utilisation[at], len(ids))]
        named = {name: code_names(mesh, name, arrays[name][worst]) for name in ("case", "mode")}
        kinds = np.full(len(ids), kind, object)
        members.append({"member": kinds, "id": ids, **named, "utilisation": utilisation[worst]})
    table = {name: np.concatenate([each[name] for each in members]) for name in members[0]}

    panel, stiffener, pillar = member_of.values()
    contacts, centres = [(panel, pillar)], np.empty((0, 3))
    if count:
        piece = Piece(mesh, hot)
        plate = np.maximum(panel, those_of_plates(stiffener, table["mode"]))
        contacts += [piece.neighbours(plate), piece.on_a_long_edge(stiffener, panel, count)]
        centres = np.sum([piece.centres(each, count) for each in member_of.values()], axis=0)
    length_unit = mesh.field_data["length_unit_mm"][0] if "length_unit_mm" in mesh.field_data else 1.0
    return rank_clusters(table | dict(zip("xyz", centres.T * length_unit, strict=True)), *contacts)[0]


def _own_utilisations(arrays: dict[str, NDArray[Any]]) -> dict[str, Floats]:
    """The utilisation of each kind of member in each cell; NaN where the cell does not tell it.

    A cell of several members shows only the worst. Under a worse one, a panel still shows its `eta_plate`.
    """
    shown = arrays["utilisation"]
    has = {kind: arrays[f"{kind}_id"] >= 0 for kind in KINDS}
    is_of_plate = (arrays["eta_act"] == arrays["eta_plate"]) | (arrays["eta_act"] == arrays["eta_eigen"])
    is_panels = has["panel"] & (is_of_plate | ~(has["stiffener"] | has["pillar"]))
    hidden = np.minimum(arrays["eta_plate"] / arrays["eta_all"], np.nextafter(shown, 0))
    return {
        "panel": np.where(is_panels, shown, np.where(has["panel"], hidden, np.nan)),
        "stiffener": np.where(has["stiffener"] & ~is_panels, shown, np.nan),
        "pillar": np.where(has["pillar"] & ~has["stiffener"] & ~is_panels, shown, np.nan),
    }
