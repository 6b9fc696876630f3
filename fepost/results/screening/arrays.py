"""The names that screening gives its arrays in `Findings.cells`, and what their codes mean."""

from fepost.results.findings import Findings, Table

STRESS = "von_mises"
YIELD_RATIO = "von_mises_over_yield"
CASE = "von_mises_case"
UTILISATION = "von_mises_utilisation"  # this and LIMIT only if some shell has a limit
LIMIT = "von_mises_limit"
MESH_CHECK = "mesh_check"
# Bit i of MESH_CHECK is set where measure i is beyond its limit.
MEASURES = ("aspect_ratio", "warp", "elements_across", "elements_over_web")
MINIMA = MEASURES[2:]

_FAULTS = ("too long", "warped", "coarse panel", "coarse web")
_MESH_CHECK_NAMES = tuple(
    ", ".join(fault for bit, fault in enumerate(_FAULTS) if code >> bit & 1) or "within the limits"
    for code in range(2 ** len(_FAULTS))
)


def code_names(findings: Findings, array: str) -> tuple[str, ...]:
    """What the codes of one of `findings.cells` stand for; nothing for an array of numbers."""
    if array == CASE:
        return tuple(case.id for case in findings.basis.cases)
    return _MESH_CHECK_NAMES if array == MESH_CHECK else ()


def without_envelopes(cells: Table) -> Table:
    """The arrays that hold in any single load case."""
    return {
        name: cells[name] for name in cells if name not in (STRESS, YIELD_RATIO, CASE, UTILISATION, LIMIT)
    }
