"""The member types that a job may name, with their panel models (BKI Sec.3 F, Table 3.7; Table 17.4)."""

from typing import NamedTuple

from fepost.job.plan import Structure
from fepost.rules.interface import Duty


class MemberType(NamedTuple):
    """A kind of hull structure, and what it means for the check."""

    model: str  # empty where the rule has a check of its own
    structure: Structure = Structure.ORDINARY
    borders_hold: bool = False  # in a large bulk carrier BKI gives its stiffeners a lower safety factor
    shells_only: bool = False  # the line elements on such a web stay its stiffeners
    is_web: int = -1  # 1 for the web of a girder, 0 for plating, -1 if it may be either
    is_transverse: bool = False  # of a girder

    @property
    def duty(self) -> int:
        """Its `Duty`; -1 where the mesh must tell."""
        girder = Duty.TRANSVERSE_GIRDER if self.is_transverse else Duty.LONGITUDINAL_GIRDER
        return {0: Duty.PLATING, 1: girder}.get(self.is_web, -1)


_PLATING = MemberType("SP-A", is_web=0)
_SP_A, _SP_B = MemberType("SP-A", is_web=1), MemberType("SP-B", is_web=1)
_INNER = MemberType("SP-A", Structure.INNER_PLATING, is_web=0)
_HOLD = MemberType("SP-A", Structure.INNER_PLATING, borders_hold=True, is_web=0)
_WEB = MemberType("UP-B", Structure.PRIMARY_MEMBER, shells_only=True, is_web=1)
_FLOOR, _TRANSVERSE = _SP_B._replace(is_transverse=True), _WEB._replace(is_transverse=True)

MEMBER_TYPES = {
    "shell-envelope": MemberType("SP-A", Structure.HULL_ENVELOPE, is_web=0),
    "strength-deck": MemberType("SP-A", Structure.HULL_ENVELOPE, is_web=0),
    "single-side-shell": MemberType("SP-A", Structure.SINGLE_SIDE_SHELL, borders_hold=True, is_web=0),
    "deck": _INNER,
    "cross-deck": _PLATING,
    "inner-bottom": _HOLD,
    "inner-side": _HOLD,
    "hopper-side": _HOLD,
    "topside-slope": _HOLD,
    "hatch-coaming": _HOLD,
    "bulkhead-stool": _HOLD,
    "longitudinal-bulkhead": _INNER,
    "transverse-bulkhead": _INNER,
    "hatch-cover-plating": _PLATING,
    "girder-at-bulkhead": _SP_A,
    "girder-at-hopper": _SP_A,
    "stringer-at-hopper": _SP_A,
    "double-bottom-girder": _SP_B,
    "double-side-stringer": _SP_B,
    "double-side-web": _FLOOR,
    "floor": _FLOOR,
    "double-skin-hatch-cover-web": _SP_B,
    "single-skin-girder": _WEB,
    "single-skin-stringer": _WEB,
    "deck-transverse": _TRANSVERSE,
    "web-frame": _TRANSVERSE,
    "cross-tie-web": _TRANSVERSE,
    "bracket": MemberType("UP-B", Structure.BRACKET, shells_only=True),
    "irregularly-stiffened": MemberType("UP-B"),
    "primary-member": MemberType("", Structure.PRIMARY_MEMBER),
    "corrugation": MemberType("", Structure.CORRUGATION),
    "corrugation-without-stool": MemberType("", Structure.CORRUGATION_WITHOUT_STOOL),
    "corrugation-support": MemberType("", Structure.CORRUGATION_SUPPORT),
    "pillar": MemberType("", Structure.PILLAR),
    "strut": MemberType("", Structure.STRUT),
    "cross-tie": MemberType("", Structure.CROSS_TIE),
}
