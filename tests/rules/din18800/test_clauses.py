"""Each clause of the DIN 18800 rule sets, on both sides of its branch limits.

The expected values are the books' formulae, written out a second time for one member in plain arithmetic.
"""

from itertools import product
from math import pi, sqrt

import numpy as np
import pytest

from fepost.rules import Edges, Plates, RuleInputError, Stresses, Trace
from fepost.rules.din18800 import BKI_NAVAL, HATCH_S21A, check_transverse
from fepost.rules.interface import Kind, PanelSet
from fepost.rules.shapes import Curvature, Ends, Pillars, PillarSection, Profile, Stiffeners

E, R = 206000, 355
PLATE = {"a": 2400, "b": 600, "t": 8, "yield_stress": R}
TEE = {"profile": Profile.TEE, "hw": 200, "tw": 9, "bf": 90, "tf": 12}
U = {"profile": Profile.U, "hw": 150, "tw": 6, "bf": 150, "tf": 6, "u_inside": 300, "u_between": 600}


def panel(stiffener=None, curvature=None, **plate):
    return PanelSet(
        plates=Plates(**PLATE | plate),
        stiffeners=Stiffeners(**stiffener or {}),
        curvature=Curvature(**curvature or {}),
    )


def traced(panels, rules=BKI_NAVAL, **stresses):
    trace = Trace()
    rules.prepare(panels, trace)(Stresses(**stresses))
    return trace


def assert_steps(trace, **expected):
    assert {symbol: trace[symbol][0] for symbol in expected} == pytest.approx(expected, rel=1e-9)


def sigma_e(t, b):
    return pi**2 * E / 10.92 * (t / b) ** 2


def column(slenderness, n_p):
    phi = 0.5 * (1 + n_p * (slenderness - 0.2) + slenderness**2)
    return 1 if slenderness <= 0.2 else 1 / (phi + sqrt(phi**2 - slenderness**2))


def k_of_case_2(alpha, psi):
    g, beta = (1 + 1 / alpha**2) ** 2, (1 - psi) / alpha
    if psi >= 0:
        return 2.1 * g / (psi + 1.1)
    if psi > -1:
        h = 13.9 if alpha <= 1.5 else 5.87 + 1.87 * alpha**2 + 8.6 / alpha**2
        return 2.1 * g * (1 + psi) / 1.1 - psi / alpha**2 * (h - 10 * psi)
    return 5.975 * beta**2 if alpha <= 0.75 * (1 - psi) else 3.9675 * beta**2 + 0.5375 * beta**4 + 1.87


def kappa_of_case_2(slenderness, psi, k):
    c = min(1.25 - 0.12 * psi, 1.25)
    r = slenderness * (1 - slenderness / c) if slenderness < c / 2 * (1 + sqrt(1 - 0.88 / c)) else 0.22
    f = max(1 - (k / 0.91 - 1) / min(max(slenderness**2 - 0.5, 1), 3), 0)
    t = slenderness + 14 / (15 * slenderness) + 1 / 3
    h = max(slenderness - 2 * slenderness / (c * (t + sqrt(t**2 - 4))), r)
    return c * (1 / slenderness - (r + f**2 * (h - r)) / slenderness**2)


@pytest.mark.parametrize("alpha", [1, 1.49, 1.51, 2.2, 2.3, 5])
def test_case_2(alpha):
    for psi, t in product((1, 0.01, -0.01, -0.99, -1.01, -2), (4, 12, 40)):
        k = 1.2 * k_of_case_2(alpha, psi)
        trace = traced(panel(a=600 * alpha, t=t, f_long=1.2), sigma_y=50, psi_y=psi)
        assert_steps(trace, K_y=k, kappa_y=kappa_of_case_2(sqrt(R / (k * sigma_e(t, 600))), psi, k))


def test_f_of_case_2_is_held_at_1_where_the_edge_factor_is_under_1():
    assert traced(panel(f_long=0.5), sigma_y=50)["F"] == 1


@pytest.mark.parametrize(
    ("rules", "cases"),
    [
        (BKI_NAVAL, [(1, 2), (3, 2), (1, 3), (7, 2), (1, 7), (8, 9), (9, 8), (10, 10)]),
        (HATCH_S21A, [(1, 2), (3, 2), (1, 3), (3, 2), (1, 3), (1, 2), (1, 2), (1, 2)]),
    ],
)
@pytest.mark.parametrize("at_free_edge", [False, True])
def test_cases_of_each_edge_condition(rules, cases, at_free_edge):
    trace = traced(panel(edges=list(Edges)), rules, peak_at_free_edge=at_free_edge)
    expected = [[4 if case == 3 and at_free_edge else case for case in pair] for pair in cases]
    assert np.transpose([trace["case_x"], trace["case_y"]]).tolist() == expected
    assert (trace["case_tau"] == 5).all()


def k_of_other_case(case, alpha, psi):
    g = 0.425 + 1 / alpha**2
    taper = (max(4 - alpha, 0) / 3) ** 4
    return {
        3: 4 * g / (3 * psi + 1) if psi >= 0 else 4 * g * (1 + psi) - 5 * psi * (1 - 3.42 * psi),
        4: g * (3 - psi) / 2,
        7: 1.28 if alpha >= 1.64 else 1 / alpha**2 + 0.56 + 0.13 * alpha**2,
        8: 6.97 if alpha >= 2 / 3 else 1 / alpha**2 + 2.5 + 5 * alpha**2,
        9: 4 + 2.74 * taper if alpha > 1 else 4 / alpha**2 + 2.07 + 0.67 * alpha**2,
        10: 6.97 + 3.1 * taper if alpha > 1 else 4 / alpha**2 + 2.07 + 4 * alpha**2,
    }[case]


@pytest.mark.parametrize(
    ("case", "along", "across"),
    [
        (3, Edges.LONG_FREE, Edges.SHORT_FREE),
        (4, Edges.LONG_FREE, Edges.SHORT_FREE),
        (7, Edges.LONG_FREE_CLAMPED, Edges.SHORT_FREE_CLAMPED),
        (8, Edges.LONG_CLAMPED, Edges.SHORT_CLAMPED),
        (9, Edges.SHORT_CLAMPED, Edges.LONG_CLAMPED),
        (10, Edges.ALL_CLAMPED, Edges.ALL_CLAMPED),
    ],
)
def test_cases_with_a_free_or_clamped_edge(case, along, across):
    for alpha, psi in ((1.02, 0.5), (1.48, -0.5), (1.52, 1), (1.63, -3), (1.65, 0), (5, 1)):
        for axis, edges, ratio, breadth in (("x", along, alpha, 600), ("y", across, 1 / alpha, 600 * alpha)):
            elastic = k_of_other_case(case, ratio, max(psi, -1)) * sigma_e(5, breadth)
            slenderness = sqrt(R / elastic)
            kappa = (
                1 / (slenderness**2 + 0.51) if case <= 7 else 1.13 * (1 / slenderness - 0.22 * elastic / R)
            )
            load = {f"sigma_{axis}": 50, f"psi_{axis}": psi, "peak_at_free_edge": case == 4}
            trace = traced(panel(a=600 * alpha, t=5, edges=edges), **load)
            assert_steps(trace, **{f"lambda_{axis}": slenderness, f"kappa_{axis}": min(kappa, 1)})


def test_shear_in_a_square_and_in_a_strip_beside_an_opening():
    assert_steps(traced(panel(a=600)), K_tau=sqrt(3) * 9.34)
    assert_steps(traced(panel(a=600, edges=Edges.LONG_FREE)), K_tau=sqrt(3) * 4.6)
    strip = panel(a=600, b=200, edges=Edges.LONG_FREE, web_a=1000, web_b=1000, opening_a=600, opening_b=500)
    assert_steps(traced(strip), case_tau=6, K_tau=sqrt(3) * 9.34 * 0.4 * 0.5 * (200 / 1000) ** 2)


@pytest.mark.parametrize(
    ("stresses", "mode"),
    [
        ({"sigma_x": 90}, "plate longitudinal"),
        ({"sigma_y": 90}, "plate transverse"),
        ({"tau": 90}, "plate shear"),
        ({"sigma_x": -90}, "plate yield"),
    ],
)
def test_mode_of_a_plate(stresses, mode):
    assert BKI_NAVAL.modes[BKI_NAVAL.prepare(panel())(Stresses(**stresses)).mode[0]] == mode


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        ((100, -5), (100, -5)),
        ((100, 30.1), (90.97 / 0.91, 0.1 / 0.91)),
        ((100, 29), (100, 0)),
        ((29, 100), (0, 100)),
        ((0.1, 0.1), (0.07 / 0.91,) * 2),
    ],
)
def test_poisson_correction(given, expected):
    assert_steps(
        traced(panel(), sigma_x=given[0], sigma_y=given[1]), sigma_x=expected[0], sigma_y=expected[1]
    )


def test_inequality_of_a_stocky_plate_in_biaxial_compression():
    trace = traced(panel(a=700, t=12), BKI_NAVAL.configured("LCA", {}), sigma_x=150, sigma_y=120, tau=40)
    sx, sy, kx, ky, kt = (
        trace[name][0] for name in ("sigma_x", "sigma_y", "kappa_x", "kappa_y", "kappa_tau")
    )
    x, y, z = sx * 1.1 / (kx * R), sy * 1.1 / (ky * R), 40 * 1.1 * sqrt(3) / (kt * R)
    left = x ** (1 + kx**4) + y ** (1 + ky**4) + z ** (1 + kx * ky * kt**2)
    assert_steps(trace, B=(kx * ky) ** 5, lhs=left - (kx * ky) ** 5 * sx * sy * 1.1**2 / R**2)


def test_the_least_compression_counts_in_full():
    least, usual = (traced(panel(a=700, t=12), sigma_x=sigma, sigma_y=sigma) for sigma in (1e-6, 50))
    assert least["B"] == usual["B"] < 1


def test_axial_stress_in_a_curved_plate():
    k = 1 + 2 / 3 * 2400**2 / (1500 * 8)  # rho is 0.117
    assert_steps(
        traced(panel(None, {"radius": 1500})), kappa_axial=1.233 - 0.933 * sqrt(R / (k * sigma_e(8, 2400)))
    )


def test_a_curved_plate_with_a_free_arc_is_left_out_below_the_root_of_case_3():
    sides = sqrt(19000 * 8) * np.array([0.285, 0.287])
    panels = panel(None, {"radius": 19000, "axis_along_a": False}, b=sides, edges=Edges.LONG_FREE)
    assert np.isnan(traced(panels, sigma_x=10)["eta_act"]).tolist() == [True, False]


@pytest.mark.parametrize(
    ("a", "m1", "m2"), [(900, 1.96, 0.37), (1199, 1.96, 0.37), (1200, 1.47, 0.49), (2400, 1.47, 0.49)]
)
def test_shear_that_plating_bears_beside_a_longitudinal(a, m1, m2):
    assert_steps(traced(panel(TEE, a=a)), tau_0=8 * sqrt(R * E * (m1 / a**2 + m2 / 600**2)))


@pytest.mark.parametrize(("a", "m1", "m2"), [(899, 0.49, 1.47), (900, 0.37, 1.96)])
def test_sniped_transverse_stiffener(a, m1, m2):
    trace, panels = Trace(), panel(TEE | {"ends": Ends.SNIPED}, a=a)
    stresses = Stresses(sigma_y=30, pressure=0.02)
    check_transverse(BKI_NAVAL, panels.plates, panels.stiffeners, stresses, breadths=3, trace=trace)
    assert_steps(trace, tau_0=8 * sqrt(R * E * (m1 / a**2 + m2 / 1800**2)), M_1=0.02 * a * 1800**2 / 8)
    assert_steps(trace, q=30 * (1 + 2880 / (a * 8)) * (pi * a / 1800) ** 2, l_0=1800)
    assert_steps(trace, eta_T=30 / (trace["kappa_T"][0] * R))


def test_a_transverse_stiffener_spans_one_breadth_unless_told():
    trace, panels = Trace(), panel(TEE)
    check_transverse(BKI_NAVAL, panels.plates, panels.stiffeners, Stresses(), trace=trace)
    assert_steps(trace, l=600, s=2400)
    for wrong in ({"breadths": 0}, {"longitudinal_area": -0.001}):
        with pytest.raises(RuleInputError, match="at least"):
            check_transverse(BKI_NAVAL, panels.plates, panels.stiffeners, Stresses(), **wrong)


def test_effective_width_in_bending():
    trace = traced(panel(TEE | {"ends": Ends.SNIPED}, a=2400, b=2400 / np.arange(1, 9)))
    assert trace["e_m"] == pytest.approx([0.36, 0.64, 0.82, 0.91, 0.96, 0.98, 1, 1])
    assert_steps(traced(panel(TEE, a=600)), e_m=0.6 * 0.36)


def with_plating(width, t, hw, tw, bf, tf):
    """z_n, I and the smaller W, from the three rectangles."""
    parts = [(width * t, t, 0), (hw * tw, hw, (t + hw) / 2), (bf * tf, tf, hw + (t + tf) / 2)]
    z_n = sum(area * z for area, _, z in parts) / sum(area for area, _, _ in parts)
    inertia = sum(area * (depth**2 / 12 + (z - z_n) ** 2) for area, depth, z in parts)
    return z_n, inertia, inertia / max(z_n + t / 2, t / 2 + hw + tf - z_n)


@pytest.mark.parametrize("ends", Ends)
@pytest.mark.parametrize(
    ("a", "b", "t", "psi"),
    [(900, 600, 4, 0.01), (1230, 600, 8, -0.01), (2400, 600, 20, -2), (6000, 3000, 9, 1)],
)
def test_lateral_buckling(a, b, t, psi, ends):
    rules = BKI_NAVAL.configured("LCB", {"poisson_correction": False})
    load = {"sigma_x": 20, "sigma_y": 2, "psi_y": psi, "tau": 30, "pressure": -0.002}
    trace = traced(panel(TEE | {"ends": ends}, a=a, b=b, t=t, corrosion=1), rules, **load)
    z_n, inertia, modulus = with_plating(b * min(trace["kappa_x"][0], trace["e_m"][0]), t, 200, 9, 90, 12)
    f_ki, u = pi**2 * E * inertia / a**2, a / (2 * b)
    c_a = (u + 1 / u) ** 2 if u >= 1 else (1 + u**2) ** 2
    c_f = f_ki * (pi / a) ** 2 * (1 + 1 / (1 + 0.91 / c_a * (12 * inertia / (b * t**3) - 1)))
    c = 0.5 * (1 + psi) if psi >= 0 else 0.5 / (1 - psi)
    q = 20 * (1 + 2880 / (b * (t + 1))) * (pi * b / a) ** 2 + 2 * c * 2
    p_z = (t + 1) / b * (q + sqrt(2) * max(30 - trace["tau_0"][0], 0))
    w_0 = max(min(b / 250, 10), z_n if ends == Ends.SNIPED else 0)
    w_1 = 0.002 * b * a**4 / (384 * E * inertia) * (5 if ends else 1)
    m_1 = 0.002 * b * a**2 / (8 if ends else 24)
    left = (20 + (f_ki * p_z * (w_0 + w_1) / (c_f - p_z) + m_1) / modulus) * 1.1 / R
    assert_steps(trace, I=inertia, W=modulus, c_f=c_f, p_z=p_z, w_0=w_0, w_1=w_1, M_1=m_1, lhs_L=left)


def test_inertia_is_at_least_that_of_the_plating():
    assert_steps(traced(panel({"profile": Profile.FLAT, "hw": 5, "tw": 5}, t=40)), I=600 * 40**3 / 12, c_p=1)


def test_a_u_stands_at_the_mean_of_its_two_spacings_or_more():
    trace = traced(panel(U, b=[300, 600]), HATCH_S21A)
    assert trace["s"].tolist() == [450, 600]
    assert trace["b_e"][0] == 300  # all of its own plate, which is not compressed


def test_torsional_buckling_of_a_tee_between_brackets():
    panels, trace = panel(TEE | {"bf": 40, "tripping_span": 2000}, t=30), Trace()
    result = BKI_NAVAL.prepare(panels, trace)(Stresses(sigma_x=100))
    polar, warping = 1800 * 200**2 / 3 + 480 * 206**2, 40**3 * 12 * 206**2 / 12
    torsion = 200 * 9**3 / 3 * (1 - 0.63 * 9 / 200) + 40 * 12**3 / 3 * (1 - 0.63 * 12 / 40)
    fixation = 1 + 0.1 * 2000**2 / sqrt(warping * (600 / 30**3 + 4 * 200 / (3 * 9**3)))
    elastic = E / polar * (pi**2 * warping * fixation / 2000**2 + 0.385 * torsion)
    assert result.eta_stiffener == pytest.approx(100 / (column(sqrt(R / elastic), 0.21) * R), rel=1e-9)
    assert BKI_NAVAL.modes[result.stiffener_mode[0]] == "stiffener torsional"


def test_pillar_with_slender_outstands():
    trace = Trace()
    sizes = {"depth": 300, "breadth": 400, "tw": 10, "tf": 8, "length": 3000, "yield_stress": R}
    BKI_NAVAL.check_pillars(Pillars(section=PillarSection.I, **sizes), np.array([50.0]), trace)
    free = 1 / (R / (0.425 * sigma_e(8, 200)) + 0.51)
    area, inertia = (6400 + 2840) * free, (16 * 400**3 + 284 * 10**3) / 12 * free**3
    kappa = column(sqrt(R * 3000**2 * area / (pi**2 * E * inertia)), 0.49)
    assert_steps(trace, kappa_held=1, kappa_free=free, A=area, I=inertia, eta_act=50 / (free * kappa * R))


def test_ends_and_wall_of_a_tube():
    trace = Trace()
    sizes = {"depth": 1004, "tw": 4, "length": 3000, "yield_stress": R, "end_factor": [0.25, 3.9, 4]}
    BKI_NAVAL.check_pillars(Pillars(section=PillarSection.TUBE, **sizes), np.array([50.0]), trace)
    assert trace["k_s"].tolist() == [2, 1, 0.7]
    k = 3000**2 / (500 * 4) * 0.267 * (3 - 6 / sqrt(125))
    assert_steps(trace, eta_act=50 / (R * (1.233 - 0.933 * sqrt(R / (k * sigma_e(4, 3000))))))


def test_a_pillar_of_unknown_shape_has_a_result_from_where_it_fails():
    stub = Pillars(section=PillarSection.GENERAL, area=5000, inertia=2e7, length=100, yield_stress=R)
    eta = BKI_NAVAL.check_pillars(stub, R * np.array([0.001, 1, 1.001])).eta_act
    np.testing.assert_allclose(eta, [np.nan, np.nan, 1.001])


OVER = np.array([0.999, 1.001])
STOCKY = {"hw": 100, "tw": 10, "bf": 50, "tf": 10}


@pytest.mark.parametrize(
    ("rules", "stiffener", "plate", "words"),
    [
        (BKI_NAVAL, {"profile": Profile.NONE}, {"t": 6 / OVER}, "b/t"),
        (BKI_NAVAL, {"profile": Profile.FLAT, "hw": 2150 / sqrt(R) * OVER}, {}, "flat bar"),
        (BKI_NAVAL, {"profile": Profile.TEE, "bf": 4300 / sqrt(R) * OVER}, {}, "outstand"),
        (BKI_NAVAL, {"profile": Profile.ANGLE, "bf": 5 + 2150 / sqrt(R) * OVER}, {}, "outstand"),
        (BKI_NAVAL, {"profile": Profile.ANGLE, "hw": 6610 / sqrt(R) * OVER}, {}, "661"),
        (BKI_NAVAL, {"profile": Profile.NONE}, {"youngs_modulus": 1e5 / OVER}, "aluminium"),
        (HATCH_S21A, {"profile": Profile.FLAT, "hw": 150 * sqrt(235 / R) * OVER}, {}, "flat bar"),
    ],
)
def test_a_warning_begins_at_its_limit(rules, stiffener, plate, words):
    [(rows, text)] = rules.warnings(panel(STOCKY | stiffener, **{"t": [8, 8]} | plate))
    assert rows.tolist() == [False, True]
    assert words in text


def test_girder_restraint_and_allowables():
    assert BKI_NAVAL.girder_restraint == HATCH_S21A.girder_restraint == 1.3
    np.testing.assert_equal([HATCH_S21A.allowable("other", kind) for kind in Kind], [1, np.nan, np.nan, 1, 1])
    assert HATCH_S21A.configured("other", {}).safety_factor == 1.1
    assert HATCH_S21A.options["u_restraint"].limits == (1.3, 2.0)
    assert traced(panel(U, f_long=1.3), HATCH_S21A)["F_1"] == HATCH_S21A.options["u_restraint"].default == 1.3
