"""Plates under uniform stress, which stand in for a panel's own rectangle."""

from collections.abc import Callable

import numpy as np
from scipy import sparse

from fepost.model import CaseResults, Model
from fepost.model.arrays import Floats, Ints
from fepost.panels.members import PlateFields
from fepost.panels.samples import block_operator, rotation_rows
from fepost.panels.structure import Patches, Rectangles, ReferenceStresses


def mean_operator(
    model: Model,
    patches: Patches,
    plate: Ints,
    shell: Ints,
    weight: Floats,
    x_axis: tuple[Floats, Floats],
    count: int,
) -> sparse.bsr_array:
    """Gives sigma_x, sigma_y and tau of each plate in turn. `x_axis` is cosine and sine in each shell."""
    blocks = np.stack(rotation_rows(*x_axis, patches.shell_sign[shell]), axis=1)
    blocks *= weight[:, None, None]
    return block_operator(blocks, plate, shell, count, len(model.shells))


def uniform_stresses(stress: Floats, pressure: Floats) -> ReferenceStresses:
    """From rows of sigma_x, sigma_y and tau. One missing component leaves the plate without any."""
    is_known = np.isfinite(stress).all(axis=1)
    sigma_x, sigma_y, tau, psi = (np.where(is_known, each, np.nan) for each in (*stress.T, 1.0))
    return ReferenceStresses(
        sigma_x=sigma_x,
        sigma_x_mean=sigma_x,
        sigma_y=sigma_y,
        psi_x=psi,
        psi_y=psi,
        tau=tau,
        peak_at_free_edge=np.zeros(len(psi), bool),
        pressure=pressure,
    )


def plain_fields(
    rectangles: Rectangles,
    stresses: Callable[[CaseResults], ReferenceStresses],
    panel_reason: Ints,
    reasons: tuple[str, ...],
    warnings: tuple[str, ...] = (),
) -> PlateFields:
    """Unnamed fields of the panel's own thickness and method."""
    count = len(rectangles)
    return PlateFields(
        rectangles=rectangles,
        label=np.zeros(count, int),
        labels=("",),
        shell=np.full(count, -1),
        method_a=np.full(count, -1),
        short_edges_clamped=np.zeros(count, bool),
        opening_a=np.zeros(count),
        opening_b=np.zeros(count),
        web_a=np.zeros(count),
        web_b=np.zeros(count),
        stresses=stresses,
        panel_reason=panel_reason,
        reasons=reasons,
        warnings=warnings,
    )


def no_fields(panel_reason: Ints, reasons: tuple[str, ...], warnings: tuple[str, ...] = ()) -> PlateFields:
    """Reasons and warnings alone."""
    sizes, vectors = np.empty(0), np.empty((0, 3))
    rectangles = Rectangles(np.empty(0, int), sizes, sizes, vectors, vectors, vectors, np.empty(0, np.int8))
    return plain_fields(
        rectangles, lambda _: uniform_stresses(vectors, sizes), panel_reason, reasons, warnings
    )


def counted(what: str, panels: Ints, advice: str) -> tuple[str, ...]:
    """A warning about these panels, if there are any."""
    if not len(panels):
        return ()
    which = f"Panel {panels[0] + 1}" + (f" and {len(panels) - 1:,} more" if len(panels) > 1 else "")
    return (f"{which}: {what}. {advice}",)
