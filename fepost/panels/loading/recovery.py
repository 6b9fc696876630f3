"""The pressure on each panel that forces at its nodes amount to."""

import numpy as np

from fepost.model.arrays import Bools, Floats
from fepost.panels.graph import marked, max_by, total_by
from fepost.panels.loading.levers import Levers
from fepost.panels.loading.stations import Stations, ratio


def recover(stations: Stations, levers: Levers, pressure: Floats, is_needed: Bools) -> tuple[Floats, Floats]:
    """Each panel's pressure, and what the stations' `pressure` is once the supports have taken their own.

    A panel that has all its nodes on supports gets one only if `is_needed`.
    """
    has_inner = stations.total(stations.is_inner) > 0
    mean = _with_stiffeners(stations, levers, pressure, has_inner)

    # A force on a support may be the rim of the pressure or the support's own: the free nodes tell which.
    is_witness = np.where(has_inner[stations.panel], stations.is_inner, stations.is_foot)
    low, high = stations.bounds(pressure, is_witness)
    margin = (high - low) / 2
    credible = np.clip(pressure, (low - margin)[stations.panel], (high + margin)[stations.panel])
    excess = credible - stations.mean(pressure, is_witness)[stations.panel]
    area = stations.total(np.ones(len(pressure)))
    mean += ratio(stations.total(excess * ~stations.is_inner * ~stations.is_foot), area)

    is_blind = is_needed & (area > 0) & ~has_inner & ~marked(len(area), levers.panel)
    if is_blind.any():
        # With no free node, a pressure shows in that it loads every node of the panel the same way.
        low, high = stations.bounds(pressure, is_blind[stations.panel])
        is_loaded = np.where(is_blind, (low * high > 0) & (abs(low + high) > 1.001 * (high - low)), mean != 0)
        reach = stations.reach - stations.overlap @ ~is_loaded[stations.panel]
        whole = ratio(pressure * stations.reach, reach) * is_loaded[stations.panel]
        credible = np.where(is_blind[stations.panel], whole, credible)
        mean = np.where(is_blind, ratio(stations.total(whole), area), mean)
    return mean, credible


def _with_stiffeners(stations: Stations, levers: Levers, pressure: Floats, has_inner: Bools) -> Floats:
    """The mean of the inner nodes, and what the stiffeners carry beyond that."""
    span, panel, sign, share = levers.span, levers.panel, levers.sign, levers.share
    spans, panels = len(levers.length), stations.panel_count
    inner = stations.mean(pressure, stations.is_inner)
    explained = ratio(
        total_by(span, share * sign * inner[panel], spans), total_by(span, share * has_inner[panel], spans)
    )
    beyond = levers.carried @ pressure - explained * total_by(span, share, spans)
    carried = explained + ratio(beyond, levers.foot_area)
    rest = sign * (carried[span] - explained[span] * has_inner[panel])
    mean = inner + ratio(total_by(panel, rest, panels), np.bincount(panel, minlength=panels).astype(float))

    # A stiffener is checked under its panels' pressure, and their mean would halve a load on it alone.
    behind, front = levers.range_beside(mean)
    lack = sign * (carried - np.clip(carried, -behind, front))[span]
    return mean + max_by(panel, lack, panels, 0.0) - max_by(panel, -lack, panels, 0.0)
