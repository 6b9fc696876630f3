"""Girders under compressed stiffeners, against ccx's eigenvalue and the clause worked by hand."""

import re

import numpy as np
import pytest

from fepost.model import Section, Wall
from support.ccx_buckle import lowest_factor
from support.meshes import Mesh, rectangle, scrambled, with_case
from support.requirements import against, checked, entry

LENGTH, BREADTH, SPACING, FRAMES = 9000, 9000, 750, (3000, 6000)
BAR = Section.of_walls(Wall(90, 0, 180, 14))
WEAK = {"girders:weak": "open"}


def web(mesh, start, end, depth, count, flange=0, **options):
    """A girder of shells, 12 thick."""
    start, end, up = np.array(start, float), np.array(end, float), np.array([0, 0, depth])
    mesh.plate([start, end, end + up, start + up], count, 2, thickness=12, **options)
    for side in (-0.5, 0.5) if flange else ():
        out = np.cross(end - start, up) / np.linalg.norm(np.cross(end - start, up)) * side * flange
        mesh.plate(
            [start + up, end + up, end + up + out, start + up + out], count, 1, thickness=12, **options
        )


def grillage(depth=400, shells=False, flange=0):
    """A deck held all round, with flat longitudinals on two transverses."""
    mesh, corners = Mesh(), rectangle(LENGTH, BREADTH)
    mesh.plate(corners, 12, 12, thickness=16)
    for at in range(4):
        mesh.hold(corners[at - 1], corners[at], "3")
    for y in range(SPACING, BREADTH, SPACING):
        mesh.beams((0, y, 0), (LENGTH, y, 0), BAR, offset=(0, 0, 8))
    for x in FRAMES:
        if shells:
            web(mesh, (x, 0, 0), (x, BREADTH, 0), depth, 12, flange)
        else:
            walls = Wall(depth / 2, 0, depth - 12, 12), Wall(depth, 0, 12, flange)
            mesh.beams((x, 0, 0), (x, BREADTH, 0), Section.of_walls(*walls))
    return mesh


def under(mesh, sigma, folder, job="", **options):
    model = scrambled(with_case(mesh.model(), [-sigma, 0, 0, 0, 0, 0]))
    return checked(model, folder, job, criterion="AC-2", corrosion=0, **options)


def of_girders(result):
    return {name: state for name, state in against(result).items() if name.startswith("girders")}


def critical(result):
    (text,) = (each.text for each in result.findings.account.entries if each.id.startswith("girders"))
    return float(re.search(r"at about (\d+)", text)[1])


def buckling_deck(depth):
    """`grillage` all of shells, under 50 MPa."""
    mesh, quadratic = Mesh(), {"quadratic": True}
    mesh.plate(rectangle(LENGTH, BREADTH), 12, 12, thickness=16, **quadratic)
    for y in range(SPACING, BREADTH, SPACING):
        mesh.plate(rectangle(LENGTH, 188, (0, y, 0), y=(0, 0, 1)), 12, 1, thickness=14, **quadratic)
    for x in FRAMES:
        corners = rectangle(BREADTH, depth, (x, 0, 0), (0, 1, 0), (0, 0, 1))
        mesh.plate(corners, 12, [0, 188 / depth, 1], thickness=12, **quadratic)
    model = mesh.model()
    (x, y, z), shells, lines = model.nodes.xyz.T, model.shells, ["*NODE"]
    lines += [f"{at + 1},{x[at]:.3f},{y[at]:.3f},{z[at]:.3f}" for at in range(len(x))]
    lines += ["*MATERIAL,NAME=STEEL", "*ELASTIC", "206000,0.3"]
    for t in (12, 14, 16):
        lines.append(f"*ELEMENT,TYPE=S8R,ELSET=T{t}")
        lines += [
            ",".join(map(str, [at + 1, *shells.nodes[at] + 1]))
            for at in np.flatnonzero(shells.thickness == t)
        ]
        lines += [f"*SHELL SECTION,ELSET=T{t},MATERIAL=STEEL", str(t)]
    is_end, is_side = (
        np.isclose(abs(x - LENGTH / 2), LENGTH / 2),
        np.isclose(abs(y - BREADTH / 2), BREADTH / 2),
    )
    lines += ["*BOUNDARY", *(f"{at + 1},3,3" for at in np.flatnonzero(is_end | is_side))]
    middle = np.flatnonzero(np.isclose(y, BREADTH / 2) & (z == 0) & np.isclose(x, LENGTH / 2))[0] + 1
    lines += [
        f"{middle},1,2",
        *(f"{at + 1},2,2" for at in np.flatnonzero(is_end & np.isclose(y, BREADTH / 2))),
    ]
    # The same stress on every end face, as consistent nodal forces.
    force = np.zeros(len(x))
    for edge in range(4):
        nodes = shells.nodes[:, [edge, 4 + edge, (edge + 1) % 4]]
        area = (
            np.linalg.norm(model.nodes.xyz[nodes[:, 0]] - model.nodes.xyz[nodes[:, 2]], axis=1)
            * shells.thickness
        )
        np.add.at(force, nodes, np.outer(area * is_end[nodes].all(axis=1), [1 / 6, 4 / 6, 1 / 6]))
    force *= 50 * np.sign(LENGTH / 2 - x)
    lines += [
        "*STEP",
        "*BUCKLE",
        "2",
        "*CLOAD",
        *(f"{at + 1},1,{force[at]:.2f}" for at in np.flatnonzero(force)),
    ]
    return "\n".join([*lines, "*END STEP\n"])


def test_the_estimate_is_close_to_the_eigenvalue(ccx, tmp_path):
    solved = 50 * lowest_factor(ccx, tmp_path, buckling_deck(380))
    assert 0.85 * solved < critical(under(grillage(380, shells=True), 50, tmp_path)) < 1.03 * solved


@pytest.mark.parametrize("shells", [False, True])
def test_weak_transverses_are_open_only_under_a_stress_that_they_cannot_hold(tmp_path, shells):
    assert of_girders(under(grillage(shells=shells), 40, tmp_path, rules="bki")) == {}
    assert of_girders(under(grillage(shells=shells), -170, tmp_path, rules="bki")) == {}
    result = under(grillage(shells=shells), 170, tmp_path)
    assert of_girders(result) == WEAK
    assert "pass" not in result.stiffeners["status"][result.stiffeners["role"] == "stiffener"]
    assert of_girders(under(grillage(900, shells, 250), 170, tmp_path, rules="bki")) == {}


def test_a_flange_counts_alike_in_beams_and_shells(tmp_path):
    beams, shells = (critical(under(grillage(400, each, 120), 50, tmp_path)) for each in (False, True))
    assert shells == pytest.approx(beams, rel=0.02)


def test_bki_fails_a_transverse_below_its_least_inertia(tmp_path):
    # A = 25.2 + 0.8 x 75 x 1.6 cm2; I_st = 1.43 x 3^2 A/0.78; I = 300 x 9^4 I_st/(3^3 x 750).
    result = under(grillage(380), 220, tmp_path, rules="bki")
    assert of_girders(result) == {"girders:inertia": "failed"}
    assert (
        f"needs {300 * 9**4 * (1.43 * 9 * 121.2 / 0.78) / (27 * 750):,.0f}"
        in entry(result, "girders:inertia").text
    )


@pytest.mark.parametrize("prop", ["pillars", "constraints", "bulkhead", "girder"])
def test_a_prop_halves_the_span(tmp_path, prop):
    mesh, y = grillage(shells=True, flange=100), BREADTH / 2
    assert of_girders(under(mesh, 230, tmp_path)) == WEAK
    for x in FRAMES:
        foot, head = (x, y, 3000), (x, y, 400)
        if prop == "pillars":
            mesh.lines([mesh.nodes([head, foot])], Section.of_tube(100, 90), y_axis=(1, 0, 0))
            mesh.hold(foot, (x, y, 3001))
        elif prop == "constraints":
            mesh.hold(head, (x, y, 401), "3")
    if prop in ("bulkhead", "girder"):
        web(mesh, (0, y, 0), (LENGTH, y, 0), -1500, 12, 300 * (prop == "girder"))
    if prop == "bulkhead":
        mesh.hold((0, y, -1500), (LENGTH, y, -1500))
    assert of_girders(under(mesh, 230, tmp_path)) == {}


def test_a_crossing_girder_as_weak_as_the_transverses_is_no_prop(tmp_path):
    mesh = grillage(shells=True)
    web(mesh, (0, BREADTH / 2, 0), (LENGTH, BREADTH / 2, 0), 400, 12)
    assert of_girders(under(mesh, 220, tmp_path)) == WEAK


def test_floors_between_two_skins_are_firm(tmp_path):
    mesh = grillage(shells=True)
    mesh.plate(rectangle(LENGTH, BREADTH, (0, 0, 400)), 12, 12, thickness=16)
    assert of_girders(under(mesh, 230, tmp_path)) == {}


@pytest.mark.parametrize("shells", [False, True])
def test_kr_checks_each_girder_with_its_span_and_inertia_from_the_mesh(tmp_path, shells):
    """Annex 3-2, 1(8)(A) by hand, for a web 600 x 12 with a flange 250 x 12 on plating 2400 x 16."""
    parts = np.array([(2400 * 16, 0, 16), (600 * 12, 300, 600), (250 * 12, 600, 12)], float)
    area, height, depth = parts.T
    inertia = area @ ((height - area @ height / area.sum()) ** 2 + depth**2 / 12)
    elastic = 10 * 206000 * inertia * 3000 * SPACING / (0.3 * BREADTH**4 * (180 * 14 + 0.8 * SPACING * 16))
    allowed = 0.85 * 315 * (1 - 315 / (4 * elastic))
    mesh = grillage(600, shells, 250)
    for share, expected in ((0.97, {}), (1.03, {"girders:inertia": "failed"})):
        model = with_case(mesh.model(), [-share * allowed, 0, 0, 0, 0, 0])
        assert of_girders(checked(model, tmp_path, "yield = 315", rules="kr-hslc")) == expected


@pytest.mark.parametrize(("short", "expected"), [(0, {}), (600, {"girders:floating": "open"})])
def test_a_deep_web_that_rests_on_nothing_is_no_support(tmp_path, short, expected):
    """With bars of shells, CalculiX finds a factor of 0.74 where the web stops short."""
    mesh, corners = Mesh(), rectangle(4800, 5600)
    mesh.plate(corners, 8, 28, thickness=14)
    for at in range(4):
        mesh.hold(corners[at - 1], corners[at], "3")
    for y in range(800, 5600, 800):
        mesh.beams((0, y, 0), (4800, y, 0), Section.of_walls(Wall(58, 0, 103, 12)))
    web(mesh, (2400, short, 0), (2400, 5600 - short, 0), 700, 28 - short // 100)
    assert of_girders(under(mesh, 100, tmp_path)) == expected
