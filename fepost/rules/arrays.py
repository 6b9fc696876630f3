"""Array types, and the splitting of long arrays for speed."""

from collections.abc import Iterator
from copy import copy
from typing import Self

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.integer]
Bools = NDArray[np.bool_]

# A formula makes dozens of temporaries. At this length they stay in the processor's cache.
BLOCK_ROWS = 8192


class Table:
    """Base of the dataclasses whose fields are arrays of one length, a row per member."""

    def __len__(self) -> int:
        return len(next(iter(vars(self).values())))

    def take(self, rows: slice | Ints | Bools | list[int]) -> Self:
        """The given rows, as a table of the same kind."""
        part = copy(self)
        vars(part).update({name: column[rows] for name, column in vars(self).items() if column is not None})
        return part

    def broadcast(self, count: int) -> Self:
        """This table with `count` rows. It must have that many already, or one."""
        return self if len(self) == count else self.take(np.zeros(count, dtype=np.intp))


def blocks(count: int) -> Iterator[slice]:
    """Slices that cover `count` rows in cache-sized pieces; one empty slice for no rows."""
    return (slice(start, start + BLOCK_ROWS) for start in range(0, max(count, 1), BLOCK_ROWS))


def groups(codes: Ints) -> Iterator[tuple[int, Ints]]:
    """Each small non-negative code that occurs, with the rows that hold it."""
    for code in np.flatnonzero(np.bincount(codes)):
        yield int(code), np.flatnonzero(codes == code)
