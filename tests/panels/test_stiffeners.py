"""Stiffener recognition. Every expected value is what the model was built with."""

from dataclasses import replace

import numpy as np
import pytest

from fepost.model import Section, Wall
from fepost.panels.members import Part, Profile, Role
from fepost.panels.stiffeners import long_edge_cover
from fepost.panels.structure import Support
from support.found import (
    AS_FLAT,
    AS_TEE,
    BAY,
    BREADTH,
    LENGTH,
    LINES,
    Found,
    deck,
    given,
    with_strips,
)
from support.meshes import FLAT_BAR, TEE, Mesh, flipped, rectangle, scrambled

ANGLE = Section.of_walls(Wall(150, 0, 300, 10), Wall(308, 45, 16, 100))
ROD = Section(2400.0, is_rod=True)
AS_ANGLE = (Profile.ANGLE, 300, 10, 100, 16, 0)
THREE_BAYS = {(2400, 1): 4, (2400, 0): 2}


def with_beams(section, mesh=None, **options):
    mesh = mesh or deck()
    for y in LINES:
        mesh.beams((0, y, 0), (LENGTH, y, 0), section, **options)
    return mesh


def cross_beam(mesh, x, section, ends=(0, BREADTH)):
    return mesh.beams((x, ends[0], 0), (x, ends[1], 0), section)


def flat(depth):
    return Section.of_walls(Wall(depth / 2, 0, depth, 12))


def stacked(mesh=None):
    mesh = with_beams(Section.of_walls(Wall(0, 0, 300, 11)), mesh, offset=(0, 0, 150))
    return with_beams(Section.of_walls(Wall(0, 0, 120, 16)), mesh, offset=(0, 0, 308), y_axis=(0, 1, 0))


def beam_flanged(section):
    mesh = with_strips(314, 11)
    for y in LINES:
        mesh.beams((0, y, 314), (LENGTH, y, 314), section)
    return mesh


# Shell webs reach from mid-plane to mid-plane: 6 + 300 + 8.
MODELS = {
    "flat beam": (lambda: with_beams(FLAT_BAR), AS_FLAT),
    "tee beam": (lambda: with_beams(TEE), AS_TEE),
    "angle beam": (lambda: with_beams(ANGLE), AS_ANGLE),
    "tee below": (lambda: with_beams(TEE, y_axis=(0, 0, -1)), AS_TEE),
    "tee along z": (
        lambda: with_beams(Section.of_walls(Wall(0, 150, 11, 300), Wall(0, 308, 120, 16)), y_axis=(0, 1, 0)),
        AS_TEE,
    ),
    "angle with a through web": (
        lambda: with_beams(Section.of_walls(Wall(158, 0, 316, 10), Wall(308, 50, 16, 90))),
        AS_ANGLE,
    ),
    "L2": (
        lambda: with_beams(Section.of_walls(Wall(150, 0, 300, 10), Wall(308, 25, 16, 100))),
        (*AS_ANGLE[:5], 20),
    ),
    "I": (
        lambda: with_beams(
            Section.of_walls(Wall(5, 0, 10, 80), Wall(155, 0, 290, 11), Wall(308, 0, 16, 120))
        ),
        AS_TEE,
    ),
    "three-node beams": (lambda: with_beams(TEE, deck(quadratic=True), quadratic=True), AS_TEE),
    "stacked bars": (stacked, AS_TEE),
    "stacked bars on half edges": (lambda: stacked(deck(quadratic=True)), AS_TEE),
    "flat strip": (lambda: with_strips(206, 12), AS_FLAT),
    "tee strip": (lambda: with_strips(314, 11, (-60, 60)), AS_TEE),
    "angle strip": (lambda: with_strips(314, 10, (95,), deep=3), AS_ANGLE),
    "strip of triangles": (lambda: with_strips(314, 11, (-60, 60), deep=2, triangles=True), AS_TEE),
    "quadratic strip": (lambda: with_strips(206, 12, mesh=deck(quadratic=True), quadratic=True), AS_FLAT),
    "beam flange": (lambda: beam_flanged(Section.of_walls(Wall(0, 0, 16, 120))), AS_TEE),
}


@pytest.mark.parametrize("name", MODELS)
def test_every_way_of_modelling_gives_the_same_panels_profiles_and_spans(name):
    build, profile = MODELS[name]
    model = build().model()
    found = Found(model)
    assert found.profiles == {profile}
    assert found.bays == THREE_BAYS
    assert found.sizes[2400, 800] == 9
    assert len(found.patches) == len(Found(with_beams(FLAT_BAR)).patches)
    assert len(found.edges.span) == 12
    assert found.edges.share == pytest.approx(1)
    assert found.spans.web_direction[:, 2] == pytest.approx(-1 if name == "tee below" else 1)
    assert not found.spans.reason.any()
    assert not found.spans.warnings
    in_panel = np.append(found.patches.of_shell >= 0, np.zeros(len(model.lines), bool))
    assert (in_panel != (found.spans.of_cell >= 0)).all()
    assert Found(scrambled(model, 3)).summary == found.summary


def test_removed_strips_leave_a_consistent_outline():
    found = Found(with_strips(314, 11, (-60, 60)))
    patches, outline = found.patches, found.patches.outline
    assert (patches.of_shell[outline.shell] == outline.patch).all()
    assert outline.loop_start[-1] == len(outline.patch)
    assert len(outline.loop_start) == len(patches) + 1
    assert (outline.support[found.spans.of_edge[outline.edge] >= 0] == Support.LINE).all()


def test_spans_are_numbered_by_lowest_element():
    found = Found(scrambled(with_beams(TEE).model()))
    span, ids = found.spans.of_cell[len(found.model.shells) :], found.model.lines.ids
    assert (np.diff([ids[span == each].min() for each in range(6)]) > 0).all()


def test_strips_pass_through_floors():
    mesh = Mesh()
    mesh.plate(rectangle(LENGTH, BREADTH), 18, 6)
    for x in range(0, LENGTH + 1, BAY):
        mesh.plate(rectangle(BREADTH, 1030, (x, 0, 0), (0, 1, 0), (0, 0, 1)), 6, 5)
    found = Found(with_strips(206, 12, mesh=mesh))
    assert (found.profiles, found.bays) == ({AS_FLAT}, THREE_BAYS)
    assert len(found.patches) == 9 + 4


def test_a_strip_with_tapered_ends_keeps_its_depth_and_is_sniped():
    mesh = deck()
    top = [20, 206, 206, 206, 206, 206, 20]
    mesh.surface(lambda u, v: (BAY + BAY * u, 800, v * np.interp(u, np.linspace(0, 1, 7), top)), 6, 1)
    found = Found(mesh)
    assert (found.profiles, found.bays) == ({AS_FLAT}, {(2400, 2): 1})


def test_a_strip_on_curved_plating():
    def arc(radius, x):
        return lambda u, v: (x(v), radius(v) * np.sin(u), radius(v) * np.cos(u))

    mesh = Mesh()
    mesh.surface(arc(lambda v: 3000, lambda v: 1600 * v), 12, 4)
    mesh.surface(arc(lambda v: 3000 - 206 * v, lambda v: 800), 12, 1)
    found = Found(mesh)
    assert found.spans.profiles.hw == pytest.approx([200], rel=2e-3)
    assert found.spans.length == pytest.approx([3000], rel=1e-3)


def test_a_rod_flange_keeps_its_area_and_is_reported():
    found = Found(beam_flanged(ROD))
    assert found.spans.profiles.bf * found.spans.profiles.tf == pytest.approx(2400)
    assert "only the area is known" in found.spans.warnings[0]


@pytest.mark.parametrize(
    "section",
    [ROD, Section(3000.0), Section.of_tube(40, 30), Section.of_walls(Wall(6, 0, 12, 200))],
    ids=["rod", "general", "tube", "lying flat"],
)
def test_no_shape_of_the_rule_is_not_assessed_until_the_job_gives_one(section):
    model = with_beams(section).model()
    spans = Found(model).spans
    assert (spans.profiles.kind == Profile.UNKNOWN).all()
    assert {spans.reasons[each] for each in spans.reason} == {spans.reasons[1]}
    assert "property 1" in spans.reasons[1]
    assert "`profile` in a job file" in spans.reasons[1]
    bulb = (Profile.BULB, 260.0, 11.0, 0.0, 0.0, 0.0)
    found = Found(model, given=given(model, slice(len(model.shells), None), bulb))
    assert found.profiles == {bulb}
    assert not found.spans.reason.any()


def test_a_given_profile_replaces_a_strip():
    model = with_strips(206, 12).model()
    assert Found(model, given=given(model, model.groups["webs"].shells, AS_TEE)).profiles == {AS_TEE}


@pytest.mark.parametrize("offset", [-158, -308], ids=["centred", "flange on the plating"])
def test_a_bar_that_does_not_stand_on_one_side_has_no_side(offset):
    found = Found(with_beams(TEE, offset=(0, 0, offset)))
    assert found.profiles == {AS_TEE}
    assert not found.spans.web_direction.any()
    assert not found.edges.pressure_sign.any()


def test_a_leaning_web_counts_with_its_upright_height():
    found = Found(with_beams(FLAT_BAR, y_axis=(0, 0.6, 0.8)))
    assert found.spans.profiles.hw == pytest.approx(160)
    assert "lean" in found.spans.warnings[0]


@pytest.mark.parametrize("flip", [slice(0), slice(None), slice(None, None, 3)])
def test_pressure_from_below_is_on_the_face_without_the_stiffener(flip):
    found = Found(flipped(with_beams(TEE).model(), flip))
    edges, rectangles = found.edges, found.panels.rectangles
    upward = found.patches.normal[rectangles.panel[edges.rectangle], 2]
    assert upward * edges.pressure_sign == pytest.approx(1)
    reach = found.spans.centroid[edges.span] - rectangles.centre[edges.rectangle]
    assert (reach * rectangles.y_axis[edges.rectangle]).sum(axis=1) == pytest.approx(800 * edges.side - 400)


def test_the_weakest_profile_counts():
    mesh = deck()
    mesh.beams((0, 800, 0), (1200, 800, 0), TEE)
    mesh.beams((1200, 800, 0), (2400, 800, 0), FLAT_BAR)
    found = Found(mesh)
    assert (found.profiles, found.bays) == ({AS_FLAT}, {(2400, 2): 1})


def test_a_snipe_gap_is_part_of_the_span():
    mesh = deck()
    mesh.beams((0, 800, 0), (2400, 800, 0))
    mesh.beams((2800, 800, 0), (4400, 800, 0))
    found = Found(mesh)
    assert found.bays == {(2400, 2): 2}
    assert found.edges.share == pytest.approx([1] * 4)


@pytest.mark.parametrize("depth", [100, 300])
def test_spans_run_past_carlings(depth):
    mesh = with_beams(flat(300))
    cross_beam(mesh, 3600, flat(depth))
    found = Found(mesh)
    assert len(found.stiffeners) == len(found.spans)
    assert found.spans.length[found.spans.of_cell[len(found.model.shells) :][:36]] == pytest.approx(2400)


@pytest.mark.parametrize("depth", [400, 700])
def test_a_deep_beam_is_a_girder(depth):
    mesh = with_beams(FLAT_BAR, deck(floors=(0, LENGTH)))
    for x in (2400, 4800):
        cross_beam(mesh, x, flat(depth))
    found = Found(mesh)
    assert found.bays == THREE_BAYS
    assert (found.spans.role == Role.GIRDER).sum() == 2


def test_a_deep_beam_that_rests_on_nothing_supports_nothing():
    mesh = with_beams(FLAT_BAR, deck(floors=(0, LENGTH)))
    mesh.beams((0, 400, 0), (LENGTH, 400, 0))
    cross_beam(mesh, 2400, flat(400), (400, 1600))
    assert Found(mesh).bays[7200, 2] == 3


def test_a_strip_is_divided_by_a_girder_beam():
    mesh = with_strips(206, 12, mesh=deck(floors=(0, LENGTH)))
    for x in (2400, 4800):
        cross_beam(mesh, x, flat(700))
    found = Found(mesh)
    assert found.bays == THREE_BAYS
    assert np.bincount(found.spans.of_cell[found.model.groups["webs"].shells]).tolist() == [6] * 6


def test_a_shallow_web_under_stiffeners_keeps_its_panels_and_flanges():
    mesh = with_beams(FLAT_BAR, deck(floors=(0, LENGTH)))
    for x in (2400, 4800):
        web = mesh.plate(rectangle(BREADTH, 450, (x, 0, 0), (0, 1, 0), (0, 0, 1)), 6, 2)
        flange = mesh.plate(rectangle(200, BREADTH, (x - 100, 0, 450)), 2, 6)
    found = Found(mesh)
    assert found.bays == THREE_BAYS
    assert (found.patches.of_shell >= 0).all()
    assert (found.parts[found.patches.of_shell[web]] == Part.WEB).all()
    assert (found.parts[found.patches.of_shell[flange]] == Part.FLANGE).all()
    assert (found.parts[found.patches.of_shell[: 18 * 6]] == Part.PLATING).all()


def test_deep_declared_and_twice_welded_webs_are_no_stiffeners():
    between = with_strips(300, 12)
    between.plate(rectangle(LENGTH, BREADTH, (0, 0, 300)), 18, 6)
    shallow = with_strips(206, 12).model()
    primary = np.isin(np.arange(len(shallow.shells)), shallow.groups["webs"].shells)
    for found in (Found(with_strips(900, 12, (-100, 100))), Found(between), Found(shallow, primary=primary)):
        assert not len(found.spans)
        assert (found.patches.of_shell >= 0).all()


def test_a_declared_beam_is_a_girder():
    model = with_beams(TEE).model()
    primary = np.arange(len(model.shells) + len(model.lines)) >= len(model.shells)
    assert (Found(model, primary=primary).spans.role == Role.GIRDER).all()


def test_brackets_are_neither_stiffeners_nor_supports():
    mesh = with_beams(TEE)
    for toe in (400, 1200):
        mesh.shells(mesh.nodes([(3600, 800, 0), (3600, toe, 0), (3600, 800, 300)]))
    found = Found(mesh)
    assert found.bays == THREE_BAYS
    assert (found.patches.of_shell >= 0).all()


@pytest.mark.parametrize(("rise", "lengths"), [(100, [4802.08]), (800, [2400, 2529.82])])
def test_a_knuckle_supports_and_a_slight_fold_does_not(rise, lengths):
    mesh = Mesh()
    mesh.extrude([(0, 0), (2400, 0), (4800, rise)], 1600, 4, 6)
    mesh.beams((800, 0, 0), (800, 2400, 0))
    mesh.beams((800, 2400, 0), (800, 4800, rise))
    assert Found(mesh).spans.length == pytest.approx(lengths, abs=0.01)


def test_face_plates_on_a_free_edge_and_round_an_opening():
    mesh = Mesh()
    mesh.plate(rectangle(2400, 1600), 6, 4, keep=lambda at: (abs(at - (1200, 800, 0)) > 400).any(axis=1))
    face = Section.of_walls(Wall(0, 0, 150, 12))
    mesh.frame(rectangle(800, 800, (800, 400, 0)), face)
    mesh.frame(rectangle(2400, 1600), face)
    found = Found(mesh)
    assert (found.spans.role == Role.FACE_PLATE).all()
    assert not len(found.edges.span)


def test_an_end_on_a_model_cut_is_not_sniped():
    mesh = with_beams(TEE)
    mesh.rigid((0, 0, 0), (0, BREADTH, 0))
    assert Found(mesh).bays == {(2400, 0): 4, (2400, 1): 2}


@pytest.mark.parametrize(
    ("floors", "bays"),
    [((2400, 4800, 7200), {(4800, 0): 2, (2400, 0): 2, (2400, 1): 2}), ((7200,), {(14400, 2): 2})],
)
def test_a_span_cut_by_a_symmetry_plane_is_doubled(floors, bays):
    mesh = with_beams(TEE, deck(floors))
    mesh.hold((0, 0, 0), (0, BREADTH, 0), "156")
    found = Found(mesh)
    assert found.bays == bays
    assert found.edges.share == pytest.approx(1)


def test_a_span_between_two_symmetry_planes_is_not_assessed():
    mesh = with_beams(TEE, deck(floors=()))
    for x in (0, LENGTH):
        mesh.hold((x, 0, 0), (x, BREADTH, 0), "156")
    spans = Found(mesh).spans
    assert all("two symmetry planes" in spans.reasons[each] for each in spans.reason)


def half_panel():
    mesh = Mesh()
    mesh.plate(rectangle(2400, 1200), 6, 3)
    mesh.beams((0, 400, 0), (2400, 400, 0))
    for start, end in (
        ((0, 0, 0), (0, 1200, 0)),
        ((2400, 0, 0), (2400, 1200, 0)),
        ((0, 1200, 0), (2400, 1200, 0)),
    ):
        mesh.hold(start, end, "3")
    mesh.hold((0, 0, 0), (2400, 0, 0), "246")
    return mesh


def test_a_mirrored_panel_has_its_stiffener_on_both_sides():
    found = Found(half_panel())
    assert found.edges.side[found.edges.rectangle == 0].tolist() == [0, 1]


@pytest.mark.parametrize("of_shells", [False, True])
def test_a_stiffener_in_a_symmetry_plane_needs_a_given_profile(of_shells):
    mesh = half_panel()
    if of_shells:
        mesh.extrude([(0, 0), (0, 206)], 2400, 6, 1, thickness=6)
        mesh.hold((0, 0, 206), (2400, 0, 206), "246")
    else:
        mesh.beams((0, 0, 0), (2400, 0, 0))
    found = Found(mesh)
    (half,) = np.flatnonzero(found.spans.reason)
    assert "half a section" in found.spans.reasons[found.spans.reason[half]]
    assert found.spans.profiles.kind[half] == Profile.UNKNOWN
    whole = Found(found.model, given=given(found.model, found.spans.of_cell == half, AS_FLAT))
    assert whole.profiles == {AS_FLAT}


def test_u_stiffeners_keep_their_walls_as_panels():
    mesh = deck()
    for y in (400, 1200):
        mesh.extrude([(y, 0), (y + 100, 240), (y + 300, 240), (y + 400, 0)], LENGTH, 18, 1, thickness=8)
    for found in (Found(mesh), Found(scrambled(mesh.model()))):
        # The slant breadth is 260 between mid-planes, of which (12 + 8) / 2 in 240 is plate.
        assert found.profiles == {(Profile.U, round(260 * 230 / 240, 2), 8, 200, 8, 0)}
        assert found.bays == THREE_BAYS
        assert found.spans.u_inside == pytest.approx(400)
        assert sorted(found.spans.u_between) == pytest.approx([400] * 3 + [800] * 3)
        assert (found.patches.of_shell >= 0).all()
        assert len(found.edges.span) == 3 * 8


def test_cover_of_long_edges():
    found = Found(with_beams(TEE))
    model, rectangles = found.model, found.panels.rectangles
    centre = np.vstack([model.geometry.centroid, model.nodes.xyz[model.lines.nodes[:, :2]].mean(axis=1)])
    cover = long_edge_cover(model, found.patches, rectangles, (centre[:, 1] < 801) & (centre[:, 0] < 1200))
    on_deck = abs(rectangles.centre[:, 2]) < 1
    assert cover[on_deck][:3].tolist() == [[0.5, 0.5], [0.5, 0], [0, 0]]
    assert not cover[on_deck][3:].any()


def test_a_bare_plate_has_no_spans():
    mesh = Mesh()
    mesh.plate(rectangle(2400, 800), 3, 1)
    found = Found(mesh)
    assert (len(found.spans), len(found.edges.span), found.parts.tolist()) == (0, 0, [Part.PLATING])


def test_a_line_element_without_a_section_is_not_assessed():
    model = with_beams(TEE).model()
    model = replace(model, lines=replace(model.lines, section=model.lines.section * 0 - 1))
    assert Found(model).spans.reason.all()


def test_a_pillar_is_not_taken_for_a_loose_stiffener():
    mesh = with_beams(TEE)
    mesh.nodes([(2400, 800, z) for z in range(100, 3001, 100)])
    mesh.beams((2400, 800, 0), (2400, 800, 3000), Section.of_tube(100, 90))
    found = Found(mesh)
    assert not found.patches.warnings
    assert (found.spans.of_cell[-30:] == -1).all()


def test_tees_pass_through_floors_that_have_stiffeners_of_shells():
    across = np.array([0, 400, 740, 800, 860, 1200, 1540, 1600, 1660, 2000, 2400]) / BREADTH
    mesh = Mesh()
    mesh.plate(rectangle(LENGTH, BREADTH), 18, across)
    for x in range(0, LENGTH + 1, BAY):
        mesh.plate(rectangle(BREADTH, 1570, (x, 0, 0), (0, 1, 0), (0, 0, 1)), across, 5)
    for y in LINES:
        mesh.plate(rectangle(1256, 400, (BAY, y, 314), (0, 0, 1), (1, 0, 0)), 4, 1)
    found = Found(with_strips(314, 11, (-60, 60), mesh=mesh))
    assert found.profiles == {AS_TEE, (Profile.FLAT, 394, 12, 0, 0, 0)}
    assert found.bays == THREE_BAYS | {(1256, 2): 2}


def test_spans_of_strips_run_past_carlings_of_shells():
    mesh = with_strips(206, 12, deep=2)
    mesh.plate(rectangle(800, 103, (3600, 800, 0), (0, 1, 0), (0, 0, 1)), 2, 1)
    found = Found(mesh)
    assert found.profiles == {AS_FLAT, (Profile.FLAT, 97, 12, 0, 0, 0)}
    assert found.bays == THREE_BAYS | {(800, 2): 1}
