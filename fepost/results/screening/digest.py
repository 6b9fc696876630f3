"""Screening's cell arrays as counts, worst elements and groups."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fepost.model.arrays import Floats, Ints
from fepost.results.findings import Findings
from fepost.results.screening import arrays

Row = dict[str, Any]


@dataclass(frozen=True)
class Measure:
    """One cell array against a limit. `worst` is the cell of the worst `value`, or -1 for none."""

    array: str
    limit: float
    checked: int
    beyond: int
    value: float
    worst: int


class Digest:
    """Of findings that have screening arrays: see `of`."""

    def __init__(self, findings: Findings) -> None:
        self._findings, self._cells = findings, findings.cells
        self.shells = len(findings.mesh.shell_nodes)
        self._nothing = np.full(len(findings.mesh), np.nan, np.float32)

    @classmethod
    def of(cls, findings: Findings) -> "Digest | None":
        """None for a single load case, or a file that was saved without screening."""
        return cls(findings) if arrays.STRESS in findings.cells else None

    @cached_property
    def limited(self) -> Measure:
        """The shells that have a von Mises limit."""
        return _measure(arrays.UTILISATION, self._values(arrays.UTILISATION), 1.0)

    @cached_property
    def unlimited(self) -> Measure:
        """The shells that have a stress and no limit, against their yield stress."""
        return _measure(arrays.YIELD_RATIO, self._unlimited_ratio, 1.0)

    @property
    def unscreened(self) -> int:
        return self.shells - self.limited.checked - self.unlimited.checked

    @cached_property
    def mesh(self) -> list[Measure]:
        limits = self._findings.mesh_limits
        return [_measure(name, self._cells[name], limits[name]) for name in arrays.MEASURES]

    def worst_stressed(self, count: int, *, limited: bool) -> list[Row]:
        values = self._values(arrays.UTILISATION) if limited else self._unlimited_ratio
        return [self.element(cell) for cell in _highest(values, count)]

    def worst_meshed(self, measure: Measure, count: int) -> list[Row]:
        """Those beyond the limit. Where the measure is a panel's, one element stands for the panel."""
        values, limit = self._cells[measure.array], np.float32(measure.limit)
        if measure.array in arrays.MINIMA:
            cells: Ints = np.flatnonzero(values < limit)
            cells = cells[np.unique(self._findings.mesh.panel_id[cells], return_index=True)[1]]
            cells = cells[_highest(-values[cells], count)]
        else:
            cells = _highest(np.where(values > limit, values, np.nan), count)
        return [self.element(cell) for cell in cells.tolist()]

    def element(self, cell: int) -> Row:
        """All that screening knows of a cell. `stress` is that of its governing case."""
        mesh, cases = self._findings.mesh, self._findings.basis.cases
        names = (arrays.STRESS, arrays.YIELD_RATIO, arrays.UTILISATION, arrays.LIMIT, *arrays.MEASURES)
        row = {name: float(self._values(name)[cell]) for name in names}
        governing, case = row[arrays.UTILISATION] * row[arrays.LIMIT], self._cells[arrays.CASE][cell]
        instance = mesh.instances[mesh.instance[cell]] if mesh.instances else ""
        return row | {
            "element": f"{instance}.{mesh.element_id[cell]}" if instance else str(mesh.element_id[cell]),
            "panel": int(mesh.panel_id[cell]),
            "group": self._groups[0][self._groups[1][cell]],
            "case": cases[case].id if case >= 0 else "",
            "stress": row[arrays.STRESS] if np.isnan(governing) else governing,
        }

    def by_group(self) -> list[Row]:
        """Worst first. A shell counts in the smallest group that holds it."""
        names, owner = self._groups[0], self._groups[1][: self.shells]

        def highest(array: str) -> Floats:
            values = self._values(array)[: self.shells]
            result = np.full(len(names), np.nan, values.dtype)
            np.fmax.at(result, owner, values)
            return result

        def count(holds: NDArray[Any]) -> Ints:
            return np.bincount(owner[holds[: self.shells]], minlength=len(names))

        table = {
            "group": np.array(names, object),
            "shells": np.bincount(owner, minlength=len(names)),
            "unscreened": count(np.isnan(self._values(arrays.STRESS))),
            "unlimited": count(~np.isnan(self._unlimited_ratio)),
            "over": count(self._values(arrays.UTILISATION) > 1),
            "mesh_faults": count(self._cells[arrays.MESH_CHECK] > 0),
            **{name: highest(name) for name in (arrays.STRESS, arrays.YIELD_RATIO, arrays.UTILISATION)},
        }
        order = np.lexsort((-table[arrays.YIELD_RATIO], -table[arrays.UTILISATION]))
        columns = [column[order[table["shells"][order] > 0]].tolist() for column in table.values()]
        return [dict(zip(table, values, strict=True)) for values in zip(*columns, strict=True)]

    def _values(self, array: str) -> NDArray[Any]:
        return self._cells.get(array, self._nothing)

    @cached_property
    def _unlimited_ratio(self) -> Floats:
        return np.where(np.isnan(self._values(arrays.UTILISATION)), self._cells[arrays.YIELD_RATIO], np.nan)

    @cached_property
    def _groups(self) -> tuple[list[str], Ints]:
        """Names, the first empty, and each cell's position in them."""
        groups = self._findings.mesh.groups
        names = sorted(groups, key=lambda name: (len(groups[name]), name), reverse=True)
        owner = np.zeros(len(self._nothing), np.intp)
        for position, name in enumerate(names, 1):
            owner[groups[name]] = position
        return ["", *names], owner


def _measure(array: str, values: NDArray[Any], limit: float) -> Measure:
    sign = np.float32(-1 if array in arrays.MINIMA else 1)
    badness = sign * values
    checked = int(np.count_nonzero(~np.isnan(values)))
    worst = int(np.nanargmax(badness)) if checked else -1
    beyond = int(np.count_nonzero(badness > sign * np.float32(limit)))
    return Measure(array, limit, checked, beyond, float(values[worst]) if checked else np.nan, worst)


def _highest(values: NDArray[Any], count: int) -> Ints:
    """The positions of the highest values that are not NaN, in falling order."""
    known = np.flatnonzero(~np.isnan(values))
    if len(known) > count:
        known = known[values[known] >= np.partition(values[known], -count)[-count]]
    return known[np.argsort(-values[known], kind="stable")[:count]]
