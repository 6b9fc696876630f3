"""Constructed Abaqus decks, which Abaqus never read. Expected values are worked out by hand."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fepost.model import FactKind, InputError
from fepost_adapters import abaqus, calculix
from fepost_adapters.abaqus.deck import read_deck

pytestmark = pytest.mark.quick
STEEL = "*Material, name=Steel\n*Elastic\n206000., 0.3\n*Plastic\n315., 0.\n400., 0.1\n"
MESH = """*Node
1, 0., 0.
2, 1., 0.
3, 1., 1.
4, 0., 1.
*Node, nset=Far
5, 2., 0.
6, 2., 1.
*Element, type=S4R, elset=Plate
1, 1, 2, 3, 4
2, 2, 5, 6, 3
"""
SECTION = "*Shell Section, elset=Plate, material=Steel\n10., 5\n"
FLAT = MESH + SECTION + STEEL
TURNED = "10., 0., 0.\n0., 0., 0., 0., 0., 1., 90.\n"
BEAM = "*Element, type=B31, elset=Bar\n9, 1, 2\n"


def assembled(part="", assembly="", placement=TURNED, section=SECTION):
    return (
        f"*Part, name=P\n{MESH}{section}{part}*End Part\n*Assembly, name=Assembly\n"
        "*Instance, name=a-1, part=P\n*End Instance\n"
        f'*Instance, name="B 2", part=P\n{placement}*End Instance\n{assembly}*End Assembly\n{STEEL}'
    )


def step(body="", options=""):
    return f"*Step{options}\n*Static\n{body}\n*End Step\n"


def beam(kind, lines):
    return f"{BEAM}*Beam Section, elset=Bar, material=Steel, section={kind}\n{lines}\n"


@pytest.fixture
def read(tmp_path):
    def read_text(text):
        (tmp_path / "job.inp").write_bytes(text if isinstance(text, bytes) else text.encode())
        return read_deck(tmp_path / "job.inp")

    return read_text


def test_an_instance_is_translated_and_then_rotated(read):
    deck = read(assembled(beam("RECT", "1., 2.\n0., 1., 0.")))
    model = deck.model
    assert model.instances == ("A-1", "B 2")
    assert [model.element_label(model.shells, each) for each in range(4)] == [
        "A-1.1",
        "A-1.2",
        "B 2.1",
        "B 2.2",
    ]
    assert np.allclose(
        model.nodes.xyz[model.shells.nodes[2, :4]], [[0, 10, 0], [0, 11, 0], [-1, 11, 0], [-1, 10, 0]]
    )
    assert np.allclose(model.lines.y_axis, [[0, 1, 0], [-1, 0, 0]])
    assert deck.axes_doubts["default axes on a rotated instance"].tolist() == [False, False, True, True]
    assert model.materials[0].yield_stress == 315


def test_two_parts_with_the_same_labels(read):
    other = f"*Part, name=Q\n{MESH}{SECTION.replace('10.', '12.')}*End Part\n"
    model = read(other + assembled(assembly="*Instance, name=C, part=Q\n0., 0., 5.\n*End Instance\n")).model
    assert model.shells.thickness.tolist() == [10, 10, 10, 10, 12, 12]
    assert model.geometry.centroid[4] == pytest.approx([0.5, 0.5, 5])


def test_system_and_cylindrical_nodes(read):
    nodes = "*System\n1.,0.,0., 1.,1.,0.\n1.,0.,1.\n*Node\n7, 1.,2.,3.\n"
    nodes += "*System\n0.,0.,5.\n*Node\n8, 1.\n*System\n"
    xyz = read(FLAT + nodes + "*Node, system=C\n9, 2., 90., 1.\n").model.nodes.xyz
    assert np.allclose(xyz[6:], [[4, 1, 2], [1, 0, 5], [0, 2, 1]])


def test_assembly_sets_and_which_are_groups(read):
    sets = (
        '*Elset, elset=Deck, instance="b 2"\n2, 2,\n*Elset, elset=Deck, instance=A-1, generate\n1, 1, 1\n'
        "*Elset, elset=Both\n deck , a-1.PLATE\n*Elset, elset=Single\nA-1.2\n"
        "*Elset, elset=Mine, internal, instance=A-1\n1\n*Elset, elset=_PickedSet4, instance=A-1\n1\n"
    )
    groups = read(assembled(assembly=sets)).model.groups
    assert {name: each.shells.tolist() for name, each in groups.items()} == {
        "A-1.Plate": [0, 1],
        "B 2.Plate": [2, 3],
        "Deck": [0, 3],
        "Both": [0, 1, 3],
        "Single": [1],
    }


def test_includes_data_files_and_shortened_names(read, tmp_path):
    (tmp_path / "mesh").mkdir()
    (tmp_path / "mesh/all.inp").write_text(
        "*Node, inp=xyz.txt\n*Elem, ty=S3, els=Plate\n*Incl, input=e.txt\n"
    )
    (tmp_path / "mesh/xyz.txt").write_text("1, 0, 0\n2, 2, 0\n3, 0, 1\n")
    (tmp_path / "mesh/e.txt").write_text("1, 1, 2, 3\n")
    deck = read(
        "*Include, input=mesh/all.inp\n*Shell Sect, elset=Plate, mat=Steel, off=SPOS\n8.\n"
        + STEEL
        + step("", ",perturb")
    )
    assert (deck.model.geometry.area[0], deck.model.shells.offset[0], len(deck.model.files)) == (1, -4, 4)
    assert deck.steps[0].perturbation


def test_comments_in_a_code_page_and_windows_line_ends(read):
    text = FLAT.replace("2, 2, 5", "** 甲板\n2, 2, 5").replace("\n", "\r\n")
    assert len(read(text.encode("gbk")).model.shells) == 2


def test_other_elements_are_counted(read):
    solid = "*Element, type=C3D8R\n7, 1, 2, 3, 4,\n5, 6, 1, 2\n*Element, type=R3D3\n8, 1, 2, 3\n"
    others = (
        "*Node\n1, 9., 9., 9.\n*Element, type=MASS, elset=M\n1, A-1.3,\n*Element, type=SPRINGA\n2, 1, A-1.2\n"
        "*Element, type=CONN3D2\n3, , A-1.2\n*Mass, elset=M\n1.\n"
    )
    deck = read(assembled(solid, others))
    assert deck.model.skipped == {"C3D8R": 2, "R3D3": 2, "MASS": 1, "SPRINGA": 1, "CONN3D2": 1}
    assert deck.model.instances[-1] == ""
    assert deck.element_nodes[-2, :3].tolist() == [12, 1, -1]
    unread = [fact.subject for fact in deck.model.facts if fact.kind != FactKind.IDLE_INPUT]
    assert unread == ["C3D8R elements"]


@pytest.mark.parametrize("name", ["S9R5", "S8R5"])
def test_a_ninth_node(read, name):
    nodes = "*Node\n11,.5,0\n12,1,.5\n13,.5,1\n14,0,.5\n15,.5,.5\n"
    model = read(FLAT + nodes + f"*Element, type={name}, elset=Plate\n3, 1,2,3,4, 11,12,13,14, 15\n").model
    assert model.nodes.ids[model.shells.nodes[2]].tolist() == [1, 2, 3, 4, 11, 12, 13, 14]


@pytest.mark.parametrize(
    ("section", "thickness", "points", "unsupported"),
    [
        ("Section, material=Steel, section integration=GAUSS\n7.", [7, 7], 3, ""),
        (
            "Section, material=Steel, nodal thickness\n1., 7\n*Nodal Thickness\n1,4\n2,4\n3,4\n4,4\nFar,8",
            [4, 6],
            7,
            "",
        ),
        (
            "Section, material=Steel, shell thickness=T\n1.\n*Distribution, name=T\n, 3.\n2, 9.",
            [3, 9],
            5,
            "",
        ),
        ("Section, composite, symmetric\n1., 3, Steel, 0.\n2., 3, Steel, 90.", [6, 6], 0, "laminate"),
        ("General Section, material=Steel\n7.,", [7, 7], 3, ""),
        ("General Section\n1e6, 3e5, 1e6", [np.nan] * 2, 0, "section given by its stiffness"),
    ],
)
def test_shell_sections(read, section, thickness, points, unsupported):
    deck = read(MESH + "*Shell " + section.replace("Section", "Section, elset=Plate", 1) + "\n" + STEEL)
    np.testing.assert_array_equal(deck.model.shells.thickness, thickness)
    assert (deck.shell_section_points[0], deck.model.properties[0].unsupported) == (points, unsupported)


@pytest.mark.parametrize(("degrees", "axis"), [(90, [0, 0, 1]), (89.98, [0, 0, 1]), (89.5, [0, 0, -1])])
def test_default_axes_near_a_transverse_plane(read, degrees, axis):
    deck = read(assembled(placement=f"0.,0.,0.\n0.,0.,0., 0.,1.,0., {degrees}\n"))
    assert np.allclose(deck.shell_local_x[[0, 2]], [[1, 0, 0], axis], atol=0.01)


@pytest.mark.parametrize(
    ("orientation", "axis", "is_unconfirmed"),
    [
        ("\n1.,0.,0., 0.,1.,0.\n3, 30.", [0.75**0.5, 0.5, 0], False),
        ("\n1.,2.,0., 0.,1.,0., 1.,1.,0.\n3, 0.", [0, 1, 0], False),
        ("\n0.,0.,1., 1.,0.,0.", [1, 0, 0], True),
        (", system=CYLINDRICAL\n0.,0.,0., 0.,0.,1.\n3, 0.", [0.5**0.5, 0.5**0.5, 0], False),
        ("\nD\n3, 0.\n*Distribution, name=D\n, 1.,0.,0., 0.,1.,0.\n1, 0.,1.,0., -1.,0.,0.", [0, 1, 0], False),
        (", system=SPHERICAL\n0.,0.,0., 0.,0.,1.\n3, 0.", [np.nan] * 3, True),
    ],
)
def test_orientations_turn_with_their_instance(read, orientation, axis, is_unconfirmed):
    section = SECTION.replace("Steel", "Steel, orientation=O")
    deck = read(assembled(f"*Orientation, name=O{orientation}\n", section=section))
    np.testing.assert_allclose(deck.shell_local_x[[0, 2]], [axis, [-axis[1], axis[0], axis[2]]], atol=1e-12)
    assert deck.axes_unconfirmed[[0, 2]].tolist() == [is_unconfirmed, True]


@pytest.mark.parametrize(
    ("kind", "lines", "walls"),
    [
        ("RECT", "10., 200.", [(0, 0, 10, 200)]),
        ("I", "0., 300., 0., 100., 0., 20., 10.", [(0, 140, 10, 280), (0, 290, 100, 20)]),
        ("I", "50., 100., 60., 40., 10., 20., 5.", [(0, -45, 60, 10), (0, -5, 5, 70), (0, 40, 40, 20)]),
        ("L", "90., 250., 16., 10.", [(45, 8, 90, 16), (5, 133, 10, 234)]),
        ("ARBITRARY", "2, 0.,0., 0.,200., 10.\n80., 200., 20.", [(0, 95, 10, 190), (37.5, 200, 85, 20)]),
        (
            "ARBITRARY",
            "4, 0.,0., 0.,200., 10.\n50.,200.,20.\n0.,200.,0.\n-50.,200.,20.",
            [(0, 95, 10, 190), (0, 200, 100, 20)],
        ),
        ("ARBITRARY", "1, 0.,0., 30.,40., 2.", []),
    ],
)
def test_beam_profiles(read, kind, lines, walls):
    model = read(FLAT + beam(kind, lines)).model
    assert sorted(model.sections[0].walls) == sorted(walls)
    assert model.sections[0].area == (sum(each[2] * each[3] for each in walls) or 100)
    assert np.allclose(model.lines.y_axis, [[0, 0, -1]])


def test_beam_offset_orientation_node_general_section_and_truss(read):
    model = read(
        FLAT
        + beam("PIPE", "50., 5.\n0., 0., 1.\n*Beam Section Offset\n2., 3.").replace("9, 1, 2", "9, 1, 2, 3")
        + "*Element, type=B32, elset=G\n10, 1, 2, 5\n"
        + "*Beam General Section, elset=G\n4., 5., 0., 6., 1.\n\n260., 100.\n"
        + "*Element, type=T3D2, elset=R\n11, 3, 4\n*Solid Section, elset=R, material=Steel\n25.,\n"
    ).model
    pipe, general, rod = model.sections
    assert (pipe.outer_radius, pipe.inner_radius, rod.area, rod.is_rod) == (50, 45, 25, True)
    assert (general.area, general.inertia_about_y, general.inertia_about_z) == (4, 5, 6)
    assert model.materials[model.lines.material[1]].poisson_ratio == pytest.approx(0.3)
    assert np.allclose(model.lines.y_axis, [[0, 1, 0], [0, 0, -1], [0, 0, 0]])
    assert np.allclose(model.lines.offset[0], [0, 2, 3])
    assert model.nodes.ids[model.lines.nodes[1]].tolist() == [1, 5, 2]


LINKED = """*Node
1, 9., 9., 9.
*Nset, nset=Ref
1,
*Surface, name=End
A-1.2, E2
*Surface, name=Start
"B 2".1, E4
"""


@pytest.mark.parametrize(
    ("link", "rigid"),
    [
        ("*Coupling, constraint name=C, ref node=Ref, surface=End\n*Kinematic", [4, 5]),
        ("*Coupling, constraint name=C, ref node=Ref, surface=End\n*Distributing", []),
        ("*Kinematic Coupling, ref node=Ref\nA-1.Far, 1, 3\nA-1.1, 3", [4, 5]),
        ("*Rigid Body, ref node=Ref, tie nset=A-1.Far", [4, 5]),
        ("*MPC\nBEAM, A-1.Far, Ref", [4, 5]),
        ("*MPC\nSLIDER, A-1.1, A-1.2, A-1.5", []),
    ],
)
def test_rigid_links(read, link, rigid):
    assert read(assembled(assembly=f"{LINKED}{link}\n")).model.constraints.rigid_nodes.tolist() == rigid


@pytest.mark.parametrize("link", ["*Tie, name=T\nEnd, Start", "*MPC\nTIE, A-1.5, B 2.1\nTIE, A-1.6, B 2.4"])
def test_ties(read, link):
    ties = read(assembled(assembly=f"{LINKED}{link}\n", placement="2., 0., 0.\n")).model.constraints.ties
    assert np.array(ties).tolist() == [[[4, 5], [6, 9]]]


def test_only_supports_of_every_case_count(read):
    steps = (
        step("*Boundary\n2, 3")
        + step("*Boundary, op=NEW\n1, XSYMM")
        + "*Step\n*Buckle\n*Boundary, op=NEW\n*End Step\n"
    )
    model = read(FLAT + "*Boundary\n1, ENCASTRE\n" + steps).model
    assert model.constraints.node.tolist() == [0, 0, 0]
    assert model.constraints.direction.tolist() == np.eye(3).tolist()
    assert model.constraints.is_rotation.tolist() == [False, True, True]


def test_pressure_signs(read):
    surface = "*Surface, name=Wet\nA-1.1, SPOS\nA-1.1, SPOS\nA-1.2, SNEG\n"
    loads = (
        "*Dsload\nwet, P, 2.\n*Dload\nB 2.1, P, 3.\nB 2.2, TRVEC, 5., 0., 3., -4.\n, GRAV, 9.81, 0., 0., -1."
    )
    assert read(assembled(assembly=surface) + step(loads)).steps[0].pressure() == pytest.approx(
        [-2, 2, 3, -4]
    )


def test_hydrostatic_pressure(read):
    upright = assembled(placement="0.,0.,0.\n0.,0.,0., 0.,1.,0., -90.\n")
    pressure = read(upright + step("*Dload\nB 2.Plate, HP, 8., 1., -1.")).steps[0].pressure()
    assert pressure == pytest.approx([0, 0, 2, 0])


@pytest.mark.parametrize(
    "loads",
    [
        "*Dload\n1, PNU, 1.",
        "*Dsload\nEither, P, 1.",
        "*Dload, amplitude=Wave\n1, P, 1.",
    ],
)
def test_an_unknown_pressure_is_nan_and_open(read, loads):
    deck = read(
        FLAT + "*Surface, name=Either\n1,\n*Amplitude, name=Wave, definition=PERIODIC\n1, 2.\n" + step(loads)
    )
    np.testing.assert_array_equal(deck.steps[0].pressure(), [np.nan, 0])
    assert [(fact.kind, fact.cells.tolist()) for fact in deck.steps[0].applied().facts] == [
        ("unread-load", [0])
    ]


def test_loads_carry_over_general_steps_only(read):
    deck = read(
        FLAT
        + "*Surface, name=Top\n2, SNEG\n*Amplitude, name=Half\n0., 0., 2., 1.\n"
        + step("*Dload\nPlate, P, 1.\nPlate, P, 2.\n*Dsload\nTop, P, 10.")
        + step("*Dload\n1, P, 7.", ", perturbation")
        + step()
        + step("*Dload, amplitude=Half\nPlate, P, 8.")
        + step("*Dload\n1, P, 1.")
        + step("*Dload, op=NEW")
    )
    assert [each.pressure().tolist() for each in deck.steps] == [
        [3, 13],
        [7, 0],
        [3, 13],
        [4, 14],
        [5, 14],
        [0, 10],
    ]
    assert [each.role.base for each in deck.steps] == [0, 1, 0, 0, 0, 0]


def test_load_cases(read):
    cases = "".join(
        f"*Load Case, name={name}\n*Dload\n1, P, {p}\n*End Load Case\n"
        for name, p in (("Hog", 2), ("Sag", -3))
    )
    only = read(FLAT + step("*Dload\nPlate, P, 1.\n" + cases, ", name=Sea, perturbation")).steps[0]
    assert (only.name, only.load_cases) == ("Sea", ("Hog", "Sag"))
    assert [only.pressure(name).tolist() for name in ("HOG", "Sag", None)] == [[3, 1], [-2, 1], [1, 1]]


def test_plating_on_a_removed_stiffener_is_not_assessed(read):
    model = read(
        FLAT + beam("RECT", "1., 2.").replace("9, 1, 2", "9, 1, 4") + step("*Model Change, remove\nBar")
    ).model
    assert [bool(model.properties[each].unsupported) for each in model.shells.property] == [True, False]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        *(
            (f"{FLAT}*{name}\n", rf"line 20: \*{name} is not supported")
            for name in ("NGEN", "NFILL", "NCOPY", "NMAP", "ELGEN", "ELCOPY", "PARAMETER", "WOBBLE")
        ),
        (FLAT + "*Include, input=gone.inp\n", "'gone.inp' is not found"),
        (FLAT + "*Element, type=S4R\n3, 1, 2, 3, 77\n", "line 21: element 3 uses node 77"),
        (FLAT + "*Element, type=S3\n2, 1, 2, 3\n", "element 2 is defined twice"),
        (FLAT + beam("RECT", "1., 2.\n1., 0., 0."), "lies along element 9"),
        (FLAT + beam("RECT", "1., 2.") + "*Node\n1, 0.,0.,0., 0.,0.,1.\n", "turns a beam's section"),
        (assembled().replace("part=P", "part=Q"), "the part 'Q' is not defined"),
        (assembled().partition("*End Part")[0], "has no end"),
        (assembled() + step("*Dload\nA-1.8, P, 1."), "element A-1.8 is not defined"),
    ],
)
def test_refusals(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


RICH = assembled(
    beam("I", "0., 9., 0., 5., 0., 1., 1.\n0., 1., 0."),
    LINKED + "*Tie, name=T\nEnd, Start\n*MPC\nBEAM, A-1.Far, Ref\n",
) + step("*Boundary\nA-1.Far, XSYMM\n*Dload\nA-1.1, HP, 1., 2., 0.\n*Dsload\nEnd, P, 1.")


@settings(max_examples=100)
@given(
    st.integers(0, len(RICH)), st.integers(0, 12), st.sampled_from(["", ",", "\n", "*", "x", "-1", "0", "."])
)
def test_a_damaged_deck_is_read_or_refused(tmp_path_factory, start, length, text):
    path = tmp_path_factory.getbasetemp() / "damaged.inp"
    path.write_text(RICH[:start] + text + RICH[start + length :])
    try:
        deck = read_deck(path)
    except InputError as error:
        assert error.file and error.remedy
    else:
        assert all(each.pressure().shape == (len(deck.model.shells),) for each in deck.steps)


@pytest.mark.parametrize(
    ("text", "solver", "is_guess"),
    [
        (assembled(), "Abaqus", False),
        (FLAT + step("*Output, field"), "Abaqus", False),
        (FLAT + step("*El File, output=2D\nS"), "CalculiX", False),
        (FLAT, "CalculiX", True),
    ],
)
def test_the_solver_of_a_deck_without_results(tmp_path, text, solver, is_guess):
    (tmp_path / "model.inp").write_text(text)
    (path := tmp_path / "job.inp").write_text("*Include, input=model.inp\n")
    adapter = max((abaqus.adapter, calculix.adapter), key=lambda each: each.confidence(path, []))
    assert adapter.name == solver
    assert any("guess" in each for each in adapter.read(path, []).warnings) == is_guess


def test_results_outweigh_keywords(tmp_path, corpus):
    (path := tmp_path / "job.inp").write_text(FLAT + step("*El File, output=2D\nS"))
    results = [corpus / "abaqus/fil_ascii/quad_CPS4R.fil"]
    assert abaqus.adapter.confidence(path, results) > calculix.adapter.confidence(path, results)
