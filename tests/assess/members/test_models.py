"""The panel models that the structure gives. The expected ones are those of BKI Sec.3 F, Table 3.7."""

from pathlib import Path

import numpy as np
import pytest

import fepost
from fepost.rules import Plates
from fepost.rules.interface import PanelSet
from fepost.rules.members import Stresses
from fepost.rules.registry import rule_set
from fepost.rules.shapes import Curvature, Profile, Stiffeners
from fepost_samples import hold_files
from support.meshes import FLAT_BAR, TEE, Mesh, moved, rectangle, scrambled, with_case
from support.requirements import against, checked, entry, stiffened_deck

HOLD_JOB = Path(__file__).parents[2] / "data" / "hold_members.toml"
LENGTH, FRAMES = 7200, (2400, 4800)
X, Y, Z = np.eye(3)


def loaded(mesh, sigma=10.0):
    return with_case(mesh.model(), [-sigma, 0, 0, 0, 0, 0])


def found(result, column="model"):
    """The values of a column in each group."""
    panels = result.panels
    return {group: set(panels[column][panels["group"] == group]) for group in set(panels["group"])}


def strakes(mesh, group, start, end, count, **options):
    """Plating along the ship between two (y, z) points, with longitudinals between its strakes."""
    mesh.extrude([start, end], LENGTH, 6, count, group=group, **options)
    for x in (0, LENGTH):
        mesh.hold((x, *start), (x, *end))
    for point in np.linspace(start, end, count + 1)[1:-1]:
        mesh.beams((0, *point), (LENGTH, *point), TEE, y_axis=(0, start[1] - end[1], end[0] - start[0]))


def hull(hopper=(1600, 1600), t=14.0, bulkhead=True, frames=False):
    """A hull with a double bottom, hoppers, five girders and perhaps a bulkhead over the middle one."""
    mesh, (run, rise) = Mesh(), hopper
    side, knee = 4800 + run, 1600 + rise
    for sign in (1, -1):
        strakes(mesh, "bottom", (0, 0), (sign * 4800, 0), 6, thickness=t)
        strakes(mesh, "bottom", (sign * 4800, 0), (sign * side, 0), 2, thickness=t)
        strakes(mesh, "inner bottom", (0, 1600), (sign * 4800, 1600), 6, thickness=t)
        strakes(mesh, "hopper", (sign * 4800, 1600), (sign * side, knee), 4, thickness=20)
        strakes(mesh, "side", (sign * side, 0), (sign * side, knee), 6, thickness=20)
        strakes(
            mesh, "upper side", (sign * side, knee), (sign * side, 8000), 1 if frames else 6, thickness=20
        )
        strakes(mesh, "deck", (0, 8000), (sign * side, 8000), 8, thickness=20)
        strakes(mesh, "girder", (sign * 2400, 0), (sign * 2400, 1600), 2, thickness=20)
        strakes(mesh, "hopper girder", (sign * 4800, 0), (sign * 4800, 1600), 2, thickness=20)
        for x in range(1200, LENGTH, 1200) if frames else ():
            mesh.beams((x, sign * side, knee), (x, sign * side, 8000), TEE)
    strakes(mesh, "centre girder", (0, 0), (0, 1600), 2, thickness=20)
    if bulkhead:
        strakes(mesh, "bulkhead", (0, 1600), (0, 8000), 8, thickness=20)
    for x in FRAMES:
        mesh.plate(rectangle(9600, 1600, (x, -4800, 0), Y, Z), 12, 2, group="floor", thickness=20)
        for y in (-4000, -3200, -1600, -800, 800, 1600, 3200, 4000):
            mesh.beams((x, y, 0), (x, y, 1600), FLAT_BAR, y_axis=X)
    return mesh


def girder(length=2400, flanges=(2100,)):
    """A web 2100 deep with two stiffeners along it: under a deck, or between two flanges."""
    mesh, count = Mesh(), length // 600
    mesh.plate(rectangle(length, 2100, (0, 0, 0), X, Z), count, 6, thickness=14, group="web")
    for z in (0, 2100):
        breadth, group = (400, "flange") if z in flanges else (1600, "deck")
        mesh.plate(rectangle(length, breadth, (0, -breadth / 2, z)), count, 2, thickness=25, group=group)
        for x in (0, length):
            mesh.hold((x, -breadth / 2, z), (x, breadth / 2, z))
            mesh.hold((x, 0, 0), (x, 0, 2100))
        for y in (-800, 800) if group == "deck" else ():
            mesh.hold((0, y, z), (length, y, z), "3")
    for z in (700, 1400):
        mesh.beams((0, 0, z), (length, 0, z), FLAT_BAR, y_axis=Y)
    return mesh


def tapered():
    mesh, corners = Mesh(), [(0, 0, 0), (3000, 0, 0), (3000, 1000, 0), (0, 600, 0)]
    mesh.plate(corners, 6, 3, thickness=10, group="wall")
    for at in range(4):
        mesh.hold(corners[at - 1], corners[at], "3")
    return with_case(mesh.model(), [0, -65, 0, 0, 0, 0])


@pytest.fixture(scope="module")
def hold():
    return fepost.check(*hold_files(), yield_stress=315)


def test_the_sample_hold_gets_the_models_of_its_member_types(hold):
    typed = fepost.check(*hold_files(), yield_stress=315, job=HOLD_JOB)
    own, given = (each.panels["model"][np.argsort(each.panels["panel"])] for each in (hold, typed))
    assert (own == given).mean() >= 0.97
    assert not any(a.endswith("A") and b.endswith("B") for a, b in zip(own, given, strict=True))


def test_the_sample_holds_parts_locations_and_courses(hold):
    part, location, course = (found(hold, name) for name in ("part", "location", "course"))
    for group in ("BOTTOM", "BILGE", "SIDE", "DECK", "CROSS_DECK"):
        assert (part[group], location[group]) == ({"plating"}, {"envelope"}), group
    for group in ("INNER_BOTTOM", "HOPPER"):
        assert (part[group], location[group]) == ({"plating"}, {"inner"}), group
    for group in ("FLOORS", "HOPPER_WEBS", "SIDE_WEBS", "DECK_TRANSVERSES"):
        assert (part[group], course[group]) == ({"web"}, {"transverse"}), group
    assert (part["BULKHEAD"], course["GIRDERS"]) == ({"plating"}, {"longitudinal"})


@pytest.mark.parametrize("rise", [2200, 3200])
@pytest.mark.parametrize("transform", [lambda model: model, lambda model: scrambled(moved(model))])
def test_the_members_of_a_double_bottom(transform, rise):
    result = fepost.check(transform(loaded(hull(hopper=(1600, rise)))))
    models, location = found(result), found(result, "location")
    assert {group for group in models if models[group] != {"SP-A"}} == {"girder", "floor"}
    assert models["girder"] == models["floor"] == {"SP-B"}
    assert found(result, "model_reason")["centre girder"] == {"double skin web in line with a bulkhead"}
    assert all(location[group] == {"envelope"} for group in ("bottom", "side", "deck"))
    assert all(location[group] == {"inner"} for group in ("inner bottom", "bulkhead"))


def test_a_girder_with_nothing_nearly_in_line_keeps_method_b():
    models = found(fepost.check(loaded(hull(bulkhead=False))))
    assert models["centre girder"] == models["hopper girder"] == {"SP-B"}


def test_inner_plating_may_be_thinner_than_the_envelope():
    """At 315 MPa, k = 0.78: 800/sqrt(k) over 100 is 9.06 mm, and over 125 it is 7.25 (F.2.2.1)."""
    result = fepost.check(loaded(hull(t=7.5)), rules="bki", corrosion=0)
    unmet = found(result, "unmet")
    assert unmet["bottom"] == {"failed slenderness:panel-plate-thickness"}
    assert unmet["inner bottom"] == {""}
    assert not any("doubt" in name for name in against(result))


@pytest.mark.parametrize(
    ("stress", "failing"), [([-260, 0, 0, 0, 0, 0], set()), ([0, 0, 260, 0, 0, 0], {"floor"})]
)
def test_transverses_have_the_lower_stress_limit(stress, failing):
    """260 MPa lies between 180/k = 231 and 230/k = 295."""
    result = fepost.check(with_case(hull().model(), stress), rules="bki", corrosion=0)
    over = {
        group for group, unmet in found(result, "unmet").items() if any("stress" in each for each in unmet)
    }
    assert over == failing


def test_a_framed_side_draws_a_warning_until_the_job_names_it(tmp_path):
    model, job = loaded(hull(frames=True)), '[[assign]]\ngroup = "upper side"\nmember = "single-side-shell"'
    assert any(text.startswith("12 panel(s)") and "F.4.4" in text for text in fepost.check(model).warnings)
    assert "F.4.4" not in " ".join(checked(model, tmp_path, job).warnings)


def test_a_stiffened_deck_is_sp_a_and_says_why():
    result = fepost.check(loaded(stiffened_deck()))
    assert found(result) == {"deck": {"SP-A"}}
    assert "Model: SP-A (stiffened plating)" in str(result.explain(1))
    assert "model_reason" in result.mesh.cell_data


@pytest.mark.parametrize(("count", "methods"), [(1, "B"), (3, "BAB")])
def test_a_lone_panel_and_an_edge_on_a_beam_alone_get_method_b(count, methods):
    mesh = Mesh()
    mesh.plate(rectangle(2400, 800 * count), 4, 2 * count)
    for y in range(0, 800 * count + 1, 800):
        mesh.beams((0, y, 0), (2400, y, 0), TEE)
    for x in (0, 2400):
        mesh.hold((x, 0, 0), (x, 800 * count, 0))
    panels = fepost.check(loaded(mesh)).panels
    assert "".join(each[-1] for each in panels["model"][np.argsort(panels["y"])]) == methods


def test_unstiffened_plating_gets_method_a_only_in_a_hull():
    mesh = Mesh()
    mesh.plate(rectangle(2400, 2400), 4, 6, group="top")
    for y in range(0, 2401, 800):
        mesh.plate(rectangle(2400, 800, (0, y, 0), X, Z), 4, 2)
    for x in (0, 2400):
        mesh.hold((x, 0, 0), (x, 2400, 0))
    result = fepost.check(loaded(mesh))
    assert found(result)["top"] == {"UP-B"}
    assert "plating with no stiffener, not known to be of a hull" in found(result, "model_reason")["top"]


def test_plating_at_a_u_stiffener_is_sp_a_and_its_walls_are_up_b():
    deck = hold_files()[0].with_name("hatch_cover.inp.xz")
    result = fepost.check(deck, yield_stress=355)
    assert found(result)["TOP_PLATE"] == {"SP-A"}
    assert "plating at a U stiffener" in found(result, "model_reason")["TOP_PLATE"]
    assert set(result.panels["model"][result.panels["model_reason"] == "wall of a U stiffener"]) == {"UP-B"}


def test_a_single_skin_web_is_up_b_with_no_help_from_its_stiffeners():
    result = fepost.check(loaded(girder(), 190))
    plates = Plates(a=2400, b=700, t=14, yield_stress=315)
    bare = PanelSet(plates=plates, stiffeners=Stiffeners(profile=Profile.NONE), curvature=Curvature())
    expected = rule_set("s35").prepare(bare)(Stresses(sigma_x=190, sigma_y=0, tau=0)).eta_plate[0]
    assert found(result)["web"] == found(result)["flange"] == {"UP-B"}
    assert result.panels["eta_act"][result.panels["group"] == "web"] == pytest.approx([expected] * 3)


@pytest.mark.parametrize(("sigma", "state"), [(20, "immaterial"), (160, "open")])
def test_the_stiffeners_of_a_long_tie_are_bounded(sigma, state):
    """As an orthotropic strip, 2 pi^2 sqrt(D_x D_y)/b^2, the web buckles with them at 166 MPa."""
    result = fepost.check(loaded(girder(12000, flanges=(0, 2100)), sigma))
    name = "elements" if state == "open" else "bounded"
    assert str(entry(result, f"{name}:unchecked-stiffeners").state) == state
    assert "fail" not in set(result.stiffeners["status"])


@pytest.mark.parametrize(
    ("keys", "model"),
    [
        ('member = "transverse-bulkhead"', "UP-B"),
        ('member = "transverse-bulkhead"\nmethod = "A"', "UP-A"),
        ('model = "SP-A"', "UP-A"),
    ],
)
def test_only_an_explicit_method_gives_a_to_an_irregular_panel(tmp_path, keys, model):
    assert found(checked(tapered(), tmp_path, f"[[assign]]\nall = true\n{keys}")) == {"wall": {model}}


def test_a_member_type_overrides_the_structure(tmp_path):
    result = checked(loaded(girder()), tmp_path, '[[assign]]\ngroup = "web"\nmember = "girder-at-bulkhead"')
    assert (found(result)["web"], found(result, "model_reason")["web"]) == (
        {"SP-A"},
        {"the job's member type"},
    )


@pytest.mark.parametrize(
    ("mesh", "method", "count"), [(girder, "A", 5), (stiffened_deck, "B", 3), (stiffened_deck, "A", 0)]
)
def test_an_explicit_method_holds_everywhere_and_warns_where_the_table_differs(mesh, method, count):
    result = fepost.check(loaded(mesh()), method=method)
    assert {each[-1] for each in result.panels["model"]} == {method}
    assert [text.split()[0] for text in result.warnings if "Table 3.7" in text] == [str(count)] * bool(count)
