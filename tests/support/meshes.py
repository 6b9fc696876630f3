"""Small in-memory models, in N, mm and MPa.

    mesh = Mesh()
    mesh.plate(rectangle(2400, 1600), 6, 4, thickness=12, group="deck")
    mesh.frame(rectangle(2400, 1600))
    mesh.beams((0, 800, 0), (2400, 800, 0))
    model = with_case(mesh.model(), stress=lambda xyz: [-100, 0, 0, 0, 0, 0], pressure=0.05)
    model = scrambled(model, seed=1)

Every transform but `renumbered` keeps the shells in their positions, and all keep `shells.ids` with their
element unless new ids are asked for.
"""

from dataclasses import replace
from itertools import pairwise

import numpy as np
from scipy.spatial import KDTree
from scipy.spatial.transform import Rotation

from fepost.model import (
    CaseResults,
    Constraints,
    Group,
    Lines,
    LoadCase,
    Material,
    Model,
    Nodes,
    Property,
    Section,
    Shells,
    Wall,
)

STEEL = Material("steel", 206000.0, 0.3, 315.0)
# Section y runs up the web from the plating.
FLAT_BAR = Section.of_walls(Wall(100, 0, 200, 12))
TEE = Section.of_walls(Wall(150, 0, 300, 11), Wall(308, 0, 16, 120))
_ON_LINE = 1e-4


def rectangle(a, b, origin=(0, 0, 0), x=(1, 0, 0), y=(0, 1, 0)):
    """The four corners of a rectangle with side a along x and b along y."""
    origin, x, y = (np.array(each, float) for each in (origin, x, y))
    return np.array([origin, origin + a * x, origin + a * x + b * y, origin + b * y])


def _position(items, item):
    if item not in items:
        items.append(item)
    return items.index(item)


def _stations(divisions):
    return np.linspace(0, 1, divisions + 1) if np.isscalar(divisions) else np.asarray(divisions, float)


def _with_midpoints(stations):
    return np.interp(np.arange(2 * len(stations) - 1) / 2, np.arange(len(stations)), stations)


class Mesh:
    """Collects plates, beams and constraints. Nodes at one place are shared unless `merge=False`."""

    def __init__(self):
        self.xyz = np.empty((0, 3))
        self.materials, self.sections, self.ties = [], [], []
        self._shells, self._lines, self._held, self._rigid, self._groups = [], [], [], [], {}

    def nodes(self, points, merge=True):
        """Positions of the nodes at these points, which are added where new."""
        points = np.asarray(points, float).reshape(-1, 3)
        found = np.full(len(points), -1)
        if merge and len(self.xyz):
            distance, nearest = KDTree(self.xyz).query(points)
            found = np.where(distance < 1e-6, nearest, -1)
        is_new = found < 0
        found[is_new] = len(self.xyz) + np.arange(is_new.sum())
        self.xyz = np.vstack([self.xyz, points[is_new]])
        return found

    def shells(self, nodes, *, thickness=12.0, material=STEEL, group=None):
        """Add shells from rows of 3, 4 or 8 node positions; returns their positions."""
        nodes = np.atleast_2d(nodes)
        nodes = np.pad(nodes, ((0, 0), (0, 8 - nodes.shape[1])), constant_values=-1)
        added = sum(len(block[0]) for block in self._shells) + np.arange(len(nodes))
        each = np.ones(len(nodes), int)
        self._shells.append((nodes, each * thickness, each * _position(self.materials, material)))
        if group:
            self._groups.setdefault(group, ([], []))[0].extend(added)
        return added

    def surface(self, point, nu, nv, *, triangles=False, quadratic=False, merge=True, keep=None, **options):
        """Mesh `point(u, v) -> (x, y, z)` over the unit square; returns the shells' positions.

        `nu` and `nv` are counts or stations from 0 to 1. `keep(centroids)` chooses cells, to cut openings.
        """
        u, v = _stations(nu), _stations(nv)
        if quadratic:
            u, v = _with_midpoints(u), _with_midpoints(v)
        points = np.stack(np.broadcast_arrays(*point(*np.meshgrid(u, v, indexing="ij"))), axis=-1)
        points = points.reshape(-1, 3)
        step = 2 if quadratic else 1
        first = np.arange(len(points)).reshape(len(u), len(v))[:-1:step, :-1:step].ravel()
        corners = first[:, None] + step * np.array([0, len(v), len(v) + 1, 1])
        if keep is not None:
            corners = corners[keep(points[corners].mean(axis=1))]
        if triangles:
            corners = corners[:, [[0, 1, 2], [0, 2, 3]]].reshape(-1, 3)
        cells = np.full((len(corners), 8), -1)
        count = corners.shape[1]
        cells[:, :count] = corners
        if quadratic:
            cells[:, 4 : 4 + count] = (corners + np.roll(corners, -1, axis=1)) // 2
        is_used = np.zeros(len(points) + 1, bool)
        is_used[cells] = True
        used = np.flatnonzero(is_used[:-1])
        node = np.full(len(points) + 1, -1)
        node[used] = self.nodes(points[used], merge)
        return self.shells(node[cells], **options)

    def plate(self, corners, nu=1, nv=1, **options):
        """A mapped plate: u runs from corner 0 to 1 and v from corner 0 to 3. Options as for `surface`."""
        p = np.asarray(corners, float)[:, :, None, None]
        return self.surface(
            lambda u, v: (1 - v) * ((1 - u) * p[0] + u * p[1]) + v * ((1 - u) * p[3] + u * p[2]),
            nu,
            nv,
            **options,
        )

    def extrude(self, profile, length, nu=1, nv=1, **options):
        """Strips along x between (y, z) points, each nu by nv; returns each strip's shells."""
        return [
            self.plate([(0, *p), (length, *p), (length, *q), (0, *q)], nu, nv, **options)
            for p, q in pairwise(profile)
        ]

    def nodes_on(self, start, end):
        """The existing nodes on a straight line, in order."""
        start, span = np.array(start, float), np.subtract(end, start)
        along = np.clip((self.xyz - start) @ span / (span @ span), 0, 1)
        on = np.flatnonzero(np.linalg.norm(self.xyz - start - along[:, None] * span, axis=1) < _ON_LINE)
        return on[np.argsort(along[on], kind="stable")]

    def lines(self, nodes, section=FLAT_BAR, *, y_axis=None, offset=(0, 0, 0), material=STEEL, group=None):
        """Add line elements from rows of nodes A, B and perhaps the middle; y is global z where it can be."""
        nodes = np.atleast_2d(nodes)
        nodes = np.pad(nodes, ((0, 0), (0, 3 - nodes.shape[1])), constant_values=-1)
        x = self.xyz[nodes[:, 1]] - self.xyz[nodes[:, 0]]
        x /= np.linalg.norm(x, axis=1, keepdims=True)
        y = np.where(abs(x[:, 2:]) > 0.99, [0.0, 1, 0], [0.0, 0, 1]) if y_axis is None else np.array(y_axis)
        y = y - (y * x).sum(axis=1, keepdims=True) * x
        y *= (not section.is_rod) / np.linalg.norm(y, axis=1, keepdims=True)
        each = np.ones(len(nodes), int)
        added = sum(len(block[0]) for block in self._lines) + np.arange(len(nodes))
        offsets = np.broadcast_to(np.array(offset, float), (len(nodes), 2, 3))
        section_at, material_at = _position(self.sections, section), _position(self.materials, material)
        self._lines.append((nodes, each * section_at, y, offsets, each * material_at))
        if group:
            self._groups.setdefault(group, ([], []))[1].extend(added)
        return added

    def beams(self, start, end, section=FLAT_BAR, *, quadratic=False, step=1, **options):
        """Line elements through every `step`-th existing node of a straight line. Options as for `lines`."""
        on = self.nodes_on(start, end)[::step]
        assert len(on) > 1, "no nodes lie on this line"
        rows = (on[:-2:2], on[2::2], on[1::2]) if quadratic else (on[:-1], on[1:])
        return self.lines(np.stack(rows, axis=1), section, **options)

    def frame(self, corners, section=FLAT_BAR, **options):
        """Beams all round a polygon."""
        sides = pairwise([*corners, corners[0]])
        return np.concatenate([self.beams(start, end, section, **options) for start, end in sides])

    def hold(self, start, end, dofs="123"):
        """Constrain the nodes of a line in global freedoms: 1-3 translations, 4-6 rotations."""
        self._held += [(node, int(dof) - 1) for node in self.nodes_on(start, end) for dof in dofs]

    def rigid(self, start, end):
        """Put the nodes of a line in a rigid element."""
        self._rigid += list(self.nodes_on(start, end))

    def model(self):
        """The model, with ids counted from 1: first shells, then lines."""
        nodes, thickness, material = (np.concatenate(column) for column in zip(*self._shells, strict=True))
        zero = np.zeros(len(nodes), int)
        shells = Shells(np.arange(len(nodes)) + 1, zero, nodes, thickness * 1.0, zero * 0.0, material, zero)
        lines = Lines.none()
        if self._lines:
            columns = [np.concatenate(column) for column in zip(*self._lines, strict=True)]
            zero = np.zeros(len(columns[0]), int)
            lines = Lines(np.arange(len(zero)) + 1 + len(shells), zero, *columns, zero)
        node, dof = np.array(self._held, int).reshape(-1, 2).T
        rigid = np.array(self._rigid, int)
        return Model(
            solver="test",
            nodes=Nodes(np.arange(len(self.xyz)) + 1, np.zeros(len(self.xyz), int), self.xyz.copy()),
            shells=shells,
            lines=lines,
            materials=tuple(self.materials),
            properties=(Property("1"),),
            sections=tuple(self.sections),
            groups={k: Group(np.array(s, int), np.array(b, int)) for k, (s, b) in self._groups.items()},
            constraints=Constraints(node, np.eye(3)[dof % 3], dof >= 3, rigid, tuple(self.ties)),
        )


def _case(case_id, results):
    return LoadCase(case_id, f"case {case_id}", None, lambda: results)


def with_case(model, stress, pressure=0.0, axial=0.0, case_id=None):
    """Add a load case. Each value is a constant or a function of the centroids (n, 3).

    `stress` is global xx yy zz xy yz zx, tension positive: an array (n, 6) or a list of six columns or
    numbers. `pressure` pushes along the shell's normal. `axial` is per line element.
    """
    centroid, count = model.geometry.centroid, len(model.shells)
    stress = stress(centroid) if callable(stress) else stress
    if isinstance(stress, list | tuple):
        stress = np.stack(np.broadcast_arrays(*stress), axis=-1)
    pressure = pressure(centroid) if callable(pressure) else pressure
    axial = axial(model.nodes.xyz[model.lines.nodes[:, :2]].mean(axis=1)) if callable(axial) else axial
    membrane = model.geometry.from_global(np.ones((count, 6)) * stress)
    results = CaseResults(membrane, np.ones(len(model.lines)) * axial, np.ones(count) * pressure)
    return replace(model, cases=(*model.cases, _case(case_id or str(len(model.cases) + 1), results)))


def _reconnected(model, nodes, sign):
    """The same shells and loads, with their nodes in another order."""
    changed = replace(model, shells=replace(model.shells, nodes=nodes, offset=model.shells.offset * sign))
    cases = []
    for case in model.cases:
        read = case.read()
        membrane = changed.geometry.from_global(model.geometry.to_global(read.membrane))
        cases.append(_case(case.id, replace(read, membrane=membrane, pressure=read.pressure * sign)))
    return replace(changed, cases=tuple(cases))


def _reordered(model, which, quadrilateral, triangle):
    nodes = model.shells.nodes
    which = np.arange(len(nodes))[which]
    changed = nodes.copy()
    changed[which] = np.where(nodes[:, 3:4] < 0, nodes[:, triangle], nodes[:, quadrilateral])[which]
    return changed


def flipped(model, which=slice(None)):
    """Reverse the normals of all shells, or of those that an index or mask chooses."""
    sign = np.ones(len(model.shells))
    sign[which] = -1
    nodes = _reordered(model, which, [0, 3, 2, 1, 7, 6, 5, 4], [0, 2, 1, 3, 6, 5, 4, 7])
    return _reconnected(model, nodes, sign)


def shifted(model, which=slice(None)):
    """Start the chosen shells at their second node."""
    return _reconnected(
        model, _reordered(model, which, [1, 2, 3, 0, 5, 6, 7, 4], [1, 2, 0, 3, 5, 6, 4, 7]), 1.0
    )


def moved(model, rotation=(0.3, -0.8, 1.1), translation=(91000.0, -23000.0, 7000.0)):
    """Turn by a rotation vector (radians), then translate. Stresses turn with the elements."""
    matrix = Rotation.from_rotvec(rotation).as_matrix().T
    lines, constraints = model.lines, model.constraints
    return replace(
        model,
        nodes=replace(model.nodes, xyz=model.nodes.xyz @ matrix + translation),
        lines=replace(lines, y_axis=lines.y_axis @ matrix, offset=lines.offset @ matrix),
        constraints=replace(constraints, direction=constraints.direction @ matrix),
    )


def _taken(table, order):
    return replace(table, **{name: column[order] for name, column in vars(table).items()})


def renumbered(model, seed=0, *, new_ids=False):
    """Shuffle the positions of nodes, shells and lines; with `new_ids`, the elements' ids too."""
    random = np.random.default_rng(seed)
    orders = [random.permutation(len(table)) for table in (model.nodes, model.shells, model.lines)]
    node, shell, line = (np.append(np.argsort(order), -1) for order in orders)
    shells, lines, held = _taken(model.shells, orders[1]), _taken(model.lines, orders[2]), model.constraints
    if new_ids:
        shells, lines = replace(shells, ids=model.shells.ids), replace(lines, ids=model.lines.ids)
    cases = []
    for case in model.cases:
        read = case.read()
        moved_values = read.membrane[orders[1]], read.axial[orders[2]], read.pressure[orders[1]]
        cases.append(_case(case.id, CaseResults(*moved_values)))
    ties = tuple((node[first], node[second]) for first, second in held.ties)
    return replace(
        model,
        nodes=replace(_taken(model.nodes, orders[0]), ids=model.nodes.ids),
        shells=replace(shells, nodes=node[shells.nodes]),
        lines=replace(lines, nodes=node[lines.nodes]),
        groups={name: Group(shell[each.shells], line[each.lines]) for name, each in model.groups.items()},
        constraints=replace(held, node=node[held.node], rigid_nodes=node[held.rigid_nodes], ties=ties),
        cases=tuple(cases),
    )


def scrambled(model, seed=0):
    """Every transform at once, at random. `shells.ids` still tells which element is which."""
    random = np.random.default_rng(seed)
    for transform in (flipped, shifted, shifted):
        model = transform(model, random.random(len(model.shells)) < 0.5)
    return renumbered(moved(model, random.normal(size=3), random.normal(size=3) * 5e4), seed)
