"""The section of a panel's sheet on the eigenvalue check. The true panel is not solved again."""

import math

from fepost.eigen.idealised import rectangle_factor
from fepost.tools.explain.inputs import quantity
from fepost.tools.explain.retrace import Member, panel_set
from fepost.tools.explain.sheet import Quantity, Section

TITLE = "Eigenvalue check (fepost's own method, not a clause of the rule)"
_METHOD = (
    "A linear buckling analysis of the panel's true outline, thicknesses and element stresses, simply "
    "supported where it is held. The curves of UR S35 turn its elastic factor into eta."
)
_LAMBDA = "slenderness, sqrt(yield/(eigenvalue sigma_rep))"


def eigenvalue_check(member: Member, case: int, position: int, eta_rule: float) -> list[Section]:
    """The section; none where this case was not solved. `eta_rule` is NaN if the rule gives nothing."""

    def stored(name: str) -> float:
        return float(member.load(name, case, position)) if name in member.results else math.nan

    factor, sigma_rep, eta = stored("eigenvalue"), stored("sigma_rep"), stored("eta_eigen")
    if member.kind != "panel" or (math.isnan(factor) and math.isnan(eta)):
        return []
    by_rule = stored("eigenvalue_rule")
    if math.isnan(by_rule) and not member.has_no_rule(position):  # stored only where the check needed it
        plates = panel_set(member.inputs, member.rows[position : position + 1]).plates
        by_rule = rectangle_factor(plates, {k: [v] for k, v in member.loads(case, position).items()}, 0)
    critical = factor * sigma_rep
    slenderness = (
        math.sqrt(member.given("plates.yield_stress", position) / critical) if critical else math.nan
    )
    quantities = (
        Quantity("eigenvalue", factor, "", "elastic buckling factor of the true outline and stresses"),
        quantity("eigenvalue_rule", by_rule),
        quantity("sigma_rep", sigma_rep),
        Quantity("lambda_eigen", slenderness, "", _LAMBDA),
        quantity("eta_eigen", eta),
        Quantity("eta_rule", eta_rule, "", "the rule's own utilisation factor"),
    )
    return [
        Section(
            TITLE,
            (_METHOD,),
            quantities=tuple(each for each in quantities if not math.isnan(float(each.value))),
            conclusions=(_bearing(member, case, position, eta, eta_rule),),
        )
    ]


def _bearing(member: Member, case: int, position: int, eta: float, eta_rule: float) -> str:
    if math.isnan(eta):
        return "The analysis gives no eta in this load case: see the account."
    if member.has_no_rule(position):
        return "eta_eigen stands alone, as the rule has no rectangle for this panel."
    if eta <= min(eta_rule, member.allowable(case, position)):
        return "eta_eigen never lowers the rule's value, which stands."
    if not member.eigen_counts(case, position):
        return "eta_eigen does not count, as the rule's rectangle holds good here. The rule's value stands."
    if eta <= eta_rule:
        return "eta_eigen counts, but it never lowers the rule's value, which stands."
    return "eta_eigen counts, and is above the rule's value."
