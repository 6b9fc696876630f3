"""From the text of a job to the plan. Expected values are the rule's tables, or counted on the mesh."""

import re
from dataclasses import fields, replace
from pathlib import Path

import numpy as np
import pytest

from fepost.job.options import Options
from fepost.job.plan import Structure
from fepost.job.planning import plan_check
from fepost.job.reading import load_job
from fepost.job.schema import Finding
from fepost.model import InputError, Property
from fepost.panels.members import Profile
from fepost.panels.settings import FindingSettings
from fepost.panels.topology import find_patches
from support.meshes import Mesh, flipped, rectangle, with_case

pytestmark = pytest.mark.quick
DECK = '[[assign]]\ngroup = "deck"\n'
LONGS = '[[assign]]\ngroup = "longs"\n'
PRESSURE = "[[pressure]]\ncase = 1\nkpa = 50\n"


def angle_of_plating():
    """Cells 0-23 are a deck of 6 x 4, 24-35 a side of 6 x 2 below its edge, and 36-41 a beam on the deck."""
    mesh = Mesh()
    mesh.plate(rectangle(2400, 1600), 6, 4, group="deck")
    mesh.plate(rectangle(2400, 800, y=(0, 0, -1)), 6, 2, group="side")
    mesh.beams((0, 800, 0), (2400, 800, 0), group="longs")
    model = mesh.model()
    lines = replace(model.lines, property=model.lines.property + 1)
    model = replace(model, lines=lines, properties=(Property("1"), Property("7", "HP260")))
    model = with_case(model, [-100, 0, 0, 0, 0, 0], pressure=0.01, axial=-100)
    return with_case(model, [-10, 0, 0, 0, 0, 0], pressure=0.02, axial=-10)


MODEL = angle_of_plating()


@pytest.fixture
def plan(tmp_path):
    def planned(text, model=MODEL, **options):
        path = tmp_path / "job.toml"
        path.write_bytes(text if isinstance(text, bytes) else text.encode())
        return plan_check(model, Options(**options), load_job(path))

    return planned


def test_without_a_job_no_array_takes_memory_and_each_default_is_stated():
    planned = plan_check(MODEL, Options(yield_stress=235), load_job(None))
    arrays = vars(planned.assignments) | vars(planned.assignments.profiles)
    assert {(each.shape, each.strides) for name, each in arrays.items() if name != "profiles"} == {
        ((42,), (0,))
    }
    starts = "Acceptance Method Rectangles No Yield Stiffener Pillars Corrugations"
    assert " ".join(text.split()[0] for text in planned.assumptions) == starts


def test_a_default_that_is_not_taken_is_not_stated(plan):
    text = 'criterion = "AC-2"\ncorrosion = 1\n[[assign]]\nall = true\nmodel = "SP-A"\nends = "sniped"'
    assert not re.search("Acceptance|Method|SP|No corrosion|ends from", " ".join(plan(text).assumptions))
    assert "Method from the structure where the job is silent" in " ".join(
        plan(DECK + 'model = "SP-A"').assumptions
    )


@pytest.mark.parametrize(
    ("selectors", "cells"),
    [
        ('group = ["SIDE", "longs"]', range(24, 42)),
        ("property = 7", range(36, 42)),
        ('property = "HP260"', range(36, 42)),
        ('elements = [3, "5-6, 41-999"]', [2, 4, 5, 40, 41]),
        ("box = { x = [400, 0], z = 0 }", [0, 1, 2, 3, 36]),
        ('group = "side"\nbox = { x = [0, 400] }', [24, 25]),
    ],
)
def test_selectors(plan, selectors, cells):
    excluded = plan(f"[[assign]]\n{selectors}\nexclude = true").assignments.excluded
    assert np.flatnonzero(excluded).tolist() == list(cells)


def test_ids_that_repeat_need_their_instance(plan):
    instance = np.repeat([0, 1], [24, 12])
    shells = replace(MODEL.shells, ids=np.r_[1:25, 1:13], instance=instance)
    model, text = (
        replace(MODEL, shells=shells, instances=("A", "B")),
        "[[assign]]\nelements = 2\nexclude = true",
    )
    with pytest.raises(InputError, match="several instances"):
        plan(text, model)
    assert np.flatnonzero(plan(f'{text}\ninstance = "b"', model).assignments.excluded).tolist() == [25]


def test_later_blocks_win_and_options_win_over_all(plan):
    text = f'yield = 235\ncorrosion = "bki"\n{DECK}yield = 300\ncorrosion = 2\n'
    text += "[[assign]]\nelements = 1\nyield = 355"
    planned = plan(text)
    assert planned.assignments.yield_stress[[0, 1, 24]].tolist() == [355, 300, 235]
    assert planned.assignments.corrosion_by_formula[[0, 24]].tolist() == [False, True]
    assert planned.warnings == ("The job's yield 355 replaces the lower 315 MPa of steel.",)
    planned = plan(text, yield_stress=235, corrosion=0)
    assert set(planned.assignments.yield_stress) == {235}
    assert not planned.assignments.corrosion_by_formula.any()
    assert planned.warnings == (
        "--yield replaces what the job gives 24 element(s).",
        "--corrosion replaces what the job gives 42 element(s).",
    )


@pytest.mark.parametrize(
    ("member", "stiffened", "method_a"),
    [("deck", 1, 1), ("floor", 1, 0), ("web-frame", 0, 0), ("strut", -1, -1)],
)
def test_a_member_type_gives_the_model_of_the_rule(plan, member, stiffened, method_a):
    given = plan(f'{DECK}model = "UP-A"\n{DECK}member = "{member}"').assignments
    assert (given.stiffened[0], given.method_a[0]) == (stiffened, method_a)


def test_the_beams_on_a_web_stay_stiffeners(plan):
    structure = plan('[[assign]]\nall = true\nmember = "web-frame"').assignments.structure
    assert structure[[0, 36]].tolist() == [Structure.PRIMARY_MEMBER, -1]


def test_side_shell_factors(plan):
    side = '[[assign]]\nall = true\nmember = "single-side-shell"\n'
    text = f"bulk_carrier_over_150m = true\n{side}{DECK}tripping_brackets = 2\nsafety_factor = 1.2"
    given = plan(text, rules="bki").assignments
    assert given.f_tran[[0, 24]].tolist() == [1.33, 1.15]
    np.testing.assert_equal(given.stiffener_safety_factor[[0, 36]], [np.nan, 1.05])
    assert np.isnan(plan(text).assignments.stiffener_safety_factor).all()


@pytest.mark.parametrize(
    ("keys", "sizes"),
    [
        ('"HP 260x11"', (Profile.BULB, 260, 11, 0, 0, 0)),
        ('"fb200 X 12.5"', (Profile.FLAT, 200, 12.5, 0, 0, 0)),
        ('"T 300x10 + 100x15"', (Profile.TEE, 300, 10, 100, 15, 0)),
        ('"L 186x9+90x14"\nflange_overhang = 15', (Profile.ANGLE, 186, 9, 90, 14, 15)),
    ],
)
def test_profiles(plan, keys, sizes):
    profiles = plan(f"{LONGS}profile = {keys}").assignments.profiles
    assert tuple(each[36] for each in vars(profiles).values()) == sizes


@pytest.mark.parametrize(
    ("block", "patches", "warns"),
    [
        ('group = "deck"\nbox = { x = [0, 800] }', 5, False),
        ("plane = { x = 800 }", 6, False),
        ("plane = { x = 850 }", 6, True),
        ('plane = { point = [800, 0, 0], normal = "-x" }\ngroup = "side"', 4, False),
        ("nodes = [11, 13]", 4, False),
    ],
)
def test_boundaries_divide_the_three_panels(plan, block, patches, warns):
    planned = plan(f"[[boundary]]\n{block}")
    found = find_patches(MODEL, planned.finding, region=planned.region, boundary_edges=planned.boundary_edges)
    assert (len(found), bool(planned.warnings)) == (patches, warns)


def test_choice_and_criteria_of_cases(plan):
    text = (
        'cases = [2, "c"]\n[[case]]\nid = 2\ncriterion = "ac-3"\n[[combination]]\nid = "c"\nfactors = {1 = 1}'
    )
    planned = plan(text)
    assert [(each.id, each.criterion) for each in planned.cases] == [("2", "AC-3"), ("c", "AC-1")]
    assert "for load case(s) c" in planned.assumptions[0]
    (only,) = plan(text, cases=("1",), criterion="AC-2").cases
    assert (only.id, only.criterion) == ("1", "AC-2")


def test_a_combination_sums_its_terms_after_their_overrides_and_keeps_gaps(plan):
    model = with_case(MODEL, lambda xyz: [np.where(xyz[:, 0] < 400, np.nan, 5), 0, 0, 0, 0, 0])
    text = f'{PRESSURE}group = "deck"\ndirection = "-z"\n'
    text += '[[combination]]\nid = "c"\nfactors = {1 = 2, 2 = -1, 3 = 1}'
    results = plan(text, model).cases[-1].read(lambda case: case.read())
    assert np.isnan(results.membrane[0]).all()
    assert results.membrane[5, 0] == pytest.approx(-200 + 10 + 5)
    assert results.axial[0] == pytest.approx(-190)
    assert results.pressure[[0, 24]] == pytest.approx([-0.1 - 0.02, 0])
    assert model.cases[0].read().pressure[0] == 0.01


@pytest.mark.parametrize(
    "sense", ["direction = [0, -1, 1]", "away_from = [0, 800, -400]", "towards = [0, -900, 900]"]
)
def test_pressure_does_not_depend_on_normals(plan, sense):
    model = flipped(MODEL, slice(None, None, 3))
    pressure = plan(f"{PRESSURE}all = true\n{sense}", model).cases[0].read(lambda case: case.read()).pressure
    expected = np.repeat([[0, 0, 0.05], [0, -0.05, 0]], [24, 12], axis=0)
    np.testing.assert_allclose(pressure[:, None] * model.geometry.normal, expected, atol=1e-12)


@pytest.mark.parametrize(
    ("text", "line", "message"),
    [
        ("\nyeild = 235", 2, "Did you mean 'yield'"),
        ("\n", None, "empty"),
        ("yield\u00a0= 235", 1, "no-break space"),
        ("corrosion = 1,5", 1, "not valid TOML"),
        ('yield = "355"', 1, "not a number"),
        ("yield = 355e6", 1, "outside 20 to 2000 MPa"),
        ("safety_factor = nan", 1, "outside 1 to 10"),
        ("corrosion = true", 1, "not a number"),
        ('rules = "bk"', 1, "Did you mean 'bki'"),
        ('units = "furlong"', 1, "not a unit system"),
        ('rules = "bki-hatch"\ncriterion = "AC-4"', 2, "no bki-hatch criterion"),
        ("cases = []", 1, "empty"),
        ("cases = [\n1,\n9]", 1, "no load case '9'. Choose from 1, 2"),
        ('member = "deck"', 1, "Put it in an [[assign]]"),
        ('[assign]\ngroup = "deck"', 1, "double brackets"),
        ("[finding]\nknuckle = 5", 2, "Did you mean 'knuckle_angle'"),
        (DECK + 'rules = "bki"', 3, "above the first block"),
        (DECK, 1, "sets nothing"),
        ("[[assign]]\nyield = 235", 1, "selects nothing"),
        (
            DECK + 'yield = 235\n[[assign]]\n# group = "x"\ngroup = "dek"\nyield = 235',
            6,
            "Did you mean 'deck'",
        ),
        ('[[assign]]\nproperty = "HP26"\nyield = 235', 2, "Did you mean 'HP260'"),
        (DECK + "property = 7\nyield = 235", 1, "no element matches group and property"),
        (DECK + "elements = [1, 99]\nyield = 235", 3, "no shell or line element 99"),
        (DECK + "box = { x = [1.2, 2.4] }\nyield = 235", 3, "spans x 0 to 2400"),
        (DECK + 'member = "flor"', 3, "Did you mean 'floor'"),
        (DECK + 'exclude = "no"', 3, "not true or false"),
        (DECK + "panel = { a = 2400 }", 3, "lacks the key b"),
        (DECK + "panel = { a = 800, b = 2400 }", 3, "a is less than b"),
        (DECK + "[assign.panel]\na = 2400\nb = 0.8", 5, "outside 50"),
        (DECK + "tripping_brackets = 1", 3, "single-side-shell"),
        (LONGS + "panel = { a = 2400, b = 800 }", 1, "no shell"),
        (LONGS + 'profile = "L 200x90x9x14"', 3, "not a profile"),
        (LONGS + 'profile = "FB 12x200"', 3, "impossible sizes"),
        ("[[boundary]]\nplane = { x = 9000 }", 2, "divides no plating"),
        ("[[boundary]]\nnodes = [1, 7]", 2, "no straight row"),
        ('[[combination]]\nid = "1"\nfactors = { 2 = 1 }', 2, "already"),
        ('[[combination]]\nid = "c"\n[combination.factors]\n1 = 1\n5 = 1', 5, "no solved load case '5'"),
        (PRESSURE + "all = true", 1, "Give one of direction"),
        (PRESSURE + 'all = true\ndirection = "+z"', 1, "runs along 12 of the selected shells, first 25"),
    ],
)
def test_a_fault_is_one_message_with_its_line(plan, text, line, message):
    with pytest.raises(InputError, match=re.escape(message)) as raised:
        plan(text)
    assert (Path(raised.value.file).name, raised.value.line) == ("job.toml", line)
    assert "\n" not in str(raised.value)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_encodings(plan, encoding):
    model = replace(MODEL, groups={"Längs": MODEL.groups["longs"]})
    text = '[[assign]]\r\ngroup = "Längs"\r\nexclude = true\r\n'
    assert plan(text.encode(encoding), model).assignments.excluded.sum() == 6


def test_every_threshold_can_be_set(plan):
    assert set(Finding.model_fields) == {field.name for field in fields(FindingSettings)}
    assert plan("[finding]\nwarp_angle = 2").finding == FindingSettings(warp_angle=2)
