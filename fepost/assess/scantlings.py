"""Thickness and material of each panel."""

from dataclasses import dataclass

import numpy as np

from fepost.assess.membership import Membership
from fepost.assess.options import YIELD_RANGE_MPA, Options
from fepost.assess.reasons import Reasons
from fepost.model import InputError, Model
from fepost.model.arrays import Floats, Ints


@dataclass(frozen=True, eq=False)
class Scantlings:
    """Per panel. Where `reason` is not 0 the other values may be NaN."""

    gross_thickness: Floats
    net_thickness: Floats
    yield_stress: Floats
    youngs_modulus: Floats
    poisson_ratio: Floats
    reason: Ints


def panel_scantlings(model: Model, panels: Membership, options: Options, reasons: Reasons) -> Scantlings:
    """Thickness is the mean by area and yield stress the minimum (S35 Sec.4, 2.1); so is E, to be safe."""
    shells = model.shells
    modulus = model.material_values("youngs_modulus", shells.material)
    poisson = model.material_values("poisson_ratio", shells.material)
    net = shells.thickness - (options.corrosion or 0.0)
    reason = reasons.adopt(shells.property, (*(each.unsupported for each in model.properties), ""))
    reasons.mark(reason, ~(np.isfinite(shells.thickness) & (shells.thickness > 0)), "no thickness")
    reasons.mark(reason, ~(net > 0), "the corrosion addition leaves no thickness")
    is_elastic = np.isfinite(modulus) & (modulus > 0) & (poisson >= 0) & (poisson <= 0.5)
    reasons.mark(reason, ~is_elastic, "no isotropic elastic material")

    if options.yield_stress is None:
        yield_stress = model.material_values("yield_stress", shells.material)
        _require_yield_stress(model, shells.material[(reason == 0) & (panels.member >= 0)])
    else:
        yield_stress = np.full(len(shells), options.yield_stress, float)
    return Scantlings(
        gross_thickness=panels.mean(shells.thickness),
        net_thickness=panels.mean(net),
        yield_stress=panels.lowest(yield_stress),
        youngs_modulus=panels.lowest(modulus),
        poisson_ratio=panels.lowest(poisson),
        reason=panels.highest(reason),
    )


def _require_yield_stress(model: Model, in_use: Ints) -> None:
    low, high = YIELD_RANGE_MPA
    for material in (model.materials[position] for position in np.unique(in_use)):
        if not low <= material.yield_stress <= high:
            given = material.yield_stress
            problem = "no yield stress" if np.isnan(given) else f"an implausible yield stress, {given:g} MPa"
            raise InputError(
                f"material {material.name} has {problem}",
                file=model.files[0] if model.files else None,
                remedy="Give it in MPa with --yield, such as 355, or as plasticity data in the deck.",
            )
