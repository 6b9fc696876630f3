"""The result readers on small models that ccx solves during the test."""

import gzip
import re
import shutil
import subprocess
from functools import cache

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from fepost.model import FactKind, InputError, read_model
from fepost_adapters.calculix.results import columns, find_results, is_calculix_result

SHELL_TYPES = ["S3", "S4", "S4R", "S6", "S8", "S8R"]
TILTED = Rotation.from_euler("xyz", [25, -20, 35], degrees=True).as_matrix()
BULKHEAD = np.array([[0, 0, 1], [1, 0, 0], [0, 1, 0]], float)
LENGTH, WIDTH, THICKNESS, FORCE = 400.0, 300.0, 10.0, 1e5
GLOBAL = "*EL PRINT, ELSET=EALL, GLOBAL=YES\nS\n"
LOCAL = "*EL PRINT, ELSET=EALL\nS\n"
FRD = "*EL FILE\nS\n"


def node(i, j):
    return 1 + i + 9 * j


def plate(kind="S4", axes=TILTED, noise=0.0, beam="", section=""):
    """4 x 3 cells on supports that take no load; with `beam`, a 20 x 10 bar along the first edge."""
    cells = []
    for i in range(0, 8, 2):
        for j in range(0, 6, 2):
            a, b, c, d = np.array([(i, j), (i + 2, j), (i + 2, j + 2), (i, j + 2)])
            for corners in [(a, b, c), (a, c, d)] if kind in ("S3", "S6") else [(a, b, c, d)]:
                middles = (np.array(corners) + np.roll(corners, -1, axis=0)) // 2
                cells.append([node(*p) for p in (*corners, *(middles if kind[1] in "68" else ()))])
    random = np.random.default_rng(1)
    lines = ["*NODE, NSET=NALL"]
    for number in sorted({each for cell in cells for each in cell}):
        xyz = axes @ [50 * ((number - 1) % 9), 50 * ((number - 1) // 9), noise * random.normal()]
        lines.append(f"{number}, " + ", ".join(f"{value:.12e}" for value in xyz))
    lines.append(f"*ELEMENT, TYPE={kind}, ELSET=PLATE")
    lines += [", ".join(map(str, [11 + at, *cell])) for at, cell in enumerate(cells)]
    if beam:
        lines.append(f"*ELEMENT, TYPE={beam}, ELSET=BAR")
        step = 1 if beam.startswith("B32") else 2
        lines += [", ".join(map(str, [101 + i, *range(1 + i, 4 + i, step)])) for i in range(0, 8, 2)]
    lines += ["*ELSET, ELSET=EALL", "PLATE, BAR" if beam else "PLATE", "*ELSET, ELSET=FEW", "11, 12, 15"]
    lines += ["*MATERIAL, NAME=STEEL", "*ELASTIC", "206000, 0.3", "*DENSITY", "7.85e-9"]
    lines += ["*ORIENTATION, NAME=SKEW", "1, 2, 0.5, -2, 1, 0"] if section else []
    lines += [f"*SHELL SECTION, ELSET=PLATE, MATERIAL=STEEL{section}", f"{THICKNESS}"]
    if beam:
        normal = ", ".join(f"{value:.12f}" for value in axes[:, 2])
        lines += ["*BEAM SECTION, ELSET=BAR, MATERIAL=STEEL, SECTION=RECT", "20, 10", normal]
    _, across, out = 1 + np.abs(axes).argmax(axis=0)
    lines += ["*BOUNDARY", "1, 1, 3", f"{node(8, 0)}, {across}", f"{node(8, 0)}, {out}"]
    return "\n".join([*lines, f"{node(0, 6)}, {out}", ""])


def squeeze(scale=1.0, axes=TILTED):
    """Two opposite forces along the plate's diagonal."""
    force = scale * FORCE * axes @ [0.8, 0.6, 0]
    pairs = ((1, force), (node(8, 6), -force))
    return "*CLOAD\n" + "".join(f"{n}, {k + 1}, {f[k]:.10e}\n" for n, f in pairs for k in range(3))


def static(requests="", scale=1.0, axes=TILTED, card="*STEP\n*STATIC\n"):
    return f"{card}{squeeze(scale, axes)}{requests}*END STEP\n"


@pytest.fixture(scope="module")
def solved(ccx, tmp_path_factory):
    """The folder in which ccx solved a deck. Many tests want the same deck."""

    @cache
    def folder_of(text, name):
        folder = tmp_path_factory.mktemp("solved")
        (folder / f"{name}.inp").write_text(text)
        log = subprocess.run([ccx, name], cwd=folder, capture_output=True, text=True, check=False).stdout
        assert "Job finished" in log, log[-600:]
        return folder

    return folder_of


@pytest.fixture
def solve(solved, tmp_path):
    def run(text, name="job"):
        shutil.copytree(solved(text, name), tmp_path, dirs_exist_ok=True, copy_function=shutil.copyfile)
        return tmp_path / f"{name}.inp"

    return run


def results(deck, *suffixes):
    return read_model(deck, [deck.with_suffix(suffix) for suffix in suffixes])


def membrane(deck, *suffixes):
    return results(deck, *suffixes).cases[-1].read().membrane


def edit(path, change):
    path.write_text(change(path.read_text()))


def assert_close(found, expected, share):
    assert np.isfinite(expected).all()
    np.testing.assert_allclose(found, expected, atol=share * np.abs(expected).max(), rtol=0)


@pytest.mark.parametrize("kind", SHELL_TYPES)
def test_mean_stress_balances_the_load(solve, kind):
    """Equilibrium: the volume integral of stress is the sum of position times force."""
    model = results(solve(plate(kind) + static(GLOBAL)))
    tensor = model.geometry.to_global(model.cases[0].read().membrane)
    x, y, z = TILTED @ [0.8, 0.6, 0]
    expected = -FORCE * np.hypot(LENGTH, WIDTH) * np.array([x * x, y * y, z * z, x * y, y * z, z * x])
    assert_close(THICKNESS * model.geometry.area @ tensor, expected, 1e-5)
    assert not any("averaged" in warning for warning in model.warnings)


@pytest.mark.parametrize("kind", SHELL_TYPES)
@pytest.mark.parametrize(
    ("axes", "noise", "section"),
    [(TILTED, 2.0, ""), (BULKHEAD, 0.0, ""), (BULKHEAD, 0.05, ""), (TILTED, 2.0, ", ORIENTATION=SKEW")],
    ids=["warped", "bulkhead", "noisy bulkhead", "oriented"],
)
def test_local_axes_give_what_the_solver_prints_in_global_axes(solve, kind, axes, noise, section):
    mesh = plate(kind, axes, noise, section=section)
    local, in_global = (
        solve(mesh + static(LOCAL, axes=axes)),
        solve(mesh + static(GLOBAL, axes=axes), "other"),
    )
    assert_close(membrane(local), membrane(in_global), 1e-5)


def uniform(kind, requests, beam=""):
    """Strain 0.001 along the plate and free contraction: 206 MPa, in a bar too."""
    mesh = plate(kind, np.eye(3)[[1, 0, 2]] * [1, -1, 1], beam=beam).split("*BOUNDARY")[0]
    used = [int(number) for number in re.findall(r"^(\d+), \S+e", mesh, re.MULTILINE)]
    held = "".join(f"{n}, 2, 2, {0.05 * ((n - 1) % 9):.6f}\n{n}, 3, 3\n" for n in used)
    return f"{mesh}*STEP\n*STATIC\n*BOUNDARY\n1, 1, 1\n{held}{requests}*END STEP\n"


ROUTES = {
    "dat": GLOBAL,
    "3D": FRD,
    "2D": "*EL FILE, OUTPUT=2D\nS\n",
    "binary": "*NODE OUTPUT\nU\n*ELEMENT OUTPUT\nS\n",
    "binary 2D": "*ELEMENT OUTPUT, OUTPUT=2D\nS\n",
}


@pytest.mark.parametrize("route", ROUTES)
@pytest.mark.parametrize(
    ("kind", "beam"),
    [("S3", "B31"), ("S4", "B31"), ("S4R", ""), ("S6", "B32"), ("S8", "B32"), ("S8R", "B32R")],
)
def test_every_route_gives_hookes_law(solve, kind, beam, route):
    model = results(solve(uniform(kind, ROUTES[route], beam)))
    case = model.cases[0].read()
    assert_close(
        model.geometry.to_global(case.membrane), np.tile([0, 206, 0, 0, 0, 0], (len(model.shells), 1)), 1e-3
    )
    np.testing.assert_allclose(case.axial, [206] * (4 if beam else 0), rtol=1e-3)
    assert any("nodally averaged" in warning for warning in model.warnings) == (route != "dat")
    assert any("OUTPUT=2D" in warning for warning in model.warnings) == ("2D" in route)


@pytest.mark.parametrize("kind", SHELL_TYPES)
def test_frd_routes_agree_on_a_varying_field(solve, kind):
    """On one flat plate all hold the same nodal means. S8's 2D output differs in the solver's own file."""
    expected = membrane(solve(plate(kind) + static(FRD)))
    for requests in [ROUTES["binary"], "*EL FILE, GLOBAL=NO\nS\n"] + [ROUTES["2D"]] * (kind != "S8"):
        assert_close(membrane(solve(plate(kind) + static(requests))), expected, 1e-4)


@pytest.mark.parametrize("kind", ["B31", "B31R", "B32"])
def test_axial_stress_of_a_bent_beam_is_force_over_area(solve, kind):
    """A skew cantilever of 20 x 10 with 1000 N along it and 20 N across."""
    numbers = range(1, 10, 1 if kind == "B32" else 2)
    nodes = "".join(f"{n}, {30 * n}, {40 * n}, 0\n" for n in numbers)
    beams = "".join(f"{n}, {', '.join(map(str, range(n, n + 3, numbers.step)))}\n" for n in (1, 3, 5, 7))
    deck = solve(
        f"*NODE\n{nodes}*ELEMENT, TYPE={kind}, ELSET=EALL\n{beams}*MATERIAL, NAME=STEEL\n*ELASTIC\n"
        "206000, 0.3\n*BEAM SECTION, ELSET=EALL, MATERIAL=STEEL, SECTION=RECT\n20, 10\n0, 0, 1\n"
        f"*BOUNDARY\n1, 1, 6\n*STEP\n*STATIC\n*CLOAD\n9, 1, 600\n9, 2, 800\n9, 3, 20\n{LOCAL}*END STEP\n"
    )
    np.testing.assert_allclose(results(deck).cases[0].read().axial, [5.0] * 4, rtol=1e-4)


def test_frd_in_unlike_local_axes_gives_no_stress(solve):
    deck = solve(plate("S4", BULKHEAD, 0.05) + static("*EL FILE, GLOBAL=NO\nS\n", axes=BULKHEAD))
    case = results(deck).cases[0].read()
    assert np.isnan(case.membrane).all()
    assert "unlike axes" in case.warnings[0]


def test_section_forces_are_not_taken_for_stresses(solve):
    model = results(solve(uniform("S4", "*EL FILE, SECTION FORCES, OUTPUT=2D\nS\n", "B31")))
    case = model.cases[0].read()
    assert model.shells.ids[np.isnan(case.membrane[:, 0])].tolist() == [11, 14, 17, 20]
    assert np.isnan(case.axial).all()
    assert np.nanmax(case.membrane) == pytest.approx(206, rel=1e-3)
    assert "SECTION FORCES" in case.warnings[0]


FREQUENCY = "*STEP\n*FREQUENCY\n2\n*END STEP\n"
BUCKLE = f"*STEP\n*BUCKLE\n2\n{squeeze(0.1)}*END STEP\n"
RAMP = "*STEP, NLGEOM\n*STATIC, DIRECT\n0.25, 1\n"


@pytest.mark.parametrize("suffixes", [(".dat",), (".frd",), (".dat", ".frd")])
def test_only_the_ends_of_static_steps_are_cases(solve, suffixes):
    """The loads are in known ratios, and too small for NLGEOM to matter."""
    requests = GLOBAL + "*EL PRINT, ELSET=FEW\nS\n*NODE PRINT, NSET=NALL\nU\n" + FRD
    steps = [static(requests, 0.01), FREQUENCY, static(scale=0.02), BUCKLE, FREQUENCY, BUCKLE]
    steps += [static(scale=0.03, card="*STEP\n*STATIC\n1, 5\n")]
    steps += [static(scale=0.04, card="*STEP\n*STATIC, TIME RESET\n")]
    steps += [static(scale=0.05, card="*STEP\n*STATIC, TOTAL TIME AT START=100\n")]
    steps += [static(scale=0.06, card=RAMP), BUCKLE]
    model = results(solve(plate() + "".join(steps)), *suffixes)
    assert [case.id for case in model.cases] == ["1", "3", "7", "8", "9", "10"]
    assert {case.source.suffix for case in model.cases} == {suffixes[0]}
    for ratio, case in enumerate(model.cases, start=1):
        assert_close(case.read().membrane, ratio * model.cases[0].read().membrane, 1e-3)


@pytest.mark.parametrize("suffix", [".dat", ".frd"])
def test_perturbation_step_is_added_to_its_base_state(solve, suffix):
    """ccx prints the change alone, and the loads are too small to stiffen the plate: 1 + 2 = 3."""
    steps = static(GLOBAL + FRD, 0.01) + static(scale=0.02, card="*STEP, PERTURBATION\n*STATIC\n") + static()
    cases = results(solve(plate() + steps), suffix).cases
    assert [(case.id, case.facts) for case in cases] == [("1", ()), ("2", ()), ("3", ())]
    assert_close(cases[1].read().membrane, 3 * cases[0].read().membrane, 1e-3)


def test_modes_alone_give_no_case(solve):
    model = results(solve(plate() + BUCKLE.replace("*END", GLOBAL + FRD + "*END")))
    assert not model.cases
    assert "no *STATIC step" in model.no_cases_remedy


def test_no_stress_request_gives_the_remedy(solve):
    model = results(solve(plate() + static("*NODE FILE\nU\n")))
    assert not model.cases
    assert "*EL PRINT" in model.no_cases_remedy


def test_step_without_a_request_is_named(solve):
    model = results(solve(plate() + static() + static(GLOBAL, 2)))
    assert [case.id for case in model.cases] == ["2"]
    assert [fact.subject for fact in model.facts if fact.kind == FactKind.UNSOLVED_CASE] == ["1"]


def test_unfinished_step_is_refused(solve):
    deck = solve(plate() + static(GLOBAL, 0.01, card=RAMP))
    edit(deck.with_suffix(".dat"), lambda text: text[: text.rindex(" stresses")])
    with pytest.raises(InputError, match=r"step 1 did not reach its end.*0\.75 of 1"):
        results(deck, ".dat")


def test_missing_last_step_is_refused(solve):
    deck = solve(plate() + static(GLOBAL) + static(scale=2))
    edit(deck.with_suffix(".dat"), lambda text: text[: text.rindex(" stresses")])
    with pytest.raises(InputError, match="step 2 asks for stresses"):
        results(deck, ".dat")


def test_subset_leaves_the_rest_nan_unless_the_frd_has_it(solve):
    whole = membrane(solve(plate() + static(GLOBAL), "whole"))
    deck = solve(plate() + static("*EL PRINT, ELSET=FEW\nS\n" + FRD))
    printed = np.isin(results(deck).shells.ids, [11, 12, 15])
    assert np.isnan(membrane(deck, ".dat")[~printed]).all()
    assert len(results(deck).cases) == 1
    assert_close(membrane(deck)[printed], whole[printed], 1e-5)
    np.testing.assert_array_equal(membrane(deck)[~printed], membrane(deck, ".frd")[~printed])


def test_element_printed_twice_counts_once(solve):
    once = membrane(solve(plate() + static(GLOBAL), "once"))
    for requests in (LOCAL + GLOBAL, GLOBAL + LOCAL):
        np.testing.assert_array_equal(membrane(solve(plate() + static(requests))), once)


def test_element_missing_from_a_table_is_nan(solve):
    deck = solve(plate() + static(GLOBAL))
    edit(deck.with_suffix(".dat"), lambda text: re.sub(r"(?m)^ +13 .*\n", "", text))
    case = results(deck).cases[0].read()
    assert np.flatnonzero(np.isnan(case.membrane).any(axis=1)).tolist() == [2]
    assert ["such as 13" in fact.text for fact in case.facts if fact.kind == FactKind.FOREIGN_RESULTS] == [
        True
    ]


@pytest.mark.parametrize(
    ("suffix", "change", "message"),
    [
        (".dat", lambda text: text[:-30], "cut short"),
        (".dat", lambda text: "".join(text.splitlines(True)[:-3]), "cut short"),
        (".dat", lambda text: "".join(text.splitlines(True)[:-8]), "cut short"),
        (".dat", lambda text: text.replace("        13   ", "       913   "), "913 is not in the deck"),
        (".dat", lambda text: re.sub(r"(?m)^ +13   4 .*\n", "", text), "line 23.*point is missing"),
        (".dat", lambda text: re.sub(r"(?m)^( +13   4 ..).*", r"\1", text), "line 23.*incomplete"),
        (".dat", lambda text: re.sub(r"(?m)^( +13   4 ...)..", r"\1xy", text), "line 23.*not a number"),
        (".dat", lambda text: text.replace("0.1000000E+01", "0.2000000E+01"), "another model"),
        (".dat", lambda text: "Nothing of the kind\n", "not a CalculiX result"),
        (".frd", lambda text: text[: len(text) // 2], "cut short"),
        (".frd", lambda text: text[:7], "cut short"),
        (".frd", lambda text: text.replace(" -1        13    1", " -1       913    1"), "913 is not in"),
    ],
)
def test_bad_result_files_are_refused(solve, suffix, change, message):
    deck = solve(plate() + static(GLOBAL + FRD))
    edit(deck.with_suffix(suffix), change)
    with pytest.raises(InputError, match=message) as refusal:
        membrane(deck, suffix)
    assert refusal.value.remedy


@pytest.mark.parametrize(
    ("requests", "mesh", "message"),
    [
        (GLOBAL, plate("S4R"), "8 integration points"),
        (FRD, plate("S8R"), "not the deck's S8R"),
        (FRD, plate(noise=5), "does not lie where"),
        (GLOBAL + FRD, plate(axes=np.eye(3)), "does not lie where"),
        (ROUTES["2D"], plate(noise=0.5), "does not lie where"),
        (ROUTES["2D"], plate().replace("11, 1, 3, 21, 19", "11, 3, 21, 19, 1"), "other nodes"),
    ],
    ids=["points", "type", "moved", "turned", "moved 2D", "connectivity"],
)
def test_results_of_another_model_are_refused(solve, requests, mesh, message):
    deck = solve(plate() + static(requests))
    deck.write_text(mesh + static(requests))
    with pytest.raises(InputError, match=f"another model.*{message}"):
        results(deck)


def test_modes_that_the_deck_lacks_are_refused(solve):
    deck = solve(plate() + static(GLOBAL + FRD) + FREQUENCY + static())
    deck.write_text(plate() + static(GLOBAL + FRD) + static())
    for suffix in (".dat", ".frd"):
        with pytest.raises(InputError, match="another model"):
            results(deck, suffix)


@pytest.mark.parametrize("suffix", [".dat", ".frd"])
@pytest.mark.parametrize("beam", ["B31", "B32R"])
@pytest.mark.parametrize(
    ("old", "new", "message"),
    [(f"\n{THICKNESS}\n", "\n12\n", "of 10, against 12"), ("\n20, 10\n", "\n20, 8\n", "10, against 20 x 8")],
)
def test_a_scantling_changed_after_the_run_is_refused(solve, suffix, beam, old, new, message):
    """A .dat tells nothing of it, but the .frd beside it does."""
    deck = solve(
        plate("S4" if beam == "B31" else "S8R", beam=beam, section=", OFFSET=0.5") + static(GLOBAL + FRD)
    )
    (match,) = (fact for fact in results(deck, suffix).facts if fact.kind == FactKind.MATCHED_RESULTS)
    assert "the deck's mesh and thicknesses" in match.text
    edit(deck, lambda text: text.replace(old, new))
    with pytest.raises(InputError, match=message):
        results(deck, suffix)


def test_a_stiffener_added_after_the_run_is_refused(solve):
    deck = solve(plate() + static(FRD))
    deck.write_text(plate(beam="B31") + static(FRD))
    with pytest.raises(InputError, match="lacks element 101"):
        results(deck)


def test_a_dat_alone_says_that_its_match_is_untested(solve):
    deck = solve(plate() + static(GLOBAL + FRD))
    edit(deck.with_suffix(".frd"), lambda text: text[:7])
    assert any("could not be tested" in fact.text for fact in results(deck, ".dat").facts)


def long_exponents(text):
    return re.sub(r" ?(-?\d\.\d{5}E[+-])(\d\d)(?!  )", r"\g<1>0\2", text)


def short_ids(text):
    text = re.sub(r"(?m)^( -[12]) {5}", r"\1", text)
    text = re.sub(r"(?m)^( -2.{5})(.*)", lambda m: m[1] + re.sub(r" {5}(.{5})", r"\1", m[2]), text)
    return re.sub(r"(?m)^((?:    [23]|  100)C.*)1$", r"\g<1>0", text)


@pytest.mark.parametrize(
    ("suffix", "change"),
    [
        (".frd", long_exponents),
        (".frd", short_ids),
        (".frd", lambda text: text.replace(".", ",")),
        (".frd", lambda text: text.replace("\n", "\r\n")),
        (".dat", lambda text: text.replace("\n", "\r\n")),
        (".dat", lambda text: re.sub(r" +\n", "\n", text)),
        (".dat", lambda text: "\n" + " " * 24 + "S T E P       1\n\n\n   INCREMENT     1\n\n" + text),
    ],
)
def test_other_spellings_give_the_same_numbers(solve, suffix, change):
    """The solver's file is rewritten here as other builds are reported to write it."""
    deck = solve(plate("S8R") + static(LOCAL + FRD))
    expected, before = membrane(deck, suffix), deck.with_suffix(suffix).read_bytes()
    edit(deck.with_suffix(suffix), change)
    assert deck.with_suffix(suffix).read_bytes() != before
    assert_close(membrane(deck, suffix), expected, 1e-12)


@pytest.mark.parametrize("requests", [LOCAL, FRD, ROUTES["binary"]])
def test_chunk_size_and_compression_change_nothing(solve, monkeypatch, requests):
    deck = solve(plate("S8", beam="B32") + static(requests, 0.1) + FREQUENCY + static())
    expected = results(deck).cases[1].read()
    for path in find_results(deck):
        path.with_name(path.name + ".gz").write_bytes(gzip.compress(path.read_bytes()))
        path.unlink()
    monkeypatch.setattr(columns, "CHUNK_BYTES", 4001)
    found = results(deck).cases[1].read()
    assert_close(found.membrane, expected.membrane, 1e-12)
    assert_close(found.axial, expected.axial, 1e-12)


def test_files_of_two_runs_give_two_sets_of_cases(solve):
    deck = solve(plate() + static(GLOBAL))
    copy = shutil.copy(deck.with_suffix(".dat"), deck.with_name("again.dat"))
    assert [case.id for case in read_model(deck, [deck.with_suffix(".dat"), copy]).cases] == [
        "job:1",
        "again:1",
    ]


@pytest.mark.parametrize(("width", "spelling"), [(14, "{:14.6E}"), (12, "{:12.5E}")])
def test_numbers_match_pythons_float(width, spelling):
    random = np.random.default_rng(0)
    fields = [spelling.format(v) for v in random.normal(size=600) * 10.0 ** random.integers(-90, 90, 600)]
    odd = {"-1.0525-102": -1.0525e-102, "NaN": np.nan, "Infinity": np.nan, "*" * 12: np.nan, "12.5": 12.5}
    text = "".join(fields + [field.rjust(width) for field in odd]).encode()
    found = columns.reals(np.frombuffer(text, np.uint8).reshape(-1, 5 * width), 0, 5, width)
    np.testing.assert_allclose(found.ravel(), [*map(float, fields), *odd.values()], rtol=1e-14)


def test_results_are_told_by_content(tmp_path):
    files = {
        "a.dat": "1\n\n   Abaqus 2023\n\n E I G E N V A L U E    O U T P U T\n",
        "b.dat": "SOL 101\nCEND\nBEGIN BULK\n",
        "c.dat": "",
        "d.txt": "\n displacements (vx,vy,vz) for set NALL and time  0.1000000E+01\n",
        "e.txt": "    1C\n",
    }
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    assert [name for name in files if is_calculix_result(tmp_path / name)] == ["d.txt", "e.txt"]
    assert find_results(tmp_path / "a.inp") == []
