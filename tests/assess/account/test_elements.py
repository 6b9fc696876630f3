"""What the rule's checks leave out is open where it buckles in theory, and immaterial where it is sound."""

from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
from scipy.linalg import eigh

import fepost
from fepost.assess.account.doubts.bending import transverse_bending_k
from fepost.model import Section, Wall
from support.meshes import Mesh, rectangle, scrambled, with_case

X, Y, Z = np.eye(3)
E = 206000.0
PLATE = np.pi**2 * E / (12 * (1 - 0.3**2))  # sigma_E over (t/b)^2


@pytest.fixture
def check(tmp_path):
    def check(model, job="# empty", eigenvalue="off"):
        (tmp_path / "job.toml").write_text(job, encoding="utf-8")
        result = fepost.check(
            model, job=tmp_path / "job.toml", corrosion=0, criterion="AC-2", eigenvalue=eigenvalue
        )
        account = result.account
        assert account["elements"].sum() == result.mesh.n_cells
        assert "elements:unaccounted" not in account["id"]
        assert all(account["remedy"][account["state"] == "open"])
        return result

    return check


def ids(result, state="open"):
    account = result.account
    return account["id"][(account["state"] == state) & (account["topic"] == "elements")].tolist()


def text(result, name):
    return result.account["text"][result.account["id"] == name][0]


def held(mesh, corners, *divisions, **options):
    mesh.plate(corners, *divisions, **options)
    for start, end in pairwise([*corners, corners[0]]):
        mesh.hold(start, end)
    return mesh


def deck(length=4000):
    return held(Mesh(), rectangle(length, 1600), 10, 8, thickness=20, group="deck")


def along_x(mesh, stress, pressure=0.0, axial=None):
    return with_case(mesh.model(), [-stress, 0, 0, 0, 0, 0], pressure, -stress if axial is None else axial)


def with_ends_held(mesh):
    for x in (0, 4000):
        mesh.hold((x, 800, -700), (x, 800, 700))
    return mesh


def two_sided(height):
    mesh = deck()
    for side in (Z, -Z):
        mesh.plate(rectangle(4000, height, (0, 800, 0), X, side), 10, 2, thickness=16, group="bar")
    return with_ends_held(mesh)


def tapered():
    mesh = deck()
    mesh.plate(
        [(0, 800, 0), (4000, 800, 0), (4000, 800, 30), (0, 800, 290)], 10, 2, thickness=20, group="bar"
    )
    return with_ends_held(mesh)


def column(length, sides):
    """Walls between two decks, given by their lines in plan."""
    mesh = Mesh()
    stations = np.array([0, 900, 1000, 1100, 2000]) / 2000
    for z in (0, length):
        held(mesh, rectangle(2000, 2000, (-1000, -1000, z)), stations, stations, thickness=30)
    for p, q in sides:
        mesh.plate([(*p, 0), (*q, 0), (*q, length), (*p, length)], 1, 10, thickness=14, group="column")
    return mesh


ANGLE = [((0, 0), (100, 0)), ((0, 0), (0, 100))]
I_SECTION = [((0, y), (0, 0)) for y in (-100, 100)] + [
    ((x, y), (0, y)) for x in (-100, 100) for y in (-100, 100)
]


def girder(section, offset=10):
    mesh = deck()
    mesh.beams((0, 800, 0), (4000, 800, 0), section, offset=(0, 0, offset), group="girder")
    return mesh


def face_plate(section, length=4000):
    mesh = deck(length)
    mesh.plate(rectangle(length, 700, (0, 800, 0), X, Z), 10, 2, thickness=14)
    for x in (0, length):
        mesh.hold((x, 800, 0), (x, 800, 700))
    mesh.beams((0, 800, 700), (length, 800, 700), section, y_axis=Y, group="face")
    return mesh


def test_a_bar_on_both_faces_fails_unless_it_is_far_from_buckling(check):
    # 80 x 16 under 800 x 20 of plating has an Euler stress of 5 MPa; the plating alone, 1600 wide, 116.
    found = check(along_x(two_sided(40), 150))
    assert (found.verdict, ids(found)) == ("fail", [])
    assert check(along_x(two_sided(200), 40)).verdict == "pass"


def test_pressure_alone_fails_a_bar_on_both_faces_that_it_yields(check):
    # p s l^2/12 over t h^2/6 is 1,250 MPa.
    assert check(along_x(two_sided(40), 0, pressure=0.02)).verdict == "fail"


def test_a_tapered_strip_fails_at_its_low_end_in_any_numbering(check):
    model = tapered().model()
    for each in (model, scrambled(model)):
        found = check(with_case(each, [-150, 0, 0, 0, 0, 0]))
        assert (found.verdict, ids(found)) == ("fail", [])


@pytest.mark.parametrize(
    ("sides", "inertia", "area"), [(ANGLE, 14 * 100**3 / 12, 2800), (I_SECTION, 14 * 200**3 / 6, 8400)]
)
def test_an_open_column_of_shells_fails_at_its_euler_stress(check, sides, inertia, area):
    length = np.pi * np.sqrt(E * inertia / area / 80)
    model = column(length, sides).model()
    assert check(with_case(model, [0, 0, -80, 0, 0, 0])).pillars["eta_act"] == pytest.approx([1], rel=0.05)
    assert check(with_case(model, [0, 0, -10, 0, 0, 0])).verdict == "pass"
    assert check(with_case(model, [0, 0, 80, 0, 0, 0])).verdict == "pass"


def test_a_beam_girder_with_no_result_of_its_own_is_also_bounded_as_an_outstand(check):
    mesh, elastic = girder(Section.of_walls(Wall(350, 0, 700, 10))), 0.425 * PLATE * (10 / 700) ** 2
    assert ids(check(along_x(mesh, 1.02 * elastic, axial=np.nan))) == ["elements:beam-girders"]
    sound = check(along_x(mesh, 0.98 * elastic, axial=np.nan))
    assert (sound.verdict, "0.980 times" in text(sound, "bounded:beam-girders")) == ("pass", True)


def test_a_stocky_face_plate_is_open_where_it_sways(check):
    # 60 x 30 over 12 m: Euler gives 4 MPa, and a clamped web as its spring less than 130.
    narrow, wide = (Section.of_walls(Wall(0, 0, breadth, 30)) for breadth in (60, 400))
    assert ids(check(along_x(face_plate(narrow, 12000), 140))) == ["elements:face-plates"]
    assert check(along_x(face_plate(wide), 140)).verdict == "pass"


def test_a_small_rod_is_open_where_a_narrow_flange_would_sway_and_the_job_may_give_its_shape(check):
    mesh = face_plate(Section(area=1200, is_rod=True), 12000)
    assert ids(check(along_x(mesh, 140))) == ["elements:face-plates"]
    assert check(along_x(mesh, 40)).verdict == "pass"
    assert check(along_x(mesh, 110), '[[assign]]\ngroup = "face"\nprofile = "FB 150x8"').stiffeners["b"] == [
        75
    ]


def test_a_weak_stiffener_is_open_although_the_job_makes_its_panels_up(check):
    job = '[[assign]]\nall = true\nmodel = "UP-B"'
    weak, stout = Section.of_walls(Wall(30, 0, 60, 10)), Section.of_walls(Wall(150, 0, 300, 25))
    assert ids(check(along_x(girder(weak), 120), job)) == ["elements:unchecked-stiffeners"]
    assert check(along_x(girder(stout), 120), job).verdict == "pass"


@pytest.mark.parametrize("bays", [10, 20])
def test_longitudinals_do_not_pass_however_close_their_carlings(check, bays):
    # With 800 x 14 of plating, a bar 170 x 14 has an Euler stress of 93 MPa over 6 m.
    mesh = held(Mesh(), rectangle(6000, 4000), 20, 10, thickness=14)
    for y in range(800, 4000, 800):
        mesh.beams((0, y, 0), (6000, y, 0), Section.of_walls(Wall(92, 0, 170, 14)))
    for x in np.arange(1, bays) * 6000 / bays:
        mesh.beams((x, 0, 0), (x, 4000, 0), Section.of_walls(Wall(52, 0, 90, 10)))
    assert check(along_x(mesh, 120)).verdict != "pass"


def test_the_web_stiffeners_of_a_cross_tie_do_not_hold_it(check):
    # Flanges 200 x 16 on a web 1000 x 18 have an Euler stress of 12 MPa over 12 m, or 50 if clamped.
    mesh = Mesh()
    mesh.plate(rectangle(12000, 1000), 12, 2, thickness=18)
    for y in (0, 1000):
        mesh.plate(rectangle(12000, 200, (0, y, -100), X, Z), 12, 2, thickness=16)
    for x in (0, 12000):
        for start, end in (((0, 0), (1000, 0)), ((0, -100), (0, 100)), ((1000, -100), (1000, 100))):
            mesh.hold((x, *start), (x, *end))
    for x in range(1000, 12000, 1000):
        mesh.beams((x, 0, 0), (x, 1000, 0), Section.of_walls(Wall(84, 0, 150, 12)))
    pillars = check(along_x(mesh, 60)).pillars
    assert pillars["eta_act"] == pytest.approx([60 / 12.6], rel=0.02)


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("ships/knee", ["elements:bracketed-ends"]),
        ("ships/across_free_edge", ["elements:free-edge"]),
        ("rules/bending", ["elements:in-plane-bending"]),
        ("physics/skew_bending", ["elements:in-plane-bending"]),
        ("ships/slot_control", []),
        ("ships/bracketed_end", []),
    ],
)
def test_models_that_calculix_solved(corpus, name, expected):
    """Those that are open buckle or yield at about their load or below, by CalculiX or by plate theory."""
    stem = corpus.parent / "faults" / name
    result = fepost.check(
        next(stem.parent.glob(f"{stem.name}.inp*")), f"{stem}.dat.xz", yield_stress=315, eigenvalue="off"
    )
    assert ids(result) == expected
    assert (result.verdict == "pass") == (not expected)
    assert result.account["elements"].sum() == result.mesh.n_cells


def test_compression_across_a_free_edge_is_open_before_it_buckles_the_plate(check):
    mesh, corners = Mesh(), rectangle(2400, 300)
    mesh.plate(corners, 8, 2)
    for start, end in ((0, 1), (1, 2), (3, 0)):
        mesh.hold(corners[start], corners[end])
    # By Rayleigh, with w = y sin(pi x/a).
    elastic = (1.4 + np.pi**2 / 3 / 8**2) * PLATE * (12 / 2400) ** 2
    assert ids(check(with_case(mesh.model(), [0, -elastic, 0, 0, 0, 0]))) == ["elements:free-edge"]
    assert check(with_case(mesh.model(), [0, -elastic / 2, 0, 0, 0, 0])).verdict == "pass"


def ritz_bending_k(alpha):
    """Of a hinged plate under sigma_y from +1 to -1, with 40 sines along it."""
    m, x = np.arange(1, 41), (np.arange(2000) + 0.5) / 2000
    sines = np.sin(np.pi * m[:, None] * x)
    work = 2 * (sines * (1 - 2 * x)) @ sines.T / len(x)
    return min(1 / eigh(work * n**2, np.diag((m**2 / alpha**2 + n**2) ** 2))[0][-1] for n in (1, 2, 3))


@pytest.mark.parametrize("alpha", [1, 1.2, 1.5, 2, 3, 5, 10])
def test_the_factor_for_bending_across_a_plate_is_just_below_a_ritz_solution(alpha):
    assert 0.9 < transverse_bending_k(alpha) / ritz_bending_k(alpha) <= 1


@pytest.mark.parametrize(("skew", "column", "k"), [(60, 0, 23.9), (60, 1, ritz_bending_k(3)), (0, 0, 23.9)])
def test_bending_of_a_panel_is_not_averaged_away(check, skew, column, k):
    corners = np.array([(0, 0, 0), (2400, 0, 0), (2400 + skew, 800, 0), (0, 800, 0)], float)
    model, elastic = held(Mesh(), corners, 12, 6, thickness=5).model(), k * PLATE * (5 / 800) ** 2

    def bent(peak):
        size = (800, 2430)[column]
        return lambda at: np.outer(peak * (1 - 2 * at[:, 1 - column] / size), np.eye(6)[column])

    assert ids(check(with_case(model, bent(1.05 * elastic)))) == ["elements:in-plane-bending"]
    assert check(with_case(model, bent(0.5 * elastic))).verdict == "pass"


def oddments():
    """A sound deck, an L of plating apart from it, a tie rod and a dummy."""
    mesh = deck()
    mesh.plate(rectangle(2000, 2000, (0, 0, 3000)), 4, 4, keep=lambda at: at[:, :2].min(axis=1) < 500)
    mesh.hold((0, 0, 3000), (2000, 0, 3000))
    mesh.lines(mesh.nodes([(0, 0, 0), (0, 0, 3000)]), Section(area=500, is_rod=True), group="tie")
    mesh.beams((0, 800, 0), (4000, 800, 0), Section(area=0.1, is_rod=True))
    return mesh


def test_what_is_not_assessed_is_immaterial_only_while_no_case_compresses_it(check):
    pulled = along_x(oddments(), -50)
    found = check(pulled)
    assert (found.verdict, ids(found, "immaterial")) == (
        "pass",
        ["elements:dummies", "elements:uncompressed"],
    )
    assert "0.0 MPa" in text(found, "elements:uncompressed")
    sheared = check(with_case(pulled, [0, 0, 0, 30, 0, 0], axial=-40))
    assert (len(ids(sheared)), "elements:struts-without-inertia-1" in ids(sheared)) == (2, True)
    assert "40 MPa" in text(sheared, "elements:struts-without-inertia-1")
    (case,) = pulled.cases
    lacking = replace(case, read=lambda: replace(case.read(), axial=np.full(len(pulled.lines), np.nan)))
    assert ids(check(replace(pulled, cases=(lacking,)))) == ["elements:struts-without-inertia-1"]


@pytest.mark.parametrize(
    ("keys", "expected"),
    [
        ("panel = { a = 4000, b = 1600 }", []),
        ("panel = { a = 4000, b = 400 }", ["elements:unmeshed-stiffeners"]),
        ('panel = { a = 4000, b = 400 }\nprofile = "FB 250x20"', []),
        (
            "panel = { a = 4000, b = 1600 }\nopening = { length = 600, depth = 400 }",
            ["elements:unchecked-openings"],
        ),
    ],
)
def test_what_a_resized_panel_leaves_unchecked_is_open(check, keys, expected):
    assert ids(check(along_x(deck(), 30), f"[[assign]]\nall = true\n{keys}")) == expected


def test_a_free_edge_of_a_resized_panel_is_open(check):
    mesh = held(
        Mesh(), rectangle(4000, 1600), 10, 8, keep=lambda at: np.hypot(*(at[:, :2] - (2000, 800)).T) > 300
    )
    found = check(along_x(mesh, 10), "[[assign]]\nall = true\npanel = { a = 4000, b = 1600 }")
    assert ids(found) == ["elements:resized-free-edges"]


def test_excluded_elements_are_waived_with_the_reason_of_the_job(check):
    job = (
        '[[assign]]\ngroup = "bar"\nexclude = true\n[[waive]]\nid = "elements:excluded"\nreason = "Report 7."'
    )
    found = check(along_x(two_sided(40), 150), job)
    assert (found.verdict, ids(found, "waived")) == ("pass", ["elements:excluded"])
    assert "Report 7." in found.account["reason"]


def test_every_element_of_the_sample_hold_is_in_one_entry_and_none_is_open(checked_hold):
    account = checked_hold.findings.account
    held_by = np.bincount(account.of_cell, minlength=len(account.entries))
    assert held_by.sum() == len(checked_hold.findings.mesh)
    for entry, count in zip(account.entries, held_by, strict=True):
        if entry.topic == "elements":
            assert entry.state != "open"
            assert count in (0, entry.count), entry.id


@pytest.mark.parametrize(
    ("gap", "stress", "pressure", "expected"),
    [(40, 100, 0.03, []), (200, 100, 0, []), (300, 100, 0, ["end-gaps"]), (390, 10, 0.05, ["end-gaps"])],
)
def test_the_plating_in_a_long_gap_is_no_stiffener(check, gap, stress, pressure, expected):
    """At 100 MPa CalculiX finds the factors 3.5, 1.26 and 0.72 for the first three, with bars of shells.

    In the last, 50 N/mm over 390 mm is 1.7 times the plating's plastic moment.
    """
    stations = np.r_[0, np.linspace(gap, 2400 - gap, 7), 2400] / 2400
    mesh = held(Mesh(), rectangle(2400, 2400), stations, 6)
    for y in (800, 1600):
        mesh.beams((gap, y, 0), (2400 - gap, y, 0), Section.of_walls(Wall(103, 0, 194, 14)))
    for model in (along_x(mesh, stress, pressure), scrambled(along_x(mesh, stress, pressure))):
        result = check(model)
        assert ids(result) == [f"elements:{name}" for name in expected]
        assert (result.verdict == "pass") == (not expected)


@pytest.mark.parametrize(
    ("start", "face", "expected"),
    [(1500, 1, []), (1650, 1, ["elements:end-gaps"]), (1500, -1, ["elements:end-gaps"])],
)
def test_a_bar_that_is_broken_in_its_span_is_open(check, start, face, expected):
    """CalculiX finds that the broken bars buckle at under 40 MPa, and those that change face at 81."""
    mesh = held(Mesh(), rectangle(3000, 2100), 20, 6)
    for y in (700, 1400):
        mesh.plate(rectangle(1500, 160, (0, y, 0), X, Z), 10, 1)
        mesh.plate(rectangle(3000 - start, 160, (start, y, 0), X, face * Z), (3000 - start) // 150, 1)
    for model in (along_x(mesh, 90), scrambled(along_x(mesh, 90))):
        assert ids(check(model)) == expected


@pytest.mark.parametrize(("share", "is_open"), [(0.9, False), (1.1, True)])
def test_a_bracket_opposite_a_simple_support_is_bounded_with_both_ends_hinged(check, share, is_open):
    """194 x 12 on 367 x 12 of plating has I = 23.4e6 and Z = 142,600, and spans 2400 less its depth."""
    mesh = Mesh()
    mesh.plate(rectangle(2400, 1600), 12, 4)
    mesh.plate(rectangle(2400, 200, (0, 800, 0), X, Z), 12, 1)
    mesh.shells([mesh.nodes([(0, 800, 200), (200, 800, 200), (200, 800, 400), (0, 800, 400)])])
    mesh.shells([mesh.nodes([(200, 800, 200), (400, 800, 200), (200, 800, 400)])])
    mesh.shells([mesh.nodes([(0, 800, 400), (200, 800, 400), (0, 800, 600)])])
    for at in (0, 1):
        mesh.plate(rectangle(1600, 1000, (2400 * at, 0, 0), Y, Z), 4, 5)
        mesh.hold((0, 1600 * at, 0), (2400, 1600 * at, 0), "3")
    pressure = share * 315 * 142_600 * 8 / (800 * 2200**2)
    result = check(along_x(mesh, -20, lambda at: pressure * (at[:, 2] == 0)))
    assert ("elements:bracketed-ends" in ids(result)) == is_open
    assert "fail" not in set(result.stiffeners["status"])
