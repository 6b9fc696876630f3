"""Slenderness requirements. Expected values are worked by hand."""

from types import SimpleNamespace

import numpy as np
import pytest

from fepost.assess.tables.slenderness import slenderness_table
from fepost.results.findings import EXCLUDED
from fepost.rules.registry import rule_set
from fepost.rules.s35 import slenderness as limits

pytestmark = pytest.mark.quick
COMMON = {"group": "G", "reason": "", "yield": 235.0}
DEFAULTS = {
    "panel": {"a": 2400.0, "b": 800.0, "t": 10.0, "radius": np.nan, "axis": "", "part": "plating"}
    | {"structure": "", "free_edge": "", "shape": "rectangular"},
    "stiffener": {"role": "stiffener", "profile": "tee", "hw": 300.0, "tw": 10.0, "bf": 100.0, "tf": 15.0}
    | {"overhang": 0.0, "yield_stiffener": 235.0},
    "pillar": {"section": "i", "depth": 320.0, "tw": 10.0, "breadth": 200.0, "tf": 10.0},
}


def table(rules="s35", **members):
    tables = []
    for member, defaults in DEFAULTS.items():
        rows = [COMMON | defaults | changes for changes in members.get(member, [])]
        tables.append(
            {member: np.arange(1, len(rows) + 1)}
            | {
                name: np.array([row[name] for row in rows], object if isinstance(value, str) else float)
                for name, value in (COMMON | defaults).items()
            }
        )
    return slenderness_table(rule_set(rules) if isinstance(rules, str) else rules, *tables)


@pytest.mark.parametrize(
    ("member", "changes", "requirement", "required"),
    [
        ("panel", {}, "plate thickness", 8),
        ("panel", {"yield": 940}, "plate thickness", 16),
        ("panel", {"structure": "inner plating"}, "plate thickness", 6.4),
        ("panel", {"structure": "inner plating", "part": "web"}, "plate thickness", 8),
        ("panel", {"radius": 20000, "axis": "a"}, "plate thickness", 8),
        ("panel", {"part": "flange", "b": 150, "free_edge": "long"}, "flange thickness", 12.5),
        ("panel", {"structure": "bracket", "b": 700}, "bracket thickness", 10),
        (
            "panel",
            {"structure": "bracket", "a": 1040, "b": 520, "free_edge": "long"},
            "bracket thickness",
            20,
        ),
        ("stiffener", {"hw": 450, "tw": 7.5, "bf": 150}, "web thickness", 6),
        ("stiffener", {"profile": "flat", "hw": 220}, "web thickness", 10),
        ("stiffener", {"profile": "bulb", "hw": 270}, "web thickness", 6),
        ("stiffener", {"profile": "angle", "bf": 185}, "flange thickness", 15),
        ("stiffener", {"bf": 50}, "flange breadth", 60),
        ("stiffener", {"role": "face plate", "profile": "flat", "hw": 240}, "flange thickness", 10),
        ("stiffener", {"role": "girder", "hw": 1200}, "web thickness", 12),
        ("pillar", {}, "flange thickness", 100 / 12),
        ("pillar", {"section": "box"}, "web thickness", 4),
        ("pillar", {"section": "tube", "depth": 510}, "wall thickness", 5),
    ],
)
def test_worst_requirement(member, changes, requirement, required):
    found = table(**{member: [changes]})
    assert found["requirement"].tolist() == [requirement]
    assert found["required"] == pytest.approx([required])


def test_worst_first_and_what_is_unknown_does_not_pass():
    found = table(
        panel=[{}, {"t": 7}, {"t": 8}], stiffener=[{"profile": ""}], pillar=[{"section": "general"}]
    )
    assert list(zip(found["member"], found["id"], found["status"], strict=True)) == [
        ("panel", 2, "fail"),
        ("panel", 3, "pass"),
        ("panel", 1, "pass"),
        ("stiffener", 1, "not assessed"),
        ("pillar", 1, "not assessed"),
    ]


def test_exempt_members_and_other_rule_books_give_no_rows():
    exempt = table(
        panel=[{"structure": "corrugation"}, {"radius": 1800, "axis": "a"}, {"reason": EXCLUDED}],
        stiffener=[{"profile": "u"}],
        pillar=[{"section": "corrugation"}, {"section": "solid"}],
    )
    for found in (exempt, table(SimpleNamespace(name="other"), panel=[{}])):
        assert " ".join(found) == "member id group requirement clause required actual ratio status"
        assert not any(map(len, found.values()))


def test_bki_scales_with_the_material_factor():
    assert table("bki", panel=[{"yield": 355}])["required"] == pytest.approx([8 / 0.72**0.5])


def test_edge_stiffeners_and_outstands():
    length = np.array([400.0, 2000.0])
    assert limits.edge_stiffener_height(length, 1.0, on_end_bracket=True) == pytest.approx([50, 150])
    assert limits.edge_stiffener_height(length, 1.0, on_end_bracket=False) == pytest.approx([50, 100])
    assert limits.needs_edge_stiffener(length, 10.0).tolist() == [False, True]
    assert limits.effective_outstand(length, 60.0, 1.2) == pytest.approx([400, 600])
