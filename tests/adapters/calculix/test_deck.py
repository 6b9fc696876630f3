"""CalculiX decks. Expected values follow from what each deck says."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from fepost.model import InputError, Wall
from fepost_adapters.calculix import adapter
from fepost_adapters.calculix.deck_data import Output, StressPrint
from fepost_adapters.calculix.results import attach_results
from support.keyword_decks import PLATE, SQUARE, STEEL, read, step

pytestmark = pytest.mark.quick
BEAM = "*NODE\n1,0,0,0\n2,100,0,0\n3,50,0,0\n*ELEMENT,TYPE=B32R,ELSET=B\n1,1,3,2\n" + STEEL
BEAM_SECTION = "*BEAM SECTION,ELSET=B,MATERIAL=Steel,SECTION="
SECTION = "*SHELL SECTION,ELSET=E,MATERIAL=Steel"


def test_every_family_of_element(tmp_path):
    nodes = "*NODE\n" + "".join(f"{10 * i},{i},{i * i}\n" for i in range(1, 21))
    solid = ",".join(str(10 * i) for i in range(1, 16)) + ",\n160,170,180,190,200"
    deck = read(
        tmp_path,
        "*ELEMENT,TYPE=S6,ELSET=Deck plating\n7,10,20,30,\n40,50,60\n*element,type=s4r\n3,40,30,20,10,\n"
        f"*ELEMENT,TYPE=C3D20R,ELSET=Solid\n9,{solid}\n*ELEMENT,TYPE=B32,ELSET=deckplating\n5,10,20,30\n{nodes}",
    )
    model = deck.model
    assert model.shells.nodes.tolist() == [[0, 1, 2, -1, 3, 4, 5, -1], [3, 2, 1, 0, -1, -1, -1, -1]]
    assert model.lines.nodes.tolist() == [[0, 2, 1]]
    assert (deck.shell_types.tolist(), deck.line_types.tolist()) == (["S6", "S4R"], ["B32"])
    assert deck.element_ids.tolist() == [7, 3, 9, 5]
    assert deck.element_sets["SOLID"].tolist() == [9]
    assert {name: (*each.shells, *each.lines) for name, each in model.groups.items()} == {
        "Deck plating": (0, 0)
    }
    assert model.skipped == {"C3D20R": 1}
    assert np.isnan(model.shells.thickness).all()
    assert "2 shell(s) have no section" in model.warnings[0]
    assert ("unread-input", "C3D20R elements") in [(fact.kind, fact.subject) for fact in model.facts]


def test_linear_triangles_need_four_elements_across_a_panel(tmp_path):
    text = PLATE.replace("S4", "S3").replace("1,1,2,3,4", "1,1,2,3\n2,1,3,4")
    (need,) = attach_results(read(tmp_path, text), []).mesh_needs
    assert (need.shells.tolist(), need.across) == ([0, 1], 4)


def test_the_last_section_wins(tmp_path):
    model = read(tmp_path, PLATE + SECTION + ",OFFSET=0.5\n.3\n").model
    assert (model.shells.thickness[0], model.shells.offset[0], model.shells.property[0]) == (0.3, -0.15, 1)


def test_nodal_thickness_needs_the_parameter(tmp_path):
    nodal = "*NODAL THICKNESS\n1,9\nN,.2\n3,.6\n"
    ignored = read(tmp_path, PLATE + nodal).model
    assert ignored.shells.thickness[0] == 0.1
    assert "NODAL THICKNESS is ignored" in ignored.warnings[0]
    used = read(tmp_path, PLATE + nodal + SECTION + ",NODAL THICKNESS\n.1\n").model
    assert used.shells.thickness[0] == pytest.approx(0.3)


@pytest.mark.parametrize(
    ("cards", "reason"),
    [
        (STEEL + "*SHELL SECTION,ELSET=E,COMPOSITE\n1,,Steel\n2,,Steel\n", "laminate"),
        (
            f"*MATERIAL,NAME=Steel\n*ELASTIC,TYPE=ORTHO\n1,2,3,4,5,6,7,8\n9\n{SECTION}\n3\n",
            "anisotropic material",
        ),
        (f"{SECTION}\n3\n*MATERIAL,NAME=Steel\n*HYPERFOAM\n1\n", "material with *HYPERFOAM"),
    ],
)
def test_what_cannot_be_assessed_is_marked(tmp_path, cards, reason):
    model = read(tmp_path, SQUARE + cards).model
    assert (model.properties[0].unsupported, model.shells.thickness[0]) == (reason, 3)


def test_yield_stress_is_the_lowest_first_point_of_the_curves(tmp_path):
    assert math.isnan(read(tmp_path, PLATE).model.materials[0].yield_stress)
    model = read(tmp_path, SQUARE + STEEL + "*PLASTIC\n355,0,20\n200,.5,20\n300,0,200\n400,.1,200\n").model
    assert model.materials[0].yield_stress == 300
    assert any("depends on temperature" in fact.text for fact in model.facts)


def test_a_tee_of_two_stacked_beams(tmp_path):
    flange = "*ELEMENT,TYPE=B32R,ELSET=F\n2,1,3,2\n" + BEAM_SECTION.replace("=B", "=F")
    flange += "RECT,OFFSET1=-13.5\n15,100\n0,0,1\n"
    model = read(tmp_path, BEAM + BEAM_SECTION + "RECT,OFFSET1=-.5\n200,10\n1,0,1\n" + flange).model
    assert [each.walls for each in model.sections] == [(Wall(0, 0, 200, 10),), (Wall(0, 0, 15, 100),)]
    assert_allclose(model.lines.y_axis, [[0, 0, 1]] * 2)
    assert_allclose(model.lines.offset, [[[0, 0, 100]] * 2, [[0, 0, 202.5]] * 2])


@pytest.mark.parametrize(
    ("section", "area"),
    [
        ("RECT\n20", 400),
        ("CIRC\n20,20", 100 * math.pi),
        ("CIRC\n20,10", 50 * math.pi),
        ("PIPE\n10,2", 36 * math.pi),
        ("BOX\n20,10,1,2,3,4", 200 - 16 * 4),
    ],
)
def test_section_areas_and_the_default_direction(tmp_path, section, area):
    model = read(tmp_path, BEAM + BEAM_SECTION + section).model
    assert model.sections[0].area == pytest.approx(area)
    assert_allclose(model.lines.y_axis, [[0, 0, -1]])


def test_truss(tmp_path):
    model = read(tmp_path, BEAM.replace("B32R", "T3D3") + "*SOLID SECTION,ELSET=B,MATERIAL=Steel\n16").model
    assert (model.sections[0].area, model.sections[0].is_rod, model.lines.y_axis.any()) == (16, True, False)


def held(model):
    constraints = model.constraints
    rows = zip(model.nodes.ids[constraints.node], constraints.is_rotation, constraints.direction, strict=True)
    return {(node, rotation, *np.round(direction, 3)) for node, rotation, direction in rows}


def test_boundary_follows_transforms(tmp_path):
    cards = (
        "*NSET,NSET=A\n3\n*NSET,NSET=B\n2\n*BOUNDARY\n1,3,4\nA,1\nB,2,2,0.5\nN,11,11\n"
        "*TRANSFORM,NSET=A,TYPE=C\n0,0,0,0,0,1\n*TRANSFORM,NSET=B\n0,0,2,1,0,1\n"
    )
    assert held(read(tmp_path, PLATE + cards).model) == {
        (1, False, 0, 0, 1),
        (1, True, 1, 0, 0),
        (2, False, 1, 0, 0),
        (3, False, 0.707, 0.707, 0),
    }


def test_only_what_holds_in_every_static_step_is_a_support(tmp_path):
    steps = step("*BOUNDARY\n3,3") + step("*BOUNDARY,OP=NEW\n1,3\n*BOUNDARY,OP=NEW\n3,3\n4,3")
    model = read(
        tmp_path, PLATE + "*BOUNDARY\n1,3\n2,3\n" + steps + step("*BOUNDARY,OP=NEW", "*BUCKLE\n1")
    ).model
    assert {row[0] for row in held(model)} == {1, 3}
    assert "2 node(s) differ" in model.facts[-1].text


def equalities(*pairs):
    return "*EQUATION\n" + "".join(f"2\n{a},{i},1,{b},{i},-1\n" for a, b in pairs for i in (1, 2, 3))


@pytest.mark.parametrize(
    ("cards", "rigid", "ties", "is_loose"),
    [
        ("*RIGID BODY,ELSET=E,REF NODE=9", [1, 2, 3, 4], [], False),
        ("*NSET,NSET=R\n2,3\n*RIGID BODY,NSET=R", [2, 3], [], False),
        ("*COUPLING,REF NODE=9,SURFACE=Edge\n*KINEMATIC\n1,2\n3", [1, 4], [], False),
        ("*COUPLING,REF NODE=9,SURFACE=Edge\n*KINEMATIC\n1,2", [], [], True),
        ("*COUPLING,REF NODE=9,SURFACE=Edge\n*DISTRIBUTING\n1,6", [], [], False),
        ("*SURFACE,NAME=P,TYPE=NODE\n2\n*TIE,NAME=T\nP,Edge", [], [([2], [1, 4])], False),
        (equalities((2, 9), (3, 9)), [2, 3, 9], [], False),
        (equalities((2, 9)), [], [], True),
        (equalities((2, 3)), [], [], True),
        ("*NODE\n5,1,1,0\n*ELEMENT,TYPE=S3,ELSET=E\n2,5,9,2\n" + equalities((5, 3)), [], [([3], [5])], False),
        ("*EQUATION\n5\n1,1,1,2,1,1,3,1,1,4,1,1,\n9,1,-4", [], [], True),
    ],
)
def test_links(tmp_path, cards, rigid, ties, is_loose):
    model = read(tmp_path, PLATE + "*NODE\n9,5,5,5\n*SURFACE,NAME=Edge\n1,S6\n" + cards).model
    ids = model.nodes.ids
    assert ids[model.constraints.rigid_nodes].tolist() == rigid
    assert [(ids[one].tolist(), ids[other].tolist()) for one, other in model.constraints.ties] == ties
    assert ("loose links" in [fact.subject for fact in model.facts]) == is_loose


@pytest.mark.parametrize(
    "load", ["*DLOAD\nE,P1NUwave", "*DLOAD,AMPLITUDE=U\nE,P,1", "*DSLOAD,SUBMODEL,STEP=1\n1,P"]
)
def test_unreadable_pressure_is_nan_and_open(tmp_path, load):
    deck = read(tmp_path, PLATE + "*AMPLITUDE,NAME=U,USER\n" + step(load) + step() + step("*DLOAD,OP=NEW"))
    assert_allclose([each.pressure()[0] for each in deck.steps], [np.nan, np.nan, 0])
    assert [[fact.kind for fact in each.applied().facts] for each in deck.steps] == [["unread-load"]] * 2 + [
        []
    ]


def test_gravity_and_edge_loads_are_loads_but_no_pressure(tmp_path):
    loads = "*DLOAD\nE,GRAV,9810,0,0,-1\nE,EDNOR1,5\n*DSLOAD\nS,P,1"
    deck = read(tmp_path, PLATE + "*SURFACE,NAME=S\nE,S4\n" + step(loads))
    assert deck.steps[0].pressure().tolist() == [0]
    names = {load.name for load in deck.steps[0].applied().loads}
    assert names == {"*DLOAD GRAV of step 1", "*DLOAD EDNOR1 of step 1", "*DSLOAD P of step 1"}


def test_names_and_requests_of_steps(tmp_path):
    first = "*EL PRINT,ELSET=e,GLOBAL=YES\nE,S\n*NODE FILE,OUTPUT=2D\nU\n*EL FILE,GLOBAL=NO\nS\n** Name: Load"
    deck = read(
        tmp_path,
        PLATE
        + step(first, opening="** Name: Hogging, full\n**\n*STEP,NLGEOM")
        + step("*NODE FILE,OUTPUT=3D\nU")
        + step("*EL PRINT,ELSET=E\nE\n*ELEMENT OUTPUT\nS", "*Modal Dynamic\n.1,2", "*STEP,NLGEOM=NO"),
    )
    assert [(each.name, each.procedure, each.nlgeom, each.end_time) for each in deck.steps] == [
        ("Hogging, full", "STATIC", True, 1),
        ("", "STATIC", True, 2),
        ("", "MODAL DYNAMIC", False, 4),
    ]
    assert deck.steps[0].output == deck.steps[1].output == Output((StressPrint("E", True),), True, True, True)
    assert deck.steps[2].output == Output((), True, False, True)


@pytest.mark.parametrize(
    ("steps", "remedy"),
    [("", "Add a *STATIC step"), (step(), "Add *EL PRINT"), (step("*EL FILE\nS"), "Solve the deck")],
)
def test_the_remedy_for_no_load_cases_fits_the_deck(tmp_path, steps, remedy):
    assert read(tmp_path, PLATE + steps).model.no_cases_remedy.startswith(remedy)


@pytest.mark.parametrize(
    ("deck", "culprit", "message"),
    [
        (PLATE, "*MODEL CHANGE,TYPE=ELEMENT,REMOVE", r"\*MODEL CHANGE is not supported"),
        (PLATE, "*System", r"\*SYSTEM is not supported"),
        (PLATE, "*RESTART,READ", "READ is not supported"),
        (PLATE, "*ELEMENT,TYPE=S4R5", "'S4R5' is not supported"),
        (PLATE + "*ELEMENT,TYPE=S4\n", "1,4,3,2,1", "element 1 is defined twice"),
        (PLATE + "*ELEMENT,TYPE=S4\n2,1,2,3,4\n", "3,1,2,3,8", "node 8, which is not defined"),
        (
            PLATE + "*ELEMENT,TYPE=S4\n2,1,2,3,4\n",
            "3,1,2,3\n4,1,2,3,4",
            "element 3 does not have the 4 nodes",
        ),
        (PLATE + "*ELEMENT,TYPE=S4\n2,1,2,3,4\n", "3,1,2", "element 3 does not have the 4 nodes"),
        (PLATE + "*NODE\n7,0,0,0\n", ",1,2,3", "a value is missing"),
        (PLATE + "*ELSET,ELSET=A\n1\n", "Nope", "'NOPE' is not defined"),
        (PLATE + "*ELSET,ELSET=A,GENERATE\n", "5,1", "rising order"),
        (PLATE, "*SHELL SECTION,ELSET=E,MATERIAL=Wood\n1", "'Wood' is not defined"),
        (PLATE, "*SHELL SECTION,ELSET=X,MATERIAL=Steel\n1", "'X', which is not defined"),
        (PLATE, SECTION, "no data line"),
        (PLATE, SECTION + ",OFFSET=SPOS\n1", "not a number"),
        (PLATE, SECTION + ",NODAL THICKNESS\n1", "node 1 of this section has no thickness"),
        (PLATE + SECTION + "\n", "-3", "positive"),
        (PLATE + "*BOUNDARY\n1,1\n", "2,ENCASTRE", "not a number"),
        (PLATE + "*EQUATION\n", "2\n1,1,1", "number of terms"),
        (PLATE, "*DLOAD\nE,P,1", "outside a step"),
        (PLATE, "*STEP\n*STATIC", r"no \*END STEP"),
        (PLATE + "*STEP\n*STATIC\n*DLOAD\n", "E,PPOS,1\n*END STEP", "not a load type"),
        (PLATE + "*STEP\n*STATIC\n*DLOAD\n1,P,1\n", "2,P,1\n*END STEP", "element 2 is not defined"),
        (PLATE + "*STEP\n*STATIC\n", "*DLOAD,AMPLITUDE=A\n*END STEP", "'A' is not defined"),
        (BEAM, BEAM_SECTION + "I\n1,2", "no beam section I"),
        (BEAM, BEAM_SECTION + "RECT\n1,2\n1,0,0", "lies along element 1"),
        (BEAM, "*SHELL SECTION,ELSET=B,MATERIAL=Steel\n1", "is a B32R, not a shell"),
        (BEAM + BEAM_SECTION + "RECT\n1,2\n*NORMAL\n1,1,0,1,0\n", "1,2,0,-1,1", "turns a beam"),
    ],
)
def test_refusals_give_the_line(tmp_path, deck, culprit, message):
    with pytest.raises(InputError, match=message) as caught:
        read(tmp_path, deck + culprit)
    assert (caught.value.file.name, caught.value.line) == ("job.inp", deck.count("\n") + 1)


RICH_DECK = (
    PLATE
    + "*ELEMENT,TYPE=B31,ELSET=B\n2,1,2\n*NSET,NSET=A,GENERATE\n1,2,1\n*PLASTIC\n235,0\n"
    + f"{BEAM_SECTION}RECT,OFFSET1=.5\n2,1\n0,0,1\n*SURFACE,NAME=S\nE,SPOS\n*AMPLITUDE,NAME=R\n0,0,1,1\n"
    + f"*ORIENTATION,NAME=O\n1,0,0,0,1,0\n3,30\n{SECTION},ORIENTATION=O\n1\n"
    + f"*TIE,NAME=T\nS,S\n{equalities((1, 2))}"
    + "*TRANSFORM,NSET=A,TYPE=C\n0,0,0,0,0,1\n*BOUNDARY\nA,1,3\n*NORMAL\n2,1,0,-1,0\n*NODAL THICKNESS\n1,1\n"
    + step("*DLOAD,AMPLITUDE=R\n1,P,1\nS,P,2\n*EL PRINT,ELSET=E\nS", "*STATIC\n1,1")
)


@settings(max_examples=150)
@given(
    st.integers(0, len(RICH_DECK)),
    st.integers(0, 12),
    st.sampled_from(["", ",", "\n", "\n*", "0", "-1", "x", "1e300", "9" * 30, "é", "\n,\n"]),
)
def test_a_damaged_deck_is_read_or_refused(tmp_path_factory, start, length, text):
    try:
        deck = read(tmp_path_factory.getbasetemp(), RICH_DECK[:start] + text + RICH_DECK[start + length :])
    except InputError as error:
        assert error.file and error.remedy
    else:
        assert all(each.pressure().shape == (len(deck.model.shells),) for each in deck.steps)


@pytest.mark.parametrize(
    ("text", "confidence"),
    [
        (PLATE + "** *EL FILE,OUTPUT=2D", 1),
        (PLATE + step("*El File, Output=2d\nS"), 2),
        ("*Part, name=Hull\n" + PLATE, 0),
        ("BEGIN BULK\nGRID*   1\n*       0.0\n", 0),
    ],
)
def test_confidence_without_results(tmp_path, text, confidence):
    (tmp_path / "job.inp").write_text(text)
    assert adapter.confidence(tmp_path / "job.inp", []) == confidence
