"""Allowable buckling utilisation (S35 Sec.1, 3, with the values of BKI Table 3.3)."""

from enum import StrEnum
from math import nan

from fepost.rules.columns import RuleInputError

# Results stop here, so that every file format and colour map can hold them.
ETA_CAP = 99.0

CRITERIA = {
    "AC-1": "static and sloshing loads",
    "AC-2": "static and dynamic loads",
    "AC-3": "flooding and testing",
    "AC-4": "impact",
}


class MemberKind(StrEnum):
    """The kinds of member that have an allowable utilisation of their own."""

    PLATE = "plate"  # also stiffeners, stiffened panels, webs at openings and single side shell
    PILLAR = "pillar"
    STRUT = "strut"  # also cross ties
    CORRUGATION = "corrugation"  # horizontal or on a lower stool; also what supports one that has no stool
    CORRUGATION_WITHOUT_STOOL = "corrugation without stool"


_ALLOWABLE = {
    MemberKind.PLATE: (0.80, 1.00, 1.00, 1.00),
    MemberKind.PILLAR: (0.75, 0.85, 0.85, nan),
    MemberKind.STRUT: (0.65, 0.75, 0.75, nan),
    MemberKind.CORRUGATION: (0.72, 0.90, 0.90, nan),
    MemberKind.CORRUGATION_WITHOUT_STOOL: (0.65, 0.81, 0.81, nan),
}


def allowable(criterion: str, kind: MemberKind = MemberKind.PLATE) -> float:
    """eta_all under "AC-1" to "AC-4"; NaN where the rule gives none."""
    if criterion not in CRITERIA:
        message = f"criterion must be one of {', '.join(CRITERIA)}, but is {criterion!r}"
        raise RuleInputError(message, field="criterion")
    return _ALLOWABLE[MemberKind(kind)][list(CRITERIA).index(criterion)]
