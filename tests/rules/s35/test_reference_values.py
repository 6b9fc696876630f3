"""The plate check against a published case and against a separate scalar implementation of the method."""

import csv
import doctest
from pathlib import Path

import numpy as np
import pytest

from fepost.rules import Plates, Stresses, members, s35

with (Path(__file__).parents[2] / "data" / "s35_panels.csv").open(newline="") as file:
    ROWS = list(csv.DictReader(file))
UNSTIFFENED = [row for row in ROWS if row["model"].startswith("UP")]


def column(rows, name):
    return np.array([float(row[name]) for row in rows])


def edge_restraint(row):
    if row["ends"] != "continuous":
        return 1.0
    return s35.f_long(s35.STIFFENER_RESTRAINT[row["profile"]], float(row["tw"]), float(row["t"]))


def check(rows, profile):
    plates = Plates(
        **{name: column(rows, name) for name in "abt"},
        yield_stress=column(rows, "yield"),
        method_a=[row["model"].endswith("A") for row in rows],
        f_long=[edge_restraint(row) for row in rows],
    )
    stresses = Stresses(
        **{name: column(rows, name) for name in ("sigma_x", "sigma_y", "tau", "psi_x", "psi_y")}
    )
    return s35.check_plates(plates, stresses, s35.PROFILES[profile])


def test_published_hand_calculation():
    # SDC Verifier's plate buckling benchmark.
    plate = Plates(a=3400, b=1350, t=12, yield_stress=235, youngs_modulus=210000, method_a=True)
    result = s35.check_plates(plate, Stresses(sigma_x=37.14, sigma_y=25.12, tau=16.34), s35.PROFILES["s35"])
    assert result.eta == pytest.approx([0.567], abs=0.001)


@pytest.mark.parametrize(
    ("field", "expected"), [("eta", "eta_plate"), ("c_x", "C_x"), ("c_y", "C_y"), ("c_tau", "C_tau")]
)
def test_plating_of_every_tabulated_panel(field, expected):
    assert len(ROWS) == 120
    assert getattr(check(ROWS, "s35"), field) == pytest.approx(column(ROWS, f"expected_{expected}"), rel=1e-4)


@pytest.mark.parametrize(("profile", "expected"), [("s35", "eta_act"), ("bki", "eta_act_bki")])
def test_unstiffened_panels_in_both_profiles(profile, expected):
    assert UNSTIFFENED
    assert check(UNSTIFFENED, profile).eta == pytest.approx(
        column(UNSTIFFENED, f"expected_{expected}"), rel=1e-4
    )


@pytest.mark.parametrize("module", [s35.plate, s35.editions, s35.slenderness, members])
def test_docstring_examples(module):
    outcome = doctest.testmod(module)
    assert outcome.attempted
    assert not outcome.failed
