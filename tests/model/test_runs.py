"""Several runs of one mesh, through an adapter that knows nothing of runs or of the account.

Expected values are those of each run when it is checked by itself.
"""

import gc
import json
import os
import time
import weakref
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import fepost
from fepost.model import CaseResults, InputError, Load, LoadCase, Section, Wall, adapter, runs
from support.meshes import Mesh, rectangle

STIFFENERS = (800, 1600, 2400)


class Toy:
    """Its decks and results are JSON, and it claims any file."""

    name = "Toy"

    def __init__(self):
        self.meshes = []

    def confidence(self, deck, results):
        return 3

    def find_results(self, deck):
        return [path for path in [deck.with_suffix(".out")] if path.exists()]

    def read(self, deck, results):
        said = json.loads(deck.read_text())
        mesh, corners = Mesh(), rectangle(said["length"], 3200)
        mesh.plate(corners, 8, 8, thickness=said["t"])
        for start, end in list(zip(corners, np.roll(corners, -1, axis=0), strict=True))[: said["held"]]:
            mesh.hold(start, end, "123456")
        tee = Section.of_walls(Wall(100, 0, 200, said["tw"]), Wall(206, 0, 12, 90))
        for y in STIFFENERS:
            mesh.beams((0, y, 0), (said["length"], y, 0), tee, offset=(0, 0, 7))
        model = replace(mesh.model(), files=(deck, *results), units=None)
        if said["reversed"]:
            model = replace(
                model, shells=type(model.shells)(**{k: v[::-1] for k, v in vars(model.shells).items()})
            )
        self.meshes.append(weakref.ref(model.nodes))

        def read(stress):
            share = model.geometry.centroid[:, 1] / 3000
            membrane = np.outer(share, [-stress, 0, 0])
            push = np.arange(64), np.outer(share, [0, 0, -said["traction"]])
            loads = (Load(name="CARGO 1", tractions=push),) * bool(said["traction"])
            return CaseResults(membrane, np.zeros(24), share * said["pressure"], loads=loads)

        stresses = [json.loads(path.read_text())["stress"] for path in results]
        cases = [
            LoadCase("1", said["name"], path, lambda stress=stress: read(stress))
            for path, stress in zip(results, stresses, strict=True)
        ]
        return replace(model, cases=tuple(cases))


@pytest.fixture
def toy(monkeypatch, tmp_path):
    """Two runs: `base` passes, and `tank` fails by its pressure alone."""
    reader = Toy()
    monkeypatch.setattr(adapter, "installed_adapters", lambda faults: [reader])
    monkeypatch.chdir(tmp_path)
    write("base", 110)
    write("tank", 111, name="Tank test", pressure=1.0)
    return reader


def write(stem, stress=None, **changes):
    usual = {"length": 3200, "t": 14, "tw": 10, "held": 4, "name": "Harbour", "reversed": False}
    Path(f"{stem}.deck").write_text(json.dumps(usual | {"pressure": 0, "traction": 0} | changes))
    if stress:
        Path(f"{stem}.out").write_text(json.dumps({"stress": stress}))


def highest(result):
    return result.stiffeners["utilisation"].max()


def open_ids(result):
    return result.account["id"][result.account["state"] == "open"].tolist()


@pytest.mark.parametrize(
    "files", ["base.deck base.out tank.out", "base.deck tank.deck", "base.deck tank.deck tank.out base.out"]
)
def test_each_result_takes_the_loads_of_its_own_deck(toy, files):
    model = fepost.read(*files.split())
    assert [(case.id, case.name) for case in model.cases] == [("base:1", "Harbour"), ("tank:1", "Tank test")]
    assert sorted(path.name for path in model.files) == ["base.deck", "base.out", "tank.deck", "tank.out"]
    result = fepost.check(model)
    assert (result.verdict, open_ids(result)) == ("fail", [])
    assert highest(result) == highest(fepost.check("tank.deck")) > 1 > highest(fepost.check("base.deck"))


def test_a_result_of_another_stem_goes_with_the_deck_before_it(toy):
    Path("tank.out").rename("second.deck")  # it even has the decks' suffix
    assert highest(fepost.check("base.deck", "tank.deck", "second.deck")) > 1


def test_the_order_of_the_elements_may_differ_and_loads_keep_their_deck_s_name(toy):
    write("base", 110, traction=0.01)
    write("tank", 111, traction=1.0, reversed=True)
    both, alone = fepost.check("base.deck", "tank.deck"), fepost.check("tank.deck")
    assert both.stiffeners["utilisation"] == pytest.approx(alone.stiffeners["utilisation"])
    assert {"load:cargo-1", "load:cargo-1-of-tank.deck"} <= set(both.account["id"])


@pytest.mark.parametrize(
    ("change", "evidence"),
    [
        ({"t": 15}, "thickness 15, not 14"),
        ({"tw": 12}, "area 3480, not 3080"),
        ({"length": 3210}, "elsewhere"),
    ],
)
def test_a_run_of_another_structure_is_refused(toy, change, evidence):
    write("other", 100, **change)
    with pytest.raises(InputError, match=f"other.deck: .*{evidence}"):
        fepost.read("base.deck", "base.out", "other.out")


def test_the_first_deck_s_own_loads_are_not_forgotten(toy):
    assert open_ids(fepost.check("tank.deck", "base.out", cases=["1"])) == ["foreign-results:tank.deck"]
    write("unsolved", pressure=1.0)
    assert open_ids(fepost.check("unsolved.deck", "base.out")) == ["foreign-results:unsolved.deck"]
    assert open_ids(fepost.check("base.deck", "unsolved.deck")) == ["unsolved-case:unsolved.deck"]


def test_a_copy_of_the_solved_deck_gives_its_own_properties(toy):
    write("copy", tw=10.1)
    result = fepost.check("copy.deck", "base.out")
    assert (result.verdict, result.stiffeners["tw"][0]) == ("pass", pytest.approx(10.1))


def test_results_with_no_deck_cannot_both_be_of_one_case(toy):
    Path("tank.deck").unlink()
    assert open_ids(fepost.check("base.deck", "base.out", "tank.out")) == ["foreign-results:tank.out"]
    Path("base.out").rename("hog.out")
    assert len(open_ids(fepost.check("base.deck", "hog.out", "tank.out"))) == 2
    Path("tank.out").write_text(Path("hog.out").read_text())
    assert fepost.check("base.deck", "hog.out", "tank.out").verdict == "pass"


def test_only_what_holds_in_every_run_is_a_support(toy):
    write("loose", 100, held=3)
    joined, loose = fepost.read("base.deck", "loose.deck"), fepost.read("loose.deck")
    assert set(joined.constraints.node) == set(loose.constraints.node)


def test_large_meshes_are_not_all_kept(toy, monkeypatch):
    monkeypatch.setattr(runs, "KEPT_SHELLS", 100)
    for stem in "abc":
        write(stem, 50)
    model = fepost.read("base.deck", "tank.deck", "a.deck", "b.deck", "c.deck")
    gc.collect()
    assert sum(mesh() is not None for mesh in toy.meshes) == 2
    assert highest(fepost.check(model)) == highest(fepost.check("tank.deck"))


@pytest.mark.parametrize(
    ("seconds", "expected"), [(20, []), (7 * 86400, ["tank.out is 7 days older than tank.deck"])]
)
def test_results_that_predate_their_own_deck_are_doubted(toy, seconds, expected):
    os.utime("tank.out", (time.time() - seconds,) * 2)
    warnings = fepost.read("base.deck", "base.out", "tank.out").warnings
    assert [text.partition(". ")[0] for text in warnings] == expected
