"""The limits on proportions that enter the verdict, as the least thickness of each member in mm."""

from fepost.rules.common.curved import FLATTEST
from fepost.rules.common.hatch_proportions import flat_bar_requirement
from fepost.rules.interface import MemberTable, Requirement


def naval_requirements(member: str, table: MemberTable) -> list[Requirement]:
    """b/t of a plane plate is at most 100 (BKI Naval Sec.4 F.1.2)."""
    if member != "panel":
        return []
    b, t, clause = table["b"], table["t"], "BKI Naval Sec.4 F.1.2"
    is_plane = ~(table["radius"] <= FLATTEST * t)
    return [Requirement("plate thickness", clause, is_plane, b / 100, t, is_mandatory=True)]


def hatch_requirements(member: str, table: MemberTable) -> list[Requirement]:
    """The limit of flat bars (Veritas III 7.10.6.18)."""
    return [flat_bar_requirement(table, "Veritas III 7.10.6.18")] if member == "stiffener" else []
