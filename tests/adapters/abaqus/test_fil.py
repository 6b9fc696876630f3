"""Shell and beam results from a .fil. No real file with shells is at hand, so these are constructed.

Expected stresses are the ones put in, turned into global axes by a separate matrix product.
"""

import re
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from fepost.model import InputError, read_model
from fepost_adapters.abaqus.deck import read_deck
from fepost_adapters.abaqus.results import fil
from fepost_adapters.abaqus.results.fil_mesh import match_elements, read_mesh
from fepost_adapters.abaqus.results.fil_records import RecordFile
from support.fil_files import (
    PLACES,
    STATIC_STEP,
    ascii_bytes,
    binary_bytes,
    global_tensor,
    increment,
    model_records,
    point,
    shell_stresses,
    turned_axes,
    write_deck,
)

pytestmark = pytest.mark.quick
MEMBRANE = {
    ("DECK-1", 3): np.array([-100.0, 20, 5]),
    ("DECK-1", 7): np.array([-90.0, 30, -15]),
    ("WALL-1", 3): np.array([40.0, -70, 25]),
    ("WALL-1", 7): np.array([10.0, -60, 35]),
}
BENDING = np.array([300.0, -200, 50])
MODEL, NUMBERS = model_records()


def faces(numbers=NUMBERS, scale=1.0, degrees=None, points=(1, 5)):
    body = []
    for key, stress in MEMBRANE.items():
        for section_point in points:
            values = scale * stress + BENDING * (section_point - 3) / 2
            body += [point(numbers[key], section_point), [11, *values.tolist()]]
            if degrees is not None:
                body.append([85, *turned_axes(key[0], degrees)[:2].ravel().tolist()])
    return body


def load(folder, records, encode=ascii_bytes, steps=STATIC_STEP):
    (folder / "job.fil").write_bytes(encode(records))
    return read_model(write_deck(folder, steps))


def assert_membrane(model, case=0, scale=1.0, degrees=0):
    found = shell_stresses(model, case)
    assert found.keys() == MEMBRANE.keys()
    for key, stress in MEMBRANE.items():
        assert found[key] == pytest.approx(
            global_tensor(scale * stress, turned_axes(key[0], degrees)), abs=1e-9
        )


@pytest.mark.parametrize("encode", [ascii_bytes, binary_bytes])
@pytest.mark.parametrize("points", [(1, 5), (3,), (1, 2, 3, 4, 5)])
def test_section_points_give_the_membrane_stress(tmp_path, encode, points):
    assert_membrane(load(tmp_path, MODEL + increment(faces(points=points)), encode))


def test_one_face_gives_no_stress(tmp_path):
    results = load(tmp_path, MODEL + increment(faces(points=(5,)))).cases[0].read()
    assert np.isnan(results.membrane).all()
    assert "one face" in " ".join(results.warnings)


def test_several_points_in_the_plane_and_a_zero_s33(tmp_path):
    body = []
    for key, (s11, s22, s12) in MEMBRANE.items():
        for number, change in enumerate([-7.0, 3.0, 4.0], 1):
            body += [point(NUMBERS[key], 3, number=number, direct=3), [11, s11 + change, s22, 0.0, s12]]
    assert_membrane(load(tmp_path, MODEL + increment(body)))


@pytest.mark.parametrize(("record", "factor"), [(13, 10.0), (83, 1.0)], ids=["SF", "SSAVG"])
def test_section_output_on_shells_and_beams(tmp_path, record, factor):
    body = []
    for key, stress in MEMBRANE.items():
        body += [point(NUMBERS[key], location=1), [record, *(factor * stress).tolist(), 7.0, 8.0, 9.0]]
    for name, force in zip(PLACES, (-5000.0, 1200.0), strict=True):
        body += [point(NUMBERS[name, 9], direct=1), [13, force, 77.0, 88.0, 1.0, 2.0, 3.0]]
    model = load(tmp_path, MODEL + increment(body), binary_bytes)
    assert_membrane(model)
    assert model.cases[0].read().axial == pytest.approx([-50, 12])


def test_stored_directions_are_used_unless_they_turned_with_the_material(tmp_path):
    records = MODEL + increment(faces(degrees=30))
    assert_membrane(load(tmp_path, records), degrees=30)
    assert_membrane(load(tmp_path, records, steps=STATIC_STEP.replace("Sag", "Sag, nlgeom=YES")))


def test_directions_against_the_normal_are_refused(tmp_path):
    body = [[85, *record[4:], *record[1:4]] if record[0] == 85 else record for record in faces(degrees=30)]
    with pytest.raises(InputError, match=r"directions stored for element DECK-1\.3"):
        load(tmp_path, MODEL + increment(body)).cases[0].read()


def test_rebar_and_nodal_averages_are_not_element_stresses(tmp_path):
    others = [
        record for location in (3, 4) for record in (point(1, 1, location=location), [11, 9e3, 9e3, 9e3])
    ]
    assert_membrane(load(tmp_path, MODEL + increment(faces() + others)))
    with pytest.raises(InputError, match="averaged at the nodes"):
        load(tmp_path, MODEL + increment(others)).cases[0].read()


def test_last_increment_of_each_static_step_from_several_threads(tmp_path):
    steps = STATIC_STEP + "*Step, perturbation\n*Buckle\n1\n*End Step\n" + STATIC_STEP.replace("Sag", "Hog")
    records = MODEL + increment(faces(scale=0.5), time=0.5) + increment(faces(), number=2)
    records += increment(faces(scale=1e-3), step=2, procedure=42) + increment(faces(scale=-2.0), step=3)
    model = load(tmp_path, records, binary_bytes, steps)
    assert [case.id for case in model.cases] == ["1", "3"]
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(lambda n: assert_membrane(model, n % 2, (1.0, -2.0)[n % 2]), range(16)))


def test_instances_in_another_order_are_matched_by_position(tmp_path):
    records, numbers = model_records(("WALL-1", "DECK-1"))
    assert_membrane(load(tmp_path, records + increment(faces(numbers))))


def test_elements_that_abaqus_adds_are_passed_over(tmp_path):
    records = [*MODEL[:-1], [1900, 7, "DCOUP3D", 1, 2], MODEL[-1]]
    assert_membrane(load(tmp_path, records + increment([*faces(), point(7, 1), [11, 1e6]])))


def test_flat_deck_keeps_its_labels(tmp_path):
    (tmp_path / "job.inp").write_text(
        "*Node\n5, 0, 0, 0\n8, 100, 0, 0\n9, 0, 100, 0\n*Element, type=S3, elset=all\n77, 5, 8, 9\n"
        "*Shell Section, elset=all, material=steel\n10.\n*Material, name=steel\n*Elastic\n206000., 0.3\n"
        + STATIC_STEP
    )
    nodes = [[1901, 5, 0.0, 0.0, 0.0], [1901, 8, 100.0, 0.0, 0.0], [1901, 9, 0.0, 100.0, 0.0, 0.0, 0.0, 1.0]]
    records = [MODEL[0], [1900, 77, "S3R", 5, 8, 9], *nodes, MODEL[-1]]
    (tmp_path / "job.fil").write_bytes(ascii_bytes(records + increment([point(77, 3), [11, 1.0, 2.0, 3.0]])))
    (stress,) = shell_stresses(read_model(tmp_path / "job.inp")).values()
    assert stress == pytest.approx([1, 2, 0, 3, 0, 0])


def changed(key, number, *values):
    """The model data with one record replaced, or with no `values` left out."""
    new = [[key, number, *values]] if values else []
    return [each for record in MODEL for each in (new if record[:2] == [key, number] else [record])]


@pytest.mark.parametrize(
    "records",
    [
        changed(1901, 3, 230.0, 0.0, 0.0),
        changed(1900, 1, "S4R", 4, 5, 2, 1),
        changed(1900, 1, "S4", 1, 2, 5, 4),
        changed(1900, 2),
        [*MODEL[:-1], [1900, 7, "S4R", 1, 3, 6, 4], MODEL[-1]],
    ],
    ids=["node moved", "normal reversed", "other type", "element missing", "element added"],
)
def test_another_mesh_is_refused(tmp_path, records):
    with pytest.raises(InputError, match=r"job\.fil.*deck"):
        load(tmp_path, records + increment(faces()))


def test_slightly_moved_node_is_reported(tmp_path):
    model = load(tmp_path, changed(1901, 3, 200.0, 0.0, 0.5) + increment(faces()))
    assert "lie up to 0.5" in " ".join([*model.warnings, *model.cases[0].read().warnings])


@pytest.mark.parametrize(
    ("increments", "steps", "message"),
    [
        (increment(faces(), step=2), STATIC_STEP, "step 2"),
        (increment(faces(), time=0.4), STATIC_STEP, "before the end of step 1"),
        (
            increment(faces()),
            "*Step, perturbation\n*Static\n*Load Case, name=A\n*End Load Case\n*End Step\n",
            "load cases",
        ),
    ],
)
def test_increments_that_do_not_fit_the_steps_are_refused(tmp_path, increments, steps, message):
    with pytest.raises(InputError, match=message):
        load(tmp_path, MODEL + increments, steps=steps)


def test_file_without_increments_gives_no_case_and_says_why(tmp_path):
    model = load(tmp_path, MODEL)
    assert not model.cases
    assert "no increment" in model.no_cases_remedy


def test_real_file_of_another_model_is_refused(tmp_path, corpus):
    with pytest.raises(InputError, match="not of this deck"):
        fil.read_frames(read_deck(write_deck(tmp_path)), corpus / "abaqus/fil_ascii/quad_CPS4R.fil")


@pytest.mark.parametrize(
    ("name", "count"), [("discontinuous_numbering_2D", 2), ("quad_CPS4R", 1), ("hex_C3D8", 1)]
)
def test_real_internal_numbers_match_their_deck(tmp_path, corpus, name, count):
    path = corpus / "abaqus" / "fil_ascii" / f"{name}.fil"
    numbers, elements, warnings = match_elements(
        read_deck(path.with_suffix(".inp")), read_mesh(RecordFile(path)), path
    )
    assert (numbers.tolist(), elements.tolist(), warnings) == ([*range(1, count + 1)], [*range(count)], ())


def test_the_fil_beside_a_named_report_vouches_for_its_mesh(tmp_path):
    (tmp_path / "run.fil").write_bytes(ascii_bytes(MODEL + increment(faces())))
    deck, report = write_deck(tmp_path), tmp_path / "run.csv"
    name = read_deck(deck).steps[0].name
    report.write_text(
        "ODB Name,Step,Frame,Part Instance Name,Element Label,SF-SF1,SF-SF2,SF-SF3\n"
        f"run.odb,{name},Increment 1: Step Time = 1.000,DECK-1,3,1.,2.,3.\n"
    )
    assert any("run.fil beside it" in fact.text for fact in read_model(deck, [report]).facts)
    deck.write_text(re.sub(r"(?i)(\*Node.*\n\d+), [^,]+", r"\1, -77", deck.read_text(), count=1))
    with pytest.raises(InputError, match=r"run\.fil: these results are not of this deck"):
        read_model(deck, [report])
