"""Rings, bent webs, brackets and flanges, checked in lengths: against plate theory and CalculiX."""

from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest

import fepost
from fepost.model import CaseResults, LoadCase
from fepost.panels.finding import find_panels
from fepost.panels.lengths import cut_into_lengths
from fepost.panels.members import Profiles
from fepost.panels.settings import FindingSettings
from fepost.panels.structure import FreeEdge
from support.meshes import Mesh, rectangle, scrambled, with_case
from support.truth import AREA_ASSESSED, score, ship

PLATE = np.pi**2 * 206000 / (12 * (1 - 0.3**2))  # sigma_E over (t/b)^2


def found(model):
    """The panels and their lengths."""
    cells = len(model.shells) + len(model.lines)
    sizes = dict.fromkeys(("hw", "tw", "bf", "tf", "overhang"), np.full(cells, np.nan))
    given = {"profiles": Profiles(kind=np.zeros(cells, int), **sizes), "primary": np.ones(cells, bool)}
    panels, spans = find_panels(model, FindingSettings(), region=None, boundary_edges=None, **given)
    return panels, cut_into_lengths(model, panels, spans, np.zeros(len(panels), bool))


def check(model, **options):
    return fepost.check(model, corrosion=0, criterion="AC-2", method="B", yield_stress=315, **options)


def hold(mesh, *points):
    for start, end in pairwise(points):
        mesh.hold((*start, 0), (*end, 0), "3")


def ring(size=250, half=False, **options):
    """A web 750 wide inside a square of 6,000; or the half of it up to a symmetry plane."""
    mesh, top = Mesh(), 3000 if half else 6000
    keep = lambda centroid: abs(centroid[:, :2] - 3000).max(axis=1) > 2250  # noqa: E731
    mesh.plate(
        rectangle(6000, top), round(6000 / size), round(top / size), keep=keep, thickness=14, **options
    )
    for low, high in ((0, 6000), (750, 5250)):
        end = min(high, top)
        hold(mesh, (low, end), (low, low), (high, low), (high, end), *[(low, end)] * (not half))
    if half:
        mesh.hold((0, top, 0), (6000, top, 0), "246")
    return mesh.model()


def strip(stress):
    """A plain panel that is as wide as the ring's web, and very long."""
    mesh = Mesh()
    mesh.plate(rectangle(21000, 750), 28, 2, thickness=14)
    hold(mesh, (0, 0), (21000, 0), (21000, 750), (0, 750), (0, 0))
    return with_case(mesh.model(), stress)


def in_bottom_leg(stress):
    """A sigma_x, given as a function of y, in the middle of the leg along y = 0."""
    return lambda at: [stress(at[:, 1]) * (abs(at[:, 0] - 3000) < 1500) * (at[:, 1] < 750), 0, 0, 0, 0, 0]


@pytest.mark.parametrize("options", [{}, {"size": 375, "triangles": True}, {"half": True}])
@pytest.mark.parametrize("stress", [[-150, 0, 0, 0, 0, 0], [0, 0, 0, 90, 0, 0]])
def test_a_ring_is_as_strong_as_the_long_strip_that_it_is_made_of(options, stress):
    model = with_case(ring(**options), lambda at: np.outer((abs(at[:, 0] - 3000) < 1500), stress))
    expected = check(strip(stress)).panels["utilisation"][0]
    for each in (model, scrambled(model, 1)):
        result = check(each)
        assert result.verdict == "pass"
        assert result.panels["utilisation"] == pytest.approx([expected], rel=0.002)
        assert result.panels["b"] == pytest.approx([750], rel=0.002)


def test_a_cut_is_no_support():
    """Across a long strip K is 1, where a square cut from it would have 4."""
    stress = [0, -40, 0, 0, 0, 0]
    model = with_case(ring(), lambda at: np.outer(abs(at[:, 0] - 3000) < 1500, stress))
    assert check(model).panels["utilisation"][0] >= check(strip(stress)).panels["utilisation"][0] * 0.9999


def test_bending_across_a_web_is_checked_by_its_peak():
    panels = check(with_case(ring(), in_bottom_leg(lambda y: 200 * (y / 375 - 1)))).panels
    assert (panels["sigma_x"][0], panels["psi_x"][0]) == pytest.approx((200, -1))
    assert panels["utilisation"][0] == pytest.approx(200 / 315, rel=1e-3)


def test_a_thin_leg_keeps_its_thickness():
    model = ring()
    thickness = np.where(model.geometry.centroid[:, 1] < 750, 8.0, 20.0)
    model = replace(model, shells=replace(model.shells, thickness=thickness))
    assert check(with_case(model, in_bottom_leg(lambda y: -50))).panels["t"][0] == 8


def test_a_slender_leg_misses_its_limit_although_another_carries_the_load():
    """BKI Sec.3 F limits b/t of plating to 125 at the most, and this leg has 150."""
    model = ring()
    thickness = np.where(model.geometry.centroid[:, 1] > 5250, 5.0, 14.0)
    model = replace(model, shells=replace(model.shells, thickness=thickness))
    result = fepost.check(with_case(model, in_bottom_leg(lambda y: -50)), rules="bki", corrosion=0)
    assert (result.panels["t"][0], result.panels["t_slenderest"][0], result.verdict) == (14, 5, "fail")


def test_one_shell_without_a_stress_keeps_the_ring_from_passing():
    model = ring()
    membrane = np.full((len(model.shells), 3), -1.0)
    membrane[0] = np.nan
    results = CaseResults(membrane, np.empty(0), np.zeros(len(membrane)))
    result = check(replace(model, cases=(LoadCase("1", "one", None, lambda: results),)))
    assert result.panels["status"][0] == "not assessed"


def band(radius, breadth, turn=2 * np.pi):
    """An outstand of 12 mm round a circle, held along one edge."""
    mesh = Mesh()
    point = lambda u, v: (radius * np.cos(turn * u), radius * np.sin(turn * u), breadth * v)  # noqa: E731
    for part in (0, 0.5):
        mesh.surface(lambda u, v, part=part: point(part + u / 2, v), 24, 2)
    root = np.flatnonzero(mesh.xyz[:, 2] == 0)
    mesh._held += [(node, dof) for node in root for dof in range(3)]
    return mesh.model()


@pytest.mark.parametrize("turn", [2 * np.pi, 1.5 * np.pi, 0.5 * np.pi])
def test_a_curved_flange_is_an_endless_outstand_under_its_highest_stress(turn):
    """The hoop stress changes sign along it, so that its mean is far below its peak."""
    model = band(2000, 200, turn)

    def hoop(at):
        angle = np.arctan2(at[:, 1], at[:, 0]) % (2 * np.pi)
        stress, sin, cos = np.where(angle < turn / 2, -100.0, 100.0), np.sin(angle), np.cos(angle)
        return [stress * sin**2, stress * cos**2, 0, -stress * sin * cos, 0, 0]

    panels = check(with_case(model, hoop)).panels
    assert (panels["b"][0], panels["sigma_x"][0]) == pytest.approx((200, 100), rel=0.005)
    slenderness_squared = 315 / (0.425 * PLATE * (12 / 200) ** 2)
    assert panels["utilisation"][0] == pytest.approx(100 / 315 * (slenderness_squared + 0.51), rel=0.01)


def test_a_tube_is_no_flat_strip():
    assert not found(band(400, 3000))[1].is_cut.any()


def test_plating_that_is_free_on_both_sides_is_not_assessed():
    mesh = Mesh()
    mesh.plate(rectangle(2000, 400), 10, 2)
    hold(mesh, (0, 0), (0, 400))
    assert check(with_case(mesh.model(), [-1, 0, 0, 0, 0, 0])).panels["reason"][0] == "two or more free edges"


def test_a_stiffener_is_checked_with_the_bent_panel_beside_it():
    mesh = Mesh()
    mesh.plate(rectangle(3000, 3000), 10, 10, keep=lambda at: at[:, :2].min(axis=1) < 900)
    mesh.plate(rectangle(3000, 300, (0, -300, 0)), 10, 1)
    mesh.beams((0, 0, 0), (3000, 0, 0))
    hold(mesh, (0, -300), (3000, -300), (3000, 900), (900, 900), (900, 3000), (0, 3000), (0, -300))
    stiffeners = check(with_case(mesh.model(), [-50, 0, 0, 0, 0, 0], pressure=0.05)).stiffeners
    assert 900 <= stiffeners["b"][0] <= 900 * 1.06


def test_slots_free_no_side_but_weaken_the_plate():
    mesh = Mesh()
    mesh.plate(rectangle(2100, 700), 21, 7, keep=lambda at: (abs(at[:, 0] - 1050) < 750) | (at[:, 1] < 600))
    hold(mesh, (0, 700), (0, 0), (2100, 0), (2100, 700), (0, 700))
    own = found(mesh.model())[0].rectangles
    assert (*own.a, *own.b, *own.free_edge) == pytest.approx((2100, 700, FreeEdge.NONE))
    panels = check(with_case(mesh.model(), [-50, 0, 0, 0, 0, 0])).panels
    assert panels["b"][0] == pytest.approx(700 + 0.2 * np.sqrt(2) * np.hypot(300, 100))


def polygon(*points, free=()):
    return [(x, y, number in free) for number, (x, y) in enumerate(points)]


def hollow(radius, is_free):
    """A quarter circle from (1000, 1000 - radius) to just before (1000 - radius, 1000)."""
    turns = np.radians(np.linspace(270, 180, 9)[:-1])
    return [(1000 + radius * np.cos(each), 1000 + radius * np.sin(each), is_free) for each in turns]


L = [polygon((0, 0), (2000, 0), (2000, 600), (600, 600), (600, 2000), (0, 2000))]
TOES = [polygon((0, 0), (800, 0), (800, 50), (50, 800), (0, 800), free=(1, 2, 3))]
CURVED = [polygon((0, 0), (1000, 0), free=[1]) + hollow(960, True) + polygon((40, 1000), (0, 1000), free=[0])]
FACED = [polygon((0, 0), (1000, 0), free=[1]) + hollow(930, False) + polygon((70, 1000), (0, 1000), free=[0])]
TRIPPING = [polygon((0, 0), (800, 0), (800, 100), (200, 1700), (0, 1700), free=(1, 2, 3))]
FREE_END = [polygon((0, 0), (1500, 0), (1500, 250), (0, 250), free=(1, 2))]
KNEE = [polygon((0, 0), (1500, 0), (1500, 300), (300, 300), (300, 1500), (0, 1500), free=(2, 3))]
SLOTTED = [
    polygon(
        (0, 0),
        (2100, 0),
        (2100, 620),
        (1700, 620),
        (1700, 700),
        (400, 700),
        (400, 620),
        (0, 620),
        free=(2, 3, 5, 6),
    )
]


@pytest.mark.usefixtures("gmsh")
@pytest.mark.parametrize(
    ("outline", "size", "strain"),
    [
        (L, 170, "both"),
        (L, 170, "closing"),
        (TOES, 90, "closing"),
        (CURVED, 80, "both"),
        (FACED, 80, "both"),
        (TRIPPING, 130, "closing"),
        (FREE_END, 90, "x"),
        (KNEE, 110, "closing"),
    ],
)
def test_lengths_buckle_no_later_than_calculix_finds_nor_at_half_the_load(
    ccx, tmp_path, outline, size, strain
):
    from support.ccx_outlines import elastic_factor, solved

    model, factor = solved(ccx, tmp_path, outline, strain, size=size, thickness=6, stress=2)
    lengths = found(model)[1]
    assert 0.5 < elastic_factor(lengths.rectangles, lengths.stresses(model.cases[0].read()), 6) / factor <= 1


@pytest.mark.usefixtures("gmsh")
def test_a_slotted_plate_buckles_no_later_than_calculix_finds(ccx, tmp_path):
    from support.ccx_outlines import solved

    model, factor = solved(ccx, tmp_path, SLOTTED, "x", size=140, thickness=6, stress=20)
    panels = check(model).panels
    assert 0.8 < 4 * PLATE * (6 / panels["b"][0]) ** 2 / panels["sigma_x"][0] / factor <= 1


@pytest.mark.usefixtures("gmsh")
def test_a_wide_slot_at_a_corner_is_bridged_on_the_safe_side_of_calculix(ccx, tmp_path):
    from support.ccx_outlines import solved

    outline = polygon((0, 120), (480, 120), (480, 0), (1500, 0), (1500, 700), (0, 700), free=(0, 1))
    model, factor = solved(ccx, tmp_path, [outline], "x", size=140, thickness=6, stress=20)
    panels = check(model).panels
    assert panels["field"][0] == "rectangle widened for the slots"
    assert 0.8 < 4 * PLATE * (6 / panels["b"][0]) ** 2 / panels["sigma_x"][0] / factor <= 1


def scaled(model, factor):
    results = model.cases[0].read()
    results = replace(results, membrane=results.membrane * factor)
    return replace(model, cases=(LoadCase("1", "one", None, lambda: results),))


def circle(x, y, radius):
    return [
        (x + radius * np.cos(each), y + radius * np.sin(each), True) for each in np.arange(12) * np.pi / 6
    ]


OPEN_END = [polygon(*(corner[:2] for corner in L[0]), free=[1])]


@pytest.mark.usefixtures("gmsh")
@pytest.mark.parametrize(
    ("outline", "strain", "doubt"),
    [
        (L, "both", "buckling-length"),
        (L, "shear", "buckling-length"),
        (OPEN_END, "closing", "buckling-length"),
        ([*L, circle(330, 330, 200)], "shear", "buckling-length"),
        (SLOTTED, "pure bending", "in-plane-bending"),
    ],
)
def test_no_pass_at_the_load_at_which_calculix_finds_a_buckle(ccx, tmp_path, outline, strain, doubt):
    from support.ccx_outlines import solved

    model, factor = solved(ccx, tmp_path, outline, strain, size=160, thickness=6, stress=2)
    account = check(scaled(model, factor), eigenvalue="off").account
    assert f"elements:{doubt}" in account["id"][account["state"] == "open"]
    assert check(scaled(model, 0.4 * factor), eigenvalue="off").verdict == "pass"
    # The eigenvalue check, which takes the bound's place, is no more than its 7 % on the unsafe side.
    assert check(scaled(model, factor), eigenvalue="all").panels["eigenvalue"][0] < 1.07


@pytest.mark.usefixtures("gmsh")
@pytest.mark.parametrize(
    "holes", [[(700, 400, 175), (1700, 400, 175)], [(x, 400, 120) for x in (500, 1200, 1900)]]
)
def test_several_openings_leave_no_more_shear_strength_than_their_buckling_load_gives(ccx, tmp_path, holes):
    """The rule's curve for shear, 0.84/lambda, with the lambda of CalculiX's buckling factor."""
    from support.ccx_outlines import solved

    outline = [polygon((0, 0), (2400, 0), (2400, 800), (0, 800)), *(circle(*each) for each in holes)]
    model, factor = solved(ccx, tmp_path, outline, "shear", size=150, thickness=8, stress=30)
    x, y, tau = model.cases[0].read().membrane.T
    shear = np.average(np.hypot((x - y) / 2, tau), weights=model.geometry.area)
    expected = np.sqrt(shear * np.sqrt(3) / 315 / factor) / 0.84
    assert expected <= check(model).panels["utilisation"][0] <= 1.25 * expected


def test_the_ring_frame_that_calculix_solved_passes(corpus):
    """Its web buckles at 260 MPa in theory, and carries under 25."""
    stem = corpus.parent / "faults" / "ships" / "ring_frame"
    assert fepost.check(f"{stem}.inp", f"{stem}.dat.xz", yield_stress=315).verdict == "pass"


def test_a_real_floater_fails_only_where_it_buckles(corpus):
    """Under 20 MPa in every direction. *BUCKLE of the outlines that the rule fails, hinged: 5 to 15 MPa.

    That of the worst ring frame gave 25.
    """
    scored = score(*ship("floater", corpus))
    panels = scored.findings.panels
    is_ring, fails = panels["shape"] == "opening", panels["status"] == "fail"
    assert scored.area_assessed >= AREA_ASSESSED
    assert is_ring.sum() == 135
    assert set(panels["status"][is_ring]) == {"pass"}
    by_rule = panels["utilisation_rule"] > 1
    assert by_rule.sum() == 34
    assert (panels["eigenvalue"][fails & ~by_rule] < 1).all()
    assert (panels["b"] / panels["t"])[by_rule].min() > 60
