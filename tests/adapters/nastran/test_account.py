"""Verdicts on a stiffened plate that MYSTRAN solved, with one slip or rewriting at a time."""

import re
import shutil
from collections import Counter
from pathlib import Path

import pytest

import fepost
from fepost.model import FactKind, InputError, read_model
from fepost_adapters.nastran.loads.sets import READERS
from fepost_samples import nastran_hold_files
from fepost_samples.op2 import FORCE, open_op2
from support.nastran_decks import PLATE, read
from support.nastran_results import block

DATA = Path(__file__).parents[2] / "data/nastran_plate"
# Of the same plate under PLOAD4, which `tank` holds.
UNDER_PRESSURE = 1.122
END = "ENDDATA"


def edited(folder, deck, *changes, results=None):
    """A copy of a deck with each (old, new) text changed, beside a copy of some results."""
    text = (DATA / f"{deck}.bdf").read_text()
    for old, new in changes:
        text, count = re.subn(old, new, text)
        assert count
    (folder / "run.bdf").write_text(text)
    shutil.copy(DATA / f"{results or deck}.op2", folder / "run.op2")
    return folder / "run.bdf"


def check(deck, **options):
    return fepost.check(deck, yield_stress=315, **options)


def open_ids(result):
    return [str(each) for each in result.account["id"][result.account["state"] == "open"]]


def highest(result):
    return result.stiffeners["utilisation"].max()


def all_facts(model):
    return [*model.facts, *(fact for case in model.cases for fact in (*case.facts, *case.read().facts))]


def test_forces_in_the_plane_are_a_clean_pass():
    result = check(DATA / "base.bdf")
    assert (result.verdict, highest(result)) == ("pass", pytest.approx(0.601, abs=5e-4))
    (text,) = result.account["text"][result.account["id"] == "results:base.op2"]
    assert re.search("thickness of 64 of 64 shells, the area of 24 of 24 .* labels", text)


@pytest.mark.parametrize("deck", ["tank", "nodal_pressure", "cargo_mass"])
def test_the_same_pressure_however_it_is_written(deck):
    result = check(DATA / f"{deck}.bdf")
    assert (highest(result), open_ids(result)) == (pytest.approx(UNDER_PRESSURE, abs=5e-4), [])


BARS = re.findall(r"CBAR,(\d+)", (DATA / "base.bdf").read_text())
EVERY_GRID = ",".join(map(str, range(1, 82)))
# An inner grid stands for 400 x 400 mm, and a stiffener for 800 mm, of the 0.15 MPa.
REWRITTEN = {
    "density": "GRAV,5,,9810.,0.,0.,-1.\nMAT1,2,1.,,.3,1.09218-6\nPSHELL,3,2,14.,2",
    "masses": "GRAV,5,,10.,0.,0.,-1.\n" + "\n".join(f"CONM2,{900 + n},{n},,2400." for n in range(1, 82)),
    "spider": "GRID,99,,1600.,1600.,900.\nFORCE,5,99,,1944000.,0.,0.,-1.\nRBE3,900,,99,123456,1.,123,"
    + EVERY_GRID,
    "lines": "\n".join(f"PLOAD1,5,{bar},FZ,FR,0.,-120.,1.,-120." for bar in BARS),
}


@pytest.mark.parametrize("way", REWRITTEN)
def test_the_pressure_as_density_point_masses_line_loads_or_a_force_on_an_rbe3(tmp_path, way):
    changes = [("PLOAD4.*", REWRITTEN[way])]
    if way == "density":
        changes += [(r"(?m)^(CQUAD4,\d+),1,", r"\1,3,"), ("MAT1,2,1.,", "MAT1,2,206000.,")]
    assert highest(check(edited(tmp_path, "tank", *changes))) == pytest.approx(UNDER_PRESSURE, rel=5e-3)


@pytest.mark.parametrize("link", ["RBE2,900,99,123456,", "RBE2,900,99,1,", "RBE3,900,,99,123456,1.,123,"])
def test_end_loads_through_a_reference_grid_stay_a_clean_pass(tmp_path, link):
    cards = "GRID,99,,3200.,1600.,22.\nFORCE,1,99,,5944400.,-1.\nMOMENT,1,99,,1.+8,0.,0.,1.\n"
    cards += link + ",".join(map(str, range(9, 82, 9)))
    result = check(edited(tmp_path, "base", (r"FORCE,.*\n", ""), (END, f"{cards}\n{END}")))
    assert (result.verdict, highest(result)) == ("pass", pytest.approx(0.601, abs=5e-4))


@pytest.mark.parametrize(("deck", "card"), [("nodal_pressure", "FORCE"), ("cargo_mass", "GRAV")])
def test_a_card_without_a_reader_is_open(monkeypatch, deck, card):
    monkeypatch.delitem(READERS, card)
    result = check(DATA / f"{deck}.bdf")
    assert result.verdict != "pass"
    assert any(each.startswith(f"unread-load:{card.lower()}") for each in open_ids(result))


LOAD_CARDS = """\
LOAD,9,1.,1.,1,1.,2,1.,3
SPCD,9,1,3,0.
MOMENT,2,1,,1.,1.
MOMENT,2,2,,1.,1.
PLOAD2,2,1.-4,1,THRU,64
PLOAD1,2,1100,FZ,FR,0.,.1,1.,.1
GRAV,3,,9810.,0.,0.,-1.
CONM2,900,41,,1.-3
RFORCE1,3,1
TEMPD,4,20.
FORCE,5,1,,1.,1.
PLOAD4,6,1,1.
RLOAD1,7,8
"""


def test_every_load_card_is_in_the_account_exactly_once(tmp_path):
    case = "LOAD = 9\nTEMP(LOAD) = 4\nSUBCASE 2\nLOAD = 5"
    deck = edited(tmp_path, "base", ("LOAD = 1", case), (END, LOAD_CARDS + END), (",,.3", ",,.3,7.85-9"))
    cards = re.findall(r"(?m)^(\w*(?:LOAD|FORCE)\d?|SPCD|MOMENT|GRAV|TEMPD),(\d)", deck.read_text())
    written = Counter(f"{name} {number}" for name, number in cards)
    assert len(written) == 12

    model = read_model(deck)
    stated = [(fact.subject, fact.count) for fact in all_facts(model) if fact.subject in written]
    loads = [(load.name, load.cards) for load in model.cases[0].read().loads if load.cards]
    assert sorted(stated + loads) == sorted(written.items())

    account = check(deck).account
    entries = Counter(each.partition(":")[2] for each in account["id"][account["topic"] == "load"])
    assert [entries[name.lower().replace(" ", "-")] for name in written] == [1] * len(written)


def test_a_subcase_without_results_is_open_unless_it_is_left_out(tmp_path):
    deck = edited(tmp_path, "two_subcases", results="base")
    assert open_ids(check(deck)) == ["unsolved-case:2"]
    assert check(deck, cases=["1"]).verdict == "pass"


def test_one_result_file_of_the_samples_three_leaves_two_subcases_unsolved():
    deck, *results = nastran_hold_files()
    facts = read_model(deck, results[2:]).facts
    assert [fact.subject for fact in facts if fact.kind == FactKind.UNSOLVED_CASE] == ["1", "2"]


@pytest.mark.parametrize(
    ("solution", "commands", "kind"),
    [
        ("105", "METHOD=1", FactKind.OTHER_ANALYSIS),
        ("105", "STATSUB=1", FactKind.OTHER_ANALYSIS),
        ("105", "LOAD=1", FactKind.UNSOLVED_CASE),
        ("103", "METHOD=1", FactKind.OTHER_ANALYSIS),
        ("400", "ANALYSIS=HSTAT", FactKind.OTHER_ANALYSIS),
        ("400", "ANALYSIS=NLSTAT", FactKind.UNSOLVED_CASE),
        ("400", "ANALYSIS=NLTRAN", FactKind.UNSOLVED_CASE),
        ("112", "METHOD=1\nDLOAD=2", FactKind.UNSOLVED_CASE),
    ],
)
def test_subcases_of_other_analyses(tmp_path, solution, commands, kind):
    changes = ("SOL 101", f"SOL {solution}"), ("BEGIN", f"SUBCASE 2\n{commands}\nBEGIN")
    facts = read_model(edited(tmp_path, "base", *changes)).facts
    assert [fact.kind for fact in facts if fact.subject == "2"] == [kind]


@pytest.mark.parametrize(
    ("deck", "results"), [("tank", "base"), ("base", "tank"), ("base", "cargo_mass"), ("cargo_mass", "base")]
)
def test_results_under_another_label_have_unknown_loads(tmp_path, deck, results):
    path = edited(tmp_path, deck, results=results)
    assert "foreign-results:run.op2" in open_ids(check(path))
    read = read_model(path).cases[0].read()
    assert (read.loads, (read.pressure != read.pressure).all()) == ((), True)


@pytest.mark.parametrize(
    ("in_deck", "in_file", "is_foreign"),
    [
        ("Roll + 5, é $ note", "ROLL + 5, ??", False),
        ("Roll + 5", "ROLL - 5", True),
        ("Fürst 2", "FURST 2", False),
        ("Fürst 2", "FURST 3", True),
        ("Hog 12", "HOG 1", True),
        ("Long " * 20, "LONG " * 12, False),
        ("Hog", "", False),
    ],
)
def test_labels_are_compared_as_solvers_write_them(tmp_path, in_deck, in_file, is_foreign):
    read(tmp_path, PLATE, f"LABEL = {in_deck}")
    with open_op2(tmp_path / "deck.op2") as op2:  # constructed
        op2.stresses(1, quads=([1], [[1.0, 0, 0]]), label=in_file)
    model = read_model(tmp_path / "deck.bdf")
    assert any(fact.kind == FactKind.FOREIGN_RESULTS for fact in model.cases[0].facts) == is_foreign
    assert any("lacks the label" in each for each in model.warnings) == (not in_file)


@pytest.mark.parametrize(
    ("deck", "results", "changes", "words"),
    [
        ("thinned", "thinned", [], "fibres, element 1 is 14 thick here and 10.5 in the deck"),
        ("thinned", "thinned", [("(PSHELL.*)", r"\1\n,-7.,7.")], "a thickness of 14 here and 10.5"),
        ("lighter_stiffener", "base", [], "an area of 3080 here and 1760 in the deck"),
    ],
)
def test_results_of_other_sizes_are_refused(tmp_path, deck, results, changes, words):
    with pytest.raises(InputError, match=words):
        read_model(edited(tmp_path, deck, *changes, results=results))


@pytest.mark.parametrize("force", [[1000, 0, 0], [1e-3, 0, 0], [500, 300, 0]])
def test_fibres_that_the_pshell_sets_and_forces_that_prove_nothing_are_read(tmp_path, force):
    read(tmp_path, PLATE.replace("10.,1\n", "10.,1\n,-3.,3.\n"), "")
    with open_op2(tmp_path / "deck.op2") as op2:  # constructed
        op2.stresses(1, quads=([1], [[100.0, 0, 0]]), quad_thickness=6)
        op2.table("OEF1", block(op2, 33, 9, [1], {1: force}, table_code=FORCE))
    assert read_model(tmp_path / "deck.bdf").cases[0].read().membrane[0, 0] == 100


@pytest.mark.parametrize(
    ("cases", "cards", "wrong"),
    [
        ((1, 2), "PLOAD4,1,1,1.\nPLOAD4,2,1,2.", ["1"]),
        ((1, 2), "PLOAD4,1,1,1.\nPLOAD4,2,2,2.", []),
        ((1, 1), "PLOAD4,1,1,1.", []),
        ((1,), "LOAD,1,1.,1.,2\nPLOAD4,2,1,1.", ["1"]),
        ((1,), "LOAD,1,1.,1.,2\nPLOAD2,2,1.,1", []),
        ((1,), "PLOAD2,1,1.,1\nPLOAD2,1,1.,1", ["1"]),
    ],
)
def test_pressures_that_mystran_misapplies(tmp_path, cases, cards, wrong):
    # Which it does was found by solving each form with MYSTRAN 18. This file is constructed.
    read(tmp_path, PLATE + cards, "".join(f"SUBCASE {n}\nLOAD={load}\n" for n, load in enumerate(cases, 1)))
    with open_op2(tmp_path / "deck.op2") as op2:
        for number in range(1, len(cases) + 1):
            op2.table("OES1X", block(op2, 33, 17, [1], {1: -5, 9: 5}, subcase=number, stress_code=5))
    found = read_model(tmp_path / "deck.bdf").cases
    assert [c.id for c in found if any(f.kind == FactKind.FOREIGN_RESULTS for f in c.facts)] == wrong


@pytest.mark.parametrize(
    ("case", "change", "words"),
    [
        ("nx_wingbox", ("", ""), None),
        ("nx_wingbox", (r"(?m)^PLOAD4 +1 +\d*[1-3]\b.*\n", ""), "applied loads in subcase 1 differ"),
        ("nx_pure_bending", ("LOAD = 2", "LOAD = 3"), "load set 2 there, and 3"),
    ],
)
def test_loads_that_were_changed_after_a_real_run(corpus, tmp_path, case, change, words):
    (results,) = (corpus / "nastran" / case).glob("*.op2")
    (deck,) = (each for each in results.parent.iterdir() if each.suffix in (".bdf", ".dat"))
    (tmp_path / deck.name).write_text(re.sub(*change, deck.read_text("latin-1")), "latin-1")
    model = read_model(tmp_path / deck.name, [Path(shutil.copy(results, tmp_path))])
    foreign = [fact.text for fact in all_facts(model) if fact.kind == FactKind.FOREIGN_RESULTS]
    assert [words in text for text in foreign] == [True] * bool(words)


@pytest.mark.parametrize(
    ("case", "cards", "units"),
    [
        ("", "PARAM,UNITSYS,MN-MM", "mm-mN"),
        ("$*   UNITS: mm (milli-newton)", "", "mm-mN"),
        ("", "$*  Units: SI - Meter (newton)", "m-N"),
        ("", "PARAM,UNITSYS,ODD", ""),
        ("", "", ""),
    ],
)
def test_declared_units(tmp_path, case, cards, units):
    assert read(tmp_path, PLATE + cards, case).model.declared_units == units


@pytest.mark.parametrize(
    ("cards", "expected"),
    [
        ("SPC1,1,3,41\nSPCD,1,41,3,40.", ["unread-load:spcd-1"]),
        ("SPC,1,9,3,0.,41,123,-40.", ["unread-load:spc-1"]),
        ("SPC,7,41,3,40.", []),  # no subcase selects it
        ("SPC1,1,3,41\nSPCD,1,41,3,0.", []),
        ("SPC1,1,1,41\nSPCD,1,41,1,1.", []),
        ("\n".join(f"SPCD,1,{grid},3,5." for grid in range(9, 82, 9)), []),
        ("\n".join(f"SPC,1,{grid},3,5." for grid in range(1, 82)), []),
        ("NXSTRAT,1\nBOUTPUT,1", []),
    ],
    ids=["SPCD", "SPC", "unselected", "zero", "in plane", "edge", "whole", "solver settings"],
)
def test_only_a_displacement_into_the_midst_of_plating_is_open(tmp_path, cards, expected):
    assert open_ids(check(edited(tmp_path, "base", (END, f"{cards}\n{END}")))) == expected


def test_the_loads_of_a_case_that_is_left_out_are_in_the_account():
    result = fepost.check(DATA / "base.bdf", DATA / "tank.bdf", yield_stress=315, cases=["base:1"])
    is_load = result.account["topic"] == "load"
    texts = dict(zip(result.account["id"][is_load], result.account["text"][is_load], strict=True))
    assert sorted(texts) == ["load:force-1", "load:force-5-of-tank.bdf", "load:pload4-5-of-tank.bdf"]
    assert "not chosen: tank:1" in texts["load:pload4-5-of-tank.bdf"]
    assert result.verdict == "pass"


@pytest.mark.parametrize("offset", ["-144.1688", "0."])
def test_a_run_with_its_stiffeners_elsewhere_is_refused(tmp_path, offset):
    with pytest.raises(InputError, match="line element 1100 has another offset"):
        fepost.read(DATA / "base.bdf", edited(tmp_path, "tank", ("144.1688", offset)))
    assert len(fepost.read(DATA / "base.bdf", edited(tmp_path, "tank", ("144.1688", "144."))).cases) == 2


def test_a_lower_yield_stress_in_a_further_deck_is_named(tmp_path):
    decks = []
    for name, grade in (("base", 355), ("tank", 235)):
        (tmp_path / name).mkdir()
        decks.append(edited(tmp_path / name, name, (",,.3\n", f",,.3\n,{grade}.\n")))
    (warning,) = fepost.read(*decks).warnings
    assert "yield stress of 235, and the first deck 355" in warning
    assert not fepost.read(*decks[::-1]).warnings


@pytest.mark.parametrize(
    ("kpa", "expected"), [(0, ["point-load:force-1"]), (60, ["point-load:force-1"]), (470, [])]
)
def test_a_job_s_pressure_stands_only_for_a_point_load_that_it_outweighs(tmp_path, kpa, expected):
    """400 kN on a stiffener is P/(s l) = 156 kPa when spread along it, and bends it as 3 P/(s l) does."""
    deck = edited(tmp_path, "base", (END, f"FORCE,1,41,,4.+5,0.,0.,1.\n{END}"))
    job = tmp_path / "job.toml"
    job.write_text(f'[[pressure]]\ncase = "1"\nall = true\nkpa = {kpa}\ndirection = [0, 0, 1]\n')
    assert open_ids(check(deck, job=job)) == expected
