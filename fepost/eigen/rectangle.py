"""The elastic buckling factor of a simply supported rectangle under uniform stresses, by sine series."""

from functools import cache

import numpy as np

from fepost.eigen.roots import diagonal_of, lowest_root
from fepost.model.arrays import Floats, Ints

_HIGHEST = 1e4  # times sigma_E: a rectangle that needs more has no buckle
_AT_ONCE = 32


def elastic_factors(alpha: Floats, seen: Floats) -> Floats:
    """The factor on each row of sigma_x, sigma_y and tau, compression positive, if sigma_E is 1."""
    factors = np.empty(len(alpha))
    terms = (4 * alpha + 4).astype(int)
    for count in np.unique(terms):
        m, n, shear, on_diagonal, rows, columns, diagonal = _series(int(count))
        alike = np.flatnonzero(terms == count)
        for block in np.array_split(alike, 1 + len(alike) // _AT_ONCE):
            (sigma_x, sigma_y, tau), ratio = seen[block].T[..., None], alpha[block, None]
            k, g, along = np.zeros((len(block), len(shear))), shear * (tau / ratio), m / ratio**2
            k[:, on_diagonal], g[:, on_diagonal] = (along + n) ** 2, sigma_x * along + sigma_y * n
            highest = _HIGHEST / np.maximum(np.abs(seen[block]).max(axis=1), 1e-30)
            for at, row in enumerate(block):
                factor, is_converged, _ = lowest_root(k[at], g[at], rows, columns, diagonal, highest[at])
                factors[row] = factor if is_converged else np.nan
    return factors


@cache
def _series(count: int) -> tuple[Floats, Floats, Floats, Ints, Ints, Ints, Ints]:
    """For m up to `count` and n up to 6: m^2, n^2, the work of unit shear, and the layout of `lowest_root`.

    Shear couples only terms whose m + n are both even or both odd. A block is one m with its three such n.
    """
    parity, m = np.divmod(np.arange(2 * count), count)
    m, n = m + 1, 1 + ((m + parity) % 2)[:, None] + np.array([0, 2, 4])
    is_coupled = (parity[:, None] == parity) & (((m[:, None] + m) % 2 == 1) | (m[:, None] == m))
    rows, columns = np.nonzero(np.tril(is_coupled))
    i, p, j, q = m[rows, None, None], m[columns, None, None], n[rows, :, None], n[columns, None, :]
    divisor = (i**2 - p**2) * (q**2 - j**2)
    shear = 32 / np.pi**2 * i * j * p * q / np.where(divisor == 0, np.inf, divisor)
    on_diagonal: Ints = (9 * np.flatnonzero(rows == columns)[:, None] + np.arange(0, 9, 4)).ravel()
    layout = rows.astype(np.uint32), columns.astype(np.uint32), diagonal_of(rows, columns)
    return m.repeat(3).astype(float) ** 2, n.ravel().astype(float) ** 2, shear.ravel(), on_diagonal, *layout
