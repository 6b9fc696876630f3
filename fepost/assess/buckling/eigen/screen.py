"""Bounds that clear a panel with supported edges of the need to be solved. They work on whole arrays.

The inverse of a buckling factor, mu, is the highest ratio of the stresses' work to the bending energy. So it
cannot fall if the plate is made thinner or larger or any compression is raised, and that of a sum of stress
fields is at most the sum of theirs.
"""

from typing import NamedTuple

import numpy as np

from fepost.assess.members.outlines import Outlines
from fepost.assess.members.subject import Subject
from fepost.model.arrays import Bools, Floats, Ints
from fepost.model.geometry import blockwise
from fepost.panels.samples import in_element_frame
from fepost.panels.structure import Shape
from fepost.rules.common.buckling_factors import sigma_e_exact

# Shear of any distribution does no more work than twice its peak along a plate with half its peak across.
_UNEVEN_SHEAR_K = 1.5
_EVEN = 0.02  # the range of each stress in a uniformly stressed panel, over the highest von Mises stress
_ABSURD_MPA = 1e9  # any more would overflow in single precision
_FULL = 0.995  # the share of its bounding rectangle that a true rectangle fills


class Bounds(NamedTuple):
    """Per panel; NaN where a stress is missing."""

    mu: Floats
    eta: Floats  # at S = 1
    is_uniform: Bools  # a true rectangle of one thickness under one stress


def eta_bound(mu: Floats, yield_ratio: Floats, squat: Floats) -> Floats:
    """Above the check's eta at S = 1, from bounds of mu and of the von Mises stress over the yield stress.

    It envelops S35's curves for any stresses, in plates whose (b/a)^2 is at least `squat`. The first term
    covers a stocky plate in biaxial compression. The second is a column's, less the reserve of a short plate.
    """
    return np.maximum(1.3 * yield_ratio, np.maximum(1 - 0.8 * np.sqrt(squat), 0.6) * mu + 0.95 * yield_ratio)


def normal_mu(x: Floats, y: Floats, squat: Floats, *, in_whole_waves: bool = False) -> Floats:
    """mu of a rectangle under uniform compressions along and across it, in sigma_E; `squat` is (b/a)^2.

    With waves of any length it is an upper bound, and in whole ones a lower (Timoshenko and Gere, 9.3).
    """
    with np.errstate(divide="ignore", invalid="ignore"):
        along = np.fmax(np.where(x > 0, 1 - 2 * y / x, 0), squat)
        across = np.fmax(np.where(y > 0, squat * (1 - 2 * x / y), 0), 1)
    if in_whole_waves:
        along, across = squat * np.sqrt(along / squat).round() ** 2, np.sqrt(across).round() ** 2
    waves = (x * along + y) / (along + 1) ** 2, (x * squat + y * across) / (squat + across) ** 2
    return np.maximum(np.maximum(*waves), 0)


class Screen:
    """Bounds mu of these `panels` by their bounding rectangle, least thickness and highest forces."""

    def __init__(self, subject: Subject, outlines: Outlines, panels: Ints) -> None:
        members, meshes, steel = subject.members, outlines.meshes, subject.panels
        of_shell, count = members.panels.of_shell, np.diff(meshes.shell_start)[panels]
        is_chosen = np.zeros(len(members.panels) + 1, bool)
        is_chosen[panels] = True
        self._shell = shell = meshes.shells[is_chosen[of_shell[meshes.shells]]]
        self._start = np.cumsum(count) - count
        size = outlines.size[panels]
        a, b = size.max(axis=1), size.min(axis=1)
        is_along = (outlines.size[:, 0] >= outlines.size[:, 1])[:, None]
        long_axis = np.where(is_along, meshes.x_axis, meshes.y_axis)
        cos, sin = blockwise(
            lambda some: in_element_frame(members.model, members.panels, some, long_axis[of_shell[some]]),
            shell,
        )
        t = subject.cells.t_net[shell]
        least, most = self._range(t)
        self._cos, self._sin, self._hand, self._gain = (
            each.astype(np.float32)
            for each in (
                cos**2 - sin**2,
                2 * cos * sin,
                members.panels.shell_sign[shell],
                t / least.repeat(count),
            )
        )
        self._sigma_e = sigma_e_exact(steel.youngs_modulus[panels], steel.poisson_ratio[panels], least, b)
        self._squat, self._yield_stress = (b / a) ** 2, steel.yield_stress[panels]
        filled = members.panels.area[panels] / (a * b)
        self._is_mirrored = members.panels.is_mirrored[panels]
        # A half or a quarter is all that a mirrored panel has in the mesh.
        filled *= np.where(self._is_mirrored, np.where(filled < 0.3, 4, 2), 1)
        self._is_rectangle = (members.panels.shape[panels] == Shape.RECTANGULAR) & (filled > _FULL)
        self._is_rectangle &= most < 1.001 * least

    def __call__(self, membrane: Floats) -> Bounds:
        stress = membrane.take(self._shell, axis=0).clip(-_ABSURD_MPA, _ABSURD_MPA)
        xx, yy, xy = stress.T.astype(np.float32, order="C")
        mean, half = (xx + yy) / 2, (xx - yy) / 2
        von_mises = np.sqrt(np.maximum.reduceat(mean**2 + 3 * (half**2 + xy**2), self._start))
        half, xy = half * self._cos + xy * self._sin, (xy * self._cos - half * self._sin) * self._hand
        low, high = np.stack([self._range(each * self._gain) for each in (-mean - half, half - mean, xy)], 1)
        peak = np.maximum(high[2], -low[2])  # a mirror image has the opposite shear
        low[2], high[2] = np.where(self._is_mirrored, [-peak, peak], [low[2], high[2]])
        even, uneven = abs(high[2] + low[2]) / 2, (high[2] - low[2]) / 2
        of_shear = even / (5.3 + 3.9 * self._squat) + uneven / _UNEVEN_SHEAR_K
        # Tension stiffens the waves of a rectangle, but need not those of another shape; nor does eta gain.
        with_tension, without = (
            (normal_mu(x, y, self._squat) + of_shear) / self._sigma_e
            for x, y in (high[:2], np.maximum(high[:2], 0))
        )
        return Bounds(
            mu=np.where(self._is_rectangle, with_tension, without),
            eta=eta_bound(without, von_mises / self._yield_stress, self._squat * self._is_rectangle),
            is_uniform=self._is_rectangle & ((high - low).max(axis=0) <= _EVEN * von_mises),
        )

    def _range(self, values: Floats) -> Floats:
        return np.array([each.reduceat(values, self._start) for each in (np.minimum, np.maximum)], float)
