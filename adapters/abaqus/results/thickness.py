"""The thickness that was solved, from section force over stress, held against the deck's."""

from pathlib import Path

import numpy as np

from fepost.model import Fact, FactKind, Model
from fepost.model.arrays import Bools, Floats
from fepost.model.geometry import dot, norm
from fepost_adapters.abaqus.results.advice import another_model

# Allows for four printed digits, a tapered element, and thinning under NLGEOM.
_TOLERANCE = 0.02
# A membrane stress below this share of the stress on a face is lost in the digits of the faces.
_ABOVE_BENDING = 0.1
_ABOVE_NOISE = 1e-3  # of the highest stress


def confirm_thickness(
    model: Model, path: Path, force: Floats, stress: Floats, largest: Floats, can_yield: Bools
) -> list[Fact]:
    """Refuse section forces that are not the membrane `stress` times the deck's thickness.

    `largest` is each shell's largest stress at any section point. The fact says how many were tested.
    """
    shells, size = model.shells, norm(stress)
    is_clear = size > np.maximum(_ABOVE_BENDING * largest, _ABOVE_NOISE * np.fmax.reduce(size, initial=0))
    tested = np.flatnonzero(is_clear & (shells.thickness > 0) & ~model.is_unsupported)
    force, stress = force[tested], stress[tested]
    solved = dot(force, stress) / size[tested] ** 2
    is_parallel = norm(force - solved[:, None] * stress) < _TOLERANCE * norm(force)
    tested, solved = tested[is_parallel], solved[is_parallel]
    differs = np.abs(solved / shells.thickness[tested] - 1) > _TOLERANCE
    # Residual stress from an earlier step can feign that in some shells, but not in most of a section's.
    section = shells.property[tested] + 1
    is_usual = 2 * np.bincount(section, differs) > np.bincount(section)
    if (wrong := differs & (is_usual[section] | ~can_yield[tested])).any():
        shell = int(tested[wrong.argmax()])
        raise another_model(
            path,
            f"by section force over stress, element {model.element_label(shells, shell)} was solved with a "
            f"thickness of {solved[wrong.argmax()]:.4g}, against {shells.thickness[shell]:.4g} in the deck",
        )
    count = np.count_nonzero(~differs)
    text = f"{path.name}: section force over stress gives the deck's thickness in {count:,} shells."
    return [Fact(FactKind.MATCHED_RESULTS, f"{path.name} thickness", text)] if count else []
