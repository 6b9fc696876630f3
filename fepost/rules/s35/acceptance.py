"""The acceptance criteria, with their allowable utilisations. S35 Sec.1, 3 leaves them to the society."""

from math import nan
from typing import NamedTuple


class Criterion(NamedTuple):
    """A class of loads, and what an edition allows under it."""

    name: str
    meaning: str
    allowables: tuple[float, float, float, float, float]
    """eta_all by `Kind`: plate, pillar, strut, corrugation, corrugation without stool. NaN for none."""
    von_mises_share: float | None = None
    """The limit of the membrane stress over the yield stress, where one holds for all members."""


# BKI Sec.3 F, Table 3.3.
HULL = (
    Criterion("AC-1", "static and sloshing loads", (0.80, 0.75, 0.65, 0.72, 0.65)),
    Criterion("AC-2", "static and dynamic loads", (1.00, 0.85, 0.75, 0.90, 0.81)),
    Criterion("AC-3", "flooding and testing", (1.00, 0.85, 0.75, 0.90, 0.81)),
    Criterion("AC-4", "impact", (1.00, nan, nan, nan, nan)),
)
# BKI Sec.17, 4.5.3 has one eta_all for all members; those with a lower one above keep it. It names loads, not
# criteria: AC-2 is the stricter dynamic one. AC-1 also serves a load case without a criterion, which may be
# the weather load, so it has that load's von Mises limit (BKI Sec.17 B.3.1).
HATCH_COVERS = (
    Criterion("AC-1", "static loads other than the weather load", (0.72, 0.72, 0.65, 0.72, 0.65), 0.8),
    Criterion("AC-2", "the weather load", (0.80, 0.80, 0.75, 0.80, 0.80), 0.8),
    Criterion(
        "AC-3", "static and dynamic loads other than the weather load", (0.90, 0.85, 0.75, 0.90, 0.81), 0.9
    ),
)
# UR S21 has the same values. UR S35 alone has no pillars or struts.
HATCH_COVERS_ALONE = tuple(
    each._replace(allowables=(each.allowables[0], nan, nan, each.allowables[0], each.allowables[0]))
    for each in HATCH_COVERS
)
CRITERIA = {criterion.name: criterion.meaning for criterion in HULL}
