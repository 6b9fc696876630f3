"""What a solve finds."""

from collections.abc import Sequence
from typing import NamedTuple, Self

import numpy as np

from fepost.model.arrays import Bools, Floats


class Buckling(NamedTuple):
    """The lowest buckle of one plate in one load case. Where there is no result, the values are NaN."""

    factor: float
    """The elastic buckling factor; inf if there is none before `sigma_rep` reaches Young's modulus."""
    is_converged: bool
    """It is proven that no buckle lies more than 1 % under `factor`."""
    sigma_rep: float
    """The highest mean von Mises stress over a disc whose diameter is half the plate's width."""
    alpha: float
    """The aspect ratio of the buckled area."""
    seen: tuple[float, float, float]
    """sigma_x, sigma_y and tau as the buckle sees them, x along the plate's length, COMPRESSION positive."""
    mode: Floats
    """The deflection at the plate's `points`, with a peak of 1; zeros without a buckle."""


class Bucklings(NamedTuple):
    """The values of many `Buckling`s, a row each. `seen` is (n, 3)."""

    factor: Floats
    is_converged: Bools
    sigma_rep: Floats
    alpha: Floats
    seen: Floats

    @classmethod
    def of(cls, found: Sequence[Buckling]) -> Self:
        return cls(
            factor=np.array([each.factor for each in found], float),
            is_converged=np.array([each.is_converged for each in found], bool),
            sigma_rep=np.array([each.sigma_rep for each in found], float),
            alpha=np.array([each.alpha for each in found], float),
            seen=np.array([each.seen for each in found], float).reshape(-1, 3),
        )
