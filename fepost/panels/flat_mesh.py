"""A plane panel's own elements in its plane, completed across symmetry planes."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from fepost.model import Model
from fepost.model.arrays import Bools, Floats, Ints
from fepost.model.geometry import dot, norm, unit
from fepost.panels.graph import argmax_by
from fepost.panels.members import Spans
from fepost.panels.openings.rims import opening_of_edge, reinforced_edges
from fepost.panels.samples import in_element_frame, rotation_rows
from fepost.panels.structure import Panels, Support

_SAME_LINE = np.sqrt(0.5)  # cosine


@dataclass(frozen=True, eq=False, kw_only=True)
class FlatMesh:
    """`points` are mm along `x_axis` and `y_axis` from `origin`. Like panels get like arrays."""

    points: Floats
    cells: Ints  # (m, 4), anticlockwise; -1 for a triangle's fourth corner
    held: Ints  # (k, 2): the supported edges
    shell: Ints  # each cell's position in the model; a mirror image has its original's
    turn: Floats  # (m, 3, 3): from that shell's stress to xx, yy and xy in the plane's axes
    origin: Floats
    x_axis: Floats
    y_axis: Floats

    def stresses(self, membrane: Floats) -> Floats:
        """Each cell's xx, yy and xy, tension positive, from the membrane stresses of all shells."""
        return np.einsum("mij,mj->mi", self.turn, membrane.take(self.shell, axis=0))


class FlatMeshes:
    """Gives the `FlatMesh` of a panel, by its position. Thread-safe."""

    def __init__(self, model: Model, panels: Panels, spans: Spans) -> None:
        self._model, self._panels, outline = model, panels, panels.outline
        bounds = np.arange(len(panels) + 1)
        self.shells = np.argsort(panels.of_shell, kind="stable")
        self.shell_start = np.searchsorted(panels.of_shell[self.shells], bounds)
        self._edge_start = np.searchsorted(outline.patch, bounds)
        self.is_held = _supported_edges(model, panels, spans)  # per row of the outline
        self.x_axis = _x_axes(model, panels)
        self.y_axis = np.cross(panels.normal, self.x_axis)

    def place(self, node: Ints, panel: Ints) -> Floats:
        """Where these nodes lie in the planes of these panels."""
        arm = self._model.nodes.xyz[node] - self._panels.centroid[panel]
        return np.stack([dot(arm, self.x_axis[panel]), dot(arm, self.y_axis[panel])], axis=1)

    def turn(self, shell: Ints) -> Floats:
        """The matrices from these shells' stresses to those in their panels' axes, tension positive."""
        panels = self._panels
        cos, sin = in_element_frame(self._model, panels, shell, self.x_axis[panels.of_shell[shell]])
        return -np.stack(rotation_rows(cos, sin, panels.shell_sign[shell]), axis=1)

    def __call__(self, panel: int) -> FlatMesh:
        panels, outline = self._panels, self._panels.outline
        shell = self.shells[self.shell_start[panel] : self.shell_start[panel + 1]]
        corners = self._model.shells.nodes[shell, :4]
        nodes = np.unique(panels.node_root[corners[corners >= 0]])
        cells = np.where(corners >= 0, np.searchsorted(nodes, panels.node_root[corners]), -1)
        rows = slice(self._edge_start[panel], self._edge_start[panel + 1])
        ends = panels.node_root[np.stack([outline.start[rows], outline.end[rows]], axis=1)]
        edges = np.searchsorted(nodes, ends).clip(max=len(nodes) - 1)
        is_known = (nodes[edges] == ends).all(axis=1)
        mesh = FlatMesh(
            points=self.place(nodes, np.full(len(nodes), panel)),
            cells=_reversed(cells, panels.shell_sign[shell] < 0),
            held=edges[self.is_held[rows] & is_known],
            shell=shell,
            turn=self.turn(shell),
            origin=panels.centroid[panel],
            x_axis=self.x_axis[panel],
            y_axis=self.y_axis[panel],
        )
        cuts = edges[(outline.support[rows] == Support.SYMMETRY) & is_known]
        for _ in range(2):
            if len(cuts):
                mesh, cuts = _mirrored(mesh, cuts)
        return _in_order(mesh)


def _supported_edges(model: Model, panels: Panels, spans: Spans) -> Bools:
    support = panels.outline.support
    is_held = ~np.isin(support, (Support.FREE, Support.SYMMETRY))
    is_rim = is_held & ~np.isin(support, (Support.HELD, Support.DECLARED))
    if is_rim.any():
        is_held &= ~(is_rim & (opening_of_edge(model, panels) >= 0) & ~reinforced_edges(model, panels, spans))
    return is_held


def _x_axes(model: Model, panels: Panels) -> Floats:
    """That of the panel's rectangle, or else along its longest edge."""
    outline, xyz = panels.outline, model.nodes.xyz
    edge = xyz[outline.end] - xyz[outline.start]
    axis = np.append(edge, [[1.0, 0.0, 0.0]], axis=0)[argmax_by(outline.patch, norm(edge), len(panels))]
    axis[panels.rectangles.panel] = panels.rectangles.x_axis
    return unit(axis - dot(axis, panels.normal)[:, None] * panels.normal)


def _reversed(cells: Ints, chosen: Any) -> Ints:
    backwards = np.where(cells[:, 3:] < 0, cells[:, [0, 2, 1, 3]], cells[:, [0, 3, 2, 1]])
    return np.where(np.reshape(chosen, (-1, 1)), backwards, cells)


def _mirrored(mesh: FlatMesh, cuts: Ints) -> tuple[FlatMesh, Ints]:
    """The mesh joined to its image in the line of the longest of the `cuts`, and the cuts that are left."""
    points, count = mesh.points, len(mesh.points)
    step = points[cuts[:, 1]] - points[cuts[:, 0]]
    length = np.hypot(*step.T)
    is_on_line = step @ step[length.argmax()] > _SAME_LINE * length * length.max()
    shared, along = np.unique(cuts[is_on_line]), step[is_on_line].sum(axis=0)
    twice = 2 * np.arctan2(along[1], along[0])
    c, s, centre = np.cos(twice), np.sin(twice), points[shared].mean(axis=0)
    is_new = ~np.isin(np.arange(count), shared)
    image = np.append(np.where(is_new, count + np.cumsum(is_new) - 1, np.arange(count)), -1)
    reflection = np.array(
        [[c * c, s * s, 2 * c * s], [s * s, c * c, -2 * c * s], [c * s, -c * s, s * s - c * c]]
    )
    whole = replace(
        mesh,
        points=np.concatenate([points, centre + (points[is_new] - centre) @ np.array([[c, s], [s, -c]])]),
        cells=np.concatenate([mesh.cells, _reversed(image[mesh.cells], True)]),
        held=np.concatenate([mesh.held, image[mesh.held]]),
        shell=np.tile(mesh.shell, 2),
        turn=np.concatenate([mesh.turn, reflection @ mesh.turn]),
    )
    return whole, np.concatenate([cuts[~is_on_line], image[cuts[~is_on_line, ::-1]]])


def _in_order(mesh: FlatMesh) -> FlatMesh:
    """Numbered by place, so that the model's own numbering leaves no trace."""
    by_place = np.lexsort(mesh.points.round(1).T[::-1])
    number = np.append(np.argsort(by_place), -1)
    cells, held = number[mesh.cells], np.sort(number[mesh.held], axis=1)
    size, first = (
        (cells >= 0).sum(axis=1, keepdims=True),
        np.where(cells < 0, len(number), cells).argmin(axis=1),
    )
    corner = np.arange(4)
    cells = np.take_along_axis(
        cells, np.where(corner < size, (corner + first[:, None]) % size, corner), axis=1
    )
    order = np.lexsort(cells.T[::-1])
    return replace(
        mesh,
        points=mesh.points[by_place],
        cells=cells[order],
        held=held[np.lexsort(held.T[::-1])],
        shell=mesh.shell[order],
        turn=mesh.turn[order],
    )
