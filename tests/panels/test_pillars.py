"""Pillars built by hand, along x between plating at its ends. Section values are from elementary formulae."""

from itertools import pairwise

import numpy as np
import pytest
from pytest import approx

from fepost.model import Section, Wall
from fepost.panels.members import PillarShape
from fepost.panels.pillars import find_pillars
from fepost.panels.pillars.sections import section_sizes
from fepost.panels.settings import FindingSettings
from fepost.panels.stiffeners.recognition import recognise
from fepost.panels.topology import find_patches
from support.meshes import FLAT_BAR, TEE, Mesh, rectangle, scrambled, with_case

pytestmark = pytest.mark.quick
TUBE = Section.of_tube(100, 90)


def decks(*heights):
    mesh = Mesh()
    for x in heights:
        corners = rectangle(1200, 1200, (x, -600, -600), (0, 1, 0), (0, 0, 1))
        mesh.plate(corners, 12, 12, group="deck")
        mesh.frame(corners)
    return mesh


def bar(mesh, start=(0, 0, 0), end=(4000, 0, 0), section=TUBE, count=4, **options):
    nodes = mesh.nodes(np.linspace(start, end, count + 1))
    return mesh.lines(np.column_stack([nodes[:-1], nodes[1:]]), section, **options)


def pillars(model):
    patches = find_patches(model, FindingSettings())
    declared = np.zeros(len(model.shells) + len(model.lines), bool)
    if "pillar" in model.groups:
        declared[model.groups["pillar"].shells] = True
    patches, spans = recognise(model, patches, FindingSettings(), primary=declared)
    return find_pillars(model, patches, spans, FindingSettings(), declared=declared)


def reasons(columns):
    return [columns.reasons[each] for each in columns.reason]


def sizes(columns):
    return np.ravel([columns.depth, columns.tw, columns.breadth, columns.tf])


@pytest.mark.parametrize(
    ("walls", "shape", "expected"),
    [
        ([(0, 0, 280, 8), (145, 0, 10, 200), (-145, 0, 10, 200)], "I", (300, 8, 200, 10)),
        ([(0, 0, 8, 280), (0, 145, 200, 10), (0, -145, 200, 10)], "I", (300, 8, 200, 10)),
        (TEE.walls, "TEE", (316, 11, 120, 16)),
        ([(4, 0, 8, 180), (40, 95, 80, 10), (40, -95, 80, 10)], "CHANNEL", (80, 10, 200, 8)),
        (
            [(0, 96, 280, 8), (0, -96, 280, 8), (145, 0, 10, 200), (-145, 0, 10, 200)],
            "BOX",
            (300, 8, 200, 10),
        ),
        (FLAT_BAR.walls, "SOLID", (200, np.nan, 12, np.nan)),
    ],
)
def test_shapes_of_sections(walls, shape, expected):
    found = section_sizes(Section.of_walls(*(Wall(*each) for each in walls)))
    assert found.shape == PillarShape[shape]
    assert found[3:] == approx(expected, nan_ok=True)


def test_an_angle_is_general_with_its_least_principal_inertia():
    found = section_sizes(Section.of_walls(Wall(50, 5, 100, 10), Wall(5, 55, 10, 90)))
    centre = (1000 * 50 + 900 * 5) / 1900
    about_leg = (10 * 100**3 + 90 * 10**3) / 3 - 1900 * centre**2
    product = 1000 * 50 * 5 + 900 * 5 * 55 - 1900 * centre**2
    assert found[:3] == approx((PillarShape.GENERAL, 1900, about_leg - abs(product)))


def test_stiffeners_and_dummies_are_no_pillars():
    mesh = decks(0, 4000)
    bar(mesh, section=Section(1.0, is_rod=True))
    model = with_case(mesh.model(), [0] * 6)
    assert len(pillars(model).stress(model.cases[0].read())) == 0


@pytest.mark.parametrize("seed", [None, 1, 2])
def test_a_pillar_is_divided_at_decks(seed):
    mesh = decks(0, 3000, 8000)
    bar(mesh, end=(8000, 0, 0), count=8)
    model = with_case(mesh.model(), [0] * 6, axial=lambda xyz: xyz[:, 0] / 100 - 100)
    model = model if seed is None else scrambled(model, seed)
    columns = pillars(model)
    assert columns.length == approx([3000, 5000])
    assert columns.stress(model.cases[0].read()) == approx([95, 65])
    assert columns.shape.tolist() == [PillarShape.TUBE] * 2
    assert (*columns.depth, *columns.tw) == approx((200, 200, 10, 10))
    assert reasons(columns) == ["", ""]


@pytest.mark.parametrize(("ways", "anchored", "length"), [(1, True, 4000), (2, True, 2000), (2, False, 4000)])
def test_crossing_members_hold_only_both_ways_and_anchored(ways, anchored, length):
    mesh = decks(0, 4000)
    bar(mesh)
    for far in [(2000, 900, 0), (2000, 0, 900)][:ways]:
        bar(mesh, (2000, 0, 0), far)
        if anchored:
            mesh.hold(far, np.add(far, 1))
    assert pillars(mesh.model()).length[0] == approx(length)


def test_a_bracket_does_not_shorten_a_pillar():
    mesh = decks(0, 4000)
    mesh.plate(rectangle(1000, 300), 2, 3)
    bar(mesh, count=8)
    assert pillars(mesh.model()).length == approx([4000])


def test_the_weakest_section_counts_and_a_missing_stress_is_nan():
    mesh = decks(0, 4000)
    bar(mesh, end=(2000, 0, 0))
    bar(mesh, (2000, 0, 0), section=Section.of_tube(60, 50))
    model = with_case(mesh.model(), [0] * 6, axial=lambda xyz: np.where(xyz[:, 0] == 250, np.nan, -1))
    columns = pillars(model)
    assert columns.depth == approx([120])
    assert np.isnan(columns.stress(model.cases[0].read())).all()


def test_stacked_bars_are_one_section():
    mesh = decks(0, 4000)
    bar(mesh)
    bar(mesh, (0, 300, 0), (4000, 300, 0), Section.of_walls(Wall(0, 0, 280, 8)))
    flange = Section.of_walls(Wall(0, 0, 10, 200))
    bar(mesh, (0, 300, 0), (4000, 300, 0), flange, offset=(0, 0, 145))
    bar(mesh, (4000, 300, 0), (0, 300, 0), flange, offset=(0, 0, -145))
    columns = pillars(scrambled(mesh.model()))
    assert columns.shape.tolist() == [PillarShape.TUBE, PillarShape.I]
    assert sizes(columns)[1::2] == approx([300, 8, 200, 10])


@pytest.mark.parametrize(
    ("points", "section", "words"),
    [
        ([(0, 0, 0), (3000, 0, 0)], TUBE, "not held"),
        ([(0, 0, 0), (2000, 300, 0), (4000, 0, 0)], TUBE, "kinked"),
        ([(0, 0, 0), (4000, 0, 0)], Section(5000, is_rod=True), "property 1"),
        ([(0, -600, 0), (0, 0, 0), (0, 600, 0)], FLAT_BAR, "does not share its nodes"),
    ],
)
def test_what_cannot_be_a_column_has_a_reason(points, section, words):
    mesh = decks(0, 4000)
    for start, end in pairwise(points):
        bar(mesh, start, end, section, count=1)
    found = reasons(pillars(mesh.model()))
    assert found
    assert all(words in each for each in found)


def test_one_element_that_skips_a_node_does_not_take_the_stiffener_with_it():
    mesh = decks(0)
    skipping = bar(mesh, (0, -600, 0), (0, -400, 0), FLAT_BAR, count=1)
    mesh.beams((0, -400, 0), (0, 600, 0))
    model = mesh.model()
    assert pillars(model).cell.tolist() == [len(model.shells) + skipping[0]]


BOX = [[(-100, -200), (100, -200), (100, 200), (-100, 200), (-100, -200)]]
FLANGE = [[(0, -200), (0, 200)], [(-100, 200), (0, 200), (100, 200)]]


def built_up(outlines, *heights, **options):
    mesh = decks(*heights)
    for outline in outlines:
        for p, q in pairwise(outline):
            count = round(np.hypot(*np.subtract(p, q)) / 100)
            mesh.extrude([p, q], heights[-1], 8, count, thickness=10, **options)
    return mesh


@pytest.mark.parametrize("triangles", [False, True])
@pytest.mark.parametrize(
    ("outlines", "group", "shape", "expected"),
    [
        (BOX, None, "BOX", (410, 10, 210, 10)),
        (FLANGE, "pillar", "TEE", (405, 10, 200, 10)),
        ([*FLANGE, [(-100, -200), (0, -200), (100, -200)]], "pillar", "I", (410, 10, 200, 10)),
    ],
)
def test_pillars_of_shells(outlines, group, shape, expected, triangles):
    mesh = built_up(outlines, 0, 4000, group=group, triangles=triangles)
    model = scrambled(with_case(mesh.model(), lambda xyz: [-60 + xyz[:, 1] / 10, 0, 0, 0, 0, 0]))
    columns = pillars(model)
    assert columns.shape.tolist() == [PillarShape[shape]]
    assert sizes(columns) == approx(expected)
    assert columns.length == approx([4000])
    assert columns.stress(model.cases[0].read()) == approx([60])
    assert reasons(columns) == [""]


def test_an_open_section_need_not_be_declared():
    assert pillars(built_up(FLANGE, 0, 4000).model()).shape.tolist() == [PillarShape.TEE]


def test_a_box_is_divided_at_a_deck_but_not_at_a_diaphragm():
    mesh = built_up(BOX, 0, 4000, 8000)
    mesh.plate(rectangle(200, 400, (2000, -100, -200), (0, 1, 0), (0, 0, 1)), 2, 4)
    assert pillars(mesh.model()).length == approx([4000, 4000])


@pytest.mark.parametrize("facets", [8, 24])
def test_a_tube_of_shells(facets):
    angle = np.linspace(0, 2 * np.pi, facets + 1)
    ring, mesh = np.column_stack([200 * np.cos(angle), 200 * np.sin(angle)]), Mesh()
    mesh.extrude(ring, 4000, 8, 1, thickness=10)
    assert "not held" in pillars(mesh.model()).warnings[0]
    for x in (0, 4000):
        for p, q in pairwise(ring):
            mesh.hold((x, *p), (x, *q))
    columns = pillars(scrambled(mesh.model()))
    assert columns.shape.tolist() == [PillarShape.TUBE]
    assert columns.area == approx([facets * 400 * np.sin(np.pi / facets) * 10])


def test_a_cross_of_shells_is_an_open_section():
    mesh = built_up([[(0, -200), (0, 0), (0, 200)], [(-100, 0), (0, 0), (100, 0)]], 0, 4000, group="pillar")
    columns = pillars(mesh.model())
    assert columns.shape.tolist() == [PillarShape.OPEN]
    assert columns.inertia == approx([(10 * 200**3 + 400 * 10**3) / 12], rel=1e-3)
    assert not columns.warnings
