"""The plates that stand for a panel of a vertically stiffened single side shell (BKI Sec.3 F, 4.4)."""

from dataclasses import replace

import numpy as np

from fepost.model import CaseResults, Model
from fepost.model.arrays import Bools
from fepost.model.geometry import dot
from fepost.panels.graph import marked, run_starts
from fepost.panels.members import StandIns
from fepost.panels.reference import StressFitter
from fepost.panels.samples import sample
from fepost.panels.structure import FreeEdge, Panels, ReferenceStresses, Shape
from fepost.panels.uniform_stresses import no_stand_ins, peak_stresses, thickness_groups, uniform_stresses

LABELS = (
    "side shell, peak vertical stress alone",
    "side shell, at the peak vertical stress",
    "side shell, at the peak shear",
    "side shell, mean stresses",
)
_ASPECT_RATIO = np.array([1.0, 2.0, 2.0, np.nan])
_MEAN = 3


def side_shell_stand_ins(model: Model, panels: Panels, chosen: Bools) -> StandIns:
    """The plates checked for single side shell panels: three at peaks per thickness, and one at the means.

    Vertical is along the panel's long edge. A panel with an opening or a free edge gets no stand-ins, and so
    keeps the checks that allow for those.
    """
    own, no_reason = panels.rectangles, np.zeros(len(panels), int)
    is_plain = (panels.shape_reason == 0) & (panels.shape != Shape.OPENING)
    is_plain &= ~marked(len(panels), own.panel[own.free_edge != FreeEdge.NONE])
    warnings: tuple[str, ...] = ()
    if others := int((chosen & ~is_plain & (panels.shape_reason == 0)).sum()):
        warnings = (
            f"Side shell panels with an opening or a free edge are checked as other plating: {others}.",
        )
    whole = own.take(np.flatnonzero((chosen & is_plain)[own.panel]))
    if not len(whole):
        return no_stand_ins(no_reason, warnings=warnings)

    means = StressFitter(model, panels, whole, np.zeros(len(whole), bool))
    samples = sample(model, panels, whole)
    shells, rotation = samples.shell, np.stack(samples.rotation(), axis=1)
    group, row = thickness_groups(model, samples.rectangle, shells)
    thinnest = row[run_starts(samples.rectangle[row])]
    source = np.concatenate([row, row, row, thinnest])
    label = np.repeat(np.arange(4), [len(row)] * 3 + [len(whole)])
    order = np.argsort(samples.rectangle[source], kind="stable")
    source, label = source[order], label[order]
    of = samples.rectangle[source]

    def stresses(results: CaseResults) -> ReferenceStresses:
        mean = means(results)
        normal, shear = peak_stresses(group, dot(rotation, results.membrane[shells, None]), len(row))
        alone = np.pad(normal[:, :1], ((0, 0), (0, 2)))
        rows = np.vstack(
            [alone, normal, shear, np.stack([mean.sigma_x_mean, mean.sigma_y, mean.tau], axis=1)]
        )
        return uniform_stresses(rows[order], mean.pressure[of], np.isnan(mean.sigma_x_mean)[of])

    plates = whole.take(of)
    plates = replace(
        plates,
        a=np.where(label == _MEAN, plates.a, _ASPECT_RATIO[label] * plates.b),
        label=np.array(LABELS, object)[label],
        shell=shells[source],
        method_a=np.ones(len(of), int),
        short_edges_clamped=label == _MEAN,
    )
    return StandIns(plates, stresses, no_reason, warnings=warnings)
