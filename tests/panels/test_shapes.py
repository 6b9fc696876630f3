"""Shapes and equivalent rectangles. Expected sizes are by construction, or worked by hand as noted."""

from dataclasses import replace

import numpy as np
import pytest

from fepost.panels.settings import FindingSettings
from fepost.panels.shapes import idealisation, idealise
from fepost.panels.structure import FreeEdge, Shape
from fepost.panels.topology import find_patches
from support.meshes import Mesh, rectangle, scrambled

pytestmark = pytest.mark.quick
SETTINGS = FindingSettings()
NONE, LONG, SHORT = FreeEdge


def panels_of(model):
    return idealise(model, find_patches(model, SETTINGS), SETTINGS)


def sizes(panels):
    found = panels.rectangles
    rows = np.stack([found.a, found.b, found.free_edge], axis=1)
    return rows[np.lexsort(rows.T.round(3))]


def reason(panels):
    (position,) = panels.shape_reason
    return panels.reasons[position]


def polygon(points, free=(), hub=None):
    """A fan of triangles, with beams on every side but those in `free`."""
    points = np.pad(np.array(points, float), ((0, 0), (0, 1)))
    mesh = Mesh()
    rim = mesh.nodes(points)
    centre = mesh.nodes(points.mean(axis=0) if hub is None else (*hub, 0))
    sides = np.stack([rim, np.roll(rim, -1)], axis=1)
    mesh.shells(np.column_stack([sides, centre.repeat(len(rim))]))
    mesh.lines(np.delete(sides, list(free), axis=0))
    return mesh.model()


def triangle_rule(area, median):
    c_tri = 0.4 * area / median**2 + 0.6
    return median * c_tri, area / median / c_tri


BOX = [(0, 0), (2400, 0), (2400, 800), (0, 800)]
SNIPED = [(0, 0), (2400, 0), (2400, 700), (2300, 800), (0, 800)]
BRACKET = [(0, 0), (1200, 0), (0, 800)]
BRACKET_SIZE = triangle_rule(480e3, np.hypot(1200, 400))
# name: outline, free sides, shape, rectangles as (a, b, free edge)
FIGURES = {
    "rectangle": (BOX, (), Shape.RECTANGULAR, [(2400, 800, NONE)]),
    "square": (rectangle(900, 900)[:, :2], (), Shape.RECTANGULAR, [(900, 900, NONE)] * 2),
    # Mid-points (0, 500) and (2400, 300); area 2400 x 800.
    "trapezoid": (
        [(0, 0), (2400, 0), (2400, 600), (0, 1000)],
        (),
        Shape.IRREGULAR,
        [(np.hypot(2400, 200), 1.92e6 / np.hypot(2400, 200), NONE)],
    ),
    "parallelogram": ([(0, 0), (2000, 0), (2500, 700), (500, 700)], (), Shape.IRREGULAR, [(2000, 700, NONE)]),
    # The sides tie, and each pair gives the side's length by the height.
    "rhombus": ([(0, 0), (1000, 0), (1600, 800), (600, 800)], (), Shape.IRREGULAR, [(1000, 800, NONE)] * 2),
    # The four corners nearest to 90 degrees leave the apex as the middle of a short side.
    "gable": (
        [(0, 0), (2000, 0), (2100, 400), (2000, 800), (0, 800)],
        (),
        Shape.IRREGULAR,
        [(2100, 1.64e6 / 2100, NONE)],
    ),
    "triangle": (BRACKET, (), Shape.TRIANGULAR, [(*BRACKET_SIZE, NONE)]),
    "isosceles": (
        [(0, 0), (1000, 0), (0, 1000)],
        (),
        Shape.TRIANGULAR,
        [(*triangle_rule(5e5, np.hypot(1000, 500)), NONE)] * 2,
    ),
    "long edge free": (BOX, (0,), Shape.RECTANGULAR, [(2400, 800, LONG)]),
    "short edge free": (BOX, (3,), Shape.RECTANGULAR, [(2400, 800, NONE), (2400, 800, SHORT)]),
    "partly free": (
        [(0, 0), (1000, 0), (1400, 0), *BOX[1:]],
        (1,),
        Shape.RECTANGULAR,
        [(2400, 800, NONE), (2400, 800, LONG)],
    ),
    "free bracket": (BRACKET, (1,), Shape.TRIANGULAR, [(*BRACKET_SIZE, NONE), (*BRACKET_SIZE, LONG)]),
}


@pytest.mark.parametrize("seed", [None, 1, 2])
@pytest.mark.parametrize("name", FIGURES)
def test_figures_give_the_hand_calculated_rectangles_however_they_are_numbered_and_placed(name, seed):
    points, free, shape, expected = FIGURES[name]
    model = polygon(points, free)
    panels = panels_of(model if seed is None else scrambled(model, seed))
    assert reason(panels) == ""
    assert list(panels.shape) == [shape]
    np.testing.assert_allclose(sizes(panels), expected, rtol=1e-9)


def test_b_above_a_is_exchanged():
    # The parallel sides are the shorter pair, 2000 against 2117: their mid-line is 980, and A/a is 1000.
    found = panels_of(polygon([(-700, 0), (700, 0), (300, 980), (-300, 980)])).rectangles
    np.testing.assert_allclose([found.a, found.b, abs(found.x_axis[:, 0])], [[1000], [980], [1]])


@pytest.mark.parametrize("triangles", [False, True])
def test_a_grillage_has_the_panels_it_was_built_from(triangles):
    mesh = Mesh()
    mesh.plate(rectangle(4800, 1500), 8, [0, 0.2, 0.4, 0.7, 1], triangles=triangles)
    mesh.frame(rectangle(4800, 1500))
    mesh.beams((0, 600, 0), (4800, 600, 0))
    mesh.beams((1800, 0, 0), (1800, 1500, 0))
    panels = panels_of(scrambled(mesh.model()))
    assert list(panels.shape) == [Shape.RECTANGULAR] * 4
    np.testing.assert_allclose(sizes(panels)[:, :2], [(1800, 600), (3000, 600), (1800, 900), (3000, 900)])


def test_rounded_coordinates_leave_a_square_and_its_tie():
    mesh = Mesh()
    mesh.plate(rectangle(800, 800), 16, 16)
    mesh.frame(rectangle(800, 800))
    model = scrambled(mesh.model())
    panels = panels_of(replace(model, nodes=replace(model.nodes, xyz=model.nodes.xyz.round())))
    assert list(panels.shape) == [Shape.RECTANGULAR]
    np.testing.assert_allclose(sizes(panels)[:, :2], 800, atol=1.5)
    axes = panels.rectangles.x_axis
    assert abs(axes @ axes[0]).min() < 0.01


def test_tied_corners_each_give_a_rectangle():
    # With the corner at (2400, 700) the short side's middle is (2400, 350); with (2300, 800) it is
    # half of 700 + 141 up.
    a = np.hypot(2400, [400 - 350, 400 - (700 + 100 * np.sqrt(2)) / 2])
    np.testing.assert_allclose(sizes(panels_of(polygon(SNIPED)))[:, :2], np.stack([a, 1.915e6 / a], axis=1))


@pytest.mark.parametrize("segments", [6, 60])
def test_a_quarter_circle_is_no_triangle(segments):
    angle = np.linspace(0, np.pi / 2, segments + 1)
    panels = panels_of(polygon([(0, 0), *zip(1000 * np.cos(angle), 1000 * np.sin(angle), strict=True)]))
    assert list(panels.shape) == [Shape.IRREGULAR]
    area = segments * 1000**2 * np.sin(angle[1]) / 2
    np.testing.assert_allclose(panels.rectangles.a * panels.rectangles.b, area)


@pytest.mark.parametrize("side", range(4))
def test_the_free_side_lies_at_the_end_of_its_axis(side):
    found = panels_of(polygon(BOX, (side,))).rectangles
    outward = [(0, -1, 0), (1, 0, 0), (0, 1, 0), (-1, 0, 0)][side]
    axis = found.x_axis[found.free_edge == SHORT] if side % 2 else found.y_axis[found.free_edge == LONG]
    np.testing.assert_allclose(axis, [outward], atol=1e-12)


def test_a_small_snipe_frees_no_side_but_a_large_one_frees_both():
    assert set(panels_of(polygon(SNIPED, (2,))).rectangles.free_edge) == {NONE}
    large = [(0, 0), (2400, 0), (2400, 500), (2100, 800), (0, 800)]
    assert set(panels_of(polygon(large, (2,))).rectangles.free_edge) == {NONE, LONG, SHORT}


CIRCLE = [(500 * np.cos(angle), 500 * np.sin(angle)) for angle in np.arange(100) * np.pi / 50]
ELL = [(0, 0), (2000, 0), (2000, 500), (500, 500), (500, 2000), (0, 2000)]


@pytest.mark.parametrize(
    ("model", "expected"),
    [
        (polygon(BOX, (0, 1)), idealisation.FREE_SIDES),
        (polygon(BOX, (0, 2)), idealisation.FREE_SIDES),
        (polygon(BOX, (0, 1, 2)), idealisation.FREE_SIDES),
        (polygon(ELL, hub=(250, 250)), idealisation.NOT_CONVEX),
        (polygon(CIRCLE), idealisation.NO_CORNERS),
    ],
)
def test_what_no_rectangle_represents_gets_a_reason(model, expected):
    panels = panels_of(scrambled(model))
    assert reason(panels) == expected
    assert len(panels.rectangles) == 0


def cut_by_symmetry(sides, **options):
    """A plate of 1200 by 400 with beams on the sides that are not symmetry planes."""
    mesh, corners = Mesh(), rectangle(1200, 400)
    mesh.plate(corners, 6, 4, **options)
    for side in range(4):
        ends = corners[side], corners[(side + 1) % 4]
        if side in sides:
            mesh.hold(*ends, "156" if side % 2 else "246")
        else:
            mesh.beams(*ends)
    return mesh.model()


@pytest.mark.parametrize(
    ("sides", "size", "centre"),
    [((0,), (1200, 800), (600, 0)), ((1,), (2400, 400), (1200, 200)), ((0, 3), (2400, 800), (0, 0))],
)
def test_a_panel_on_symmetry_planes_is_completed(sides, size, centre):
    model = cut_by_symmetry(sides)
    np.testing.assert_allclose(panels_of(model).rectangles.centre, [(*centre, 0)], atol=1e-9)
    panels = panels_of(scrambled(model))
    assert list(panels.is_mirrored) == [True]
    assert list(panels.shape) == [Shape.RECTANGULAR]
    np.testing.assert_allclose(sizes(panels), [(*size, NONE)])


def test_it_is_the_mirrored_outline_that_is_classified():
    mesh = Mesh()
    mesh.shells(mesh.nodes([(0, 0, 0), (1500, 0, 0), (0, 400, 0)]))
    mesh.lines([(1, 2), (2, 0)])
    mesh.hold((0, 0, 0), (1500, 0, 0), "246")
    np.testing.assert_allclose(sizes(panels_of(mesh.model())), [(*triangle_rule(6e5, 1500), NONE)])


def test_parallel_symmetry_planes_get_a_reason():
    assert reason(panels_of(cut_by_symmetry((1, 3)))) == idealisation.OPEN_SYMMETRY


@pytest.mark.parametrize("hole_y", [50, 150], ids=["on the symmetry plane", "inside"])
def test_an_opening_keeps_the_outer_rectangle(hole_y):
    model = cut_by_symmetry((0,), keep=lambda at: np.hypot(at[:, 0] - 500, at[:, 1] - hole_y) > 1)
    panels = panels_of(model)
    assert (list(panels.shape), reason(panels)) == ([Shape.OPENING], "")
    np.testing.assert_allclose(sizes(panels), [(1200, 800, NONE)])


def test_a_curved_panel_is_unrolled():
    angle = np.linspace(0, np.pi / 2, 7)
    profile = 1000 * np.stack([np.sin(angle), 1 - np.cos(angle)], axis=1)
    mesh = Mesh()
    mesh.extrude(profile, 2400, 4)
    mesh.frame([*((0, *at) for at in profile), *((2400, *at) for at in profile[::-1])])
    panels = panels_of(scrambled(mesh.model()))
    assert (list(panels.shape), reason(panels)) == ([Shape.CURVED], "")
    np.testing.assert_allclose(sizes(panels), [(2400, 6 * 2000 * np.sin(np.pi / 24), NONE)])
