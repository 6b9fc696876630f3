"""Raises the stresses of a gross mesh to those of the same forces on the net scantlings."""

from dataclasses import replace

import numpy as np

from fepost.assess.members.subject import Subject
from fepost.job.plan import Solved
from fepost.model import CaseResults, LoadCase
from fepost.model.arrays import Floats
from fepost.rules.asking import conventions


def stress_scales(subject: Subject) -> Floats | None:
    """Each cell's modelled section over its net one. None if the rule book takes the stresses as solved."""
    members = subject.members
    if not conventions(members.plan.rules).net_model_clause:
        return None
    model, shells = members.model, len(members.model.shells)
    scale = np.append(model.shells.thickness, np.ones(len(model.lines))) / subject.cells.t_net
    scale[:shells] = np.nan_to_num(scale[:shells], nan=1.0)

    gross, net = members.spans.profiles, subject.stiffeners.inputs.take(slice(len(members.spans)))
    of_span = (gross.hw * gross.tw + gross.bf * gross.tf) / (net.hw * net.tw + net.bf * net.tf)
    # A section of unknown shape may be as thin as the thinnest plating.
    of_span = np.where(np.isnan(of_span), scale[:shells].max(), of_span)
    cell, span = members.in_span.cell, members.in_span.member
    scale[cell] = np.where(scale[cell] > 1, scale[cell], of_span[span])

    found, walls = members.pillars, subject.pillars.inputs
    with np.errstate(invalid="ignore", divide="ignore"):
        of_pillar = np.fmax(found.tw / walls.tw, found.tf / walls.tf)
        deep, broad = found.depth / walls.depth, found.breadth / walls.breadth
    of_solid = deep * np.where(np.isnan(broad), deep, broad)  # a round bar has no breadth
    is_line = found.cell >= shells
    scale[found.cell[is_line]] = np.where(np.isnan(of_pillar), of_solid, of_pillar)[found.member[is_line]]
    scale = np.nan_to_num(scale, nan=1.0)
    return scale if (scale > 1).any() else None


def with_net_stresses(scale: Floats | None, solved: Solved) -> Solved:
    """`solved`, with each cell's stress times its `scale`."""
    if scale is None:
        return solved

    def read(case: LoadCase) -> CaseResults:
        results = solved(case)
        of_shells, of_lines = np.split(scale, [len(results.membrane)])
        return replace(
            results, membrane=results.membrane * of_shells[:, None], axial=results.axial * of_lines
        )

    return read
