"""Where the job or the rule leaves a doubt, the check errs on the safe side. Sizes are the model's own."""

from itertools import pairwise

import numpy as np
import pytest

import fepost
from fepost.model import Section
from support.meshes import TEE, Mesh, rectangle, with_case

ALL = "[[assign]]\nall = true\n"
FIRST_ELEMENTS = "[[assign]]\nbox = { x = [100, 400] }\n"
TUBE = Section.of_tube(80, 70)


def deck(pillar=TUBE, *, bare=False, held=True):
    """2400 x 2400 x 12 mm with two stiffeners, and a pillar of 6000 mm under a corner."""
    mesh, corners = Mesh(), rectangle(2400, 2400)
    mesh.plate(corners, 6, 6, group="deck")
    for start, end in zip(corners, np.roll(corners, 1, axis=0), strict=True):
        if held:
            mesh.hold(start, end)
        else:
            mesh.plate([start, end, end - (0, 0, 1000), start - (0, 0, 1000)], 6, 1)
    for y in () if bare else (800, 1600):
        mesh.beams((0, y, 0), (2400, y, 0), TEE, group="longs")
    nodes = mesh.nodes([(0, 0, -z) for z in (0, 2000, 4000, 6000)])
    mesh.lines(np.stack([nodes[:-1], nodes[1:]], axis=1), pillar)
    mesh.hold((0, 0, -6000), (0, 0, -5999))
    return with_case(mesh.model(), [-100, -10, 0, 20, 0, 0], axial=-100)


@pytest.fixture
def check(tmp_path):
    def checked(text, model=None, **options):
        (tmp_path / "job.toml").write_text(f"# A job.\n{text}")
        return fepost.check(model or deck(), job=tmp_path / "job.toml", **options)

    return checked


@pytest.mark.parametrize(
    ("keys", "span", "length"),
    [
        ("span = 1200", 1200, 6000),
        ("column_length = 1200", 2400, 1200),
        ("span = 1200\ncolumn_length = 3000", 1200, 3000),
    ],
)
def test_span_and_column_length_keep_to_their_own_members(check, keys, span, length):
    found = check(ALL + keys)
    assert found.stiffeners["span"] == pytest.approx(span)
    assert found.pillars["length"] == pytest.approx(length)


@pytest.mark.parametrize(
    ("text", "table", "column", "expected"),
    [
        (FIRST_ELEMENTS + "span = 400", "stiffeners", "span", 2400),
        (FIRST_ELEMENTS + "span = 4000", "stiffeners", "span", 4000),
        (FIRST_ELEMENTS + "tripping_span = 400", "stiffeners", "tripping_span", np.nan),
        (FIRST_ELEMENTS + "panel = { a = 2400, b = 400 }", "panels", "b", 800),
        ("[[assign]]\nbox = { z = [-1500, -500] }\ncolumn_length = 1200", "pillars", "length", 6000),
    ],
)
def test_a_clipped_member_gains_nothing(check, text, table, column, expected):
    found = check(text)
    assert getattr(found, table)[column] == pytest.approx(expected, nan_ok=True)
    assert any("only some of their elements" in warning for warning in found.warnings)


def test_a_clipped_stiffener_stays_sniped(check):
    found = check(FIRST_ELEMENTS + 'ends = "continuous"', deck(held=False))
    assert list(found.stiffeners["ends"]) == ["sniped"] * 2


@pytest.mark.parametrize(
    "text",
    [
        '[[assign]]\ngroup = "longs"\nsafety_factor = 1.5',
        "safety_factor = 1.5\n" + FIRST_ELEMENTS + "stiffener_safety_factor = 1.0",
    ],
)
def test_a_stiffener_takes_the_highest_safety_factor_of_its_elements(check, text):
    expected = check(ALL + "stiffener_safety_factor = 1.5").stiffeners["eta_stiffener"]
    assert check(text).stiffeners["eta_stiffener"] == pytest.approx(expected)


@pytest.mark.parametrize("element", [1, 36])
def test_a_resized_panel_takes_its_weakest_profile(check, element):
    text = ALL + 'panel = { a = 2400, b = 600 }\nprofile = "FB 60x6"\n'
    text += f'[[assign]]\nelements = [{element}]\nprofile = "T 300x10+100x15"'
    assert list(check(text, deck(bare=True)).panels["hw"]) == [60]


def test_a_resized_panel_without_profile_says_that_its_stiffeners_are_unchecked(check):
    found = check(ALL + "panel = { a = 2400, b = 400 }", deck(bare=True))
    assert any("the stiffeners that the mesh lacks are not checked" in text for text in found.warnings)


@pytest.mark.parametrize(("section", "inner"), [(TUBE, 143), (Section.of_tube(80), 0)])
def test_corrosion_takes_both_faces_of_a_pillar(check, section, inner):
    # Euler, with r^2 = (D^2 + d^2)/16 for a ring; below half the yield stress in both.
    euler = np.pi**2 * 206000 * (157**2 + inner**2) / 16 / 7000**2
    found = check("corrosion = 3\n" + ALL + "column_length = 7000", deck(section))
    assert found.pillars["eta_act"] == pytest.approx(100 / euler)


def test_a_clipped_stiffener_keeps_the_corrosion_of_its_plating(check):
    text = '[[assign]]\ngroup = "deck"\ncorrosion = 3\n' + FIRST_ELEMENTS + "corrosion = 0.5"
    assert check(text).stiffeners["tw"] == pytest.approx(11 - 3)


def test_one_element_does_not_waive_the_column_check_of_a_corrugation(check):
    mesh, folds = (
        Mesh(),
        [(0, 0), (800, 0), (1200, 700), (2000, 700), (2400, 0), (3200, 0), (3600, 700), (4400, 700)],
    )
    webs = mesh.extrude(folds, 12000, 12, 2)[1::2]
    for start, end in pairwise(folds):
        for x in (0, 12000):
            mesh.hold((x, *start), (x, *end))
    for fold in (folds[0], folds[-1]):
        mesh.hold((0, *fold), (12000, *fold))
    model = with_case(mesh.model(), [-80, 0, 0, 0, 0, 0])
    found = check(f"[[assign]]\nelements = [{webs[0][5] + 1}]\ncolumn = false", model)
    assert list(found.pillars["status"]) == ["pass"] * 3


def test_a_loaded_free_edge_is_open_although_another_case_governs(check):
    mesh, corners = Mesh(), rectangle(2400, 300)
    mesh.plate(corners, 8, 2)
    for start, end in ((0, 1), (1, 2), (3, 0)):
        mesh.hold(corners[start], corners[end])
    along = with_case(mesh.model(), [-70, 0, 0, 0, 0, 0])
    both = with_case(along, [0, -100, 0, 0, 0, 0])
    assert check("", both).verdict == "fail"
    found = check("", both, eigenvalue="off")
    assert list(found.panels["reason"]) == ["see the account: elements:free-edge"]
    assert check("", along).verdict == "pass"
