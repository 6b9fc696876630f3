"""Which loads are immaterial, and which are too concentrated to be a pressure."""

from dataclasses import replace

import numpy as np
import pytest

from fepost.model import Load, Section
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
    node_at,
    on_deck,
    point_load,
)
from support.meshes import Mesh, rectangle

pytestmark = pytest.mark.quick
STEEL = 7.85e-9 * 9810
MID_SPAN, MID_PANEL = (1.5 * SPAN, 2 * SPACING, 0), (1.5 * SPAN, 2.5 * SPACING, 0)


def states(result):
    return {name: str(entry.state) for name, entry in entries(result).items()}


def on_nodes(name, is_chosen, vector, part="forces"):
    nodes = np.flatnonzero(is_chosen)
    return Load(name=name, cards=len(nodes), **{part: (nodes, np.tile(vector, (len(nodes), 1)) * 1.0)})


def weight(model, density=1.0):
    shells, lines = np.arange(len(model.shells)), np.arange(len(model.lines))
    return Load(
        name="GRAV",
        tractions=(shells, STEEL * (density * model.shells.thickness)[:, None] * DOWN),
        line_forces=(lines, STEEL * model.section_values("area")[:, None] * DOWN),
        is_own_weight=True,
    )


def plate(divisions=(6, 4), pillar=0):
    mesh, corners = Mesh(), rectangle(2400, 800)
    mesh.plate(corners, *divisions, group="deck")
    for start, end in zip(corners, np.roll(corners, -1, axis=0), strict=True):
        mesh.hold(start, end)
    if pillar:
        nodes = mesh.nodes(np.linspace((1200, 400, 0), (1200, 400, -3000), pillar + 1))
        mesh.lines(np.c_[nodes[:-1], nodes[1:]], Section.of_tube(100, 90))
        mesh.hold((1200, 400, -3000), (1200, 400, -3001))
    return mesh.model()


@pytest.mark.parametrize("stiffeners", ["beams", "shells"])
def test_edge_loads_loads_on_supports_and_own_weight_change_nothing(stiffeners):
    model = deck(2, 4, stiffeners=stiffeners, frames="webs")
    x, y, z = model.nodes.xyz.round(6).T
    section = (x == LENGTH) & ((z == 0) | (stiffeners == "shells") & (z >= -200) & (y % SPACING < 1e-6))
    loads = (
        on_nodes("END", section & (y % BREADTH > 0), (-5e5, 0, -1e5)),
        on_nodes("END MOMENT", section, (0, 1e8, 0), "moments"),
        on_nodes("SIDE", (y == BREADTH) & (z == 0), (0, -2e5, 0)),
        on_nodes("ON FRAME", (x == SPAN) & (z == 0), 1e5 * DOWN),
        weight(model).scaled(2.0),
    )
    pressure = on_deck(model, lambda xyz: 0.05)
    cut = on_nodes("END", section & (y % BREADTH > 0), (-5e5, 0, 0))  # which tells that the bars run on
    result, plain = checked(model, *loads, pressure=pressure), checked(model, cut, pressure=pressure)
    np.testing.assert_array_equal(result.panels["utilisation"], plain.panels["utilisation"])
    assert list(states(result).values()) == 5 * ["immaterial"]
    assert "steel at 2 g, and 1.8 kPa" in entries(result)["load:grav"].text


def test_a_density_that_stands_for_cargo_is_a_pressure():
    model = deck(2, 4)
    result = checked(model, weight(model, 1 + on_deck(model, lambda xyz: 59)))
    assert abs(result.stiffeners["pressure"]).max() == pytest.approx(1e3 * 60 * 12 * STEEL)
    assert states(result) == {"load:grav": "checked"}


def test_a_wheel_is_open_and_the_pressure_beside_it_is_not():
    model = deck()
    cargo = as_forces(model, model.groups["deck"].shells, lambda xyz: np.full(len(xyz), -0.05))
    result = checked(model, cargo, point_load(model, MID_SPAN, 2e4))
    assert states(result) == {"point-load:wheel": "open", "load:force-1": "checked"}
    assert "(3600, 1600, 0) mm" in entries(result)["point-load:wheel"].text
    assert "20.0 kN" in entries(result)["point-load:wheel"].text


def test_the_bending_of_a_point_load_is_that_of_a_simple_beam():
    """P l/4 less P l/8 for the load spread out and 3 % for the mesh, over the bar's t h^2/3 at 315 MPa."""
    model = deck(1, 24)
    text = entries(checked(model, point_load(model, MID_SPAN, 5e4)))["point-load:wheel"].text
    share = 5e4 * SPAN * (1 / 4 - 1.03 / 8) / (12 * 200**2 / 3 * 315)
    assert float(text.split("up to ")[1].split()[0]) == pytest.approx(100 * share, abs=1.5)


def test_the_job_can_give_a_pressure_in_its_place(tmp_path):
    model, job = deck(stiffeners="shells"), tmp_path / "job.toml"
    job.write_text('[[pressure]]\ngroup = "deck"\ncase = "1"\nkpa = 40\ndirection = [0, 0, -1]\n')
    assert states(checked(model, point_load(model, MID_PANEL, 3e4), job=job)) == {"load:wheel": "checked"}


@pytest.mark.parametrize(("factor", "expected"), [(1, "immaterial"), (-30, "open")])
def test_a_unit_load_is_judged_at_the_size_that_a_combination_gives_it(tmp_path, factor, expected):
    model, job = deck(), tmp_path / "job.toml"
    job.write_text(f'cases = ["c"]\n[[combination]]\nid = "c"\nfactors = {{ "1" = {factor} }}\n')
    result = checked(model, point_load(model, MID_SPAN, 1e3), job=job, stress=(1, 0, 0, 0, 0, 0))
    assert list(states(result).values()) == [expected]


def test_small_loads_are_immaterial_until_they_act_together():
    model = deck()
    small = [point_load(model, MID_SPAN, 1e3, f"MASS {number}") for number in range(15)]
    assert states(checked(model, small[0])) == {"load:mass-0": "immaterial"}
    assert list(states(checked(model, *small)).values()) == 15 * ["open"]


@pytest.mark.parametrize(("kilonewton_metres", "state"), [(0.5, "immaterial"), (20, "open")])
def test_a_moment_within_a_span(kilonewton_metres, state):
    model = deck()
    load = Load(
        name="DAVIT", moments=(node_at(model, *MID_SPAN), np.array([[0, 1e6 * kilonewton_metres, 0]]))
    )
    assert list(states(checked(model, load)).values()) == [state]


@pytest.mark.parametrize("divisions", [(2, 2), (24, 8)])
def test_a_point_load_on_a_bare_panel(divisions):
    model = plate(divisions)
    result = checked(model, point_load(model, (1200, 400, 0), 5e4), stress=(-20, 0, 0, 0, 0, 0))
    assert (result.verdict, states(result)) == ("not assessed", {"point-load:wheel": "open"})
    spread = as_forces(model, model.groups["deck"].shells, lambda xyz: np.full(len(xyz), 0.3))
    assert checked(model, spread, stress=(-20, 0, 0, 0, 0, 0)).verdict == "pass"


@pytest.mark.parametrize(("mpa", "expected"), [(0.5, {"point-load:patch-of-pressure": "open"}), (0.01, {})])
def test_a_pressure_card_on_a_small_patch(mpa, expected):
    model = deck()
    pressure = on_deck(model, lambda xyz: 0.03 + mpa * (abs(xyz - MID_PANEL) < (400, 200, 1)).all(axis=1))
    assert states(checked(model, pressure=pressure)) == expected


@pytest.mark.parametrize("end", [1 + 1 / 6, 1 + 4 / 6])
def test_a_pressure_that_ends_within_a_span_is_no_point_load(end):
    model = deck()

    def pressure(xyz):
        return 0.25 * (xyz[:, 0] < end * SPAN) * (xyz[:, 1] < 2.25 * SPACING)

    assert states(checked(model, pressure=on_deck(model, pressure))) == {}
    forces = as_forces(model, model.groups["deck"].shells, pressure)
    assert states(checked(model, forces)) == {"load:force-1": "checked"}


def test_a_pillar_takes_a_load_on_its_head_but_none_from_the_side():
    model = plate(pillar=2)
    assert states(checked(model, point_load(model, (1200, 400, 0), 5e5))) == {"load:wheel": "immaterial"}
    push = Load(name="PUSH", forces=(node_at(model, 1200, 400, -1500), np.array([[2e4, 0, 0]])))
    assert "1 pillar" in entries(checked(model, push))["point-load:push"].text
    wind = Load(name="WIND", line_forces=(np.array([0]), np.array([[0, 20.0, 0]])))
    assert states(checked(plate(pillar=1), wind)) == {"point-load:wind": "open"}


def test_a_load_that_is_no_number_is_open():
    model = deck(1, 2)
    load = replace(point_load(model, MID_SPAN, np.nan), name="FORCE 3")
    assert states(checked(model, load)) == {"unread-load:force-3": "open"}
