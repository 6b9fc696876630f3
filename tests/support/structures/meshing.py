"""A drawing's parts, joined by OpenCASCADE and freely meshed by Gmsh."""

from itertools import pairwise

import gmsh
import numpy as np

from support.structures.outlines import Arc, end_of

FINE = 50.0  # mm, the mesh of a fine-mesh zone
_LINE, _TRIANGLE, _QUADRILATERAL = 1, 2, 3
_MESH_ADAPT = 1
_ATTEMPTS = 20
_WIDEST_CORNER = 165.0  # degrees


def mesh(drawing, random):
    """The points; each shell's four nodes and its part; each line element's two nodes and its part."""
    gmsh.initialize(readConfigFiles=False, interruptible=False)
    try:
        _set({"General.Terminal": 0, "General.NumThreads": 1, "Geometry.ToleranceBoolean": 1e-3})
        part_of = _joined(drawing.parts)
        beams = {key: at for key, at in part_of.items() if drawing.parts[at].kind == "beam"}
        faces = [key for key in part_of if key[0] == 2]
        face_part = np.array([part_of[key] for key in faces])
        for attempt in range(_ATTEMPTS):
            points = _generated(drawing, drawing.size * 0.98**attempt, random)
            numbered = {key: at for at, key in enumerate(faces)}
            nodes, face = _mended(points, *_elements(numbered, {_TRIANGLE: 3, _QUADRILATERAL: 4}))
            if not _has_inverted(points, nodes, face):
                return points, (nodes, face_part[face]), _elements(beams, {_LINE: 2})
        raise RuntimeError("Gmsh made no valid mesh")
    finally:
        gmsh.finalize()


def _set(options):
    for name, value in options.items():
        gmsh.option.setNumber(name, value)


def _curves(plane, outline, *, closed):
    occ = gmsh.model.occ
    steps = [outline[0], *(to for at, to in pairwise(outline) if abs(end_of(to) - end_of(at)) > 1e-6)]
    if closed and abs(end_of(steps[-1]) - end_of(steps[0])) > 1e-6:
        steps.append(steps[0])
    points = [occ.addPoint(*plane(end_of(step))) for step in (steps[:-1] if closed else steps)]
    return [
        occ.addCircleArc(a, occ.addPoint(*plane(step.centre)), b)
        if isinstance(step, Arc)
        else occ.addLine(a, b)
        for (a, b), step in zip(pairwise(points + points[:1] * closed), steps[1:], strict=True)
    ]


def _entities(part):
    occ, plane = gmsh.model.occ, part.plane
    if part.kind == "plate":
        loops = [occ.addCurveLoop(_curves(plane, each, closed=True)) for each in (part.outline, *part.holes)]
        return [(2, occ.addPlaneSurface(loops))]
    if part.kind != "sweep":
        return [(1, curve) for curve in _curves(plane, part.outline, closed=False)]
    start, end = part.reach
    curves = _curves(plane._replace(origin=plane.origin + start * plane.normal), part.outline, closed=False)
    swept = occ.extrude([(1, curve) for curve in curves], *(end - start) * plane.normal)
    return [entity for entity in swept if entity[0] == 2]


def _joined(parts):
    """The part of each fragment. Where two overlap, the later one has it."""
    drawn = [(entity, at) for at, part in enumerate(parts) for entity in _entities(part)]
    _, pieces = gmsh.model.occ.fragment([entity for entity, _ in drawn], [])
    gmsh.model.occ.synchronize()
    owned = zip(drawn, pieces, strict=True)
    return {piece: at for (_, at), each in owned for piece in each if parts[at].kind != "line"}


def _generated(drawing, size, random):
    """Mesh anew, in a way chosen at random; returns the points."""
    gmsh.model.mesh.clear()
    _set(
        {
            "Mesh.MeshSizeMax": size,
            "Mesh.MeshSizeMin": FINE if drawing.fine_zones else size / 3,
            "Mesh.MeshSizeFromCurvature": 20,
            "Mesh.MeshSizeFromPoints": 0,
            "Mesh.MeshSizeExtendFromBoundary": 0,
            "Mesh.MinimumCurveNodes": 2,
            "Mesh.Algorithm": random.choice([5, 6, 8]),
            "Mesh.RecombineAll": random.random() < 0.8,
            "Mesh.RecombinationAlgorithm": random.integers(2),
        }
    )
    for _, face in gmsh.model.getEntities(2):
        if gmsh.model.getType(2, face) != "Plane":  # the others may leave a cylinder without inner nodes
            gmsh.model.mesh.setAlgorithm(2, face, _MESH_ADAPT)
    field = gmsh.model.mesh.field
    for centre, radius in drawing.fine_zones:
        ball = field.add("Ball")
        sizes = {"Radius": radius, "Thickness": 2 * size, "VIn": FINE, "VOut": size}
        for name, value in (
            sizes | dict(zip(("XCenter", "YCenter", "ZCenter"), centre, strict=True))
        ).items():
            field.setNumber(ball, name, value)
        field.setAsBackgroundMesh(ball)
    gmsh.model.mesh.generate(2)
    tags, xyz, _ = gmsh.model.mesh.getNodes()
    points = np.zeros((int(tags.max()) + 1, 3))
    points[tags] = xyz.reshape(-1, 3)
    return points


def _elements(part_of, corners):
    width = max(corners.values())
    nodes, parts = [np.empty((0, width), int)], []
    for (dimension, tag), part in part_of.items():
        kinds, _, blocks = gmsh.model.mesh.getElements(dimension, tag)
        assert len(kinds), f"Gmsh left a piece of part {part} unmeshed"
        for kind, block in zip(kinds, blocks, strict=True):
            rows = block.astype(int).reshape(-1, corners[kind])
            nodes.append(np.pad(rows, ((0, 0), (0, width - corners[kind])), constant_values=-1))
            parts += [part] * len(rows)
    return np.concatenate(nodes), np.array(parts, int)


def _mended(points, nodes, parts):
    """Halve each quadrilateral with a corner that a solver would refuse, from that corner."""
    rows = np.flatnonzero(nodes[:, 3] >= 0)
    corners = points[nodes[rows]]
    on, back = (np.roll(corners, step, axis=1) - corners for step in (-1, 1))
    normal = np.cross(corners[:, 2] - corners[:, 0], corners[:, 3] - corners[:, 1])
    normal /= np.linalg.norm(normal, axis=1, keepdims=True)
    angle = np.degrees(np.arctan2((np.cross(on, back) * normal[:, None]).sum(2), (on * back).sum(2))) % 360
    is_bad = angle.max(1) > _WIDEST_CORNER
    rows, widest = rows[is_bad], angle[is_bad].argmax(1)
    turned = nodes[rows[:, None], (widest[:, None] + np.arange(4)) % 4]
    halves = np.pad(np.vstack([turned[:, :3], turned[:, [0, 2, 3]]]), ((0, 0), (0, 1)), constant_values=-1)
    return np.vstack([np.delete(nodes, rows, 0), halves]), np.append(
        np.delete(parts, rows), np.tile(parts[rows], 2)
    )


def _has_inverted(points, nodes, face):
    """Whether an element is turned over on its face, as Gmsh now and then leaves one beside a small hole."""
    corners = points[np.where(nodes < 0, nodes[:, :1], nodes)]
    normal = np.cross(corners[:, 2] - corners[:, 0], corners[:, 3] - corners[:, 1])
    of_face = np.stack([np.bincount(face, each) for each in normal.T], axis=1)
    return ((normal * of_face[face]).sum(1) <= 0).any()
