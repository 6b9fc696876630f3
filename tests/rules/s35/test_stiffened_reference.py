"""Stiffened panels against a separate scalar program, and against DNV's PULS."""

import csv
from pathlib import Path

import numpy as np
import pytest

from fepost.rules import Plates, Stresses, Trace
from fepost.rules.arrays import BLOCK_ROWS
from fepost.rules.interface import PanelSet
from fepost.rules.registry import rule_set
from fepost.rules.shapes import Curvature, Ends, Profile, Stiffeners

TABLE = Path(__file__).parents[2] / "data" / "s35_panels.csv"


def read(path):
    with path.open(newline="") as file:
        return list(csv.DictReader(file))


def column(rows, name, default=np.nan):
    return np.array([float(row.get(name) or default) for row in rows])


def inputs(rows, rules):
    stiffeners = Stiffeners(
        profile=[Profile[row["profile"].upper() or "NONE"] for row in rows],
        ends=[Ends[row["ends"].upper().replace("-", "_") or "CONTINUOUS"] for row in rows],
        **{name: column(rows, name) for name in ("hw", "tw", "bf", "tf")},
    )
    plates = Plates(
        **{name: column(rows, name) for name in "abt"},
        yield_stress=column(rows, "yield"),
        youngs_modulus=column(rows, "E", 206000),
        method_a=[row["model"].endswith("A") for row in rows],
        f_long=rules.edge_restraint(stiffeners, column(rows, "t")),
    )
    stresses = Stresses(
        **{name: column(rows, name) for name in ("sigma_x", "sigma_y", "tau")},
        **{name: column(rows, name, 1) for name in ("psi_x", "psi_y")},
        pressure=column(rows, "pressure", 0) / 1000,
    )
    return PanelSet(plates=plates, stiffeners=stiffeners, curvature=Curvature()), stresses


def check(rows, name="s35", trace=None):
    panels, stresses = inputs(rows, rule_set(name))
    return rule_set(name).prepare(panels, trace)(stresses)


def test_every_tabulated_value():
    rows, trace = read(TABLE), Trace()
    check(rows, trace=trace)
    names = [name for name in rows[0] if name.startswith("expected_") and not name.endswith("_bki")]
    assert (len(rows), len(names)) == (120, 11)
    for name in names:
        symbol = name.removeprefix("expected_").replace("_si", "_SI").replace("_pi", "_PI")
        np.testing.assert_allclose(trace[symbol], column(rows, name), rtol=1e-4, err_msg=name)


def test_tabulated_results_under_bki():
    rows = read(TABLE)
    np.testing.assert_allclose(check(rows, "bki").eta_act, column(rows, "expected_eta_act_bki"), rtol=1e-4)


def test_the_mode_is_that_of_the_highest_tabulated_eta():
    rows = read(TABLE)
    parts = np.array([column(rows, f"expected_eta_{name}", -1) for name in ("plate", "overall", "si", "pi")])
    expected = np.array(["plate", "overall", "stiffener SI", "stiffener PI"])[parts.argmax(axis=0)]
    found = [rule_set("s35").modes[mode] for mode in check(rows).mode]
    assert all(name.startswith(start) for name, start in zip(found, expected, strict=True))


def test_many_blocks_give_what_a_traced_check_gives():
    rows, rules = read(TABLE), rule_set("s35")
    panels, stresses = inputs(rows, rules)
    order = np.random.default_rng(0).integers(len(rows), size=2 * BLOCK_ROWS + 7)
    many = PanelSet(
        plates=panels.plates.take(order), stiffeners=panels.stiffeners.take(order), curvature=Curvature()
    )
    traced = check(rows, trace=Trace())
    for name, values in vars(rules.prepare(many)(stresses.take(order))).items():
        np.testing.assert_allclose(values, getattr(traced, name)[order], rtol=1e-12, err_msg=name)


def test_the_recorded_stresses_add_up_to_the_limit():
    trace = Trace()
    check(read(TABLE), trace=trace)
    for mode, warping in (("SI", trace["sigma_w_SI"]), ("PI", 0)):
        total = trace[f"gamma_{mode}"] * trace["sigma_a"] + trace[f"sigma_b_{mode}"] + warping
        solved = ~np.isnan(total)
        assert solved.sum() > 30  # the others have no stiffener, or an eta of 0 or 99
        np.testing.assert_allclose(total[solved], trace[f"sigma_lim_{mode}"][solved], rtol=1e-6)


def test_within_the_band_of_puls(corpus):
    # Results of another, semi-analytical method, stored in ANYstructure's example ship section.
    path = corpus.parent / "reference" / "puls.csv"
    if not path.is_file():
        pytest.skip("there is no reference/puls.csv beside the corpus")
    rows = read(path)
    assert len(rows) == 52
    np.testing.assert_allclose(check(rows).eta_act / column(rows, "puls_ultimate"), 1, atol=0.15)
