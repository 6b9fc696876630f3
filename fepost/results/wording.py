"""Numbers and verdicts in words, the same in every output. No rounding may flatter a result."""

import math
from collections.abc import Sequence

import numpy as np

from fepost.results.account import Entry, State
from fepost.results.columns import EIGEN_MODE
from fepost.results.findings import Findings, Status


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
    if text.isprintable():
        return text
    return "".join(each if each.isprintable() else " " if each.isspace() else "?" for each in text)


def listed(parts: Sequence[str]) -> str:
    """Such as `a, b and c`."""
    return " and ".join(filter(None, [", ".join(parts[:-1]), *parts[-1:]]))


def listed_few(parts: Sequence[str], most: int = 6) -> str:
    """Such as `1, 2, 3 and 40 more`."""
    return listed(parts if len(parts) <= most else [*parts[:most], f"{len(parts) - most:,} more"])


def verdict_text(findings: Findings) -> str:
    """The verdict and its ground, in one sentence."""
    values = {kind: table["utilisation"] for kind, table in findings.members.items()}
    values = {kind: known for kind, each in values.items() if len(known := each[~np.isnan(each)])}
    if not values:
        return "NOT ASSESSED: no member could be checked"
    account = findings.account
    highest = f"highest utilisation {utilisation_text(max(each.max() for each in values.values()))}"
    is_open = f"{entries_text(len(account.having(State.OPEN)))} open" if account.having(State.OPEN) else ""
    if findings.verdict == Status.FAIL:
        failing = {kind: int((each > 1).sum()) for kind, each in values.items()}
        shares = [
            f"{count:,} of {counted(len(values[kind]), kind)}" for kind, count in failing.items() if count
        ]
        grounds = [f"{listed(shares)} {'fails' if sum(failing.values()) == 1 else 'fail'}"] if shares else []
        if alone := failing_by_eigenvalue_alone(findings):
            by_rule = sum(failing.values()) - alone
            grounds[0] += f" ({by_rule:,} by the rule, {alone:,} by fepost's own eigenvalue check alone)"
        if missed := len(account.having(State.FAILED)):
            grounds.append(
                f"{counted(missed, 'requirement')} of the rule book {'is' if missed == 1 else 'are'} missed"
            )
        return f"FAIL: {', '.join(grounds)}, {highest}" + f"; {is_open}" * bool(is_open)
    members = listed([counted(len(each), kind) for kind, each in values.items()])
    if findings.verdict == Status.PASS:
        waived = len(account.having(State.WAIVED))
        return f"PASS: {members} assessed, {highest}" + f"; {entries_text(waived)} waived" * bool(waived)
    return f"INCOMPLETE: no failure in {members}, {highest}, but {is_open}"


def failing_by_eigenvalue_alone(findings: Findings) -> int:
    """How many panels fail that check, but the rule in no load case."""
    panels = findings.panels
    if "utilisation_rule" not in panels:
        return 0
    is_own = (panels["utilisation"] > 1) & (panels["mode"] == EIGEN_MODE)
    return int(np.count_nonzero(is_own & ~(panels["utilisation_rule"] > 1)))


def entries_text(count: int) -> str:
    """Such as `2 entries of the account are`."""
    return f"{count:,} {'entry of the account is' if count == 1 else 'entries of the account are'}"


def entry_text(entry: Entry) -> str:
    """An entry with its id, and what to do about it or why it was waived."""
    advice = {State.WAIVED: f"Reason: {entry.reason}", State.OPEN: entry.remedy, State.FAILED: entry.remedy}
    return f"[{entry.id}] {entry.text} {advice.get(entry.state, '')}".rstrip()


def basis_text(findings: Findings) -> str:
    """Rule set, criterion and number of load cases."""
    basis = findings.basis
    return f"{basis.rules_title}, criterion {basis.criteria}, {counted(len(basis.cases), 'load case')}"


def coverage_text(findings: Findings) -> str:
    """The assessed share of the plating."""
    return f"{percent(findings.coverage)} of the shell area is assessed"
