from collections import Counter, defaultdict
from functools import cache
from itertools import pairwise

import numpy as np
import pytest

from fepost_samples.hold import Hold, build_hold
from fepost_samples.structure import Plating

VARIANTS = {
    "coarse": Hold(bays=2),
    "fine": Hold(bays=2, per_spacing=3, per_bay=4),
    "triangles": Hold(bays=2, triangles=True),
}


@cache
def built(variant):
    return build_hold(VARIANTS[variant])


@pytest.fixture(params=VARIANTS)
def hold(request):
    return built(request.param)


def edges_of(shell):
    return [frozenset(pair) for pair in pairwise((*shell.nodes, shell.nodes[0]))]


def shells_by_edge(hold):
    found = defaultdict(list)
    for index, shell in enumerate(hold.shells):
        for edge in edges_of(shell):
            found[edge].append(index)
    return found


def panel_of_shell(hold):
    return {number - 1: index for index, panel in enumerate(hold.panels) for number in panel.element_ids}


def test_each_shell_is_in_one_panel(hold):
    ids = sorted(number for panel in hold.panels for number in panel.element_ids)
    assert ids == list(range(1, len(hold.shells) + 1))
    assert {p.shape for p in hold.panels} == {"rectangular", "irregular", "triangular", "curved", "opening"}


def test_panels_end_exactly_at_stiffeners_junctions_and_knuckles(hold):
    stiffened = {frozenset(beam.nodes) for beam in hold.beams}
    by_edge, panel = shells_by_edge(hold), panel_of_shell(hold)
    normals = hold.area_vectors() / np.linalg.norm(hold.area_vectors(), axis=1, keepdims=True)
    assert len(stiffened) == len(hold.beams)
    assert stiffened <= set(by_edge)
    for edge, shells in by_edge.items():
        if len(shells) > 1:
            knuckle = abs(normals[shells[0]] @ normals[shells[1]]) < np.cos(np.radians(30))
            bounded = edge in stiffened or len(shells) > 2 or knuckle
            assert len({panel[shell] for shell in shells}) == (len(shells) if bounded else 1)


def test_only_manholes_have_free_edges(hold):
    stiffened, panel = {frozenset(beam.nodes) for beam in hold.beams}, panel_of_shell(hold)
    free = Counter(
        panel[shells[0]]
        for edge, shells in shells_by_edge(hold).items()
        if len(shells) == 1 and edge not in stiffened
    )
    assert [hold.panels[index].shape for index in free] == ["opening"] * 4


def test_recorded_size_gives_the_meshed_area(hold):
    areas = np.linalg.norm(hold.area_vectors(), axis=1)
    for panel in hold.panels:
        if panel.shape != "opening" and np.isfinite(panel.a):
            assert panel.a * panel.b == pytest.approx(areas[np.array(panel.element_ids) - 1].sum())


def test_every_case_is_in_balance(hold):
    centres = hold.centroids()
    for case in hold.cases:
        pushes = case.pressure[:, None] * hold.area_vectors()
        force = case.forces[:, :3].sum(axis=0) + pushes.sum(axis=0)
        moment = np.cross(hold.points, case.forces[:, :3]).sum(axis=0) + case.forces[:, 3:].sum(axis=0)
        moment += np.cross(centres, pushes).sum(axis=0)
        # Against millions of newtons and a hull girder moment above 1e11.
        assert np.abs(force).max() < 1e-3
        assert np.abs(moment).max() < 10


def test_one_group_can_be_changed():
    plating = build_hold(Hold(bays=2, plating={"DECK": Plating(30.0)})).plating
    assert plating["DECK"].thickness == 30
    assert plating["BOTTOM"] == built("coarse").plating["BOTTOM"]


@pytest.mark.parametrize(
    ("options", "message"),
    [({"plating": {"DEK": Plating(9)}}, "no such group: DEK"), ({"bays": 1}, "2 bays")],
)
def test_bad_parameters_are_refused(options, message):
    with pytest.raises(ValueError, match=message):
        Hold(**options)
