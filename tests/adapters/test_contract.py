"""What every adapter owes the rest of the product, on one structure and one stress field.

The files are constructed, not solver output. Expected values are those they were constructed from.
"""

from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import fepost
from fepost.model import InputError
from fepost.model.adapter import installed_adapters
from support.contract import GROUP, IDS, NORMALS, PLATING, PROFILES, STRUCTURE, WRITERS, stress

EVERY_SHELL = IDS > 0
# A report has six digits, and stresses stay below 1,000 MPa.
PRINTED_MPA = 1e-3


@pytest.fixture(params=WRITERS)
def solver(request):
    return request.param


@pytest.fixture
def files(solver, tmp_path):
    return WRITERS[solver](tmp_path, EVERY_SHELL)


@pytest.fixture
def model(files):
    return fepost.read(*files)


def by_id(model):
    order = np.argsort(model.shells.ids)
    assert model.shells.ids[order].tolist() == IDS.tolist()
    return order


def read_everything(*files):
    return [case.read() for case in fepost.read(*files).cases]


def test_every_installed_adapter_is_under_contract():
    assert {adapter.name for adapter in installed_adapters()} == set(WRITERS)


@pytest.mark.parametrize("results", ["named", "beside", "absent"])
def test_only_the_right_adapter_claims_the_deck(solver, files, results):
    if results == "absent":
        files[1].unlink()
    named = files[1:] if results == "named" else ()
    confidence = {each.name: each.confidence(files[0], named) for each in installed_adapters()}
    own = confidence.pop(solver)
    # Abaqus and CalculiX share a syntax, so "could be" is fair; it must lose.
    assert own >= 2 and max(confidence.values()) <= 1
    assert fepost.read(files[0], *named).solver == solver


def test_results_beside_the_deck_are_found(files):
    model = fepost.read(files[0])
    assert model.files == files
    assert [(case.id, case.name) for case in model.cases] == [("1", "First"), ("2", "Second")]


def test_shells_and_their_materials(model):
    order, shells = by_id(model), model.shells
    assert model.units.name == "mm-N"
    for nodes, built in zip(shells.nodes[order], STRUCTURE.shells, strict=True):
        assert model.nodes.xyz[nodes[nodes >= 0]] == pytest.approx(STRUCTURE.points[list(built.nodes)])
    assert shells.thickness[order].tolist() == [PLATING[name].thickness for name in GROUP]
    assert not shells.offset.any()
    steels = [model.materials[position] for position in shells.material[order]]
    assert [(each.youngs_modulus, each.poisson_ratio, each.yield_stress) for each in steels] == [
        (206000, 0.3, PLATING[name].material.yield_stress) for name in GROUP
    ]


def test_supports(model):
    held = model.constraints
    assert model.nodes.ids[held.node].tolist() == [1, 1, 1]
    assert not held.is_rotation.any() and np.linalg.matrix_rank(held.direction) == 3


def test_membrane_tensor(model):
    for index, case in enumerate(model.cases):
        found = model.geometry.to_global(case.read().membrane)[by_id(model)]
        expected = stress(index)[:, [0, 1, 2, 0, 1, 2], [0, 1, 2, 1, 2, 0]]
        assert found == pytest.approx(expected, abs=PRINTED_MPA)


def test_pressure_direction(model):
    for case, built in zip(model.cases, STRUCTURE.cases, strict=True):
        traction = (case.read().pressure[:, None] * model.geometry.normal)[by_id(model)]
        assert traction == pytest.approx(built.pressure[:, None] * NORMALS, abs=1e-8)


def test_sections_lie_where_they_were_built(model):
    """However many elements make a stiffener: each wall's centre, height along the web and area."""
    lines, found = model.lines, defaultdict(list)
    beams = {frozenset(beam.nodes): beam for beam in STRUCTURE.beams}
    for at, (start, end, _) in enumerate(lines.nodes):
        beam = beams[frozenset((model.nodes.ids[[start, end]] - 1).tolist())]
        along = model.nodes.xyz[end] - model.nodes.xyz[start]
        axes = np.array([lines.y_axis[at], np.cross(along / np.linalg.norm(along), lines.y_axis[at])])
        assert lines.offset[at, 0] == pytest.approx(lines.offset[at, 1])
        for wall in model.sections[lines.section[at]].walls:
            centre = lines.offset[at, 0] + np.array([wall.y, wall.z]) @ axes
            height = np.abs(axes @ beam.side) @ (wall.size_y, wall.size_z)
            found[beam].append([height, wall.size_y * wall.size_z, *centre])
    for beam in STRUCTURE.beams:
        expected = [
            [part.height, part.height * part.width, *part.offset * np.array(beam.side)]
            for part in PROFILES[beam.group].rectangles
        ]
        assert np.array(sorted(found[beam])) == pytest.approx(np.array(sorted(expected)), abs=0.01)


def test_groups(model):
    groups = {name.removeprefix("HULL-1."): group for name, group in model.groups.items()}
    for name in PLATING:
        assert sorted(model.shells.ids[groups[name].shells]) == IDS[name == GROUP].tolist()
    for name in PROFILES:
        ends = model.nodes.ids[model.lines.nodes[groups[name].lines, :2]] - 1
        assert set(map(tuple, ends.tolist())) == {b.nodes for b in STRUCTURE.beams if b.group == name}


def test_panels_are_those_that_were_built(model):
    findings = fepost.check(model).findings
    mesh, table = findings.mesh, findings.panels
    rows = {
        tuple(sorted(mesh.element_id[mesh.panel_id == panel].tolist())): row
        for row, panel in enumerate(table["panel"])
    }
    assert set(rows) == {panel.element_ids for panel in STRUCTURE.panels}
    for panel in STRUCTURE.panels:
        row = rows[panel.element_ids]
        assert table["shape"][row] == panel.shape
        assert (table["a"][row], table["b"][row]) == pytest.approx((panel.a, panel.b))


def test_all_adapters_give_the_same_assessment(tmp_path):
    tables = []
    for name, write in WRITERS.items():
        (tmp_path / name).mkdir()
        tables.append(fepost.check(*write(tmp_path / name, EVERY_SHELL)).panels)
    first, *others = tables
    assert np.isfinite(first["utilisation"]).all()
    for table in others:
        for column in ("panel", "model", "case", "mode", "status"):
            assert table[column].tolist() == first[column].tolist()
        for column in ("sigma_x", "sigma_y", "tau", "pressure"):
            assert table[column] == pytest.approx(first[column], abs=PRINTED_MPA)
        assert table["utilisation"] == pytest.approx(first["utilisation"], rel=1e-4)


def test_the_input_is_left_unchanged(files, tmp_path):
    before = {path: (path.read_bytes(), path.stat().st_mtime_ns) for path in files}
    read_everything(*files)
    assert {path: (path.read_bytes(), path.stat().st_mtime_ns) for path in tmp_path.iterdir()} == before


def test_cases_can_be_read_again_in_any_order_and_thread(model):
    first = [case.read() for case in model.cases]
    order = [1, 0, 0, 1] * 4
    with ThreadPoolExecutor(4) as pool:
        for index, again in zip(order, pool.map(lambda at: model.cases[at].read(), order), strict=True):
            for name in ("membrane", "axial", "pressure"):
                np.testing.assert_array_equal(getattr(again, name), getattr(first[index], name))


def test_missing_stress_is_nan_and_not_assessed(solver, tmp_path):
    model = fepost.read(*WRITERS[solver](tmp_path, GROUP != "SKEWED"))
    for case in model.cases:
        results = case.read()
        assert (np.isnan(results.membrane[by_id(model)]) == (GROUP == "SKEWED")[:, None]).all()
        assert np.isnan(results.axial).all()
    assert fepost.check(model).panels["status"].tolist().count("not assessed") == 1


@pytest.mark.parametrize("kept", [0.35, 0.8, 0.97])
def test_truncated_results_are_refused(files, kept):
    whole = files[1].read_bytes()
    files[1].write_bytes(whole[: int(kept * len(whole))])
    with pytest.raises(InputError) as refusal:
        read_everything(*files)
    assert files[1].name in str(refusal.value) and refusal.value.remedy


def test_results_of_another_mesh_are_refused(solver, tmp_path):
    files = WRITERS[solver](tmp_path, EVERY_SHELL, shift=1000)
    with pytest.raises(InputError) as refusal:
        read_everything(*files)
    assert files[1].name in str(refusal.value) and refusal.value.remedy


@pytest.mark.parametrize("other", [1, 2])
def test_results_of_another_solver_are_refused(solver, files, tmp_path, other):
    (tmp_path / "other").mkdir()
    name = list(WRITERS)[(list(WRITERS).index(solver) + other) % len(WRITERS)]
    with pytest.raises(InputError):
        read_everything(files[0], WRITERS[name](tmp_path / "other", EVERY_SHELL)[1])


def test_a_deck_without_results_says_how_to_get_them(files):
    files[1].unlink()
    model = fepost.read(files[0])
    assert len(model.shells) == len(IDS) and not model.cases and model.no_cases_remedy
    with pytest.raises(InputError) as refusal:
        fepost.check(model)
    assert refusal.value.remedy == model.no_cases_remedy
