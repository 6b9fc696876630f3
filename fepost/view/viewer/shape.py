"""The geometry of the mesh as the viewer needs it, worked out once."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from fepost.model.arrays import Bools, Floats, Ints
from fepost.model.geometry import unit
from fepost.results.buckles import buckle_of
from fepost.results.columns import TRUE_OUTLINE
from fepost.results.findings import Findings
from fepost.view.camera import Pose, view_points
from fepost.view.faces import own_points, shell_corners
from fepost.view.figure import Marks, unit_box
from fepost.view.viewer.view import Clip, Selection, View

_ON_PLANE = 0.02  # distance from a member's plane, over its size, up to which nothing is cut away
_OUTSIDE = 0.02  # nodes behind a plate over those in front, below which it is outer plating
_SURROUNDINGS = 1.9  # size of the view of a hotspot over its own


class Rectangle(NamedTuple):
    """A checked rectangle: its centre, and the vectors from there to its sides along a and b."""

    centre: Floats
    half_a: Floats
    half_b: Floats


class Shape:
    """The mesh in a unit box. `nodes` has four to a cell: a line element repeats its ends."""

    def __init__(self, findings: Findings) -> None:
        self._findings, mesh = findings, findings.mesh
        self.shells = len(mesh.shell_nodes)
        self.nodes = np.concatenate([shell_corners(mesh), mesh.line_nodes[:, [0, 1, 1, 0]]])
        centre, size = unit_box(used := own_points(mesh.points, self.nodes)[0])
        self.points, self._used = (mesh.points - centre) / size, (used - centre) / size
        self._centre_mm, self._size_mm = centre * mesh.length_unit, size * mesh.length_unit
        self.centroids: Floats = self.points[self.nodes].mean(axis=1)
        self.views = view_points(self.centroids, mesh.area, self._used)

    @cached_property
    def bounds_mm(self) -> Floats:
        """The lowest and the highest coordinates (2, 3), in mm."""
        return np.array([self._used.min(axis=0), self._used.max(axis=0)]) * self._size_mm + self._centre_mm

    def cells_of(self, member: Selection) -> Ints:
        """The cells of a member."""
        if member.kind == "element":
            return np.array([member.id])
        return np.flatnonzero(getattr(self._findings.mesh, f"{member.kind}_id") == member.id)

    def with_plating(self, member: Selection) -> Ints:
        """A member's cells, and for a stiffener those of the panel that governs it."""
        working, cells = self._findings.working, self.cells_of(member)
        if member.kind != "stiffener" or self._rectangle(member) is None:
            return cells
        panel = working.checks["panel"][working.governing["stiffener"][member.id - 1]]
        return np.append(cells, self.cells_of(Selection("panel", int(panel))))

    def kept(self, view: View) -> tuple[Bools, Bools]:
        """Masks of the cells and outline edges that the clip and the cut in front of the focus leave."""
        outline = self._findings.mesh.outline
        cells, edges = np.ones(len(self.nodes), bool), np.ones(len(outline), bool)
        if view.clip:
            cells &= self._inside(view.clip, self.centroids[:, view.clip.axis])
            is_used = np.bincount(self.nodes[cells].ravel(), minlength=len(self.points)) > 0
            edges &= is_used[outline].all(axis=1)
        if view.focus:
            # Every line of sight to the member runs in front of its plane, so nothing can hide it.
            own, height = self.with_plating(view.focus), self.points @ self._facing(view.focus)
            nodes = self.nodes[own].ravel()
            in_front = height > height[nodes].max() + _ON_PLANE * np.ptp(self.points[nodes], axis=0).max()
            cells &= ~in_front[self.nodes].any(axis=1)
            edges &= ~in_front[outline].any(axis=1)
        return cells, edges

    def pose(self, view: View, cells: Ints) -> Pose:
        """The camera on `cells`: facing the focus if there is one, else facing the clip."""
        towards_eye, up, *_ = self.views[view.below]
        if not len(cells):
            return self.views[view.below]
        fit = own_points(self.points, self.nodes[cells])[0]
        if view.focus:
            normal = self._facing(view.focus)
            aside = self.views[0].towards_eye - normal * (self.views[0].towards_eye @ normal)
            towards_eye = unit(normal + 0.6 * aside)
            up = np.eye(3)[1] if abs(towards_eye @ up) > 0.98 else up
            middle = (fit.min(axis=0) + fit.max(axis=0)) / 2
            reach = _SURROUNDINGS * np.linalg.norm(np.ptp(fit, axis=0)) / 2
            fit = middle + reach * np.concatenate([np.eye(3), -np.eye(3)])
        elif view.clip and not view.below:
            towards_eye = towards_eye.copy()
            towards_eye[view.clip.axis] = abs(towards_eye[view.clip.axis]) * (2 * view.clip.keeps_below - 1)
        return Pose(towards_eye, up, fit)

    def marks(self, member: Selection | None) -> Marks:
        """The edges of a member, and the equivalent rectangle and axes of the plate that governs it."""
        mesh = self._findings.mesh
        if member is None:
            return Marks()
        if member.kind == "panel":
            edges = mesh.outline[mesh.outline_panel_id == member.id]
        else:
            nodes = self.nodes[self.cells_of(member)]
            edges = np.stack([nodes, np.roll(nodes, -1, axis=1)], axis=2).reshape(-1, 2)
        if (rectangle := self._rectangle(member)) is None or self._has_no_rule(member):
            return Marks(self.points[edges])
        centre, a, b = rectangle
        corners = centre + np.array([a + b, b - a, -a - b, a - b])
        head = 0.09 * np.linalg.norm(a + b)
        axes = []
        for along, across in ((a, b), (b, a)):
            tip = centre + along + 2 * head * unit(along)
            barbs = (tip - head * (unit(along) + side * unit(across)) for side in (-0.4, 0.4))
            axes += [(start, tip) for start in (centre, *barbs)]
        sides = np.stack([corners, np.roll(corners, -1, axis=0)], axis=1)
        tips = centre + np.array([each + 4.5 * head * unit(each) for each in (a, b)])
        return Marks(self.points[edges], np.concatenate([sides, axes]), tips)

    def with_buckle(self, marks: Marks, panel: int) -> Marks:
        """The marks, and the contours of a panel's buckling mode if it has one."""
        if (buckle := buckle_of(self._findings.working.buckles, panel)) is None:
            return marks
        pieces, level = buckle.contours()
        return marks._replace(contours=(pieces - self._centre_mm) / self._size_mm, is_crest=level > 0)

    def _inside(self, clip: Clip, coordinate: Floats) -> Bools:
        # A deck that lies in the clipping plane goes, whatever the rounding of its nodes.
        beyond = coordinate - (clip.position - self._centre_mm[clip.axis]) / self._size_mm
        return beyond < -1e-6 if clip.keeps_below else beyond > 1e-6

    def _has_no_rule(self, member: Selection) -> bool:
        working = self._findings.working
        return bool(working.checks["label"][working.governing[member.kind][member.id - 1]] == TRUE_OUTLINE)

    def _rectangle(self, member: Selection) -> Rectangle | None:
        working = self._findings.working
        if member.kind not in working.governing or (row := working.governing[member.kind][member.id - 1]) < 0:
            return None
        rows = working.checks
        rectangle = Rectangle(
            (rows["centre"][row] - self._centre_mm) / self._size_mm,
            rows["x_axis"][row] * rows["plates.a"][row] / (2 * self._size_mm),
            rows["y_axis"][row] * rows["plates.b"][row] / (2 * self._size_mm),
        )
        return rectangle if np.isfinite(rectangle).all() else None

    def _facing(self, member: Selection) -> Floats:
        """The normal of the side from which a member is best seen."""
        usual, own = self.views[0].towards_eye, self.points[self.nodes[self.cells_of(member)].ravel()]
        if (rectangle := self._rectangle(member)) is None:
            along = np.linalg.eigh(np.cov(own.T))[1][:, -1]
            square = usual - along * (usual @ along)
            return unit(square) if square.any() else usual
        normal = unit(np.cross(rectangle.half_a, rectangle.half_b))
        normal = normal if normal @ usual >= 0 else -normal
        if member.kind == "stiffener" and (self.cells_of(member) < self.shells).any():
            return normal if (own.mean(axis=0) - rectangle.centre) @ normal >= 0 else -normal
        # Outer plating is seen from outside, where little or nothing needs cutting.
        own = self.points[self.nodes[self.with_plating(member)].ravel()]
        height, span, margin = self._used @ normal, own @ normal, _ON_PLANE * np.ptp(own, axis=0).max()
        behind, in_front = np.mean(height < span.min() - margin), np.mean(height > span.max() + margin)
        return -normal if behind < _OUTSIDE * in_front else normal
