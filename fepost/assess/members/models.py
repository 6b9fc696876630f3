"""The model of each panel, SP or UP and A or B: by the structure, unless the job has a word on it."""

from dataclasses import dataclass
from enum import Enum
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fepost.assess.members.finding import Members
from fepost.job.plan import CORRUGATIONS, Source
from fepost.model.arrays import Bools, Ints
from fepost.panels.classing import Construction, Location
from fepost.panels.graph import marked
from fepost.panels.structure import FreeEdge, Shape
from fepost.results.lookup import texts
from fepost.rules.asking import conventions

_ONE_EDGE = 0.4  # the share of the long edges


class Why(Enum):
    """A reason for a model: its words, whether a stiffened panel is SP, and whether it gets method A.

    The method is None where Table 3.7 has no word, and B stands in doubt.
    """

    STIFFENED_PLATING = "stiffened plating", True, True
    HULL_PLATING = "plating of a hull", True, True
    U_PLATING = "plating at a U stiffener", True, True
    COAMING = "coaming", True, True
    BARE_PLATING = "plating with no stiffener, not known to be of a hull", True, None
    LONE_PLATING = "plating with too little round it to hold its edges", True, None
    DOUBTFUL = "plating or a web: the mesh does not tell", True, None
    DOUBLE_SKIN_WEB = "web between two platings", True, False
    WEB_IN_LINE = "double skin web in line with a bulkhead", True, True
    WEB_AT_STEEP_HOPPER = "double skin web joined to a hopper nearly in line", True, True
    WEB_AT_HOPPER = "double skin web joined to a hopper far out of line", True, None
    IRREGULAR_WEB = "irregularly stiffened web", False, False
    SINGLE_SKIN_WEB = "web with a face plate or a free edge", False, False
    BRACKET = "bracket", False, False
    FLANGE = "flange", False, False
    TROUGH = "wall of a U stiffener", False, False
    IRREGULAR = "irregular or triangular panel", False, False
    FREE_EDGE = "panel with a free edge", False, None
    OPENING = "panel with an opening", False, None
    CORRUGATION = "corrugation", False, True

    def __init__(self, words: str, is_sp: bool, method_a: bool | None) -> None:
        self.words, self.is_sp, self.method_a = words, is_sp, method_a


_WHYS = list(Why)
_CODE = {each: at for at, each in enumerate(_WHYS)}
_OF_CONSTRUCTION = np.array(
    [_CODE[Why.__members__.get(each.name, Why.LONE_PLATING)] for each in Construction]
)
_IS_SP = np.array([each.is_sp for each in Why])
_METHOD_A = np.array([-1 if each.method_a is None else each.method_a for each in Why])
_BY = {Source.NONE: "{}", Source.MEMBER_TYPE: "the job's member type", Source.BLOCK: "the job"}
_BY |= {Source.WHOLE_MODEL: "{}; the method is the user's"}


@dataclass(frozen=True, eq=False, kw_only=True)
class PanelModels:
    """Per panel, the model and what chose it."""

    is_sp: Bools  # if it has a known stiffener on a long edge
    checks_stiffeners: Bools  # with its rectangle, though the panel itself may be UP
    method_a: Bools
    of_table: Ints  # the method of Table 3.7: 1 for A, 0 for B, -1 where it has no word or is not asked
    why: Ints
    source: Ints  # Source

    def reasons(self) -> NDArray[Any]:
        """Why each panel has its model, in words."""
        words = [_BY[source].format(why.words) for source in Source for why in Why]
        return texts(words, self.source * len(Why) + self.why)


def choose_models(members: Members, has_stiffener: Bools, is_at_u: Bools, is_arch: Bools) -> PanelModels:
    """BKI Sec.3 F, Table 3.7, 4.2.3 and 5.2.5.1.

    The first two masks tell what lies on each panel's long edges. An arch, such as a bilge, has a plate check
    alone (5.2.2.4), under its member's method.
    """
    given, in_panel = members.plan.assignments, members.in_panel
    is_regular = members.classes.is_regular | members.is_resized
    count, own = len(members.panels), members.panels.rectangles
    is_free = marked(count, own.panel[own.free_edge != FreeEdge.NONE]) & ~members.is_resized
    is_pierced = (members.panels.shape == Shape.OPENING) | marked(count, members.openings.rectangles.panel)
    is_pierced &= ~members.is_resized
    shapes = {Why.IRREGULAR: ~is_regular, Why.OPENING: is_pierced, Why.FREE_EDGE: is_free}
    why = _by_structure(members, has_stiffener, is_at_u, shapes)
    is_odd = ~is_regular & ~np.isin(members.structure, CORRUGATIONS)

    stiffened = in_panel.prevailing(given.stiffened)
    model_source = in_panel.prevailing(given.model_source)
    stiffened = np.where(
        (is_odd | is_arch) & (model_source == Source.MEMBER_TYPE) & (stiffened == 1), -1, stiffened
    )
    book = conventions(members.plan.rules)
    # A book that checks every stiffener has no use for the table's UP webs.
    is_plain = ((members.panels.shape == Shape.RECTANGULAR) | members.is_resized) & ~is_free & ~is_pierced
    is_sp = _IS_SP[why] & ~is_arch if book.waives_up_stiffeners else is_plain
    is_waived = (members.classes.construction == Construction.SINGLE_SKIN_WEB) & book.waives_up_stiffeners
    is_waived &= ~members.is_resized

    # Where its elements differ, a panel has method A only if each would give it that.
    by_mesh, typed = _METHOD_A[why], in_panel.highest(given.typed_method_a) >= 0
    of_table = np.where(typed, _is_all_a(members, given.typed_method_a, by_mesh) & ~is_odd, by_mesh)
    method_source = in_panel.highest(given.method_source)
    method_a = _is_all_a(members, given.method_a, by_mesh)
    is_overruled = is_odd & in_panel.any(given.method_source == Source.MEMBER_TYPE)
    source = np.maximum(model_source, method_source * book.has_methods)
    is_typed_odd = is_odd & (source == Source.MEMBER_TYPE) & (stiffened != 0)
    return PanelModels(
        is_sp=np.where(stiffened < 0, is_sp, stiffened == 1),
        checks_stiffeners=np.where(stiffened < 0, ~is_waived | typed, stiffened == 1),
        method_a=method_a & ~is_overruled,
        of_table=np.where((method_source == Source.WHOLE_MODEL) & book.has_methods, of_table, -1),
        why=np.where(is_typed_odd, _CODE[Why.IRREGULAR], why),
        source=np.where(is_typed_odd, Source.NONE, source),
    )


def _is_all_a(members: Members, method_a: Ints, by_mesh: Ints) -> Bools:
    in_panel = members.in_panel
    return np.asarray(~in_panel.any(method_a == 0) & ((in_panel.lowest(method_a) == 1) | (by_mesh == 1)))


def _by_structure(members: Members, has_stiffener: Bools, is_at_u: Bools, shapes: dict[Why, Bools]) -> Ints:
    classes = members.classes
    why = _OF_CONSTRUCTION[classes.construction]
    is_plating = classes.construction == Construction.PLATING
    is_held = is_plating & ~classes.is_loose & (classes.runs_on >= _ONE_EDGE)
    reasons = {
        Why.CORRUGATION: np.isin(members.structure, CORRUGATIONS),
        **{reason: where & _IS_SP[why] for reason, where in shapes.items()},
        Why.U_PLATING: is_at_u & ~classes.is_loose & _IS_SP[why],
        Why.STIFFENED_PLATING: is_held & has_stiffener,
        Why.HULL_PLATING: is_held & (classes.location != Location.UNKNOWN),
        Why.BARE_PLATING: is_held,
    }
    return np.select(list(reasons.values()), [_CODE[each] for each in reasons], why)
