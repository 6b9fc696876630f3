"""Real Abaqus decks. The expected values were worked out with a separate parser."""

from collections import Counter

import numpy as np
import pytest

from fepost.model import InputError
from fepost_adapters import abaqus, calculix
from fepost_adapters.abaqus.deck import read_deck

BRIDGE = (
    4163,
    {"S4R": 400, "B31": 704, "C3D8R": 1760, "T3D2": 20},
    (-300, -20, -50, 300, 20, 150),
    1e4,
    {1: 400},
)
DECKS = {
    "ibeam_stri3/Job-1.inp": (63, {"STRI3": 96}, (0, 0, 0, 40, 10, 5), 1000, {0.25: 96}),
    "bridge_assembly/Job-1.inp": BRIDGE,
    "bridge_assembly/Merge-1.inp": BRIDGE,
    "girder_offset/Job-1.inp": (
        609,
        {"S4R": 600},
        (-70, 0, 0, 70, 220, 4400),
        3250875,
        {15: 100, 3.9: 20, 5.9: 80, 2.3: 400},
    ),
    "plate_pressure/Plate.inp": (441, {"S4R": 400}, (0, 0, 0, 1, 1, 0), 1, {0.01: 400}),
    "wingbox_mixed/Job-2.inp": (
        1196,
        {"S4R": 1252},
        (-10, 0, -100, 75, 20, 0),
        28602.82,
        {0.5: 780, 0.1: 240, "laminate": 232},
    ),
    "portal_rotated/Job-2.inp": (
        16257,
        {"S4R": 4240, "C3D8R": 9480},
        (-199, -50, 0, 199, 50, 530),
        106000,
        {2: 4240},
    ),
    "plate_s3/test_input_3.inp": (16, {"S3": 18}, (0, 0, 0, 20, 20, 0), 400, {1: 18}),
    "plate_s8r5_general/Job-1.inp": (
        181,
        {"S8R5": 50},
        (0, 0, 0, 500, 250, 0),
        125000,
        {"section given by its stiffness": 50},
    ),
    "hemisphere_flat/Quad4_shell.inp": (80, {"S4": 60}, (0, 0, 0, 10, 10, 10), 307.6765, {0.04: 60}),
    "suspension_multistep/TestSmallBridge.inp": (
        535,
        {"S4R": 52, "B31": 339, "B33": 252, "SPRING2": 24},
        (-90, -2.5, -2, 90, 2.5, 10.1),
        400.6794,
        {0.01: 52},
    ),
}


@pytest.mark.parametrize("name", DECKS)
def test_counts_box_area_and_sections(corpus, name):
    nodes, types, box, area, sections = DECKS[name]
    path = corpus / "abaqus" / name
    deck = read_deck(path)
    model = deck.model
    assert len(model.nodes) == nodes
    assert Counter(deck.element_types.tolist()) == types
    assert [*model.nodes.xyz.min(axis=0), *model.nodes.xyz.max(axis=0)] == pytest.approx(box, abs=1e-5)
    assert model.geometry.area.sum() == pytest.approx(area, rel=2e-7)
    reasons = [model.properties[each].unsupported for each in model.shells.property]
    found = [why if why in sections else t for why, t in zip(reasons, model.shells.thickness, strict=True)]
    assert Counter(found) == sections
    assert abaqus.adapter.confidence(path, []) > calculix.adapter.confidence(path, [])


@pytest.mark.parametrize(
    ("name", "force"),
    [
        ("girder_offset/Job-1.inp", (0, -130000.02, 0)),
        ("plate_pressure/Plate.inp", (0, 0, -1e6)),
        ("wingbox_mixed/Job-2.inp", (0, 8.893981e9, 0)),
    ],
)
def test_pressure_sums(corpus, name, force):
    deck = read_deck(corpus / "abaqus" / name)
    geometry = deck.model.geometry
    total = (deck.steps[-1].pressure() * geometry.area) @ geometry.normal
    assert total == pytest.approx(force, abs=1e-7 * np.abs(force).max())


def test_an_assembly_equals_its_flat_export(corpus):
    built, flat = (
        read_deck(corpus / "abaqus/bridge_assembly" / name).model for name in ("Job-1.inp", "Merge-1.inp")
    )
    assert len(built.instances) == 27
    assert np.abs(built.nodes.xyz - flat.nodes.xyz).max() < 1e-10
    assert np.abs(built.lines.y_axis - flat.lines.y_axis).max() < 1e-10
    assert len(np.unique(built.nodes.xyz.round(3) + 0.0, axis=0)) == 4085
    pier = built.nodes.xyz[built.nodes.instance == built.instances.index("PART-PIER-1")]
    assert [*pier.min(axis=0), *pier.max(axis=0)] == pytest.approx([-20, 10, -50, 20, 20, 150])
    assert len(built.constraints.ties) == len(flat.constraints.ties) == 48
    assert [each.area for each in built.sections if each.walls] == pytest.approx([2**2 - 1.8**2] * 2)
    assert not any("PICKED" in name.upper() for name in (*built.groups, *flat.groups))


def test_one_part_turned_two_ways(corpus):
    model = read_deck(corpus / "abaqus/portal_rotated/Job-2.inp").model
    for name, side in (("PART-1-1", -1), ("PART-1-2", 1)):
        own = model.shells.instance == model.instances.index(name)
        assert own.sum() == 2120
        assert np.allclose(model.geometry.centroid[own, 0], 199 * side)
        assert np.allclose(model.geometry.normal[own, 0], side)
    assert (model.nodes.instance == model.instances.index("")).sum() == 3
    assert len(model.constraints.rigid_nodes)


def test_offsets_and_shells_normal_to_x(corpus):
    deck = read_deck(corpus / "abaqus/girder_offset/Job-1.inp")
    assert Counter(deck.model.shells.offset.tolist()) == {7.5: 80, 0: 520}
    transverse = np.abs(deck.model.geometry.normal[:, 0]) > 0.9999
    assert np.allclose(deck.shell_local_x[transverse], [[0, 0, 1]] * 40)


def test_steps_that_change_the_model(corpus):
    deck = read_deck(corpus / "abaqus/suspension_multistep/TestSmallBridge.inp")
    assert [(each.procedure, each.nlgeom) for each in deck.steps] == [("STATIC", True)] * 4 + [
        ("FREQUENCY", True)
    ]
    assert all(
        "MODEL CHANGE" in deck.model.properties[each].unsupported for each in deck.model.shells.property
    )


def test_an_odb_in_the_place_of_the_deck_says_how_to_export(corpus):
    odb = corpus / "abaqus/girder_offset/Job-1.odb"
    assert abaqus.adapter.confidence(odb, []) == 3
    with pytest.raises(InputError, match="abaqus python"):
        abaqus.adapter.read(odb, [])
