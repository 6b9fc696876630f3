"""The loads of keyword decks, from their cards to the account."""

from functools import cache

import numpy as np
import pytest

import fepost
from fepost_adapters.abaqus.loads import LoadReader as AbaqusLoads
from fepost_adapters.calculix.loads import LoadReader as CalculixLoads
from support.keyword_decks import step
from support.lateral_loads import entries
from support.stiffened_deck import (
    AREA,
    DX,
    DY,
    GRID,
    HUB,
    SPACING,
    THICKNESS,
    WEB,
    checked,
    lines,
    model_text,
    nodal_areas,
    node,
    node_set,
    read,
)

BOTH = ("abaqus", "calculix")
P, G = 0.1, 9810.0
PRESSURE = f"*DLOAD\nPLATE,P,{-P}"
GRAVITY = f"*DLOAD\nPLATE,GRAV,{G},0,0,-1"
SPREADER = f"*COUPLING,CONSTRAINT NAME=C,REF NODE={HUB},SURFACE=TOP\n*DISTRIBUTING\n1,6\n"
ON_HUB = f"*CLOAD\n{HUB},3,{-P * AREA}"
HUB_MASS = f"*ELEMENT,TYPE=MASS,ELSET=M\n9000,{HUB}\n*MASS,ELSET=M\n{P * AREA / G:.6f}\n"
WEIGHTS = f"*ELEMENT,TYPE=DCOUP3D,ELSET=D\n9001,{HUB}\n*DISTRIBUTING COUPLING,ELSET=D\n" + lines(
    nodal_areas()
)
PAD = node_set("PAD", [(i, j) for i in (3, 4) for j in (5, 6)]) + f"*RIGID BODY,REF NODE={HUB},PIN NSET=PAD\n"
RAIL = node_set("PAD", [(i, 8) for i in (3, 4, 5)]) + f"*RIGID BODY,REF NODE={HUB},PIN NSET=PAD\n"
SOLID = "*ELEMENT,TYPE=C3D4,ELSET=BLOCK\n9000,404,405,505,9000\n*SOLID SECTION,ELSET=BLOCK,MATERIAL=STEEL\n"


def forces(freedom=3, factor=-1.0, options=""):
    return f"*CLOAD{options}\n" + lines((n, freedom, factor * P * area) for n, area in nodal_areas())


def added_mass(units, value):
    return f"*NONSTRUCTURAL MASS,ELSET=PLATE,UNITS={units}\n{value}\n"


# Solvers, options of the model, cards before the step, and the load. Each puts P on the plating, downwards.
WAYS = {
    "surface": (BOTH, {}, "", f"*DSLOAD\nTOP,P,{P}"),
    "nodal forces": (BOTH, {}, "", forces()),
    "turned nodes": (BOTH, {}, "*TRANSFORM,NSET=ALL\n1,0,0,0,-1,0\n", forces(3, 1.0)),
    "amplitude": (BOTH, {}, "*AMPLITUDE,NAME=A\n0,0,2,1\n", forces(3, -2.0, ",AMPLITUDE=A")),
    "follower": (["abaqus"], {}, "", forces(options=",FOLLOWER")),
    "half and half": (BOTH, {}, "", forces(3, -0.5) + f"*DLOAD\nPLATE,P,{-P / 2}"),
    "coupling": (BOTH, {}, SPREADER, ON_HUB),
    "coupling element": (BOTH, {}, WEIGHTS, ON_HUB),
    "point mass": (BOTH, {}, SPREADER + HUB_MASS, GRAVITY.replace("PLATE", "M")),
    "heavy plating": (BOTH, {"density": P / G / THICKNESS}, "", GRAVITY),
    "centrifuge": (
        BOTH,
        {"density": P / G / THICKNESS},
        "",
        f"*DLOAD\nPLATE,CENTRIF,{G / 1e6},0,0,1e6,1,0,0",
    ),
    "mass per area": (["abaqus"], {}, added_mass("MASS PER AREA", P / G), GRAVITY.replace("PLATE", "")),
    "mass per volume": (["abaqus"], {}, added_mass("MASS PER VOLUME", P / G / THICKNESS), GRAVITY),
    "total mass": (["abaqus"], {}, added_mass("TOTAL MASS", P / G * AREA), GRAVITY),
    "section density": (["abaqus"], {"section": f",DENSITY={P / G}"}, "", GRAVITY),
    "body force": (["abaqus"], {}, "", f"*DLOAD\nPLATE,BZ,{-P / THICKNESS}"),
    "traction": (["abaqus"], {}, "", f"*DSLOAD\nTOP,TRVEC,{P * 1.25},3,0,-4"),
    "global line load": (["abaqus"], {}, "", f"*DLOAD\nBARS,PZ,{-P * SPACING}"),
    "local line load": (["abaqus"], {}, "", f"*DLOAD\nBARS,P2,{-P * SPACING}"),
    "pressure on beams": (["calculix"], {}, "", f"*DLOAD\nBARS,P2,{-P * SPACING / WEB}"),
    "edges of webs": (BOTH, {"webs": "shells"}, "", f"*DLOAD\nBARS,EDNOR1,{P * SPACING}"),
}


def each_solver(table):
    return [
        pytest.param(s, *rest, id=f"{name}, {s}") for name, (solvers, *rest) in table.items() for s in solvers
    ]


def check(folder, solver, cards, *steps, **options):
    return checked(read(folder, solver, model_text(solver, **options) + cards + "".join(map(step, steps))))


def highest(result):
    return result.stiffeners["utilisation"].max()


def open_ids(result):
    return [each.id for each in result.findings.account.entries if each.state == "open"]


@pytest.fixture(scope="module")
def under_pressure(tmp_path_factory):
    folder = tmp_path_factory.mktemp("pressure")
    return cache(lambda solver, webs: highest(check(folder, solver, "", PRESSURE, webs=webs)))


@pytest.mark.parametrize(("solver", "options", "cards", "load"), each_solver(WAYS))
def test_a_load_counts_as_its_pressure_does(tmp_path, under_pressure, solver, options, cards, load):
    result = check(tmp_path, solver, cards, load, **options)
    assert highest(result) == pytest.approx(under_pressure(solver, options.get("webs", "beams")), rel=0.03)
    assert not open_ids(result) and {each.state for each in entries(result).values()} == {"checked"}


@pytest.mark.parametrize("solver", BOTH)
def test_the_pressure_matters_to_this_deck(tmp_path, under_pressure, solver):
    assert under_pressure(solver, "beams") > 1.5 * highest(check(tmp_path, solver, "", ""))


END = (
    f"*SURFACE,NAME=END,TYPE=NODE\nFORE\n*COUPLING,CONSTRAINT NAME=C,REF NODE={HUB},SURFACE=END\n*KINEMATIC\n"
)
HARMLESS = {
    "own weight": (BOTH, "", GRAVITY + "\n" + GRAVITY.replace("PLATE", "BARS")),
    "end forces": (BOTH, "", "*CLOAD\nFORE,1,-2e5"),
    "rigid end": (BOTH, END, f"*CLOAD\n{HUB},1,-4e6\n{HUB},3,1e5\n{HUB},5,1e8"),
    "straight end": (["abaqus"], f"*EQUATION\n2\nFORE,1,1,{HUB},1,-1\n", f"*CLOAD\n{HUB},1,-4e6"),
    "shortening": (BOTH, "", "*BOUNDARY\nFORE,1,1,-1.2\nFORE,3,3,2"),
    "heat": (BOTH, "", "*TEMPERATURE\nALL,80"),
    "end forces of unknown size": (["calculix"], "", "*CLOAD,USER\nFORE,1"),
    "no load": (BOTH, "", "*DLOAD\nPLATE,P,0"),
}


@pytest.mark.parametrize(("solver", "cards", "load"), each_solver(HARMLESS))
def test_a_load_that_bends_nothing_is_immaterial(tmp_path, solver, cards, load):
    result = check(tmp_path, solver, cards, load)
    assert not open_ids(result) and [each.state for each in entries(result).values()] == ["immaterial"]


CONTACT = "*SURFACE,NAME=TIP,TYPE=NODE\n9000\n*CONTACT PAIR,INTERACTION=I\nTIP,TOP\n"
SPRING = f"*ELEMENT,TYPE=SPRINGA\n9000,{HUB},{node(4, 8)}\n"
WHEEL = f"*CLOAD\n{HUB},3,-1e5"
DOUBTFUL = {
    "wheel": (BOTH, "", f"*CLOAD\n{node(4, 8)},3,-1e5", "point-load:cload-of-step-1"),
    "wheel on a spring": (BOTH, SPRING, WHEEL, "point-load:cload-of-step-1"),
    "wheel on a rigid pad": (BOTH, PAD, WHEEL, "point-load:cload-of-step-1"),
    "wheel on a rigid rail": (BOTH, RAIL, WHEEL, "point-load:cload-of-step-1"),
    "wheel on a solid": (BOTH, SOLID, WHEEL, "unread-load:cload-of-step-1"),
    "weight of a solid": (BOTH, SOLID, GRAVITY.replace("PLATE", "BLOCK"), "unread-load:dload-grav-of-step-1"),
    "solid": (BOTH, SOLID, "", "unread-input:c3d4-elements"),
    "indenter": (BOTH, "", f"*BOUNDARY\n{node(4, 8)},3,3,-5", "unread-load:boundary-of-step-1"),
    "contact": (BOTH, CONTACT, "", "unread-load:contact"),
    "subroutine": (["calculix"], "", "*CLOAD,USER\nALL,3", "unread-load:cload-of-step-1"),
    "pressure by subroutine": (BOTH, "", "*DLOAD\nPLATE,PNU,1", "unread-load:dload-pnu-of-step-1"),
    "number cut short": (
        ["calculix"],
        "",
        "*DLOAD\nPLATE,P,6.00000000000000000E+02",
        "unread-input:dload-p-of-step-1",
    ),
    "unknown type": (["abaqus"], "", "*DLOAD\nBARS,PB,1", "unread-load:dload-pb-of-step-1"),
    "attraction": (["calculix"], "", "*DLOAD\nPLATE,NEWTON", "unread-load:dload-newton-of-step-1"),
    "unknown parameter": (["abaqus"], "", forces(options=",CYCLIC MODE=1"), "unread-load:cload-of-step-1"),
    "unknown card": (["abaqus"], "", "*CONNECTOR LOAD\n1,1,5", "unread-load:connectorload-of-step-1"),
    "unknown mass": (
        ["abaqus"],
        added_mass("MASS PER AREA", "Field"),
        GRAVITY,
        "unread-load:dload-grav-of-step-1",
    ),
    "foundation": (["abaqus"], "*FOUNDATION\nPLATE,F,1\n", "", "unread-load:foundation"),
    "released end": (["abaqus"], f"*RELEASE\n{5000 + node(0, 4)},S1,ALLM\n", "", "unread-input:release"),
}


@pytest.mark.parametrize(("solver", "cards", "load", "entry"), each_solver(DOUBTFUL))
def test_what_may_hide_a_failure_is_open(tmp_path, solver, cards, load, entry):
    assert entry in open_ids(check(tmp_path, solver, cards, load))


@pytest.mark.parametrize(("solver", "reader"), [("abaqus", AbaqusLoads), ("calculix", CalculixLoads)])
@pytest.mark.parametrize(
    ("keyword", "load"), [("CLOAD", forces()), ("DLOAD", PRESSURE)], ids=["CLOAD", "DLOAD"]
)
def test_a_card_that_the_reader_lost_is_open(tmp_path, monkeypatch, solver, reader, keyword, load):
    whole = reader._readers
    monkeypatch.setattr(
        reader, "_readers", lambda self: {k: v for k, v in whole(self).items() if k != keyword}
    )
    assert open_ids(check(tmp_path, solver, "", load)) == [f"unread-load:{keyword.lower()}-of-step-1"]


@pytest.mark.parametrize("solver", BOTH)
def test_every_load_line_is_in_the_account_once(tmp_path, solver):
    steps = [
        f"{PRESSURE}\n1,P,.001\nPLATE,GRAV,{G},0,0,-1\nM,GRAV,{G},0,0,-1\n*DSLOAD\nTOP,P,.01\n{PRESSURE}",
        forces() + "*BOUNDARY\nFORE,1,1,-1\nFORE,2,2,0",
        "*DLOAD,OP=NEW\nPLATE,P,0\nBARS,P2,1\n*CLOAD\nFORE,1,1",
        PRESSURE,
    ]
    deck = read(tmp_path, solver, model_text(solver) + SPREADER + HUB_MASS + "".join(map(step, steps)))
    found = [
        each for each in checked(deck, cases=["1", "2", "3"]).findings.account.entries if each.topic == "load"
    ]
    assert sorted((each.id.partition(":")[2], each.count) for each in found) == [
        ("boundary-of-step-2", 1),
        ("cload-of-step-2", len(GRID)),
        ("cload-of-step-3", 1),
        ("dload-grav-of-step-1", 2),
        ("dload-p-of-step-1", 3),
        ("dload-p-of-step-3", 1),
        ("dload-p-of-step-4", 1),
        ("dload-p2-of-step-3", 1),
        ("dsload-p-of-step-1", 1),
    ]
    unused = {each.id for each in found if "puts no load" in each.text}
    assert unused == {"load:dload-p-of-step-3", "load:dload-p-of-step-4"}


def test_a_coupling_keeps_the_force_and_the_moment(tmp_path):
    """By statics, about the reference node."""
    given = [10.0, -20, 30, 4e3, 5e3, -6e3]
    load = "*CLOAD\n" + lines((HUB, at, value) for at, value in enumerate(given, start=1))
    deck = read(tmp_path, "abaqus", model_text("abaqus") + SPREADER + step(load))
    (nodes, vectors), xyz = deck.steps[0].applied().loads[0].forces, deck.model.nodes.xyz
    moment = np.cross(xyz[nodes] - xyz[deck.model.nodes.ids == HUB], vectors).sum(axis=0)
    assert [*vectors.sum(axis=0), *moment] == pytest.approx(given)


def test_a_coupling_that_calculix_may_lose_gives_a_warning(tmp_path):
    model = read(tmp_path, "calculix", model_text("calculix") + SPREADER + step(ON_HUB)).model
    assert "loses a load" in model.warnings[0]


def test_abaqus_replaces_a_force_of_the_same_region(tmp_path):
    cases = "*LOAD CASE,NAME=A\n*CLOAD\n1,3,100\n*END LOAD CASE\n*LOAD CASE,NAME=B\n*END LOAD CASE"
    steps = (
        step("*CLOAD\n1,3,1\n1,3,2")
        + step("*CLOAD\n1,3,5\n2,3,1")
        + step(f"*CLOAD\n1,3,20\n{cases}", opening="*STEP,PERTURBATION")
        + step("*DLOAD,OP=NEW")
        + step("*CLOAD\n2,3,7\n*CLOAD,OP=NEW")
    )
    deck = read(tmp_path, "abaqus", model_text("abaqus") + steps)
    applied = [each.applied(name) for each in deck.steps for name in each.load_cases or [None]]
    assert [sum(load.forces[1].sum() for load in each.loads) for each in applied] == [3, 6, 120, 20, 6, 7]


def test_inertia_relief_accelerates_the_cargo(tmp_path):
    """By Newton's second law. Off the centre by e, the force adds F e x/I; masses lie at element centres."""
    force, cards = 1e5, added_mass("MASS PER AREA", 1.0)
    load = f"*CLOAD\n{node(5, 8)},3,{force}\n*INERTIA RELIEF"
    deck = read(tmp_path, "abaqus", model_text("abaqus") + cards + step(load) + step())
    cargo = deck.steps[1].applied().loads[-1]
    x = deck.model.geometry.centroid[:, 0] - 4 * DX
    expected = -force / AREA - force * DX * x / (x @ x * DX * DY)
    assert not cargo.is_own_weight and cargo.tractions[1][:, 2] == pytest.approx(expected, rel=1e-4)


@pytest.mark.parametrize(("name", "as_pressure"), [("pressure_cload", 1.320), ("deck_cargo", 0.714)])
def test_whole_runs_match_those_with_a_pressure_card(corpus, name, as_pressure):
    result = fepost.check(corpus.parent / "faults" / "keyword" / f"{name}.inp", yield_stress=315)
    assert highest(result) == pytest.approx(as_pressure, rel=0.01) and not open_ids(result)
