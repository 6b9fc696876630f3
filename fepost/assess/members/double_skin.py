"""The plating of a double bottom, which a rule book may treat apart."""

import numpy as np

from fepost.assess.members.finding import Members
from fepost.model.arrays import Bools
from fepost.panels.classing import Construction
from fepost.panels.graph import marked
from fepost.panels.members import Part
from fepost.rules.asking import conventions

_DOUBLE_SKIN_WEBS = (
    Construction.DOUBLE_SKIN_WEB,
    Construction.WEB_IN_LINE,
    Construction.WEB_AT_STEEP_HOPPER,
    Construction.WEB_AT_HOPPER,
    Construction.IRREGULAR_WEB,
)


def double_skin_plating(members: Members) -> Bools:
    """The panels of plating on which a web between two skins stands, if the rule book asks."""
    panels, outline = members.panels, members.panels.outline
    if not conventions(members.plan.rules).tells_double_bottom:
        return np.zeros(len(panels), bool)
    is_web = np.isin(members.classes.construction, _DOUBLE_SKIN_WEBS)
    has_web = marked(len(panels.edges.nodes), outline.edge[is_web[outline.patch]])
    return marked(len(panels), outline.patch[has_web[outline.edge]]) & (members.part == Part.PLATING)
