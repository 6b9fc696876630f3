"""Pillars, struts and cross ties, made of line elements or of shells."""

from fepost.model import Model
from fepost.model.arrays import Bools
from fepost.panels.members import PillarLengths, Spans
from fepost.panels.pillars.lengths import join_pillars
from fepost.panels.pillars.of_lines import line_pillars
from fepost.panels.pillars.of_shells import shell_pillars
from fepost.panels.settings import FindingSettings
from fepost.panels.structure import Patches

__all__ = ["find_pillars"]


def find_pillars(
    model: Model,
    patches: Patches,
    spans: Spans,
    settings: FindingSettings,
    *,
    declared: Bools,
    is_tie: Bools | None = None,
) -> PillarLengths:
    """Find the pillars, one per unsupported length.

    `declared` marks the cells that the job calls so, and `is_tie` those that it calls cross ties.
    """
    shells, is_tie = len(model.shells), declared & (False if is_tie is None else is_tie)
    return join_pillars(
        line_pillars(model, patches, settings, in_span=spans.of_cell[shells:] >= 0),
        shell_pillars(model, patches, spans, declared[:shells], is_tie[:shells]),
    )
