"""Worked cases of both DIN 18800 rule sets. The values come from a separate calculation, to six figures."""

import numpy as np
import pytest

from fepost.rules import Plates, Stresses, Trace
from fepost.rules.din18800 import BKI_NAVAL, HATCH_S21A
from fepost.rules.interface import PanelSet
from fepost.rules.shapes import Curvature, Ends, Pillars, PillarSection, Profile, Stiffeners


def traced(rules, plates, stresses, stiffeners=None, curvature=None):
    trace = Trace()
    panels = PanelSet(
        plates=plates, stiffeners=stiffeners or Stiffeners(), curvature=curvature or Curvature()
    )
    return rules.prepare(panels, trace)(stresses), trace


def assert_steps(trace, rel=5e-6, **expected):
    assert {symbol: trace[symbol][0] for symbol in expected} == pytest.approx(expected, rel=rel)
    assert all(step.description and step.clause and step.heading for step in trace.steps)


def test_naval_plate():
    plates = Plates(a=2400, b=600, t=8, yield_stress=355, f_long=1.1)
    result, trace = traced(BKI_NAVAL, plates, Stresses(sigma_x=120, sigma_y=50, tau=40))
    assert_steps(trace, sigma_x=115.385, sigma_y=15.3846, sigma_e=33.0995, K_x=4, K_y=1.24180, K_tau=9.68216)
    assert_steps(trace, kappa_x=0.597373, kappa_y=0.161137, kappa_tau=0.798109)
    assert_steps(trace, e_1=1.12735, e_2=1.00067, e_3=1.06131, lhs=0.996521)
    assert result.eta_act == pytest.approx(0.996773, abs=5e-7)
    assert BKI_NAVAL.modes[result.mode[0]] == "plate interaction"
    assert np.isnan([result.eta_stiffener, result.eta_overall]).all()


def test_hatch_plate():
    plates = Plates(a=3000, b=700, t=9, yield_stress=315, f_long=1.2)
    result, trace = traced(HATCH_S21A, plates, Stresses(sigma_x=-40, sigma_y=60, psi_y=-0.5, tau=50))
    assert_steps(
        trace, sigma_e=30.6478, K_y=2.76596, c_1=0.72, kappa_x=1, kappa_y=0.555839, kappa_tau=0.812932
    )
    assert_steps(trace, e_1=2, e_2=1.09545, e_3=1.36733, B=1, lhs=0.766163)
    assert result.eta_act == pytest.approx(0.812908, abs=5e-7)


def test_bilge_strake():
    result, trace = traced(
        BKI_NAVAL,
        Plates(a=2400, b=1200, t=12, yield_stress=235),
        Stresses(sigma_x=130, sigma_y=60, tau=30),
        curvature=Curvature(radius=1500, single_field=True),
    )
    assert_steps(trace, sigma_y=23.0769, sigma_x=123.077, sigma_e_curved=4.65462)
    assert_steps(trace, K_hoop=18.9818, K_axial=214.333, K_shear=107.661)
    assert_steps(trace, kappa_y=0.244381, kappa_x=1, kappa_tau=0.804228, lhs=0.841059)
    assert_steps(trace, rel=2.5e-5, kappa_y_flat=0.21825, kappa_x_flat=0.55735, kappa_tau_flat=0.78351)
    assert result.eta_act == pytest.approx(0.877147, abs=5e-7)
    assert BKI_NAVAL.modes[result.mode[0]] == "curved plate"


def test_continuous_angle():
    result, trace = traced(
        HATCH_S21A,
        Plates(a=3000, b=650, t=9, yield_stress=315, corrosion=2),
        Stresses(sigma_x=130, sigma_y=45, tau=30, pressure=0.03),
        Stiffeners(profile=Profile.ANGLE, hw=125, tw=7, bf=75, tf=10),
    )
    assert_steps(trace, sigma_a=128.022, sigma_c=6.59341, b_e=420.524, I=1.39640e7, W=126927, c_p=0.0228778)
    assert_steps(trace, c_f=3.53846, p_z=1.23202, tau_0=83.3925, w_0=2.6, w_1=1.42992, M_1=7.3125e6)
    assert_steps(trace, lhs_L=0.948942, epsilon=9.53059, sigma_KiT=1550.71, eta_T=0.541073)
    assert result.eta_stiffener == pytest.approx(0.942993, abs=5e-7)
    assert HATCH_S21A.modes[result.stiffener_mode[0]] == "stiffener lateral"


def test_sniped_flat_bar():
    result, trace = traced(
        BKI_NAVAL,
        Plates(a=1800, b=500, t=6, yield_stress=355, corrosion=0.5),
        Stresses(sigma_x=70, tau=20),
        Stiffeners(profile=Profile.FLAT, hw=100, tw=8, ends=Ends.SNIPED),
    )
    assert_steps(trace, b_e=272.990, w_0=17.3917, z_n=17.3917, I=2.18137e6, W=25480.8, c_f=4.27245)
    assert_steps(trace, p_z=0.863590, lhs_L=0.863914, epsilon=54.5369, sigma_KiT=664.522, eta_T=0.236785)
    assert result.eta_act == pytest.approx(0.886309, abs=5e-7)
    assert result.mode == result.stiffener_mode


def test_tubular_pillar():
    trace = Trace()
    tube = Pillars(section=PillarSection.TUBE, depth=114.3, tw=6.3, length=3000, yield_stress=235)
    result = BKI_NAVAL.configured("LCC", {"cargo_area": True}).check_pillars(tube, np.array([110.0]), trace)
    assert_steps(trace, A=2137.54, I=3.12714e6, sigma_ki=330.489, kappa=0.697418, **{"lambda": 0.843248})
    assert result.eta_act == pytest.approx(0.805402, abs=5e-7)
    assert BKI_NAVAL.modes[result.mode[0]] == "pillar column"


def test_step_where_sigma_y_turns_compressive():
    plates = Plates(a=[2400, 2400], b=600, t=8, yield_stress=355)
    rules = BKI_NAVAL.configured("LCC", {"poisson_correction": False})
    result, _ = traced(rules, plates, Stresses(sigma_x=120, sigma_y=[0, 1e-9], tau=80))
    assert result.eta_act == pytest.approx([0.917, 0.998], abs=5e-4)


def test_step_where_a_curved_plate_turns_plane():
    plates = Plates(a=[2400, 2400], b=600, t=8, yield_stress=355)
    stresses = Stresses(sigma_x=120, sigma_y=50, tau=40)
    result, _ = traced(BKI_NAVAL, plates, stresses, curvature=Curvature(radius=[20000, 20001]))
    assert result.eta_act == pytest.approx([0.823, 1.054], abs=5e-4)
