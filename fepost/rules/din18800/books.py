"""What differs between the two rule books, and what each leaves to the user."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from math import nan, pi, sqrt
from typing import NamedTuple

from fepost.rules.arrays import Floats
from fepost.rules.common.buckling_factors import sigma_e_exact, sigma_e_rounded
from fepost.rules.din18800.proportions import Cautions, hatch_proportions, naval_proportions
from fepost.rules.din18800.requirements import hatch_requirements, naval_requirements
from fepost.rules.interface import MemberTable, Option, PanelSet, Requirement

U_RESTRAINT = 1.3  # F1 beside a U stiffener, unless the user shows more


class Criterion(NamedTuple):
    meaning: str
    safety_factor: float
    von_mises_share: float = nan  # of the yield stress


class Clauses(NamedTuple):
    """What recorded steps cite."""

    general: str
    interaction: str
    cases: str
    width: str
    lateral: str
    torsional: str


@dataclass(frozen=True, kw_only=True, eq=False)
class Book:
    """One rule book, with a criterion chosen and the user's choices made."""

    name: str
    title: str
    source: str
    is_legacy: bool
    clauses: Clauses
    criteria: Mapping[str, Criterion]
    options: Mapping[str, Option]
    sigma_e: Callable[[Floats, Floats, Floats, Floats], Floats]
    sigma_e_formula: str
    c_eps: float  # in the degree of fixation against torsion
    as_built_in_p_z: bool  # else the net thickness
    proportions: Callable[[PanelSet], Cautions]
    requirements: Callable[[str, MemberTable], list[Requirement]]
    von_mises_clause: str = ""
    net_model_clause: str = ""
    not_checked: tuple[str, ...] = ()
    covers_aluminium: bool = False
    covers_clamped_edges: bool = False
    covers_curved_plates: bool = False
    covers_openings: bool = False
    covers_pillars: bool = False
    covers_u_stiffeners: bool = False

    criterion: str
    sy_origin: str
    poisson_correction: bool = True
    hoop_case: str = "1a"
    cargo_area: bool = False
    aluminium_series: str = "5xxx"
    u_restraint: float = U_RESTRAINT

    @property
    def safety_factor(self) -> float:
        return self.criteria[self.criterion].safety_factor


_POISSON = Option(True, "take the Poisson effect out of FE stresses that are both compressive")

NAVAL = Book(
    name="bki-naval",
    title="BKI Naval Ship Technology (2020), Sec.4",
    source=(
        "BKI Guidelines for Hull Structures and Ship Equipment, Naval Ship Technology (Pt.9 Vol.2, 2020), "
        "Sec.4 F and C.5.3: plane and curved plates, stiffeners and pillars of steel or aluminium"
    ),
    is_legacy=False,
    clauses=Clauses(
        general="BKI Naval Sec.4 F.1.2",
        interaction="BKI Naval Sec.4 F.2.1",
        cases="BKI Naval Table 4.10",
        width="BKI Naval Sec.4 F.2.2",
        lateral="BKI Naval Sec.4 F.3.2",
        torsional="BKI Naval Sec.4 F.3.3",
    ),
    criteria={
        "LCC": Criterion("load case LCC, which the book assigns to buckling", 1.0),
        "LCA": Criterion("load case LCA", 1.1),
        "LCB": Criterion("load case LCB", 1.1),
    },
    options={
        "poisson_correction": _POISSON,
        "sy_origin": Option(
            "direct",
            "what causes the stress across a plate: direct load, bending, or extreme bending as in a "
            "flooded bulkhead",
            ("direct", "bending", "extreme"),
        ),
        "hoop_case": Option(
            "1a", "the case of hoop stress; 1b gives a single curved field a higher capacity", ("1a", "1b")
        ),
        "cargo_area": Option(False, "the pillars stand in a cargo area, where gamma_m is 1.2"),
        "aluminium_series": Option("5xxx", "the alloy series of aluminium pillars", ("5xxx", "6xxx")),
    },
    sigma_e=sigma_e_exact,
    sigma_e_formula="pi^2 E/(12 (1 - nu^2)) (t/b)^2",
    c_eps=0.1,
    as_built_in_p_z=True,
    proportions=naval_proportions,
    requirements=naval_requirements,
    covers_aluminium=True,
    covers_clamped_edges=True,
    covers_curved_plates=True,
    covers_openings=True,
    covers_pillars=True,
    criterion="LCC",
    sy_origin="direct",
)

HATCH = Book(
    name="hatch-s21a",
    title="Hatch covers, Veritas Register of Shipping Part III (2024), 7.10.6",
    source=(
        "Veritas Register of Shipping, Rules for the Classification and Construction of Seagoing Ships, "
        "Part III (2024), 7.10.6: plane plates and stiffeners of steel hatch covers, other than those of "
        "bulk, ore and combination carriers"
    ),
    is_legacy=True,
    clauses=Clauses(
        general="Veritas III 7.10.6.24",
        interaction="Veritas III 7.10.6.25",
        cases="Veritas III Table 7.10.6.26",
        width="Veritas III 7.10.6.29",
        lateral="Veritas III 7.10.6.30",
        torsional="Veritas III 7.10.6.31",
    ),
    criteria={
        "weather": Criterion("the vertical weather load", 1.25, 0.8),
        "other": Criterion("loads other than the vertical weather load", 1.1, 0.9),
    },
    options={
        "poisson_correction": _POISSON,
        "u_restraint": Option(
            1.3,
            "F1 of a plate between U stiffeners; above 1.3 only if non-linear FE shows it",
            (),
            (1.3, 2.0),
        ),
    },
    sigma_e=sigma_e_rounded,
    sigma_e_formula="0.9 E (t/b)^2",
    c_eps=1 / sqrt(0.75 * pi**4),
    as_built_in_p_z=False,
    proportions=hatch_proportions,
    requirements=hatch_requirements,
    von_mises_clause="Veritas III 7.10.6.14",
    net_model_clause="Veritas III 7.10.6.4",
    not_checked=("the deflection, at most 0.0056 of the span (Veritas III 7.10.6.15)",),
    covers_u_stiffeners=True,
    criterion="weather",
    sy_origin="bending",
)
