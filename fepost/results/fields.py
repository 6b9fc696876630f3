"""Members' results spread over the cells of the mesh."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fepost.model.arrays import Ints
from fepost.results.findings import STATUS_NAMES, Findings, status_of
from fepost.results.lookup import factorise, rows_of
from fepost.results.screening.arrays import code_names

_OF_WORST_MEMBER = ("utilisation", "eta_act", "eta_all")
_OF_ANY_MEMBER = ("eta_stiffener", "eta_overall")
_OF_PANEL = (
    "eta_plate",
    "sigma_x",
    "sigma_y",
    "psi_y",
    "tau",
    "pressure",
)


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

    worst = _worst_member(findings, rows)
    of_members = {
        name: np.concatenate([*(table[name] for table in tables.values()), [np.nan]])
        for name in _OF_WORST_MEMBER
    }
    for name, values in of_members.items():
        yield name, Field(values[worst])
    for name, names in (("case", tuple(case.id for case in findings.basis.cases)), ("mode", None)):
        coded = encode(np.concatenate([table[name] for table in tables.values()]), names)
        yield name, Field(np.append(coded.values, np.int32(-1))[worst], coded.names)
    for name in _OF_ANY_MEMBER:
        of_kinds = (np.append(tables[kind][name], np.nan)[rows[kind]] for kind in ("panel", "stiffener"))
        yield name, Field(np.fmax(*of_kinds))
    for name in _OF_PANEL:
        yield name, Field(np.append(findings.panels[name], np.nan)[rows["panel"]])
    for name in ("shape", "model"):
        coded = encode(findings.panels[name])
        yield name, Field(np.append(coded.values, np.int32(-1))[rows["panel"]], coded.names)
    yield "status", Field(status_of(of_members["utilisation"])[worst], STATUS_NAMES)
    yield "reason", Field(mesh.reason - 1, mesh.reasons[1:])
    yield "thickness", Field(mesh.thickness)
    for name, values in findings.cells.items():
        yield name, Field(values, code_names(findings, name))
    if findings.slenderness:
        yield "slenderness", Field(_slenderness(findings, ids))


def _worst_member(findings: Findings, rows: dict[str, Ints]) -> Ints:
    """Per cell, a row of the member tables laid end to end; -1 where it is not assessed."""
    worst, highest, first = np.full(len(findings.mesh), -1), np.full(len(findings.mesh), -np.inf), 0
    for kind, table in findings.members.items():
        utilisation = np.append(table["utilisation"], np.nan)[rows[kind]]
        worse = np.flatnonzero((utilisation > highest) & (findings.mesh.reason == 0))
        worst[worse], highest[worse] = first + rows[kind][worse], utilisation[worse]
        first += len(table[kind])
    return worst


def _slenderness(findings: Findings, ids: dict[str, Ints]) -> NDArray[Any]:
    table, ratio = findings.slenderness, np.full(len(findings.mesh), np.nan)
    for kind, of_cell in ids.items():
        listed = table["member"] == kind
        highest = np.full(len(findings.members[kind][kind]) + 2, np.nan)
        np.fmax.at(highest, table["id"][listed], table["ratio"][listed])
        ratio = np.fmax(ratio, highest[of_cell])
    return ratio
