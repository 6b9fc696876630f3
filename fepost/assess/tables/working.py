"""Gathers what is needed to retrace a result."""

import numpy as np

from fepost.assess.buckling.stream import Outcome
from fepost.assess.members.checks import Checks
from fepost.assess.members.finding import Members
from fepost.assess.members.pillars import NetPillars
from fepost.results.findings import Working
from fepost.results.lookup import pick


def record_working(members: Members, checks: Checks, pillars: NetPillars, outcome: Outcome) -> Working:
    """What the rule set was given, and the element stresses of each panel's governing case."""
    inputs = {
        f"{part}.{name}": values
        for part, table in vars(checks.inputs).items()
        for name, values in vars(table).items()
        if values is not None
    }
    own = members.panels.rectangles
    rectangle = np.full(len(members.panels), -1)
    rectangle[own.panel] = np.arange(len(own))
    governing = pick(checks.rectangle, outcome.worst["panel"].row)
    rectangle = np.where(pick(members.is_own, governing), governing, rectangle)
    rectangle = rectangle[(governing >= 0) & (rectangle >= 0) & ~members.panels.is_cut]
    samples, fits = members.fitter.details(rectangle, outcome.membrane)
    samples["panel"], samples["cell"] = own.panel[samples.pop("rectangle")] + 1, samples.pop("shell")
    if windows := members.lengths.windows:
        lengths = np.flatnonzero(members.is_length)
        cut = windows.samples(np.flatnonzero(np.isin(lengths, governing)), outcome.membrane)
        cut["panel"], cut["cell"] = members.lengths.rectangles.panel[cut["rectangle"]] + 1, cut["shell"]
        samples = {name: np.append(each, cut[name].astype(each.dtype)) for name, each in samples.items()}
    return Working(
        checks={
            "panel": checks.panel + 1,
            "for_panel": checks.for_panel,
            "kind": checks.kind,
            "label": members.rectangles.label[checks.rectangle],
            "is_fitted": members.is_fitted[checks.rectangle],
            "has_peaks": members.has_peaks[checks.rectangle],
            "t_gross": checks.t_gross,
            **{
                name: getattr(members.rectangles, name)[checks.rectangle]
                for name in ("centre", "x_axis", "y_axis")
            },
            **inputs,
        },
        links={"stiffener": checks.linked_span + 1, "row": checks.linked_row},
        pillars={**vars(pillars.inputs), "kind": pillars.kind},
        governing={kind: outcome.worst[kind].row for kind in ("panel", "stiffener")},
        samples=samples,
        fits={"panel": own.panel[rectangle] + 1, **fits},
        cases=outcome.store,
        buckles=outcome.buckles,
    )
