"""Reference stresses of UR S35 App.1. Geometry goes into weights once; a load case is a weighted sum."""

from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from fepost.model import CaseResults, Model
from fepost.model.arrays import Bools, Floats, Ints, expand_ranges
from fepost.model.geometry import blockwise
from fepost.panels.graph import max_by, total_by
from fepost.panels.peaks import PeakDemand, PeakFit, highest_window, window_mean
from fepost.panels.samples import Samples, block_operator, sample
from fepost.panels.structure import FreeEdge, Panels, Patches, Rectangles, ReferenceStresses, Shape

# Share of a side. Four equal elements along a meet the mesh conditions exactly, and must do so when rounded.
_POSITION_TOLERANCE = 0.002
# The terms of each rectangle. With t = x/a - 1/2, the fits are
# sigma_x = mean + slope (t - mean of t) + bow (t^2 - mean of t^2), and sigma_y alike without a bow.
_X_MEAN, _X_SLOPE, _X_BOW, _Y_MEAN, _Y_SLOPE, _TAU = range(6)
# Which of sigma_x, sigma_y and tau each term is made of.
_COMPONENT = (0, 0, 0, 1, 1, 2)


class StressFitter:
    """The fit of reference stresses: called with a load case, it gives every rectangle's. Thread-safe.

    `is_fitted` marks the rectangles of `can_fit` whose mesh meets the rule's conditions; the rest get means.
    Those in `demand` get the peaks of their normal stresses instead, as far as `peaks` can fit them.
    """

    def __init__(
        self,
        model: Model,
        patches: Patches,
        rectangles: Rectangles,
        can_fit: Bools,
        demand: PeakDemand | None = None,
    ) -> None:
        samples = sample(model, patches, rectangles)
        count, shells = len(rectangles), len(model.shells)
        self.rectangles = rectangles
        self.is_fitted = can_fit & _meets_mesh_conditions(samples, count)
        self.peaks = None
        if demand is not None and demand.panels.any():
            self.peaks = PeakFit(model, patches, rectangles, samples, demand, self.is_fitted)
        self._x, self._weight = samples.x, samples.weight
        self._mean_t, self._mean_t2 = _mean(samples, samples.x, count), _mean(samples, samples.x**2, count)

        line, slope, bow = _fit_weights(samples, self.is_fitted)
        self._shell, cos, sin = samples.shell, samples.cos, samples.sin
        self._turn = -(cos**2), -(sin**2), -cos * sin  # negative, to make compression positive
        self._starts = np.searchsorted(samples.rectangle, np.arange(count + 1)).astype(np.int32)
        # All the operators share one pair of index arrays.
        layout, mean = (np.arange(len(line), dtype=np.int32), self._starts), samples.weight
        self._hand = samples.hand.astype(np.int8)
        self._sums = [
            sparse.csr_array((weight, *layout), shape=(count, len(line)))
            for weight in (mean, slope, bow, mean, line, mean)
        ]

        self._free = np.flatnonzero(rectangles.free_edge != FreeEdge.NONE)
        self._gradient = _gradient_operator(samples, rectangles, shells)
        self._pressure = _pressure_operator(model, patches)

    def __call__(self, results: CaseResults) -> ReferenceStresses:
        membrane = results.membrane.reshape(-1)
        turned = self._turned(results.membrane, slice(None))
        terms = np.array([each @ turned[part] for each, part in zip(self._sums, _COMPONENT, strict=True)])
        is_missing = ~np.isfinite(terms[_X_MEAN])
        terms[:, is_missing] = np.nan
        parabola, window = self._parabola(terms), self.rectangles.b / self.rectangles.a
        sigma_x = window_mean(parabola, highest_window(parabola, window), window)
        middle, half_range = terms[_Y_MEAN] - terms[_Y_SLOPE] * self._mean_t, abs(terms[_Y_SLOPE]) / 2
        sigma_y = middle + half_range
        stresses = ReferenceStresses(
            sigma_x=sigma_x,
            sigma_x_mean=terms[_X_MEAN],
            sigma_y=sigma_y,
            psi_x=np.ones(len(sigma_x)),
            psi_y=_ratio(middle - half_range, sigma_y),
            tau=terms[_TAU],
            peak_at_free_edge=np.zeros(len(sigma_x), bool),
            pressure=(self._pressure @ results.pressure)[self.rectangles.panel],
        )
        gradient = np.where(is_missing, np.nan, self._gradient @ membrane)
        self._set_free_edges(stresses, terms[_Y_MEAN], gradient[self._free])
        if self.peaks:
            with np.errstate(invalid="ignore"):
                self.peaks.put_into(stresses, *turned[:2])
        stresses.psi_x[is_missing] = stresses.psi_y[is_missing] = np.nan
        return stresses

    def details(
        self, rectangles: Ints, membrane: Floats
    ) -> tuple[dict[str, NDArray[Any]], dict[str, Floats]]:
        """The working of these rectangles under every shell's `membrane` stress: samples, then fits.

        A sample is a shell, once for each mirror image, with its distance `x` from the short edge, its share
        of the area and its stresses in the rectangle's axes, compression positive. The fits, a row for each
        rectangle, are sigma_x = x2 x^2 + x1 x + x0 and sigma_y = y1 x + y0; without a fit, just the means.
        With `peaks`, samples also have their `y`, and the fits are those of `PeakFit.fits`.
        """
        rectangles = np.asarray(rectangles, np.intp)
        first, a = self._starts[rectangles], self.rectangles.a[rectangles]
        row, at = expand_ranges(first, self._starts[rectangles + 1] - first)
        turned = self._turned(membrane, at)
        shares = (each.data[at] * turned[part] for each, part in zip(self._sums, _COMPONENT, strict=True))
        terms = np.array([np.bincount(row, share, len(rectangles)) for share in shares], float)
        e, d, c = self._parabola(terms, rectangles)
        samples = {
            "rectangle": rectangles[row],
            "shell": self._shell[at],
            "x": (self._x[at] + 0.5) * a[row],
            "weight": self._weight[at],
            "sigma_x": turned[0],
            "sigma_y": turned[1],
            "tau": turned[2],
        }
        fits = {
            "x2": c / a**2,
            "x1": (d - c) / a,
            "x0": e - d / 2 + c / 4,
            "y1": terms[_Y_SLOPE] / a,
            "y0": terms[_Y_MEAN] - terms[_Y_SLOPE] * (self._mean_t[rectangles] + 0.5),
        }
        if self.peaks:
            samples["y"] = self.peaks.across[at] * self.rectangles.b[rectangles][row]
            of_peaks, chosen = (
                self.peaks.fits(rectangles, row, at, *turned[:2]),
                self.peaks.chosen[rectangles],
            )
            fits = {name: np.where(chosen, each, fits.get(name, 0.0)) for name, each in of_peaks.items()}
        return samples, fits

    def _turned(self, membrane: Floats, at: Ints | slice) -> tuple[Floats, ...]:
        """sigma_x, sigma_y and tau of these samples. One missing component spoils all three."""
        membrane = np.ascontiguousarray(membrane)  # or else `take` would copy it for every block

        def of_block(shell: Ints, hand: Ints, cc: Floats, ss: Floats, cs: Floats) -> tuple[Floats, ...]:
            xx, yy, xy = np.ascontiguousarray(membrane.take(shell, axis=0).T, float)
            # In place, because this runs for every shell in every load case.
            sigma_x, sigma_y, tau, of_shear = cc * xx, ss * xx, yy - xx, cs * xy
            of_shear *= 2
            sigma_x += ss * yy
            sigma_x += of_shear
            yy *= cc
            sigma_y += yy
            sigma_y -= of_shear
            tau *= cs
            xy *= cc - ss
            tau += xy
            tau *= hand
            return sigma_x, sigma_y, tau

        with np.errstate(invalid="ignore", over="ignore"):
            return blockwise(of_block, *(column[at] for column in (self._shell, self._hand, *self._turn)))

    def _parabola(self, terms: Floats, at: Ints | slice = slice(None)) -> Floats:
        """The coefficients e, d and c of the fitted sigma_x = e + d t + c t^2."""
        c, d = terms[_X_BOW], terms[_X_SLOPE]
        return np.array([terms[_X_MEAN] - d * self._mean_t[at] - c * self._mean_t2[at], d, c])

    def _set_free_edges(self, stresses: ReferenceStresses, mean_y: Floats, gradient: Floats) -> None:
        """Make the stress along a free edge uniform, unless the compression rises towards the edge.

        In-plane bending has a mean of zero, yet buckles the free edge, so that rise is not averaged away.
        """
        free = self._free
        is_long = self.rectangles.free_edge[free] == FreeEdge.LONG
        uniform = np.where(is_long, stresses.sigma_x[free], mean_y[free])
        rises = (gradient > 1e-6 * abs(uniform)) & (uniform + gradient / 2 > 0)
        rise = np.where(rises, gradient / 2, 0.0)
        peak = uniform + rise
        psi = np.maximum(_ratio(uniform - rise, peak), -1.0)
        stresses.sigma_x[free[is_long]], stresses.psi_x[free[is_long]] = peak[is_long], psi[is_long]
        stresses.sigma_y[free[~is_long]], stresses.psi_y[free[~is_long]] = peak[~is_long], psi[~is_long]
        stresses.peak_at_free_edge[free] = rises


def stress_fitter(model: Model, panels: Panels, demand: PeakDemand | None = None) -> StressFitter:
    """The fitter for all rectangles of `panels`, with the fits allowed on rectangular ones."""
    of = panels.rectangles.panel
    return StressFitter(model, panels, panels.rectangles, panels.shape[of] == Shape.RECTANGULAR, demand)


def _ratio(lowest: Floats, highest: Floats) -> Floats:
    """The edge stress ratio psi; 1 where there is no compression."""
    return np.divide(lowest, highest, out=np.ones(len(highest)), where=highest > 0)


def _mean(samples: Samples, values: Floats, count: int) -> Floats:
    return total_by(samples.rectangle, samples.weight * values, count)


def _meets_mesh_conditions(samples: Samples, count: int) -> Bools:
    """Which rectangles may be fitted: a centroid in each third of a, at least a/4 from the next's."""
    of, t = samples.rectangle, samples.x
    first, last = -max_by(of, -t, count), max_by(of, t, count)
    apart = np.minimum(t - first[of], last[of] - t) >= 1 / 4 - _POSITION_TOLERANCE
    has_middle = np.bincount(of, apart & (abs(t) <= 1 / 6 + _POSITION_TOLERANCE), count) > 0
    return has_middle & (np.minimum(-first, last) >= 1 / 6 - _POSITION_TOLERANCE)


def _regression(samples: Samples, values: Floats, applies: Bools) -> tuple[Floats, Floats]:
    """`values` less their mean, and the weights that give a field's least-squares slope against them."""
    of, count = samples.rectangle, len(applies)
    centred = values - _mean(samples, values, count)[of]
    variance = np.where(applies, _mean(samples, centred**2, count), np.inf)
    return centred, samples.weight * centred / variance[of]


def _fit_weights(samples: Samples, is_fitted: Bools) -> tuple[Floats, Floats, Floats]:
    """Weights for a straight line's slope, and a parabola's slope and bow; 0 where nothing is fitted."""
    centred, line = _regression(samples, samples.x, is_fitted)
    # The bow is found against the part of t^2 that no straight line explains.
    skew = np.bincount(samples.rectangle, line * samples.x**2, len(is_fitted))[samples.rectangle]
    _, bow = _regression(samples, samples.x**2 - skew * centred, is_fitted)
    return line, line - skew * bow, bow


def _gradient_operator(samples: Samples, rectangles: Rectangles, shells: int) -> sparse.bsr_array:
    """The rise, from the opposite edge to a free one, of the stress along it; 0 on one row of elements."""
    count = len(rectangles)
    at = np.flatnonzero((rectangles.free_edge != FreeEdge.NONE)[samples.rectangle])
    beside = Samples(**{name: values[at] for name, values in vars(samples).items()})
    is_long = rectangles.free_edge[beside.rectangle] == FreeEdge.LONG
    across = np.where(is_long, beside.y, beside.x)
    spread = max_by(beside.rectangle, across, count) + max_by(beside.rectangle, -across, count)
    _, weight = _regression(beside, across, spread >= 1 / 4 - _POSITION_TOLERANCE)
    to_x, to_y, _ = beside.rotation()
    blocks = weight[:, None] * np.where(is_long[:, None], to_x, to_y)
    return block_operator(blocks[:, None, :], beside.rectangle, beside.shell, count, shells)


def _pressure_operator(model: Model, patches: Patches) -> sparse.csr_array:
    shell = np.flatnonzero(patches.of_shell >= 0)
    patch, area = patches.of_shell[shell], model.geometry.area[shell]
    weight = patches.shell_sign[shell] * area / np.bincount(patch, area, len(patches))[patch]
    return sparse.csr_array((weight, (patch, shell)), shape=(len(patches), len(model.shells)))
