import numpy as np
import pytest

from fepost.assess.findings import EXCLUDED
from fepost.output.summary import outcome_sections, save_summary
from fepost.view.wording import percent, utilisation_text, verdict_text
from support.findings import strip_findings


@pytest.mark.parametrize(
    ("utilisation", "reason", "start"),
    [
        ([0.5, 1.0], "laminate", "PASS: 2 assessed panels, highest utilisation 1.000"),
        ([0.5, np.nan], EXCLUDED, "PASS: 1 assessed panel,"),
        ([0.5, np.nan], "laminate", "INCOMPLETE: no failure in 1 assessed panel"),
        ([0.5, np.nan, 1.2], "laminate", "FAIL: 1 of 2 assessed panels fails, highest utilisation 1.200"),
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
    header, *rows = outcome_sections(findings)[0].lines()
    assert [int(row.split()[0]) for row in rows] == list(range(13, 3, -1))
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
    assert "  plate longitudinal  " in outcome_sections(findings)[0].items[1]
