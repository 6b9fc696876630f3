"""Whether the girders are as stiff as the checks of the stiffeners on them assume.

The stiffeners are taken as columns on an elastic foundation, which the girders give by bending in a half
sine wave. All ends are pinned, so the stress errs low.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from fepost.assess.buckling.stream import Outcome
from fepost.assess.members.subject import Subject
from fepost.assess.requirements.ruling import Ruling, named
from fepost.model.arrays import Bools, Floats, Ints
from fepost.panels.girders import Grillage, find_grillage
from fepost.panels.graph import least_by, matches, total_by
from fepost.panels.members import Profiles
from fepost.results.account import Entry, State, Topic, entry_id
from fepost.results.case_store import CHECKS
from fepost.results.wording import counted, utilisation_text
from fepost.rules.asking import conventions, girder_limit
from fepost.rules.common.plasticity import critical_stress
from fepost.rules.interface import PanelSet, RuleSet
from fepost.rules.shapes import Profile

_PLATING_SHARE = 0.8  # of the spacing, as in BKI Sec.3 F, 2.4.1.2
_LEAST_WEIGHT = 0.1  # a girder with less carries no stiffener away from its ends
_END_FIXITY = 1.5  # what restrained ends may add; up to this an eigenvalue analysis may still clear it
_UNLOADED_MPA = 10.0
_REMEDIES = {
    State.FAILED: "Stiffen or prop the girders.",
    State.OPEN: "Stiffen or prop the girders, or show by an eigenvalue analysis that the whole field stands.",
}


@dataclass(frozen=True, eq=False)
class _Carried:
    """Check `row[i]` is of a stiffener on `girder[i]`, which is pair `pair[i]` of the grillage."""

    count: int
    girder: Ints
    pair: Ints
    row: Ints
    weight: Floats

    def mean(self, values: Floats) -> Floats:
        """Per girder, as much as each stiffener deflects it."""
        whole = total_by(self.girder, self.weight, self.count)
        return total_by(self.girder, self.weight * values, self.count) / np.where(
            whole > _LEAST_WEIGHT, whole, np.nan
        )


def support_rulings(subject: Subject, outcome: Outcome) -> Iterator[Ruling]:
    """The girders that are too weak for the stiffeners' compression or may be; or else the weakest."""
    members, checks = subject.members, subject.checks
    if not len(checks.linked_row) or (grillage := _grillage(subject)) is None:
        return
    pair, link = matches(grillage.carried, checks.linked_span)
    is_along = ~checks.inputs.stiffeners.is_transverse[checks.linked_row[link]]
    pair, link = pair[is_along], link[is_along]
    carried = _Carried(
        len(grillage), grillage.carrier[pair], pair, checks.linked_row[link], grillage.carried_weight[pair]
    )
    field = _Field(subject, grillage, carried)
    if not (bears := np.isfinite(field.spacing)).any():
        return
    clause = conventions(members.plan.rules).girder_stiffness
    allowed = dict(clause.allowable) if clause else {}
    stress, over_allowed = np.zeros((2, len(grillage)))
    book = _BookCheck(checks.inputs.take(carried.row), carried, grillage.bay, field.inertia)
    with outcome.store.opened() as stored:
        for case, planned in enumerate(members.plan.cases):
            mean = carried.mean(np.nan_to_num(stored[CHECKS]["sigma_x_mean"][case][carried.row]))
            book.add(planned.rules, mean)
            stress, over_allowed = (
                np.fmax(stress, mean),
                np.fmax(over_allowed, mean / allowed.get(planned.criterion, 1.0)),
            )
    usage = stress / field.critical
    required = np.zeros(len(grillage))
    if clause:
        required = clause.inertia(grillage.bay, field.length, field.spacing, field.area, field.yield_stress)
    is_light = field.inertia < required

    def ruling(name: str, state: State, chosen: Bools, says: str) -> Iterator[Ruling]:
        if not len(at := np.flatnonzero(chosen)):
            return
        worst = at[np.nan_to_num(usage[at]).argmax()]
        rows = np.flatnonzero(chosen[carried.girder])
        spans = np.unique(grillage.carried[carried.pair[rows]]) + 1
        place = ", ".join(f"{round(each)}" for each in grillage.centre[worst])
        text = f"{counted(len(at), 'girder span')} under {named('stiffener', spans)}: {says}."
        if not np.isnan(usage[worst]):
            text += (
                f" Over the one at ({place}), {grillage.span[worst]:.0f} mm long, they carry "
                f"{stress[worst]:.0f} MPa and buckle with it at about {field.critical[worst]:.0f}: "
                f"ratio {utilisation_text(usage[worst])}."
            )
        if clause and is_light[worst]:
            text += f" It has {field.inertia[worst] / 1e4:,.0f} cm4, and needs {required[worst] / 1e4:,.0f} "
            text += f"unless that ratio is low ({clause.clause})."
        if book.clause and book.usage[at].any():
            text += f" By {book.clause} the utilisation is up to {utilisation_text(book.usage[at].max())}."
        checked = carried.row[rows]
        concerned = {
            "stiffener": spans,
            "panel": np.unique(checks.panel[checked[checks.for_panel[checked]]]) + 1,
        }
        yield Ruling(
            Entry(
                entry_id("girders", name), Topic.REQUIREMENT, state, text, _REMEDIES.get(state, ""), len(at)
            ),
            concerned,
        )

    is_missed = (is_light & (usage > _END_FIXITY)) | (book.usage > 1)
    is_weak = ((usage > 1) & field.gives_way) | (is_light & (over_allowed > field.critical))
    is_floating = bears & grillage.is_floating
    usage[is_floating] = np.nan
    is_unknown = ~is_floating & bears & np.isnan(usage) & (stress > _UNLOADED_MPA)
    yield from ruling("inertia", State.FAILED, is_missed, "below the least inertia")
    yield from ruling("weak", State.OPEN, is_weak & ~is_missed, "too weak to end their spans")
    yield from ruling("floating", State.OPEN, is_floating, "with both ends on nothing but the plating")
    yield from ruling("unknown", State.OPEN, is_unknown, "of a section that is not known")
    if not (is_missed | is_weak).any():
        yield from ruling("stiffness", State.CHECKED, ~np.isnan(usage), "stiff enough")


def _grillage(subject: Subject) -> Grillage | None:
    members, net = subject.members, subject.stiffeners.inputs
    profiles = Profiles(kind=net.profile, hw=net.hw, tw=net.tw, bf=net.bf, tf=net.tf, overhang=net.overhang)
    return find_grillage(
        members.model, members.panels, members.spans, members.pillars, profiles, subject.cells.t_net
    )


class _BookCheck:
    """Each girder's highest `usage` by the rule book's own check of it, if that has one."""

    def __init__(self, panels: PanelSet, carried: _Carried, span: Floats, inertia: Floats) -> None:
        self._given, self._carried = (panels, span[carried.girder], inertia[carried.girder]), carried
        self.usage, self.clause = np.zeros(carried.count), ""

    def add(self, rules: RuleSet, stress: Floats) -> None:
        if limit := girder_limit(rules, *self._given):
            self.usage, self.clause = (
                np.fmax(self.usage, stress / self._carried.mean(limit.stress)),
                limit.clause,
            )


class _Field:
    """Per girder, the mean of its stiffeners, and the `critical` stress at which they buckle with it."""

    def __init__(self, subject: Subject, grillage: Grillage, carried: _Carried) -> None:
        given = subject.checks.inputs.take(carried.row)
        plates, bars = given.plates, given.stiffeners
        is_u = bars.profile == Profile.U
        s = np.where(is_u, bars.u_inside + bars.u_between, plates.b)
        web, flange = bars.hw * bars.tw * (1 + is_u), np.nan_to_num(bars.bf * bars.tf)
        # A bulb's head is about a quarter of its whole area.
        flange = np.where(bars.profile == Profile.BULB, 0.3 * web, flange)
        height, area = bars.hw + plates.t / 2, web + flange + _PLATING_SHARE * s * plates.t
        own = height**2 * (web / 3 + flange - (web / 2 + flange) ** 2 / area)

        self.spacing, self.area, self.yield_stress = map(carried.mean, (s, area, plates.yield_stress))
        self.length = carried.mean(np.where(np.isnan(bars.span), plates.a, bars.span))
        self.inertia = grillage.inertia(
            _PLATING_SHARE * np.nan_to_num(self.length, nan=float(np.nanmean(plates.a)) if len(s) else 0)
        )
        own, reach = carried.mean(own), carried.mean(grillage.reach[carried.pair])

        # A crossing girder bends with the stiffeners, and forces its own span on their waves.
        crossing = self.inertia[grillage.crossing] * grillage.crossing_weight
        crossing = (
            total_by(grillage.crossed, np.nan_to_num(crossing), len(grillage))
            * 2
            * self.spacing
            / grillage.span
        )
        wave = np.minimum(reach, least_by(grillage.crossed, grillage.span[grillage.crossing], len(grillage)))
        load = np.minimum(
            self._load(own + crossing, grillage.span, wave), self._load(own, grillage.bay, reach)
        )
        self.gives_way = load < np.pi**2 * own / self.length**2
        elastic = load * carried.mean(plates.youngs_modulus) / carried.mean(web + flange + s * plates.t)
        self.critical = critical_stress(elastic, self.yield_stress)

    def _load(self, inertia: Floats, span: Floats, length: Floats) -> Floats:
        """The buckling load over E of a column of this inertia and length, on girders of this span."""
        foundation = (np.pi / span) ** 4 * self.inertia * self.spacing / self.length
        waves = np.maximum(np.floor(length / np.pi * (foundation / inertia) ** 0.25), 1)
        squared = (np.array([waves, waves + 1]) * np.pi / length) ** 2
        return np.min(inertia * squared + foundation / squared, axis=0)
