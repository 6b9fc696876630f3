"""The model of a Nastran deck. Expected values are worked out from each card's definition."""

import math

import numpy as np
import pytest
from numpy.testing import assert_allclose

from fepost.model import FactKind
from support.nastran_decks import PLATE, read

# x along basic y, y along basic z, z along basic x.
TURNED = "CORD2R,7,,0.,0.,0.,1.,0.,0.\n,0.,1.,0.\n"
MIDDLES = "GRID,6,,1.\nGRID,7,,2.,.5\n"


def test_chained_coordinate_systems(tmp_path):
    bulk = (
        f"CORD2C,8,7,0.,0.,10.,0.,0.,11.\n,1.,0.,10.\n{TURNED}CORD2S,9,,0.,0.,0.,0.,0.,1.\n,1.\nGRDSET,,7\n"
        "GRID,1,,1.,2.,3.\nGRID,2,8,2.,90.,1.\nGRID,3,9,2.,60.,90.\n"
        "GRID,4,0,5.\nGRID,5,0,5.,1.\nGRID,6,0,5.,0.,1.\nCORD1R,10,4,5,6,11,4,6,5\nGRID,7,10,1.,2.,3.\nGRID,8,11,1."
    )
    xyz = read(tmp_path, bulk).model.nodes.xyz
    assert_allclose(xyz[:3], [[3, 1, 2], [11, 0, 2], [0, math.sqrt(3), 1]], atol=1e-12)
    assert_allclose(xyz[6:], [[7, 3, 1], [5, 1, 0]], atol=1e-12)


@pytest.mark.parametrize(
    ("card", "nodes", "thickness", "offset"),
    [
        ("CQUAD4,9,1,1,2,3,4,30.,2.\n,,,4.,8.,,6.", [1, 2, 3, 4, 0, 0, 0, 0], 7, 2),
        ("CQUADR,9,1,1,2,3,4,7,TOP\n,,1,.5,.5,.5,.5", [1, 2, 3, 4, 0, 0, 0, 0], 5, -2.5),
        ("CTRIA3,9,1,1,2,3,,-1.\n,,,3.,4.,5.", [1, 2, 3, 0, 0, 0, 0, 0], 4, -1),
        ("CTRIAR,9,,1,2,3\n,,,3.,4.,5.\nPSHELL,9,1", [1, 2, 3, 0, 0, 0, 0, 0], 4, 0),
        ("CQUAD8,9,1,1,2,3,4,6,7\n,,,2.,2.,2.,2.,,3.\n,1", [1, 2, 3, 4, 6, 7, 0, 0], 20, 3),
        ("CTRIA6,9,1,1,2,3,6,7\n,,4.,.5,.5,.5,1", [1, 2, 3, 0, 6, 7, 0, 0], 5, 4),
    ],
)
def test_shell_types(tmp_path, card, nodes, thickness, offset):
    deck = read(tmp_path, PLATE + MIDDLES + card)
    shells = deck.model.shells
    at = shells.ids.tolist().index(9)
    assert (shells.nodes[at] + 1).tolist() == nodes
    assert (deck.shell_types[at], shells.thickness[at], shells.offset[at]) == (card[:6], thickness, offset)


@pytest.mark.parametrize(
    ("cards", "reason", "thickness"),
    [
        ("CQUAD4,9,2,1,2,3,4\nPCOMP,2,,,,,,,SYM\n,1,2.,0.,,,,90.", "laminate", 8),
        ("CQUAD4,9,2,1,2,3,4\nPCOMPG,2\n,1,1,2.\n,2,1,3.", "laminate", 5),
        ("CQUAD4,9,2,1,2,3,4\nPSHELL,2,2,3.\nMAT8,2,1.,2.", "material that is not isotropic (MAT8)", 3),
        ("CSHEAR,9,2,1,2,3,4\nPSHEAR,2,1,3.", "shear panel (CSHEAR)", 3),
    ],
)
def test_shells_that_cannot_be_assessed_stay_in_the_model(tmp_path, cards, reason, thickness):
    model = read(tmp_path, PLATE + cards).model
    at = model.shells.ids.tolist().index(9)
    assert model.properties[model.shells.property[at]].unsupported == reason
    assert model.shells.thickness[at] == thickness


@pytest.mark.parametrize(
    ("card", "yield_stress"),
    [
        ("MAT1,2,260.,100.", math.nan),
        ("MAT1,2,,100.,.3\n,355.,315.", 315),
        ("MAT1,2,260.,,.3\n,490.,0.\nMATS1,2,,PLASTIC,0.,1,1,355.", 355),
    ],
)
def test_mat1(tmp_path, card, yield_stress):
    steel = read(tmp_path, PLATE + card).model.materials[1]
    assert_allclose([steel.youngs_modulus, steel.poisson_ratio, steel.yield_stress], [260, 0.3, yield_stress])


def section_of(tmp_path, card):
    element = {"PBAR": "CBAR", "PBEA": "CBEAM", "PROD": "CROD", "PTUB": "CTUBE"}[card[:4]]
    model = read(tmp_path, f"{PLATE}{element},9,2,1,2,4\n{card}").model
    return model.sections[model.lines.section[0]]


@pytest.mark.parametrize(
    ("card", "walls"),
    [
        # Flange 1000 and web 1000 in area, their centres 55 apart.
        ("PBARL,2,1,,T\n,100.,110.,10.,10.", [(27.5, 0, 10, 100), (-27.5, 0, 100, 10)]),
        ("PBARL,2,1,,T2\n,100.,110.,10.,10.", [(-27.5, 0, 10, 100), (27.5, 0, 100, 10)]),
        ("PBARL,2,1,,T1\n,100.,100.,10.,10.", [(0, 27.5, 100, 10), (0, -27.5, 10, 100)]),
        ("PBARL,2,1,,BAR\n,10.,100.", [(0, 0, 100, 10)]),
        (
            "PBARL,2,1,,BOX\n,10.,20.,2.,1.",
            [(-9, 0, 2, 10), (9, 0, 2, 10), (0, -4.5, 16, 1), (0, 4.5, 16, 1)],
        ),
        # The shear centre is where the mid-lines meet.
        ("PBEAML,2,1,,T\n,100.,110.,10.,10.", [(0, 0, 10, 100), (-55, 0, 100, 10)]),
        ("PBEAML,2,1,,L\n,50.,110.,10.,8.", [(0, 21, 10, 50), (55, 0, 100, 8)]),
        # Flange inertias of 1 to 8 put it a ninth of the 90 between them from the wide one.
        ("PBEAML,2,1,,I\n,100.,20.,40.,5.,10.,10.", [(-80, 0, 10, 20), (-35, 0, 80, 5), (10, 0, 10, 40)]),
        ("PBEAML,2,1,,BAR\n,10.,100.,0.,YES,1.,,80.", [(0, 0, 80, 10)]),
        ("PBEAML,2,1,,BAR\n,10.,100.,0.,YES,1.", [(0, 0, 100, 10)]),
    ],
)
def test_walls_lie_about_the_centroid_or_the_shear_centre(tmp_path, card, walls):
    assert_allclose(section_of(tmp_path, card).walls, walls, atol=1e-12)


@pytest.mark.parametrize(
    ("card", "area", "is_rod"),
    [
        ("PBARL,2,1,,TUBE\n,5.,4.", 9 * math.pi, False),
        ("PBARL,2,1,,CHAN\n,50.,100.,5.,10.", 1400, False),
        ("PBARL,2,1,MINE,T\n,1.,1.,1.,1.", math.nan, False),
        ("PBEAM,2,1,30.,4.,5.\n,1.,1.\n,YESA,1.,20.", 20, False),
        ("PROD,2,1,30.", 30, True),
        ("PTUBE,2,1,10.,1.", 9 * math.pi, True),
    ],
)
def test_sections_without_walls(tmp_path, card, area, is_rod):
    section = section_of(tmp_path, card)
    assert_allclose(section.area, area)
    assert (section.walls, section.is_rod) == ((), is_rod)


def test_i1_is_about_z(tmp_path):
    section = section_of(tmp_path, "PBAR,2,1,30.,4.,5.")
    assert (section.inertia_about_z, section.inertia_about_y) == (4, 5)


def test_conrods_carry_their_own_section(tmp_path):
    model = read(tmp_path, PLATE + "CONROD,8,1,2,1,7.\nCONROD,9,2,3,1,5.").model
    assert [model.sections[each].area for each in model.lines.section] == [7, 5]
    assert model.lines.nodes.tolist() == [[0, 1, -1], [1, 2, -1]]


@pytest.mark.parametrize(
    ("cards", "y_axis", "offset"),
    [
        ("CBAR,9,2,1,2,3", [0, 1, 0], [0, 0, 0]),
        ("CBAR,9,2,1,2,5.,0.,2.\n,,,1.,2.,3.,1.,2.,3.", [0, 0, 1], [1, 2, 3]),
        ("CBAR,9,2,11,12,0.,1.,0.\n,,,1.,2.,3.,1.,2.,3.", [0, 0, 1], [3, 1, 2]),
        ("CBAR,9,2,11,12,0.,1.,0.,BGG\n,,,1.,2.,3.,1.,2.,3.", [0, 1, 0], [3, 1, 2]),
        ("CBAR,9,2,1,2,0.,0.,1.,GOO\n,,,1.,2.,3.,1.,2.,3.", [0, 0, 1], [1, -3, 2]),
        ("CBAR,9,,1,2\n,,,1.,2.,3.,1.,2.,3.\nBAROR,,2,,,0.,0.,1.,GOO", [0, 0, 1], [1, -3, 2]),
        ("CBAR,9,,1,2,4\nBAROR,,2,,,0.,0.,1.", [0, 1, 0], [0, 0, 0]),
        ("CBEAM,9,,1,2\nBEAMOR,,3,,,4\nPBEAM,3,1,1.", [0, 1, 0], [0, 0, 0]),
    ],
)
def test_orientation_and_offsets(tmp_path, cards, y_axis, offset):
    turned = f"{TURNED}GRID,11,,0.,0.,0.,7\nGRID,12,,2.,0.,0.,7\n"
    lines = read(tmp_path, f"{PLATE}{turned}PBAR,2,1,1.\n{cards}").model.lines
    assert_allclose(lines.y_axis, [y_axis], atol=1e-12)
    assert_allclose(lines.offset, [[offset, offset]], atol=1e-12)


def held(model):
    c = model.constraints
    rows = zip(model.nodes.ids[c.node].tolist(), c.direction.round(9).tolist(), c.is_rotation, strict=True)
    return sorted(rows)


def test_only_what_every_static_subcase_holds_is_a_constraint(tmp_path):
    bulk = PLATE + "SPC1,1,3,1,THRU,2\nSPC,2,3,4,,4,1\nSPCADD,9,1,2\nSPC,3,2,13,,3,4\nSPC1,4,6,5"
    model = read(
        tmp_path, bulk, "SPC=9\nSUBCASE 1\nSUBCASE 2\nSPC=3\nSUBCASE 3\nSPC=4\nMETHOD=1", "105"
    ).model
    assert held(model) == [(2, [0, 0, 1], False), (3, [1, 0, 0], True)]


def test_constraints_follow_the_displacement_system(tmp_path):
    systems = "CORD2C,1,,0.,0.,0.,0.,0.,1.\n,1.\nCORD2S,2,,0.,0.,0.,0.,0.,1.\n,1.\n"
    model = read(tmp_path, systems + "GRID,1,,0.,2.,0.,1,12\nGRID,2,,0.,2.,0.,2,26").model
    expected = [(1, [-1, 0, 0], False), (1, [0, 1, 0], False), (2, [-1, 0, 0], True), (2, [0, 0, -1], False)]
    assert held(model) == expected


def test_spc_on_a_set_of_grids(tmp_path):
    model = read(tmp_path, PLATE + "SPC,1,2,3,0.\n+,GSET\nSET,2,GRID,LIST\n+,4,5", "SPC=1").model
    assert [row[0] for row in held(model)] == [4, 5]


@pytest.mark.parametrize(
    ("card", "grids"),
    [
        ("RBE2,9,1,123456,2,3,1.-5", [1, 2, 3]),
        ("RBE2,9,1,13,2,3", []),
        ("RBAR,9,4,5,123456", [4, 5]),
        ("RBE3,9,,1,123,1.,123,2,3", []),
    ],
)
def test_rigid_elements(tmp_path, card, grids):
    model = read(tmp_path, PLATE + card).model
    assert model.nodes.ids[model.constraints.rigid_nodes].tolist() == grids


@pytest.mark.parametrize(
    ("cards", "pressure"),
    [
        ("PLOAD4,1,1,2.\nPLOAD4,1,1,3.", [5, 0]),
        ("PLOAD4,1,1,1.,2.,3.,10.,THRU,99", [4, 2]),
        ("PLOAD2,1,2.,1,THRU,2\nPLOAD2,1,-1.,2", [2, 1]),
        ("PLOAD4,1,1,10.\n,,3.,0.,-4.", [-8, 0]),
        (f"PLOAD4,1,2,10.\n,7,0.,1.,0.\n{TURNED}", [0, 10]),
        ("PLOAD4,1,1,10.\n,,,,,LINE", [0, 0]),
        ("PLOAD,1,2.,4,3,2,1\nPLOAD,1,3.,3,2,5", [-2, 3]),
        ("PLOAD4,1,9,10.,,,,1,3\nCHEXA,9,9", [0, 0]),
        ("LOAD,1,2.,3.,5,1.,6\nLOAD,6,-1.,1.,7,1.,8\nPLOAD2,5,1.,1\nPLOAD2,7,4.,2\nGRAV,8", [6, -8]),
    ],
)
def test_pressure(tmp_path, cards, pressure):
    deck = read(tmp_path, PLATE + cards, "LOAD=1")
    assert_allclose(deck.subcases[1].pressure(), pressure, atol=1e-12)
    assert not deck.model.warnings


@pytest.mark.parametrize(
    ("cards", "case", "reason"),
    [
        ("", "LOAD=1", "Load set 1 has no card"),
        ("PLOAD4,1,77,1.", "LOAD=1", "element 77"),
        ("PLOAD,1,2.,1,5,3,4", "LOAD=1", "not the corners of one shell"),
        ("PLOADSF,1,1,1.", "LOAD=1", "PLOADSF"),
        ("LOAD,1,1.,1.,2\nLOAD,2,1.,1.,1", "LOAD=1", "in a circle"),
        ("", "LOADSET=1", "LOADSET"),
        ("", "SUBCOM 1\nSUBSEQ=1.", "SUBSEQ"),
    ],
)
def test_unreadable_pressure_is_nan_and_open(tmp_path, cards, case, reason):
    deck = read(tmp_path, PLATE + cards, case)
    assert np.isnan(deck.subcases[1].pressure()).tolist() == [True, True]
    (fact,) = (each for each in deck.subcases[1].applied.facts if each.kind == FactKind.UNREAD_LOAD)
    assert reason in fact.text


def test_subcases_and_their_combinations(tmp_path):
    case = (
        "subtit = All\nELSTRESS(PLOT)=ALL\nLOAD=1\nSPCF=ALL\nPARAM,OMID,YES\n"
        "SUBCASE 10\n LABEL = Hog $ note\nSUBC 25\n LOAD = 2\n STRE=NONE\n FORCE=ALL\n"
        "SUBCOM 30\n SUBSEQ=2.,\n -1.\nSUBCOM 40\n SUBSEQ=5."
    )
    deck = read(tmp_path, PLATE + "PLOAD2,1,1.,1\nPLOAD2,2,3.,2\nparam,post,-1", case)
    pressures = {number: each.pressure().tolist() for number, each in deck.subcases.items()}
    assert pressures == {10: [1, 0], 25: [0, 3], 30: [2, -3], 40: [0, 15]}
    first, second = (
        (s.name, s.stress_requested, s.force_requested) for s in map(deck.subcases.get, (10, 25))
    )
    assert (first, second) == (("Hog", True, False), ("All", False, True))
    assert (deck.solution, deck.params) == ("101", {"POST": "-1", "OMID": "YES"})


@pytest.mark.parametrize(
    "comments",
    [
        "$ Femap with NX Nastran Property 2 : Side shell\n$ Femap Material 2 : AH36\n{property}{material}",
        "$ Elements and Element Properties for region : Side shell\n{property}"
        "$ Material Record : AH36\n$ Description\n{material}",
        '$ Pset: "Side shell" will be imported as: "pshell.2"\n{property}'
        "$ Material Record : AH36\n{material}",
        '$HMNAME PROP       2"Side shell" 4\n$HMNAME MAT        2"AH36" "MAT1"\n{property}{material}',
        "$*  NX Property: Side shell\n{property}$*  NX Material: AH36\n{material}",
    ],
)
def test_property_and_material_names(tmp_path, comments):
    cards = comments.format(property="PSHELL,2,2,5.\n", material="MAT1,2,1.,,.3\n")
    model = read(tmp_path, PLATE + "CQUAD4,9,2,1,2,3,4\n" + cards).model
    assert (model.properties[1].name, model.materials[1].name) == ("Side shell", "AH36")
    assert model.shells.ids[model.groups["Side shell"].shells].tolist() == [9]


@pytest.mark.parametrize(
    "text",
    [
        "$*  NX Mesh Collector: Web\nCTRIA3,8,1,1,2,3\nCONROD,9,1,2,1,1.\n$*  NX Mesh Collector: None\n",
        '$HMCOMP ID    4\nCTRIA3,8,1,1,2,3\nCONROD,9,1,2,1,1.\n$HMNAME COMP    4"Web"\n',
        "CTRIA3,8,1,1,2,3\nCONROD,9,1,2,1,1.\n"
        '$HMMOVE   4\n$              7THRU           9\n$HMNAME COMP 4"Web"',
    ],
)
def test_collectors_are_groups(tmp_path, text):
    model = read(tmp_path, PLATE + text).model
    group = model.groups["Web"]
    assert (model.shells.ids[group.shells].tolist(), model.lines.ids[group.lines].tolist()) == ([8], [9])


def test_skipped_cards_are_counted_and_those_that_may_hide_a_failure_are_open(tmp_path):
    cards = "CHEXA,8,9\nCONM2,9,1\nCELAS2,10\nFORCE,1,1\nMPC,1\nMPC,1\nWIDGET,1\nEIGRL,1\nBCTSET,1"
    deck = read(tmp_path, PLATE + cards)
    assert deck.model.skipped == {"CHEXA": 1, "CELAS2": 1, "MPC": 2, "WIDGET": 1, "EIGRL": 1, "BCTSET": 1}
    assert sorted(deck.other_element_ids) == [8, 9, 10]
    assert sum(fact.count for fact in deck.model.facts) == 7
    assert unread_input(deck) == {"solids": None, "WIDGET": None, "contact": None}


def unread_input(deck):
    facts = (fact for fact in deck.model.facts if fact.kind == FactKind.UNREAD_INPUT)
    return {fact.subject: None if fact.cells is None else fact.cells.tolist() for fact in facts}


@pytest.mark.parametrize(
    ("cards", "case", "expected"),
    [
        ("MATT1,1,1", "", {}),
        ("MATT1,1,1", "TEMP(BOTH)=1", {"MATT1": None}),
        ("DVPREL1,1", "", {}),
        ("DVPREL1,1", "DESOBJ(MIN)=1", {"design variables": None}),
        ("PSHELL,2,1,10.,1,40.", "", {}),
        ("PSHELL,2,1,10.,1,40.\nCTRIA3,3,2,1,2,3", "", {"bending stiffness": [2]}),
        ("PBAR,2,1,1.\nCBAR,3,2,1,2,0.,0.,1.\n,,56", "", {"pin flags": [2]}),
        ("PBAR,2,1,1.\nCBAR,3,2,1,2,0.,0.,1.\n,4", "", {}),
        ("PBAR,2,1,1.\nCBAR,3,2,1,5,0.,0.,1.\n,56,56", "", {}),
    ],
)
def test_input_that_is_not_read_is_open_only_where_it_acts(tmp_path, cards, case, expected):
    assert unread_input(read(tmp_path, PLATE + cards, case)) == expected
