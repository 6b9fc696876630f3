"""Thicker plating, or one more stiffener, for failing panels."""

from dataclasses import replace
from functools import partial

import numpy as np

from fepost.assess.members.checks import Checks
from fepost.assess.members.scantlings import Scantlings
from fepost.assess.sizing.loads import Loads
from fepost.assess.sizing.search import Demands, Search, Trial
from fepost.model.arrays import Bools, Floats, Ints
from fepost.results.lookup import matches
from fepost.rules import Edges
from fepost.rules.asking import conventions
from fepost.rules.interface import Kind, RuleSet
from fepost.rules.shapes import Profile

STEP_MM = 0.5
STEPS = 60


def panel_demands(checks: Checks, panels: Ints) -> Demands:
    """All the rows that decide each of these panels."""
    own = np.flatnonzero(checks.for_panel)
    own = own[np.argsort(checks.panel[own], kind="stable")]
    member, at = matches(checks.panel[own], panels)
    return Demands(member, own[at], np.ones(len(at), bool))


def thickened(
    built: Floats, net: Floats, gross: Floats | float, steel: Scantlings, rules: RuleSet, *, hold_forces: bool
) -> tuple[Floats, Floats]:
    """The net thickness of plates that are `built` and `net` thick, at `gross`; and their stresses' scale.

    What is thicker than that already stays as it is.
    """
    gross = np.maximum(gross, built)
    new = np.where(gross > built, gross - steel.addition(gross), net)
    new = np.where(new > 0, new, np.nan)
    # The stresses belong to the thickness that was solved, or to the net one if they are raised.
    off = np.maximum(steel.share_off, bool(conventions(rules).net_model_clause))
    solved, thicker = built - off * (built - net), gross - off * (gross - new)
    return new, solved / thicker if hold_forces else np.ones(len(new))


class Plating:
    """Step i gives a panel the gross thickness `first + i STEP_MM`. `steel` is per panel of the model."""

    def __init__(self, checks: Checks, steel: Scantlings, loads: Loads, demands: Demands) -> None:
        self._checks, self._steel, self._restraint, self._demands = checks, steel, checks.restraint, demands
        self._search = Search(loads, demands)
        thinnest = np.full(demands.member[-1] + 1, np.inf)
        np.minimum.at(thinnest, demands.member, checks.t_gross[demands.row])
        self.first: Floats = (np.floor(thinnest / STEP_MM + 1e-4) + 1) * STEP_MM

    def least_step(self, start: Ints | int, *, hold_forces: bool) -> Ints:
        return self._search.first_passing(partial(self._thicker, hold_forces=hold_forces), STEPS, start)

    def passes_halved(self) -> Bools:
        return self._search.first_passing(self._halved, 1) == 0

    def can_be_halved(self) -> Bools:
        """Whether all its rows are plane, held on every edge, and have no opening or U stiffener."""
        row = self._demands.row
        given = self._checks.inputs.take(row)
        is_plain = np.isin(given.plates.edges, (Edges.SIMPLY_SUPPORTED, Edges.SHORT_CLAMPED))
        is_plain &= (given.plates.opening_a == 0) & (given.plates.web_a == 0)
        is_plain &= np.isinf(given.curvature.radius) & (given.stiffeners.profile != Profile.U)
        return np.bincount(self._demands.member, ~is_plain | (self._checks.kind[row] != Kind.PLATE)) == 0

    def _thicker(self, demand: Ints, step: Ints, *, hold_forces: bool) -> Trial:
        row = self._demands.row[demand]
        given, built = self._checks.inputs.take(row), self._checks.t_gross[row]
        steel = self._steel.take(self._checks.panel[row])
        # A row of a single element may be thicker than the step already.
        gross = np.maximum(self.first[self._demands.member[demand]] + STEP_MM * step, built)
        net, scale = thickened(
            built, given.plates.t, gross, steel, self._restraint.rules, hold_forces=hold_forces
        )
        f_long = self._restraint.f_long(self._checks.rectangle[row], net)
        plates = replace(given.plates, t=net, corrosion=gross - net, f_long=f_long)
        return Trial(replace(given, plates=plates), scale if hold_forces else None)

    def _halved(self, demand: Ints, _step: Ints) -> Trial:
        """The new stiffener is like the old ones, runs along `a`, and restrains as the weaker edge does."""
        row = self._demands.row[demand]
        given = self._checks.inputs.take(row)
        plates = given.plates
        edges = self._restraint.of_edges(self._checks.rectangle[row], plates.t).min(axis=1)
        # Between two rigid girders, neither edge tells what a stiffener would give.
        f_long = np.minimum(edges, self._restraint.rules.edge_restraint(given.stiffeners, plates.t))
        b = np.where(plates.opening_a > 0, plates.b, plates.b / 2)
        return Trial(replace(given, plates=replace(plates, b=b, f_long=f_long)), is_halved=True)
