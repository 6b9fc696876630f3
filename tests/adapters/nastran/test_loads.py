"""Load cards as `Load`s. Expected values are statics worked out separately."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from fepost.model import FactKind
from fepost_adapters.nastran.loads.balance import point_forces
from support.nastran_decks import PLATE, read

pytestmark = pytest.mark.quick
# Its x is basic y, and its y is basic z.
TURNED = "CORD2R,7,,0.,0.,0.,1.,0.,0.\n,0.,1.,0.\n"
BAR = "PBAR,2,1,3.\nCBAR,8,2,1,2,0.,0.,1.\n"  # 2 long, with its y along basic z
ABOVE = "GRID,9,,1.,.5,2.\n"
DOWN = "GRAV,1,,10.,0.,0.,-1.\n"


def applied(folder, cards, case="LOAD=1", plate=PLATE):
    """The model, the loads of its last subcase, and the texts of what is open."""
    deck = read(folder, plate + cards, case)
    subcase = [*deck.subcases.values()][-1].applied
    loads, facts = subcase.loads()
    unread = [fact.text for fact in (*subcase.facts, *facts) if fact.kind == FactKind.UNREAD_LOAD]
    return deck.model, loads, unread


def resultant(model, loads):
    """The force, and the moment about the origin."""
    places, forces = point_forces(model, np.zeros(len(model.shells)), loads)
    moments = sum(load.moments[1].sum(axis=0) for load in loads)
    return [*forces.sum(axis=0), *(np.cross(places, forces).sum(axis=0) + moments)]


def on_grids(model, loads):
    forces = np.zeros((len(model.nodes), 3))
    for load in loads:
        np.add.at(forces, *load.forces)
    return forces


@pytest.mark.parametrize(
    ("cards", "expected"),
    [
        ("FORCE,1,3,,2.,0.,0.,3.", [0, 0, 6, 6, -12, 0]),
        (f"FORCE,1,1,7,2.,0.,1.,0.\n{TURNED}", [0, 0, 2, 0, 0, 0]),
        ("FORCE1,1,1,5.,1,4", [0, 5, 0, 0, 0, 0]),
        ("FORCE2,1,1,5.,1,2,1,4", [0, 0, 5, 0, 0, 0]),
        ("MOMENT,1,3,,2.,1.,0.,0.\nMOMENT1,1,1,5.,1,4\nMOMENT2,1,1,7.,1,4,1,2", [0, 0, 0, 2, 5, -7]),
        ("DAREA,1,1,3,4.,2,5,6.", [0, 0, 4, 0, 6, 0]),
        ("LOAD,1,2.,3.,5,-1.,6\nFORCE,5,1,,1.,1.\nFORCE,6,1,,1.,0.,1.", [6, -2, 0, 0, 0, 0]),
        (BAR + "PLOAD1,1,8,FZ,FR,0.,3.,1.,3.", [0, 0, 6, 0, -6, 0]),
        (BAR + "PLOAD1,1,8,FYE,LE,0.,0.,2.,3.", [0, 0, 3, 0, -4, 0]),
        (BAR + "PLOAD1,1,8,FZE,LE,.5,4.", [0, -4, 0, 0, 0, -2]),
        (BAR + "PLOAD1,1,8,FX,FRPR,0.,3.,1.,3.\nPLOAD1,1,8,MY,FR,.5,7.", [0, 0, 0, 0, 7, 0]),
    ],
)
def test_forces_and_moments(tmp_path, cards, expected):
    model, loads, unread = applied(tmp_path, cards)
    assert_allclose(resultant(model, loads), expected, atol=1e-12)
    assert not unread


@pytest.mark.parametrize(
    ("cards", "mass"),
    [
        ("CONM2,9,1,,4.\nPARAM,WTMASS,5.-1", 2),
        ("CONM1,9,1,,1.,0.,2.,0.,0.\n,3.", 3),
        (f"CONM1,9,1,7,1.,0.,2.,0.,0.\n,3.\n{TURNED}", 2),
        ("CMASS2,9,4.,1,3\nCMASS2,10,5.,1,1\nCMASS1,11,6,,,2,3\nPMASS,5,1.,6,2.", 6),
        ("PSHELL,2,1,10.,1,,1,,3.\nCQUAD4,9,2,1,2,3,4", 6),
        ("PBAR,2,1,3.,,,,5.\nCBAR,8,2,1,2,0.,0.,1.", 10),
        ("PBARL,2,1,,BAR\n,1.,2.,5.\nCBAR,8,2,1,2,0.,0.,1.", 10),
        ("PBEAML,2,1,,T\n,9.,20.,1.,1.,5.\nCBEAM,8,2,1,2,0.,0.,1.", 10),
        ("PROD,2,1,3.,,,5.\nCROD,8,2,1,2\nCONROD,9,1,4,1,3.,,,7.", 17),
        ("MAT1,2,1.,,.3,4.\nPROD,2,2,3.\nCROD,8,2,1,2\nPSHELL,3,2,.5\nCTRIA3,9,3,2,5,3", 25),
        ("NSM,4,PSHELL,1,2.\nNSM,5,PSHELL,1,99.", 5),
        ("NSM1,4,ELEMENT,2.,2,THRU,7", 1),
        ("NSML1,2,PSHELL,8.,ALL\nNSML,3,ELEMENT,1,3.\nNSMADD,4,2,3", 11),
    ],
)
def test_masses_under_gravity(tmp_path, cards, mass):
    model, loads, unread = applied(tmp_path, DOWN + cards, "LOAD=1" + "\nNSM=4" * ("NSM" in cards))
    assert_allclose(resultant(model, loads)[:3], [0, 0, -10 * mass], atol=1e-12)
    assert not unread


@pytest.mark.parametrize("centre", ["0,4.,0.,1.,0.", "-1,4.,2.,1.,0."])
def test_a_mass_weighs_at_its_centre(tmp_path, centre):
    model, loads, _ = applied(tmp_path, f"{DOWN}CONM2,9,2,{centre}")
    assert_allclose(resultant(model, loads), [0, 0, -40, -40, 80, 0])


def test_own_weight_is_kept_apart_from_added_mass(tmp_path):
    _, (own, added), _ = applied(tmp_path, DOWN + "CONM2,9,1,,4.", plate=PLATE.replace(",,.3", ",,.3,2."))
    assert [(each.is_own_weight, each.cards) for each in (own, added)] == [(True, 1), (False, 0)]
    assert_allclose(own.tractions[1], [[0, 0, -200]] * 2)


@pytest.mark.parametrize(
    ("card", "at_2_and_5"),
    [
        (f"GRAV,1,7,2.,0.,3.,0.\n{TURNED}", [[0, 0, 6], [0, 0, 6]]),
        ("ACCEL1,1,,2.,0.,3.,0.\n,1,THRU,3", [[0, 6, 0], [0, 0, 0]]),
        ("ACCEL,1,,0.,0.,2.,X\n,0.,0.,4.,8.", [[0, 0, 8], [0, 0, 12]]),
        ("RFORCE,1,2,,.5,0.,0.,1.\n,3.", [[0, 0, 0], [np.pi**2, 6 * np.pi, 0]]),
    ],
)
def test_fields_of_acceleration(tmp_path, card, at_2_and_5):
    model, loads, _ = applied(tmp_path, f"CONM2,8,2,,1.\nCONM2,9,5,,1.\n{card}")
    assert_allclose(on_grids(model, loads)[[1, 4]], at_2_and_5, atol=1e-12)


@pytest.mark.parametrize(
    ("link", "shares"),
    [
        ("RBE3,20,,9,123456,1.,123,1,2\n,3,4", [3, 3, 3, 3]),
        ("RBE3,20,,9,123456,1.,123,1,3\n,2.,123,2,4\n,UM,1,123", [2, 4, 2, 4]),
        ("RBE2,20,9,3,1,2,3,4,1.-5", [3, 3, 3, 3]),
        ("GRID,8,,1.,.5,1.\nCBUSH,21,1,9,8\nRBE3,20,,8,123456,1.,123,2,4", [0, 6, 0, 6]),
        ("MPC,1,9,3,2.,1,3,-1.\n,,3,3,-1.", [6, 0, 6, 0]),
    ],
)
@pytest.mark.parametrize("load", ["FORCE,1,9,,12.,0.,0.,-1.", f"{DOWN}CONM2,30,9,,1.2"])
def test_load_on_a_reference_grid_is_spread_by_weight(tmp_path, load, link, shares):
    model, loads, unread = applied(tmp_path, f"{ABOVE}{load}\n{link}")
    assert_allclose(on_grids(model, loads)[:4], np.outer(shares, [0, 0, -1]), atol=1e-9)
    assert not unread


@pytest.mark.parametrize("grids", ["123,1,2\n,3,5", "3,1,2\n,3,5", "123,1,2", "123456,3"])
def test_spreading_keeps_force_and_moment(tmp_path, grids):
    cards = f"{ABOVE}FORCE,1,9,,1.,1.,2.,3.\nMOMENT,1,9,,1.,4.,5.,6.\nRBE3,20,,9,123456,1.,{grids}"
    model, loads, _ = applied(tmp_path, cards)
    assert_allclose(resultant(model, loads), [1, 2, 3, 1.5, 4, 7.5], atol=1e-9)
    assert not on_grids(model, loads)[-1].any()


@pytest.mark.parametrize(("held", "expected"), [("", [-1, -2, -2, -1]), ("SPC1,1,3,1,4", [0, -2, -2, 0])])
def test_inertia_relief_balances_the_loads_on_the_masses(tmp_path, held, expected):
    # Four equal masses. Free, they take 6 at x = 4/3; hinged at x = 0, the far two take its moment of 8.
    masses = "".join(f"CONM2,1{grid},{grid},,5.\n" for grid in range(1, 5))
    forces = "".join(f"FORCE,1,{grid},,{size}.,0.,0.,1.\n" for grid, size in enumerate((1, 2, 2, 1), 1))
    model, loads, _ = applied(tmp_path, f"PARAM,INREL,-2\n{masses}{forces}{held}", "LOAD=1\nSPC=1")
    assert_allclose(on_grids(model, loads[1:])[:4, 2], expected, atol=1e-9)


@pytest.mark.parametrize(
    ("case", "cards", "force"),
    [
        ("SUBCASE 1\nLOAD=1\nSUBCASE 2\nLOAD=2\nSUBCOM 3\nSUBSEQ=2.,-1.", "", 1),
        ("LOADSET=5", "LSEQ,5,9,2", 5),
    ],
)
def test_loads_through_subcom_and_loadset(tmp_path, case, cards, force):
    model, loads, unread = applied(tmp_path, f"FORCE,1,1,,3.,1.\nFORCE,2,1,,5.,1.\n{cards}", case)
    assert (resultant(model, loads)[0], unread) == (force, [])


@pytest.mark.parametrize(
    ("cards", "case", "words"),
    [
        ("FORCE,1,77,,1.,1.", "", "grid 77 is not defined (line 15"),
        (ABOVE + "FORCE,1,9,,1.,1.", "", "on grid 9"),
        ("LOAD,1,1.,1.,2,1.,3\nFORCE,2,1,,1.,1.", "", "Load set 3 has no card"),
        ("LOAD,1,1.,1.,2\nFORCE,1,1,,1.,1.\nFORCE,2,1,,1.,1.", "", "both a LOAD card and a set"),
        ("RFORCE1,1,1", "", "a kind of load that is not read"),
        ("RFORCE,1,1,,1.,1.\n,,,4", "", "IDRF"),
        ("PLOAD4,1,1,1.\n,,0.,0.,1.,LINE", "", "edges of shells"),
        (BAR + "PLOAD1,1,8,FW,FR,0.,1.", "", "a type such as FZ"),
        (DOWN, "NSM=4", "NSM set 4"),
        (DOWN + "CMASS2,9,1.,1,3,2,3", "", "couples two grids"),
        ("FORCE,1,1,,1.,1.", "P2G=MATRIX", "P2G"),
    ],
)
def test_a_load_that_cannot_be_told_is_open(tmp_path, cards, case, words):
    (text,) = applied(tmp_path, cards, f"LOAD=1\n{case}")[2]
    assert words in text


def test_a_faulty_card_spoils_no_other_set(tmp_path):
    model, loads, unread = applied(tmp_path, "FORCE,1,1,,3.,1.\nFORCE,2,77,,1.,1.")
    assert (resultant(model, loads)[0], unread) == (3, [])


def test_very_many_sets_that_act_together_are_one_load(tmp_path):
    forces = "".join(f"FORCE,{number},1,,1.,1.\n" for number in range(2, 62))
    model, (load,), _ = applied(tmp_path, forces + "LOAD,1,1." + "".join(f",{n}.,{n}" for n in range(2, 62)))
    assert (load.name, load.cards) == ("FORCE 2 and 59 more", 60)
    assert resultant(model, [load])[0] == sum(range(2, 62))
