"""How the product asks a rule set, with the answers for one that lacks the optional members."""

from dataclasses import replace

import numpy as np

from fepost.rules.arrays import Bools, Floats, Ints
from fepost.rules.interface import (
    Conventions,
    GirderLimit,
    Kind,
    MemberTable,
    PanelCheck,
    PanelResult,
    PanelSet,
    PressureLimit,
    Requirement,
    RuleSet,
    StressLimit,
)
from fepost.rules.members import Stresses
from fepost.rules.trace import Trace


def conventions(rules: RuleSet) -> Conventions:
    """What the rule book settles beside its formulae."""
    return getattr(rules, "conventions", Conventions())


def allowables(rules: RuleSet, criterion: str) -> Floats:
    """eta_all of each `Kind` of member."""
    return np.array([rules.allowable(criterion, kind) for kind in Kind])


def model_names(rules: RuleSet) -> tuple[str, ...]:
    """The panel models, by 2 * is stiffened + is method A."""
    return ("UP-B", "UP-A", "SP-B", "SP-A") if conventions(rules).has_methods else ("UP", "UP", "SP", "SP")


def takes_peak_stresses(rules: RuleSet, is_web: Bools) -> Bools:
    """Which panels are checked under the peaks of their normal stresses, and not under S35's means."""
    book = conventions(rules)
    return bool(book.peak_stress_clause) & (book.checks_web_compression | ~is_web)


def with_safety_factor(rules: RuleSet, panels: PanelSet) -> PanelSet:
    """`panels` with the rule set's S where the user gave none. Rows hold NaN there, as S may vary by case."""
    given = panels.plates.safety_factor
    filled = rules.safety_factor if given is None else np.where(np.isnan(given), rules.safety_factor, given)
    return replace(panels, plates=replace(panels.plates, safety_factor=filled))


def prepare_for(rules: RuleSet, panels: PanelSet, trace: Trace | None = None) -> PanelCheck:
    """`rules.prepare` for the rows of a check, stored or not. `rules` is that of one load case.

    The plate check of a beam's wall is that beam's own, so it stands where a stiffener's would.
    """
    check, is_wall = rules.prepare(with_safety_factor(rules, panels), trace), panels.plates.is_beam_wall

    def with_walls(stresses: Stresses) -> PanelResult:
        result = check(stresses)
        return replace(
            result,
            eta_stiffener=np.where(is_wall, result.eta_act, result.eta_stiffener),
            stiffener_mode=np.where(is_wall, result.mode, result.stiffener_mode),
        )

    return with_walls if is_wall.any() else check


def stress_warnings(rules: RuleSet, panels: PanelSet, stresses: Stresses) -> list[tuple[Bools, str]]:
    """The warnings that depend on the load, if the rule set has such."""
    own = getattr(rules, "stress_warnings", None)
    return own(with_safety_factor(rules, panels), stresses) if own else []


def slenderness_requirements(rules: RuleSet, member: str, table: MemberTable) -> list[Requirement]:
    """The slenderness limits of the panels, stiffeners or pillars, if the rule set has such."""
    own = getattr(rules, "slenderness_requirements", None)
    return own(member, table) if own else []


def girder_limit(rules: RuleSet, panels: PanelSet, span: Floats, inertia: Floats) -> GirderLimit | None:
    """What stiffeners may carry on girders of this span and inertia, if the rule set has such a check."""
    own = getattr(rules, "girder_limit", None)
    return own(with_safety_factor(rules, panels), span, inertia) if own else None


def pressure_limit(rules: RuleSet, panels: PanelSet) -> PressureLimit | None:
    """What the stiffeners bear within the limits of their bending and shear, if the rule set has such."""
    own = getattr(rules, "pressure_limit", None)
    return own(panels) if own else None


def stress_limits(rules: RuleSet, duty: Ints, yield_stress: Floats, modulus: Floats) -> list[StressLimit]:
    """The mandatory limits of elements of these duties and materials, if the rule set has such."""
    own = getattr(rules, "stress_limits", None)
    return own(duty, yield_stress, modulus) if own else []
