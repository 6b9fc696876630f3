"""The grids, elements and thicknesses that an OP2 file may hold beside its results."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from fepost.model.arrays import Ints
from fepost_adapters.nastran.results.contents import Family, StoredElements, StoredGrids, pshell_thickness
from fepost_adapters.nastran.results.op2_records import Op2File, Record


class _Card(NamedTuple):
    """An element card in an OP2: its row `widths` in different solver versions, and the column of T1."""

    name: str
    family: Family
    widths: tuple[int, ...]
    thickness: int | None = None


# A record starts with three words that name its card.
_KEY_WORDS = 3
_GRID, _DOUBLE_GRID, _PSHELL = (4501, 45, 1), (4501, 45, 1120001), (2302, 23, 283)
_ELEMENTS = {
    (2958, 51, 177): _Card("CQUAD4", Family.QUAD4, (14, 15), 10),
    (5959, 59, 282): _Card("CTRIA3", Family.TRIA3, (13, 14), 10),
    (8009, 80, 367): _Card("CQUADR", Family.QUAD4, (14, 15)),
    (9200, 92, 385): _Card("CTRIAR", Family.TRIA3, (13, 14)),
    (4701, 47, 326): _Card("CQUAD8", Family.QUAD8, (17, 18)),
    (4801, 48, 327): _Card("CTRIA6", Family.TRIA6, (13, 14, 15)),
    (2408, 24, 180): _Card("CBAR", Family.BAR, (16,)),
    (5408, 54, 261): _Card("CBEAM", Family.BEAM, (18, 19)),
    (3001, 30, 48): _Card("CROD", Family.ROD, (4,)),
}


def stored_model(file: Op2File) -> Iterator[StoredGrids | StoredElements]:
    """The grids and elements in an OP2, card by card. A record of unknown layout is passed over."""
    for key, record in _records(file, "GEOM1"):
        if key in (_GRID, _DOUBLE_GRID):
            yield from _grids(file, record, is_double=key == _DOUBLE_GRID and file.word_bytes == 4)
    pshells: dict[int, float] = {}
    for key, record in _records(file, "EPT"):
        if key == _PSHELL and (rows := _rows(file, record, (11, 12), 1)) is not None:
            pshells.update(zip(rows[:, 0].tolist(), rows.view(file.real)[:, 2].tolist(), strict=True))
    for key, record in _records(file, "GEOM2"):
        card = _ELEMENTS.get(key)
        if card is None or (rows := _rows(file, record, card.widths, 2 + card.family.corners)) is None:
            continue
        thickness = np.full(len(rows), np.nan)
        if card.thickness is not None:
            own = rows.view(file.real)[:, card.thickness : card.thickness + card.family.corners]
            thickness = pshell_thickness(rows[:, 1], own.max(axis=1) > 0, pshells)
        corners = rows[:, 2 : 2 + card.family.corners]
        yield StoredElements(card.name, card.family, rows[:, 0], corners, thickness)


def _records(file: Op2File, name: str) -> Iterator[tuple[tuple[int, int, int], Record]]:
    for table in file.tables:
        if table.name in (name, f"{name}S"):
            for record in table.records:
                if record.size > _KEY_WORDS * file.word_bytes:
                    first, second, third = file.words(record, _KEY_WORDS).tolist()
                    yield (first, second, third), record


def _grids(file: Op2File, record: Record, *, is_double: bool) -> Iterator[StoredGrids]:
    rows = _rows(file, record, (11,) if is_double else (8,), 1)
    if rows is not None:
        rows = rows[rows[:, 1] == 0]
        real = np.dtype(np.float64).newbyteorder(file.real.byteorder) if is_double else file.real
        yield StoredGrids(rows[:, 0], np.ascontiguousarray(rows[:, 2 : 8 if is_double else 5]).view(real))


def _rows(file: Op2File, record: Record, widths: tuple[int, ...], id_columns: int) -> Ints | None:
    """The record cut to the first width at which its ids ascend and its leading columns are all ids."""
    words = file.words(record)[_KEY_WORDS:]
    for width in widths:
        if len(words) % width == 0:
            rows = words.reshape(-1, width)
            if (rows[:, :id_columns] > 0).all() and (rows[1:, 0] > rows[:-1, 0]).all():
                return rows
    return None
