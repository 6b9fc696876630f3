"""Single plates on which the eigenvalue check has its say, built in memory."""

from dataclasses import replace

import numpy as np

from support.meshes import Mesh, rectangle, with_case


def _held(mesh, corners):
    for start, end in zip(corners, np.roll(corners, -1, axis=0), strict=True):
        mesh.hold(start, end, "123")
    return mesh.model()


def plain(*stresses, thickness=12):
    """2400 x 800 in the plane x = 500, away from the origin, with a case for each compression along y."""
    mesh, corners = Mesh(), rectangle(2400, 800, (500, 1000, 200), (0, 1, 0), (0, 0, 1))
    mesh.plate(corners, 18, 6, thickness=thickness)
    model = _held(mesh, corners)
    for stress in stresses:
        model = with_case(model, [0, -stress, 0, 0, 0, 0])
    return model


def pinched(thickness=10.0, thicker=0.0, scale=1.0):
    """2400 x 800, compressed across over a short length only. Beyond x = 1600 it is at least `thicker`."""
    mesh, corners = Mesh(), rectangle(2400, 800)
    mesh.plate(corners, 18, 6)
    model = _held(mesh, corners)
    x = model.geometry.centroid[:, 0]
    model = replace(
        model, shells=replace(model.shells, thickness=np.maximum(thickness, thicker * (x > 1600)))
    )
    for stress in (240, 200):
        model = with_case(model, [0, -scale * stress * (abs(x - 1200) < 140), 0, 0, 0, 0])
    return model


def pierced_outstand(thickness=10.0, scale=1.0):
    """1600 x 800 with a hole and a free long edge, which the rule has no rectangle for."""
    mesh, corners = Mesh(), np.array(rectangle(1600, 800))
    mesh.plate(corners, 16, 8, thickness=thickness, keep=lambda at: abs(at - (800, 400, 0)).max(axis=1) > 100)
    for side in (0, 1, 3):
        mesh.hold(corners[side], corners[(side + 1) % 4], "123")
    model = mesh.model()
    for stress in (45, 35):
        model = with_case(model, [-scale * stress, 0, 0, 0, 0, 0])
    return model
