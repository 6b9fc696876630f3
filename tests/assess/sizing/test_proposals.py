"""Expected values come from brute force: the changed model is built and checked whole, step by step."""

from dataclasses import replace

import numpy as np
import pytest

import fepost
from fepost.assess.sizing import search
from fepost.assess.sizing.catalogue import STANDARD, Catalogue
from fepost.job.values import parse_profile
from fepost.model import InputError, Section, Wall
from fepost.output.report.page import report_html
from fepost.results.fields import cell_fields
from fepost.results.sizing_totals import sizing_lines
from fepost.rules.registry import rule_set_names
from support.meshes import TEE, Mesh, rectangle, with_case

# Transverse, longitudinal near the allowable, and shear: each gains differently from thickness.
CASES = ([-20, -75, 0, 10, 0, 0], [-225, 0, 0, 20, 0, 0], [-60, -30, 0, 70, 0, 0])
OFF = "[sizing]\nenabled = false"
SMALL = Section.of_walls(Wall(50, 0, 100, 10))
LIGHT = ([-120, 0, 0, 0, 0, 0], [-60, -10, 0, 20, 0, 0])


def deck(t=10.0, section=TEE, *, cases=CASES, scale=1.0, spacing=800, pressure=0.0):
    """2400 x 2400 mm, held all round, with stiffeners along x. Several `t` give a deck each, 5 m apart."""
    mesh, t = Mesh(), np.atleast_1d(t)
    for level in range(len(t)):
        z = 5000 * level
        corners = np.add(rectangle(2400, 2400), (0, 0, z))
        mesh.plate(corners, 3, 6, group="deck")
        for start, end in zip(corners, np.roll(corners, 1, axis=0), strict=True):
            mesh.hold(start, end)
        for y in range(spacing, 2400, spacing):
            mesh.beams((0, y, z), (2400, y, z), section, group=f"longs{level}")
    model = mesh.model()
    level = np.rint(model.geometry.centroid[:, 2] / 5000).astype(int)
    model = replace(model, shells=replace(model.shells, thickness=t[level]))
    for stress in cases:
        model = with_case(model, np.outer(np.broadcast_to(scale, len(t))[level], stress), pressure=pressure)
    return model


@pytest.fixture
def check(tmp_path):
    def checked(model, job=""):
        (tmp_path / "job.toml").write_text(f"# A job.\n{job}\n")
        return fepost.check(model, job=tmp_path / "job.toml").findings

    return checked


def by_place(table, name, decks=1):
    """A column as (decks, members of a deck)."""
    return table[name][np.lexsort((table["y"].round(), table["z"].round()))].reshape(decks, -1)


def least_passing(check, job, grid, scale=1.0):
    panels = check(deck(grid, scale=scale), f"{job}\n{OFF}").panels
    passes = by_place(panels, "utilisation", len(grid)) <= 1
    return np.where(passes.any(axis=0), grid[passes.argmax(axis=0)], np.nan)


@pytest.mark.parametrize("job", ["", 'corrosion = "bki"', *(f'rules = "{n}"' for n in rule_set_names()[1:])])
def test_the_thickness_is_the_least_that_passes_every_case(check, job):
    found = check(deck(7.2), job).panels
    assert (found["utilisation"] > 1).all()
    least = least_passing(check, job, np.arange(7.5, 37.5, 0.5))
    np.testing.assert_array_equal(by_place(found, "t_required")[0], least)


def test_the_estimate_holds_the_membrane_forces(check):
    found, grid = check(deck(8.0)).panels, np.arange(8.5, 20, 0.5)
    np.testing.assert_array_equal(by_place(found, "t_estimate")[0], least_passing(check, "", grid, 8 / grid))
    assert (found["t_estimate"] < found["t_required"]).all()


def test_many_rows_give_what_few_do(check, monkeypatch):
    few = check(deck(8.0)).panels
    monkeypatch.setattr(search, "_FEW_ROWS", 0)
    monkeypatch.setattr(search, "_SCANNED_TOGETHER", 1)
    np.testing.assert_array_equal(check(deck(8.0)).panels["t_required"], few["t_required"])


@pytest.mark.parametrize(("modulus", "density"), [(206000.0, 7850), (70000.0, 2700)])
def test_the_weight_is_volume_times_density(check, modulus, density):
    model = deck(8.0, scale=0.6)
    model = replace(model, materials=tuple(replace(m, youngs_modulus=modulus) for m in model.materials))
    found = check(model)
    expected = 2.4 * 0.8 * (found.panels["t_required"] - 8) / 1000 * density
    assert (expected > 0).all()
    np.testing.assert_allclose(found.panels["added_weight"], expected)
    assert f"3 of 3 failing panels for {round(expected.sum()):,} kg more" in sizing_lines(found)[0]
    assert np.nanmax(cell_fields(found)["t_added"].values) == found.panels["t_required"].max() - 8


@pytest.mark.parametrize(("t", "outcome"), [(5.0, "fail"), (10.0, "pass")])
def test_halving_agrees_with_the_deck_at_half_the_spacing(check, t, outcome):
    assert set(check(deck(t)).panels["halved"]) == {outcome}
    assert set(check(deck(t, spacing=400)).panels["status"]) == {outcome}


@pytest.mark.parametrize("job", ["", "corrosion = 1.5"])
def test_the_profile_is_the_lightest_that_passes(check, job):
    model = deck(14.0, SMALL, cases=LIGHT, pressure=0.05)
    found = check(model, job)
    (proposed,) = set(found.stiffeners["profile_required"])
    assert set(found.panels["profile_required"]) == {proposed}
    catalogue = Catalogue(STANDARD)
    names = [name for name, area in zip(catalogue.names, catalogue.area, strict=True) if area >= 1000]
    names = names[: names.index(proposed) + 1]
    blocks = [f'[[assign]]\ngroup = "longs{i}"\nprofile = "{name}"' for i, name in enumerate(names)]
    changed = check(
        deck([14.0] * len(names), SMALL, cases=LIGHT, pressure=0.05), "\n".join([job, OFF, *blocks])
    )
    worst = np.hstack([by_place(t, "utilisation", len(names)) for t in (changed.panels, changed.stiffeners)])
    assert list(np.flatnonzero(worst.max(axis=1) <= 1)) == [len(names) - 1]


def test_the_job_replaces_the_catalogue(check):
    job = '[sizing]\ncatalogue = ["T 400x12+150x20", "FB 60x6", "FB 250x20"]'
    found = check(deck(14.0, SMALL, cases=LIGHT, pressure=0.05), job)
    assert set(found.stiffeners["profile_required"]) == {"FB 250x20"}
    np.testing.assert_allclose(found.stiffeners["added_weight"], (5000 - 1000) * 2400 * 7.85e-6)


def test_a_stiffener_that_only_the_job_gives_is_sized_with_its_panel(check):
    job = '[[assign]]\ngroup = "deck"\npanel = {{ a = 2400, b = 600 }}\nprofile = "{}"'
    model = deck(20.0, cases=LIGHT, spacing=2400, pressure=0.05)
    (proposed,) = check(model, job.format("FB 80x8")).panels["profile_required"]
    assert list(check(model, job.format(proposed)).panels["status"]) == ["pass"]


def test_no_profile_is_lighter_than_the_one_built(check):
    """A squat bar fails where a tee of less area would pass, but that would raise the stresses."""
    model = deck(14.0, Section.of_walls(Wall(55, 0, 110, 40)), cases=LIGHT, pressure=-0.2)
    found = check(model, '[sizing]\ncatalogue = ["T 250x10+90x14", "T 400x12+150x20"]')
    assert set(found.stiffeners["status"]) == {"fail"}
    assert set(found.stiffeners["profile_required"]) == {"T 400x12+150x20"}
    lighter = check(model, '[[assign]]\ngroup = "longs0"\nprofile = "T 250x10+90x14"')
    assert set(lighter.stiffeners["status"]) == {"pass"}


def test_a_job_accepts_every_name_of_the_catalogue():
    assert {tuple(parse_profile(name)) for name in Catalogue(STANDARD).names} == set(STANDARD)


def test_nothing_is_proposed_where_nothing_passes(check):
    found = check(deck(cases=([-330, 0, 0, 0, 0, 0],)))
    assert np.isnan(found.panels["t_required"]).all()
    assert set(found.panels["sizing"]) == {"no thickness up to 40 mm passes"}
    assert set(found.stiffeners["sizing"]) == {"no heavier profile passes"}


@pytest.mark.parametrize("unknown", [{"stress": [np.nan] * 6}, {"stress": LIGHT[1], "pressure": np.nan}])
def test_a_member_with_an_unknown_case_gets_no_proposal(check, unknown):
    found = check(with_case(deck(8.0), **unknown)).panels
    assert set(found["status"]) == {"fail"}
    assert np.isnan(found["t_required"]).all()
    assert np.isnan(found["t_estimate"]).all()
    assert set(found["halved"]) == {""}
    assert set(found["sizing"]) == {"not sized: a load case is not assessed"}


def test_beyond_the_limit_the_worst_are_sized(check):
    found = check(deck(8.0), "[sizing]\nlimit = 1")
    assert list(np.isfinite(found.panels["t_required"])) == [True, False, False]
    assert "2 not sized: beyond the limit" in sizing_lines(found)[0]


def test_the_report_lists_the_proposals_unless_sizing_is_off(check):
    found = check(deck(8.0))
    assert f"<b>{found.panels['t_required'][0]:.1f}</b>" in report_html(found)
    off = check(deck(8.0), "[sizing]\nenabled = false")
    assert "t_required" not in off.panels
    assert "No sizing was done." in report_html(off)


@pytest.mark.parametrize(
    ("line", "message"),
    [("catalogue = []", "empty"), ('catalogue = ["Z 100"]', "not a profile"), ("limit = 0", "less than 1")],
)
def test_a_bad_sizing_table_is_refused(check, line, message):
    with pytest.raises(InputError, match=message):
        check(deck(), f"[sizing]\n{line}")
