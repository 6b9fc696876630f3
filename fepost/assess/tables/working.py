"""Gathers what is needed to retrace a result."""

import numpy as np

from fepost.assess.buckling.pillar_check import ColumnCheck
from fepost.assess.buckling.stream import Stream
from fepost.assess.members.checks import Rows
from fepost.assess.members.finding import Survey
from fepost.assess.members.rectangles import PlateList
from fepost.results.findings import Working
from fepost.results.lookup import pick, texts


def working(survey: Survey, plates: PlateList, rows: Rows, columns: ColumnCheck, stream: Stream) -> Working:
    inputs = {
        f"{part}.{name}": values
        for part, table in vars(rows.inputs).items()
        for name, values in vars(table).items()
        if values is not None
    }
    own = survey.panels.rectangles
    rectangle = np.full(len(survey.patches), -1)
    rectangle[own.panel] = np.arange(len(own))
    governing = pick(rows.plate, stream.panels.row)
    rectangle = np.where(pick(plates.is_own, governing), governing, rectangle)
    rectangle = rectangle[(governing >= 0) & (rectangle >= 0)]
    samples, fits = survey.fitter.details(rectangle, stream.membrane)
    samples["panel"], samples["cell"] = own.panel[samples.pop("rectangle")] + 1, samples.pop("shell")
    return Working(
        rows={
            "panel": rows.panel + 1,
            "for_panel": rows.for_panel,
            "kind": rows.kind,
            "label": texts(plates.labels, plates.label[rows.plate]),
            "is_fitted": plates.is_fitted(survey)[rows.plate],
            "t_gross": rows.t_gross,
            **{name: getattr(plates.rectangles, name)[rows.plate] for name in ("centre", "x_axis", "y_axis")},
            **inputs,
        },
        links={"stiffener": rows.linked_span + 1, "row": rows.linked_row},
        pillars={**vars(columns.inputs), "kind": columns.kind},
        governing={"panel": stream.panels.row, "stiffener": stream.spans.row},
        samples=samples,
        fits={"panel": own.panel[rectangle] + 1, **fits},
        cases=stream.store,
    )
