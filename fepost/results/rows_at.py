"""A few rows of a column, without reading all of a stored one."""

from typing import Any

from numpy.typing import NDArray

from fepost.model.arrays import Ints
from fepost.results.findings import Table


def rows_at(table: Table, name: str, rows: Ints) -> NDArray[Any]:
    """`table[name][rows]`. A stored table offers `part`, which reads a range of rows."""
    part = getattr(table, "part", None)
    if part is None or not len(rows):
        return table[name][rows]
    first = int(rows.min())
    values: NDArray[Any] = part(name, slice(first, int(rows.max()) + 1))
    return values[rows - first]
