"""The eigenvalue check in a run: where it is solved, where it counts, and that its screen is safe."""

import numpy as np
import pytest

import fepost
from fepost.assess.buckling.eigen import check as eigen_check
from fepost.assess.buckling.eigen.plates import Plates
from fepost.assess.buckling.eigen.screen import eta_bound
from fepost.eigen import Bucklings, Plate, equivalent_eta
from fepost.results.columns import EIGEN_MODE
from fepost.results.wording import verdict_text
from fepost_samples import SAMPLES, sample_files
from support.meshes import Mesh, rectangle, scrambled, with_case

SIGMA_E = np.pi**2 * 206000 / (12 * (1 - 0.3**2)) * (10 / 800) ** 2
PLAIN = rectangle(2400, 800)
SKEW = np.array([(0, 0, 0), (2400, 0, 0), (2460, 800, 0), (0, 800, 0)], float)


def plate(corners=PLAIN, nu=18, nv=6, sides=range(4), mesh=None, thickness=10, **options):
    mesh = mesh or Mesh()
    mesh.plate(corners, nu, nv, thickness=thickness, **options)
    for side in sides:
        mesh.hold(corners[side], corners[(side + 1) % 4])
    return mesh


def check(model, stress=None, **options):
    model = model if stress is None else with_case(model.model(), stress)
    return fepost.check(model, **{"corrosion": 0, "criterion": "AC-2"} | options)


def first(result):
    return {name: column[0] for name, column in result.panels.items()}


def failing(result):
    return set(result.panels["panel"][result.panels["utilisation"] > 1].tolist())


def open_ids(result):
    return result.account["id"][result.account["state"] == "open"].tolist()


def bent(at):
    return [0, 230 * (1 - at[:, 0] / 1215), 0, 0, 0, 0]


def test_a_uniform_rectangle_is_solved_only_on_request_and_the_rule_stands():
    auto, every = (first(check(plate(), [-100, 0, 0, 0, 0, 0], eigenvalue=each)) for each in ("auto", "all"))
    assert np.isnan(auto["eigenvalue"])
    assert every["eigenvalue"] == pytest.approx(4 * SIGMA_E / 100, rel=0.03)  # Bryan
    assert (every["eigen_counts"], every["eta_act"], every["eta_rule"]) == (
        "no",
        auto["eta_act"],
        auto["eta_act"],
    )


def test_bending_that_the_rule_averages_away_fails_by_this_check_alone():
    result, off = check(plate(SKEW, 24, 8), bent), check(plate(SKEW, 24, 8), bent, eigenvalue="off")
    row = first(result)
    assert row["eigenvalue"] == pytest.approx(3.757 * SIGMA_E / 230, rel=0.03)  # by Ritz, with square corners
    assert (result.verdict, row["mode"], row["eta_act"]) == ("fail", EIGEN_MODE, row["eta_eigen"])
    assert row["eta_rule"] == row["eta_plate"] < 0.1
    assert "0 by the rule, 1 by fepost's own eigenvalue check alone" in verdict_text(result.findings)
    assert (open_ids(result), open_ids(off)) == ([], ["elements:in-plane-bending"])


def test_a_panel_that_the_rule_fails_in_another_case_counts_as_the_rules():
    model = with_case(with_case(plate(SKEW).model(), bent), [-230, 0, 0, 0, 0, 0])
    result = check(model)
    assert first(result)["mode"] == EIGEN_MODE
    assert first(result)["utilisation_rule"] > 1
    assert "alone" not in verdict_text(result.findings)


def test_the_factor_is_the_same_however_the_model_is_placed_and_numbered():
    model = with_case(plate(SKEW).model(), lambda at: [-30, bent(at)[1], 0, 40, 0, 0])
    one, other = (first(check(each))["eigenvalue"] for each in (model, scrambled(model, 3)))
    assert other == pytest.approx(one, rel=0.005)


def test_half_a_panel_on_a_symmetry_plane_buckles_as_the_whole():
    """In two half waves, which is a mode that the half alone cannot take."""
    half = plate(rectangle(800, 800), 6, 6, sides=(0, 1, 2))
    half.hold((0, 0, 0), (0, 800, 0), "156")
    row = first(check(half, [-100, 0, 0, 0, 0, 0], eigenvalue="all"))
    assert "mirrored" in row["flags"]
    assert row["eigenvalue"] == pytest.approx(4 * SIGMA_E / 100, rel=0.03)


def test_a_panel_with_no_rectangle_is_assessed_by_this_check_alone():
    """Free along both long edges, it is a column."""
    strip = plate(rectangle(800, 400), 8, 4, sides=(1, 3))
    result, off = check(strip, [-10, 0, 0, 0, 0, 0]), check(strip, [-10, 0, 0, 0, 0, 0], eigenvalue="off")
    row = first(result)
    assert (result.verdict, row["field"], row["eta_act"]) == ("pass", "true outline", row["eta_eigen"])
    assert np.isnan([row["eta_rule"], row["eta_plate"], first(off)["eta_act"]]).all()
    assert 1 - 0.3**2 < row["eigenvalue"] * 10 / SIGMA_E < 1  # between Euler's bar and a wide plate
    assert check(strip, [-30, 0, 0, 0, 0, 0]).verdict == "fail"


def test_compression_across_a_free_edge_fails():
    elastic = (1.4 + np.pi**2 / 3 / 8**2) * SIGMA_E / 9  # by Rayleigh, with w = y sin(pi x/a)
    result = check(plate(rectangle(2400, 300), 16, 2, sides=(0, 1, 3)), [0, -1.1 * elastic, 0, 0, 0, 0])
    assert result.verdict == "fail"
    assert first(result)["eigenvalue"] == pytest.approx(1 / 1.1, rel=0.03)


def test_one_element_across_is_open_only_near_the_limit():
    strip = plate(rectangle(800, 400), 4, 1, sides=(1, 3))
    assert open_ids(check(strip, [-23, 0, 0, 0, 0, 0])) == ["elements:eigenvalue-coarse"]
    assert check(strip, [-10, 0, 0, 0, 0, 0]).verdict == "pass"


def test_a_solve_that_does_not_converge_is_no_pass(monkeypatch):
    solve = Plate.solve
    monkeypatch.setattr(Plate, "solve", lambda *given: solve(*given)._replace(is_converged=False))
    for mesh in (plate(SKEW), plate(rectangle(800, 400), 8, 4, sides=(1, 3))):
        assert open_ids(check(mesh, bent)) == ["elements:eigenvalue-unsolved"]


def test_another_book_claims_no_reserve_and_says_so():
    result = fepost.check(
        with_case(plate(SKEW).model(), bent), rules="hatch-s21", corrosion=0, eigenvalue="all"
    )
    assert first(result)["eta_eigen"] >= 1 / first(result)["eigenvalue"]
    assert any("no elastic buckling" in each for each in result.findings.basis.assumptions)


def test_the_job_chooses_and_the_keyword_overrides_it(tmp_path):
    (job := tmp_path / "job.toml").write_text('eigenvalue = "off"', encoding="utf-8")
    assert check(plate(SKEW), bent, job=job).verdict != "fail"
    assert check(plate(SKEW), bent, job=job, eigenvalue="auto").verdict == "fail"
    with pytest.raises(fepost.InputError, match="--eigenvalue yes"):
        check(plate(), bent, eigenvalue="yes")


@pytest.mark.parametrize(("budget", "kept"), [(1 << 30, 1), (0, 0)])
def test_like_panels_share_a_plate_within_the_budget(monkeypatch, budget, kept):
    made, mesh = [], Mesh()
    monkeypatch.setattr(eigen_check, "Plates", lambda *given: made.append(Plates(*given, budget)) or made[0])
    for level in range(3):
        plate(SKEW + np.array([0, 0, 3000 * level]), mesh=mesh)
    factors = check(mesh, bent).panels["eigenvalue"]
    assert factors == pytest.approx([factors[0]] * 3)
    assert len(made[0]._of_mesh) == kept


def test_the_bound_of_eta_lies_above_the_rules_curves():
    random, count = np.random.default_rng(1), 600
    x, y, tau = seen = abs(random.normal(size=(3, count))) * (random.random((3, count)) > 0.3) + 1e-6
    seen = 100 * (seen / np.sqrt(x**2 - x * y + y**2 + 3 * tau**2)).T
    mu, alpha = np.exp(random.uniform([-4, 0], [2, 2], (count, 2)).T)
    found = Bucklings(1 / mu, np.ones(count, bool), np.full(count, 100.0), alpha, seen)
    eta = equivalent_eta(found, False, 315, 206000, 0.3, random.random(count) > 0.5)
    assert (eta < eta_bound(mu, np.full(count, 100 / 315), alpha**-2.0)).all()


def test_the_screen_bounds_random_panels_in_random_fields(monkeypatch):
    random, mesh, bounds, screen = np.random.default_rng(2), Mesh(), [], eigen_check.Screen.__call__
    for level in range(24):
        corners = rectangle(random.uniform(800, 3200), 800, (0, 0, 3000 * level))
        corners[2:, :2] += random.uniform(-150, 150, (2, 2)) * (level % 2)
        plate(corners, 12, 6, mesh=mesh, thickness=random.uniform(7, 20))
    model = mesh.model()
    level, (x, y, _) = (model.geometry.centroid[:, 2] / 3000).round().astype(int), model.geometry.centroid.T
    terms = np.stack([np.ones(len(x)), x / 1500 - 1, y / 400 - 1, np.exp(-(((x - 500) / 250) ** 2))], axis=1)
    weights = random.normal(0, 60, (24, 3, 4)) * (random.random((24, 3, 4)) > 0.5)
    xx, yy, xy = np.einsum("nij,nj->in", weights[level], terms)
    model = with_case(model, [xx, yy, 0, xy, 0, 0])
    monkeypatch.setattr(
        eigen_check.Screen, "__call__", lambda *given: bounds.append(screen(*given)) or bounds[-1]
    )
    every = check(model, eigenvalue="all")
    by_id = np.argsort(every.panels["panel"])
    assert (1 / every.panels["eigenvalue"][by_id] <= 1.02 * bounds[0].mu).all()
    assert (every.panels["eta_eigen"][by_id] <= bounds[0].eta).all()
    assert failing(check(model)) == failing(every) != set()


@pytest.mark.parametrize("name", SAMPLES)
def test_auto_and_all_fail_the_same_panels_of_a_corroded_sample(name):
    deck, results, job = sample_files(name)
    model = fepost.read(deck, results)
    auto, every = (fepost.check(model, job=job, corrosion=3.5, eigenvalue=each) for each in ("auto", "all"))
    assert failing(auto) == failing(every)


@pytest.mark.slow
def test_auto_and_all_fail_the_same_panels_of_the_hold(nastran_hold):
    auto, every = (fepost.check(nastran_hold, eigenvalue=each) for each in ("auto", "all"))
    assert failing(auto) == failing(every) != set()


@pytest.mark.parametrize(
    ("name", "factor", "verdict"),
    [
        ("skew_bending", 0.50, "fail"),
        ("drain_hole", 0.66, "fail"),
        ("pillar", 0.47, "fail"),
        ("bracket", 0.61, "fail"),
        ("manhole", 0.51, "fail"),
        ("thickness_step", 0.57, "fail"),
        ("taper", 0.54, "fail"),
        ("l_shape", 0.99, "fail"),
        ("bracket_toes", 1.99, "pass"),
        ("two_holes", 2.33, "pass"),
    ],
)
def test_panels_that_calculix_buckled(corpus, name, factor, verdict):
    model = fepost.read(corpus.parent / "faults" / "physics" / f"{name}.inp.xz")
    auto, every = (check(model, yield_stress=315, eigenvalue=each) for each in ("auto", "all"))
    assert (auto.verdict, every.verdict) == (verdict, verdict)
    assert first(auto)["eigenvalue"] == pytest.approx(factor, rel=0.06)


def test_a_narrow_outstand_of_other_plating_is_left_to_the_rule():
    """Hinged at its root, it would turn over under a trifling stress across its free edge."""
    mesh = plate(rectangle(9600, 300), 32, 2, sides=(0, 1, 3))
    plate(rectangle(9600, 600, y=(0, 0, -1)), 32, 2, mesh=mesh)
    result = check(mesh, [0, -2, 0, 0, 0, 0], eigenvalue="all")
    assert np.nanmin(result.panels["eigenvalue"]) < 1
    assert result.verdict == "pass"


def test_the_rule_keeps_its_credit_for_the_stiffeners_at_a_slotted_web(corpus):
    """Solved by CalculiX. By hand the rule gives 0.87 with b = 700 - 300/2, and 1.10 with the whole 700."""
    result = fepost.check(corpus.parent / "faults/rules/slots.inp", yield_stress=315, criterion="AC-2")
    assert (result.verdict, result.panels["utilisation"][0]) == ("pass", pytest.approx(0.87, abs=0.01))
