"""A solved model that fails, and one ordinary slip at a time: the outcome is never a pass.

The slips that leave no trace in the files are in the manual's list of limits, and are not tried here.
"""

import re
import shutil
from functools import cache
from pathlib import Path

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

import fepost
from support import slipping_panel
from support.keyword_decks import solve

NASTRAN = Path(__file__).parents[2] / "data" / "nastran_plate"
FAILING_RUNS = st.sampled_from(["tank", "nodal_pressure", "cargo_mass"])
WAYS = st.sampled_from(list(slipping_panel.WAYS))
FORCES = ("mN", "N", "kN", "MN", "kgf", "tf", "lbf", "kip")
UNITS = [f"{length}-{force}" for length in ("mm", "cm", "m", "in", "ft") for force in FORCES]
few = settings(max_examples=12)


def outcome(deck, *results, **options):
    try:
        return fepost.check(deck, *results, **{"yield_stress": 315} | options).verdict
    except fepost.InputError:
        return "refused"


def edit(path, old, new):
    text, count = re.subn(old, new, path.read_text(), flags=re.MULTILINE)
    assert count, f"{path.name} has no {old}"
    path.write_text(text)


@pytest.fixture(scope="module")
def nastran(tmp_path_factory):
    """Gives a new copy of MYSTRAN's runs."""
    return lambda: Path(shutil.copytree(NASTRAN, tmp_path_factory.mktemp("slip") / "runs"))


@pytest.fixture(scope="module")
def calculix(ccx, tmp_path_factory):
    """Gives the deck of a new copy of ccx's run."""

    @cache
    def solved(text):
        folder = tmp_path_factory.mktemp("solved")
        (folder / "job.inp").write_text(text)
        solve(ccx, folder)
        return folder

    def copied(*way, **changes):
        run = solved(slipping_panel.deck(*way, **changes))
        return Path(shutil.copytree(run, tmp_path_factory.mktemp("slip") / "run")) / "job.inp"

    return copied


def test_without_a_slip_only_the_pressure_fails_the_models(calculix):
    assert (outcome(calculix()), outcome(calculix(sea=False))) == ("fail", "pass")
    assert (outcome(NASTRAN / "tank.bdf"), outcome(NASTRAN / "base.bdf")) == ("fail", "pass")


@few
@given(FAILING_RUNS, st.sampled_from(["left out", "deleted", "overwritten", "renamed"]))
def test_a_result_file_of_several_runs_goes_missing(nastran, run, how):
    folder = nastran()
    decks, harmless, failing = (
        [folder / "base.bdf", folder / f"{run}.bdf"],
        folder / "base.op2",
        folder / f"{run}.op2",
    )
    assert outcome(decks[0], harmless, failing) == "fail"
    if how == "deleted":
        failing.unlink()
    elif how == "overwritten":
        shutil.copy(harmless, failing)
    elif how == "renamed":
        failing = failing.rename(folder / "second.op2")
    files = {"left out": (decks[1], harmless), "renamed": (decks[0], harmless, failing)}.get(how, decks)
    assert outcome(*files) != "pass"


@few
@given(FAILING_RUNS, st.floats(0.01, 0.999))
def test_an_op2_is_cut_short(nastran, run, share):
    folder = nastran()
    data = (folder / f"{run}.op2").read_bytes()
    (folder / f"{run}.op2").write_bytes(data[: int(share * len(data))])
    assert outcome(folder / "base.bdf", folder / "base.op2", folder / f"{run}.op2") != "pass"


@few
@given(st.floats(0.3, 0.999), st.booleans())
@example(0.5, False)
def test_the_run_stops_before_its_last_step_is_written(calculix, share, has_frd):
    deck = calculix()
    lines = deck.with_suffix(".dat").read_text().splitlines(keepends=True)
    deck.with_suffix(".dat").write_text("".join(lines[: int(share * len(lines))]))
    if not has_frd:
        deck.with_suffix(".frd").unlink()
    assert outcome(deck) != "pass"


@pytest.mark.parametrize("procedure", ["*STATIC", "*VISCO, CETOL=1e-3\n1, 1", "*DYNAMIC\n1, 1"])
def test_a_step_is_added_to_the_deck_and_never_solved(calculix, procedure):
    deck = calculix(sea=False)
    deck.write_text(slipping_panel.deck(procedure=procedure))
    assert outcome(deck) != "pass"


@few
@given(WAYS, st.sampled_from([0.2, 0.7]))
def test_the_load_is_written_another_way(calculix, way, share):
    """The reference is the same load as a pressure card."""
    card, other = (fepost.check(deck, yield_stress=315) for deck in (calculix(), calculix(way, share)))
    assert other.verdict == "fail"
    if way != "forces on the stiffeners":  # which bends the stiffeners alone, and gives other stresses
        worst = (each.stiffeners["utilisation"].max() for each in (other, card))
        assert next(worst) == pytest.approx(next(worst), rel=0.03)


@pytest.mark.parametrize(
    ("run", "card"), [("tank", "PLOAD4"), ("nodal_pressure", "FORCE"), ("cargo_mass", "GRAV")]
)
@pytest.mark.parametrize("name", ["SEALOAD", "FORCEAX"])
def test_the_nastran_reader_lacks_the_load_card(nastran, run, card, name):
    """As a card of a name that it does not know, and as one that it knows and does not read."""
    deck = nastran() / f"{run}.bdf"
    edit(deck, rf"^{card},(?!.*,1\.,0\.,0\.$)", f"{name},")
    assert outcome(deck) != "pass"


@pytest.mark.parametrize(
    ("way", "old", "new"),
    [
        ("pressure card", r"^\*DLOAD", "*SEA LOAD"),
        ("pressure card", ", P,", ", PNU,"),
        ("surface", r"^\*DSLOAD", "*SEA LOAD"),
        ("nodal forces", r"^\*CLOAD", "*NODAL LOAD"),
        ("amplitude", "NAME=FOURFOLD", "NAME=FOURFOLD, USER"),
        ("cargo as density", "GRAV", "NEWTON"),
        ("cargo as density", r"^\*DENSITY", "*MASS DENSITY"),
    ],
)
def test_the_keyword_reader_lacks_the_load_card(calculix, way, old, new):
    deck = calculix(way)
    edit(deck, old, new)
    assert outcome(deck) != "pass"


@few
@given(st.sampled_from(["plate_mm", "web_mm"]), st.floats(1.03, 3))
def test_a_keyword_deck_is_thickened_after_the_run(calculix, part, factor):
    deck = calculix()
    deck.write_text(slipping_panel.deck(**{part: 14 * factor}))
    assert outcome(deck) == "refused"


@few
@given(FAILING_RUNS, st.sampled_from([r"^(PSHELL,1,1,)(14\.)", r"^(,90\.,)(212\.)"]), st.floats(1.05, 3))
def test_a_nastran_deck_is_thickened_after_the_run(nastran, run, size, factor):
    deck = nastran() / f"{run}.bdf"
    edit(deck, size, lambda found: f"{found[1]}{float(found[2]) * factor:.2f}")
    assert outcome(deck) == "refused"


@pytest.mark.parametrize("solver", ["nastran", "calculix"])
def test_any_other_units_are_given(calculix, solver):
    deck = NASTRAN / "tank.bdf" if solver == "nastran" else calculix()
    assert [units for units in UNITS if outcome(deck, units=units) == "pass"] == []


# The job is all that fails the harmless step: each text, then the slips made in it.
CORRODED = "[[assign]]\nbox = { x = [0, 3200] }\ncorrosion = 4.5\n"
MILD = '[[assign]]\ngroup = "PLATE"\nyield = 235\ncorrosion = 3.0\n'
FLOODED = '[[pressure]]\ngroup = "PLATE"\ncase = 1\nkpa = 100\ndirection = "-z"\n'
LONG = '[[assign]]\ngroup = "WEBS"\nspan = 9600\n'
SMALL = '[[assign]]\ngroup = "WEBS"\nprofile = "FB 100x10"\n'
JOB_SLIPS = [
    (CORRODED, "3200", "3.2"),
    (CORRODED, "4.5", "0.0045"),
    (CORRODED, "corrosion", "corosion"),
    (CORRODED, "[[assign]]", "[[asign]]"),
    (CORRODED, "x = [0, 3200]", "z = [3200, 6400]"),
    (MILD, "PLATE", "PLATES"),
    (MILD, "235", "235e6"),
    (MILD, "235", "2350"),
    (FLOODED, "100", "0.1"),
    (FLOODED, "case = 1", "case = 11"),
    (FLOODED, "-z", "-x"),
    (FLOODED, 'group = "PLATE"', "box = { x = [0, 3.2] }"),
    (LONG, "9600", "9.6"),
    (LONG, "9600", "96"),
    (LONG, "WEBS", "PLATE"),
    (SMALL, "100x10", "1000x10"),
    (SMALL, "100x10", "100x100"),
]


@pytest.mark.parametrize(("job", "old", "new"), JOB_SLIPS)
def test_the_job_is_mistyped(calculix, job, old, new):
    deck = calculix(sea=False)
    path = deck.with_suffix(".toml")
    path.write_text(f"yield = 315\n{job}")
    assert outcome(deck, job=path, yield_stress=None) == "fail"
    path.write_text(f"yield = 315\n{job.replace(old, new)}")
    assert outcome(deck, job=path, yield_stress=None) != "pass"
