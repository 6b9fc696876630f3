"""Allowable utilisations, as BKI Table 3.3 and Sec.17, 4.5.3 print them."""

from math import isnan

import pytest

from fepost.rules import RuleInputError
from fepost.rules.interface import Kind
from fepost.rules.s35.acceptance import allowable, criteria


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
    assert [allowable("bki-hatch", name) for name in criteria("bki-hatch")] == [0.72, 0.8, 0.9]
    assert [allowable("bki-hatch", name, Kind.STRUT) for name in criteria("bki-hatch")] == [0.65, 0.75, 0.75]
    with pytest.raises(RuleInputError, match="one of AC-1, AC-2, AC-3, but"):
        allowable("bki-hatch", "AC-4")
