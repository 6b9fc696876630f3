"""The geometry of the report's 3D view. A plain panel is one face, and a straight stiffener one line."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from fepost.model.arrays import Floats, Ints
from fepost.output.report.members import Members, most_important
from fepost.output.report.packing import pack_numbers
from fepost.panels.graph import marked
from fepost.results.colours import colour_band
from fepost.results.findings import Findings, ResultMesh
from fepost.view.camera import view_points
from fepost.view.faces import STRAIGHT, merged_faces

_GRID = 2**20  # steps across the model: 0.4 mm on a ship of 400 m
_VIEW_SAMPLE = 20_000


@dataclass(frozen=True, eq=False)
class Drawing:
    """The packed geometry, with the count of faces and lines that found no room, and of those that fail."""

    data: dict[str, Any]
    left_out: int
    failing_left_out: int


def straight_beams(mesh: ResultMesh) -> tuple[Ints, Ints]:
    """The line elements, with those of a straight stiffener joined: a cell and the two ends of each line."""
    first, ends = len(mesh.shell_nodes), mesh.line_nodes[:, :2]
    span = mesh.stiffener_id[first:] + 1
    count = int(span.max(initial=0)) + 1
    one = np.zeros(count, int)
    one[span] = np.arange(len(span))
    like = one[span]
    start, end = (mesh.points.take(ends[:, side], axis=0) for side in (0, 1))
    along = end - start
    length = np.sqrt(np.einsum("ij,ij->i", along, along))
    direction = along.take(like, axis=0)
    place = np.stack([np.einsum("ij,ij->i", each, direction) for each in (start, end)], axis=1)
    low, high, tips = np.full(count, np.inf), np.full(count, -np.inf), np.zeros((count, 2), int)
    np.minimum.at(low, span, np.minimum(*place.T))
    np.maximum.at(high, span, np.maximum(*place.T))
    for tip, extreme in enumerate((low, high)):
        line, side = np.nonzero(place == extreme[span, None])
        tips[span[line], tip] = ends[line, side]
    total = np.bincount(span, length, minlength=count)
    chord = np.linalg.norm(mesh.points[tips[:, 1]] - mesh.points[tips[:, 0]], axis=1)
    is_straight = np.abs(total - chord) < (1 - STRAIGHT) * total
    is_straight[0] = False
    for values in (mesh.reason[first:], mesh.pillar_id[first:]):
        is_straight[span[values != values[like]]] = False
    single = np.flatnonzero(~is_straight[span])
    return first + np.append(one[is_straight], single), np.concatenate([tips[is_straight], ends[single]])


class Geometry:
    """Faces and lines, each with a cell of the mesh that gives it its colour and its members."""

    def __init__(self, findings: Findings, members: Members) -> None:
        self._forbids_pass = [findings.forbids_pass(reason) for reason in findings.mesh.reasons]
        self._mesh = mesh = findings.mesh
        self._members = members
        faces = merged_faces(mesh)
        self._faces, self._plain = faces.corners, len(faces.plain)
        lines, self._lines = straight_beams(mesh)
        self._cell = np.concatenate([faces.cell, lines])
        self._outlined = np.flatnonzero(~np.isin(mesh.outline_panel_id, faces.plain))
        highest = np.fmax.reduce(np.append(members.utilisation, np.nan)[members.of_cell[:, self._cell]])
        self._utilisation = np.where(mesh.reason[self._cell] == 0, highest, np.nan)
        self._status = members.status_of_cell(members.worst_of_cell())[self._cell]

    def __len__(self) -> int:
        return len(self._cell)

    def drawing(self, listed: Ints, limit: int) -> Drawing:
        """The drawing of at most `limit` plain panels, other faces and lines. They name rows of `listed`."""
        mesh, members = self._mesh, self._members
        kept = most_important(self._utilisation, limit)
        is_face = kept < len(self._faces)
        cell, utilisation = self._cell[kept], self._utilisation[kept]
        row = np.full(len(members) + 1, -1)
        row[listed] = np.arange(len(listed))
        edges = self._outlined[np.isin(mesh.outline_panel_id[self._outlined], mesh.panel_id[cell])]
        nodes = {
            "faces": self._faces[kept[is_face]],
            "lines": self._lines[kept[~is_face] - len(self._faces)],
            "outline": mesh.outline[edges],
        }
        is_used = marked(len(mesh.points), *nodes.values())
        number, points = np.cumsum(is_used) - 1, mesh.points[is_used]
        low, size = points.min(axis=0), np.ptp(points, axis=0).max() or 1.0
        columns = {name: number[each] for name, each in nodes.items()} | {
            "points": (points - low) * (_GRID / size),
            "band": colour_band(utilisation, self._status[kept]),
            "reason": mesh.reason[cell],
            "rows": row[members.of_cell[:, cell]],
            "outlineRow": row[members.find("panel", mesh.outline_panel_id[edges])],
        }
        data = {
            "columns": {name: pack_numbers(each) for name, each in columns.items()},
            "plain": int(np.count_nonzero(kept < self._plain)),
            "origin": (low * mesh.length_unit).tolist(),
            "step": float(size * mesh.length_unit / _GRID),
            "reasons": mesh.reasons,
            "forbidsPass": self._forbids_pass,
            "eye": self._towards_eye().tolist(),
        }
        failing = np.count_nonzero(self._utilisation > 1) - np.count_nonzero(utilisation > 1)
        return Drawing(data, len(self) - len(kept), int(failing))

    def _towards_eye(self) -> Floats:
        if not len(self._faces):
            return np.array([-0.5, -0.8, 0.4])
        corners = self._mesh.points[self._faces[:: len(self._faces) // _VIEW_SAMPLE + 1]]
        a, b, c, d = corners.transpose(1, 0, 2)
        area = np.linalg.norm(np.cross(c - a, d - b), axis=1)
        return view_points(corners.mean(axis=1), area, corners.reshape(-1, 3))[0].towards_eye
