"""Whether the shells' shapes and number suit the check."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from fepost.assess.members.finding import Survey
from fepost.job.plan import Plan, Structure
from fepost.model import Model
from fepost.model.arrays import Floats
from fepost.panels.fineness import element_shapes, elements_over_webs, rows_across
from fepost.panels.members import Part
from fepost.results.screening.arrays import MEASURES, MESH_CHECK, MINIMA


def check_mesh(model: Model, plan: Plan, survey: Survey) -> dict[str, NDArray[Any]]:
    """The cell arrays of `MEASURES` and `MESH_CHECK`. Line elements and excluded shells have no value."""
    patches, excluded = survey.patches, plan.assignments.excluded
    is_web = (survey.part == Part.WEB) & (survey.structure != Structure.BRACKET)
    of_panels = (_across_spacing(model, survey), elements_over_webs(model, patches, survey.spans, is_web))
    of_shells = (*element_shapes(model), *(np.append(each, np.nan)[patches.of_shell] for each in of_panels))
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


def _across_spacing(model: Model, survey: Survey) -> Floats:
    """Per panel. Below 1 only where the job gives a spacing that is narrower than the elements."""
    count = np.maximum(rows_across(model, survey.patches, survey.panels.rectangles).round(), 1)
    if survey.is_resized.any():
        count = np.where(
            survey.is_resized, rows_across(model, survey.patches, survey.fields[0].rectangles), count
        )
    return np.where(survey.part == Part.FLANGE, np.nan, count)
