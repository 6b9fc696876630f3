"""The assumptions and warnings that go with a check."""

import numpy as np

from fepost.assess.options import Options
from fepost.model import Model
from fepost.panels.fineness import elements_across
from fepost.panels.structure import Patches, Rectangles


def assumptions(model: Model, options: Options) -> list[str]:
    """Each default that was taken, with the option that changes it."""
    stated = []
    if model.units and model.units.inferred:
        stated.append(f"Units {model.units.name}, inferred from Young's modulus and thicknesses (--units).")
    if options.criterion is None:
        stated.append("Acceptance criterion AC-1, the strictest (--criterion).")
    if options.method is None:
        stated.append("Method B: panel edges can pull in (--method).")
    if options.corrosion is None:
        stated.append("No corrosion addition: the model's thicknesses count as net (--corrosion).")
    else:
        stated.append(f"Corrosion addition {options.corrosion:g} mm; the stresses are not rescaled.")
    if options.yield_stress is None:
        grades = sorted({each.yield_stress for each in model.materials if np.isfinite(each.yield_stress)})
        stated.append(
            f"Yield stress from the deck: {', '.join(f'{each:g}' for each in grades)} MPa (--yield)."
        )
    else:
        stated.append(f"Yield stress {options.yield_stress:g} MPa throughout.")
    return stated


def yield_warnings(model: Model, options: Options) -> list[str]:
    """A given yield stress replaces the deck's, which is unsafe where the deck's is lower."""
    return [
        f"--yield {options.yield_stress:g} replaces the lower {each.yield_stress:g} MPa of {each.name}."
        for each in model.materials
        if options.yield_stress is not None and each.yield_stress < options.yield_stress * (1 - 1e-6)
    ]


def coarse_mesh_warnings(model: Model, patches: Patches, rectangles: Rectangles) -> list[str]:
    """Where the mesh is coarser than this solver's elements or result file need."""
    needs = [need for need in model.mesh_needs if len(need.shells)]
    if not needs:
        return []
    across = np.append(elements_across(model, patches, rectangles), np.nan)
    warnings = []
    for need in needs:
        panels = np.unique(patches.of_shell[need.shells])
        if count := np.count_nonzero(across[panels].round() < need.across):
            warnings.append(
                f"{count} panel(s) have fewer than {need.across} elements across: {need.problem}."
            )
    return warnings
