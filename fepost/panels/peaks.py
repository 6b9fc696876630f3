"""The peak normal stress on each loaded edge with its psi, for the rule books that ask for those."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy import sparse

from fepost.model import Model
from fepost.model.arrays import Bools, Floats, Ints
from fepost.model.geometry import dot
from fepost.panels.graph import max_by, total_by
from fepost.panels.samples import Samples, members_of
from fepost.panels.structure import FreeEdge, Patches, Rectangles, ReferenceStresses

# With t and u running from -1/2 to 1/2 along and across, sigma_x is fitted by 1, t, t^2, u, u t and u t^2,
# and sigma_y by the first two. Over a full rectangle, each has this variance that no earlier one explains.
_VARIANCE = np.array([1, 1 / 12, 1 / 180, 1 / 12, 1 / 144, 1 / 2160])
_RESOLVED = 0.35  # of that variance; one row of triangles, whose stresses zigzag, has a third
_ROUNDING = 1e-6  # a range below this share of the stress is none


class PeakDemand(NamedTuple):
    """The `panels` that take peaks, and the rule's buckling factor for sigma_x from psi, with its inverse."""

    panels: Bools
    factor: Callable[[Floats], Floats]
    psi: Callable[[Floats], Floats]


class PeakFit:
    """Fits how the normal stresses vary along the edges that they load, in the `chosen` rectangles.

    `has_x` and `has_y` mark those whose mesh shows that variation. Thread-safe.
    """

    def __init__(
        self,
        model: Model,
        patches: Patches,
        rectangles: Rectangles,
        samples: Samples,
        demand: PeakDemand,
        is_fitted: Bools,
    ) -> None:
        of, count, chosen = samples.rectangle, len(rectangles), demand.panels[rectangles.panel]
        self.chosen, self._rectangles, self._demand = chosen, rectangles, demand

        def mean(values: Floats) -> Floats:
            return total_by(of, samples.weight * values, count)

        self._centre = mean(samples.x), mean(samples.y)
        t, u = samples.x - self._centre[0][of], samples.y - self._centre[1][of]
        terms = np.ones(len(t)), t, t * t, u, u * t, u * t * t
        gram = np.empty((count, 6, 6))
        for i, j in zip(*np.triu_indices(6), strict=True):
            gram[:, i, j] = gram[:, j, i] = mean(terms[i] * terms[j])
        # Beside a free edge the side of the peak picks the case, so it must be the same all along.
        is_held = is_fitted & (rectangles.free_edge == FreeEdge.NONE)
        wanted = np.stack([chosen, is_fitted, is_fitted, chosen, is_held, is_held]) & chosen
        least = np.where(wanted, _RESOLVED * _VARIANCE[:, None], np.inf)
        least[:3, is_fitted & chosen] = 0  # the mesh conditions of S35 hold
        self._to_x = _inverse(gram, least)
        least[1, chosen & ~is_fitted] = _RESOLVED * _VARIANCE[1]
        self._to_y = _inverse(gram[:, :2, :2], least[:2])
        self.has_x, self.has_y = self._to_x[:, 3, 3] > 0, self._to_y[:, 1, 1] > 0

        # A panel that spreads beyond its rectangle, as a triangle does, counts over the wider breadth.
        reach = np.maximum(np.sqrt(3 * gram[:, [1, 3], [1, 3]].T), 0.5)
        self._reach = np.minimum(reach, _reach_of_curved(model, patches, rectangles))
        layout = (
            np.arange(len(of), dtype=np.int32),
            np.searchsorted(of, np.arange(count + 1)).astype(np.int32),
        )
        self._sums = [sparse.csr_array((samples.weight * each, *layout), (count, len(of))) for each in terms]
        self.across = u.astype(np.float32)

    def put_into(self, stresses: ReferenceStresses, sigma_x: Floats, sigma_y: Floats) -> None:
        """Replace the means by peaks, given the samples' stresses. What has no compression keeps its mean."""
        of_x, of_y = self._coefficients(
            np.stack([each @ sigma_x for each in self._sums], axis=1),
            np.stack([each @ sigma_y for each in self._sums[:2]], axis=1),
        )
        rectangles, rise = self._rectangles, abs(of_y[1]) * self._reach[0]
        along = _worst_station(of_x[:3], of_x[3:] * self._reach[1], rectangles.b / rectangles.a, self._demand)
        across = of_y[0] + rise, _psi(of_y[0], rise)
        # A rise towards a free edge is a peak already. The books overrate a fall towards a short one, by up
        # to a factor of two against an eigenvalue, so that stays uniform.
        is_free_peak = stresses.peak_at_free_edge & (rectangles.free_edge == FreeEdge.LONG)
        for has_fit, (peak, psi), sigma, ratio in (
            (self.has_x & ~is_free_peak, along, stresses.sigma_x, stresses.psi_x),
            (self.has_y & (rectangles.free_edge != FreeEdge.SHORT), across, stresses.sigma_y, stresses.psi_y),
        ):
            applies = has_fit & (peak > 0) & ~np.isnan(sigma)
            sigma[applies], ratio[applies] = peak[applies], psi[applies]

    def fits(
        self, rectangles: Ints, row: Ints, at: Ints, sigma_x: Floats, sigma_y: Floats
    ) -> dict[str, Floats]:
        """The fits in mm, from the stresses of the samples `at`, each in `rectangles[row]`.

        sigma_x = x2 x^2 + x1 x + x0 + y (xy2 x^2 + xy1 x + xy0), and sigma_y = y1 x + y0. x runs from the
        short edge, and y from the centroid.
        """

        def moments(sigma: Floats, terms: int) -> Floats:
            sums = [total_by(row, each.data[at] * sigma, len(rectangles)) for each in self._sums[:terms]]
            return np.stack(sums, axis=1)

        of_x, of_y = self._coefficients(moments(sigma_x, 6), moments(sigma_y, 2), rectangles)
        a, b = self._rectangles.a[rectangles], self._rectangles.b[rectangles]
        start = -0.5 - self._centre[0][rectangles]
        fits = {"y1": of_y[1] / a, "y0": of_y[0] + of_y[1] * start}
        for name, (e, d, c) in (("x", of_x[:3]), ("xy", of_x[3:] / b)):
            fits[f"{name}2"], fits[f"{name}1"] = c / a**2, (d + 2 * c * start) / a
            fits[f"{name}0"] = e + d * start + c * start**2
        return fits

    def _coefficients(
        self, of_x: Floats, of_y: Floats, at: Ints | slice = slice(None)
    ) -> tuple[Floats, Floats]:
        return np.einsum("nij,nj->in", self._to_x[at], of_x), np.einsum("nij,nj->in", self._to_y[at], of_y)


def window_mean(parabola: Floats, t: Floats, window: Floats) -> Floats:
    """The mean of e + d t + c t^2 over a length `window` round `t`."""
    e, d, c = parabola
    return c * (t**2 + window**2 / 12) + d * t + e


def highest_window(parabola: Floats, window: Floats) -> Floats:
    """Where that mean is highest: at an end, or at the crest."""
    _, d, c = parabola
    reach = (1 - window) / 2
    return np.divide(d, -2 * c, out=np.copysign(reach, d), where=abs(d) < -2 * c * reach)


def _inverse(gram: Floats, least: Floats) -> Floats:
    """Least squares as a matrix on the moments, without each term whose new variance is not above `least`."""
    inverse = np.zeros(gram.shape)
    for term in range(gram.shape[1]):
        residual = -np.einsum("nij,nj->ni", inverse, gram[:, term])
        residual[:, term] = 1
        variance = np.einsum("ni,ni->n", residual, gram[:, term])
        scaled = residual / np.where(variance > least[term], variance, np.inf)[:, None]
        inverse += residual[:, :, None] * scaled[:, None, :]
    return inverse


def _reach_of_curved(model: Model, patches: Patches, rectangles: Rectangles) -> Floats:
    """How far a curved panel reaches, as shares of a and b: its chord is short of its arc."""
    reach, outline = np.full((2, len(rectangles)), np.inf), patches.outline
    if len(curved := np.flatnonzero(patches.is_curved[rectangles.panel])):
        row, edge = members_of(rectangles.panel[curved], outline.patch, len(patches))
        bent = rectangles.take(curved)
        place = model.nodes.xyz[outline.start[edge]] - bent.centre[row]
        for side, (axis, size) in enumerate(((bent.x_axis, bent.a), (bent.y_axis, bent.b))):
            reach[side, curved] = max_by(row, abs(dot(place, axis[row])), len(curved)) / size
    return reach


def _psi(middle: Floats, rise: Floats) -> Floats:
    is_sloped = (middle + rise > 0) & (rise > _ROUNDING * abs(middle))
    return np.divide(middle - rise, middle + rise, out=np.ones(len(rise)), where=is_sloped)


def _worst_station(middle: Floats, rise: Floats, window: Floats, demand: PeakDemand) -> tuple[Floats, Floats]:
    """The highest peak along the panel, from the parabolas of the centre line's stress and of its rise.

    A lower but more even stress elsewhere may buckle first. Then psi rises until the peak is as severe.
    """
    t = np.array([highest_window(each, window) for each in (middle + rise, middle - rise, middle)])
    mean, half_range = window_mean(middle, t, window), abs(window_mean(rise, t, window))
    peaks, psis = mean + half_range, np.array(list(map(_psi, mean, half_range)))
    highest = peaks.argmax(axis=0)[None]
    peak, psi = (np.take_along_axis(each, highest, 0)[0] for each in (peaks, psis))
    severity = peaks / demand.factor(np.maximum(psis, -1 / _ROUNDING))
    worst = severity.max(axis=0)
    other = np.flatnonzero(
        (peak > 0) & (worst > (1 + _ROUNDING) * np.take_along_axis(severity, highest, 0)[0])
    )
    psi[other] = np.minimum(demand.psi(peak[other] / worst[other]), 1)
    return peak, psi
