import numpy as np
import pytest

from fepost.model import InputError
from fepost.model.units import parse_units, plausible_units


@pytest.mark.parametrize(
    ("modulus", "thickness", "expected"),
    [
        (206000, 12, ["mm-N"]),
        (2.06e11, 0.012, ["m-N"]),
        (2.06e8, 0.012, ["m-kN"]),
        (7e10, 0.005, ["m-N"]),
        (29.5e6, 0.5, ["in-lbf"]),
        (2.06e11, 12, []),
        (1.0, 1.0, []),
    ],
)
def test_inference(modulus, thickness, expected):
    assert [units.name for units in plausible_units(np.array([modulus]), np.array([thickness]))] == expected


def test_psi_has_its_defined_value():
    assert parse_units("IN-LBF").stress == pytest.approx(6894.757293e-6)


def test_an_unknown_system_names_the_choices():
    with pytest.raises(InputError, match="LENGTH-FORCE"):
        parse_units("SI")
