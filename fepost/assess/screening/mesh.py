"""Whether the shells' shapes and number suit the check."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from fepost.assess.members.finding import Members
from fepost.job.plan import Structure
from fepost.model import Model
from fepost.model.arrays import Floats
from fepost.panels.fineness import element_shapes, elements_over_webs, rows_across
from fepost.panels.members import Part
from fepost.results.screening.arrays import MEASURES, MESH_CHECK, MINIMA


def check_mesh(members: Members) -> dict[str, NDArray[Any]]:
    """The cell arrays of `MEASURES` and `MESH_CHECK`. Line elements and excluded shells have no value."""
    model, plan, panels = members.model, members.plan, members.panels
    excluded = plan.assignments.excluded
    is_web = (members.part == Part.WEB) & (members.structure != Structure.BRACKET)
    of_panels = (_across_spacing(model, members), elements_over_webs(model, panels, members.spans, is_web))
    of_shells = (*element_shapes(model), *(np.append(each, np.nan)[panels.of_shell] for each in of_panels))
    is_checked = ~excluded[: len(model.shells)]
    cells: dict[str, NDArray[Any]] = {}
    faults = np.zeros(len(excluded), np.int32)
    for bit, (name, values) in enumerate(zip(MEASURES, of_shells, strict=True)):
        cells[name] = held = np.full(len(excluded), np.nan, np.float32)
        # Rounded, so that the digits of a deck's coordinates cannot tip a mesh that is made to the limit.
        np.copyto(held[: len(values)], values.round(2), where=is_checked)
        limit = np.float32(getattr(plan.mesh_limits, name))
        faults += (held < limit if name in MINIMA else held > limit) * np.int32(1 << bit)
    faults[len(model.shells) :] = faults[excluded] = -1
    return cells | {MESH_CHECK: faults}


def _across_spacing(model: Model, members: Members) -> Floats:
    """Per panel. Below 1 only where the job gives a spacing that is narrower than the elements."""
    count = np.maximum(rows_across(model, members.panels, members.panels.rectangles).round(), 1)
    if members.is_resized.any():
        count = np.where(
            members.is_resized, rows_across(model, members.panels, members.stand_ins[0].rectangles), count
        )
    return np.where(members.part == Part.FLANGE, np.nan, count)
