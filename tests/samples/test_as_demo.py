"""The shipped hold does its job as the demo."""

import numpy as np
import pytest

import fepost
from fepost_samples import hold_files
from fepost_samples.hold import build_hold


@pytest.fixture(scope="module")
def findings():
    return fepost.check(*hold_files()).findings


def test_a_few_panels_fail(findings):
    assert 2 <= (findings.panels["utilisation"] > 1).sum() <= 25


def test_panels_are_those_that_were_built(findings):
    mesh, table = findings.mesh, findings.panels
    found = {
        frozenset(mesh.element_id[mesh.panel_id == panel].tolist()): row
        for row, panel in enumerate(table["panel"])
    }
    built = build_hold().panels
    assert set(found) == {frozenset(panel.element_ids) for panel in built}
    for panel in built:
        row = found[frozenset(panel.element_ids)]
        assert (table["group"][row], table["shape"][row]) == (panel.group, panel.shape)
        if np.isfinite(panel.a):
            assert (table["a"][row], table["b"][row]) == pytest.approx((panel.a, panel.b), rel=1e-6)
