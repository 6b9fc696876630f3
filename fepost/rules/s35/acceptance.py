"""Allowable buckling utilisation (S35 Sec.1, 3, with the values of BKI Table 3.3 and Sec.17, 4.5.3)."""

from collections.abc import Mapping
from math import nan

from fepost.rules.input_tables import RuleInputError
from fepost.rules.interface import Kind

CRITERIA = {
    "AC-1": "static and sloshing loads",
    "AC-2": "static and dynamic loads",
    "AC-3": "flooding and testing",
    "AC-4": "impact",
}
_ALLOWABLE = {
    Kind.PLATE: (0.80, 1.00, 1.00, 1.00),
    Kind.PILLAR: (0.75, 0.85, 0.85, nan),
    Kind.STRUT: (0.65, 0.75, 0.75, nan),
    Kind.CORRUGATION: (0.72, 0.90, 0.90, nan),
    Kind.CORRUGATION_WITHOUT_STOOL: (0.65, 0.81, 0.81, nan),
}

_HATCH = "bki-hatch"
# The hatch cover rule names loads, not criteria. Both of its dynamic loads might be called AC-2: the
# stricter one is.
_HATCH_CRITERIA = {
    "AC-1": "static loads other than the weather load",
    "AC-2": "the weather load",
    "AC-3": "static and dynamic loads other than the weather load",
}
_HATCH_ALLOWABLE = (0.72, 0.80, 0.90)


def criteria(profile: str) -> Mapping[str, str]:
    """The name and meaning of each acceptance criterion of the named profile, the strictest first."""
    return _HATCH_CRITERIA if profile == _HATCH else CRITERIA


def allowable(profile: str, criterion: str, kind: Kind = Kind.PLATE) -> float:
    """eta_all under the named profile; NaN where the rule gives none.

    The hatch cover rule has one value for all members. It never raises the lower one of a pillar.

    >>> allowable("s35", "AC-2", Kind.PILLAR), allowable("bki-hatch", "AC-2")
    (0.85, 0.8)
    """
    names = list(criteria(profile))
    if criterion not in names:
        message = f"criterion must be one of {', '.join(names)}, but is {criterion!r}"
        raise RuleInputError(message, field="criterion")
    at = names.index(criterion)
    general = _ALLOWABLE[Kind(kind)][at]
    return min(general, _HATCH_ALLOWABLE[at]) if profile == _HATCH else general
