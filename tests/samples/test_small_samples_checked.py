"""The small samples, checked with their job files, against what was built."""

from collections import Counter

import numpy as np
import pytest

import fepost
from fepost_samples import SAMPLES, sample_files
from fepost_samples.calculix import deck_text, solve
from fepost_samples.pillared_deck import PillaredDeck, build_pillared_deck
from fepost_samples.regenerate import BUILDERS

PROFILE = ("profile", "hw", "tw", "bf", "tf", "span", "ends")


@pytest.fixture(scope="module")
def checked():
    files = {name: sample_files(name) for name in SAMPLES}
    return {name: fepost.check(deck, results, job=job) for name, (deck, results, job) in files.items()}


def rows(table, column, *values):
    return {name: data[np.isin(table[column], values)] for name, data in table.items()}


def tally(table, *columns):
    """How often each combination of values occurs, with sizes to 0.1."""
    data = [table[name].round(1) if table[name].dtype.kind == "f" else table[name] for name in columns]
    return Counter(zip(*(each.tolist() for each in data), strict=True))


def both_ends(count, *profile):
    """Of four spans in a row, the outer two end on a transverse that they are welded to."""
    return {(*profile, ends): 2 * count for ends in ("continuous", "simply-supported-one")}


def shells_by_panel(assessment):
    mesh = assessment.findings.mesh
    return [frozenset(mesh.element_id[mesh.panel_id == id_].tolist()) for id_ in assessment.panels["panel"]]


@pytest.mark.parametrize("name", SAMPLES)
def test_all_is_assessed_and_passes(checked, name):
    findings = checked[name].findings
    assert checked[name].verdict == "pass"
    assert findings.coverage == pytest.approx(1)
    assert not findings.gaps


@pytest.mark.parametrize("name", SAMPLES)
def test_panels_are_those_that_were_built(checked, name):
    table, found = checked[name].panels, shells_by_panel(checked[name])
    for panel in BUILDERS[name]().panels:
        row = found.index(frozenset(panel.element_ids))
        assert (table["group"][row], table["shape"][row]) == (panel.group, panel.shape)
        assert (table["a"][row], table["b"][row]) == pytest.approx((panel.a, panel.b), rel=1e-6)


def test_corrugations_are_checked_as_plates_twice_as_long_as_wide(checked):
    faces = rows(checked["bulkhead"].panels, "group", "CORRUGATION_LOWER", "CORRUGATION_UPPER")
    assert tally(faces, "a", "b", "eta_all") == {(1600, 800, 0.9): 9, (1700, 850, 0.9): 8}
    assert set(faces["t_gross"].round(6)) == {14, 18}  # each strake governs somewhere


def test_corrugations_are_columns_of_one_web_and_two_half_flanges(checked):
    found = tally(checked["bulkhead"].pillars, "section", "length", "depth", "section_area")
    assert found == {("corrugation", 12000, 750, (800 + 850) * 14): 8}


def test_the_worst_flange_has_the_stress_of_beam_theory(checked):
    # 109.8 MPa is the peak of `propped_cantilever` in test_small_samples.py, in the upper strake.
    worst = {name: data[0] for name, data in checked["bulkhead"].panels.items()}
    assert (worst["y"], worst["t_gross"]) == pytest.approx((5200, 14))
    assert worst["sigma_x"] == pytest.approx(109.8, rel=0.03)


def test_the_hatch_covers_tees_and_u_stiffeners(checked):
    cover = checked["hatch_cover"]
    tees, troughs = (rows(cover.stiffeners, "profile", kind) for kind in ("tee", "u"))
    assert tally(tees, *PROFILE) == both_ends(3, "tee", 150, 7, 75, 10, 3000)
    assert tally(troughs, "tw", "bf", "tf", "span", "u_inside", "u_between", "ends") == both_ends(
        3, 6, 180, 6, 3000, 300, 375
    )
    # The slant breadth of a web, between the plating's surface and the face's.
    assert troughs["hw"] == pytest.approx(np.hypot(200, 60) * (200 - 4 - 3) / 200)
    assert (cover.findings.basis.rules, set(cover.panels["eta_all"])) == ("bki-hatch", {0.8})


def test_the_hatch_covers_girder_flanges_are_outstands(checked):
    flanges = rows(checked["hatch_cover"].panels, "group", "GIRDER_FLANGES")
    assert tally(flanges, "part", "a", "b", "free_edge") == {("flange", 3000, 150, "long"): 16}


def test_the_decks_stiffeners_are_as_built_less_corrosion(checked):
    assert tally(rows(checked["pillared_deck"].stiffeners, "role", "stiffener"), *PROFILE) == {
        # The deck's loaded ends are cuts.
        ("flat", 160, 11, 0, 0, 2400, "continuous"): 8,
        ("tee", 154, 7, 80, 11, 2400, "continuous"): 20,
        ("angle", 154, 7, 80, 11, 2400, "continuous"): 8,
    }


def test_pillar_stress_is_load_over_area(checked):
    deck, pillars = PillaredDeck(), checked["pillared_deck"].pillars
    # Built 168 and 150 mm across; the job's 1 mm of corrosion takes half of it off each outer face.
    assert tally(pillars, "section", "length", "depth") == {("tube", 3000, 167): 2, ("box", 3000, 149): 2}
    for section in (deck.aft_pillars, deck.forward_pillars):
        found = rows(pillars, "section", section.shape)["sigma"]
        assert found == pytest.approx(deck.pillar_load / section.area, rel=0.002)


def test_shell_stiffeners_give_what_beam_stiffeners_give(checked, ccx, tmp_path):
    deck = tmp_path / "strips.inp"
    deck.write_text(deck_text(build_pillared_deck(PillaredDeck(shell_stiffeners=True)), plastic=False))
    beams = checked["pillared_deck"]
    strips = fepost.check(deck, solve(deck, ccx), job=sample_files("pillared_deck")[2])
    assert set(shells_by_panel(strips)) == set(shells_by_panel(beams))

    def deck_panels(assessment):
        table = rows(assessment.panels, "group", "DECK")
        return {name: data[np.argsort(table["element"])] for name, data in table.items()}

    def spans(assessment):
        table = rows(assessment.stiffeners, "role", "stiffener")
        return {
            name: data[np.lexsort([table["x"].round(), table["y"].round(-2)])] for name, data in table.items()
        }

    for select in (deck_panels, spans):
        first, second = select(beams), select(strips)
        same = ("model", "a", "b", "t", "profile", "tw", "bf", "tf", "span", "ends")
        assert tally(first, *same) == tally(second, *same)
        assert first["profile"].tolist() == second["profile"].tolist()
        # Both webs start in the plating's mid-plane. A beam's section is taken as given, while a strip
        # loses the 5 mm that lie inside the plating.
        assert second["hw"] == pytest.approx(first["hw"] - 5)
        # That 3 % of height sets the band.
        # The overall mode goes with the stiffener's inertia, and so with up to the cube of its height.
        # Measured: 0.5 % in stress, 1.0 % in utilisation, 7.7 % in the overall mode.
        assert second["utilisation"] == pytest.approx(first["utilisation"], rel=0.03)
        assert second["eta_overall"] == pytest.approx(first["eta_overall"], rel=0.10)
    assert strips.pillars["utilisation"] == pytest.approx(beams.pillars["utilisation"], rel=0.002)
