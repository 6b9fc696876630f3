"""Puts a member's sheet together, and holds the retraced result against the stored one."""

import math

import numpy as np

from fepost.job.rule_choice import named_rules
from fepost.model import InputError
from fepost.results.findings import STATUS_NAMES, Findings, Status, status_of
from fepost.results.member_names import member_name, parse_member
from fepost.results.rows_at import rows_at
from fepost.results.utilisation import mode_names, severity
from fepost.rules.asking import conventions
from fepost.rules.registry import rule_set_names
from fepost.tools.explain import inputs
from fepost.tools.explain.eigenvalue import eigenvalue_check
from fepost.tools.explain.retrace import Member, Retraced, retrace
from fepost.tools.explain.sheet import Listing, Quantity, Section, Sheet

# Relative. The stresses of a case that does not govern are stored in single precision.
_AGREEMENT = {True: 1e-6, False: 1e-4}
_CASES_NAMED = 20


def explain_member(findings: Findings, name: str | int, case: str | int | None = None) -> Sheet:
    """The sheet of a panel (`57`), stiffener (`S12`) or pillar (`P3`), by default in its governing case."""
    return sheet_of(find_member(findings, name), case)


def find_member(findings: Findings, name: str | int) -> Member:
    kind, number = parse_member(str(name))
    if findings.basis.rules not in rule_set_names():
        raise InputError(
            f"this fepost has no rule set `{findings.basis.rules}`",
            remedy="Upgrade fepost, or install the package that provides it.",
        )
    return Member(findings, kind, number, named_rules(findings.basis.rules))


def sheet_of(member: Member, case: str | int | None = None) -> Sheet:
    findings, kind, number = member.findings, member.kind, member.number
    status = Status(STATUS_NAMES.index(member["status"]))
    title = f"{kind.capitalize()} {member_name(kind, number)}: {member['status'].upper()}"
    if "unmet" in findings.members[kind] and member["unmet"] and not member["utilisation"] > 1:
        title += f" (see the account: {member['unmet']})"
    elif status == Status.NOT_ASSESSED:
        title += f" ({member['reason']})"
    else:
        title += f", governed by load case {member['case']} ({member['mode']})"

    chosen = _case_position(findings, member["case"] or None if case is None else str(case))
    sections = [inputs.basis(findings, chosen), inputs.elements(member)]
    discrepancy = ""
    if chosen is None or not len(member.rows):
        sections += [
            inputs.known_sizes(member),
            Section("Result", conclusions=(f"Not assessed: {member['reason']}",)),
        ]
    else:
        position = member.worst_row(chosen)
        again = retrace(member, chosen, position)
        discrepancy = _discrepancy(member, chosen, again.eta, member.allowable(chosen, position))
        steps = tuple(
            Quantity(step.symbol, value, step.unit, step.description, step.clause)
            for step, value in again.trace.steps_for(0)
            if not (kind == "stiffener" and step.symbol == "eta_act")  # that one counts the plate too
        )
        if member.has_no_rule(position):
            sections.append(inputs.true_outline(member, chosen, position))
        else:
            sections += [
                inputs.idealisation(member, chosen, position),
                *([] if kind == "pillar" else [inputs.element_stresses(member, chosen, position)]),
                inputs.reference_stresses(member, chosen, position),
                Section("Calculation", quantities=steps),
            ]
        sections += [
            *eigenvalue_check(member, chosen, position, again.eta_rule),
            _result(member, chosen, again, member.allowable(chosen, position), discrepancy),
        ]
    sections += [*_slenderness(member), *_load_cases(member)]
    return Sheet(title, status, tuple(sections), discrepancy)


def _case_position(findings: Findings, case: str | None) -> int | None:
    ids = [record.id for record in findings.basis.cases]
    if case is not None and case not in ids:
        named = ", ".join(ids[:_CASES_NAMED]) + (" and more" if len(ids) > _CASES_NAMED else "")
        raise InputError(f"load case `{case}` was not checked", remedy=f"Give --case one of {named}.")
    return None if case is None else ids.index(case)


def _status(utilisation: float) -> str:
    return STATUS_NAMES[status_of(np.array(utilisation))]


def _discrepancy(member: Member, case: int, eta: float, allowable: float) -> str:
    stored, now = member.stored(case), (eta, eta / allowable)
    if np.allclose(now, stored, rtol=_AGREEMENT[member.governs(case)], atol=1e-9, equal_nan=True):
        return ""
    return (
        f"These steps do not reproduce the stored result: they give eta_act {now[0]:.6g} and utilisation "
        f"{now[1]:.6g}, but the check found {stored[0]:.6g} and {stored[1]:.6g}. The results were probably "
        "written by another version of fepost. Run `fepost check` again."
    )


def _result(member: Member, case: int, again: Retraced, allowable: float, discrepancy: str) -> Section:
    utilisation = again.eta / allowable if discrepancy else member.stored(case)[1]
    values = {name: eta for name, eta in again.parts.items() if not math.isnan(eta)}
    if not member.eigen_counts(case, member.worst_row(case)):
        values.pop("eta_eigen", None)
    values |= {"eta_act": again.eta, "eta_all": allowable, "utilisation": utilisation}
    stored = ", with eta_eigen as stored" if "eta_eigen" in values else ""
    notes = [discrepancy or f"These steps reproduce the result that the check stored{stored}."]
    notes.append(
        f"Status in this load case: {_status(utilisation)}" + (f" ({again.mode})" if again.mode else "")
    )
    if not member.governs(case):
        ground = member["reason"] or f"load case {member['case']} governs"
        notes.append(f"Status over all load cases: {member['status']} ({ground})")
    clauses = {"eta_all": conventions(member.rules).allowable_clause}
    quantities = tuple(inputs.quantity(name, value, clauses.get(name, "")) for name, value in values.items())
    return Section("Result", quantities=quantities, conclusions=tuple(notes))


def _slenderness(member: Member) -> list[Section]:
    table = member.findings.slenderness
    if not table:
        return []
    at = np.flatnonzero(table["id"] == member.number)
    if not len(at := at[table["member"][at] == member.kind]):
        return []
    names = tuple(name for name in table if name not in ("member", "id", "group"))
    rows = tuple(zip(*(rows_at(table, name, at).tolist() for name in names), strict=True))
    return [Section("Slenderness", listing=Listing(names, rows))]


def _load_cases(member: Member) -> list[Section]:
    cases = member.findings.basis.cases
    if not len(member.rows) or len(cases) == 1:
        return []
    modes = member.results["stiffener_mode" if member.kind == "stiffener" else "mode"]
    names, rows = mode_names(member.rules), []
    for case, record in enumerate(cases):
        eta, utilisation = member.stored(case)
        mode = "" if math.isnan(utilisation) else names[modes[case, member.worst_row(case)]]
        rows.append((record.id, record.criterion, mode, eta, utilisation, _status(utilisation)))
    rows.sort(key=lambda row: -severity(np.array(row[4])))
    header = ("case", "criterion", "mode", "eta_act", "utilisation", "status")
    return [Section("All load cases, worst first", listing=Listing(header, tuple(rows)))]
