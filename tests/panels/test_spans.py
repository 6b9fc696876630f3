"""Spans, their ends and gaps in supports. Every expected value is what the model was built with."""

from collections import Counter
from dataclasses import replace

import numpy as np
import pytest

from fepost.model import CaseResults, LoadCase, Section, Wall
from fepost.model.loads import Load
from fepost.panels.members import End, Role
from fepost.panels.settings import FindingSettings
from fepost.panels.shapes import idealise
from fepost.panels.stiffeners import recognise
from fepost.panels.structure import Shape
from fepost.panels.topology import find_patches
from support.meshes import Mesh, rectangle, scrambled

SETTINGS = FindingSettings()
X, Y, Z = np.eye(3)


def found(mesh):
    model = mesh.model() if isinstance(mesh, Mesh) else mesh
    patches, spans = recognise(model, find_patches(model, SETTINGS), SETTINGS)
    return idealise(model, patches, SETTINGS), spans


def spans_of(mesh):
    """How often each length occurs with each pair of ends."""
    spans = found(mesh)[1]
    rows = np.flatnonzero(spans.role == Role.STIFFENER)
    return Counter((round(spans.length[row]), *map(End, spans.ends[row])) for row in rows)


def flat(depth):
    return Section.of_walls(Wall(6 + depth / 2, 0, depth, 12))


def field(along=12, across=8, walls=(0, 2400), up=Z):
    """Plating 2400 x 1600, with bulkheads across it."""
    mesh = Mesh()
    mesh.plate(rectangle(2400, 1600), along, across)
    for x in walls:
        mesh.plate(rectangle(1600, 1000, (x, 0, 0), Y, up), across, 5)
    return mesh


def with_bar(mesh, as_shells, start=0, end=2400, step=200):
    if as_shells:
        mesh.plate(rectangle(end - start, 200, (start, 800, 0), X, Z), (end - start) // step, 1)
    else:
        mesh.beams((start, 800, 0), (end, 800, 0), flat(194))
    return mesh


@pytest.mark.parametrize("as_shells", [False, True])
class TestEnds:
    def test_an_end_on_a_bulkhead_is_simply_supported(self, as_shells):
        assert spans_of(with_bar(field(), as_shells)) == {(2400, End.ON_PLATING, End.ON_PLATING): 1}

    def test_a_bulkhead_on_the_other_face_does_not_hold_the_web(self, as_shells):
        assert spans_of(with_bar(field(up=-Z), as_shells)) == {(2400, End.UNATTACHED, End.UNATTACHED): 1}

    def test_a_bracket_is_constraint_in_any_position_and_numbering(self, as_shells):
        mesh = with_bar(field(), as_shells)
        rows = slice(1, None) if as_shells else slice(None)
        for z in (0, 200, 400)[rows]:
            for x in range(0, 600 - z, 200):
                corners = [(x, 800, z), (x + 200, 800, z), (x + 200, 800, z + 200), (x, 800, z + 200)]
                mesh.shells([mesh.nodes(np.delete(corners, 2, axis=0) if x + z == 400 else corners)])
        for model in (mesh.model(), scrambled(mesh.model())):
            assert spans_of(model) == {(2400, End.BRACKET, End.ON_PLATING): 1}

    @pytest.mark.parametrize("step", [200, 50])
    def test_a_gap_is_judged_by_its_length_in_any_mesh(self, as_shells, step):
        mesh = with_bar(field(2400 // step), as_shells, 200, 2200, step)
        assert spans_of(mesh) == {(2400, End.STOPS_SHORT, End.STOPS_SHORT): 1}
        assert np.isclose(found(mesh)[0].area, 2400 * 800).sum() == 2
        mesh = with_bar(field(2400 // step), as_shells, 600, 2400, step)
        assert np.isclose(found(mesh)[0].area, 2400 * 1600).sum() >= 1


def test_a_web_that_is_cut_back_is_sniped():
    mesh = with_bar(field(), True, 200, 2400)
    mesh.shells([mesh.nodes([(0, 800, 0), (200, 800, 0), (200, 800, 200)])])
    assert spans_of(mesh) == {(2400, End.ON_PLATING, End.TAPERS): 1}


def test_webs_that_are_cut_back_to_one_toe_or_to_a_cut_do_not_run_on():
    mesh = field(walls=(1200,))
    for x in (0, 2400):
        mesh.hold((x, 0, 0), (x, 1600, 0))
    with_bar(with_bar(mesh, True, 200, 1000), True, 1400, 2400)
    for toe, x in ((0, 200), (1200, 1000), (1200, 1400)):
        mesh.shells([mesh.nodes([(toe, 800, 0), (x, 800, 0), (x, 800, 200)])])
    for model in (mesh.model(), scrambled(mesh.model())):
        assert spans_of(model) == {(1200, End.TAPERS, End.TAPERS): 1, (1200, End.HELD_CUT, End.TAPERS): 1}


def with_forces(mesh, *cases):
    """A load case for each pair of nodes and the direction of the force on them."""

    def case(nodes, direction):
        load = Load(name="end", forces=(nodes, np.tile(-1e4 * direction, (len(nodes), 1))))
        results = CaseResults(np.empty((0, 3)), np.empty(0), np.empty(0), loads=(load,))
        return LoadCase("1", "", None, lambda: results)

    return replace(mesh.model(), cases=tuple(case(*each) for each in cases))


@pytest.mark.parametrize(("direction", "end"), [(X, End.LOADED_CUT), (Z, End.ON_PLATING)])
def test_an_end_force_along_the_stiffener_shows_a_cut(direction, end):
    mesh = with_bar(field(), False)
    model = with_forces(mesh, (mesh.nodes_on((2400, 0, 0), (2400, 1600, 0)), direction))
    assert spans_of(model) == {(2400, end, End.ON_PLATING): 1}


def test_the_order_of_the_cases_does_not_change_the_ends():
    mesh = with_bar(field(), False)
    aft, fore = (mesh.nodes_on((x, 0, 0), (x, 1600, 0)) for x in (0, 2400))
    cases = [(aft, X), *[(aft, Z)] * 3, (fore, X)]
    for order in (cases, cases[::-1]):
        assert spans_of(with_forces(mesh, *order)) == {(2400, End.LOADED_CUT, End.LOADED_CUT): 1}


@pytest.mark.parametrize("as_shells", [False, True])
def test_nodal_forces_all_over_a_deck_do_not_cut_the_stiffeners_under_it(as_shells):
    mesh = with_bar(field(), as_shells)
    model = with_forces(mesh, (np.flatnonzero(mesh.xyz[:, 0] == 2400), X))
    assert spans_of(model) == {(2400, End.ON_PLATING, End.ON_PLATING): 1}


def test_a_zigzag_across_a_gap_leaves_the_panels_rectangular():
    model = with_bar(field(24, 16), False, 200, 2200).model()
    xyz = model.nodes.xyz.copy()
    xyz[(xyz[:, 1] == 800) & np.isin(xyz[:, 0], (0, 2300)) & (xyz[:, 2] == 0), 1] += 35
    panels, _ = found(replace(model, nodes=replace(model.nodes, xyz=xyz)))
    own = np.flatnonzero(abs(panels.normal[:, 2]) > 0.9)
    assert panels.shape[own].tolist() == [Shape.RECTANGULAR] * 2
    assert panels.rectangles.b[np.isin(panels.rectangles.panel, own)] == pytest.approx(800, rel=0.002)


def with_floor(mesh, *holes):
    """A floor at mid-length, in a mesh of 100 x 100 less the boxes (y from, y to, z from, z to)."""

    def keep(centre):
        _, y, z = centre.T
        return ~np.any([(y > y0) & (y < y1) & (z > z0) & (z < z1) for y0, y1, z0, z1 in holes], axis=0)

    mesh.plate(rectangle(1600, 1000, (1200, 0, 0), Y, Z), 16, 10, keep=keep)
    return mesh


@pytest.mark.parametrize(
    ("holes", "span"),
    [
        ([(800, 1000, 0, 300)], 1200),
        ([(800, 1000, 0, 300), (700, 800, 0, 100)], 1200),  # and a scallop on the welded side
        ([(700, 1000, 0, 300)], 2400),  # welded on neither
    ],
)
def test_a_floor_with_a_slot_ends_a_span_if_it_is_welded_to_it(holes, span):
    mesh = with_floor(field(across=16), *holes)
    mesh.plate(rectangle(2400, 200, (0, 800, 0), X, Z), 12, 2)
    assert {key[0] for key in spans_of(mesh)} == {span}


def test_limber_holes_do_not_join_the_bays():
    panels, _ = found(with_floor(field(across=16), (300, 500, 0, 100), (1100, 1200, 0, 100)))
    assert panels.area[abs(panels.normal[:, 2]) > 0.9] == pytest.approx([1200 * 1600] * 2)


def test_a_scallop_in_a_stiffeners_root_does_not_break_it():
    mesh = field(24)
    mesh.plate(
        rectangle(2400, 200, (0, 800, 0), X, Z),
        24,
        [0, 0.25, 1],
        keep=lambda at: (abs(at[:, 0] - 850) > 50) | (at[:, 2] > 50),
    )
    assert spans_of(mesh) == {(2400, End.ON_PLATING, End.ON_PLATING): 1}


def test_a_carling_spans_between_deeper_stiffeners():
    mesh = with_bar(field(), False)
    mesh.beams((1200, 0, 0), (1200, 1600, 0), flat(140))
    assert sorted(key[0] for key in spans_of(mesh).elements()) == [800, 800, 2400]


@pytest.mark.parametrize(("pitch", "depth"), [(300, 150), (600, 194), (1200, 210)])
def test_a_row_of_carlings_of_like_depth_rests_on_the_shorter_spans(pitch, depth):
    mesh, corners = Mesh(), rectangle(2400, 6400)
    mesh.plate(corners, 8, 8)
    for at in range(4):
        mesh.hold(corners[at - 1], corners[at], "3")
    for y in range(800, 6400, 800):
        mesh.beams((0, y, 0), (2400, y, 0), flat(194))
    for x in range(pitch, 2400, pitch):
        mesh.beams((x, 0, 0), (x, 6400, 0), flat(depth))
    for model in (mesh.model(), scrambled(mesh.model())):
        assert Counter(key[0] for key in spans_of(model).elements()) == {
            2400: 7,
            800: 8 * (2400 // pitch - 1),
        }


def test_a_deep_bar_on_the_models_edge_is_no_symmetry_plane_in_mid_span():
    mesh = with_bar(field(walls=(0,)), False)
    mesh.hold((2400, 0, 0), (2400, 1600, 0), "1")
    assert [key[0] for key in spans_of(mesh)] == [4800]
    mesh.beams((2400, 0, 0), (2400, 1600, 0), Section.of_walls(Wall(0, 0, 700, 10)))
    assert [key[0] for key in spans_of(mesh)] == [2400]
