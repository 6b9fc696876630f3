"""The text routes and the common join, on constructed files: Abaqus wrote none of them.

Expected values are worked out by hand from the stresses put in.
"""

import gzip
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from numpy.testing import assert_allclose

from fepost.model import FactKind, InputError
from fepost_adapters.abaqus.deck import read_deck
from fepost_adapters.abaqus.results import attach_results, find_results, is_abaqus_result, text
from fepost_adapters.abaqus.results.cases import solved_case
from fepost_adapters.abaqus.results.frames import Block, Frame

STATIC = "*Step, name=Sag\n*Static\n1., 1.\n*Dload\nA.PLATE, P, 0.2\n*End Step\n"
SNEG, MIDDLE, SPOS = "SNEG, (fraction = -1.0)", "Mid, (fraction = 0.0)", "SPOS, (fraction = 1.0)"
END = "Increment      1: Step Time =    1.000"
S, SF = ("S.S11", "S.S22", "S.S12"), ("SF.SF1", "SF.SF2", "SF.SF3")
STRESS, BENDING = np.array([-100.0, 20.0, 30.0]), np.array([50.0, -7.0, 4.0])
FACES = [*(STRESS - BENDING), *(STRESS + BENDING)]
ON_FACES = [(name, face) for face in (SNEG, SPOS) for name in S]


def make_deck(folder, steps=STATIC, *, kind="S4R", material="", second="", beam="RECT\n10., 100."):
    """Two shells of 10 mm in the XY plane, 7 and 9, and beam 20. Shell 9 starts with an edge along Y."""
    path = folder / "job.inp"
    path.write_text(
        "*Part, name=P\n*Node\n1,0,0,0\n2,100,0,0\n3,100,100,0\n4,0,100,0\n5,200,0,0\n6,200,100,0\n"
        f"*Element, type={kind}, elset=PLATE\n7,1,2,3,4\n9,5,6,3,2\n*Element, type=B31, elset=BAR\n20,1,2\n"
        "*Shell Section, elset=PLATE, material=STEEL\n10., 5\n"
        f"*Beam Section, elset=BAR, material=STEEL, section={beam}\n0.,1.,0.\n*End Part\n"
        f"*Assembly, name=Assembly\n*Instance, name=A, part=P\n*End Instance\n{second}*End Assembly\n"
        f"*Material, name=STEEL\n*Elastic\n206000., 0.3\n{material}{steps}"
    )
    return read_deck(path)


def instance_b(placement="0.,0.,500."):
    return f"*Instance, name=B, part=P\n{placement}\n*End Instance\n"


def report(
    columns=ON_FACES, rows=None, *, step="Sag", frame=END, region="A.Region_1", at="integration points"
):
    """One report of one table; each column is a title and a section point's description."""
    rows = rows or [[7, 1, *FACES], [9, 1, *FACES]]
    places = list(dict.fromkeys(place for _, place in columns))
    lead = [("Element Label", ""), ("Int", "Pt")][: len(rows[0]) - len(columns)]
    titles = [*lead, *((name, f"@Loc {places.index(place) + 1}") for name, place in columns)]
    lines = [
        "*" * 80,
        "Field Output Report, written today\n\nSource 1\n---------\n",
        f"   ODB: job.odb\n   Step: {step}\n   Frame: {frame}\n",
        *(f"Loc {n} : Values from source 1{' : ' * bool(p)}{p}" for n, p in enumerate(places, 1)),
        f"\nField Output reported at {at} for region: {region}\n",
        *("".join(f"{title[line]:>16}" for title in titles) for line in (0, 1)),
        "-" * (16 * len(titles) + 1),
        *("".join(f"{value!s:>16}" for value in row) for row in rows),
    ]
    return "\n".join(lines) + "\n\n\n"


def csv_report(points=(1,), instance="A"):
    lines = [
        "ODB Name,Step,Frame,Part Instance Name, Element Label,  IntPt,X,Y,Z,Section Name,Material Name,"
        "Section Point,   S-Mises,   S-S11,   S-S22,   S-S33,   S-S12"
    ]
    for label in (7, 9):
        for point in points:
            for face, sign in ((SNEG, -1), (SPOS, 1)):
                xx, yy, xy = STRESS + sign * BENDING + point - np.mean(points)
                lines.append(
                    f'C:/a b/job.odb,Sag,{END},"{instance}",  {label},  {point}, 1., 2., 0.,"S, 1","STEEL",'
                    f'"shell < STEEL > : {face}", NoValue, {xx}, {yy}, 0., {xy}'
                )
    return "\n".join(lines) + "\n"


def printed(numbers=(1, 2), *, increments=((1, "1.00"),), kind="S4R", element_map=""):
    lines = ["1\n\n   Abaqus 2021        Date 01-Jan-2021   Time 10:00:00\n", element_map]
    lines.append("     JOB TIME SUMMARY\n\n        S T E P       1     S T A T I C   A N A L Y S I S\n")
    for increment, time in increments:
        lines += [
            f"        INCREMENT     {increment} SUMMARY\n",
            f" STEP TIME COMPLETED        {time}    ,  TOTAL TIME COMPLETED        {time}\n",
            f" THE FOLLOWING TABLE IS PRINTED AT THE CENTROID OF THE ELEMENT FOR ELEMENT TYPE\n {kind}\n",
            "    ELEMENT  SEC FOOT-   S11         S22         S12\n              PT NOTE\n",
        ]
        for number in numbers:
            for point, sign in ((1, -1), (5, 1)):
                values = (STRESS + sign * BENDING) * float(time)
                lines.append(f"{number:11}{point:5}  OR " + "".join(f"{value:12.4E}" for value in values))
        lines.append("\n MAXIMUM          1.0  1.0  1.0\n ELEMENT          1  1  1\n")
    return "\n".join([*lines, "          THE ANALYSIS HAS BEEN COMPLETED\n"])


def attach(deck, content, name="results.txt"):
    path = deck.model.files[0].with_name(name)
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return attach_results(deck, [path])


def in_xy(model, case=0):
    """xx, yy and xy in global axes."""
    return model.geometry.to_global(model.cases[case].read().membrane)[:, [0, 1, 3]]


def says(warnings, words):
    return any(words in warning for warning in warnings)


def subjects(read, kind):
    return [fact.subject for fact in read.facts if fact.kind == kind]


@pytest.fixture
def deck(tmp_path):
    return make_deck(tmp_path)


ROUTES = {
    "faces": report(),
    "middle": report([(name, MIDDLE) for name in S], [[7, 1, *STRESS], [9, 1, *STRESS]]),
    "centroid": report(rows=[[7, *FACES], [9, *FACES]], at="element centroid"),
    "forces": report([(name, "") for name in SF[::-1]], [[n, 1, *STRESS[::-1] * 10] for n in (7, 9)]),
    "averages": report([(f"SSAVG.SSAVG{n}", "") for n in (1, 2, 3)], [[n, 1, *STRESS] for n in (7, 9)]),
    "appended twice": report() * 2,
    "a report per component": "".join(
        report([column], [[7, 1, value], [9, 1, value]])
        for column, value in zip(ON_FACES, FACES, strict=True)
    ),
    "csv": csv_report(),
    "csv appended": csv_report() * 2,
    "dat": printed(),
    "dat increments": printed(increments=((1, "0.500"), (2, "1.00"))),
}
ENCODINGS = {
    "plain": str.encode,
    "crlf": lambda content: content.replace("\n", "\r\n").encode(),
    "gzip": lambda content: gzip.compress(content.encode()),
    "utf-16": lambda content: content.encode("utf-16"),
}


@pytest.mark.parametrize("encoding", ENCODINGS)
@pytest.mark.parametrize("route", ROUTES)
def test_every_route_gives_the_membrane_stress_and_the_steps_pressure(deck, route, encoding):
    model = attach(deck, ENCODINGS[encoding](ROUTES[route]))
    assert [(case.id, case.name) for case in model.cases] == [("1", "Sag")]
    assert_allclose(in_xy(model), [STRESS] * 2)
    assert_allclose(model.cases[0].read().pressure, 0.2)
    assert is_abaqus_result(model.files[-1])


@pytest.mark.parametrize("route", ["faces", "csv", "dat"])
def test_small_chunks_and_threads_change_nothing(deck, route, monkeypatch):
    monkeypatch.setattr(text, "CHUNK_BYTES", 256)
    model = attach(deck, ROUTES[route])
    with ThreadPoolExecutor(4) as pool:
        assert_allclose(list(pool.map(in_xy, [model] * 8)), [[STRESS] * 2] * 8)


def test_stress_is_turned_into_the_element_frame(deck):
    model = attach(deck, report())
    assert_allclose(model.cases[0].read().membrane, [[-100, 20, 30], [20, -100, -30]])
    assert says([fact.text for fact in model.facts], "transformed in the viewer")
    assert not model.warnings


def test_points_in_the_plane_are_averaged(tmp_path):
    assert_allclose(in_xy(attach(make_deck(tmp_path, kind="S4"), csv_report((1, 2, 3, 4)))), [STRESS] * 2)


@pytest.mark.parametrize("kept", [slice(0, 3), slice(0, 5)], ids=["one face", "a component missing"])
def test_half_the_data_gives_no_stress_and_says_why(deck, kept):
    read = attach(deck, report(ON_FACES[kept], [[n, 1, *FACES[kept]] for n in (7, 9)])).cases[0].read()
    assert np.isnan(read.membrane).all()
    assert says(read.warnings, "one face alone")


def test_a_shell_left_out_is_not_zero(deck):
    read = attach(deck, report(rows=[[7, 1, *FACES]])).cases[0].read()
    assert np.isnan(read.membrane).all(axis=1).tolist() == [False, True]
    assert says(read.warnings, "1 of 2 shells (first: A.9) have no stresses")


def test_instances_with_the_same_labels_keep_their_own_stresses(tmp_path):
    doubled = [[n, 1, *np.multiply(FACES, 2)] for n in (9, 7)]
    model = attach(
        make_deck(tmp_path, second=instance_b()), report(rows=doubled, region="B.Region_1") + report()
    )
    assert_allclose(in_xy(model), [STRESS, STRESS, 2 * STRESS, 2 * STRESS])


def test_section_forces_mean_different_things_on_beams_and_shells(deck):
    rows = [[7, 1, *STRESS * 10], [9, 1, *STRESS * 10], [20, 1, -5000.0, 77.0, ""]]
    model = attach(deck, report([(name, "") for name in SF], rows))
    assert_allclose(in_xy(model), [STRESS] * 2)
    assert_allclose(model.cases[0].read().axial, [-5000 / (10 * 100)])


@pytest.mark.parametrize(
    ("beam", "axial"), [("RECT\n10., 100.", -5.0), ("I\n0., 200., 0., 100., 0., 12., 10.", np.nan)]
)
def test_corner_stresses_give_the_axial_stress_of_symmetric_beams_only(tmp_path, beam, axial):
    corners = report([("S.S11", f"Corner {n}") for n in range(4)], [[20, 1, -15.0, -11.0, 1.0, 5.0]])
    assert_allclose(attach(make_deck(tmp_path, beam=beam), report() + corners).cases[0].read().axial, [axial])


def test_after_yielding_section_forces_win_and_faces_alone_may_be_low(tmp_path):
    deck = make_deck(tmp_path, material="*Plastic\n150., 0.\n")
    assert subjects(attach(deck, report()).cases[0].read(), FactKind.LOW_STRESSES)
    model = attach(
        deck, report() + report([(name, "") for name in SF], [[n, 1, *STRESS * 12] for n in (7, 9)])
    )
    assert_allclose(in_xy(model), [STRESS * 1.2] * 2)
    assert not subjects(model.cases[0].read(), FactKind.LOW_STRESSES)


@pytest.mark.parametrize("is_stored", [True, False])
def test_stored_directions_settle_the_axes_of_a_rotated_instance(tmp_path, is_stored):
    deck = make_deck(tmp_path, second=instance_b("0.,0.,500.\n0.,0.,0.,0.,0.,1.,30."))
    block = Block(
        elements=np.arange(4),
        variable="S",
        components={"S11": np.full(4, 8.0), "S22": np.zeros(4), "S12": np.zeros(4)},
        section_point=3,
        direction=np.tile([0.5**0.5, 0.5**0.5, 0], (4, 1)) if is_stored else None,
    )
    read = solved_case(deck, (1, ""), Frame(step=1, source=tmp_path, read=lambda: [block])).read()
    expected = [4, 4, 4] if is_stored else [8, 0, 0]
    assert_allclose(deck.model.geometry.to_global(read.membrane)[:, [0, 1, 3]], [expected] * 4, atol=1e-12)
    assert says(read.warnings, "never confirmed") != is_stored


def test_load_cases_are_read_modes_are_not_and_gaps_are_told(tmp_path):
    cases = "".join(
        f"*Load Case, name={name}\n*Dload\nA.PLATE, P, {p}\n*End Load Case\n"
        for name, p in (("Up", 1), ("Dn", 2))
    )
    steps = f"{STATIC}*Step, name=B, perturbation\n*Buckle\n1,\n*End Step\n"
    deck = make_deck(tmp_path, f"{steps}*Step, name=Sea, perturbation\n*Static\n{cases}*End Step\n")
    model = attach(
        deck, report(step="B", frame="Mode 1: EigenValue = 2.") + report(step="Sea", frame="Load Case: DN")
    )
    assert [case.id for case in model.cases] == ["3:Dn"]
    assert_allclose(model.cases[0].read().pressure, 2)
    assert subjects(model, FactKind.UNSOLVED_CASE) == ["1", "3:Up"]
    assert subjects(model, FactKind.OTHER_ANALYSIS) == ["2"]
    assert subjects(model.cases[0], FactKind.NO_DESIGN_CASE) == ["3:Dn"]


WAVE = "*Step, name=Wave, perturbation\n*Static\n*Dload\nA.PLATE, P, 0.1\n*End Step\n"


@pytest.mark.parametrize("is_loaded", [True, False])
def test_a_perturbation_gets_the_loaded_step_before_it(tmp_path, is_loaded):
    empty = "*Step, name=Sag\n*Static\n*Boundary\nA.1, 1, 3\n*Output, field\n*End Step\n"
    deck = make_deck(tmp_path, (STATIC if is_loaded else empty) + WAVE)
    (tmp_path / "still.rpt").write_text(report())
    (tmp_path / "wave.rpt").write_text(report(step="Wave"))
    model = attach_results(deck, [tmp_path / "wave.rpt", tmp_path / "still.rpt"])
    assert_allclose(in_xy(model, 1), [STRESS * (1 + is_loaded)] * 2)
    assert_allclose(model.cases[1].read().pressure, 0.1 + 0.2 * is_loaded)
    assert not model.cases[1].facts
    assert bool(attach_results(deck, [tmp_path / "wave.rpt"]).cases[0].facts) == is_loaded


@pytest.mark.parametrize(
    ("procedure", "frame", "kinds"),
    [
        ("*Visco", END, []),
        ("*Dynamic, application=QUASI-STATIC", END, []),
        ("*Coupled Temperature-displacement, steady state", END, []),
        ("*Coupled Temperature-displacement", END, [FactKind.UNSOLVED_CASE]),
        ("*Dynamic", END, [FactKind.UNSOLVED_CASE]),
        ("*Steady State Dynamics", END, [FactKind.UNSOLVED_CASE]),
        ("*Heat Transfer", END, [FactKind.OTHER_ANALYSIS]),
        ("*Static, riks", "Increment 42: Arc Length = 6.35", [FactKind.NO_DESIGN_CASE]),
    ],
)
def test_every_step_is_a_case_or_a_fact(tmp_path, procedure, frame, kinds):
    deck = make_deck(tmp_path, f"{STATIC}*Step, name=Next\n{procedure}\n*End Step\n")
    model = attach(deck, report() + report(step="Next", frame=frame))
    facts = (*model.facts, *model.cases[-1].facts)
    assert [fact.kind for fact in facts if fact.subject == "2"] == kinds
    assert len(model.cases) == 1 + (kinds in ([], [FactKind.NO_DESIGN_CASE]))


@pytest.mark.parametrize(
    ("curve", "doubted"),
    [
        ("\n0, 0, 1, 1", []),
        ("\n0, 1, 1, 1", []),
        (", definition=SMOOTH STEP\n0, 0, 1, 1", []),
        ("\n0, 0, 0.5, 1, 1, 0", ["1", "2"]),
        ("\n0, 0, 0.5, -0.5, 1, 1", ["1", "2"]),
        ("\n0, 1, 1, 0.5", ["1", "2"]),
        (", time=TOTAL TIME\n0, 0, 1, 1, 2, 0", []),
        (", time=TOTAL TIME\n0, 0, 1.5, 1, 2, 0", ["2"]),
        (", definition=PERIODIC\n1, 6.28, 0, 0\n0, 1", ["1", "2"]),
    ],
)
@pytest.mark.parametrize(
    "load", ["*Dload, amplitude=A\nA.PLATE, P, 0.2", "*Boundary, amplitude=A\nA.2, 1, 1, -1."]
)
def test_a_load_that_peaks_within_a_step_is_no_design_case(tmp_path, curve, doubted, load):
    steps = "".join(f"*Step, name={name}\n*Static\n{load}\n*End Step\n" for name in ("Sag", "Hog"))
    model = attach(make_deck(tmp_path, f"*Amplitude, name=A{curve}\n{steps}"), report() + report(step="Hog"))
    assert [case.id for case in model.cases if subjects(case, FactKind.NO_DESIGN_CASE)] == doubted


@pytest.mark.parametrize("material", ["", "*Plastic\n355., 0.\n"])
def test_section_force_over_stress_must_give_the_decks_thickness(tmp_path, material):
    def solved_with(thickness):
        forces = report([(name, "") for name in SF], [[n, 1, *STRESS * thickness] for n in (7, 9)])
        return attach(make_deck(tmp_path, material=material), report() + forces).cases[0].read()

    assert subjects(solved_with(10), FactKind.MATCHED_RESULTS) == ["results.txt thickness"]
    with pytest.raises(InputError, match=r"thickness of 10\.5, against 10 "):
        solved_with(10.5)


@pytest.mark.parametrize("factor", [1.0, 1.1])
def test_two_files_of_a_run_must_agree(deck, tmp_path, factor):
    (tmp_path / "job.rpt").write_text(
        report(rows=[[n, 1, *np.multiply(FACES, factor).round(3)] for n in (7, 9)])
    )
    (tmp_path / "job.csv").write_text(csv_report())
    (case,) = attach_results(deck, find_results(tmp_path / "job.inp")).cases
    assert subjects(case.read(), FactKind.FOREIGN_RESULTS) == ["job.rpt"] * (factor != 1)


def test_another_runs_file_that_cannot_be_used_is_not_passed_over(deck, tmp_path):
    (tmp_path / "job.rpt").write_text(report())
    (tmp_path / "hog.rpt").write_text(report(at="nodes"))
    model = attach_results(deck, [tmp_path / "job.rpt", tmp_path / "hog.rpt"])
    assert subjects(model, FactKind.UNREAD_INPUT) == ["hog.rpt"]


def test_dat_numbers_follow_its_map_or_are_doubted(tmp_path):
    deck = make_deck(tmp_path, second=instance_b())
    assumed = attach(deck, printed([4]))
    assert np.isfinite(in_xy(assumed)[:, 0]).tolist() == [False, False, True, False]
    assert subjects(assumed.cases[0].read(), FactKind.FOREIGN_RESULTS)
    element_map = (
        "GLOBAL TO LOCAL NODE AND ELEMENT MAPS\n\n global local instance\n node node name\n -----\n 1 1 A\n\n"
        " global local instance\n element element name\n -----\n 4 9 A\n 5 7 B\n\n"
    )
    mapped = attach(deck, printed([4], element_map=element_map))
    assert np.isfinite(in_xy(mapped)[:, 0]).tolist() == [False, True, False, False]
    assert not subjects(mapped.cases[0].read(), FactKind.FOREIGN_RESULTS)


def test_three_digit_exponents_have_no_letter():
    assert text.number_rows(b" 1 1.56-189 -2.E-03\n", 3).tolist() == [[1, 1.56e-189, -0.002]]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (report()[:-10], "cut short"),
        (report()[:-2], "cut short"),
        (report() + report()[:200], "cut short"),
        (csv_report()[:-2], "cut short"),
        (printed()[:-60], "cut short"),
        (report(rows=[[8, 1, *FACES]]), "no element A.8"),
        (report(rows=[[7, 2, *FACES]]), "no integration point 2"),
        (report(region="HULL.Region_1"), "no instance"),
        (csv_report(instance="HULL"), "no instance"),
        (report(step="Hog"), "no step 'Hog'"),
        (report(frame="Load Case: X"), "no load case"),
        (report(frame="Mode 1: EigenValue = 2."), "mode shapes"),
        (report(frame="Increment 4: Step Time = 0.7500"), "time 0.75 of 1"),
        (report(frame="Increment 40: Step Time = 0.9980"), "time 0.998 of 1"),
        (printed(increments=((40, "0.998"),)), "time 0.998 of 1"),
        (report(frame="Increment 4: Arc Length = 1.000"), "Riks step here"),
        (report(frame="Increment 4: Step Time = 2.000"), "runs to time 2"),
        (printed(increments=((1, "0.500"),)), "time 0.5 of 1"),
        (printed([99]), "no element 99"),
        (printed(kind="S8R"), "table of S8R"),
        (report(rows=[[7, 1, "abc", *FACES[1:]]]), "cannot be read"),
        (csv_report().replace(", 0.,", ",", 1), "cannot be read"),
        (report() + report(rows=[[7, 1, *np.add(FACES, 1)]]), "two different values"),
        (report() + report().replace("job.odb", "other.odb"), "two jobs"),
        (report(at="nodes"), "averaged at nodes"),
        (report(at="element nodes"), "averaged at nodes"),
        ("some notes\n", "no Abaqus field output report"),
    ],
    ids=lambda value: value if len(value) < 32 else "",
)
def test_cut_mismatched_and_useless_files_are_refused(deck, content, cause):
    with pytest.raises(InputError, match=cause):
        attach(deck, content)


def test_a_csv_cut_between_an_elements_points_is_refused(tmp_path):
    content = "".join(csv_report((1, 2, 3, 4)).splitlines(keepends=True)[:-2])
    with pytest.raises(InputError, match="lacks some of its points"):
        attach(make_deck(tmp_path, kind="S4"), content)


def test_files_beside_the_deck_are_found_by_content_and_give_a_step_once(deck, tmp_path):
    for name, content in (("job.rpt", report()), ("job.dat", printed()), ("job.csv", "a,b\n")):
        (tmp_path / name).write_text(content)
    found = find_results(tmp_path / "job.inp")
    assert [path.name for path in found] == ["job.rpt", "job.dat"]
    assert [case.source.name for case in attach_results(deck, found[::-1]).cases] == ["job.rpt"]


def test_a_useless_report_beside_the_deck_gives_advice_and_no_error(deck):
    model = attach(deck, report(at="nodes"), "job.rpt")
    assert not model.cases
    assert "Report > Field Output" in model.no_cases_remedy
