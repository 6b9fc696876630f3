"""Uniform stresses, as means or as peaks, for the rectangles that stand in for a panel's own."""

import numpy as np
from scipy import sparse

from fepost.model import Model
from fepost.model.arrays import Bools, Floats, Ints
from fepost.panels.graph import argmax_by
from fepost.panels.members import StandIns
from fepost.panels.samples import block_operator, rotation_rows
from fepost.panels.structure import Patches, Rectangles, ReferenceStresses

# Of equal peaks the one with the higher other stresses counts, so that numbering cannot decide.
_TIE_BREAK = 1e-6


def mean_operator(
    model: Model,
    patches: Patches,
    plate: Ints,
    shell: Ints,
    weight: Floats,
    x_axis: tuple[Floats, Floats],
    count: int,
) -> sparse.bsr_array:
    """The operator from shell stresses to each plate's mean sigma_x, sigma_y, tau; `x_axis` is cos, sin."""
    blocks = np.stack(rotation_rows(*x_axis, patches.shell_sign[shell]), axis=1)
    blocks *= weight[:, None, None]
    return block_operator(blocks, plate, shell, count, len(model.shells))


def thickness_groups(model: Model, owner: Ints, shell: Ints) -> tuple[Ints, Ints]:
    """Group rows by owner, then by their shell's thickness: each row's group, and a row of each group."""
    values, kind = np.unique(model.shells.thickness[shell].round(3), return_inverse=True)
    _, row, group = np.unique(owner * len(values) + kind, return_index=True, return_inverse=True)
    return group, row


def peak_stresses(group: Ints, stress: Floats, count: int) -> tuple[Floats, Floats]:
    """Per group, the row of `stress` (n, 3) with the highest sigma_x, and that with the highest shear."""
    x, y, tau = np.where(np.isfinite(stress), stress, 0.0).T
    tau = abs(tau)
    scores = x + _TIE_BREAK * (y + 2 * tau), tau + _TIE_BREAK * (2 * x + y)
    normal, shear = (stress[argmax_by(group, score, count)] for score in scores)
    return normal, shear


def uniform_stresses(stress: Floats, pressure: Floats, is_missing: Bools | bool = False) -> ReferenceStresses:
    """Reference stresses with psi = 1 from rows of sigma_x, sigma_y and tau. One that lacks any has none."""
    lacks = is_missing | ~np.isfinite(stress).all(axis=1)
    x, y, tau, psi = (np.where(lacks, np.nan, each) for each in (*stress.T, 1.0))
    return ReferenceStresses(x, x, y, psi, psi, tau, np.zeros(len(x), bool), pressure)


def no_stand_ins(
    panel_reason: Ints, reasons: tuple[str, ...] = ("",), warnings: tuple[str, ...] = ()
) -> StandIns:
    """No stand-in plates, but only reasons and warnings."""
    sizes, vectors = np.empty(0), np.empty((0, 3))
    rectangles = Rectangles(np.empty(0, int), sizes, sizes, vectors, vectors, vectors, np.empty(0, np.int8))
    return StandIns(rectangles, lambda _: uniform_stresses(vectors, sizes), panel_reason, reasons, warnings)


def counted(what: str, panels: Ints, advice: str) -> tuple[str, ...]:
    """A warning about these panels, if there are any."""
    if not len(panels):
        return ()
    which = f"Panel {panels[0] + 1}" + (f" and {len(panels) - 1:,} more" if len(panels) > 1 else "")
    return (f"{which}: {what}. {advice}",)
