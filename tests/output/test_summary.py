from dataclasses import replace

import numpy as np
import pytest

from fepost.output.summary import outcome_sections, save_summary
from fepost.results.findings import EXCLUDED, NO_CHECK
from fepost.results.wording import percent, utilisation_text, verdict_text
from support.findings import strip_findings


@pytest.mark.parametrize(
    ("utilisation", "reason", "start"),
    [
        ([0.5, 1.0], "laminate", "PASS: 2 panels assessed, highest utilisation 1.000"),
        ([0.5, np.nan], EXCLUDED, "PASS: 1 panel assessed,"),
        ([0.5, np.nan], "laminate", "INCOMPLETE: no failure in 1 panel"),
        ([0.5, np.nan, 1.2], "laminate", "FAIL: 1 of 2 panels fails, highest utilisation 1.200"),
        ([np.nan], "laminate", "NOT ASSESSED"),
    ],
)
def test_verdict(utilisation, reason, start):
    assert verdict_text(strip_findings(utilisation, reason=reason)).startswith(start)


def test_rounding_never_flatters():
    assert utilisation_text(1.00001) == "1.001"
    assert [percent(share) for share in (0.99999, 1.0, 1e-6, 0.0)] == ["99.9 %", "100.0 %", "<0.1 %", "0.0 %"]


def test_the_ten_worst_fit_80_columns_with_long_names():
    findings = strip_findings(
        np.arange(14) / 10, group="INNER_BOTTOM_" * 6 + "PS", case="ballast_" * 5 + ":12"
    )
    header, *rows = worst_panels(findings).lines()
    assert [int(row.split()[0]) for row in rows] == list(range(14, 4, -1))
    assert max(map(len, [header, *rows])) <= 80
    assert "PS " in rows[0] and ":12 " in rows[0] and rows[0].endswith("1.300  fail")


def test_the_file_states_the_basis(tmp_path):
    save_summary(strip_findings([0.5, 0.6, 0.7, np.nan], warnings=["Dæk is odd."]), tmp_path / "summary.txt")
    text = (tmp_path / "summary.txt").read_text(encoding="utf-8")
    for expected in (
        "IACS UR S35, criterion AC-1",
        "75.0 % of the shell area is assessed",
        "Not assessed: laminate (25.0 % of the area, 1 shell)",
        "No corrosion addition.",
        "Dæk is odd.",
        "strip.dat",
        "1: hogging (AC-1)",
        "pressure (kPa)",
    ):
        assert expected in text


def test_names_give_way_but_the_mode_stays_whole():
    findings = strip_findings([1.2], group="INNER_BOTTOM_" * 6, case="ballast_" * 5)
    findings.panels["mode"][:] = "plate longitudinal"
    assert "  plate longitudinal  " in worst_panels(findings).items[1]


def worst_panels(findings):
    return next(each for each in outcome_sections(findings) if each.title.startswith("Worst panels"))


def summary_of(findings):
    return " ".join(" ".join(line for each in outcome_sections(findings) for line in each.lines()).split())


def test_stiffeners_and_pillars_count_in_the_verdict():
    findings = strip_findings([0.5, 0.6], stiffeners=[0.2, 1.1], pillars=[1.4, np.nan])
    assert (
        verdict_text(findings)
        == "FAIL: 1 of 2 stiffeners and 1 of 1 pillar fail, highest utilisation 1.400; "
        "1 entry of the account is open"
    )
    text = summary_of(findings)
    assert "pillars 0 1 1 0 1.400" in text
    assert "S2 deck tee 300x11 1 plate 1.100 fail" in text
    assert "P1 deck tube, 3000 1 plate 1.400 fail" in text


def test_what_the_rule_does_not_check_is_worded_so():
    findings = strip_findings([0.5], stiffeners=[np.nan], reason=f"{NO_CHECK}carling")
    assert verdict_text(findings).startswith("PASS")
    assert "No check in the rule: carling (1 line element)" in summary_of(findings)
    assert "Not assessed" not in summary_of(findings)


def test_slenderness_has_a_section_of_its_own():
    texts = {
        "member": ["stiffener", "panel"],
        "requirement": ["web thickness"] * 2,
        "status": ["fail", "pass"],
    }
    table = {name: np.array(each, object) for name, each in texts.items()}
    table |= {"id": np.array([1, 1]), "ratio": np.array([1.3, 0.6])}
    findings = replace(strip_findings([0.5], stiffeners=[0.4]), slenderness=table)
    assert verdict_text(findings).startswith("PASS: 1 panel and 1 stiffener assessed")
    assert "More slender than the rule allows: 1 stiffener" in summary_of(findings)
    assert "1.300, the web thickness of stiffener S1" in summary_of(findings)
