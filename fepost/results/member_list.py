"""Panels, stiffeners and pillars as one list."""

from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fepost.model.arrays import Ints
from fepost.results.findings import Findings, Status, member_status
from fepost.results.lookup import pick, rows_of
from fepost.results.member_names import member_name


class MemberList:
    """The member tables laid end to end. A member is a position in them."""

    def __init__(self, findings: Findings) -> None:
        self._mesh = findings.mesh
        self._tables = tables = findings.members
        sizes = [len(table[kind]) for kind, table in tables.items()]
        self.kinds = tuple(tables)
        self.kind = np.repeat(np.arange(len(sizes)), sizes)
        self._first = dict(zip(tables, np.cumsum([0, *sizes]), strict=False))
        self.id = np.concatenate([table[kind] for kind, table in tables.items()])
        self.utilisation = self.column("utilisation")
        self.worst_first = np.argsort(-self.utilisation, kind="stable")
        self.assessed = self.worst_first[: np.count_nonzero(~np.isnan(self.utilisation))]

    def __len__(self) -> int:
        return len(self.id)

    @cached_property
    def of_cell(self) -> Ints:
        """(kinds, cells): each cell's member of each kind, or -1."""
        return np.array([self.find(kind, getattr(self._mesh, f"{kind}_id")) for kind in self.kinds])

    @cached_property
    def status(self) -> Ints:
        return np.concatenate([member_status(table) for table in self._tables.values()])

    def status_of_cell(self, worst: Ints) -> Ints:
        """That of each cell's `worst` member, unless a requirement stands against one of its members."""
        status = np.append(self.status, Status.NOT_ASSESSED).astype(np.int32)[worst]
        is_unmet = self.column("unmet", "") != ""
        for each in (Status.NOT_ASSESSED, Status.FAIL) if is_unmet.any() else ():
            is_held = np.append(is_unmet & (self.status == each), False)[self.of_cell].any(axis=0)
            status[is_held & (status != Status.FAIL)] = each
        return status

    def worst_of_cell(self) -> Ints:
        """Each cell's worst member; -1 where the cell is not assessed."""
        worst, peak = np.full(len(self._mesh), -1), np.full(len(self._mesh), -np.inf)
        for member in self.of_cell:
            utilisation = pick(self.utilisation, member)
            worse = np.flatnonzero((utilisation > peak) & (self._mesh.reason == 0))
            worst[worse], peak[worse] = member[worse], utilisation[worse]
        return worst

    def find(self, kind: str, ids: Ints) -> Ints:
        """The members of one kind with these ids; -1 for the id -1."""
        rows = rows_of(self._tables[kind][kind], ids)
        return np.where(rows < 0, -1, rows + self._first[kind])

    def name(self, member: int) -> str:
        return member_name(self.kinds[self.kind[member]], self.id[member])

    def row(self, member: int) -> dict[str, Any]:
        """All values of one member, with its `kind` and `name`."""
        kind = self.kinds[self.kind[member]]
        values = {name: column[member - self._first[kind]] for name, column in self._tables[kind].items()}
        return values | {"kind": kind, "name": self.name(member)}

    def column(self, name: str, missing: float | str = np.nan) -> NDArray[Any]:
        """One column of all members; `missing` for the kinds that lack it."""
        dtype = object if isinstance(missing, str) else float
        return np.concatenate(
            [
                table[name] if name in table else np.full(len(table[kind]), missing, dtype)
                for kind, table in self._tables.items()
            ]
        )
