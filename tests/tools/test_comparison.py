"""Matching and classifying. What must match follows from how each pair of models is built."""

from dataclasses import replace

import numpy as np
import pytest

import fepost
from fepost.model import InputError
from fepost.output.comparison import comparison_grid
from fepost.tools.compare.comparison import Change, compare_findings
from support.findings import strip_findings
from support.meshes import TEE, Mesh, rectangle, renumbered, with_case

NAN = np.nan


def deck(stiffeners=(1600,), along=8, across=8, *, stress=-120, upright=False, strips=False, **options):
    """3200 x 3200 x 14. At 120 MPa a panel 1600 wide fails, and one 800 wide passes."""
    mesh, corners = Mesh(), rectangle(3200, 3200)
    if upright:
        corners = rectangle(3200, 3200, origin=(0, 1600, -1600), y=(0, 0, 1))
    mesh.plate(corners, along, across, thickness=14, **options)
    for start, end in zip(corners, np.roll(corners, -1, axis=0), strict=True):
        mesh.hold(start, end, "123456")
    for y in stiffeners:
        if strips:
            mesh.plate(rectangle(3200, 250, origin=(0, y, 0), y=(0, 0, 1)), along, 1, thickness=20)
        else:
            mesh.beams((0, y, 0), (3200, y, 0), TEE, offset=(0, 0, 7))
    model = with_case(renumbered(mesh.model(), new_ids=True), [stress, 0, 0, 0, 0, 0], axial=stress)
    return fepost.check(model).findings


def rows(comparison, kind, *names):
    table = comparison.table
    return sorted(zip(*(table[name][table["member"] == kind].tolist() for name in names), strict=True))


def test_remeshing_and_metres_change_nothing():
    after = deck((800, 1600), 13, 12, triangles=True)
    after = replace(after, mesh=replace(after.mesh, points=after.mesh.points / 1000, length_unit=1000.0))
    comparison = compare_findings(deck((800, 1600)), after)
    assert comparison.table["match"].tolist() == ["same"] * 5
    assert comparison.table["difference"] == pytest.approx(0, abs=1e-6)


def test_a_refined_zone_does_not_hide_a_large_element():
    fine = np.append(np.linspace(0, 0.02, 41), 1)
    comparison = compare_findings(deck(along=fine, across=16), deck(along=9))
    assert set(comparison.table["match"]) == {"same"}


def test_a_new_stiffener_splits_and_cures_a_panel():
    comparison = compare_findings(deck(), deck((800, 1600)))
    expected = [("cured", "split"), ("cured", "split"), ("still failing", "same")]
    assert rows(comparison, "panel", "change", "match") == expected
    assert rows(comparison, "stiffener", "match") == [("added",), ("same",)]
    assert comparison.count("panel", Change.CURED) == 1


def test_merged_panels_newly_fail_and_the_removed_stiffener_is_drawn():
    before, after = deck((800, 1600)), deck()
    comparison = compare_findings(before, after)
    assert rows(comparison, "panel", "change", "match")[:2] == [("newly failing", "merged")] * 2
    assert comparison.count("panel", Change.NEWLY_FAILING) == 1
    grid = comparison_grid(comparison).to_pyvista()
    assert grid.n_cells == len(after.mesh) + 8
    assert grid.cell_centers().points[grid["change"] == Change.REMOVED, 1] == pytest.approx([800] * 8)


def test_a_split_panel_with_a_failing_part_is_not_cured():
    comparison = compare_findings(deck(), deck((400, 1600), stress=-150))
    assert rows(comparison, "panel", "change") == [("partly cured",), ("still failing",), ("still failing",)]


def test_a_beam_matches_the_strip_of_shells_that_replaces_it():
    assert rows(compare_findings(deck(), deck(strips=True)), "stiffener", "match") == [("same",)]


def test_a_crossing_web_with_the_same_centre_is_no_match():
    with pytest.raises(InputError, match="no member of one run"):
        compare_findings(deck((), 5, 5), deck((), 5, 5, upright=True))


def test_each_change_of_status():
    before = strip_findings([0.5, 1.2, 1.2, 1.2, NAN, NAN, NAN, 1.0, 1.3], pillars=[0.9])
    after = strip_findings([1.1, 1.1, 0.9, NAN, 1.1, 0.5, NAN, 1.0], pillars=[1.4])
    comparison = compare_findings(before, after)
    assert [change for _, change in rows(comparison, "panel", "id_before", "change")] == [
        *("newly failing", "still failing", "cured", "no longer assessed", "newly failing"),
        *("newly assessed", "not assessed", "still passing", "removed"),
    ]
    assert rows(comparison, "pillar", "change") == [("newly failing",)]


def test_an_added_member_that_fails_is_newly_failing():
    comparison = compare_findings(strip_findings([0.5]), strip_findings([0.5, 1.5, 0.5]))
    expected = [("added", "added"), ("newly failing", "added"), ("still passing", "same")]
    assert rows(comparison, "panel", "change", "match") == expected


def test_elements_that_form_no_member_any_more_are_not_removed():
    after = strip_findings([0.5, NAN])
    mesh = replace(after.mesh, panel_id=np.array([1, -1]))
    after = replace(after, mesh=mesh, panels={name: column[:1] for name, column in after.panels.items()})
    comparison = compare_findings(strip_findings([0.5, 1.5]), after)
    assert comparison.table["change"].tolist() == ["no longer assessed", "still passing"]
    assert comparison_grid(comparison).to_pyvista()["utilisation_before"].tolist() == [0.5, 1.5]


def test_the_hold_from_calculix_and_from_nastran(checked_hold, nastran_hold):
    before, after = checked_hold.findings, fepost.check(nastran_hold).findings
    comparison = compare_findings(before, after)
    assert rows(comparison, "panel", "match") == [("same",)] * len(before.panels["panel"])
    assert set(comparison.table["match"][~np.isnan(comparison.table["utilisation_before"])]) == {"same"}
    failing = [(run.panels["utilisation"] > 1).sum() for run in (before, after)]
    gained = comparison.count("panel", Change.NEWLY_FAILING) - comparison.count("panel", Change.CURED)
    assert gained == failing[1] - failing[0]
