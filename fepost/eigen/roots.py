"""The lowest positive root of K v = factor G v, with a proof that none was missed.

Lanczos approaches the root from above. K - shift G has a Cholesky factor only if the shift lies below every
positive root, so one that exists just under the estimate is the proof. It also sets that root far apart
from the others, which a second Lanczos run uses. Where tension dominates, or the start vector lacks the
mode, the factorisation fails and the shift is lowered until it succeeds.

The matrices are 3 x 3 blocks, nine values each in a flat array. K and G hold the blocks at `rows` and
`columns`, on and below the diagonal. The factor holds each row from its first block to the diagonal, which
is block `diagonal[row + 1]`, with `diagonal[0]` a spare. Unsigned indices spare numba a test of their sign.
"""

from math import inf, sqrt

import numpy as np

from fepost.eigen.compiling import compiled, inner
from fepost.model.arrays import Floats, Ints

ROUNDS = 20
_STEPS = 24
_PATIENCE, _DROWNED = 5, 0.02  # a root so small beside those of tension is sooner found by a shift
_BRACKET = 0.99
_ROUGH, _FINE = 0.04, 0.003  # the residual at which Lanczos stops, over the root
_index = np.uint32


def diagonal_of(rows: Ints, columns: Ints) -> Ints:
    """Where each row's diagonal block lies in the factor. The blocks are sorted by row, then column."""
    nodes = np.arange(int(rows[-1]) + 1)
    return np.concatenate([[0], np.cumsum(nodes - columns[np.searchsorted(rows, nodes)] + 1)]).astype(_index)


def lowest_root(
    k: Floats, g: Floats, rows: Ints, columns: Ints, diagonal: Ints, highest: float, least: float = 0.0
) -> tuple[float, bool, Floats]:
    """The root, whether it is proven, and its vector. inf if it is above `highest`, NaN if under `least`."""
    size = 3 * (len(diagonal) - 1)
    vector, factor = np.empty(size), np.empty(9 * int(diagonal[-1]) + 9)
    scratch = np.empty((_STEPS + 2, size)), np.empty((3, _STEPS))
    root, is_proven = _search(k, g, rows, columns, diagonal, least, highest, ROUNDS, vector, factor, *scratch)
    return root, is_proven, vector


@compiled
def _search(
    k: Floats,
    g: Floats,
    rows: Ints,
    columns: Ints,
    diagonal: Ints,
    lower: float,
    highest: float,
    rounds: int,
    vector: Floats,
    factor: Floats,
    basis: Floats,
    tridiagonal: Floats,
) -> tuple[float, bool]:
    upper, shift, root, seed = inf, lower, inf, 0.5
    for attempt in range(rounds):
        is_afresh, step = attempt == 0, 0.9
        while not _factorise(k, g, shift, rows, columns, diagonal, factor):
            if not shift > lower * (1 + 1e-9) or shift < 1e-30 * highest:
                return np.nan, False
            is_afresh, upper = True, shift
            halfway = sqrt(lower * upper)
            shift = upper * step if upper * step > halfway else halfway
            step *= step
        lower = shift
        if lower >= highest:
            return inf, True
        if is_afresh:
            for block in range(len(rows)):
                if rows[block] == columns[block]:
                    for at in range(3):
                        seed = 3.9999 * seed * (1 - seed)  # the logistic map, as fixed random numbers
                        basis[0, 3 * rows[block] + at] = (seed - 0.5) * sqrt(k[9 * block + 4 * at])
        else:
            _multiply(k, rows, columns, vector, basis[0])
        is_close = lower >= (_BRACKET - 1e-9) * upper
        tolerance = _FINE if is_close else _ROUGH
        largest = _lanczos(g, rows, columns, diagonal, factor, tolerance, basis, tridiagonal, vector)
        root = lower + 1 / largest if largest > 0 else inf
        if is_close and root <= upper * (1 + 1e-6):
            return root, True
        if root < upper:
            upper = root
        if upper > highest:
            shift = highest
        elif _BRACKET * upper > lower:
            shift = _BRACKET * upper
    return root, False


@inner
def _factorise(
    k: Floats, g: Floats, shift: float, rows: Ints, columns: Ints, diagonal: Ints, f: Floats
) -> bool:
    """The Cholesky factor of K - shift G, with reciprocals on its diagonal. False if there is none."""
    for at in range(len(f)):
        f[at] = 0.0
    for block in range(len(rows)):
        p = 9 * _index(diagonal[rows[block] + 1] - rows[block] + columns[block])
        for at in range(9):
            f[p + at] = k[9 * block + at] - shift * g[9 * block + at]
    for i in range(len(diagonal) - 1):
        length = np.int64(diagonal[i + 1]) - diagonal[i]
        for done in range(length):
            j = _index(i - length + 1 + done)
            here, pivot = diagonal[i] + 1 + done, np.int64(diagonal[j + 1])
            shared = pivot - diagonal[j] - 1
            s0 = s1 = s2 = s3 = s4 = s5 = s6 = s7 = s8 = 0.0
            for back in range(shared if shared < done else done):
                p, q = 9 * _index(here - 1 - back), 9 * _index(pivot - 1 - back)
                for at in range(3):
                    a0, a1, a2 = f[p + at], f[p + 3 + at], f[p + 6 + at]
                    b0, b1, b2 = f[q + at], f[q + 3 + at], f[q + 6 + at]
                    s0, s1, s2 = s0 + a0 * b0, s1 + a0 * b1, s2 + a0 * b2
                    s3, s4, s5 = s3 + a1 * b0, s4 + a1 * b1, s5 + a1 * b2
                    s6, s7, s8 = s6 + a2 * b0, s7 + a2 * b1, s8 + a2 * b2
            p, q = 9 * _index(here), 9 * _index(pivot)
            if j < i:
                _divide_row(f, p, q, s0, s1, s2)
                _divide_row(f, p + 3, q, s3, s4, s5)
                _divide_row(f, p + 6, q, s6, s7, s8)
            else:
                f[p] = 1 / sqrt(f[p] - s0)
                f[p + 3], f[p + 6] = (f[p + 3] - s3) * f[p], (f[p + 6] - s6) * f[p]
                f[p + 4] = 1 / sqrt(f[p + 4] - s4 - f[p + 3] * f[p + 3])
                f[p + 7] = (f[p + 7] - s7 - f[p + 6] * f[p + 3]) * f[p + 4]
                f[p + 8] = 1 / sqrt(f[p + 8] - s8 - f[p + 6] * f[p + 6] - f[p + 7] * f[p + 7])
                if not f[p + 8] < inf:  # the root of any negative pivot ends here as NaN
                    return False
    return True


@inner
def _divide_row(f: Floats, p: int, q: int, s0: float, s1: float, s2: float) -> None:
    first = (f[p] - s0) * f[q]
    second = (f[p + 1] - s1 - first * f[q + 3]) * f[q + 4]
    f[p], f[p + 1], f[p + 2] = (
        first,
        second,
        (f[p + 2] - s2 - first * f[q + 6] - second * f[q + 7]) * f[q + 8],
    )


@inner
def _forward(f: Floats, diagonal: Ints, x: Floats) -> None:
    for i in range(len(diagonal) - 1):
        before = np.int64(diagonal[i + 1]) - diagonal[i] - 1
        s0, s1, s2 = x[3 * i], x[3 * i + 1], x[3 * i + 2]
        for done in range(before):
            p, j = 9 * _index(diagonal[i] + 1 + done), 3 * _index(i - before + done)
            for at in range(3):
                known = x[j + at]
                s0, s1, s2 = s0 - f[p + at] * known, s1 - f[p + 3 + at] * known, s2 - f[p + 6 + at] * known
        p = 9 * diagonal[i + 1]
        s0 *= f[p]
        s1 = (s1 - f[p + 3] * s0) * f[p + 4]
        x[3 * i], x[3 * i + 1], x[3 * i + 2] = s0, s1, (s2 - f[p + 6] * s0 - f[p + 7] * s1) * f[p + 8]


@inner
def _backward(f: Floats, diagonal: Ints, x: Floats) -> None:
    for rest in range(len(diagonal) - 1):
        i = _index(len(diagonal) - 2 - rest)
        p = 9 * diagonal[i + 1]
        s2 = x[3 * i + 2] * f[p + 8]
        s1 = (x[3 * i + 1] - f[p + 7] * s2) * f[p + 4]
        s0 = (x[3 * i] - f[p + 3] * s1 - f[p + 6] * s2) * f[p]
        x[3 * i], x[3 * i + 1], x[3 * i + 2] = s0, s1, s2
        for back in range(1, np.int64(diagonal[i + 1]) - diagonal[i]):
            p, j = 9 * _index(diagonal[i + 1] - back), 3 * _index(i - back)
            for at in range(3):
                x[j + at] -= f[p + at] * s0 + f[p + 3 + at] * s1 + f[p + 6 + at] * s2


@inner
def _multiply(a: Floats, rows: Ints, columns: Ints, x: Floats, y: Floats) -> None:
    for at in range(len(y)):
        y[at] = 0.0
    s0 = s1 = s2 = 0.0
    for block in range(len(rows)):
        p, i, j = 9 * _index(block), 3 * rows[block], 3 * columns[block]
        x0, x1, x2 = x[i], x[i + 1], x[i + 2]
        for at in range(3):
            a0, a1, a2, other = a[p + at], a[p + 3 + at], a[p + 6 + at], x[j + at]
            s0, s1, s2 = s0 + a0 * other, s1 + a1 * other, s2 + a2 * other
            y[j + at] += a0 * x0 + a1 * x1 + a2 * x2
        if i == j:  # the last block of its row, which nothing has been added to before
            y[i], y[i + 1], y[i + 2] = s0, s1, s2
            s0 = s1 = s2 = 0.0


@inner
def _lanczos(
    g: Floats,
    rows: Ints,
    columns: Ints,
    diagonal: Ints,
    factor: Floats,
    tolerance: float,
    basis: Floats,
    tridiagonal: Floats,
    vector: Floats,
) -> float:
    """The largest eigenvalue of L^-1 G L^-T, from the load in `basis[0]`. Its shape is left in `vector`."""
    size, steps, largest, beta, scale = len(vector), 0, 0.0, 0.0, 0.0
    _forward(factor, diagonal, basis[0])
    for at in range(size):
        beta += basis[0, at] * basis[0, at]
    beta = sqrt(beta)
    for step in range(_STEPS):
        this, following, previous = basis[step], basis[step + 1], basis[step - 1 if step else 0]
        over_beta = 1 / beta
        for at in range(size):
            this[at] *= over_beta
            vector[at] = this[at]
        _backward(factor, diagonal, vector)
        _multiply(g, rows, columns, vector, following)
        _forward(factor, diagonal, following)
        alpha, square, coupling = 0.0, 0.0, beta if step else 0.0
        for at in range(size):
            following[at] -= coupling * previous[at]
            alpha += following[at] * this[at]
        for at in range(size):
            following[at] -= alpha * this[at]
            square += following[at] * following[at]
        beta, steps = sqrt(square), step + 1
        tridiagonal[0, step], tridiagonal[1, step] = alpha, beta
        if abs(alpha) + beta + coupling > scale:
            scale = abs(alpha) + beta + coupling
        largest = _top_pair(tridiagonal, steps, scale)
        if not beta > 1e-12 * scale or (step and beta * tridiagonal[2, step] < tolerance * largest):
            break
        if steps >= _PATIENCE and largest < _DROWNED * scale:
            break
    for at in range(size):
        vector[at] = 0.0
    for step in range(steps):
        for at in range(size):
            vector[at] += tridiagonal[2, step] * basis[step, at]
    _backward(factor, diagonal, vector)
    return largest


@inner
def _top_pair(tridiagonal: Floats, count: int, bound: float) -> float:
    """The largest eigenvalue of the matrix in the first two rows, and its unit vector in the third.

    Laguerre's iteration on the determinant falls to it from any bound above, and never passes it.
    """
    if not bound > 0:
        tridiagonal[2, 0] = 1.0
        return 0.0
    value = 1.001 * bound
    for _ in range(50):
        inverse = slope = curve = first = second = 0.0
        for rest in range(count):
            at = count - 1 - rest
            ratio = tridiagonal[1, at] * tridiagonal[1, at] * inverse
            inverse = 1 / (value - tridiagonal[0, at] - ratio)
            slope, curve = (1 + ratio * slope) * inverse, ratio * (curve - 2 * slope * slope) * inverse
            first, second = first + slope, second + slope * slope - curve
            tridiagonal[2, at] = inverse
        fall = count / (first + sqrt(abs((count - 1) * (count * second - first * first))))
        if not fall > 1e-10 * bound:
            break
        value -= fall * (1 - 1e-4)
    tridiagonal[2, 0] = square = 1.0
    for at in range(1, count):
        tridiagonal[2, at] *= tridiagonal[1, at - 1] * tridiagonal[2, at - 1]
        square += tridiagonal[2, at] * tridiagonal[2, at]
    for at in range(count):
        tridiagonal[2, at] /= sqrt(square)
    return value
