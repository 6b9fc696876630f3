"""Hotspots and single cases, on a row of five square panels whose stresses are chosen one by one."""

import numpy as np
import pytest

import fepost
from fepost.results.hotspots import find_hotspots
from fepost.results.one_case import at_case
from support.meshes import Mesh, rectangle, with_case

CASES = ([300, 310, 20, 350, 20], [20, 20, 20, 20, 330])


@pytest.fixture(scope="module")
def model():
    mesh = Mesh()
    mesh.plate(rectangle(4000, 800), 5, 1)
    for x in range(0, 4001, 800):
        mesh.beams((x, 0, 0), (x, 800, 0))
    for y in (0, 800):
        mesh.hold((0, y, 0), (4000, y, 0))
    model = mesh.model()
    for compression in CASES:
        model = with_case(model, [-np.array(compression, float), 0, 0, 0, 0, 0])
    return model


@pytest.fixture(scope="module")
def findings(model):
    return fepost.check(model).findings


def test_adjacent_failing_panels_are_one_hotspot(findings):
    hotspots = find_hotspots(findings)
    assert hotspots.table["id"].tolist() == [4, 2]
    assert hotspots.table["panels"].tolist() == [2, 2]
    assert hotspots.of_cell[:5].tolist() == [2, 2, -1, 1, 1]


def test_no_hotspot_above_a_high_threshold(findings):
    hotspots = find_hotspots(findings, 50)
    assert len(hotspots.table["hotspot"]) == 0
    assert (hotspots.of_cell == -1).all()


@pytest.mark.parametrize("position", [0, 1])
def test_one_case_of_a_run_is_a_run_of_that_case(model, findings, position):
    found = at_case(findings, position)
    alone = fepost.check(model, cases=[position + 1]).findings
    for kind in ("panel", "stiffener"):
        table, expected = found.members[kind], alone.members[kind]
        order, expected_order = np.argsort(table[kind]), np.argsort(expected[kind])
        assert table["utilisation"][order] == pytest.approx(expected["utilisation"][expected_order], rel=1e-6)
        for name in ("mode", "case", "status"):
            assert table[name][order].tolist() == expected[name][expected_order].tolist()
