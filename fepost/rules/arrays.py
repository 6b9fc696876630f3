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


def keep_heap() -> None:
    """Stop glibc from handing a block's temporaries back to the system, only to fault them in again.

    It keeps twice the largest allocation that it has seen freed. This one is never touched, so costs nothing.
    """
    np.empty(48 * BLOCK_ROWS)


def at_least(values: Floats, floor: float) -> Floats:
    """np.maximum with a number, for which clip takes half the time. NaN stays NaN."""
    return values.clip(float(floor), np.inf)


def at_most(values: Floats, cap: float) -> Floats:
    """np.minimum with a number, likewise."""
    return values.clip(-np.inf, float(cap))


def is_within(values: Floats, bound: float) -> bool:
    """Whether all lie from -bound to bound, so that none is NaN. It makes no temporary."""
    return bool(values.max(initial=0) <= bound and values.min(initial=0) >= -bound)


def product(first: Floats, second: Floats | float, *others: Floats | float) -> Floats:
    """The factors multiplied in one new array.

    An operation in place takes half the time of one that fills a new array. Hence the formulae that run
    in every load case are built up step by step.
    """
    result = first * second
    for factor in others:
        result *= factor
    return result


class Table:
    """Base of the dataclasses whose fields are arrays of one length, a row per member."""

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
        vars(table).update(
            {name: change(column) for name, column in vars(self).items() if column is not None}
        )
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
