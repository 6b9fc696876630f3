"""An edition that is derived as the manual shows keeps all that it does not change."""

import pickle
from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest

import fepost
from fepost.rules import Plates, registry, s35
from fepost.rules.interface import Kind, PanelSet
from fepost.rules.registry import rule_set
from fepost.rules.s35.profiles import PROFILES, Profile
from fepost.rules.s35.rule_set import S35
from fepost.rules.shapes import Curvature, Stiffeners
from fepost.rules.shapes import Profile as Shape
from fepost_samples import sample_files

NAMES = ("s35", "bki", "bki-hatch")


class Yard(S35):
    source = "Our own standard: UR S35 with S = 1.15"


def yard(name):
    return Yard(replace(PROFILES[name], name="yard", title="Yard standard", safety_factor=1.15))


def test_an_edition_has_both_its_names():
    assert Profile is s35.Profile is s35.Edition
    assert PROFILES is s35.PROFILES is s35.EDITIONS
    assert S35(profile=PROFILES["bki"]).profile is rule_set("bki").profile


@pytest.mark.parametrize(
    ("name", "allowables", "shares", "bulk_carrier_factor"),
    [  # BKI Table 3.3; Sec.17, 4.5.3 and B.3.1.
        ("s35", [0.8, 1, 1, 1], [np.nan] * 4, None),
        ("bki", [0.8, 1, 1, 1], [np.nan] * 4, 1.05),
        ("bki-hatch", [0.72, 0.8, 0.9], [0.8, 0.8, 0.9], None),
    ],
)
def test_allowables_and_factors(name, allowables, shares, bulk_carrier_factor):
    for rules in (rule_set(name), yard(name)):
        assert [rules.allowable(criterion, Kind.PLATE) for criterion in rules.criteria] == allowables
        limits = [rules.configured(criterion, {}).von_mises_limit(300.0, 2e5) for criterion in rules.criteria]
        # BKI Sec.8 B.8.2.2: 230/k, with k = 295/(R_eH + 60).
        expected = [230 * 360 / 295] * 4 if name == "bki" else 300 * np.array(shares)
        assert limits == pytest.approx(expected, nan_ok=True)
        assert rules.von_mises_limit(300.0, 2e5) == pytest.approx(limits[0], nan_ok=True)
        assert rules.conventions.bulk_carrier_stiffener_factor == bulk_carrier_factor


def test_criteria_with_the_same_limit_share_a_preparation():
    rules = pickle.loads(pickle.dumps(rule_set("bki-hatch")))
    static, weather, other = (rules.configured(criterion, {}) for criterion in rules.criteria)
    assert len({rules, static, weather, other.configured("AC-2", {})}) == 1
    assert other != rules


@pytest.mark.parametrize("name", NAMES)
def test_only_a_hatch_cover_edition_covers_u_stiffeners(name):
    u = Stiffeners(profile=Shape.U, hw=200, tw=7, bf=150, tf=7, u_inside=300, u_between=400)
    panels = PanelSet(
        plates=Plates(a=3000, b=400, t=8, yield_stress=315), stiffeners=u, curvature=Curvature()
    )
    assert any("hatch covers only" in text for _, text in yard(name).warnings(panels)) == (
        name != "bki-hatch"
    )


@pytest.mark.parametrize("name", NAMES)
def test_a_check_keeps_its_allowable_and_slenderness_rows(name, monkeypatch):
    monkeypatch.setitem(registry._points(), "yard", SimpleNamespace(load=lambda: yard(name)))
    model = fepost.read(*sample_files("pillared_deck")[:2])
    found, usual = (fepost.check(model, rules=rules, yield_stress=355, jobs=1) for rules in ("yard", name))
    assert set(found.panels["eta_all"]) == set(usual.panels["eta_all"])
    assert set(found.slenderness["member"]) == {"panel", "stiffener", "pillar"}
    found_rows, usual_rows = (
        sorted(zip(*(map(str, column) for column in each.slenderness.values()), strict=True))
        for each in (found, usual)
    )
    assert found_rows == usual_rows
