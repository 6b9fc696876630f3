"""Numbers and verdicts in words, the same in every output. No rounding may flatter a result."""

import math

from fepost.assess.findings import STATUS_NAMES, Findings, Status


def counted(number: int, noun: str) -> str:
    """Such as `1 panel` or `1,200 panels`."""
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def percent(share: float) -> str:
    """One decimal, but never 100 % for nearly all nor 0 % for a little."""
    if 0 < share < 0.001:
        return "<0.1 %"
    return f"{100 * (min(share, 0.999) if share < 1 else share):.1f} %"


def utilisation_text(value: float) -> str:
    """Three decimals; a value just over the limit does not read as 1.000."""
    if math.isnan(value):
        return "-"
    return f"{max(value, 1.001) if value > 1 else value:.3f}" if value < 1000 else f"{value:.3g}"


def printable(text: str) -> str:
    """One line, without the control characters by which a name could steer a terminal."""
    return "".join(each if each.isprintable() else " " if each.isspace() else "?" for each in text)


def panel_count(findings: Findings, status: Status) -> int:
    """How many panels have this status."""
    return int((findings.panels["status"] == STATUS_NAMES[status]).sum())


def verdict_text(findings: Findings) -> str:
    """The verdict and its ground, in one sentence."""
    failing = panel_count(findings, Status.FAIL)
    assessed = failing + panel_count(findings, Status.PASS)
    if not assessed:
        return "NOT ASSESSED: no panel could be checked"
    panels = counted(assessed, "assessed panel")
    highest = f"highest utilisation {utilisation_text(findings.panels['utilisation'][0])}"
    if findings.verdict == Status.FAIL:
        return f"FAIL: {failing:,} of {panels} {'fails' if failing == 1 else 'fail'}, {highest}"
    if findings.verdict == Status.PASS:
        return f"PASS: {panels}, {highest}"
    return f"INCOMPLETE: no failure in {panels}, {highest}, but parts of the model are not assessed"


def basis_text(findings: Findings) -> str:
    """Rule set, criterion and number of load cases."""
    basis = findings.basis
    return f"{basis.rules_title}, criterion {basis.criteria}, {counted(len(basis.cases), 'load case')}"


def coverage_text(findings: Findings) -> str:
    """The assessed share of the plating."""
    return f"{percent(findings.coverage)} of the shell area is assessed"
