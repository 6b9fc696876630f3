"""Members' results spread over the cells of the mesh."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fepost.model.arrays import Ints
from fepost.results.columns import COLUMNS, HIGHEST, OF_PANEL, OF_WORST
from fepost.results.findings import STATUS_NAMES, Findings
from fepost.results.lookup import factorise, pick, rows_of
from fepost.results.member_list import MemberList
from fepost.results.screening.arrays import code_names
from fepost.results.utilisation import highest


@dataclass(frozen=True, eq=False)
class Field:
    """One value per cell. With `names` the values are positions in it, and -1 is none."""

    values: NDArray[Any]
    names: tuple[str, ...] = ()


def encode(texts: NDArray[Any], names: tuple[str, ...] | None = None) -> Field:
    """A text column as integer codes; empty text is -1."""
    distinct, codes = factorise(texts)
    if names is None:
        names = tuple(sorted(set(distinct) - {""}))
    code = {"": -1} | {name: position for position, name in enumerate(names)}
    return Field(np.array([code[text] for text in distinct], np.int32)[codes], names)


def cell_fields(findings: Findings) -> dict[str, Field]:
    """The cell arrays of the result mesh, by name. What is not assessed is NaN.

    A cell of several members, such as a corrugation that is both plate and column, shows the worst.
    """
    return dict(each_cell_field(findings))


def each_cell_field(findings: Findings) -> Iterator[tuple[str, Field]]:
    """`cell_fields` one at a time: together they take 300 MB for a million cells."""
    mesh, tables = findings.mesh, findings.members
    ids = {kind: getattr(mesh, f"{kind}_id") for kind in tables}
    rows = {kind: rows_of(table[kind], ids[kind]) for kind, table in tables.items()}
    yield "element_id", Field(mesh.element_id)
    for kind in tables:
        yield f"{kind}_id", Field(ids[kind])
    if any(mesh.instances):
        yield "instance", Field(mesh.instance, mesh.instances)

    members = MemberList(findings)
    worst = members.worst_of_cell()
    for name, column in COLUMNS.items():
        held = {kind: table[name] for kind, table in tables.items() if name in table}
        if held and column.field == OF_WORST:
            cases = tuple(case.id for case in findings.basis.cases) if name == "case" else None
            yield name, _spread(members.column(name), worst, cases)
        elif held and column.field == HIGHEST:
            yield name, Field(highest([pick(values, rows[kind]) for kind, values in held.items()]))
        elif held and column.field == OF_PANEL:
            yield name, _spread(held["panel"], rows["panel"])
    yield "status", Field(members.status_of_cell(worst), STATUS_NAMES)
    yield "reason", Field(mesh.reason - 1, mesh.reasons[1:])
    yield "account", Field(findings.account.of_cell, tuple(each.id for each in findings.account.entries))
    yield "thickness", Field(mesh.thickness)
    for name, values in findings.cells.items():
        yield name, Field(values, code_names(findings, name))
    if findings.slenderness:
        yield "slenderness", Field(_slenderness(findings, ids))


def _spread(column: NDArray[Any], rows: Ints, names: tuple[str, ...] | None = None) -> Field:
    coded = encode(column, names) if column.dtype.kind == "O" else Field(column)
    return Field(pick(coded.values, rows), coded.names)


def _slenderness(findings: Findings, ids: dict[str, Ints]) -> NDArray[Any]:
    table, ratio = findings.slenderness, np.full(len(findings.mesh), np.nan)
    for kind, of_cell in ids.items():
        listed = table["member"] == kind
        worst = np.full(len(findings.members[kind][kind]) + 2, np.nan)
        np.fmax.at(worst, table["id"][listed], table["ratio"][listed])
        ratio = np.fmax(ratio, worst[of_cell])
    return ratio
