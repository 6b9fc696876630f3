"""The summaries against counts made by hand, and against the findings of each single case."""

import numpy as np
import pytest

import fepost
from fepost.results.findings import EXCLUDED
from fepost.results.one_case import at_case
from fepost.results.summaries import by_case, by_group
from support.findings import deck_model, strip_findings
from support.meshes import with_case

pytestmark = pytest.mark.quick


def rows(table):
    return [dict(zip(table, row, strict=True)) for row in zip(*table.values(), strict=True)]


def test_groups_count_every_kind_of_member():
    findings = strip_findings([0.5, 1.1, np.nan, 1.0], stiffeners=[1.3], pillars=[0.2])
    findings.panels["group"][:] = ["deck", "side", "side", "floor"]
    names = ("group", "assessed", "failing", "not_assessed", "member")
    assert [tuple(row[name] for name in names) for row in rows(by_group(findings))] == [
        ("deck", 3, 2, 0, "S1"),
        ("side", 2, 0, 0, "4"),
        ("floor", 0, 0, 1, ""),
    ]


def test_excluded_members_are_counted_apart():
    (row,) = rows(by_group(strip_findings([np.nan], reason=EXCLUDED)))
    assert (row["not_assessed"], row["no_check"]) == (0, 1)
    assert np.isnan(row["utilisation"])


@pytest.mark.parametrize("extra", [[-290, -90, 0, 25, 0, 0], [np.nan] * 6])
def test_cases_agree_with_the_findings_of_each(extra):
    model = with_case(deck_model(), [-230, -60, 0, 25, 0, 0], 0.1, axial=-60)
    findings = fepost.check(with_case(model, extra)).findings
    summary = rows(by_case(findings))
    assert len(summary) == 4
    assert summary[2]["failing"] > 0
    for position, row in enumerate(summary):
        tables = at_case(findings, position).members.values()
        values, modes = (np.concatenate([each[name] for each in tables]) for name in ("utilisation", "mode"))
        assert (row["assessed"], row["failing"]) == (np.isfinite(values).sum(), (values > 1).sum())
        assert row["not_assessed"] == np.isnan(values).sum()
        assert row["utilisation"] == pytest.approx(np.nanmax(values), rel=1e-6)
        assert row["mode"] == modes[np.nanargmax(values)]


def test_a_failure_finer_than_single_precision_counts():
    findings = fepost.check(deck_model()).findings
    before = by_case(findings)["failing"][0]
    assert findings.pillars["utilisation"][0] < 1
    findings.pillars["utilisation"][0] = 1 + 1e-12
    assert by_case(findings)["failing"][0] == before + 1
