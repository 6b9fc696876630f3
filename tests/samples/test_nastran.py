"""The Nastran deck writer, and the shipped MYSTRAN results beside statics and the shipped ccx results."""

import lzma
import re
import sys
from dataclasses import replace

import numpy as np
import pytest

import fepost
from fepost.model import IdIndex
from fepost_samples import nastran_hold_files, regenerate
from fepost_samples.hold import Hold
from fepost_samples.nastran import card, deck_text, solve

SECTION_X = 8400.0  # half way between two floors


@pytest.fixture(scope="module")
def hold(built_hold):
    return built_hold


@pytest.fixture(scope="module")
def models(nastran_hold, calculix_hold):
    return nastran_hold, calculix_hold


@pytest.fixture(scope="module")
def findings(models):
    return [fepost.check(model).findings for model in models]


def by_panel(findings, column):
    return findings.panels[column][np.argsort(findings.panels["panel"])]


def test_reals_keep_their_point_and_fit_their_field():
    written = card("X", 1, 206000.0, -0.70710678, 1.5e-9, -4.3e11, "", 0.0)
    assert written == "X              1 206000.-.707107   1.5-9 -4.3+11              0."


def test_shipped_deck_is_what_the_generator_writes(hold):
    def numbers(row):
        return [float(re.sub(r"(?<=[\d.])([+-])", r"e\1", word)) for word in row.split()[1:]]

    shipped = lzma.decompress(nastran_hold_files()[0].read_bytes()).decode().splitlines()
    for old, new in zip(shipped, deck_text(hold).splitlines(), strict=True):
        if old != new:  # the last digit may differ between machines
            assert numbers(old) == pytest.approx(numbers(new), rel=1e-6, abs=1e-9)


@pytest.mark.skipif(sys.platform == "win32", reason="the stand-in solver is a shell script")
def test_a_fatal_error_is_raised_though_the_solver_exits_with_0(tmp_path):
    stand_in = tmp_path / "solver"
    stand_in.write_text("#!/bin/sh\necho ' *ERROR 1701' > job-1.F06\ntouch job-1.OP2\n")
    stand_in.chmod(0o755)
    (tmp_path / "job.bdf").write_text("CEND\nSUBCASE 1\n  LOAD = 1\nBEGIN BULK\n")
    with pytest.raises(RuntimeError, match="ERROR 1701"):
        solve(tmp_path / "job.bdf", stand_in)


@pytest.mark.parametrize("arguments", [[], ["--mystran", "no/such/program"]])
def test_regenerating_needs_a_solver(arguments):
    with pytest.raises(SystemExit, match="2"):
        regenerate.main(arguments)


def test_the_deck_gives_names_and_yield_stresses(hold, models):
    model = models[0]
    assert [(case.id, case.name) for case in model.cases] == [
        (str(number), case.name) for number, case in enumerate(hold.cases, 1)
    ]
    assert {*hold.plating, *hold.profiles} <= set(model.groups)
    assert {each.name: each.yield_stress for each in model.materials} == {"AH32": 315, "AH36": 355}


@pytest.mark.parametrize("index", range(3))
def test_shipped_stresses_carry_the_hull_girder_moment(hold, models, index):
    # Statics: the end moment, and that of the net pressure as an even load on a simply supported beam.
    model, results = models[0], models[0].cases[index].read()
    geometry, lines = model.geometry, model.lines
    shells = np.abs(geometry.centroid[:, 0] - SECTION_X) < 1
    middles = (model.nodes.xyz[lines.nodes[:, :2]] + lines.offset).mean(axis=1)
    bars = np.abs(middles[:, 0] - SECTION_X) < 1
    plating = geometry.to_global(results.membrane)[:, 0] * model.shells.thickness * geometry.area / 800
    stiffeners = results.axial * np.array([each.area for each in model.sections])[lines.section]
    force = np.concatenate([plating[shells], stiffeners[bars]])
    height = np.concatenate([geometry.centroid[shells, 2], middles[bars, 2]])
    load = hold.cases[index].pressure @ hold.area_vectors()[:, 2] / Hold().length
    expected = Hold().conditions[index].moment + load * SECTION_X * (Hold().length - SECTION_X) / 2
    assert force @ height == pytest.approx(expected, rel=0.01)
    assert abs(force.sum()) < 0.001 * np.abs(force).sum()


def test_both_solvers_give_the_same_panels(findings):
    shells = [np.flatnonzero(each.mesh.panel_id >= 0) for each in findings]
    members = [
        dict(zip(each.mesh.element_id[at].tolist(), each.mesh.panel_id[at].tolist(), strict=True))
        for each, at in zip(findings, shells, strict=True)
    ]
    assert members[0] == members[1]
    for column in ("group", "shape", "reason"):
        assert by_panel(findings[0], column).tolist() == by_panel(findings[1], column).tolist()
    # A square is checked both ways round, and its row shows the way that its stresses make govern.
    oblong = ~np.isclose(by_panel(findings[0], "a"), by_panel(findings[0], "b"))
    assert (by_panel(findings[0], "model") == by_panel(findings[1], "model"))[oblong].all()
    for column in ("a", "b", "t", "yield", "f_long"):
        assert by_panel(findings[0], column) == pytest.approx(by_panel(findings[1], column), nan_ok=True)


def by_place(findings, column):
    """A column of the stiffeners, whose ids follow the beams' and so differ between the decks."""
    table = findings.stiffeners
    return table[column][np.lexsort([(table[axis] + 0.123).round() for axis in "xyz"])]


def test_both_solvers_give_the_same_stiffeners(findings):
    for column in ("role", "profile", "ends", "reason"):
        assert by_place(findings[0], column).tolist() == by_place(findings[1], column).tolist()
    for column in ("hw", "tw", "bf", "tf", "span"):
        assert by_place(findings[0], column) == pytest.approx(by_place(findings[1], column), rel=1e-5)


def ccx_stresses(models, index):
    """In the order of the Nastran model's shells. The element frames are the same, as the nodes are."""
    nastran, ccx = models
    return ccx.cases[index].read().membrane[IdIndex(ccx.shells.ids).find(nastran.shells.ids)]


def relative_rms(difference, reference):
    return np.sqrt(np.nanmean(difference**2) / np.nanmean(reference**2))


def von_mises(stress):
    xx, yy, xy = stress.T
    return np.sqrt(xx**2 - xx * yy + yy**2 + 3 * xy**2)


def test_utilisations_agree_as_closely_as_the_stresses_do(models, findings):
    # The solvers' elements differ, and ccx's stacked tees depart from beam theory by some 5 %.
    # Measured: stresses 4.4, 5.6 and 5.0 %; utilisations 3.1 % of panels, 2.9 % of stiffeners.
    stress_gaps = []
    for index, case in enumerate(models[0].cases):
        reference = ccx_stresses(models, index)
        stress_gaps.append(relative_rms(von_mises(case.read().membrane - reference), von_mises(reference)))
    for ordered in (by_panel, by_place):
        nastran, ccx = (ordered(each, "utilisation") for each in findings)
        assert (np.isnan(nastran) == np.isnan(ccx)).all()
        assert relative_rms(nastran - ccx, ccx) <= min(stress_gaps)
    assert max(stress_gaps) < 0.06


def test_with_the_same_stresses_the_utilisations_are_the_same(models, findings):
    def borrowed(index, case):
        results = replace(case.read(), membrane=ccx_stresses(models, index))
        return replace(case, read=lambda: results)

    model = replace(models[0], cases=tuple(borrowed(*each) for each in enumerate(models[0].cases)))
    found = by_panel(fepost.check(model).findings, "utilisation")
    assert found == pytest.approx(by_panel(findings[1], "utilisation"), rel=1e-6, nan_ok=True)
