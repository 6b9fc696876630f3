"""Panels, stiffeners and pillars as the one list that the page's table shows."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from fepost.model.arrays import Ints
from fepost.output.report.packing import Packed, pack_labels, pack_numbers, pack_texts
from fepost.results.colours import colour_band
from fepost.results.columns import COLUMNS, ETAS
from fepost.results.findings import Status
from fepost.results.member_list import MemberList

_TEXTS = (
    "group",
    "case",
    "mode",
    "reason",
    "unmet",
    "model",
    "shape",
    "profile",
    "ends",
    "section",
    "eigen_counts",
)
_DECIMALS = {
    **dict.fromkeys(("a", "b", "hw", "bf", "span", "length", "yield", "x", "y", "z"), 0),
    **dict.fromkeys(("sigma_x", "sigma_y", "tau", "sigma", "pressure"), 1),
    **dict.fromkeys(("t", "tw", "tf", "psi_y"), 2),
    **dict.fromkeys((*ETAS, "eta_rule", "eta_act", "eta_all"), 3),
}


class Members(MemberList):
    """The members as the page lists them."""

    def listed(self, limit: int) -> Ints:
        """The `limit` members that matter most, worst first."""
        # One that misses a requirement ranks as the least of the failures.
        rank = np.where(self.status == Status.FAIL, np.fmax(self.utilisation, 1.001), self.utilisation)
        return self.worst_first[most_important(rank[self.worst_first], limit)]

    def packed(self, listed: Ints) -> dict[str, Packed]:
        """The columns that the page shows."""
        value = self.utilisation[listed]
        status = self.status[listed]
        columns = {
            "kind": pack_numbers(self.kind[listed]),
            "id": pack_numbers(self.id[listed]),
            "status": pack_numbers(status),
            "band": pack_numbers(colour_band(value, status)),
            # A value just over the limit must not read as 1.000.
            "utilisation": pack_numbers(np.where(value > 1, np.maximum(value, 1.001), value), 3),
        }
        columns |= {name: pack_texts(self.column(name, "")[listed]) for name in _TEXTS}
        columns["element"] = pack_labels(self.column("element", "")[listed])
        for name, decimals in _DECIMALS.items():
            columns[name] = pack_numbers(self.column(name, np.nan)[listed], decimals)
        for name in columns.keys() - {"kind", "id", "band"}:
            columns[name] |= {"unit": COLUMNS[name].unit, "meaning": COLUMNS[name].meaning}
        return columns


def most_important(utilisation: NDArray[Any], limit: int) -> Ints:
    """At most `limit` positions, ascending: what fails, then what is not assessed, then the highest."""
    if len(utilisation) <= limit:
        return np.arange(len(utilisation))
    rank = np.where(np.isnan(utilisation), 1.0, np.where(utilisation > 1, utilisation, utilisation - 1))
    return np.sort(np.argsort(-rank, kind="stable")[:limit])
