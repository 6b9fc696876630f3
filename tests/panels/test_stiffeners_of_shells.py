"""Stiffeners of shells as ships have them. Expected values are what each model was built with."""

import numpy as np
import pytest

import fepost
from fepost.panels.members import Profile
from support.found import AS_FLAT, AS_TEE, BAY, BREADTH, LENGTH, Found, deck, given, with_strips
from support.meshes import Mesh, rectangle, scrambled, with_case

X, Y, Z = np.eye(3)
STATIONS = np.array([0, 106, 306, 900, 1500, 2100, 2400])


def in_any_numbering(mesh):
    model = mesh.model()
    found = Found(model)
    assert Found(scrambled(model, 2)).summary == found.summary
    return found


def lengths(found):
    return sorted(found.spans.length[found.stiffeners].round(1).tolist())


def of_group(found, name):
    """The spans and the panels that a group's shells are in."""
    shells = found.model.groups[name].shells
    return set(found.spans.of_cell[shells].tolist()), set(found.patches.of_shell[shells].tolist())


def frame_and_beam(*, knee=True, flange=0, triangles=False):
    """A frame up a side at x = 0 and a beam along a deck at z = 0, both 106 deep."""
    mesh, along = Mesh(), STATIONS / 2400
    for axis in (X, Z):
        corners = rectangle(2400, 1200, x=axis)
        mesh.plate(corners, along, 2)
        for at in range(1, 4):
            mesh.hold(corners[at - 1], corners[at])
    plane = rectangle(2400, 2400, (0, 600, 0), X, Z)
    for group, keep in (
        ("frame", lambda at: at[:, 0] < 106),
        ("beam", lambda at: (at[:, 2] < 106) & (at[:, 0] > 106)),
    ):
        mesh.plate(plane, along, along, keep=keep, group=group, triangles=triangles)
    if knee:
        mesh.shells(
            mesh.nodes([(106, 600, 106), (306, 600, 106), (106, 600, 306)]), thickness=8, group="knee"
        )
    for axis in (X, Z) if flange else ():
        outstand = rectangle(2294, flange, (106, 600, 106), axis)
        mesh.plate(outstand, (STATIONS[1:] - 106) / 2294, 1, thickness=10)
    return mesh


def bar(heights):
    """A flat bar over the middle bay, with these heights at its seven nodes."""
    mesh = deck()
    stations = np.linspace(0, 1, 7)
    mesh.surface(lambda u, v: (BAY + BAY * u, 800, v * np.interp(u, stations, heights)), 6, 1)
    return mesh


@pytest.mark.parametrize("triangles", [False, True])
@pytest.mark.parametrize("knee", [False, True])
def test_each_leg_of_a_frame_is_a_stiffener_of_its_own_plating(knee, triangles):
    found = Found(frame_and_beam(knee=knee, triangles=triangles))
    assert (found.profiles, lengths(found)) == ({(Profile.FLAT, 100, 12, 0, 0, 0)}, [2400, 2400])
    assert sorted(found.spans.web_direction.round(6).tolist()) == [Z.tolist(), X.tolist()]
    assert len(found.patches) == 4 + knee
    assert len(found.edges.span) == 4
    moved = Found(scrambled(found.model, 1))
    assert (moved.profiles, lengths(moved), moved.sizes) == (found.profiles, lengths(found), found.sizes)


@pytest.mark.parametrize(("flange", "profile"), [(0, (100, 12, 0, 0)), (54, (95, 12, 60, 10))])
def test_a_knee_is_a_plate_with_a_free_edge(flange, profile):
    found = Found(frame_and_beam(flange=flange))
    assert {each[1:5] for each in found.profiles} == {profile}
    spans, (panel,) = of_group(found, "knee")
    assert spans == {-1}
    assert found.patches.area[panel] == pytest.approx(200 * 200 / 2)
    assert found.panels.rectangles.free_edge[found.panels.rectangles.panel == panel].any()


@pytest.mark.parametrize(("flange", "arm"), [(0, 400), (54, 200)])
def test_a_knee_on_bare_webs_is_as_large_as_the_triangle_down_to_the_plating(flange, arm):
    # With both sides moved out by 100, arms of 200 become 400. The rule's rectangle keeps the area.
    table = fepost.check(with_case(frame_and_beam(flange=flange).model(), [-20, 0, -20, 0, 0, 0])).panels
    is_knee = table["group"] == "knee"
    assert (table["a"] * table["b"])[is_knee] == pytest.approx([arm**2 / 2], rel=0.02)


def test_a_given_profile_stays_on_its_own_side_of_the_corner():
    model = frame_and_beam().model()
    found = Found(model, given=given(model, model.groups["frame"].shells, AS_TEE))
    is_frame = found.spans.web_direction[:, 0] > 0.9
    assert found.spans.profiles.hw[is_frame].tolist() == [300]
    assert found.spans.profiles.hw[~is_frame] == pytest.approx([100])


def test_pressure_that_yields_a_frame_fails_it_past_a_knee():
    # At midspan p s l^2/24 = 36 kNm, on a section modulus of 40 cm3. Each sign compresses one leg's top.
    failed = []
    for pressure in (0.25, -0.25):
        model = with_case(frame_and_beam().model(), [-20, 0, -20, 0, 0, 0], pressure=pressure)
        table = fepost.check(model).stiffeners
        failed += table["group"][table["status"] == "fail"].tolist()
    assert sorted(failed) == ["beam", "frame"]


@pytest.mark.parametrize(("share", "is_open"), [(0.9, False), (1.1, True)])
def test_a_frame_that_needs_its_knee_to_clamp_it_does_not_pass(share, is_open):
    # 100 x 12 on 383 x 12 of plating: the neutral axis is 10.3 up, I = 3.38e6 and Z = 37,700.
    pressure = share * 315 * 37700 * 14.2 / (600 * 2300**2)
    mesh = frame_and_beam()
    result = fepost.check(with_case(mesh.model(), [20, 0, 20, 0, 0, 0], pressure=pressure), corrosion=0)
    account = result.account
    assert ("elements:bracketed-ends" in account["id"][account["state"] == "open"]) == is_open
    assert result.verdict == ("not assessed" if is_open else "pass")


def test_bars_that_merge_with_floor_stiffeners_into_rings():
    mesh, zs = Mesh(), np.array([0, 206, 700, 1300, 1794, 2000]) / 2000
    xs = np.sort(np.append(np.arange(0, LENGTH + 1, 800), [BAY + 156, 2 * BAY + 156])) / LENGTH
    for z in (0, 2000):
        mesh.plate(rectangle(LENGTH, 1600, (0, 0, z)), xs, 2)
    for x in range(0, LENGTH + 1, BAY):
        mesh.plate(rectangle(1600, 2000, (x, 0, 0), Y, Z), 2, zs)

    def is_bar(at):
        return (abs(at[:, 2] - 1000) > 794) | ((at[:, 0] % BAY < 156) & (at[:, 0] > BAY))

    mesh.plate(rectangle(LENGTH, 2000, (0, 800, 0), X, Z), xs, zs, keep=is_bar, group="bars")
    found = in_any_numbering(mesh)
    assert found.profiles == {AS_FLAT, (Profile.FLAT, 150, 12, 0, 0, 0)}
    assert lengths(found) == [2000] * 2 + [2400] * 6
    assert of_group(found, "bars")[1] == {-1}


def test_the_plate_beside_a_wide_opening_is_no_frame():
    mesh = deck()
    web = rectangle(BAY, 800, (BAY, 800, 0), X, Z)
    mesh.plate(web, 6, 4, keep=lambda at: (abs(at - (3600, 800, 400)) > (800, 1, 200)).any(axis=1))
    assert not len(Found(mesh).spans)


@pytest.mark.parametrize(
    ("heights", "hw"),
    [
        (np.linspace(206, 56, 7), 50),
        (np.linspace(206, 106, 7), 100),
        ([56, 106, 156, 206, 156, 106, 56], 50),
        ([206, 206, 206, 86, 206, 206, 206], 80),
        ([156, 206, 206, 206, 206, 206, 156], 200),
    ],
    ids=["tapered", "slightly tapered", "fish-bellied", "notched", "eased ends"],
)
def test_an_uneven_bar_has_its_weakest_section(heights, hw):
    found = in_any_numbering(bar(heights))
    assert (found.profiles, lengths(found)) == ({(Profile.FLAT, hw, 12, 0, 0, 0)}, [2400])


@pytest.mark.parametrize("heights", [np.linspace(300, 5, 7), np.linspace(900, 300, 7)], ids=["wedge", "deep"])
def test_a_wedge_or_a_deep_tapered_web_stays_a_panel(heights):
    assert not len(Found(bar(heights)).spans)


def test_like_bars_on_both_faces_are_one_stiffener_with_no_side():
    found = in_any_numbering(with_strips(-206, 12, mesh=with_strips(206, 12, mesh=deck(floors=()))))
    assert (found.profiles, lengths(found)) == ({AS_FLAT}, [7200] * 2)
    assert not found.spans.web_direction.any()
    assert of_group(found, "webs") == ({0, 1}, {-1})


def test_the_lesser_of_two_opposite_bars_stays_a_plate():
    found = in_any_numbering(with_strips(-106, 8, mesh=with_strips(314, 11, (-60, 60), mesh=deck(floors=()))))
    assert found.profiles == {AS_TEE}
    assert found.spans.web_direction[:, 2] == pytest.approx(1)
    assert np.isclose(found.patches.area, 7200 * 106).sum() == 2


def test_neither_a_bar_over_a_girder_nor_a_cross_is_a_stiffener():
    backed, cross = with_strips(-1000, 12, mesh=with_strips(206, 12, mesh=deck(floors=()))), Mesh()
    for arm in ((200, 0), (0, 200), (-200, 0), (0, -200)):
        cross.extrude([(0, 0), arm], 3000, 6, 1)
    assert (len(Found(backed).spans), len(Found(cross).spans)) == (0, 0)


@pytest.mark.parametrize(("fold", "count"), [(20, 1), (45, 1), (70, 1), (90, 0)])
def test_a_bar_on_a_knuckle_is_a_stiffener_and_one_in_a_corner_a_plate(fold, count):
    mesh, half = Mesh(), np.radians(fold / 2)
    y, z = 800 * np.cos(half), 800 * np.sin(half)
    mesh.extrude([(-y, z), (0, 0), (y, z)], 2400, 6, 2)
    mesh.extrude([(0, 0), (0, 206)], 2400, 6, 1)
    found = in_any_numbering(mesh)
    assert (found.profiles, lengths(found)) == ({AS_FLAT} if count else set(), [2400] * count)


def test_a_drain_hole_leaves_a_bar_a_stiffener():
    xs = np.sort(np.append(np.arange(0, LENGTH + 1, 400), [1000, 1040])) / LENGTH
    mesh = Mesh()
    mesh.plate(rectangle(LENGTH, 1600), xs, 2)
    web, zs = rectangle(LENGTH, 206, (0, 800, 0), X, Z), np.array([0, 30, 70, 206]) / 206
    mesh.plate(web, xs, zs, keep=lambda at: (abs(at - (1020, 800, 50)) > 10).any(axis=1))
    assert Found(mesh).profiles == {AS_FLAT}


def test_a_flange_to_one_side_is_no_stiffener_for_a_bracket_on_it():
    mesh = deck()
    mesh.plate(rectangle(BAY, 900, (BAY, 800, 0), X, Z), 6, 2)
    mesh.plate(rectangle(BAY, 80, (BAY, 800, 900)), 6, 1, group="flange")
    mesh.shells(mesh.nodes([(BAY, 800, 900), (BAY + 400, 800, 900), (BAY, 800, 1300)]))
    assert not len(Found(mesh).spans)


def test_a_flange_belongs_to_its_web_and_not_to_a_bar_that_ends_on_it():
    across, mesh = np.array([0, 740, 800, 860, 1600]) / 1600, Mesh()
    mesh.plate(rectangle(4800, 1600), 12, across)
    mesh.plate(rectangle(1600, 1570, (BAY, 0, 0), Y, Z), across, 5)
    mesh.extrude([(800, 0), (800, 314)], 4800, 12, 1, thickness=11, group="tee")
    mesh.extrude([(740, 314), (800, 314), (860, 314)], 4800, 12, 1, thickness=16, group="flange")
    mesh.plate(rectangle(1256, 400, (BAY, 800, 314), Z, X), 4, 1, group="bar")
    for found in (Found(mesh), Found(scrambled(mesh.model()))):
        assert of_group(found, "flange") == of_group(found, "tee")
        assert not of_group(found, "flange")[0] & of_group(found, "bar")[0]


@pytest.mark.parametrize(("floor", "is_stiffener"), [(400, False), (200, False), (1000, True)])
def test_a_web_among_close_floors_is_a_stiffener_only_if_they_are_deeper(floor, is_stiffener):
    mesh = Mesh()
    mesh.plate(rectangle(3200, BREADTH), 4, 2)
    mesh.plate(rectangle(3200, 400, (0, 1200, 0), X, Z), 4, 2, group="keelson")
    for x in (0, 800, 1600, 2400, 3200):
        for y in (0, BREADTH):
            mesh.plate([(x, y, 0), (x, 1200, 0), (x, 1200, floor), (x, y, 5)], 1, floor // 200)
    assert (of_group(Found(mesh), "keelson")[1] == {-1}) == is_stiffener


def test_a_bar_over_a_slot_spans_to_where_it_is_welded():
    mesh, xs = Mesh(), np.array([0, 60, 600, 1140, 1200]) / 1200
    mesh.plate(rectangle(1080, 1600, (60, 0, 0)), 2, 2)
    mesh.plate(rectangle(1200, 206, (0, 800, 0), X, Z), xs, 1)
    for x in (0, 1200):
        mesh.plate(rectangle(1600, 824, (x, 0, 0), Y, Z), 2, 4)
    assert lengths(Found(mesh)) == [1200]
