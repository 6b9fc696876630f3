"""Compiled sums over a plate's integration points. Stresses are xx, yy, xy with tension positive."""

import numpy as np

from fepost.eigen.compiling import brief, compiled
from fepost.model.arrays import Floats, Ints

_index = np.uint32


@brief
def add_geometric_stiffness(
    stress: Floats, region: Ints, volumes: Floats, slopes: Floats, blocks: Ints, g: Floats
) -> None:
    """Adds the work of the stresses to `g`. `blocks` names each triangle's six, row by row."""
    for triangle in range(len(region)):
        row, volume = region[triangle], volumes[triangle]
        xx, yy, xy = -volume * stress[row, 0], -volume * stress[row, 1], -volume * stress[row, 2]
        s = 54 * _index(triangle)
        for i in range(9):
            x0, y0, x1 = slopes[s + i], slopes[s + 9 + i], slopes[s + 18 + i]
            y1, x2, y2 = slopes[s + 27 + i], slopes[s + 36 + i], slopes[s + 45 + i]
            f0, f1, f2 = xx * x0 + xy * y0, xy * x0 + yy * y0, xx * x1 + xy * y1
            f3, f4, f5 = xy * x1 + yy * y1, xx * x2 + xy * y2, xy * x2 + yy * y2
            corner = i // 3
            for other in range(corner + 1):
                p = 9 * blocks[_index(6 * triangle + corner * (corner + 1) // 2 + other)] + 3 * _index(i % 3)
                for at in range(3):
                    q = s + 3 * _index(other) + at
                    work = f0 * slopes[q] + f1 * slopes[q + 9] + f2 * slopes[q + 18]
                    g[p + at] += work + f3 * slopes[q + 27] + f4 * slopes[q + 36] + f5 * slopes[q + 45]


@brief
def weigh_by_mode(
    stress: Floats, region: Ints, volumes: Floats, slopes: Floats, corners: Ints, vector: Floats
) -> tuple[float, float, float]:
    """The means of xx by the slope along x squared, of yy by that along y, and of abs(xy) by both."""
    xx = yy = xy = all_x = all_y = 0.0
    for triangle in range(len(region)):
        along = across = 0.0
        for point in range(3):
            x = y = 0.0
            for corner in range(3):
                s, node = _index(54 * triangle + 18 * point + 3 * corner), corners[triangle, corner]
                for at in range(3):
                    x += slopes[s + at] * vector[3 * node + at]
                    y += slopes[s + 9 + at] * vector[3 * node + at]
            along, across = along + volumes[triangle] * x * x, across + volumes[triangle] * y * y
        row = region[triangle]
        xx, yy = xx + along * stress[row, 0], yy + across * stress[row, 1]
        xy += (along + across) * abs(stress[row, 2])
        all_x, all_y = all_x + along, all_y + across
    return xx / all_x, yy / all_y, xy / (all_x + all_y)


@brief
def scale_mode(vector: Floats, is_free: Floats, places: Floats, areas: Floats, mode: Floats) -> float:
    """Fills `mode` with w, its peak 1. Returns the variance of w^2 along x over that along y."""
    peak = total = x = y = xx = yy = 0.0
    for node in range(len(mode)):
        w = mode[node] = vector[3 * node] * is_free[node]
        if abs(w) > abs(peak):
            peak = w
        weight, along, across = areas[node] * w * w, places[node, 0], places[node, 1]
        total, x, y = total + weight, x + weight * along, y + weight * across
        xx, yy = xx + weight * along * along, yy + weight * across * across
    for node in range(len(mode)):
        mode[node] /= peak
    return (xx * total - x * x) / (yy * total - y * y)


@compiled
def fill_discs(
    centres: Floats,
    windows: Ints,
    samples: Floats,
    region: Ints,
    radius: float,
    scratch: Floats,
    ends: Ints,
    members: Ints,
    shares: Floats,
) -> None:
    """Each region's share of the disc round each centre. `samples` are x, y and area; `scratch` is zeros."""
    count = 0
    for disc in range(len(centres)):
        first, total, x, y = count, 0.0, centres[disc, 0], centres[disc, 1]
        for at in range(windows[disc, 0], windows[disc, 1]):
            along, across = samples[at, 0] - x, samples[at, 1] - y
            if along * along + across * across <= radius * radius:
                if scratch[region[at]] == 0:
                    members[count] = region[at]
                    count += 1
                scratch[region[at]] += samples[at, 2]
                total += samples[at, 2]
        for at in range(first, count):
            shares[at], scratch[members[at]] = scratch[members[at]] / total, 0.0
        ends[disc + 1] = count


@brief
def highest_mean(values: Floats, ends: Ints, members: Ints, shares: Floats) -> float:
    highest = 0.0
    for disc in range(len(ends) - 1):
        mean = 0.0
        for at in range(ends[disc], ends[disc + 1]):
            mean += shares[_index(at)] * values[members[_index(at)]]
        if mean > highest:
            highest = mean
    return highest
