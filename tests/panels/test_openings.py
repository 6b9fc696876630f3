"""Strips at openings and the breadth at slots, against sizes and means worked by hand."""

import numpy as np
import pytest

import fepost
from fepost.model import Section, Wall
from fepost.panels.openings import find_slots, narrowed, opening_stand_ins
from fepost.panels.openings import stand_ins as reasons
from fepost.panels.settings import FindingSettings
from fepost.panels.shapes import idealise
from fepost.panels.stiffeners import recognise
from fepost.panels.structure import FreeEdge
from fepost.panels.topology import find_patches
from support.meshes import FLAT_BAR, TEE, Mesh, rectangle, scrambled, with_case

WEB, HOLE = rectangle(2400, 1000), rectangle(600, 400, origin=(800, 200, 0))
NONE, LONG, SHORT = FreeEdge


def members_of(model):
    settings = FindingSettings()
    patches, spans = recognise(model, find_patches(model, settings), settings)
    return idealise(model, patches, settings), spans


def fields_of(model, a=np.nan, b=np.nan, reinforced=False, barred=False, at=None):
    """A declared opening lies in every panel, or in the one whose centre is `at`."""
    panels, spans = members_of(model)
    each = np.ones(len(panels), bool) if at is None else np.isclose(panels.centroid, at).all(axis=1)
    return opening_stand_ins(
        model,
        panels,
        spans,
        declared_a=np.where(each, a, np.nan),
        declared_b=np.where(each, b, np.nan),
        declared_reinforced=each & reinforced,
        barred=each & barred,
    )


def web(holes=(HOLE,), corners=WEB, sides=4):
    def keep(at):
        inside = [((at >= hole[0]) & (at <= hole[2])).all(axis=1) for hole in holes]
        return ~np.any([np.zeros(len(at), bool), *inside], axis=0)

    mesh = Mesh()
    mesh.plate(corners, 12, 5, keep=keep)
    for side in range(sides):
        mesh.beams(corners[side], corners[(side + 1) % 4])
    return mesh


def loaded(mesh):
    """Compression of y/10 along x and of 30 along y, and a shear of 12."""
    return with_case(mesh.model(), lambda at: [-at[:, 1] / 10, -30, 0, 12, 0, 0])


def table(model, **declared):
    """By label: a, b, free edge, sigma_x, sigma_y and the size of tau."""
    fields = fields_of(model, **declared)
    plates, found = fields.rectangles, fields.stresses(model.cases[0].read())
    columns = plates.a, plates.b, plates.free_edge, found.sigma_x, found.sigma_y, abs(found.tau)
    rows = np.stack(columns, axis=1).round(5)
    return {label: tuple(row) for label, row in zip(plates.label, rows, strict=True)}


def reason_of(mesh, **declared):
    fields = fields_of(mesh.model(), **declared)
    assert len(fields.rectangles) == 0
    return fields.reasons[fields.panel_reason[0]]


def floor(holes=(), *, beyond=False, level=False):
    """A bay of 800 by 2000 in a floor 2400 long, in the x-y plane, between two platings.

    The floor may go on `beyond` the upper plating, and have a `level` stiffener 1200 above the lower one.
    """

    def keep(at):
        inside = [((at >= hole[0]) & (at <= hole[2])).all(axis=1) for hole in holes]
        return ~np.any([np.zeros(len(at), bool), *inside], axis=0)

    mesh = Mesh()
    mesh.plate(rectangle(2400, 2000 * (1 + beyond), origin=(-800, 0, 0)), 12, 10 * (1 + beyond), keep=keep)
    for y in (0, 2000):
        mesh.plate(rectangle(2400, 2400, origin=(-800, y, -1200), y=(0, 0, 1)), 12, 2)
    for x in (0, 800):
        mesh.beams((x, 0, 0), (x, 2000, 0))
    if level:
        mesh.beams((-800, 1200, 0), (1600, 1200, 0))
    return mesh


@pytest.mark.parametrize("seed", [None, 1, 2, 3])
def test_strips_run_the_length_of_the_panel_above_and_below_the_opening(seed):
    model = loaded(web())
    assert table(model if seed is None else scrambled(model, seed)) == {
        "whole panel": (2400, 1000, NONE, round((2.4 * 50 - 0.24 * 40) / 2.16, 5), 30, 12),
        "strip P1 along a": (2400, 400, LONG, 80, 0, 12),
        "strip P2 along a": (2400, 200, LONG, 10, 0, 12),
    }


@pytest.mark.parametrize("beyond", [False, True])
@pytest.mark.parametrize("seed", [None, 1])
def test_the_depth_of_a_floor_runs_between_its_platings(beyond, seed):
    model = loaded(floor([rectangle(400, 600, origin=(200, 400, 0))], beyond=beyond))
    rows = table(model if seed is None else scrambled(model, seed))
    assert rows.pop("whole panel")[:2] == (2000, 800)
    assert rows == {
        "strip P1 along b": (1000, 800, SHORT, 0, 150, 12),
        "strip P2 along b": (800, 400, LONG, 20, 0, 12),
    }


def test_a_strip_is_method_b_where_a_long_edge_has_nothing_in_line():
    plates = fields_of(floor([rectangle(400, 600, origin=(200, 400, 0))]).model()).rectangles
    assert plates.method_a[plates.free_edge == LONG] == 0
    assert plates.method_a[plates.free_edge == SHORT] == 1


def test_a_deck_has_strips_both_ways():
    mesh = web(sides=0)
    for side in range(4):
        mesh.hold(WEB[side], WEB[(side + 1) % 4], "3")
    rows = table(loaded(mesh))
    assert rows["strip P1 along a"] == (2400, 400, LONG, 80, 0, 12)
    assert rows["strip P1 along b"] == (1000, 1000, LONG, 30, 0, 12)
    assert rows["strip P2 along b"] == (1000, 800, LONG, 30, 0, 12)


def test_the_free_edge_of_each_strip_lies_on_the_rim():
    plates = fields_of(floor([rectangle(400, 600, origin=(200, 400, 0))]).model()).rectangles
    to_rim = np.where(plates.free_edge == LONG, plates.y_axis.T * plates.b, plates.x_axis.T * plates.a).T / 2
    assert sorted(map(tuple, (plates.centre + to_rim)[1:, :2].round(6))) == [(400, 400), (400, 1000)]


@pytest.mark.parametrize("seed", [None, 5])
def test_each_of_several_openings_has_its_strips(seed):
    """Those that face the other opening reach the panel's edge, under the stress between the two."""
    model = loaded(floor([rectangle(400, 400, origin=(200, y, 0)) for y in (400, 1200)]))
    model = model if seed is None else scrambled(model, seed)
    fields = fields_of(model)
    plates, found = fields.rectangles, fields.stresses(model.cases[0].read())
    rows = np.stack([plates.a, plates.b, found.sigma_x + found.sigma_y], axis=1).round(5)
    strips = sorted(map(tuple, rows[[label.startswith("strip") for label in plates.label]]))
    assert strips == [(800, 400, 20), (800, 400, 180), (1200, 800, 100), (1200, 800, 100)]


def test_each_rim_has_its_own_reinforcement():
    other = rectangle(200, 200, origin=(1800, 600, 0))
    mesh = web([HOLE, other])
    mesh.frame(HOLE)
    plates = fields_of(mesh.model()).rectangles
    strips = sorted(zip(plates.b[1:].round(), plates.free_edge[1:], strict=True))
    assert strips == [(200, NONE), (200, LONG), (400, NONE), (600, LONG)]


@pytest.mark.parametrize(
    ("section", "sides", "edge"),
    [
        (FLAT_BAR, 4, NONE),
        (FLAT_BAR, 3, LONG),
        (Section.of_walls(Wall(0, 0, 10, 5)), 4, LONG),
        (Section.of_walls(Wall(20, 0, 40, 10)), 4, LONG),
    ],
    ids=["ring", "open ring", "wire", "shallow bar"],
)
def test_only_a_real_bar_all_round_reinforces_the_rim(section, sides, edge):
    mesh = web()
    for side in range(sides):
        mesh.beams(HOLE[side], HOLE[(side + 1) % 4], section)
    assert table(loaded(mesh))["strip P1 along a"] == (2400, 400, edge, 80, 0, 12)


def test_a_shell_flange_reinforces_the_rim():
    mesh, up = web(), np.array([0, 0, 60])
    for side in range(4):
        start, end = HOLE[side], HOLE[(side + 1) % 4]
        mesh.plate([start - up, end - up, end + up, start + up], 3 - side % 2, 2)
    assert table(loaded(mesh))["strip P1 along a"] == (2400, 400, NONE, 80, 0, 12)


def test_under_a_sloping_edge_a_strip_has_its_greatest_depth():
    """The web deepens from 1000 to 1240 about its axis, so the edge is 570 off it at x = 1400."""
    corners = np.array([(0, -500, 0), (2400, -620, 0), (2400, 620, 0), (0, 500, 0)])
    rows = table(loaded(web([rectangle(600, 200, origin=(800, -100, 0))], corners)))
    assert rows["strip P1 along a"][:2] == (2400, 570 - 114)


def with_free_top(holes):
    mesh = web(holes, sides=2)
    mesh.beams(WEB[3], WEB[0])
    return mesh


def test_a_strip_between_a_reinforced_rim_and_a_free_edge_is_an_outstand():
    mesh = with_free_top([HOLE])
    mesh.frame(HOLE)
    rows, plates = table(loaded(mesh)), fields_of(mesh.model()).rectangles
    assert rows["strip P1 along a"] == (2400, 400, LONG, 80, 0, 12)
    assert rows["strip P2 along a"] == (2400, 200, NONE, 10, 0, 12)
    assert rows["whole panel"][:3] == (2400, 1000, LONG)
    assert plates.y_axis[plates.label == "strip P1 along a"][0] == pytest.approx([0, 1, 0])


def test_only_a_small_opening_may_lie_free_beside_a_free_edge():
    assert reason_of(with_free_top([HOLE])) == reasons.FREE_EDGE
    rows = table(loaded(with_free_top([rectangle(200, 200, origin=(800, 200, 0))])))
    assert rows["whole panel"][:3] == (2400, 1000, LONG)
    assert rows["strip P2 along a"][:3] == (2400, 200, LONG)
    assert "strip P1 along a" not in rows


@pytest.mark.parametrize("seed", [None, 4])
@pytest.mark.parametrize(
    ("b", "reinforced", "case_17", "edge"), [(600, False, True, LONG), (600, True, False, NONE)]
)
def test_a_declared_opening_raises_the_shear_in_the_strips_or_takes_case_17(
    b, reinforced, case_17, edge, seed
):
    model = loaded(web([])) if seed is None else scrambled(loaded(web([])), seed)
    declared = {"a": 800, "b": b, "reinforced": reinforced}
    rows = table(model, **declared)
    assert rows["whole panel"] == (2400, 1000, NONE, 50, 30, 12)
    assert {rows["strip P1 along a"], rows["strip P2 along a"]} == {
        (2400, 200, edge, stress, 0, 12 if case_17 else 12 * 1000 / 400) for stress in (10, 90)
    }
    assert fields_of(model, **declared).rectangles.opening_b.tolist() == [b * case_17] * 3
    assert fields_of(model, **declared).rectangles.web_b == pytest.approx([0] + [1000 * case_17] * 2)


def test_the_shear_is_raised_by_the_depth_of_the_whole_web():
    """The panel is 1200 deep and the floor 2000."""
    rows = table(loaded(floor(level=True)), a=600, b=400, reinforced=True, at=(400, 600, 0))
    assert rows["strip P1 along b"][:3] == (800, 300, NONE)
    assert rows["strip P1 along b"][5] == pytest.approx(12 * 2000 / 1400)
    assert "strip P1 along a" not in rows


@pytest.mark.parametrize(("b", "applies"), [(700, True), (701, False)])
def test_case_17_ends_at_seven_tenths_of_a_side(b, applies):
    fields = fields_of(scrambled(web([]).model()), a=800, b=b)
    assert fields.rectangles.opening_a.any() == applies
    assert (
        fields.rectangles.opening_b / np.maximum(fields.rectangles.web_b, fields.rectangles.b) <= 0.7
    ).all()


def test_openings_outside_the_rule_get_a_reason():
    assert reason_of(web(sides=2)) == reasons.NO_RECTANGLE
    assert reason_of(web([]), a=800, b=1000) == reasons.NO_ROOM
    assert reason_of(web([]), a=3000, b=100) == reasons.NO_ROOM
    assert reason_of(web([]), a=800) == reasons.NO_ROOM
    quarter = web(sides=2)
    quarter.hold(WEB[3], WEB[0], "156")
    quarter.hold(WEB[2], WEB[3], "246")
    assert reason_of(quarter) == reasons.MIRRORED


@pytest.mark.parametrize("seed", [None, 6])
@pytest.mark.parametrize("start", [0, 800], ids=["cut by the plane", "beside it"])
def test_a_half_model_has_the_strips_of_the_whole(start, seed):
    half = web([rectangle(400, 400, origin=(start, 200, 0))], sides=3)
    half.hold(WEB[3], WEB[0], "156")
    rows = table(loaded(half) if seed is None else scrambled(loaded(half), seed))
    assert rows.pop("whole panel")[:2] == (4800, 1000)
    assert rows == {
        "strip P1 along a": (4800, 400, LONG, 80, 0, 12),
        "strip P2 along a": (4800, 200, LONG, 10, 0, 12),
    }


def test_a_strip_beyond_the_symmetry_plane_is_its_twins_image():
    half = web([rectangle(400, 400, origin=(800, 0, 0))], sides=0)
    for side in (1, 2, 3):
        half.hold(WEB[side], WEB[(side + 1) % 4], "3")
    half.hold(WEB[0], WEB[1], "246")
    fields = fields_of(loaded(half))
    plates = fields.rectangles
    sizes = sorted(zip(plates.a.round(), plates.b.round(), strict=True))
    assert sizes == [(2000, 800), (2000, 1200), (2400, 600), (2400, 2000)]
    assert np.isfinite(fields.stresses(loaded(half).cases[0].read()).tau).all()


def test_whole_and_barred_panels_are_left_alone():
    assert reason_of(web([])) == reason_of(web(), barred=True) == ""
    assert not len(fields_of(web([]).model(), a=800, b=400, barred=True).rectangles)


def test_the_manholes_of_the_sample_hold_have_their_drawn_strips(calculix_hold):
    """Manholes of 400 by 700 lie in the middle of floor panels of 800 by 1400; half have a ring."""
    model = calculix_hold
    fields = fields_of(model)
    plates = fields.rectangles
    assert not fields.panel_reason.any()
    assert set(zip(plates.a.round(), plates.b.round(), strict=True)) == {(1400, 800), (800, 350)}
    assert (plates.free_edge[plates.label != "whole panel"] == NONE).mean() == 0.5
    assert np.isfinite(fields.stresses(model.cases[0].read()).tau).all()


@pytest.mark.parametrize(
    ("stations", "up", "b"),
    [((800, 1600), 1, 850), ((1200,), 1, 850), ((0, 2400), 1, 1000), ((400,), 1, 1000), ((1200,), -1, 1000)],
    ids=["two", "one in the middle", "at the corners", "near one end", "on the far face"],
)
@pytest.mark.parametrize("seed", [None, 2])
def test_a_web_loses_half_the_height_of_the_stiffeners_that_cross_it(stations, up, b, seed):
    mesh = Mesh()
    mesh.plate(WEB, 12, 5)
    for side in (1, 2, 3):
        mesh.beams(WEB[side], WEB[(side + 1) % 4])
    mesh.plate(rectangle(3200, 4800, origin=(-400, 0, -2400), y=(0, 0, 1)), 16, 4)
    for x in stations:
        mesh.beams((x, 0, -2400), (x, 0, 2400), TEE, y_axis=(0, up, 0))
    model = mesh.model() if seed is None else scrambled(mesh.model(), seed)
    panels, spans = members_of(model)
    is_web = np.isclose(panels.area, 2400 * 1000)
    plates = narrowed(panels.rectangles, find_slots(model, panels, spans, is_web))
    assert plates.b[is_web[plates.panel]] == pytest.approx([b])


@pytest.mark.parametrize(("options", "expected"), [({}, "UP-A"), ({"method": "B"}, "UP-B")])
def test_a_strip_with_method_a_yields_to_the_users_b(options, expected):
    """Only the deep strip is compressed. Its long edges are the stiffeners, with web in line beyond them."""
    mesh = floor([rectangle(400, 400, origin=(200, 400, 0))])
    model = with_case(mesh.model(), lambda at: [-50.0 * (at[:, 1] > 800), 0, 0, 0, 0, 0])
    panels = fepost.check(model, **options).panels
    row = panels["shape"] == "opening"
    assert (panels["field"][row], panels["model"][row]) == ("strip P1 along b", expected)
