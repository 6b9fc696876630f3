"""Plate fields whose place is chosen in each load case, where a stress is highest."""

from collections.abc import Callable
from dataclasses import fields, replace

import numpy as np

from fepost.model import CaseResults, Model
from fepost.model.arrays import Bools, Floats, Ints
from fepost.panels.graph import argmax_by
from fepost.panels.members import PlateFields
from fepost.panels.structure import Rectangles, ReferenceStresses
from fepost.panels.uniform_fields import plain_fields

# Of equal peaks the one with the higher other stresses counts, so that numbering cannot decide.
_TIE_BREAK = 1e-6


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


def uniform_stresses(stress: Floats, pressure: Floats, is_missing: Bools) -> ReferenceStresses:
    """Reference stresses with psi = 1 from rows of sigma_x, sigma_y and tau."""
    x, y, tau = np.where(is_missing, np.nan, stress.T)
    psi = np.where(is_missing, np.nan, 1.0)
    return ReferenceStresses(x, x.copy(), y, psi, psi.copy(), tau, np.zeros(len(x), bool), pressure)


def take_rectangles(rectangles: Rectangles, rows: Ints) -> Rectangles:
    """These rows alone."""
    return Rectangles(**{field.name: getattr(rectangles, field.name)[rows] for field in fields(Rectangles)})


def method_a_fields(
    rectangles: Rectangles,
    *,
    label: Ints,
    labels: tuple[str, ...],
    shell: Ints,
    stresses: Callable[[CaseResults], ReferenceStresses],
    panel_reason: Ints,
    reasons: tuple[str, ...] = ("",),
    short_edges_clamped: Bools | None = None,
    warnings: tuple[str, ...] = (),
) -> PlateFields:
    """Fields without openings, for which the rule prescribes method A."""
    count = len(rectangles)
    return replace(
        plain_fields(rectangles, stresses, panel_reason, reasons, warnings),
        label=label,
        labels=labels,
        shell=shell,
        method_a=np.ones(count, int),
        short_edges_clamped=np.zeros(count, bool) if short_edges_clamped is None else short_edges_clamped,
    )


def no_fields(
    panel_reason: Ints, reasons: tuple[str, ...] = ("",), warnings: tuple[str, ...] = ()
) -> PlateFields:
    """No plates at all."""
    index, size, vector = np.empty(0, int), np.empty(0), np.empty((0, 3))
    return method_a_fields(
        Rectangles(index, size, size, vector, vector, vector, index),
        label=index,
        labels=(),
        shell=index,
        stresses=lambda _: uniform_stresses(vector, size, np.empty(0, bool)),
        panel_reason=panel_reason,
        reasons=reasons,
        warnings=warnings,
    )
