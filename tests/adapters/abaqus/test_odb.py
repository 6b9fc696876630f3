"""The export script and its importer, against a stand-in for Abaqus. Neither has been run in Abaqus here.

Expected stresses are the ones put in, turned into global axes by a separate matrix product; for the I-beam
they are those of Abaqus's own field output report.
"""

import ast
import re
import shlex
import shutil
import subprocess
import sys

import numpy as np
import pytest

from fepost.model import InputError, read_model
from fepost_adapters.abaqus import export_odb
from fepost_adapters.abaqus.results import odb
from support import odb_stand_in
from support.fil_files import (
    ELEMENTS,
    NODES,
    PLACES,
    STATIC_STEP,
    global_tensor,
    shell_stresses,
    turned_axes,
    write_deck,
)
from support.odb_stand_in import CENTROID, INTEGRATION_POINT, write_database

MEMBRANE = {
    "DECK-1": np.array([[-100.0, 20, 5], [-90, 30, -15]]),
    "WALL-1": np.array([[40.0, -70, 25], [10, -60, 35]]),
}
FACES = {-1: [1, "SNEG, (fraction = -1.0)"], 1: [5, "SPOS, (fraction = 1.0)"]}
STRESS_LABELS = ["S11", "S22", "S33", "S12"]


@pytest.fixture(autouse=True)
def abaqus(monkeypatch):
    for name in ("odbAccess", "abaqusConstants"):
        monkeypatch.setitem(sys.modules, name, odb_stand_in)


def instances(nodes=NODES, elements=ELEMENTS):
    return [
        {
            "name": name,
            "nodes": [[label, place(*xyz)] for label, xyz in nodes.items()],
            "elements": [[label, *element] for label, element in elements.items()],
        }
        for name, place in PLACES.items()
    ]


def block(instance, components, data, **more):
    defaults = {"type": "S4R", "elements": [3, 7], "position": INTEGRATION_POINT}
    return {**defaults, "instance": instance, "components": components, "data": data.tolist(), **more}


def faces(scale=1.0, degrees=None):
    return [
        block(
            name,
            STRESS_LABELS,
            np.insert(scale * stress + side * 64, 2, 0, axis=1),
            section_point=face,
            axes=None if degrees is None else [turned_axes(name, degrees).tolist()] * 2,
        )
        for name, stress in MEMBRANE.items()
        for side, face in FACES.items()
    ]


def sag(**fields):
    return [{"name": "Sag", "frames": [{"increment": 0, "time": 0.0, "fields": {}}, {"fields": fields}]}]


def load(folder, steps, quirks=(), mesh=None, deck_steps=STATIC_STEP):
    database = write_database(folder / "job.odb", mesh or instances(), steps, quirks)
    assert export_odb.main([str(database)]) == 0
    return read_model(write_deck(folder, deck_steps))


def assert_membrane(model, case=0, scale=1.0, degrees=0):
    found = shell_stresses(model, case)
    for name, stresses in MEMBRANE.items():
        for label, stress in zip((3, 7), scale * stresses, strict=True):
            # The database holds its quaternions in single precision.
            assert found[name, label] == pytest.approx(
                global_tensor(stress, turned_axes(name, degrees)), abs=1e-4
            )


def warnings_of(model):
    return " ".join([*model.warnings, *model.cases[0].read().warnings])


@pytest.mark.parametrize("quirks", [(), ("double",)])
def test_export_is_found_beside_the_deck(tmp_path, quirks):
    model = load(tmp_path, sag(S=faces()), quirks)
    assert model.cases[0].source == tmp_path / "job.npz"
    assert_membrane(model)


def test_section_forces_go_by_label_on_shells_and_beams(tmp_path):
    shells = [
        block(name, ["SF3", "SF1", "SF2"], 10 * stress[:, [2, 0, 1]]) for name, stress in MEMBRANE.items()
    ]
    beams = [
        block(name, ["SF2", "SF1", "SF3"], np.array([[7, force, 8]]), type="B31", elements=[9])
        for name, force in zip(PLACES, (-5000, 1200), strict=True)
    ]
    model = load(tmp_path, sag(SF=beams + shells))
    assert_membrane(model)
    assert model.cases[0].read().axial == pytest.approx([-50, 12])


def test_stored_centroid_values_do_not_hide_the_other_elements(tmp_path):
    blocks = faces()
    model = load(tmp_path, sag(S=blocks + [{**each, "position": CENTROID} for each in blocks[:2]]))
    assert_membrane(model)


def test_shells_without_output_have_no_stress_and_are_reported(tmp_path):
    model = load(tmp_path, sag(S=faces()[:2]))
    found = shell_stresses(model)
    assert np.isnan(found["WALL-1", 3]).all()
    assert np.isfinite(found["DECK-1", 3]).all()
    assert "2 of 4 shells" in warnings_of(model)


def test_load_cases_last_frames_and_modes(tmp_path):
    cases = [{"load_case": n, "time": 0.0, "fields": {"S": faces(s)}} for n, s in (("PORT", 2), ("STBD", -3))]
    ramp = [{"increment": n, "time": n / 2, "fields": {"S": faces(n / 2)}} for n in (1, 2)]
    steps = [
        {"name": "Waves", "frames": [{"increment": 0, "fields": {}}, *cases]},
        {"name": "Sag", "frames": ramp},
        {"name": "Modes", "procedure": "*BUCKLE", "frames": ramp},
    ]
    deck_steps = (
        "*Step, name=Waves, perturbation\n*Static\n*Load Case, name=Port\n*End Load Case\n"
        f"*Load Case, name=Stbd\n*End Load Case\n*End Step\n{STATIC_STEP}"
        "*Step, name=Modes, perturbation\n*Buckle\n2\n*End Step\n"
    )
    model = load(tmp_path, steps, deck_steps=deck_steps)
    assert [case.name for case in model.cases] == ["Port", "Stbd", "Sag"]
    for case, scale in enumerate((2, -3, 1)):
        assert_membrane(model, case, scale)


@pytest.mark.parametrize("quirks", [(), ("conjugate",), ("scalar first",), ("no matrices",)])
def test_quaternion_convention_follows_from_matrices_and_normals(tmp_path, quirks):
    model = load(tmp_path, sag(S=faces(degrees=30)), quirks)
    assert_membrane(model, degrees=30)
    assert "not those that follow from the deck" in warnings_of(model)


def test_stored_default_axes_need_no_warning(tmp_path):
    model = load(tmp_path, sag(S=faces(degrees=0)))
    assert_membrane(model)
    assert not re.search("directions|axes", warnings_of(model))


@pytest.mark.parametrize(("quirk", "count"), [("scrambled", 4), ("no matrices", 2)])
def test_quaternions_that_cannot_be_confirmed_are_not_used(tmp_path, quirk, count):
    # On the flat instance alone the normal cannot tell a turn from its inverse.
    model = load(tmp_path, sag(S=faces(degrees=30)[:count] + faces()[count:]), [quirk])
    assert_membrane(model)
    assert "could not be confirmed" in warnings_of(model)


def test_deformed_directions_are_not_used(tmp_path):
    deck_steps = STATIC_STEP.replace("Sag", "Sag, nlgeom=YES")
    assert_membrane(load(tmp_path, sag(S=faces(degrees=30)), deck_steps=deck_steps))


@pytest.mark.parametrize(
    ("mesh", "message"),
    [
        (instances(nodes={**NODES, 30: (230, 0, 0)}), r"position, such as element DECK-1\.7"),
        (instances(elements={**ELEMENTS, 3: ("S4R", (40, 50, 20, 10))}), r"DECK-1\.3 has other nodes"),
        (instances(elements={**ELEMENTS, 4: ELEMENTS[3]}), "S4R element 4"),
        (instances()[:1], "lack 3 of its elements"),
        ([{**instances()[0], "name": "KEEL-1"}], "KEEL-1"),
    ],
)
def test_export_of_another_model_is_refused(tmp_path, mesh, message):
    with pytest.raises(InputError, match=message):
        load(tmp_path, sag(S=faces()), mesh=mesh)


def test_truncated_export_is_refused(tmp_path):
    load(tmp_path, sag(S=faces()))
    export = tmp_path / "job.npz"
    export.write_bytes(export.read_bytes()[:-400])
    with pytest.raises(InputError, match="cut short"):
        read_model(tmp_path / "job.inp")


def test_other_archives_are_not_exports(tmp_path):
    np.savez(tmp_path / "job.npz", stress=np.ones(3))
    assert not odb.is_export(tmp_path / "job.npz")


@pytest.mark.parametrize(
    ("steps", "quirks", "arguments", "message"),
    [
        (sag(), (), ["job"], "holds no S, SF or SSAVG"),
        (sag(S=faces()), ["old"], ["job.odb"], "abaqus upgrade"),
        (sag(S=faces()), (), ["other.odb"], "does not exist"),
        (sag(S=faces()), (), ["job.odb", "job.odb"], "must end in .npz"),
        (sag(S=faces()), (), ["job.odb", "nowhere/job.npz"], "cannot write"),
    ],
)
def test_script_says_what_is_wrong_and_leaves_nothing(
    tmp_path, monkeypatch, capsys, steps, quirks, arguments, message
):
    monkeypatch.chdir(tmp_path)
    write_database(tmp_path / "job.odb", instances(), steps, quirks)
    assert export_odb.main(arguments) == 2
    assert message in capsys.readouterr().err
    assert [path.name for path in tmp_path.iterdir()] == ["job.odb"]


def test_script_outside_abaqus_says_how_to_run_it(tmp_path):
    run = subprocess.run(
        [sys.executable, odb.SCRIPT, "job.odb"], cwd=tmp_path, capture_output=True, text=True
    )
    assert (run.returncode, "Traceback" in run.stderr) == (2, False)
    assert "abaqus python export_odb.py" in run.stderr


def test_script_stands_alone_and_keeps_to_the_syntax_of_python_2():
    source = odb.SCRIPT.read_text(encoding="ascii")
    nodes = list(ast.walk(ast.parse(source, feature_version=(3, 4))))
    newer = (
        ast.JoinedStr,
        ast.AnnAssign,
        ast.NamedExpr,
        ast.Nonlocal,
        ast.YieldFrom,
        ast.Starred,
        ast.MatMult,
    )
    assert not [node for node in nodes if isinstance(node, newer)]
    for member in ("annotation", "returns", "kwonlyargs", "posonlyargs", "cause"):
        assert not [node for node in nodes if getattr(node, member, None)]
    assert all(None not in node.keys for node in nodes if isinstance(node, ast.Dict))
    assert [node.module for node in nodes if isinstance(node, ast.ImportFrom)] == ["__future__"]
    imported = {alias.name for node in nodes if isinstance(node, ast.Import) for alias in node.names}
    assert imported == {"io", "json", "os", "sys", "zipfile", "numpy", "odbAccess", "abaqusConstants"}


def test_commands_printed_for_an_odb_work(tmp_path, monkeypatch):
    folder = tmp_path / "hold 3"
    folder.mkdir()
    monkeypatch.chdir(tmp_path)
    deck, database = write_deck(folder), write_database(folder / "job.odb", instances(), sag(S=faces()))
    with pytest.raises(InputError) as refusal:
        read_model(deck, [database])
    lines = str(refusal.value).splitlines()
    copy, export, check = (shlex.split(line) for line in lines if line.startswith(" "))
    shutil.copy(*copy[1:])
    assert (export[:2], check[:2]) == (["abaqus", "python"], ["fepost", "check"])
    assert (tmp_path / export[2]).read_bytes() == odb.SCRIPT.read_bytes()
    assert export_odb.main(export[3:]) == 0
    assert_membrane(read_model(tmp_path / check[2], [tmp_path / check[3]]))


def test_real_odb_is_recognised(corpus):
    database = corpus / "abaqus/girder_offset/Job-1.odb"
    assert odb.is_odb(database)
    assert not odb.is_odb(database.with_suffix(".dat"))
    with pytest.raises(InputError, match=r"abaqus python export_odb\.py .*Job-1\.odb"):
        read_model(database.with_suffix(".inp"), [database])


def ibeam_database(folder, path):
    """The I-beam's deck and report as a stand-in database, read without the product's parsers."""
    cards = {card.split("\n")[0].strip(): card for card in (folder / "Job-1.inp").read_text().split("*")}
    nodes, elements = (
        np.loadtxt(cards[name].splitlines()[1:], delimiter=",") for name in ("Node", "Element, type=STRI3")
    )
    lines = (folder / "element-stress.rpt").read_text().splitlines()
    rows = np.loadtxt(
        [line for line in lines if re.match(r"\s+\d+\s+\d\s", line) and len(line.split()) == 10]
    )
    assert len(rows) == 288
    labels = rows[:, 0].astype(int).tolist()
    blocks = [
        block("BEAM-1", STRESS_LABELS, rows[:, column::2], type="STRI3", elements=labels, section_point=face)
        for column, face in zip((2, 3), FACES.values(), strict=True)
    ]
    instance = {
        "name": "BEAM-1",
        "nodes": [[int(row[0]), row[1:]] for row in nodes.tolist()],
        "elements": [[row[0], "STRI3", row[1:]] for row in elements.astype(int).tolist()],
    }
    return write_database(path, [instance], [{"name": "Step-1", "frames": [{"fields": {"S": blocks}}]}])


def test_ibeam_export_equals_its_report(tmp_path, corpus):
    folder = corpus / "abaqus" / "ibeam_stri3"
    assert export_odb.main([str(ibeam_database(folder, tmp_path / "Job-1.odb"))]) == 0
    exported, reported = (
        read_model(folder / "Job-1.inp", [path]).cases[0].read().membrane
        for path in (tmp_path / "Job-1.npz", folder / "element-stress.rpt")
    )
    assert np.isfinite(exported).all()
    # Single precision on face stresses of up to about 30.
    np.testing.assert_allclose(exported, reported, rtol=0, atol=2e-6)
