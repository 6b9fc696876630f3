"""What report.html holds, read without a browser. Expected values are those given to `strip_findings`."""

import base64
import json
import re
import zlib
from dataclasses import replace

import numpy as np
import pytest

import fepost
from fepost.output.report import payload
from fepost.output.report.geometry import straight_beams
from fepost.output.report.members import Members
from fepost.output.report.packing import pack_numbers
from fepost.output.report.page import report_html, sheet_members
from fepost.view.faces import plain_panels
from support.findings import deck_model, strip_findings

pytestmark = pytest.mark.quick
NAN = np.nan


@pytest.fixture(scope="module")
def deck():
    return fepost.check(deck_model(), yield_stress=315).findings


def unpacked(column):
    planes = np.frombuffer(zlib.decompress(base64.b64decode(column["data"])), np.uint8)
    planes = planes.reshape(column["width"], -1)
    if column["width"] == 8:
        return planes.T.copy().view("<f8").ravel()
    steps = 256.0 ** np.arange(len(planes)) @ planes
    return np.where(steps == 0, NAN, (steps + column["low"]) / 10 ** column["decimals"])


def data_of(page):
    return json.loads(re.search(r'type="application/json">(.*?)</script>', page)[1])


@pytest.mark.parametrize(
    "values", [[], [NAN], [0, 25.4, NAN], [0, 25.5], [-315.5, 1e6], [1.5, 1e30], [np.inf, -1, NAN]]
)
def test_numbers_survive_packing(values):
    np.testing.assert_array_equal(unpacked(pack_numbers(np.array(values), 1)), values)


def test_rounding_never_turns_a_failure_into_the_limit():
    members = data_of(report_html(strip_findings([1.0, 1.0000001, NAN])))["members"]
    np.testing.assert_array_equal(unpacked(members["utilisation"]), [1.001, 1.0, NAN])
    assert unpacked(members["status"]).tolist() == [1, 0, 2]


def test_a_plane_panel_of_many_shells_is_one_face(deck):
    ids, corners = plain_panels(deck.mesh)
    assert ids.tolist() == [1, 2, 3, 4]
    assert np.ptp(deck.mesh.points[corners], axis=1).tolist() == [[3200, 800, 0]] * 4


def test_a_panel_that_bulges_or_is_partly_not_assessed_keeps_its_shells(deck):
    mesh = deck.mesh
    area, reason = mesh.area.copy(), mesh.reason.copy()
    area[mesh.panel_id == 1] *= 1.01
    reason[np.flatnonzero(mesh.panel_id == 2)[3]] = 1
    assert plain_panels(replace(mesh, area=area, reason=reason))[0].tolist() == [3, 4]


def test_a_straight_stiffener_is_one_line_and_a_bent_one_keeps_its_elements(deck):
    mesh = deck.mesh
    cells, ends = straight_beams(mesh)
    assert np.ptp(mesh.points[ends[mesh.stiffener_id[cells] > 0]], axis=1).tolist() == [[3200, 0, 0]] * 3
    points = mesh.points.copy()
    points[(points == (1600, 800, 0)).all(axis=1), 2] = 50
    assert len(straight_beams(replace(mesh, points=points))[0]) == len(cells) + 7


def test_passing_members_give_way_first_and_the_page_says_so(monkeypatch):
    monkeypatch.setattr(payload, "MAX_MEMBERS", 3)
    monkeypatch.setattr(payload, "MAX_DRAWN", 3)
    page = report_html(strip_findings([0.1, NAN, 1.1, 1.0, 0.5]))
    assert unpacked(data_of(page)["members"]["id"]).tolist() == [3, 4, 2]
    assert unpacked(data_of(page)["geometry"]["columns"]["band"]).tolist() == [7, 5, 4]
    assert "leaves out 2 of 5 members" in page
    assert "0 that fail, 0 not assessed and 2 that pass" in page
    assert "none of those fail" in page


def test_failures_that_find_no_room_are_counted(monkeypatch):
    monkeypatch.setattr(payload, "MAX_BYTES", 12_000)
    page = report_html(strip_findings(np.random.default_rng(1).uniform(1.1, 3, 5000)))
    data = data_of(page)
    columns = [*data["members"].values(), *data["geometry"]["columns"].values()]
    assert sum(len(each["data"]) for each in columns) <= 12_000
    assert f"{5000 - len(unpacked(data['members']['id'])):,} that fail" in page
    assert f"{5000 - len(unpacked(data['geometry']['columns']['band'])):,} of those fail" in page
    assert "Not listed: 4,900 further failing members" in page


def test_sheets_are_spread_over_kinds_and_hotspots():
    members = Members(strip_findings([2.0, 1.9, 1.8, 1.7, 1.1], stiffeners=[0.3], pillars=[NAN]))
    hotspots = [
        {"member": "panel", "id": id_, "group": group, "mode": "plate"}
        for id_, group in ((1, "deck"), (3, "deck"), (5, "side"))
    ]
    assert sheet_members(members, hotspots, 4) == ["1", "2", "5", "S1"]


def test_the_page_states_its_basis_and_every_link_has_a_target(deck):
    basis = replace(deck.basis, files=("a.inp",), checksums=("ab" * 32,), settings=(("method", "A"),))
    page = report_html(replace(deck, basis=basis))
    assert "ab" * 32 in page
    assert '<th>method</th><td class="name">A</td>' in page
    links = set(re.findall(r'href="#([^"]+)"', page))
    assert {"sheet-1", "sheet-S1", "sheet-P1"} <= links <= set(re.findall(r'\bid="([^"]+)"', page))


@pytest.mark.parametrize(
    ("values", "verdict", "is_incomplete"),
    [([0.5], "PASS", False), ([0.5, NAN], "INCOMPLETE", True), ([NAN], "NOT ASSESSED", True)],
)
def test_what_is_not_assessed_is_never_a_pass(values, verdict, is_incomplete):
    page = report_html(strip_findings(values))
    assert f'<p id="verdict">{verdict}:' in page
    assert ("prevents a pass" in page) == is_incomplete
