"""A drawing's parts, joined by OpenCASCADE and freely meshed by Gmsh."""

from itertools import pairwise

import gmsh
import numpy as np

from support.structures.outlines import Arc, end_of

FINE = 50.0  # mm, the mesh of a fine-mesh zone
_LINE, _TRIANGLE, _QUADRILATERAL = 1, 2, 3


def mesh(drawing, random):
    """The points; each shell's four nodes and its part; each line element's two nodes and its part."""
    gmsh.initialize(readConfigFiles=False, interruptible=False)
    try:
        _set({"General.Terminal": 0, "General.NumThreads": 1, "Geometry.ToleranceBoolean": 1e-3})
        part_of = _joined(drawing.parts)
        _choose_mesh(drawing, random)
        gmsh.model.mesh.generate(2)
        tags, xyz, _ = gmsh.model.mesh.getNodes()
        points = np.zeros((int(tags.max()) + 1, 3))
        points[tags] = xyz.reshape(-1, 3)
        beams = {key: at for key, at in part_of.items() if drawing.parts[at].kind == "beam"}
        faces = {key: at for key, at in part_of.items() if key[0] == 2}
        return points, _elements(faces, {_TRIANGLE: 3, _QUADRILATERAL: 4}), _elements(beams, {_LINE: 2})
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


def _choose_mesh(drawing, random):
    _set(
        {
            "Mesh.MeshSizeMax": drawing.size,
            "Mesh.MeshSizeMin": FINE if drawing.fine_zones else drawing.size / 3,
            "Mesh.MeshSizeFromCurvature": 20,
            "Mesh.MeshSizeFromPoints": 0,
            "Mesh.MeshSizeExtendFromBoundary": 0,
            "Mesh.MinimumCurveNodes": 2,
            "Mesh.Algorithm": random.choice([5, 6, 8]),
            "Mesh.RecombineAll": random.random() < 0.8,
            "Mesh.RecombinationAlgorithm": random.integers(2),
        }
    )
    field = gmsh.model.mesh.field
    for centre, radius in drawing.fine_zones:
        ball = field.add("Ball")
        sizes = {"Radius": radius, "Thickness": 2 * drawing.size, "VIn": FINE, "VOut": drawing.size}
        for name, value in (
            sizes | dict(zip(("XCenter", "YCenter", "ZCenter"), centre, strict=True))
        ).items():
            field.setNumber(ball, name, value)
        field.setAsBackgroundMesh(ball)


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
