"""The viewer without a window. Expected values come from the geometry of the models and from their tables."""

import sys
from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from matplotlib.colors import to_rgb
from matplotlib.image import imread
from typer.testing import CliRunner

import fepost
from fepost.cli.app import app
from fepost.cli.view import _FIELDS
from fepost.model import InputError
from fepost.results.colours import FAILING, NOT_ASSESSED, PASSING, rgb_bytes
from fepost.results.stored import save_findings
from fepost.view import lettering, picture
from fepost.view.viewer.fields import FIELDS
from fepost.view.viewer.keys import after_key
from fepost.view.viewer.launch import plot_findings
from fepost.view.viewer.picking import cell_at
from fepost.view.viewer.review import Review
from fepost.view.viewer.view import Selection, View, parse_clip
from support.eigen_panels import pierced_outstand, pinched
from support.findings import deck_model, strip_findings
from support.meshes import Mesh, with_case


@pytest.fixture(scope="module")
def deck():
    return Review(fepost.check(deck_model()).findings, "my results")


@pytest.fixture(scope="module")
def stored(deck, tmp_path_factory):
    folder = tmp_path_factory.mktemp("stored")
    save_findings(deck.findings, folder / "results.vtkhdf")
    return folder


@cache
def three_decks(stress):
    """Plates at z = 0, 500 and 1000. The middle one is the thinnest, and the others hide it."""
    mesh = Mesh()
    for z, thickness in ((0, 30), (500, 8), (1000, 25)):
        corners = np.array([(0, 0, z), (2400, 0, z), (2400, 800, z), (0, 800, z)], float)
        mesh.plate(corners, 6, 3, thickness=thickness, group=f"z{z}")
        for start, end in zip(corners, np.roll(corners, -1, axis=0), strict=True):
            mesh.hold(start, end, "123456")
    return Review(fepost.check(with_case(mesh.model(), [-stress, 0, 0, 0, 0, 0])).findings)


def heights(review, frame):
    mesh = review.findings.mesh
    return set(mesh.points[frame.corners, 2].ravel())


def seen_along(frame, pose, point):
    right = np.cross(pose.up, pose.towards_eye)
    right /= np.linalg.norm(right)
    return (
        500
        * (frame.points - point)
        @ np.array([right, np.cross(pose.towards_eye, right), pose.towards_eye]).T
    )


@pytest.mark.parametrize(
    ("stress", "wording"), [(150, "Hotspot 1 of 1"), (10, "No failure; highest spot 1 of 3")]
)
def test_a_buried_hotspot_is_laid_bare(stress, wording):
    review = three_decks(stress)
    view = after_key(review, View(group="z0", clip=parse_clip("z<100"), threshold=50.0), "n")
    frame, pose = review.frame(view), review.pose(view)
    assert wording in frame.captions.showing
    assert heights(review, frame) == {0, 500}
    own = review.shape.cells_of(view.focus)
    assert set(review.findings.mesh.thickness[own]) == {8}
    for cell in own:
        assert cell_at(frame, seen_along(frame, pose, review.shape.centroids[cell])) == cell


def test_filters_say_what_failure_they_hide():
    review = three_decks(150)
    for view, left in ((View(clip=parse_clip("z < 500 mm")), {0}), (View(group="z1000"), {1000})):
        frame = review.frame(view)
        assert heights(review, frame) == left
        assert frame.captions.hidden == "Hidden: 1 failing panel."


def test_the_threshold_keeps_what_is_not_assessed():
    review = Review(strip_findings([0.3, np.nan, 1.1]))
    frame = review.frame(View(threshold=1.0, selected=review.member_of(View(), 1)))
    assert frame.cells.tolist() == [1, 2]
    np.testing.assert_array_equal(frame.rgb, rgb_bytes((NOT_ASSESSED, FAILING[0])))
    assert "stays in grey" in frame.captions.hidden
    assert frame.captions.card.title == "Panel 2: not assessed"
    assert ("Reason", "laminate") in frame.captions.card.rows


@pytest.mark.parametrize("field", FIELDS)
def test_every_colour_of_a_field_is_in_its_legend(deck, field):
    assert field in _FIELDS
    for case in (None, "1"):
        frame = deck.frame(View(field=field, case=case))
        legend = rgb_bytes(tuple(colour for colour, _ in frame.captions.legend))
        assert len(frame.corners) == 64
        assert set(map(tuple, frame.rgb)) <= set(map(tuple, legend))


@pytest.mark.parametrize(
    ("field", "case", "value"), [("sigma_x", "1", 80.1), ("sigma_y", "1", 10), ("sigma_x", None, 150)]
)
def test_the_legend_brackets_the_applied_stress(deck, field, case, value):
    frame = deck.frame(View(field=field, case=case))
    label = dict(frame.captions.legend)["#" + frame.rgb[0].tobytes().hex()]
    low, high = map(float, label.split(" to "))
    assert low <= value <= high


def test_a_card_gives_the_case_shown_and_the_command(deck):
    frame = deck.frame(View(case="1", selected=Selection("panel", 2)))
    rows = dict(frame.captions.card.rows)
    assert (rows["a, b, t"], rows["Stress x, y"]) == ("3200, 800, 14 mm", "80.1, 10.0 MPa")
    assert frame.captions.card.command == "fepost explain 'my results' 2 --case 1"
    # The model is 3200 mm across, which is 1 in the frame.
    sides = np.abs(np.diff(frame.marks.rectangle, axis=1))[:2, 0]
    np.testing.assert_allclose(sides, [[1, 0, 0], [0, 0.25, 0]], atol=1e-9)


@pytest.mark.parametrize(("member", "title"), [("S2", "Stiffener S2"), ("P1", "Pillar P1")])
def test_a_line_member_can_be_hit(deck, member, title):
    view = deck.opening(View(), member=member)
    frame, middle = deck.frame(view), deck.shape.centroids[deck.shape.cells_of(view.focus)[1]]
    assert deck.member_of(view, cell_at(frame, seen_along(frame, deck.pose(view), middle))) == view.focus
    assert frame.captions.card.title.startswith(title)


def test_keys_step_round(deck):
    def after(keys, back=False):
        view = View()
        for key in keys.split():
            view = after_key(deck, view, key, back)
        return view

    assert [after(keys).case for keys in ("c", "c c", "c c c", "c e")] == ["1", "2", None, None]
    assert after("c", back=True).case == "2"
    assert [str(after(keys).clip) for keys in ("z", "z up", "z z", "z z z")] == [
        "z < -1500 mm",
        "z < -1400 mm",
        "z > -1500 mm",
        "None",
    ]
    assert after("f t g x n escape") == View(field="plate")


@pytest.mark.parametrize(
    "choice",
    [
        {"field": "stress"},
        {"case": 9},
        {"group": "keel"},
        {"hotspot": 0},
        {"hotspot": 99},
        {"member": "S99"},
        {"clip": "z=3"},
        {"threshold": np.nan},
        {"screenshot": "view.jpg"},
    ],
    ids=str,
)
def test_a_wrong_choice_is_refused(deck, choice):
    with pytest.raises(InputError):
        plot_findings(deck.findings, **choice)


def test_markup_is_lettered_as_typed():
    for name in ("<script>", "$x^2$", "a|b", "Längsträger"):
        assert lettering.text_width(name, 20) == pytest.approx(
            sum(lettering.text_width(letter, 20) for letter in name), abs=2
        )
    assert "".join(lettering.wrapped("x" * 90 + " y", 100, 14)) == "x" * 90 + " y"


def test_chinese_letters_are_not_blank_boxes():
    if lettering._font_file("甲", False) == lettering._font_file("a", False):
        pytest.skip("no font with Chinese letters is installed")
    boards = [lettering.Board(40, 40, "white") for _ in range(2)]
    for board, letter in zip(boards, "甲板", strict=True):
        board.put(0, letter, 20)
    assert (boards[0].pixels(40) != boards[1].pixels(40)).any()


@pytest.mark.usefixtures("graphics")
def test_a_screenshot_needs_no_display(tmp_path, monkeypatch):
    monkeypatch.delenv("DISPLAY", raising=False)
    name = "$x^{2$ a|b Längsträger 甲板"
    findings = strip_findings([0.9, np.nan, 1.1], group=name)
    findings = replace(findings, basis=replace(findings.basis, rules_title=name))
    plot_findings(findings, group=name, screenshot=tmp_path / "view.png")
    pixels = imread(tmp_path / "view.png")
    # The strip fills the width left of the side bar.
    for column, colour in zip((190, 510, 830), (PASSING[-1], NOT_ASSESSED, FAILING[0]), strict=True):
        np.testing.assert_allclose(pixels[450, column, :3], to_rgb(colour), atol=0.08)


@pytest.mark.skipif(sys.platform != "linux", reason="only X11 can lack a display")
@pytest.mark.parametrize(
    ("options", "message"), [([], "no display"), (["--screenshot", "view.png"], "Install OSMesa")]
)
def test_missing_graphics_give_a_message(stored, monkeypatch, options, message):
    monkeypatch.chdir(stored)
    monkeypatch.delenv("DISPLAY", raising=False)
    monkeypatch.setattr(picture, "_COMMAND", (sys.executable, "-S", "-c", "raise SystemExit(139)"))
    monkeypatch.setattr("pyvista.OFF_SCREEN", False)
    result = CliRunner().invoke(app, ["view", ".", *options])
    assert result.exit_code == 2
    assert message in " ".join(result.output.split())


@pytest.mark.parametrize("script", ["print('vtkEGLRenderWindow')", "raise SystemExit(139)"])
def test_a_display_that_gives_no_window_is_refused(monkeypatch, script):
    monkeypatch.setenv("DISPLAY", "unused")
    monkeypatch.setattr(picture, "_TRIAL", (sys.executable, "-S", "-c", script))
    with pytest.raises(picture.PictureError, match="no window could be opened"):
        picture.require_graphics.__wrapped__(window=True)


def test_a_panel_shows_its_mode_in_the_governing_case_and_both_factors():
    review, selected = Review(fepost.check(pinched()).findings), Selection("panel", 1)
    panels = review.findings.panels
    for case, is_drawn in ((None, True), ("1", True), ("2", False)):
        frame = review.frame(View(selected=selected, case=case, field="eigenvalue"))
        assert frame.captions.has_buckle == bool(len(frame.marks.contours)) == is_drawn
    frame = review.frame(View(selected=selected))
    assert abs(frame.marks.contours[frame.marks.is_crest, :, 0].mean()) < 0.02  # under the load, mid-length
    texts = [text for _, text in frame.captions.card.rows]
    assert f"{panels['eigenvalue'][0]:.3g} of the true panel" in texts
    assert f"{panels['eigenvalue_rule'][0]:.3g} of the rule's rectangle" in texts
    assert {"eta_rule", "eta_eigen", "eigenvalue"} <= set(review.fields)


def test_a_panel_without_a_rectangle_is_shown_with_none():
    frame = Review(fepost.check(pierced_outstand()).findings).frame(View(selected=Selection("panel", 1)))
    assert len(frame.marks.contours)
    assert not len(frame.marks.rectangle)
    assert "a, b, t" not in dict(frame.captions.card.rows)
