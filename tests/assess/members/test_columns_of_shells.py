"""Open columns and corrugations that no job names. Expected values are from thin-wall theory."""

from itertools import pairwise

import numpy as np
import pytest
from pytest import approx

import fepost
from fepost.model import Section, Wall
from fepost.panels.pillars.twisting import twisting
from support.meshes import Mesh, moved, rectangle, renumbered, with_case

X, Y, Z = np.eye(3)
E, T = 206000.0, 14.0
I_SECTION = [[(0, -100), (0, 0), (0, 100)], *([(-100, y), (0, y), (100, y)] for y in (-100, 100))]
ANGLE = [[(100, 0), (0, 0), (0, 100)]]
CHANNEL = [[(100, -100), (0, -100), (0, 0), (0, 100), (100, 100)]]
CROSS = [[(0, -100), (0, 0), (0, 100)], [(-100, 0), (0, 0), (100, 0)]]
TEE = [[(0, -100), (0, 0), (0, 100)], [(-100, 100), (0, 100), (100, 100)]]
ZED = [[(-100, -100), (0, -100), (0, 0), (0, 100), (100, 100)]]


def held(mesh, corners, *divisions, **options):
    mesh.plate(corners, *divisions, **options)
    for start, end in pairwise([*corners, corners[0]]):
        mesh.hold(start, end)


def column(outlines, length, scale=1, decks=2, thickness=T, **options):
    mesh, stations = Mesh(), np.array([0, 400, 900, 1000, 1100, 1600, 2000]) / 2000
    for z in length * np.arange(decks):
        corners = rectangle(2000 * scale, 2000 * scale, (-1000 * scale, -1000 * scale, z))
        held(mesh, corners, stations, stations, thickness=30 * scale)
    top = length * max(decks - 1, 1)
    for p, q in (pair for outline in outlines for pair in pairwise(scale * np.array(outline))):
        corners = [(*p, 0), (*q, 0), (*q, top), (*p, top)]
        mesh.plate(corners, 1, 12 * max(decks - 1, 1), thickness=thickness * scale, **options)
    return mesh


def check(model, stress, **options):
    options = {"yield_stress": 315, "corrosion": 0, "criterion": "AC-2"} | options
    return fepost.check(with_case(model, stress), **options)


def squeezed(mesh, stress=20):
    return check(renumbered(mesh.model()), [0, 0, -stress, 0, 0, 0])


def euler(inertia, area, length):
    return np.pi**2 * E * inertia / area / length**2


@pytest.mark.parametrize(
    ("outlines", "section", "scale", "triangles"),
    [
        (I_SECTION, "i", 1, False),
        (I_SECTION, "i", 8, True),
        (TEE, "tee", 1, True),
        (CHANNEL, "channel", 3, False),
    ],
)
def test_a_shape_of_the_rule_is_found_at_any_size(outlines, section, scale, triangles):
    pillars = squeezed(column(outlines, 6000 * scale, scale, triangles=triangles)).pillars
    assert (pillars["section"].tolist(), pillars["structure"].tolist()) == ([section], ["pillar"])
    assert (pillars["length"], pillars["sigma"]) == (approx([6000 * scale]), approx([20]))


def test_an_angle_buckles_about_its_weak_axis_or_a_little_sooner():
    result = squeezed(column(ANGLE, 6000), 30)
    elastic = euler(T * 100**3 / 12 + 100 * T**3 / 12, 200 * T, 6000)
    assert (result.verdict, result.pillars["section"][0]) == ("fail", "open")
    assert 30 / elastic <= result.pillars["eta_act"][0] <= 1.02 * 30 / elastic
    assert "These steps reproduce" in str(result.explain("P1"))
    assert squeezed(column(ANGLE, 6000), 10).verdict == "pass"


def test_a_tee_whose_web_looks_like_a_stiffener_is_a_column_too():
    pillars = squeezed(
        column([[(-600, 0), (-100, 0), (0, 0), (100, 0), (600, 0)], [(0, 0), (0, 100)]], 8000)
    ).pillars
    inertia = T * 100**3 / 3 - (T * 100 * 50) ** 2 / (1300 * T) + 1200 * T**3 / 12
    assert pillars["eta_act"][0] >= 20 / euler(inertia, 1300 * T, 8000) > 1


def test_a_thin_cross_twists():
    pillars = squeezed(column(CROSS, 2400, thickness=3)).pillars
    assert pillars["mode"].tolist() == ["torsional"]
    assert pillars["eta_act"] == approx([20 / (E / 2.6 * (3 / 100) ** 2)])


@pytest.mark.parametrize(
    ("outlines", "warping", "shear_centre"),
    [
        (ANGLE, 0, 25 * np.sqrt(2)),
        (I_SECTION, 200**5 / 24, 0),
        (CHANNEL, 100**3 * 200**2 / 12 * 700 / 800, 25 + 3 * 100**2 / 800),
        (ZED, 100**3 * 200**2 / 12 * 500 / 400, 0),
    ],
)
def test_warping_and_shear_centre_are_those_of_timoshenko(outlines, warping, shear_centre):
    ends = (
        np.array([pair for outline in outlines for pair in pairwise(outline)]) @ [1, 1j] * np.exp(0.7j) + 50
    )
    found = twisting(ends.mean(axis=1), ends[:, 1] - ends[:, 0], np.ones(len(ends)))
    assert (found.warping_constant, found.shear_centre) == approx((warping, shear_centre), abs=1e-3)


def test_a_sound_pillar_passes_under_bki_with_no_tripping_brackets():
    result = check(column(I_SECTION, 8000).model(), [0, 0, -20, 0, 0, 0], rules="bki")
    assert not [name for name in result.account["id"] if "tripping" in name]
    assert result.pillars["status"].tolist() == ["pass"]


def test_a_column_is_divided_at_a_deck_and_one_with_a_free_top_is_none():
    assert squeezed(column(I_SECTION, 4000, decks=3)).pillars["length"] == approx([4000, 4000])
    free = squeezed(column(I_SECTION, 6000, decks=1), 60)
    assert (len(free.pillars["pillar"]), free.verdict) == (0, "not assessed")


def test_end_brackets_change_neither_section_nor_length():
    mesh = column(I_SECTION, 6000)
    for z, up in ((0, 500), (6000, -500)):
        for y in (-100, 100):
            for x in (-1, 1):
                corners = [(100 * x, y, z), (600 * x, y, z), (100 * x, y, z + up)]
                mesh.shells(mesh.nodes(np.array(corners, float))[None], thickness=T)
    pillars = squeezed(mesh).pillars
    assert (pillars["section"].tolist(), pillars["length"]) == (["i"], approx([6000]))


def test_a_column_that_is_not_vertical_is_a_strut():
    pillars = check(moved(column(I_SECTION, 6000).model()), [0] * 6).pillars
    assert (pillars["structure"][0], pillars["eta_all"][0], pillars["end_factor"][0]) == ("strut", 0.75, 1)


def test_large_bending_is_warned_of():
    def warnings(gradient):
        result = check(
            column(I_SECTION, 3000).model(), lambda xyz: [0, 0, gradient * xyz[:, 1] - 20, 0, 0, 0]
        )
        return [text for text in result.findings.basis.warnings if "F.3.2.6.2" in text]

    assert "up to 100 MPa in P1" in warnings(1.0)[0]
    assert not warnings(0.2)


def cross_tie(face):
    """A web 1000 deep between webs as deep, on bulkheads 10 m apart with longitudinals 300 deep."""
    mesh, levels = Mesh(), np.arange(-2500, 2501, 500)
    for y, inward in ((0, 1), (10000, -1)):
        held(mesh, rectangle(4000, 5000, (-2000, y, -2500), X, Z), 4, 10, thickness=25)
        for z in levels[1:-1]:
            bar = Section.of_walls(Wall(150, 0, 300, 20))
            mesh.beams((-2000, y, z), (2000, y, z), bar, y_axis=inward * Y)

    def is_web(at):
        return (abs(at[:, 2]) < 500) | (abs(at[:, 1] - 5000) > 4000)

    mesh.plate(rectangle(10000, 5000, (0, 0, -2500), Y, Z), 20, 10, thickness=20, keep=is_web)
    for z in (-500, 500):
        if face:
            mesh.beams((0, 1000, z), (0, 9000, z), face, y_axis=X)
        else:
            mesh.plate(rectangle(8000, 300, (-150, 1000, z), Y, X), 16, 2, thickness=20)
    return mesh.model()


@pytest.mark.parametrize("face", [None, Section.of_walls(Wall(0, 0, 300, 20))])
def test_a_cross_tie_reaches_to_the_flanges_of_the_longitudinals(face):
    pillars = check(cross_tie(face), [0, -40, 0, 0, 0, 0]).pillars
    assert (pillars["structure"].tolist(), pillars["length"]) == (["cross tie"], approx([9400]))
    elastic = 2 * euler(2 * 20 * 300**3 / 12 + 1000 * 20**3 / 12, 32000, 9400)
    assert pillars["utilisation"] == approx([40 / elastic / 0.75], rel=0.02)


PROFILE = [(0, 0), (0, 800), (800, 1400), (800, 2200), (0, 2800), (0, 3600), (800, 4200), (800, 5000)]


def bulkhead(shelf, sides=0):
    """Corrugations 800 deep and 8 m high, on plating between these stations of x, with stool sides."""
    mesh = Mesh()
    for p, q in pairwise(PROFILE):
        mesh.plate([(*p, 0), (*q, 0), (*q, 8000), (*p, 8000)], 1, 10, thickness=20)
        mesh.hold((*p, 8000), (*q, 8000))
        y, later = p[1], q[1]
        if p[0] == q[0]:
            mesh.plate([(0, y, 0), (800, y, 0), (800, later, 0), (0, later, 0)], thickness=25)
        for x in (0, 800) if p[0] != q[0] else ():
            corners = [(*p, 0), (*q, 0), (x, y if x == q[0] else later, 0)]
            mesh.shells(mesh.nodes(np.array(corners, float))[None], thickness=25)
    ys = np.array([y for _, y in PROFILE])
    for start, end in pairwise(shelf):
        if (start, end) != (0, 800):
            mesh.plate(
                rectangle(end - start, 5000, (start, 0, 0)), 3, ys / 5000, thickness=25, group=f"{start}"
            )
    for x in (shelf[0], shelf[-1]) if sides else ():
        mesh.plate(rectangle(sides, 5000, (x, 0, 0), -Z, Y), 3, ys / 5000, thickness=25)
        mesh.hold((x, 0, -sides), (x, 5000, -sides))
    for x, y in (PROFILE[0], PROFILE[-1]):
        mesh.hold((x, y, 0), (x, y, 8000))
    return mesh


@pytest.mark.parametrize(
    ("shelf", "end_factor"), [((0, 800), 1), ((-100, 0, 800, 900), 1), ((-500, 0, 800, 1300), 2)]
)
def test_a_stool_raises_the_allowable_and_a_wide_one_fixes_the_end(shelf, end_factor):
    result = check(bulkhead(shelf, sides=2000).model(), [0, 0, -50, 0, 0, 0])
    pillars = result.pillars
    assert set(zip(pillars["structure"], pillars["eta_all"], strict=True)) == {("corrugation", 0.9)}
    assert set(pillars["end_factor"]) == {end_factor}
    assert "corrugation support" not in result.panels["structure"]
    assert "local vertical loads" in str(result.explain("P1"))


def on_a_deck():
    """Frames 3000 apart, with longitudinals."""
    mesh = bulkhead((-6000, -3000, 0, 800, 3800, 6800))
    for x in (-6000, -3000, 3800, 6800):
        mesh.hold((x, 0, 0), (x, 5000, 0))
        mesh.beams((x, 0, 0), (x, 5000, 0), y_axis=-Z)
    for _, y in PROFILE:
        mesh.beams((-6000, y, 0), (6800, y, 0), y_axis=-Z)
    return mesh.model()


def test_what_carries_a_corrugation_with_no_stool_has_a_lower_allowable_within_half_a_frame_space():
    result = check(on_a_deck(), [-10, 0, -50, 0, 0, 0])
    panels = result.panels
    assert set(result.pillars["eta_all"]) == {0.81}
    assert set(panels["eta_all"][np.isin(panels["group"], ("-3000", "800"))]) == {0.9}
    assert set(panels["eta_all"][np.isin(panels["group"], ("-6000", "3800"))]) == {1.0}


def test_a_load_case_with_no_liquid_has_the_allowable_of_plates(tmp_path):
    job = tmp_path / "job.toml"
    job.write_text('[[case]]\nid = "1"\noptions = { liquid_pressure = false }', encoding="utf-8")
    result = check(on_a_deck(), [-10, 0, -50, 0, 0, 0], job=job)
    assert np.nanmin(result.panels["eta_all"]) == 1.0
    assert "These steps reproduce" in str(result.explain(int(result.panels["panel"][0])))


def test_an_i_pillar_that_calculix_solved(corpus):
    """240 x 10 + 160 x 14 over 10 m at 150 MPa."""
    stem = corpus.parent / "faults/rules/i_pillar"
    pillars = fepost.check(f"{stem}.inp", f"{stem}.dat.xz", yield_stress=315, criterion="AC-2").pillars
    elastic = euler(2 * T * 160**3 / 12, 2400 + 320 * T, 10000)
    assert pillars["utilisation"] == approx([150 / elastic / 0.85], rel=0.03)
