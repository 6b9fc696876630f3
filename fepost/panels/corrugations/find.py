"""Which panels are the flanges and webs of corrugations."""

from dataclasses import dataclass, replace

import numpy as np

from fepost.model import Model
from fepost.model.arrays import Bools, Ints
from fepost.panels.corrugations.as_pillars import corrugation_pillars
from fepost.panels.corrugations.plates import corrugation_stand_ins
from fepost.panels.corrugations.strips import Strips, measure_strips
from fepost.panels.graph import marked, run_starts
from fepost.panels.members import PillarLengths, StandIns
from fepost.panels.settings import FindingSettings
from fepost.panels.structure import Panels, Shape, Support

_LEAST_ASPECT_RATIO = 2.0 - 1e-3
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
    return Corrugations(declared | marked(len(panels), strips.panel[checked]), stand_ins, pillars)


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
