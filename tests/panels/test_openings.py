"""Strips at openings, against sizes and means worked by hand on a web of 2400 by 1000."""

import numpy as np
import pytest

from fepost.model import Section, Wall
from fepost.panels.openings import opening_stand_ins
from fepost.panels.openings import stand_ins as reasons
from fepost.panels.settings import FindingSettings
from fepost.panels.shapes import idealise
from fepost.panels.stiffeners import recognise
from fepost.panels.structure import FreeEdge
from fepost.panels.topology import find_patches
from support.meshes import FLAT_BAR, Mesh, rectangle, scrambled, with_case

WEB, HOLE = rectangle(2400, 1000), rectangle(600, 400, origin=(800, 200, 0))
NONE, LONG, SHORT = FreeEdge


def fields_of(model, a=np.nan, b=np.nan, reinforced=False, barred=False):
    settings = FindingSettings()
    patches, spans = recognise(model, find_patches(model, settings), settings)
    each = np.ones(len(patches), bool)
    return opening_stand_ins(
        model,
        idealise(model, patches, settings),
        spans,
        declared_a=a * each,
        declared_b=b * each,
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


@pytest.mark.parametrize("seed", [None, 1, 2, 3])
def test_a_free_opening_has_strips_both_ways_and_the_whole_panel(seed):
    model = loaded(web())
    assert table(model if seed is None else scrambled(model, seed)) == {
        "whole panel": (2400, 1000, NONE, round((2.4 * 50 - 0.24 * 40) / 2.16, 5), 30, 12),
        "strip P1 along a": (600, 400, LONG, 80, 0, 12),
        "strip P2 along a": (600, 200, LONG, 10, 0, 12),
        "strip P1 along b": (1000, 400, SHORT, 0, 30, 12),
        "strip P2 along b": (800, 400, SHORT, 0, 30, 12),
    }


def test_the_free_edge_of_each_strip_lies_on_the_rim():
    fields = fields_of(web().model())
    plates = fields.rectangles
    to_rim = np.where(plates.free_edge == LONG, plates.y_axis.T * plates.b, plates.x_axis.T * plates.a).T / 2
    middles = sorted(map(tuple, (plates.centre + to_rim)[1:, :2].round(6)))
    assert middles == [(800, 400), (1100, 200), (1100, 600), (1400, 400)]
    assert (fields.rectangles.method_a == np.where(plates.free_edge == LONG, 0, -1)).all()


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
    assert table(loaded(mesh))["strip P1 along a"] == (600, 400, edge, 80, 0, 12)


def test_a_shell_flange_reinforces_the_rim():
    mesh, up = web(), np.array([0, 0, 60])
    for side in range(4):
        start, end = HOLE[side], HOLE[(side + 1) % 4]
        mesh.plate([start - up, end - up, end + up, start + up], 3 - side % 2, 2)
    assert table(loaded(mesh))["strip P1 along a"] == (600, 400, NONE, 80, 0, 12)


def test_under_a_sloping_edge_a_strip_has_its_greatest_depth():
    """The web deepens from 1000 to 1240 about its axis, so the edge is 570 off it at x = 1400."""
    corners = np.array([(0, -500, 0), (2400, -620, 0), (2400, 620, 0), (0, 500, 0)])
    rows = table(loaded(web([rectangle(600, 200, origin=(800, -100, 0))], corners)))
    assert rows["strip P1 along a"][:2] == (600, 570 - 114)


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
        (800, 200, edge, stress, 0, 12 if case_17 else 12 * 1000 / 400) for stress in (10, 90)
    }
    assert rows["strip P1 along b"][3:] == (0, 30, 12 if case_17 else 12 * 2400 / 1600)
    assert fields_of(model, **declared).rectangles.opening_b.tolist() == [b * case_17] * 5
    assert fields_of(model, **declared).rectangles.web_b == pytest.approx([0] + [1000 * case_17] * 4)


@pytest.mark.parametrize(("b", "applies"), [(700, True), (701, False)])
def test_case_17_ends_at_seven_tenths_of_a_side(b, applies):
    fields = fields_of(scrambled(web([]).model()), a=800, b=b)
    assert fields.rectangles.opening_a.any() == applies
    assert (
        fields.rectangles.opening_b / np.maximum(fields.rectangles.web_b, fields.rectangles.b) <= 0.7
    ).all()


def test_openings_outside_the_rule_get_a_reason():
    assert reason_of(web([HOLE, rectangle(200, 200, origin=(1800, 400, 0))])) == reasons.SEVERAL
    assert reason_of(web(sides=3)) == reasons.FREE_EDGE
    assert reason_of(web(sides=2)) == reasons.NO_RECTANGLE
    assert reason_of(web([]), a=800, b=1000) == reasons.NO_ROOM
    assert reason_of(web([]), a=3000, b=100) == reasons.NO_ROOM
    assert reason_of(web([]), a=800) == reasons.NO_ROOM
    half = web([rectangle(400, 400, origin=(0, 200, 0))], sides=3)
    half.hold(WEB[3], WEB[0], "156")
    assert reason_of(half) == reasons.MIRRORED


def test_whole_and_barred_panels_are_left_alone():
    assert reason_of(web([])) == reason_of(web(), barred=True) == ""
    assert not len(fields_of(web([]).model(), a=800, b=400, barred=True).rectangles)


def test_the_manholes_of_the_sample_hold_have_their_drawn_strips(calculix_hold):
    """Manholes of 400 by 700 lie in the middle of floor panels of 800 by 1400; half have a ring."""
    model = calculix_hold
    fields = fields_of(model)
    plates = fields.rectangles
    assert not fields.panel_reason.any()
    assert set(zip(plates.a.round(), plates.b.round(), strict=True)) == {(1400, 800), (700, 200), (400, 350)}
    assert (plates.free_edge[plates.label != "whole panel"] == NONE).mean() == 0.5
    assert np.isfinite(fields.stresses(model.cases[0].read()).tau).all()
