"""Members' results spread over the cells of the mesh."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fepost.assess.findings import STATUS_NAMES, Findings, Status
from fepost.model.arrays import Ints

_NUMBERS = (
    "utilisation",
    "eta_act",
    "eta_all",
    "eta_plate",
    "sigma_x",
    "sigma_y",
    "psi_y",
    "tau",
    "pressure",
)
_TEXTS = ("case", "mode", "shape", "model")


@dataclass(frozen=True, eq=False)
class Field:
    """One value per cell. With `names` the values are positions in it, and -1 is none."""

    values: NDArray[Any]
    names: tuple[str, ...] = ()


def encode(texts: NDArray[Any], names: tuple[str, ...] | None = None) -> Field:
    """A text column as integer codes; empty text is -1."""
    listed = texts.tolist()
    if names is None:
        names = tuple(sorted(set(listed) - {""}))
    code = {"": -1} | {name: position for position, name in enumerate(names)}
    return Field(np.fromiter(map(code.__getitem__, listed), np.int32, len(listed)), names)


def rows_of(ids: Ints, wanted: Ints) -> Ints:
    """For each wanted member id, its row in the column `ids`; -1 for the id -1."""
    row = np.full(int(ids.max(initial=0)) + 2, -1)
    row[ids] = np.arange(len(ids))
    return row[wanted]


def cell_fields(findings: Findings) -> dict[str, Field]:
    """The cell arrays of the result mesh, by name. What is not assessed is NaN."""
    mesh, panels = findings.mesh, findings.panels
    row = rows_of(panels["panel"], mesh.panel_id)
    fields = {"element_id": Field(mesh.element_id), "panel_id": Field(mesh.panel_id)}
    if any(mesh.instances):
        fields["instance"] = Field(mesh.instance, mesh.instances)
    for name in _NUMBERS:
        fields[name] = Field(np.append(panels[name], np.nan)[row])
    for name in _TEXTS:
        coded = encode(panels[name], tuple(c.id for c in findings.basis.cases) if name == "case" else None)
        fields[name] = Field(np.append(coded.values, np.int32(-1))[row], coded.names)
    status = np.append(encode(panels["status"], STATUS_NAMES).values, np.int32(Status.NOT_ASSESSED))
    fields["status"] = Field(status[row], STATUS_NAMES)
    fields["reason"] = Field(mesh.reason - 1, mesh.reasons[1:])
    fields["thickness"] = Field(mesh.thickness)
    return fields
