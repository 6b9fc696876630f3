"""The rule formulae against published, tabulated and classical values. No solver is needed."""

from math import pi, sqrt
from pathlib import Path

import numpy as np

from benchmarks.verification import ROOT
from benchmarks.verification.markdown import compared, deviation, section_of, table
from fepost.rules import Edges, Plates, Stresses, Trace, s35
from fepost.rules.interface import PanelSet
from fepost.rules.registry import rule_set
from fepost.rules.s35.pillars import check_pillars
from fepost.rules.shapes import Curvature, Pillars, PillarSection, Stiffeners
from fepost.tools.calc import calculate

DATA = ROOT / "tests" / "data"
HEADER = "Case", "Reference", "fepost", "Deviation"


def sections() -> list[str]:
    return [published(), tabulated(), classical()]


def buckling_factor(
    alpha: float, axis: str, psi: float = 1, edges: Edges = Edges.SIMPLY_SUPPORTED, free_peak: bool = False
) -> tuple[int, float]:
    """The rule's case and its elastic buckling stress over sigma_E, under a stress `x`, `y` or `tau`."""
    trace, stress = Trace(), {"tau" if axis == "tau" else f"sigma_{axis}": 1}
    s35.check_plates(
        Plates(a=800 * alpha, b=800, t=10, yield_stress=235, edges=edges),
        Stresses(**stress, psi_x=psi, psi_y=psi, peak_at_free_edge=free_peak),
        s35.PROFILES["s35"],
        trace,
    )
    return int(trace[f"case_{axis}"][0]), trace[f"K_{axis}"][0] / (sqrt(3) if axis == "tau" else 1)


def euler_stress(section: PillarSection, **sizes: float) -> float:
    """The rule's elastic column stress of a pillar 4 m long."""
    trace, pillar = Trace(), Pillars(section=section, length=4000, yield_stress=235, **sizes)
    check_pillars(pillar, np.array([10.0]), s35.PROFILES["s35"], trace)
    return trace["sigma_EC"][0]


def published() -> str:
    plate = Plates(a=3400, b=1350, t=12, yield_stress=235, youngs_modulus=210000, method_a=True)
    result = s35.check_plates(plate, Stresses(sigma_x=37.14, sigma_y=25.12, tau=16.34), s35.PROFILES["s35"])
    return section_of(
        "Published plate case",
        "SDC Verifier's hand calculation: a plate 3400 x 1350 x 12 with E = 210000 and a yield stress of "
        "235, under `sigma_x` = 37.14, `sigma_y` = 25.12 and `tau` = 16.34. The inputs are from its UR S35 "
        "benchmark and the result, given to three digits, from its BV NR615 benchmark of the same model. "
        "Method A and `S = 1` are inferred from the match.",
        table(HEADER, [compared("`eta`", 0.567, result.eta[0], 5)]),
    )


def tabulated() -> str:
    rows = []
    for name, column in (("s35", "expected_eta_act"), ("bki", "expected_eta_act_bki")):
        found = calculate(DATA / "s35_panels.csv", rule_set(name)).table
        rows.append(_worst(f"plane panels, `{name}`", found[column].astype(float), found["eta_act"]))
    given = np.genfromtxt(DATA / "s35_curved.csv", delimiter=",", names=True)
    sides, normal = (
        (given["axial_length"], given["arc_length"]),
        (given["sigma_axial"], given["sigma_tangential"]),
    )
    along_a = sides[0] >= sides[1]
    panels = PanelSet(
        plates=Plates(
            a=np.maximum(*sides),
            b=np.minimum(*sides),
            t=given["t"],
            yield_stress=given["yield"],
            method_a=True,
        ),
        stiffeners=Stiffeners(),
        curvature=Curvature(radius=given["radius"], axis_along_a=along_a),
    )
    loads = Stresses(
        sigma_x=np.where(along_a, *normal), sigma_y=np.where(~along_a, *normal), tau=given["tau"]
    )
    rows.append(
        _worst("curved plates", given["expected_eta"], rule_set("s35").prepare(panels)(loads).eta_act)
    )
    return section_of(
        "Reference rows",
        "The tables in `tests/data` come from a separate scalar program with the same reading of the rule, "
        "so they test the coding alone. Each line is the `eta_act` that deviates most.",
        table(HEADER, rows),
    )


def _worst(label: str, expected: np.ndarray, found: np.ndarray) -> list[str]:
    at = np.abs(found / expected - 1).argmax()  # a NaN wins, and stops the run
    share = f"{100 * (found[at] / expected[at] - 1):+.5f} %"
    return [*compared(f"{len(found)} {label}", expected[at], found[at], 7)[:3], share]


def classical() -> str:
    plates = (
        ("compression along, `(m/alpha + alpha/m)^2`", 4.0, 3, "x"),
        ("the same; the rule takes the lower bound", (2 / 1.5 + 1.5 / 2) ** 2, 1.5, "x"),
        ("in-plane bending", 23.9, 2, "x", -1),
        ("compression across, `(1 + 1/alpha^2)^2`", (1 + 1 / 9) ** 2, 3, "y"),
        (
            "a long edge free, `6 (1 - nu)/pi^2 + 1/alpha^2`",
            6 * 0.7 / pi**2 + 1 / 25,
            5,
            "x",
            1,
            Edges.LONG_FREE,
        ),
        (
            "compression across a clamped strip, from the floor of case 10",
            4.0,
            100,
            "y",
            1,
            Edges.ALL_CLAMPED,
        ),
        ("shear", 9.34, 1, "tau"),
        ("shear of a strip", 5.35, 100, "tau"),
    )
    rows = []
    for label, theory, *arguments in plates:
        case, factor = buckling_factor(*arguments)
        rows.append(compared(f"Case {case}, `alpha` = {arguments[0]}: {label}", theory, factor))
    euler = pi**2 * 206000 * (200**2 + 180**2) / 16 / 4000**2
    tube = euler_stress(PillarSection.TUBE, depth=200, tw=10)
    return section_of(
        "Classical solutions",
        "Elastic buckling stress over `sigma_E` of simply supported plates, against the closed forms and "
        "textbook constants of thin-plate theory. For shear this is the rule's `K` over the square root of "
        "3.",
        table(HEADER, [*rows, compared("Euler stress of a pinned tube 200 x 10, 4 m long", euler, tube)]),
    )


def puls(path: Path) -> str:
    found = calculate(path, rule_set("s35")).table
    ratio = found["eta_act"] / found["puls_ultimate"].astype(float)
    figures = {
        "Lowest": ratio.min(),
        "Median": np.median(ratio),
        "Mean": ratio.mean(),
        "Highest": ratio.max(),
    }
    by_plate = (found["eta_plate"] >= found["eta_act"]).sum()
    return section_of(
        "PULS",
        f"{len(ratio)} stiffened panels with results of DNV's semi-analytical PULS, stored in "
        "audunarn/ANYstructure (`anystruct/ship_section_example.txt`, commit da116f11, MIT licence). The "
        "data is not distributed with fepost. PULS is another method, so only a band can be expected, and "
        f"the side on which the pressure acts is assumed. The plate governs {by_plate} panels, so "
        f"stiffeners are tested weakly. fepost is below PULS, the less safe side, in {(ratio < 1).sum()}.",
        table(
            ("Over the panels", "`eta_act` / PULS", "Deviation"),
            ([name, f"{value:.3f}", deviation(1, value)] for name, value in figures.items()),
        ),
    )
