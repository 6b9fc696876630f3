"""Array types, and the splitting of long arrays for speed."""

from collections.abc import Callable, Iterator
from copy import copy
from typing import Self, TypeVar

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.integer]
Bools = NDArray[np.bool_]

# A formula makes dozens of temporaries. At this length they stay in the processor's cache, and under the
# 256 KiB from which numpy walks the call stack at each operation to see whether it may reuse one.
BLOCK_ROWS = 32000


class Table:
    """Base of the dataclasses whose fields are arrays or tables of one length, a row per member."""

    def __len__(self) -> int:
        return len(next(iter(vars(self).values())))

    def take(self, rows: slice | Ints | Bools | list[int]) -> Self:
        """The given rows, as a table of the same kind."""
        return self._map(lambda column: column[rows])

    def broadcast(self, count: int) -> Self:
        """This table with `count` rows. It must have that many already, or one."""
        if len(self) == count:
            return self
        return self._map(lambda column: np.broadcast_to(column, count))

    def _map(self, change: Callable[[np.ndarray], np.ndarray]) -> Self:
        # A copy, so that rows already validated are not validated again.
        table = copy(self)
        for name, column in vars(self).items():
            if column is not None:
                vars(table)[name] = column._map(change) if isinstance(column, Table) else change(column)
        return table


_Result = TypeVar("_Result", bound=Table)


def in_blocks(evaluate: Callable[[slice], _Result], count: int) -> _Result:
    """The table that `evaluate` gives for `count` rows, worked out a cache-sized slice at a time."""
    part = evaluate(slice(0, BLOCK_ROWS))
    if count <= BLOCK_ROWS:
        return part
    whole = part._map(lambda column: np.empty(count, column.dtype))
    for start in range(0, count, BLOCK_ROWS):
        rows = slice(start, start + BLOCK_ROWS)
        if start:
            part = evaluate(rows)
        for name, column in vars(part).items():
            getattr(whole, name)[rows] = column
    return whole


def groups(codes: Ints) -> Iterator[tuple[int, Ints]]:
    """Each small positive code that occurs, with the rows that hold it. Rows with code 0 are passed over."""
    for code in range(1, int(codes.max(initial=0)) + 1):
        if len(rows := (codes == code).nonzero()[0]):
            yield code, rows
