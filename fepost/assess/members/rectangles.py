"""Every plate that the rule checks, from whichever kind of panel, in one list."""

from dataclasses import dataclass, fields
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fepost.assess.members.finding import Survey
from fepost.model import CaseResults
from fepost.model.arrays import Bools, Floats, Ints
from fepost.panels.members import PlateFields
from fepost.panels.structure import Rectangles, ReferenceStresses
from fepost.panels.uniform_fields import plain_fields


@dataclass(frozen=True, eq=False, kw_only=True)
class PlateList:
    """The panels' own rectangles, then the fields that stand in for some. Columns as in `PlateFields`."""

    sources: tuple[PlateFields, ...]
    rectangles: Rectangles
    is_own: Bools
    label: Ints
    labels: tuple[str, ...]
    shell: Ints
    method_a: Ints
    short_edges_clamped: Bools
    opening_a: Floats
    opening_b: Floats
    web_a: Floats
    web_b: Floats

    def __len__(self) -> int:
        return len(self.is_own)

    def is_fitted(self, survey: Survey) -> Bools:
        """Whose stresses come from the fits for regular panels."""
        return np.pad(survey.fitter.is_fitted, (0, len(self) - len(survey.fitter.is_fitted)))

    def stresses(self, results: CaseResults, plates: Ints) -> dict[str, NDArray[Any]]:
        """The reference stresses of these plates, by name."""
        parts = [
            each.stresses(results) for each in self.sources if each is self.sources[0] or len(each.label)
        ]
        names = [field.name for field in fields(ReferenceStresses)]
        return {name: _joined(parts, name).take(plates) for name in names}


def list_plates(survey: Survey) -> PlateList:
    count = len(survey.panels.rectangles)
    own = plain_fields(survey.panels.rectangles, survey.fitter, survey.panels.reason, survey.panels.reasons)
    sources = (own, *survey.fields)
    first_label = np.cumsum([0, *(len(each.labels) for each in sources)])
    label = np.concatenate([each.label + first for each, first in zip(sources, first_label, strict=False)])
    rectangles = [each.rectangles for each in sources]
    columns = ("shell", "method_a", "short_edges_clamped", "opening_a", "opening_b", "web_a", "web_b")
    return PlateList(
        sources=sources,
        rectangles=Rectangles(
            **{field.name: _joined(rectangles, field.name) for field in fields(Rectangles)}
        ),
        is_own=np.arange(len(label)) < count,
        label=label.astype(int),
        labels=tuple(name for each in sources for name in each.labels),
        **{name: _joined(list(sources), name) for name in columns},
    )


def _joined(parts: list[Any], name: str) -> NDArray[Any]:
    columns = [getattr(part, name) for part in parts]
    return columns[0] if len(columns) == 1 else np.concatenate(columns).astype(columns[0].dtype, copy=False)
