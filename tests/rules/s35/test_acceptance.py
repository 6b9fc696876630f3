"""Allowable utilisations, as BKI Table 3.3 and Sec.17, 4.5.3 print them."""

from math import isnan

import pytest

from fepost.rules import RuleInputError
from fepost.rules.interface import Kind
from fepost.rules.registry import rule_set
from fepost.rules.s35 import allowable


@pytest.mark.parametrize("profile", ["s35", "bki"])
def test_hull(profile):
    table = [[allowable(profile, name, kind) for name in ("AC-1", "AC-2", "AC-3")] for kind in Kind]
    assert table == [
        [0.8, 1, 1],
        [0.75, 0.85, 0.85],
        [0.65, 0.75, 0.75],
        [0.72, 0.9, 0.9],
        [0.65, 0.81, 0.81],
    ]
    assert allowable(profile, "AC-4") == 1
    assert all(isnan(allowable(profile, "AC-4", kind)) for kind in Kind if kind != Kind.PLATE)


def test_hatch_covers():
    assert [allowable("bki-hatch", name) for name in rule_set("bki-hatch").criteria] == [0.72, 0.8, 0.9]
    assert [allowable("bki-hatch", name, Kind.STRUT) for name in rule_set("bki-hatch").criteria] == [
        0.65,
        0.75,
        0.75,
    ]
    with pytest.raises(RuleInputError, match="one of AC-1, AC-2, AC-3, but"):
        allowable("bki-hatch", "AC-4")


@pytest.mark.parametrize("kind", Kind)
def test_a_member_of_a_hatch_cover_has_the_lower_of_the_two_allowables(kind):
    for name in ("AC-1", "AC-2", "AC-3"):
        lower = min(allowable("bki-hatch", name), allowable("bki", name, kind))
        assert allowable("bki-hatch", name, kind) == lower


def test_a_misspelt_edition_gets_no_allowable():
    with pytest.raises(RuleInputError, match="one of s35, bki, bki-hatch, s35-hatch, but"):
        allowable("bki_hatch", "AC-1")
