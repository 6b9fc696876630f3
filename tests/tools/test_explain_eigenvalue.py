"""Expected values are classical buckling factors (Timoshenko and Gere, chapter 9) or a check of one case."""

import math

import numpy as np
import pytest

import fepost
from fepost.eigen.idealised import rectangle_factor
from fepost.results.stored import load_findings, save_findings
from fepost.rules import Edges, Plates, Stresses
from fepost.tools.explain import explain_member
from fepost.tools.explain.eigenvalue import TITLE
from support.eigen_panels import pierced_outstand, pinched, plain

EULER = math.pi**2 * 206000 / (12 * (1 - 0.3**2)) * (12 / 800) ** 2


def sections(sheet):
    return {part.title: part for part in sheet.sections}


@pytest.mark.parametrize(("case", "stress"), [(None, 100), ("2", 50)])
def test_both_factors_of_a_plain_plate_are_the_classical_one(case, stress):
    sheet = explain_member(fepost.check(plain(100, 50), eigenvalue="all").findings, 1, case)
    for name in ("eigenvalue", "eigenvalue_rule"):
        assert sheet.value(name) == pytest.approx(4 * EULER / stress, rel=0.03)
    assert sheet.value("sigma_rep") == pytest.approx(stress, rel=1e-5)
    assert sheet.value("lambda_eigen") == pytest.approx(math.sqrt(sheet.value("yield") / 4 / EULER), rel=0.02)
    assert sheet.value("eta_act") == sheet.value("eta_rule")
    assert "stands" in sections(sheet)[TITLE].conclusions[0]


@pytest.mark.parametrize(("edges", "load"), [(Edges.LONG_FREE, "sigma_x"), (Edges.SHORT_FREE, "sigma_y")])
def test_the_rules_rectangle_keeps_its_free_edge(edges, load):
    """A square with one free edge, loaded along it, has k = 1.40 at nu = 0.3."""
    plates = Plates(a=np.array([800.0]), b=800.0, t=12.0, yield_stress=315.0, edges=edges)
    loads = vars(Stresses(**{"sigma_x": 0.0, "sigma_y": 0.0, "tau": np.zeros(1), load: 100.0}))
    assert rectangle_factor(plates, loads, 0) == pytest.approx(1.40 * EULER / 100, rel=0.03)


def test_a_case_that_is_not_solved_has_no_section():
    assert TITLE not in sections(explain_member(fepost.check(plain(100)).findings, 1))


@pytest.mark.parametrize("model", [pinched, pierced_outstand])
@pytest.mark.parametrize("case", ["1", "2"])
def test_a_stored_sheet_ends_in_the_result_of_that_case(model, case, tmp_path):
    save_findings(fepost.check(model()).findings, tmp_path / "results.vtkhdf")
    sheet = explain_member(load_findings(tmp_path), 1, case)
    alone = fepost.check(model(), cases=case).findings.panels
    assert not sheet.discrepancy
    for name in ("eigenvalue", "sigma_rep", "eta_eigen", "eta_act"):
        assert sheet.value(name) == pytest.approx(alone[name][0], rel=1e-5)
    assert sheet.value("eta_act") == sheet.value("eta_eigen")
    if model is pierced_outstand:
        assert "Calculation" not in sections(sheet)
        assert "stands alone" in sections(sheet)[TITLE].conclusions[0]
    else:
        assert sheet.value("eigenvalue_rule") > 1.1 * sheet.value("eigenvalue")
        assert sheet.value("eta_rule") == pytest.approx(alone["eta_rule"][0], rel=1e-5)
