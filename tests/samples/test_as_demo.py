"""The shipped hold does its job as the demo."""

import numpy as np
import pytest

from fepost_samples.hold.parameters import FRAME_SPACING, MANHOLE, PROFILES


@pytest.fixture(scope="module")
def findings(checked_hold):
    return checked_hold.findings


def test_a_few_panels_fail(findings):
    assert 2 <= (findings.panels["utilisation"] > 1).sum() <= 25


def test_a_few_stiffeners_fail(findings):
    assert 2 <= (findings.stiffeners["utilisation"] > 1).sum() <= 0.05 * len(findings.stiffeners["stiffener"])


def test_the_plates_that_fail_are_near_or_beyond_their_elastic_buckling_stress(findings):
    """Classical factors: (1 + b^2/a^2)^2 across a hinged plate, 0.425 + b^2/a^2 along a free edge."""
    table = findings.panels
    failing = {name: column[table["utilisation"] > 1] for name, column in table.items()}
    assert set(failing["group"]) == {"INNER_BOTTOM", "FLOORS", "SHEER_STRAKE"}
    sigma_e = np.pi**2 * 206000 / (12 * 0.91) * (failing["t"] / failing["b"]) ** 2
    squat = (failing["b"] / failing["a"]) ** 2
    across, along = failing["sigma_y"] / (1 + squat) ** 2, failing["sigma_x"] / (0.425 + squat)
    assert (across > 1.5 * sigma_e)[failing["group"] == "INNER_BOTTOM"].all()
    assert (along > 0.65 * sigma_e)[failing["group"] == "FLOORS"].all()


def test_only_beams_for_which_the_rule_has_no_check_are_not_assessed(findings):
    mesh = findings.mesh
    assert not mesh.reason[: len(mesh.shell_nodes)].any()
    for group in PROFILES:
        reasons = {mesh.reasons[code] for code in mesh.reason[mesh.groups[group]]}
        if group == "WEB_STIFFENERS":  # some lie on single skin webs, or on no long edge of a rectangle
            assert all(reason.startswith("no check in the rule") for reason in reasons - {""})
            on_floors = np.isin(
                mesh.stiffener_id, findings.stiffeners["stiffener"][findings.stiffeners["z"] < 1000]
            )
            assert (mesh.reason[mesh.groups[group]][on_floors[mesh.groups[group]]] == 0).mean() > 0.8
        else:
            assert reasons == {""}, group


def test_stiffeners_are_those_that_were_built(built_hold, findings):
    mesh, table = findings.mesh, findings.stiffeners
    for group, profile in PROFILES.items():
        rows = np.isin(table["stiffener"], mesh.stiffener_id[mesh.groups[group]])
        assert set(table["profile"][rows]) == {"tee" if profile.bf else "flat"}
        for size in ("hw", "tw", "bf", "tf"):
            assert table[size][rows] == pytest.approx(getattr(profile, size)), group
        if group.endswith("_LONGS"):
            assert table["span"][rows] == pytest.approx(FRAME_SPACING), group


def test_panels_are_those_that_were_built(built_hold, findings):
    mesh, table = findings.mesh, findings.panels
    found = {
        frozenset(mesh.element_id[mesh.panel_id == panel].tolist()): row
        for row, panel in enumerate(table["panel"])
    }
    built = built_hold.panels
    assert set(found) == {frozenset(panel.element_ids) for panel in built}
    for panel in built:
        row = found[frozenset(panel.element_ids)]
        assert (table["group"][row], table["shape"][row]) == (panel.group, panel.shape)
        if table["field"][row].startswith("strip"):
            # From stiffener to stiffener, and from the manhole to the bottom or the inner bottom.
            strip = panel.b, (panel.a - MANHOLE[1]) / 2
            assert (table["a"][row], table["b"][row]) == pytest.approx(strip, rel=1e-6)
        elif table["field"][row] == "web less its slots":
            assert table["a"][row] == pytest.approx(panel.a, rel=1e-6)
            assert 89.9 < panel.b - table["b"][row] < 132.1  # half of longitudinals 180 to 264 high
        elif np.isfinite(panel.a):
            assert (table["a"][row], table["b"][row]) == pytest.approx((panel.a, panel.b), rel=1e-6)
