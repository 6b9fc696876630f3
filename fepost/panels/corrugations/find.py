"""Which panels are the flanges and webs of corrugations."""

from dataclasses import dataclass, replace

import numpy as np

from fepost.model import Model
from fepost.model.arrays import Bools, Ints
from fepost.panels.corrugations.as_pillars import corrugation_pillars
from fepost.panels.corrugations.plates import corrugation_stand_ins
from fepost.panels.corrugations.stools import Ends, stool_widths, supporting_panels
from fepost.panels.corrugations.strips import Strips, measure_strips
from fepost.panels.graph import marked, run_starts
from fepost.panels.members import PillarLengths, StandIns
from fepost.panels.settings import FindingSettings
from fepost.panels.structure import Panels, Shape, Support

_LEAST_ASPECT_RATIO = 2.0 - 1e-3
_WIDE_STOOL = 2.0 + 1e-3  # depths of the corrugation; a wider one fixes its end
_REASONS = (
    "",
    "corrugation whose flange or web is not a flat strip",
    "corrugation with a free edge",
    "corrugation with an opening",
)


@dataclass(frozen=True, eq=False)
class Corrugations:
    """The corrugations found, as plates and as columns. `is_part` marks their panels."""

    is_part: Bools
    stand_ins: StandIns
    pillars: PillarLengths
    on_stool: Bools  # per panel: every column that it is in stands on a lower stool
    ends: Ends | None = None  # of the columns
    web: Ints | None = None  # the panel of each

    def supports(self, model: Model, panels: Panels, has_no_stool: Bools) -> Bools:
        """The panels that carry the vertical corrugations of the panels `has_no_stool`."""
        if self.ends is None:
            return np.zeros(len(panels), bool)
        chosen = has_no_stool[self.web] & self.ends.is_upright
        return supporting_panels(model, panels, self.ends, chosen) & ~self.is_part


def find_corrugations(
    model: Model,
    panels: Panels,
    settings: FindingSettings,
    *,
    declared: Bools,
    barred: Bools,
) -> Corrugations:
    """Recognise corrugations, and take the `declared` panels as such. `barred` panels never are.

    A recognised strip with an opening or a free edge keeps the checks that allow for those.
    """
    declared = declared & ~barred
    strips = measure_strips(model, panels, settings, declared)
    is_open = ~barred[strips.panel]
    is_member = (_in_a_run(strips) & is_open) | declared[strips.panel]

    flaw = np.ones(len(panels), int)
    flaw[strips.panel] = np.select(
        [
            (panels.is_curved | (panels.reason != 0))[strips.panel] | ~(strips.width > 0),
            _has_opening(panels)[strips.panel],
            strips.has_free_edge,
        ],
        [1, 3, 2],
    )
    checked = np.flatnonzero(is_member & (flaw[strips.panel] == 0))
    stand_ins = corrugation_stand_ins(model, panels, strips, checked, np.where(declared, flaw, 0), _REASONS)

    webs = np.flatnonzero(is_member & strips.is_web & is_member[strips.neighbour].all(axis=1))
    # A staircase has webs alone.
    webs = webs[~strips.is_web[strips.neighbour[webs]].any(axis=1)]
    pillars = corrugation_pillars(model, panels, strips, webs, flaw[strips.panel], _REASONS)
    in_column = marked(len(strips), webs, strips.neighbour[webs].ravel())
    if alone := int((~in_column[checked]).sum()):
        text = f"Corrugation panels in no unit of flange, web and flange are checked as plates only: {alone}."
        pillars = replace(pillars, warnings=(text,))
    is_part = declared | marked(len(panels), strips.panel[checked])
    if not len(webs):
        return Corrugations(is_part, stand_ins, pillars, np.zeros(len(panels), bool))

    flanges, reach = strips.neighbour[webs], np.array([strips.low[webs], strips.high[webs]])
    ends = Ends(
        point=strips.origin[webs] + reach[:, :, None] * strips.axis[webs],
        across=strips.normal[flanges[:, 0]],
        depth=pillars.depth,
        pitch=strips.width[webs] + strips.width[flanges].max(axis=1),
    )
    width = stool_widths(model, panels, ends)
    has_stool = np.isfinite(width[ends.lower, np.arange(len(webs))]) & ends.is_upright
    parts = strips.panel[np.column_stack([webs, flanges])]
    on_stool = marked(len(panels), parts[has_stool].ravel()) & ~marked(len(panels), parts[~has_stool].ravel())
    pillars = replace(pillars, fixed_ends=(width > _WIDE_STOOL * pillars.depth).sum(axis=0))
    return Corrugations(is_part, stand_ins, pillars, on_stool, ends, strips.panel[webs])


def _in_a_run(strips: Strips) -> Bools:
    """Which strips lie in a run of at least five whose folds turn twice one way, then twice the other."""
    is_narrow = strips.length >= _LEAST_ASPECT_RATIO * strips.b

    def beside(rows: Ints) -> Ints:
        found = strips.neighbour[rows].ravel()
        return found[(found >= 0) & is_narrow[found]]

    is_web = strips.is_web & is_narrow
    core = np.flatnonzero(is_web & (strips.is_flange & is_narrow)[strips.neighbour].all(axis=1))
    flanges = beside(core)
    webs = beside(flanges)
    return marked(len(strips), core, flanges, webs, beside(webs[is_web[webs]]))


def _has_opening(panels: Panels) -> Bools:
    """Which panels have an opening, whether its rim is free or reinforced."""
    outline = panels.outline
    first = outline.loop_start[:-1]
    inner = first[~run_starts(outline.patch[first])]
    inner = inner[np.isin(outline.support[inner], (Support.FREE, Support.LINE))]
    return (panels.shape == Shape.OPENING) | marked(len(panels), outline.patch[inner])
