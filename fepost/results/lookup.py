"""Looking up rows, ids and codes in columns, where -1 stands for none."""

from collections import defaultdict
from collections.abc import Iterable
from itertools import count
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fepost.model.arrays import Ints

_FEW = 100


def pick(values: NDArray[Any], rows: Ints) -> NDArray[Any]:
    """`values[rows]`, with NaN, the code -1, False or empty text for the row -1."""
    missing = {"f": np.nan, "i": -1, "b": False, "O": ""}[values.dtype.kind]
    return np.concatenate([values, np.full((1, *values.shape[1:]), missing, values.dtype)])[rows]


def texts(names: Iterable[str], codes: Ints) -> NDArray[Any]:
    """The name of each code; empty for -1."""
    return np.array([*names, ""], object)[codes]


def matches(keys: Ints, wanted: Ints) -> tuple[Ints, Ints]:
    """Every match of `wanted` in the sorted `keys`: its position in `wanted`, and in `keys`."""
    start = np.searchsorted(keys, wanted)
    count = np.searchsorted(keys, wanted, side="right") - start
    owner = np.repeat(np.arange(len(wanted)), count)
    return owner, np.arange(len(owner)) + (start - np.cumsum(count) + count)[owner]


def rows_of(ids: Ints, wanted: Ints) -> Ints:
    """For each wanted member id, its row in the column `ids`; -1 for the id -1."""
    row = np.full(int(ids.max(initial=0)) + 2, -1)
    row[ids] = np.arange(len(ids))
    return row[wanted]


def factorise(column: NDArray[Any]) -> tuple[list[Any], NDArray[np.int32]]:
    """The distinct values in the order of their first rows, and each row's position among them."""
    if column.dtype.kind != "O" or len(column) < _FEW:
        return _factorised(column.tolist())
    # Neighbouring rows mostly share one object, and addresses compare far quicker than texts hash.
    addresses = np.frombuffer(column.tobytes(), np.uintp)
    runs = np.flatnonzero(np.append(True, addresses[1:] != addresses[:-1]))
    distinct, codes = _factorised(column[runs].tolist())
    return distinct, np.repeat(codes, np.diff(runs, append=len(column)))


def _factorised(values: list[Any]) -> tuple[list[Any], NDArray[np.int32]]:
    code: defaultdict[Any, int] = defaultdict(count().__next__)
    codes = np.fromiter(map(code.__getitem__, values), np.int32, len(values))
    return list(code), codes
