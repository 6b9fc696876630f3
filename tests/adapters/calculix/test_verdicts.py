"""Verdicts on a stiffened plate that ccx solves during the test, by kind of step and of result file."""

import numpy as np
import pytest

import fepost
from fepost.model import read_model
from support import slipping_panel
from support.keyword_decks import solve, step

PRINT = "*EL PRINT,ELSET=ALL,GLOBAL=YES\nS"
FLAT = "*NODE FILE,OUTPUT=2D\nU\n*EL FILE\nS"
FLAT_STRESSES = "*EL FILE,OUTPUT=2D\nS"
HEAT = "*CONDUCTIVITY\n50\n*SPECIFIC HEAT\n5e8\n*INITIAL CONDITIONS,TYPE=TEMPERATURE\nN,0\n"


def grillage(kind="S4", across=1, extra=""):
    """Three panels of 2400 x 800 x 14 between four webs of 400 x 14, held as part of a deck."""
    ids, cells = {}, []

    def node(*xyz):
        return ids.setdefault(xyz, len(ids) + 1)

    width, height = 800 // across, 400 // across
    for x in range(0, 2400, 800):
        cells += [
            [node(x, y, 0), node(x + 800, y, 0), node(x + 800, y + width, 0), node(x, y + width, 0)]
            for y in range(0, 2400, width)
        ]
        cells += [
            [node(x, y, z), node(x + 800, y, z), node(x + 800, y, z + height), node(x, y, z + height)]
            for y in range(0, 2401, 800)
            for z in range(0, 400, height)
        ]
    text = "*NODE,NSET=N\n" + "".join(f"{n},{x},{y},{z}\n" for (x, y, z), n in ids.items())
    text += f"*ELEMENT,TYPE={kind},ELSET=ALL\n"
    text += "".join(f"{n},{','.join(map(str, cell))}\n" for n, cell in enumerate(cells, 1))
    for name, axis, at in (("AFT", 0, 0), ("FORE", 0, 2400), ("NEAR", 1, 0), ("FAR", 1, 2400)):
        text += f"*NSET,NSET={name}\n" + "".join(f"{n}\n" for xyz, n in ids.items() if xyz[axis] == at)
    text += f"*MATERIAL,NAME=S\n*ELASTIC\n206000,.3\n*DENSITY\n7.85e-9\n{extra}"
    text += "*SHELL SECTION,ELSET=ALL,MATERIAL=S\n14\n"
    return text + "*BOUNDARY\nAFT,1,1\nAFT,3,3\nFORE,3,3\nNEAR,2,3\nFAR,3,3\n"


def squeeze(shortening, request=PRINT, **options):
    return step(f"*BOUNDARY\nFAR,2,2,{-shortening}\n{request}", **options)


@pytest.fixture
def solved(ccx, tmp_path):
    def run(text):
        (tmp_path / "job.inp").write_text(text)
        solve(ccx, tmp_path)
        return tmp_path / "job.inp"

    return run


def check(deck, *suffixes):
    """The highest panel utilisation under method B, and the open entries on cases and result files."""
    result = fepost.check(deck, *(deck.with_suffix(each) for each in suffixes), yield_stress=315, method="B")
    entries = (each for each in result.findings.account.entries if each.state == "open")
    return np.fmax.reduce(result.panels["utilisation"]), [
        e.id for e in entries if e.topic.name in ("CASE", "RESULTS")
    ]


@pytest.mark.parametrize("suffix", [".dat", ".frd"])
@pytest.mark.parametrize(
    "procedure",
    ["*VISCO,CETOL=1e-3\n1,1", "*COUPLED TEMPERATURE-DISPLACEMENT,STEADY STATE\n1,1\n*BOUNDARY\nN,11,11,0"],
    ids=["visco", "coupled"],
)
def test_the_end_of_a_step_at_rest_is_a_case(solved, procedure, suffix):
    """The plate is elastic, so three times the shortening gives three times the stress."""
    deck = solved(
        grillage(extra=HEAT) + squeeze(0.1, f"{PRINT}\n*EL FILE\nS") + squeeze(0.3, "", procedure=procedure)
    )
    first, second = (case.read().membrane for case in read_model(deck, [deck.with_suffix(suffix)]).cases)
    np.testing.assert_allclose(second, 3 * first, atol=0.01 * np.abs(second).max())


def test_a_transient_step_is_open_and_modes_are_not(solved):
    steps = squeeze(0.3, procedure="*DYNAMIC,DIRECT\n1,1") + squeeze(0.3) + step(procedure="*FREQUENCY\n1")
    assert check(solved(grillage() + steps))[1] == ["unsolved-case:1"]


@pytest.mark.parametrize(
    ("own", "is_open"), [("", True), ("*DLOAD\nALL,P,1e-4", False), ("*DLOAD,OP=NEW", False)]
)
def test_a_perturbation_that_repeats_its_base_load_is_open(solved, own, is_open):
    """ccx keeps the pressure of the step before in a perturbation, so their sum would hold it twice."""
    steps = step(f"*DLOAD\nALL,P,1e-2\n{PRINT}") + squeeze(0.3, own, opening="*STEP,PERTURBATION")
    assert check(solved(grillage() + steps))[1] == ["no-design-case:2"] * is_open


@pytest.mark.parametrize("opening", ["*STEP", "*STEP,NLGEOM"])
def test_displacements_undo_the_averaging_of_a_2d_file(solved, opening):
    """The reference is the .dat of the same run. The nodal stresses alone are over a fifth lower."""
    deck = solved(grillage() + squeeze(1.0, f"{PRINT}\n{FLAT}", opening=opening))
    assert check(deck, ".frd")[0] == pytest.approx(check(deck, ".dat")[0], rel=0.03)


@pytest.mark.parametrize("across", [1, 2, 4])
def test_averaged_stresses_do_not_pass_a_panel_that_fails(solved, across):
    deck = solved(grillage(across=across) + squeeze(1.0, f"{PRINT}\n{FLAT_STRESSES}"))
    at_one = check(deck, ".dat")[0]
    for utilisation, is_open in ((1.02, True), (0.5, False)):
        deck = solved(grillage(across=across) + squeeze(utilisation / at_one, FLAT_STRESSES))
        found, entries = check(deck, ".frd")
        assert found < utilisation / 1.02
        assert any(each.startswith("low-stresses") for each in entries) == is_open


@pytest.mark.parametrize(("across", "is_open"), [(1, True), (4, False)])
def test_reduced_integration_needs_a_fine_mesh(solved, across, is_open):
    """With S4 the panels are at 0.70. One S4R across finds a twentieth of that."""
    found, entries = check(solved(grillage("S4R", across) + squeeze(0.5)))
    assert found == pytest.approx(np.nan if is_open else 0.7, abs=0.02, nan_ok=True)
    assert bool(entries) == is_open


@pytest.mark.parametrize("count", [1, 2])
def test_a_pillar_does_not_take_the_stress_of_the_deck_on_it(solved, count):
    """1000 N on 50 x 40 is 0.5 MPa. One element has no node of its own between the deck and a second bar."""
    nodes = "*NODE\n901,800,800,-1000\n902,800,800,-2000\n"
    bars = f"*ELEMENT,TYPE=B31,ELSET=P\n901,3,901\n*ELEMENT,TYPE=B31,ELSET={'QP'[count - 1]}\n902,901,902\n"
    sections = "*BEAM SECTION,ELSET=P,MATERIAL=S,SECTION=RECT\n50,40\n1,0,0\n"
    sections += "*BEAM SECTION,ELSET=Q,MATERIAL=S,SECTION=RECT\n100,40\n1,0,0\n" * (count == 1)
    load = step(f"*BOUNDARY\n902,1,2\n*CLOAD\n902,3,1000\n{FLAT_STRESSES}")
    text = grillage().replace("*NSET", nodes + bars + "*NSET", 1) + sections + load
    axial = read_model(solved(text)).cases[0].read().axial
    np.testing.assert_allclose(axial[0], -0.5 if count == 2 else np.nan, rtol=0.05)


@pytest.mark.parametrize(
    ("request_", "suffixes"),
    [(f"{PRINT}\n*NODE FILE\nU", ()), (f"{PRINT}\n*NODE FILE\nU", (".dat",)), (FLAT, (".frd",))],
    ids=["found", "beside", "2d"],
)
def test_a_displacement_that_was_edited_after_the_run_is_open(solved, request_, suffixes):
    deck = solved(grillage(across=2) + squeeze(0.2, request_) + squeeze(0.3, "", opening="*STEP,NLGEOM"))
    assert check(deck, *suffixes)[1] == []
    deck.write_text(deck.read_text().replace("FAR,2,2,-0.3", "FAR,2,2,-0.31"))
    assert check(deck, *suffixes)[1] == ["foreign-results:job.frd"]


def test_a_displacement_under_an_amplitude_is_no_mismatch(solved):
    half = "*AMPLITUDE,NAME=HALF\n0,0,1,.5\n"
    steps = step(f"*BOUNDARY,AMPLITUDE=HALF\nFAR,2,2,-0.4\n*BOUNDARY\nFORE,1,1,-0.1\n{PRINT}\n*NODE FILE\nU")
    assert check(solved(grillage() + half + steps + step()))[1] == []


@pytest.mark.parametrize(
    ("column", "rows", "with_webs", "is_open"),
    [
        (4, range(2, 15), True, True),
        (4, [8], True, True),
        (4, [8], False, True),
        (4, range(17), True, False),
        (8, range(17), True, False),
    ],
)
def test_a_rigid_body_takes_a_force_only_if_it_reaches_a_support(solved, column, rows, with_webs, is_open):
    """300 kN at mid-span is 80 kNm on each of three stiffeners, which yield at 71 kNm."""
    up = [row + 17 * level for row in (4, 8, 12) for level in (1, 2) if with_webs and row in rows]
    nodes = "".join(f"{1 + column + 9 * row}\n" for row in (*rows, *up))
    body = f"*NODE\n9001,{400 * column},1600,0\n9002,0,0,0\n*NSET,NSET=R\n{nodes}"
    body += "*RIGID BODY,NSET=R,REF NODE=9001,ROT NODE=9002\n"
    text = slipping_panel.deck(sea=False).replace("*BOUNDARY", body + "*BOUNDARY", 1)
    # ccx takes no support on a rigid node, so the sound deck's stresses serve for all.
    deck = solved(slipping_panel.deck(sea=False))
    deck.write_text(text.replace("*EL PRINT", "*CLOAD\n9001,3,-3e5\n*EL PRINT"))
    entries = fepost.check(deck, yield_stress=315).findings.account.entries
    assert any(each.state == "open" and each.topic.name == "LOAD" for each in entries) == is_open


@pytest.mark.parametrize("stored", ["*EL FILE\nS", FLAT], ids=["3d", "2d"])
def test_an_old_dat_beside_a_new_frd_is_open(solved, stored):
    deck = solved(grillage(across=4) + squeeze(0.4, f"{PRINT}\n{stored}"))
    assert check(deck)[1] == []
    old = deck.with_suffix(".dat").read_bytes()
    solved(grillage(across=4) + squeeze(0.48, f"{PRINT}\n{stored}"))
    deck.with_suffix(".dat").write_bytes(old)
    assert check(deck)[1] == check(deck, ".dat")[1] == ["foreign-results:job.dat"]
