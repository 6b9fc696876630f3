"""Each key of a job reaches the result tables. Expected values are the job's own, or the rule's constants."""

from itertools import pairwise

import numpy as np
import pytest

import fepost
from fepost.model import Section
from fepost_samples import sample_files
from support.meshes import TEE, Mesh, flipped, rectangle, with_case

ALL = "[[assign]]\nall = true\n"
DECK = '[[assign]]\ngroup = "deck"\n'
LONGS = '[[assign]]\ngroup = "longs"\n'
PILLAR = '[[assign]]\ngroup = "pillar"\n'


def deck(section=TEE, *, bare=False):
    """2400 x 2400 x 12 mm, held all round, with two stiffeners on top and a pillar under a corner."""
    mesh, corners = Mesh(), rectangle(2400, 2400)
    mesh.plate(corners, 6, 6, group="deck")
    for start, end in zip(corners, np.roll(corners, 1, axis=0), strict=True):
        mesh.hold(start, end)
    for y in () if bare else (800, 1600):
        mesh.beams((0, y, 0), (2400, y, 0), section, group="longs")
    mesh.lines(mesh.nodes([(0, 0, 0), (0, 0, -3000)]), Section.of_tube(80, 70), group="pillar")
    mesh.hold((0, 0, -3000), (0, 0, -2999))
    model = with_case(mesh.model(), [-100, -10, 0, 20, 0, 0], axial=-100)
    return with_case(model, [-40, 0, 0, 0, 0, 0], axial=-40)


@pytest.fixture
def check(tmp_path):
    def checked(text, model=None):
        (tmp_path / "job.toml").write_text(f"# A job.\n{text}")
        return fepost.check(model or deck(), job=tmp_path / "job.toml")

    return checked


@pytest.mark.parametrize(
    ("text", "table", "expected"),
    [
        ("", "panels", {"model": "SP-A", "t": 12, "yield": 315, "eta_all": 0.8, "case": "1"}),
        ('rules = "bki"', "panels", {"safety_factor": 1.1}),
        ('rules = "bki-hatch"', "panels", {"eta_all": 0.72}),
        (
            'criterion = "AC-2"\nmethod = "A"\nyield = 235',
            "panels",
            {"eta_all": 1, "model": "SP-A", "yield": 235},
        ),
        ("corrosion = 2", "panels", {"t": 10, "t_gross": 12, "tw": 9, "tf": 14}),
        ('corrosion = 2\nmesh = "net"', "panels", {"t": 12, "t_gross": 14, "tw": 11}),
        ('corrosion = "bki"\nyield = 235', "panels", {"t": 12 - (0.1 * 12 + 0.5)}),
        ("safety_factor = 1.2", "panels", {"safety_factor": 1.2}),
        ("cases = [2]", "panels", {"case": "2", "sigma_x": 40}),
        ('[[case]]\nid = 1\ncriterion = "AC-3"', "panels", {"criterion": "AC-3"}),
        ('[[combination]]\nid = "c"\nfactors = { 1 = 1, 2 = 0.5 }', "panels", {"case": "c", "sigma_x": 120}),
        (DECK + 'member = "deck"', "panels", {"model": "SP-A"}),
        (DECK + 'member = "web-frame"', "panels", {"model": "UP-B", "f_long": 1}),
        (DECK + 'model = "UP-A"', "panels", {"model": "UP-A"}),
        (DECK + 'member = "corrugation-support"', "panels", {"eta_all": 0.72}),
        (DECK + 'member = "single-side-shell"\ntripping_brackets = 1', "panels", {"f_tran": 1.25}),
        (LONGS + 'profile = "HP 260x11"', "stiffeners", {"profile": "bulb", "hw": 260, "tw": 11}),
        (LONGS + 'profile = "L 186x9+90x14"\nflange_overhang = 9', "panels", {"overhang": 9}),
        (LONGS + 'ends = "sniped-one"\nspan = 3000', "stiffeners", {"ends": "sniped-one", "span": 3000}),
        (LONGS + "tripping_span = 1200", "panels", {"tripping_span": 1200}),
        (LONGS + "stiffener_safety_factor = 1.3", "panels", {"safety_factor_stiffener": 1.3}),
        (
            f'rules = "bki"\nbulk_carrier_over_150m = true\n{ALL}member = "inner-bottom"',
            "panels",
            {"safety_factor": 1.1, "safety_factor_stiffener": 1.05},
        ),
        ("[[boundary]]\nplane = { x = 1200 }", "panels", {"a": 1200, "b": 800}),
        (
            PILLAR + 'column_ends = "fixed"\ncolumn_length = 2500',
            "pillars",
            {"end_factor": 4, "length": 2500},
        ),
        (PILLAR + 'member = "cross-tie"', "pillars", {"end_factor": 2, "eta_all": 0.65}),
    ],
)
def test_a_key_shows_in_the_results(check, text, table, expected):
    columns = getattr(check(text), table)
    for name, value in expected.items():
        assert len(columns[name])
        assert list(columns[name]) == pytest.approx([value] * len(columns[name])), name


def test_a_rigid_girder_restrains_the_panel_between_two(check):
    assert max(check(LONGS + "rigid_edge = true").panels["f_long"]) == pytest.approx(1.4)


def test_a_profile_makes_a_shapeless_stiffener_assessable(check):
    shapeless = deck(Section(area=TEE.area, inertia_about_y=2e6, inertia_about_z=5e7))
    assert set(check("", shapeless).stiffeners["status"]) == {"not assessed"}
    given = check(LONGS + 'profile = "T 300x11+120x16"', shapeless)
    assert given.panels["eta_act"] == pytest.approx(check("").panels["eta_act"])


def test_a_coarse_mesh_with_declared_panels_gives_the_result_of_the_fine_one(check):
    text = DECK + 'panel = { a = 2400, b = 800 }\nprofile = "T 300x11+120x16"\nends = "sniped"'
    coarse, fine = check(text, deck(bare=True)).panels, check(LONGS + 'ends = "sniped"').panels
    assert (coarse["a"][0], coarse["b"][0], coarse["model"][0]) == (2400, 800, "SP-B")
    assert coarse["eta_act"][0] >= max(fine["eta_act"]) * (1 - 1e-9)


def test_a_declared_opening_weakens_the_panel(check):
    opened = check(DECK + "opening = { length = 600, depth = 400 }").panels
    ringed = check(DECK + "opening = { length = 600, depth = 400, reinforced = true }").panels
    assert max(ringed["eta_act"]) < min(opened["eta_act"])
    assert set(opened["model"]) == {"UP-B"}
    assert min(opened["eta_act"]) > max(check("").panels["eta_act"])


def test_an_excluded_failure_leaves_a_pass(check):
    assert check("corrosion = 7").verdict == "fail"
    assert (
        check(f"corrosion = 7\n{DECK}exclude = true\n{LONGS}exclude = true\n{PILLAR}corrosion = 0").verdict
        == "pass"
    )


@pytest.mark.parametrize(("direction", "pressure"), [("+z", 80), ("-z", -80)])
def test_pressure_is_positive_on_the_face_without_the_stiffener(check, direction, pressure):
    text = f'[[pressure]]\ncase = 1\nall = true\nkpa = 80\ndirection = "{direction}"'
    for model in (deck(), flipped(deck(), slice(None, None, 2))):
        assert check(text, model).panels["pressure"] == pytest.approx([pressure] * 3)


def test_a_single_curved_field_has_the_higher_capacity(check):
    mesh, angles = Mesh(), np.linspace(0, np.pi / 2, 9)
    arc = np.stack([1500 * np.cos(angles), 1500 * np.sin(angles)], axis=1)
    mesh.extrude(arc, 2400, 6, group="deck")
    for y, z in arc[[0, -1]]:
        mesh.hold((0, y, z), (2400, y, z))
    for x in (0, 2400):
        for start, end in pairwise(arc):
            mesh.rigid((x, *start), (x, *end))
    model = with_case(mesh.model(), [-100, 0, 0, 0, 0, 0])
    plain, single = (check(text, model).panels for text in ("", DECK + "single_curved_field = true"))
    assert list(single["shape"]) == ["curved"]
    assert single["eta_act"][0] < plain["eta_act"][0]


def test_the_column_check_of_a_corrugation_can_be_fixed_or_waived(check):
    model = fepost.read(*sample_files("bulkhead")[:2])
    text = 'yield = 315\n[[assign]]\ngroup = ["CORRUGATION_LOWER", "CORRUGATION_UPPER"]\n'
    fixed = check(text + 'member = "corrugation"\ncolumn_ends = "fixed-one"', model).pillars
    assert (set(fixed["end_factor"]), np.nanmax(fixed["eta_all"])) == ({2}, 0.72)
    assert np.isnan(check(text + "column = false", model).pillars["utilisation"]).all()
