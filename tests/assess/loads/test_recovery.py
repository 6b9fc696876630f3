"""The same load gives the same utilisation however it is written. The pressure card is the reference."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.spatial import KDTree
from scipy.spatial.transform import Rotation

import fepost
from fepost.model import Load
from support.lateral_loads import (
    BREADTH,
    DOWN,
    LENGTH,
    SPACING,
    SPAN,
    as_forces,
    checked,
    deck,
    entries,
    loaded,
    on_deck,
    point_load,
)
from support.meshes import Mesh, flipped, moved, rectangle, renumbered

pytestmark = pytest.mark.quick
PRESSURES = {
    "uniform": lambda xyz: np.full(len(xyz), 0.1),
    "hydrostatic across": lambda xyz: -0.1 - 1e-5 * xyz[:, 1],
    "hydrostatic along": lambda xyz: 0.05 + 1e-5 * xyz[:, 0],
    "on part": lambda xyz: 0.1 * (xyz[:, 0] < 1.5 * SPAN) * (xyz[:, 1] < 3 * SPACING),
}


def assert_alike(result, reference, within=0.03):
    assert result.stiffeners["utilisation"] == pytest.approx(
        reference.stiffeners["utilisation"], rel=within, nan_ok=True
    )
    assert {each.state for each in entries(result).values()} == {"checked"}
    assert not entries(reference)


@pytest.mark.parametrize("seed", range(16))
def test_nodal_forces_on_any_mesh(seed):
    random, name = np.random.default_rng(seed), list(PRESSURES)[seed % 4]
    quadratic, is_part = seed // 4 % 2 == 1, name == "on part"
    model = deck(
        across=int(random.choice([2, 3, 5] if is_part else [1, 2, 3, 5])),
        along=int(random.choice([4, 6])),
        stiffeners=random.choice(["beams", "shells"]),
        triangles=seed >= 8,
        quadratic=quadratic,
        jitter=0 if quadratic or is_part else 0.2,
    )
    load = as_forces(model, model.groups["deck"].shells, PRESSURES[name], lumped=random.random() < 0.5)
    assert_alike(checked(model, load), checked(model, pressure=on_deck(model, PRESSURES[name])))


@pytest.mark.parametrize(
    "mesh", [{"across": 20, "along": 4}, {"across": 1, "along": 1}, {"camber": 400}, {"frames": "webs"}]
)
def test_nodal_forces_on_extreme_meshes(mesh):
    model, pressure = deck(**mesh), PRESSURES["uniform"]
    result = checked(model, as_forces(model, model.groups["deck"].shells, pressure))
    assert_alike(result, checked(model, pressure=on_deck(model, pressure)), within=0.005)


@pytest.mark.parametrize(
    ("stiffeners", "across", "way"),
    [
        ("beams", 4, "nodes"),
        ("beams", 1, "lines"),
        ("short beams", 2, "lines"),
        ("shells", 3, "nodes"),
        ("shells", 3, "webs"),
        ("beams", 2, "mass"),
    ],
)
def test_loads_on_the_stiffeners_alone_and_masses(stiffeners, across, way):
    model = deck(across, stiffeners=stiffeners, quadratic=stiffeners == "short beams")
    per_length = 0.1 * SPACING * DOWN
    x, y, z = model.nodes.xyz.round(6).T
    if way == "nodes":
        is_on = (z == (-200 if stiffeners == "shells" else 0)) & (y % SPACING < 1e-6) & (y % BREADTH > 0)
        share = np.where(x[is_on] % LENGTH == 0, 0.5, 1.0) * SPAN / 6
        parts = {"forces": (np.flatnonzero(is_on), share[:, None] * per_length)}
    elif way == "lines":
        lines = np.flatnonzero(z[model.lines.nodes[:, 0]] == 0)
        parts = {"line_forces": (lines, np.tile(per_length, (len(lines), 1)))}
    else:
        shells = model.groups["webs" if way == "webs" else "deck"].shells
        traction = per_length / (200 if way == "webs" else SPACING)
        parts = {"tractions": (shells, np.tile(traction, (len(shells), 1)))}
    reference = checked(model, pressure=on_deck(model, lambda xyz: -0.1))
    assert_alike(checked(model, Load(name="CARGO", **parts)), reference, within=0.005)


def test_line_loads_on_an_irregular_mesh():
    model = deck(2, 4, jitter=0.3, triangles=True)
    lines = np.flatnonzero(model.nodes.xyz[model.lines.nodes[:, 0], 2] == 0)
    load = Load(name="CARGO", line_forces=(lines, np.tile(0.1 * SPACING * DOWN, (len(lines), 1))))
    assert_alike(checked(model, load), checked(model, pressure=on_deck(model, lambda xyz: -0.1)))


def test_a_line_load_on_one_stiffener_is_not_halved():
    model = deck()
    lines = np.flatnonzero((model.nodes.xyz[model.lines.nodes[:, :2], 1] == 2 * SPACING).all(axis=1))
    result = checked(model, Load(name="RAIL", line_forces=(lines, np.tile(80 * DOWN, (len(lines), 1)))))
    assert entries(result)["load:rail"].state == "checked"
    assert np.nanmax(abs(result.stiffeners["pressure"])) == pytest.approx(1e3 * 80 / SPACING)


def test_pressures_on_two_platings_meet_at_a_corner():
    mesh = Mesh()
    bottom, side = mesh.extrude([(2400, 0), (0, 0), (0, 2400)], SPAN, 4, 3)
    for at in (800, 1600):
        mesh.beams((0, at, 0), (SPAN, at, 0))
        mesh.beams((0, 0, at), (SPAN, 0, at), y_axis=(0, 1, 0))
    for x in (0, SPAN):
        mesh.hold((x, 0, 0), (x, 2400, 0))
        mesh.hold((x, 0, 0), (x, 0, 2400))
    mesh.hold((0, 2400, 0), (SPAN, 2400, 0))
    mesh.hold((0, 0, 2400), (SPAN, 0, 2400))
    model = mesh.model()
    first = as_forces(model, bottom, lambda xyz: np.full(len(xyz), 0.12))
    second = replace(as_forces(model, side, lambda xyz: np.full(len(xyz), 0.05)), name="FORCE 2")
    result = checked(model, first, second)
    assert sorted(abs(result.panels["pressure"])) == pytest.approx(3 * [50] + 3 * [120])
    assert entries(result)["load:force-2"].text.startswith("FORCE 2 amounts to 50.0 kPa on 3 panels.")
    assert entries(result)["load:force-2"].count == second.cards


def test_a_panel_that_the_job_divides_keeps_the_pressure_of_each_shell(tmp_path):
    mesh, corners = Mesh(), rectangle(9600, 9600)
    mesh.plate(corners, 6, 6, group="deck")
    for start, end in zip(corners, np.roll(corners, -1, axis=0), strict=True):
        mesh.hold(start, end)
    model, job = mesh.model(), tmp_path / "job.toml"
    job.write_text('[[assign]]\ngroup = "deck"\npanel = { a = 2400, b = 800 }\nprofile = "FB 200x12"\n')
    pressure = PRESSURES["hydrostatic along"]
    result = checked(model, as_forces(model, model.groups["deck"].shells, pressure), job=job)
    reference = checked(model, pressure=on_deck(model, pressure), job=job)
    assert result.panels["utilisation"] == pytest.approx(reference.panels["utilisation"], rel=0.01)


@pytest.mark.parametrize("seed", range(2))
def test_position_numbering_and_normals_change_nothing(seed):
    model, random = deck(3, 4, stiffeners=["beams", "shells"][seed], jitter=0.2), np.random.default_rng(seed)
    loads = [as_forces(model, model.groups["deck"].shells, PRESSURES["hydrostatic across"])]
    loads.append(point_load(model, (1.5 * SPAN, 2 * SPACING, 0), 6e4))
    before = checked(model, *loads)

    other = renumbered(flipped(loaded(model), random.random(len(model.shells)) < 0.5), seed)
    node, turn = KDTree(other.nodes.xyz).query(model.nodes.xyz)[1], random.normal(size=3)
    loads = [
        replace(each, forces=(node[each.forces[0]], Rotation.from_rotvec(turn).apply(each.forces[1])))
        for each in loads
    ]
    results = replace(other.cases[0].read(), loads=tuple(loads))
    after = fepost.check(replace(moved(other, turn), cases=(replace(other.cases[0], read=lambda: results),)))

    assert after.stiffeners["utilisation"] == pytest.approx(before.stiffeners["utilisation"], nan_ok=True)
    assert abs(after.panels["pressure"]) == pytest.approx(abs(before.panels["pressure"]), nan_ok=True)
    assert list(entries(after)) == list(entries(before)) == ["point-load:wheel", "load:force-1"]


def test_threads_and_the_order_of_cases_change_nothing():
    model = plain = deck(2, 4)
    for bay in range(3):
        shells = plain.groups["deck"].shells
        shells = shells[plain.geometry.centroid[shells, 0] // SPAN == bay]
        model = loaded(model, as_forces(plain, shells, PRESSURES["hydrostatic along"]))
    one = fepost.check(model, jobs=1).stiffeners["utilisation"]
    other = fepost.check(replace(model, cases=model.cases[::-1]), jobs=3).stiffeners["utilisation"]
    np.testing.assert_array_equal(one, other)
