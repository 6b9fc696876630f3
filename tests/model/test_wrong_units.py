"""Units that are given or declared wrongly. A model's utilisation does not depend on its true units."""

from dataclasses import replace
from itertools import product

import pytest

import fepost
from fepost.model import InputError, Material
from fepost.model.scaling import in_product_units
from fepost.model.units import Units, parse_units
from support.meshes import Mesh, rectangle, with_case

FORCES = ("mN", "N", "kN", "MN", "kgf", "tf", "lbf", "kip")
SYSTEMS = ["-".join(each) for each in product(("mm", "cm", "m", "in", "ft"), FORCES)]


def plate(units="mm-N", modulus=206000.0, t=10.0, stress=150.0):
    """A panel 80 t broad, which fails in steel, as a deck in these units has it."""
    mesh, corners = Mesh(), rectangle(240 * t, 80 * t)
    mesh.plate(corners, 6, 2, thickness=t, material=Material("plate", modulus, 0.3, 315.0))
    for at in range(4):
        mesh.hold(corners[at - 1], corners[at])
    own = parse_units(units)
    model = replace(with_case(mesh.model(), [-stress, 0, 0, 0, 0, 0]), units=None)
    scaled = in_product_units(model, Units(units, 1 / own.length, 1 / own.stress))
    return replace(scaled, units=None, warnings=(), facts=())


def verdict(model, units):
    try:
        return fepost.check(model, units=units, yield_stress=315).verdict
    except InputError:
        return "refused"


@pytest.mark.parametrize("true", ["mm-N", "m-N", "m-kN", "mm-mN", "in-lbf", "cm-kgf", "mm-kgf", "m-tf"])
@pytest.mark.parametrize(("modulus", "t"), [(206000, 5), (70000, 12)])
def test_no_wrong_system_passes_a_failing_model(true, modulus, t):
    model = plate(true, modulus, t)
    assert verdict(model, true) == "fail"
    passing = [name for name in SYSTEMS if verdict(model, name) == "pass"]
    assert passing == []


def test_only_the_case_of_its_letters_tells_the_millinewton():
    assert [parse_units(name).stress for name in ("mm-mN", "mm-MN", "MM-MN", "mm-mn")] == [
        1e-3,
        1e6,
        1e6,
        1e6,
    ]
    expected = fepost.check(plate()).panels["utilisation"]
    for model in (plate("mm-mN"), replace(plate("mm-mN"), declared_units="mm-mN")):
        assert fepost.check(model).panels["utilisation"] == pytest.approx(expected)


def test_a_refusal_gives_the_sizes_and_the_system_that_fits():
    with pytest.raises(InputError, match=r"254 mm thick, with E = 1,420 MPa.*mm-N fits"):
        fepost.check(plate(), units="in-lbf")
    with pytest.raises(InputError, match=r"10,000 mm thick.*declaration"):
        fepost.check(replace(plate("mm-mN"), declared_units="m-kN"))


def test_the_declaration_is_used_and_may_not_be_contradicted():
    model = replace(plate("cm-N"), declared_units="cm-N")
    assert fepost.check(model).panels["t"] == pytest.approx(10)
    with pytest.raises(InputError, match="given as m-tf, but the deck declares cm-N"):
        fepost.check(model, units="m-tf")


@pytest.mark.parametrize(("modulus", "t"), [(70000, 4), (110000, 3), (20000, 25), (9000, 12), (206000, 0.4)])
def test_other_materials_and_coupons_are_checked(modulus, t):
    assert verdict(plate(modulus=modulus, t=t, stress=1.0), "mm-N") == "pass"
