"""The account shows what a job did, and a slip in one does not end in a silent pass.

Expected counts and sizes are those that the deck is built with.
"""

import numpy as np
import pytest

import fepost
from fepost.model import Section, Wall
from support.meshes import Mesh, rectangle, with_case

TEE = Section.of_walls(Wall(100, 0, 200, 10), Wall(206, 0, 12, 90))
SHAPELESS = Section(3080.0, inertia_about_y=7.5e5, inertia_about_z=1.46e7)
DECK, LONGS, PILLAR = (f'[[assign]]\ngroup = "{name}"\n' for name in ("deck", "longs", "pillar"))
PRESSURE = '[[pressure]]\ncase = 1\ngroup = "deck"\ndirection = "-z"\n'


def deck(section=TEE, pressure=0.0):
    """2400 x 2400 x 12 mm with two stiffeners, a pillar of 3 m and a dummy rod. It passes."""
    mesh, corners = Mesh(), rectangle(2400, 2400)
    mesh.plate(corners, 6, 6, group="deck")
    for start, end in zip(corners, np.roll(corners, 1, axis=0), strict=True):
        mesh.hold(start, end)
    for y in (800, 1600):
        mesh.beams((0, y, 0), (2400, y, 0), section, group="longs", offset=(0, 0, 6))
    mesh.lines(mesh.nodes([(0, 0, 0), (0, 0, -3000)]), Section.of_tube(80, 70), group="pillar")
    mesh.hold((0, 0, -3000), (0, 0, -2999))
    mesh.lines(mesh.nodes([(0, 2400, 0), (0, 2400, 900)]), Section(0.01, is_rod=True), group="dummy")
    return with_case(mesh.model(), [-40, 0, 0, 0, 0, 0], axial=-40, pressure=pressure)


@pytest.fixture
def check(tmp_path):
    def checked(text, model=None, **options):
        (tmp_path / "job.toml").write_text(f"# A job.\n{text}\n")
        return fepost.check(model or deck(), job=tmp_path / "job.toml", **options)

    return checked


def texts(result, state):
    account = result.account
    rows = (account["state"] == state) & (account["topic"] == "input")
    return dict(zip(account["id"][rows], account["text"][rows], strict=True))


def test_each_block_is_listed_with_what_it_changed(check):
    job = f'[[assign]]\nall = true\ncorrosion = 1\n{LONGS}corrosion = 2\nends = "sniped"\n{PRESSURE}kpa = 10'
    result = check(job)
    assert (result.verdict, result.warnings) == ("pass", check("").warnings)
    assert texts(result, "checked") == {
        "job:assign-1": "[[assign]] 1 (all = true) selects 36 shells and 14 line elements: "
        "corrosion = 1 applies to 3 panels and 1 pillar.",
        "job:assign-2": "[[assign]] 2 (group = longs) selects 12 line elements: "
        "corrosion = 2 applies to 2 stiffeners; ends = sniped applies to 2 stiffeners.",
        "job:pressure-1": "[[pressure]] 1 (group = deck) selects 36 shells: kpa = 10 applies to 3 panels.",
    }


@pytest.mark.parametrize(
    ("job", "words"),
    [
        (DECK + 'corrosion = 1\nends = "sniped"', "ends = sniped changes no checked stiffener"),
        ('[[assign]]\ngroup = "dummy"\nyield = 235', "yield = 235 changes no checked member"),
        (DECK + "column_length = 6000", "changes no checked pillar"),
        (DECK + "corrosion = 3\n[[assign]]\nall = true\ncorrosion = 1", "later blocks replace it"),
        ("[[assign]]\nbox = { x = [0, 2.4] }\ncorrosion = 3", "far smaller than an element"),
        (LONGS + "span = 240", "far below the mesh's 2400 mm (2 stiffeners)"),
        (LONGS + "tripping_span = 120", "far below the mesh's 2400 mm"),
        (PILLAR + "column_length = 300", "far below the mesh's 3000 mm (1 pillar)"),
        (LONGS + 'profile = "T 400x12+150x20"', "an area of 7,800 mm2, and the mesh 3,080"),
        (LONGS + 'profile = "T 400x8+90x12"', "a moment of inertia"),
        ("corrosion = 0.002", "far below any rule's"),
        (DECK + "corrosion = 0.08", "far below any rule's"),
        ("yield = 690", "2.2 times the deck's 315 MPa"),
        (PRESSURE + "kpa = 0.12", "a head of only 12 mm"),
    ],
)
def test_a_gross_slip_is_open_until_it_is_waived(check, job, words):
    result = check(job)
    ((name, text),) = texts(result, "open").items()
    assert result.verdict == "not assessed"
    assert words in text
    assert check(f'{job}\n[[waive]]\nid = "{name}"\nreason = "It is meant."').verdict == "pass"


@pytest.mark.parametrize(
    ("job", "words"),
    [
        (DECK + 'ends = "continuous"', "changes no checked stiffener"),
        ('[[assign]]\ngroup = "dummy"\nyield = 355', "changes no checked member"),
        (LONGS + "span = 1200", "far below the mesh's 2400 mm"),
        (LONGS + 'profile = "T 250x10+100x14"', "an area of 3,900 mm2, and the mesh 3,080"),
        ("corrosion = 0.2", "far below any rule's"),
    ],
)
def test_a_milder_or_harmless_slip_is_a_warning(check, job, words):
    result = check(job)
    assert result.verdict == "pass"
    assert words in result.warnings[0]


@pytest.mark.parametrize(
    "job",
    [
        "[[assign]]\nbox = { z = [-1, 1] }\ncorrosion = 1",
        "[[assign]]\nbox = { z = 0, x = [0, 2400] }\ncorrosion = 1",
        f"{DECK}corrosion = 2\n{DECK}box = {{ y = [0, 800] }}\ncorrosion = 1\n"
        f"{DECK}box = {{ y = [800, 2400] }}\ncorrosion = 1.5",
        f'{LONGS}span = 2300\ntripping_span = 800\nprofile = "T 200x11+90x14"',
        f"{PILLAR}column_length = 4000\n{PILLAR}exclude = true",
        DECK + 'panel = { a = 2400, b = 400 }\nprofile = "FB 120x10"',
    ],
)
def test_a_sound_job_is_not_doubted(check, job):
    result = check(job)
    assert (texts(result, "open"), result.warnings) == ({}, check("").warnings)


def test_a_profile_is_compared_with_a_property_that_has_no_shape(check):
    assert check(LONGS + 'profile = "T 200x10+90x12"', deck(SHAPELESS)).verdict == "pass"
    assert check(LONGS + 'profile = "HP 240x10"', deck(SHAPELESS)).verdict == "pass"
    assert check(LONGS + 'profile = "HP 340x14"', deck(SHAPELESS)).verdict == "not assessed"


def test_a_panel_s_size_is_compared_with_the_mesh_s(check):
    (text,) = texts(check(DECK + "panel = { a = 2400, b = 80 }"), "open").values()
    assert "far smaller than the mesh's 2400 x 800 x 12 mm" in text


def test_continuous_ends_are_doubted_where_the_mesh_has_a_snipe(check):
    mesh, corners = Mesh(), rectangle(2400, 1600)
    mesh.plate(corners, 24, 4)
    for start, end in zip(corners, np.roll(corners, 1, axis=0), strict=True):
        mesh.hold(start, end)
    mesh.beams((100, 800, 0), (2300, 800, 0), TEE, group="longs", offset=(0, 0, 6))
    result = check(LONGS + 'ends = "continuous"', with_case(mesh.model(), [-40, 0, 0, 0, 0, 0], axial=-40))
    assert "more favourable than the mesh's sniped (1 stiffener)" in result.warnings[0]


def test_a_pressure_is_compared_with_the_deck_s(check):
    loaded = deck(pressure=-0.03)
    assert (
        "replaces the deck's 30 kPa"
        in texts(check(PRESSURE + "kpa = 3", loaded), "open")["doubtful-value:kpa-3"]
    )
    for job in (PRESSURE + "kpa = 15", PRESSURE + "kpa = 0", PRESSURE.replace("-z", "+z") + "kpa = 30"):
        result = check(job, loaded)
        assert not texts(result, "open")
        assert any("the deck's 30 kPa" in text for text in result.warnings)


def test_the_options_are_judged_as_the_job_is(check):
    assert list(texts(check("", corrosion=0.002), "open")) == ["doubtful-value:corrosion-0.002"]
    assert not texts(check(DECK + "corrosion = 3", corrosion=1), "open")


def test_the_assumptions_claim_nothing_that_took_no_effect(check):
    result = check('[[assign]]\ngroup = "dummy"\ncorrosion = 3\nyield = 235')
    assert result.assumptions == check("").assumptions
