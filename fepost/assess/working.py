"""Gathers what is needed to retrace a result."""

import numpy as np

from fepost.assess.column_check import ColumnCheck
from fepost.assess.envelope import pick, texts
from fepost.assess.findings import Working
from fepost.assess.plate_list import PlateList
from fepost.assess.rows import Rows
from fepost.assess.stream import Stream
from fepost.assess.survey import Survey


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
