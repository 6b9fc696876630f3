"""Brackets, face plates and web stiffeners in the verdict. Limits are worked by hand, for 315 MPa."""

import numpy as np
import pytest

from fepost.model import Section, Wall
from support.meshes import TEE, Mesh, rectangle, scrambled, with_case
from support.requirements import against, checked, entry, stiffened_deck

pytestmark = pytest.mark.quick
U = (315 / 235) ** 0.5
UP, ACROSS = (0, 0, 1), (0, 1, 0)
GAP = "flange-breadth-between-tripping-brackets"


def flat(height, thickness=12):
    return Section.of_walls(Wall(height / 2, 0, height, thickness))


def triangle(mesh, heel, one, other, thickness):
    """A bracket whose arms lead from `heel` to the two toes, in steps of 200."""
    heel, arms = np.array(heel, float), np.subtract([one, other], heel)
    count = round(np.linalg.norm(arms[0]) / 200)
    for i in range(count):
        for j in range(count - i):
            corners = [[(i, j), (i + 1, j), (i, j + 1)], [(i + 1, j), (i + 1, j + 1), (i, j + 1)]]
            for each in corners[: 1 + (i + j < count - 1)]:
                mesh.shells(
                    mesh.nodes(heel + np.array(each) @ arms / count), thickness=thickness, group="bracket"
                )


def girder(length=9600, brackets=(), bracket_t=16, flange=200, of_beams=False, keep=None):
    """A web 800 by 12 on plating, between two bulkheads, with a face plate 16 thick."""
    mesh, count = Mesh(), length // 200
    deck = rectangle(length, 1600, origin=(0, -800, 0))
    mesh.plate(deck, count, 8, thickness=16)
    mesh.plate(rectangle(length, 800, y=UP), count, 4, group="web", keep=keep)
    if of_beams:
        bar = Section.of_walls(Wall(0, 0, 16, flange))
        mesh.beams((0, 0, 800), (length, 0, 800), bar, group="face")
    else:
        face = rectangle(length, flange, origin=(0, -flange / 2, 800))
        mesh.plate(face, count, 2, thickness=16, group="face")
    for side in range(4):
        mesh.hold(deck[side - 1], deck[side], "123")
    for x in (0, length):
        mesh.hold((x, 0, 0), (x, 0, 800), "123")
        mesh.hold((x, -200, 800), (x, 200, 800), "123")
    for x in brackets:
        triangle(mesh, (x, 0, 0), (x, 0, 800), (x, 800, 0), bracket_t)
    return mesh


def run(mesh, folder, job="", rules="bki", seed=None):
    model = with_case(mesh.model(), [-10, 0, 0, 0, 0, 0])
    return checked(model if seed is None else scrambled(model, seed), folder, job, rules=rules, corrosion=0)


def about(result, word):
    return {name: state for name, state in against(result).items() if word in name}


def limit(result, requirement):
    """The required and the actual size of the worst member."""
    table = result.slenderness
    row = np.flatnonzero(table["requirement"] == requirement)[0]
    return table["required"][row], table["actual"][row]


@pytest.mark.parametrize(("of_beams", "kind"), [(False, "panel"), (True, "stiffener")])
@pytest.mark.parametrize(
    ("brackets", "entry_name", "state", "gap"),
    [
        ((), "slenderness-doubt", "open", 9600),
        ((2400,), "slenderness", "failed", 7200),
        ((3200, 6400), "slenderness-doubt", "open", 3200),
        ((2400, 4800, 7200), "", "", 2400),
    ],
)
def test_the_gap_between_tripping_brackets(tmp_path, of_beams, kind, brackets, entry_name, state, gap):
    """The flange allows 0.022 x 200 x sqrt(0.5)/u = 2.7 m, so 3 or 4 m count. A mesh may omit brackets."""
    result = run(girder(brackets=brackets, of_beams=of_beams), tmp_path, seed=len(brackets))
    name = f"{entry_name}:{kind}-{GAP}"
    assert about(result, GAP) == ({name: state} if state else {})
    if state:
        assert f"for {gap} mm, where 3000 is allowed" in entry(result, name).text


def test_a_broad_flange_needs_fewer_brackets(tmp_path):
    """0.022 x 320 x sqrt(5120/8320)/u = 4.77 m."""
    assert not about(run(girder(9200, (4600,), flange=320, of_beams=True), tmp_path), GAP)
    assert about(run(girder(9600, (4800,), flange=320, of_beams=True), tmp_path), GAP)


@pytest.mark.parametrize("of_beams", [False, True])
@pytest.mark.parametrize(("span", "states"), [(3000, []), (6000, ["failed"])])
def test_the_job_gives_the_brackets_that_the_mesh_lacks(tmp_path, of_beams, span, states):
    result = run(girder(of_beams=of_beams), tmp_path, f'[[assign]]\ngroup = "face"\ntripping_span = {span}')
    assert list(about(result, GAP).values()) == states
    assert entry(result, "job:assign-1").state == "checked"


def test_under_s35_the_details_are_advice(tmp_path):
    result = run(girder(brackets=(2400,), bracket_t=8), tmp_path, rules="s35")
    assert not against(result)
    assert entry(result, f"slenderness-advice:panel-{GAP}").state == "immaterial"


def test_a_hatch_girder_needs_a_flange_of_four_tenths_of_its_depth(tmp_path):
    def states(flange, brackets):
        result = run(girder(7200, brackets, flange=flange, of_beams=True), tmp_path, rules="bki-hatch")
        return list(about(result, "girder-flange-breadth").values())

    assert (states(319, (3600,)), states(321, (3600,)), states(200, (2400, 4800))) == (["failed"], [], [])


@pytest.mark.parametrize(("t", "fails"), [(15.0, True), (15.2, False)])
def test_a_bare_tripping_bracket_needs_a_75th_of_its_edge(tmp_path, t, fails):
    result = run(girder(4800, (2400,), bracket_t=t), tmp_path)
    assert limit(result, "thickness without edge stiffener") == pytest.approx((800 * 2**0.5 / 75, t))
    assert list(about(result, "edge-stiffener").values()) == ["failed"] * fails


def end_bracket(thickness, bar=None):
    """Arms of 1200 in the corner between a deck and a bulkhead."""
    mesh = Mesh()
    for corners in rectangle(1600, 1600, (0, -800, 0)), rectangle(1600, 1600, (0, -800, 0), x=UP):
        mesh.plate(corners, 8, 8, thickness=25)
        for side in range(4):
            mesh.hold(corners[side - 1], corners[side], "123")
    triangle(mesh, (0, 0, 0), (1200, 0, 0), (0, 0, 1200), thickness)
    if bar:
        mesh.beams((1200, 0, 0), (0, 0, 1200), Section.of_walls(Wall(0, 0, bar, 14)), y_axis=ACROSS)
    return mesh


@pytest.mark.parametrize("seed", [None, 1])
def test_an_end_bracket_is_found_without_a_job(tmp_path, seed):
    """Its depth is half its edge, so C = 26."""
    result = run(end_bracket(20), tmp_path, seed=seed)
    assert limit(result, "bracket thickness") == pytest.approx((1200 / 2**0.5 * U / 26, 20))
    assert about(result, "bracket") == {"slenderness:panel-bracket-thickness": "failed"}


@pytest.mark.parametrize(("bar", "fails"), [(145, True), (150, False)])
def test_an_end_brackets_edge_stiffener(tmp_path, bar, fails):
    """It needs 75 x 1.697 u = 147 mm, and lets the bracket be 849 u/70 = 14.0 thick."""
    result = run(end_bracket(14.2, bar), tmp_path)
    assert list(about(result, "edge-stiffener").values()) == ["failed"] * fails
    assert not about(result, "bracket-thickness")
    assert "needs 14.03" in entry(result, "slenderness:panel-bracket-thickness").text


def test_a_tapered_floor_is_no_bracket(tmp_path):
    """Two triangles on either side of a keel girder, under one straight face bar."""
    mesh = Mesh()
    for side in (1, -1):
        corners = np.array([(-800, 0, 0), (800, 0, 0), (800, 1600 * side, 800), (-800, 1600 * side, 800)])
        mesh.plate(corners, 8, 4, thickness=25)
        triangle(mesh, (0, 0, 0), (0, 0, 800), (0, 1600 * side, 800), 10)
        for at in range(4):
            mesh.hold(corners[at - 1], corners[at], "123")
    mesh.plate(rectangle(1600, 800, (-800, 0, 0), y=UP), 8, 4)
    mesh.beams((0, -1600, 800), (0, 1600, 800), Section.of_walls(Wall(0, 0, 10, 60)))
    result = run(mesh, tmp_path)
    assert not about(result, "bracket-thickness") | about(result, "edge-stiffener")


@pytest.mark.parametrize(("length", "bar", "states"), [(1200, 60, ["open"]), (1200, 70, []), (600, 50, [])])
def test_the_edge_stiffener_of_an_opening(tmp_path, length, bar, states):
    """50 l u: 69.5 mm for a side of 1.2 m, and at least 50."""
    hole = rectangle(length, 400, (800, 0, 200), y=UP)
    mesh = girder(2800, keep=lambda at: ~((at >= hole[0]) & (at <= hole[2])).all(axis=1))
    mesh.frame(hole, Section.of_walls(Wall(0, 0, bar, 10)), y_axis=ACROSS)
    assert list(about(run(mesh, tmp_path), "at-openings").values()) == states


def inertia(height, spacing):
    """Of a flat bar 12 thick on 0.8 of this spacing of the web, in cm4, by the parallel axis theorem."""
    bar, plate = 12 * height, 0.8 * spacing * 12
    return (
        bar * height**2 / 12 + plate * 144 / 12 + bar * plate / (bar + plate) * (height / 2 + 6) ** 2
    ) / 1e4


@pytest.mark.parametrize(("height", "fails"), [(38, True), (45, False)])
@pytest.mark.parametrize("seed", [None, 2])
def test_a_stiffener_across_a_web(tmp_path, height, fails, seed):
    """1.14e-5 x 0.8 x 800^2 x 12 x (2.5 - 2) x 315/235 = 46.9 cm4."""
    mesh = girder(2400)
    for x in (800, 1600):
        mesh.beams((x, 0, 0), (x, 0, 800), flat(height), y_axis=ACROSS)
    result = run(mesh, tmp_path, seed=seed)
    assert (inertia(height, 800) < 46.9) == fails
    assert list(about(result, "web-stiffener").values()) == ["failed"] * fails
    assert inertia(limit(result, "web stiffener height")[0], 800) == pytest.approx(46.94, rel=1e-3)


@pytest.mark.parametrize(("height", "fails"), [(80, True), (100, False)])
def test_a_stiffener_along_a_web(tmp_path, height, fails):
    mesh = girder(2400)
    mesh.beams((0, 0, 400), (2400, 0, 400), flat(height), y_axis=ACROSS)
    needed = 0.72 * 2.4**2 * (12 * height + 0.8 * 400 * 12) / 100 / 0.78
    result = run(mesh, tmp_path)
    assert (inertia(height, 400) < needed) == fails
    assert list(about(result, "web-stiffener").values()) == ["failed"] * fails
    text = entry(result, "slenderness:stiffener-web-stiffener-height").text
    assert f"has {inertia(height, 400):.0f} cm4, and needs {needed:.0f}." in text


@pytest.mark.parametrize(
    ("height", "side", "gap"),
    [(300, 1, 1800), (150, 1, np.nan), (300, -1, np.nan)],
    ids=["full", "low", "far"],
)
@pytest.mark.parametrize("seed", [None, 3])
def test_a_tripping_bracket_shortens_the_torsional_span(tmp_path, height, side, gap, seed):
    mesh = stiffened_deck(section=TEE)
    mesh.shells(mesh.nodes([(600, 700, 0), (600, 1050, 0), (600, 700, side * height)]))
    table = run(mesh, tmp_path, seed=seed).stiffeners
    assert table["span"] == pytest.approx([2400, 2400])
    assert np.sort(table["tripping_span"]) == pytest.approx([gap, np.nan], nan_ok=True)


def test_a_tripping_bracket_on_a_stiffener_of_shells(tmp_path):
    mesh, deck = Mesh(), rectangle(2400, 1600)
    mesh.plate(deck, 12, 8, thickness=14)
    for side in range(4):
        mesh.hold(deck[side - 1], deck[side], "3")
    mesh.plate(rectangle(2400, 200, (0, 800, 0), y=UP), 12, 1)
    mesh.shells(mesh.nodes([(800, 800, 0), (800, 1000, 0), (800, 800, 200)]))
    assert run(mesh, tmp_path).stiffeners["tripping_span"] == pytest.approx([1600])
