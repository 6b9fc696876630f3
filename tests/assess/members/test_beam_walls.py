"""Face plates and girders of line elements are checked as plates. Expected values are worked by hand."""

from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest

import fepost
from fepost.model import Section, Wall
from support.meshes import Mesh, rectangle, scrambled, with_case

X, Y, Z = np.eye(3)
YIELD, LENGTH = 315.0, 4000.0
PLATE = np.pi**2 * 206000 / (12 * (1 - 0.3**2))
FLAT = Section.of_walls(Wall(350, 0, 700, 10))
TEE = Section.of_walls(Wall(450, 0, 900, 8), Wall(910, 0, 20, 250))


def outstand_capacity(b, t, psi=1.0):
    """UR S35 Sec.5, Table 3, case 4 with method B."""
    k = (0.425 + (b / LENGTH) ** 2) * (3 - psi) / 2
    return YIELD * min(1, 1 / (YIELD / (k * PLATE * (t / b) ** 2) + 0.51))


def deck():
    mesh, corners = Mesh(), rectangle(LENGTH, 1600)
    mesh.plate(corners, 10, 8, thickness=30)
    for start, end in pairwise([*corners, corners[0]]):
        mesh.hold(start, end)
    return mesh


def girder(section):
    mesh = deck()
    mesh.beams((0, 800, 0), (LENGTH, 800, 0), section, offset=(0, 0, 15))
    return mesh.model()


def face_plate(section):
    mesh = deck()
    mesh.plate(rectangle(LENGTH, 700, (0, 800, 0), X, Z), 10, 2, thickness=20)
    for x in (0, LENGTH):
        mesh.hold((x, 800, 0), (x, 800, 700))
    mesh.beams((0, 800, 700), (LENGTH, 800, 700), section, y_axis=Y)
    return mesh.model()


def loaded(model, plating, beam):
    return with_case(model, [-plating, 0, 0, 0, 0, 0], axial=-beam)


def check(model, **options):
    result = fepost.check(model, **{"yield_stress": YIELD, "corrosion": 0, "criterion": "AC-2"} | options)
    return result, {name: column[0] for name, column in dict(result.stiffeners).items()}


@pytest.mark.parametrize("beam", [60, np.nan])
def test_a_flat_girder_is_an_outstand(beam):
    result, row = check(loaded(girder(FLAT), 60, beam))
    assert row["utilisation"] == pytest.approx(60 / outstand_capacity(700, 10))
    assert (result.verdict, row["role"], row["model"], row["free_edge"]) == ("fail", "girder", "UP-B", "long")
    assert result.mesh["utilisation"][-10:] == pytest.approx(row["utilisation"])
    assert row["sizing"] == "not sized: a face plate or girder"
    sheet = str(result.explain("S1"))
    assert "web at its highest" in sheet
    assert "These steps reproduce" in sheet


def test_the_bending_of_an_offset_girder_follows_from_its_centroid_and_the_plating():
    _, row = check(loaded(girder(FLAT), 0, 15))
    assert (row["sigma_x"], row["psi_x"]) == pytest.approx((30, 0))
    assert row["utilisation"] == pytest.approx(30 / outstand_capacity(700, 10, psi=0))


def test_the_web_of_a_tee_is_held_on_both_edges():
    slenderness = np.sqrt(YIELD / (4 * PLATE * (8 / 900) ** 2))
    capacity = YIELD * 1.13 * (1 / slenderness - 0.22 / slenderness**2)
    result, row = check(loaded(girder(TEE), 80, 80))
    assert (row["utilisation"], row["free_edge"]) == (pytest.approx(80 / capacity), "")
    assert result.verdict == "pass"


def test_the_shear_of_a_web_is_the_change_of_its_force():
    model = loaded(girder(TEE), 0, 0)
    results = model.cases[0].read()
    x = model.nodes.xyz[model.lines.nodes[:, :2], 0].mean(axis=1)
    case = replace(model.cases[0], read=lambda: replace(results, axial=-0.01 * x))
    assert check(replace(model, cases=(case,)))[1]["tau"] == pytest.approx(0.01 * TEE.area / 8)


def test_shear_near_one_end_is_not_spread_over_the_span():
    """As under a heavy load 2,000 from the end, with no compression in the web."""
    model = with_case(girder(TEE), [1, 0, 0, 0, 0, 0], axial=lambda at: 0.1 * np.minimum(at[:, 0], 2000))
    for each in (model, scrambled(model)):
        result, row = check(each)
        assert row["tau"] == pytest.approx(0.1 * TEE.area / 8)
        assert result.verdict == "fail"


def test_the_flange_of_a_girder_is_an_outstand_on_each_side():
    wide = Section.of_walls(Wall(450, 0, 900, 25), Wall(904, 0, 8, 600))
    _, row = check(loaded(girder(wide), 50, 50))
    assert (row["field"], row["b"], row["t"]) == ("flange outstand", 300, 8)
    assert row["utilisation"] == pytest.approx(50 / outstand_capacity(300, 8))


def test_a_face_plate_is_checked_net_in_its_worst_case_and_in_any_numbering():
    model = face_plate(Section.of_walls(Wall(0, 0, 500, 7)))
    for each in (model, scrambled(model)):
        for stress in (-60, 60, 1):
            each = loaded(each, 0, stress)
        result, row = check(each, corrosion=1)
        assert row["utilisation"] == pytest.approx(60 / outstand_capacity(250, 6))
        assert result.verdict == "fail"


def test_a_rod_is_the_most_slender_flange_that_the_rules_allow():
    model = face_plate(Section(area=6000, is_rod=True))
    result, row = check(loaded(model, 120, 120))
    assert (result.verdict, row["utilisation"]) == ("pass", pytest.approx(120 / YIELD))
    assert (2 * row["b"] * row["t"], row["b"] / row["t"]) == pytest.approx((6000, 12 * np.sqrt(235 / YIELD)))
    assert any("only an area" in text for text in result.findings.basis.assumptions)
    assert check(loaded(model, 0, 330))[1]["status"] == "fail"


def test_a_section_that_may_be_wider_than_that_is_not_assumed():
    wide = Section(area=4000, inertia_about_y=1e5, inertia_about_z=4000 * 600**2 / 12)
    result, row = check(loaded(face_plate(wide), 80, 80))
    assert (result.verdict, row["reason"]) == ("not assessed", "see the account: elements:face-plates")


def test_a_book_with_no_check_of_an_outstand_leaves_it_to_the_bound():
    options = {"rules": "kr-hslc", "criterion": None}
    slender, stocky = (face_plate(Section.of_walls(Wall(0, 0, 400, t))) for t in (4, 20))
    assert "elements:face-plates" in check(loaded(slender, 60, 60), **options)[0].account["id"]
    assert "bounded:face-plates" in check(loaded(stocky, 60, 60), **options)[0].account["id"]


def test_a_girder_that_calculix_solved(corpus):
    """A flat bar 700 x 8 at 120 MPa, which as an outstand buckles at 10 to 31."""
    stem = corpus.parent / "faults/ships/beam_girder"
    result = fepost.check(f"{stem}.inp", f"{stem}.dat.xz", yield_stress=315, criterion="AC-2")
    assert result.verdict == "fail"
    assert 120 / 31 < result.stiffeners["utilisation"][0] < 120 / 9
