"""Screening. Expected values are worked out by hand from the stresses and meshes that each test builds."""

from dataclasses import replace
from types import SimpleNamespace

import h5py
import numpy as np
import pytest

import fepost
from fepost.assess.screening.stress import StressScreen
from fepost.model import InputError
from fepost.output.report.page import report_html
from fepost.output.summary import outcome_sections
from fepost.panels.fineness import element_shapes
from fepost.results.fields import cell_fields
from fepost.results.findings import Status
from fepost.results.grid import findings_grid
from fepost.results.one_case import at_case
from fepost.results.screening.digest import Digest
from fepost.results.stored.layout import ROOT
from fepost.results.stored.save import save_findings
from fepost.view.viewer.review import Review
from fepost.view.viewer.view import View
from support.meshes import TEE, Mesh, rectangle, scrambled, with_case

SHELLS = 16
# sqrt(80^2 + 40^2 + 80 * 40 + 3 * 30^2); the first case gives 50.
PEAK = np.sqrt(13900)


def held_plate(mesh, nu, nv, size=1600):
    corners = rectangle(size, size)
    mesh.plate(corners, nu, nv, thickness=40, group="<deck>")
    for start, end in zip(corners, np.roll(corners, 1, axis=0), strict=True):
        mesh.hold(start, end)
    return mesh


def deck(nu=4, nv=4):
    """Thick enough to pass in buckling; the yield stress is 315 MPa."""
    model = with_case(held_plate(Mesh(), nu, nv).model(), [-50, 0, 0, 0, 0, 0])
    return with_case(model, [80, -40, 0, 30, 0, 0])


@pytest.fixture
def check(tmp_path):
    def checked(text="", model=None):
        (tmp_path / "job.toml").write_text(f"# A job.\n{text}")
        return fepost.check(model or deck(), job=tmp_path / "job.toml").findings

    return checked


def summary(findings):
    return " ".join(item for section in outcome_sections(findings) for item in section.items)


def test_without_a_limit_there_is_a_stress_and_no_utilisation(check):
    findings = check(model=scrambled(deck()))
    np.testing.assert_allclose(findings.cells["von_mises"], PEAK, rtol=1e-6)
    np.testing.assert_allclose(findings.cells["von_mises_over_yield"], PEAK / 315, rtol=1e-6)
    case = cell_fields(findings)["von_mises_case"]
    assert {case.names[code] for code in case.values} == {"2"}
    assert "von_mises_utilisation" not in findings.cells
    assert "No von Mises limit for 16 shells" in summary(findings)


def test_a_rule_set_brings_its_own_limit(check):
    # Veritas Part III 7.10.6.14: 0.8 times the yield stress under the vertical weather load.
    np.testing.assert_allclose(check('rules = "hatch-s21a"').cells["von_mises_limit"], 0.8 * 315)


def test_an_exceeded_limit_is_told_and_leaves_the_verdict(check):
    findings = check("von_mises_share = 0.8\n[[assign]]\nbox = { x = [0, 400] }\nvon_mises_limit = 100")
    expected = [PEAK / 252] * 12 + [PEAK / 100] * 4
    np.testing.assert_allclose(np.sort(findings.cells["von_mises_utilisation"]), expected, rtol=1e-6)
    assert findings.verdict == Status.PASS
    np.testing.assert_array_equal(findings.panels["utilisation"], check().panels["utilisation"])
    assert findings.basis.warnings[0].startswith("4 shell(s): the membrane von Mises stress exceeds its")
    page = report_html(findings)
    assert all("EXCEEDED in 4 of 16 shells" in text for text in (summary(findings), page))
    assert "<deck>" not in page
    (group,) = Digest(findings).by_group()
    assert (group["group"], group["shells"], group["over"]) == ("<deck>", SHELLS, 4)


def test_a_later_share_replaces_a_lower_limit(check):
    findings = check("von_mises_limit = 100\n[[assign]]\nall = true\nvon_mises_share = 0.8")
    np.testing.assert_allclose(findings.cells["von_mises_limit"], 252)


def test_excluded_shells_have_no_result(check):
    findings = check("von_mises_limit = 100\n[[assign]]\nbox = { x = [0, 400] }\nexclude = true")
    assert np.isnan(findings.cells["von_mises"]).sum() == (findings.cells["mesh_check"] < 0).sum() == 4
    assert "No von Mises result for 4 shells" in summary(findings)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("von_mises_limit = 0.8", "outside 10 to 2000 MPa"),
        ("von_mises_share = 80", "outside 0.05 to 2"),
        ("von_mises_share = 0.8\nvon_mises_limit = 180", "both given"),
        ("[mesh_check]\naspect = 3", "aspect_ratio"),
    ],
)
def test_bad_keys_are_refused(check, text, message):
    with pytest.raises(InputError, match=message):
        check(text)


def screened(shares, stresses, own=np.nan):
    """Shells of 200 and 300 MPa yield stress in turn; each case has its own share of that as its limit."""
    count = len(stresses[0])
    steel = SimpleNamespace(
        yield_stress=np.resize([200.0, 300.0], count),
        youngs_modulus=np.full(count, 206000.0),
        reason=np.zeros(count, int),
    )
    given = SimpleNamespace(von_mises_limit=np.full(count, own), von_mises_share=np.full(count, np.nan))
    rules = [SimpleNamespace(von_mises_limit=lambda grade, _, k=share: k * grade) for share in shares]
    screen = StressScreen(count, steel, given, rules)
    for case, stress in enumerate(stresses):
        screen.add(case, np.array(stress, np.float32))
    return screen.conclude()


def test_the_case_nearest_its_own_limit_governs():
    cells, _ = screened([0.8, 0.9, 0.8], [[150, 100], [160, 200], [10, 10]])
    np.testing.assert_allclose(cells["von_mises_utilisation"], [150 / 160, 200 / 270], rtol=1e-6)
    assert cells["von_mises"].tolist() == [160, 200]
    assert cells["von_mises_case"].tolist() == [0, 1]


def test_a_missing_stress_voids_all_but_an_excess():
    cells, _ = screened([0.8, 0.8], [[100, 300, np.nan], [np.nan] * 3])
    np.testing.assert_array_equal(cells["von_mises_utilisation"], [np.nan, 1.25, np.nan])
    np.testing.assert_array_equal(cells["von_mises"], [np.nan, 300, np.nan])
    assert cells["von_mises_case"].tolist() == [-1, 0, -1]


def test_a_case_without_a_limit_allows_no_pass():
    cells, warnings = screened([0.8, np.nan], [[100, 300], [250, 0]])
    np.testing.assert_array_equal(cells["von_mises_utilisation"], [np.nan, 1.25])
    assert "exceeds the yield stress" in warnings[1]


def test_a_limit_above_the_rules_gives_a_warning():
    assert screened([0.8], [[1, 1]], own=200)[1] == [
        "1 shell(s): the job's von Mises limit replaces a lower one of the rule set."
    ]


@pytest.mark.parametrize(
    ("corners", "nodes", "aspect", "warp"),
    [
        (rectangle(500, 100), [0, 1, 2, 3], 5, 0),
        (rectangle(100, 100), [0, 1, 2, -1], 2, 0),  # the hypotenuse over the height on it
        (rectangle(100, 100), [0, 1, 2, 2], 2, 0),
        ([(0, 0, 0), (100, 0, 0), (180, 10, 0), (80, 10, 0)], [0, 1, 2, 3], 10, 0),
        ([(0, 0, 0), (1, 0, 0), (2, 0, 0), (3, 0, 0)], [0, 1, 2, 3], 1e6, 0),
        # One corner 10 up: the halves meet at atan(10 / (100 / sqrt 2)) and at acos(1 / 1.01).
        ([(0, 0, 0), (100, 0, 0), (100, 100, 10), (0, 100, 0)], [0, 1, 2, 3], None, 8.0693),
    ],
)
def test_element_shapes(corners, nodes, aspect, warp):
    model = deck(1, 1)
    model = replace(
        model,
        nodes=replace(model.nodes, xyz=np.array(corners, float)),
        shells=replace(model.shells, nodes=np.array([nodes + [-1] * 4])),
    )
    found = element_shapes(model)
    assert aspect is None or found[0][0] == pytest.approx(aspect)
    assert found[1][0] == pytest.approx(warp, abs=1e-4)


def test_the_job_changes_the_mesh_limits(check):
    assert (check(model=scrambled(deck(2, 8))).cells["mesh_check"] == 0).all()
    findings = check("[mesh_check]\naspect_ratio = 3", deck(2, 8))
    assert (findings.cells["mesh_check"] == 1).all()
    assert "aspect ratio (at most 3, worst 4) in 16 shells" in summary(findings)


def test_elements_wider_than_the_given_spacing(check):
    findings = check("[[assign]]\nall = true\npanel = { a = 1600, b = 400 }", deck(2, 2))
    np.testing.assert_allclose(findings.cells["elements_across"], 0.5)
    assert (findings.cells["mesh_check"] == 4).all()


@pytest.mark.parametrize(("rows", "count"), [(2, 2), (3, 3), ([0, 0.1, 0.3, 1], 3), (5, 5)])
@pytest.mark.parametrize("stiffened", [False, True])
def test_elements_over_a_web_run_up_it_whatever_its_stiffeners(check, rows, count, stiffened):
    mesh = held_plate(Mesh(), 8, 8, size=3200)
    mesh.plate(rectangle(3200, 1200, (0, 1600, 0), y=(0, 0, 1)), 8, rows, group="web")
    mesh.beams((0, 1600, 1200), (3200, 1600, 1200), TEE)
    for x in (0, 3200):
        mesh.hold((x, 1600, 0), (x, 1600, 1200))
    for x in range(400, 3200, 400) if stiffened else ():
        mesh.beams((x, 1600, 0), (x, 1600, 1200), TEE, y_axis=(0, 1, 0))
    findings = check(model=scrambled(with_case(mesh.model(), [-50, 0, 0, 0, 0, 0])))
    web, plating = (findings.mesh.groups[name] for name in ("web", "<deck>"))
    assert (findings.cells["elements_over_web"][web] == count).all()
    assert (findings.cells["mesh_check"][web] & 8 == 8 * (count < 3)).all()
    assert np.isnan(findings.cells["elements_over_web"][plating]).all()
    assert (findings.cells["elements_across"][plating] == 4).all()


def test_one_case_shows_no_envelope(check):
    findings = check("von_mises_limit = 100")
    assert not [name for name in at_case(findings, 0).cells if name.startswith("von_mises")]
    review = Review(findings)
    legend = review.frame(View(field="von_mises", case="1")).captions.legend
    assert legend[0][1] == "kept for the envelope only"
    for name in ("von_mises_utilisation", "von_mises_case", "mesh_check", "warp"):
        assert len(review.frame(View(field=name)).cells) == SHELLS


def test_screening_and_choices_are_stored_and_may_be_absent(check, tmp_path):
    findings, path = check("von_mises_limit = 100\n[mesh_check]\nwarp = 3"), tmp_path / "results.vtkhdf"
    choices = {"poisson": False, "origin": "direct", "factor": 1.1}
    cases = tuple(replace(case, choices=choices) for case in findings.basis.cases)
    save_findings(replace(findings, basis=replace(findings.basis, cases=cases)), path)
    opened = fepost.open(path).findings
    grid = findings_grid(opened).to_pyvista()
    for name, values in findings.cells.items():
        np.testing.assert_array_equal(opened.cells[name], values)
        np.testing.assert_array_equal(grid[name], values)
    assert (opened.mesh_limits["warp"], opened.basis.cases[1].choices) == (3, choices)
    assert summary(opened) == summary(findings)

    with h5py.File(path, "r+") as file:
        del file[ROOT]["cells"], file[ROOT]["mesh_limits"]
    earlier = fepost.open(path).findings
    assert "No screening was made" in report_html(earlier)
    assert "von_mises" not in Review(earlier).fields
