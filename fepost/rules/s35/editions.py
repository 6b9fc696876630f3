"""The editions of the method: all that a society chooses for itself."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import TypeVar

import numpy as np

from fepost.rules.arrays import Floats
from fepost.rules.common.buckling_factors import sigma_e_exact, sigma_e_rounded
from fepost.rules.input_tables import RuleInputError
from fepost.rules.interface import GirderStiffness, Kind
from fepost.rules.members import Plates
from fepost.rules.s35.acceptance import HATCH_COVERS, HATCH_COVERS_ALONE, HULL, Criterion
from fepost.rules.s35.clauses import IN_BKI
from fepost.rules.s35.slenderness import deck_transverse_inertia

_Value = TypeVar("_Value")


@dataclass(frozen=True, kw_only=True)
class Edition:
    """One society's edition of UR S35. Its name decides nothing: a copy under another checks alike.

    >>> replace(EDITIONS["bki-hatch"], name="yard").allowable("AC-1")
    0.72
    """

    name: str
    title: str
    source: str = ""
    safety_factor: float
    """S of the members that have none of their own."""
    sigma_e: Callable[[Floats, Floats, Floats, Floats], Floats]
    sigma_e_formula: str
    criteria: tuple[Criterion, ...] = HULL
    """The strictest first."""
    allowable_clause: str = ""
    """Where their allowables stand."""
    renumbered: Mapping[str, str] = field(default_factory=dict, hash=False)
    """Its own number for each clause of UR S35."""
    method_a_at_short_free_edge: bool = True
    """Whether cases 6 to 8 have the curve of method A. If not, that of method B serves both."""
    short_warping_formula: bool = False
    """Whether angles and bulbs have BKI's own I_w."""
    by_material_factor: bool = False
    """Whether the slenderness limits scale with the material factor k."""
    covers_u_stiffeners: bool = False
    """Whether it is for hatch covers, for which alone the factors of U stiffeners are given."""
    bulk_carrier_stiffener_factor: float | None = None
    """S of the stiffeners round the holds of a bulk carrier over 150 m."""
    limits_all_members: bool = False
    """Whether BKI's slenderness limits of plates, girders and pillars hold, beside S35's of stiffeners."""
    advises_on_all_members: bool = True
    """If they do not hold, whether they are given as advice."""
    limits_girder_flanges: bool = False
    """Whether a girder's flange needs 0.4 of its depth, as on a hatch cover."""
    limits_hull_stresses: bool = False
    """Whether BKI's stress limits by type of member hold."""
    von_mises_clause: str = "the acceptance criterion"
    """Where the criteria's limits of the von Mises stress stand."""
    net_model_clause: str = ""
    corrosion_clause: str = ""
    girder_stiffness: GirderStiffness | None = None
    not_checked: tuple[str, ...] = ()
    element_aspect_ratio: float | None = None
    for_hatch_covers: str = ""
    """These six are as in `Conventions`."""
    highest_yield_stress: tuple[float, str] | None = None
    """Above which the society must agree, and the clause."""
    sniping_clause: str = ""
    """Where it forbids sniped ends."""

    def cited(self, clause: str) -> str:
        """A clause of UR S35 under this edition's number."""
        return self.renumbered.get(clause, clause)

    def safety_factor_of(self, plates: Plates) -> Floats:
        """S of each plate: its own, or else the edition's."""
        own = plates.safety_factor
        return np.full(len(plates), self.safety_factor) if own is None else own

    def allowable(self, criterion: str, kind: Kind = Kind.PLATE) -> float:
        """eta_all; NaN where the edition gives none."""
        by_name = {each.name: each.allowables for each in self.criteria}
        return _chosen("criterion", criterion, by_name)[Kind(kind)]


_SCOPE = "plates, stiffeners, stiffened panels, curved plates, corrugations and pillars"
_IACS = Edition(
    name="s35",
    title="IACS UR S35, with the allowables, panel models and pillars of BKI",
    source=(
        "IACS Unified Requirement S35, applied to a hull with the allowables (Table 3.3), the panel models "
        "(Table 3.7), the pillars and, as advice, the plate slenderness of BKI Rules for Hull (July 2025), "
        f"Sec.3 F: {_SCOPE}"
    ),
    allowable_clause="BKI Sec.3 Table 3.3",
    for_hatch_covers="s35-hatch",
    safety_factor=1.0,
    sigma_e=sigma_e_exact,
    sigma_e_formula="pi^2 E/(12 (1 - nu^2)) (t/b)^2",
)
_DEFLECTION = "the deflection, at most 0.0056 of the span (BKI Sec.17 B.3.1)"
_IACS_HATCH = replace(
    _IACS,
    name="s35-hatch",
    title="IACS UR S35 for hatch covers, with the allowables of UR S21",
    source=(
        "IACS Unified Requirement S35, with the allowables of UR S21 as BKI Rules for Hull (July 2025), "
        "Sec.17 B has them: plates, stiffeners and stiffened panels of steel hatch covers"
    ),
    criteria=HATCH_COVERS_ALONE,
    allowable_clause="UR S21",
    for_hatch_covers="",
    covers_u_stiffeners=True,
    advises_on_all_members=False,
    von_mises_clause="UR S21, as in BKI Sec.17 B.3.1",
    net_model_clause="UR S21, as in BKI Sec.17 B.4.1.1",
    not_checked=(_DEFLECTION,),
)
_BKI = Edition(
    name="bki",
    title="BKI Rules for Hull (July 2025), Sec.3 F",
    source=f"BKI Rules for Hull (July 2025), Sec.3 F: {_SCOPE}",
    safety_factor=1.1,
    sigma_e=sigma_e_rounded,
    sigma_e_formula="0.9 E (t/b)^2",
    allowable_clause="BKI Sec.3 Table 3.3",
    renumbered=IN_BKI,
    for_hatch_covers="bki-hatch",
    method_a_at_short_free_edge=False,
    not_checked=("buckling under the prescriptive hull girder stresses (BKI Sec.3 F.1.3.5, 3.1.3.2, 3.2.4)",),
    short_warping_formula=True,
    by_material_factor=True,
    bulk_carrier_stiffener_factor=1.05,
    limits_all_members=True,
    limits_hull_stresses=True,
    corrosion_clause="BKI Sec.3 F.1.3.3 and K",
    girder_stiffness=GirderStiffness(
        "BKI Sec.3 F.2.4.1.2 and 3.2.7",
        deck_transverse_inertia,
        (("AC-1", 0.72), ("AC-2", 0.90), ("AC-3", 0.90), ("AC-4", 0.90)),
    ),
)
_BKI_HATCH = replace(
    _BKI,
    name="bki-hatch",
    title="BKI Rules for Hull (July 2025), Sec.17, hatch covers",
    source="BKI Rules for Hull (July 2025), Sec.17 B.4.5: steel hatch covers, by the method of Sec.3 F",
    safety_factor=1.0,
    criteria=HATCH_COVERS,
    covers_u_stiffeners=True,
    bulk_carrier_stiffener_factor=None,
    limits_hull_stresses=False,
    limits_girder_flanges=True,
    von_mises_clause="BKI Sec.17 B.3.1",
    net_model_clause="BKI Sec.17 B.4.1.1",
    corrosion_clause="",
    girder_stiffness=None,
    allowable_clause="BKI Sec.17 B.4.5.3",
    for_hatch_covers="",
    not_checked=(_DEFLECTION,),
    element_aspect_ratio=3.0,  # Sec.17 B.4.4
    highest_yield_stress=(355.0, "BKI Sec.17 B.3.1"),
    sniping_clause="BKI Sec.17 B.1.1",
)
EDITIONS = {edition.name: edition for edition in (_IACS, _BKI, _BKI_HATCH, _IACS_HATCH)}


def allowable(profile: str, criterion: str, kind: Kind = Kind.PLATE) -> float:
    """eta_all, the allowable buckling utilisation (BKI Sec.3 F, Table 3.3). NaN where the rule gives none.

    Parameters
    ----------
    profile
        The name of an edition in `EDITIONS`.
    criterion
        The name of one of its acceptance criteria.
    kind
        The kind of member.

    Examples
    --------
    >>> allowable("s35", "AC-2", Kind.PILLAR), allowable("bki-hatch", "AC-2")
    (0.85, 0.8)
    """
    return _chosen("profile", profile, EDITIONS).allowable(criterion, kind)


def _chosen(field: str, name: str, known: Mapping[str, _Value]) -> _Value:
    if name not in known:
        raise RuleInputError(f"{field} must be one of {', '.join(known)}, but is {name!r}", field=field)
    return known[name]
