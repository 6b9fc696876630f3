"""Flanges and webs of corrugations as plates, with the stresses of BKI Sec.3 F, 4.3."""

import numpy as np
from scipy import sparse

from fepost.model import CaseResults, Model
from fepost.model.arrays import Floats, Ints
from fepost.model.geometry import cross, dot, rotate_stress
from fepost.panels.corrugations.strips import Strips
from fepost.panels.cuts import SAME_PLACE, Cuts, cut_through, distinct_places, shell_reach, shells_of
from fepost.panels.graph import marked
from fepost.panels.members import StandIns
from fepost.panels.structure import Patches, Rectangles, ReferenceStresses
from fepost.panels.uniform_stresses import no_stand_ins, peak_stresses, thickness_groups, uniform_stresses

LABELS = ("corrugation, at the highest normal stress", "corrugation, at the highest shear")
_FIT_LENGTH = 3.0  # breadths


def corrugation_stand_ins(
    model: Model, patches: Patches, strips: Strips, rows: Ints, panel_reason: Ints, reasons: tuple[str, ...]
) -> StandIns:
    """The plates checked for the flanges and webs in `rows`: two of 2b by b for each thickness."""
    if not len(rows):
        return no_stand_ins(panel_reason, reasons)
    places = _Places(model, patches, strips, rows)
    strip = np.repeat(places.strip[places.group_row], 2)
    at = rows[strip]
    rectangles = Rectangles(
        panel=strips.panel[at],
        a=2 * strips.b[at],
        b=strips.b[at],
        centre=strips.origin[at],
        x_axis=strips.axis[at],
        y_axis=cross(strips.normal[at], strips.axis[at]),
        free_edge=np.zeros(len(at), int),
        label=np.array(LABELS, object)[np.arange(len(at)) % 2],
        shell=np.repeat(places.shell[places.group_row], 2),
        method_a=np.ones(len(at), int),
    )
    area = model.geometry.area[places.shell]
    to_pressure = patches.shell_sign[places.shell] * area / np.bincount(places.strip, area)[places.strip]

    def stresses(results: CaseResults) -> ReferenceStresses:
        membrane = results.membrane[places.shell]
        is_known = np.isfinite(membrane)
        peaks = places.peaks(np.where(is_known, membrane, 0.0))
        pressure = np.bincount(places.strip, to_pressure * results.pressure[places.shell]).astype(float)
        return uniform_stresses(
            peaks, pressure[strip], marked(len(rows), places.strip[np.nonzero(~is_known)[0]])[strip]
        )

    return StandIns(rectangles, stresses, panel_reason, reasons)


class _Places:
    """The places along a corrugation where stresses are taken: b/2 from each end, and each row between."""

    def __init__(self, model: Model, patches: Patches, strips: Strips, rows: Ints) -> None:
        self.strip, self.shell = strip, shell = shells_of(patches, strips.panel[rows])
        geometry, axis, b = model.geometry, strips.axis[rows][strip], strips.b[rows]
        self._angle = np.arctan2(dot(axis, geometry.y_axis[shell]), dot(axis, geometry.x_axis[shell]))
        self._sign = -np.stack([*np.ones((2, len(shell))), patches.shell_sign[shell]], axis=1)
        low, high = shell_reach(model, shell, strips.origin[rows][strip], axis)
        cuts = cut_through(strip, low, high, *distinct_places(strip, (low + high) / 2))
        width = geometry.area[shell] / (high - low)
        self._across = cuts.averaging(width)

        # An end on a symmetry plane is the middle of the span, so nothing is left out there.
        tips = np.stack([strips.low[rows], strips.high[rows]], axis=1)
        inset = np.minimum(b, strips.length[rows])[:, None] / 2 * ~strips.mirrored_end[rows]
        at = tips + inset * [1, -1]
        at[:, 1] = at.max(axis=1)
        # A shell's area is shared among the cuts through it.
        area = cuts.total((geometry.area[shell] / np.bincount(cuts.piece, cuts.share))[cuts.piece])
        ends = [_end_operators(cuts, area, tips[:, end], at[:, end], b) for end in (0, 1)]
        own = sparse.eye_array(len(cuts))
        self._along = [sparse.vstack([own, *each], format="csr") for each in zip(*ends, strict=True)]

        group, self.group_row = thickness_groups(model, strip, shell)
        of_cut = at[cuts.member]
        is_inside = ((cuts.x >= of_cut[:, 0] - SAME_PLACE) & (cuts.x <= of_cut[:, 1] + SAME_PLACE))[cuts.cut]
        piece, place = [cuts.piece[is_inside]], [cuts.cut[is_inside]]
        for end in (0, 1):
            is_there = (low - SAME_PLACE <= at[strip, end]) & (at[strip, end] <= high + SAME_PLACE)
            piece.append(np.flatnonzero(is_there & ~strips.mirrored_end[rows][strip, end]))
            place.append(len(cuts) + end * len(rows) + strip[piece[-1]])
        # A thickness found only within b/2 of an end is checked where it is.
        is_unseen = ~marked(len(self.group_row), group[np.concatenate(piece)])[group[cuts.piece]]
        piece.append(cuts.piece[is_unseen])
        place.append(cuts.cut[is_unseen])
        total = len(cuts) + 2 * len(rows)
        pairs = np.unique(group[np.concatenate(piece)] * total + np.concatenate(place))
        self._group, self._place = np.divmod(pairs, total)

    def peaks(self, membrane: Floats) -> Floats:
        """For each thickness, the stresses at the highest sigma_x and then those at the highest shear."""
        across = self._across @ (rotate_stress(membrane, self._angle) * self._sign)
        stress = np.stack([along @ each for along, each in zip(self._along, across.T, strict=True)], axis=1)
        both = peak_stresses(self._group, stress[self._place], len(self.group_row))
        return np.stack(both, axis=1).reshape(-1, 3)


def _end_operators(cuts: Cuts, weight: Floats, tip: Floats, at: Floats, b: Floats) -> list[sparse.csr_array]:
    """The operators from the cuts' sigma_x, sigma_y and tau to those `at` one end of each strip.

    A parabola and a straight line are fitted over 3b from the `tip`. Shear is interpolated, and so is
    what has too few rows of elements for its fit.
    """
    of, count = cuts.member, len(b)
    x = (cuts.x - at[of]) / b[of]
    weight = weight * (abs(cuts.x - tip[of]) <= _FIT_LENGTH * b[of] + SAME_PLACE)
    interpolated = _interpolation(cuts, x, count)
    shares = [_fit_at_zero(of, x, weight, degree, interpolated) for degree in (2, 1)] + [interpolated]
    return [sparse.csr_array((each, (of, np.arange(len(of)))), shape=(count, len(of))) for each in shares]


def _fit_at_zero(of: Ints, x: Floats, weight: Floats, degree: int, fallback: Floats) -> Floats:
    """Each value's share in its group's least-squares polynomial at x = 0."""
    is_enough = np.bincount(of, weight > 0) > degree
    terms = np.arange(degree + 1)
    moments = np.stack([np.bincount(of, weight * x**power) for power in range(2 * degree + 1)], axis=1)
    normal = np.where(is_enough[:, None, None], moments[:, terms[:, None] + terms], np.eye(degree + 1))
    first_row = np.linalg.pinv(normal)[:, 0]
    return np.where(is_enough[of], weight * dot(first_row[of], x[:, None] ** terms), fallback)


def _interpolation(cuts: Cuts, x: Floats, count: int) -> Floats:
    """Each cut's share in the straight line through the two on either side of x = 0, or the last two."""
    size = np.bincount(cuts.member, minlength=count)
    before = np.bincount(cuts.member[x < 0], minlength=count)
    first = np.cumsum(size) - size + np.clip(before - 1, 0, np.maximum(size - 2, 0))
    second = first + (size > 1)
    part = np.divide(-x[first], x[second] - x[first], out=np.zeros(count), where=size > 1)
    share = np.zeros(len(x))
    share[second] = part
    share[first] = 1 - part
    return share
