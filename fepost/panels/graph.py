"""Whole-array operations on graphs and labelled rows."""

import numpy as np
from scipy.sparse import csc_array, csr_array
from scipy.sparse.csgraph import breadth_first_order, connected_components

from fepost.model.arrays import Bools, Floats, Ints, expand_ranges


def components(count: int, first: Ints, second: Ints) -> Ints:
    """The connected component of each of `count` vertices, given the links between them."""
    if not len(first):
        return np.arange(count)
    ends = first.astype(np.int32), second.astype(np.int32)
    links = csr_array((np.ones(len(first)), ends), shape=(count, count))
    return np.asarray(connected_components(links, directed=False)[1], np.intp)


def label_count(labels: Ints) -> int:
    """How many labels there are, if they count from 0."""
    return int(labels.max(initial=-1)) + 1


def oriented_components(count: int, first: Ints, second: Ints, agree: Bools) -> tuple[Ints, Floats]:
    """Components, and signs that are alike across the links that `agree` and unlike across the others.

    In a one-sided component no such signs exist, and all are +1.
    """
    if agree.all():
        return components(count, first, second), np.ones(count)
    part = components(count, first[agree], second[agree])
    parts = label_count(part)
    a, b = part[first[~agree]], part[second[~agree]]
    # Each part has a front and a back; a link that disagrees joins a front to a back.
    face = components(2 * parts, np.concatenate([a, a + parts]), np.concatenate([b + parts, b]))
    return components(parts, a, b)[part], np.where(face[:parts] <= face[parts:], 1.0, -1.0)[part]


def marked(count: int, *positions: Ints) -> Bools:
    """A mask that is true at all the positions."""
    mask = np.zeros(count, bool)
    for each in positions:
        mask[each] = True
    return mask


def run_starts(values: Ints) -> Bools:
    """True where a value differs from the one before."""
    starts = np.ones(len(values), bool)
    starts[1:] = values[1:] != values[:-1]
    return starts


def pairs_within(label: Ints) -> tuple[Ints, Ints]:
    """Every pair of rows that have the same label, once. The labels are sorted."""
    label = np.append(label, -1)
    runs = [np.flatnonzero(label[1:] == label[:-1])]
    while len(last := runs[-1]):
        runs.append(last[label[last + len(runs) + 1] == label[last]])
    return np.concatenate(runs), np.concatenate([run + step for step, run in enumerate(runs, 1)])


def matches(left: Ints, right: Ints) -> tuple[Ints, Ints]:
    """All pairs of positions at which two arrays hold the same value, in the order of the first."""
    order = np.argsort(right, kind="stable")
    first, last = (np.searchsorted(right[order], left, side) for side in ("left", "right"))
    row, at = expand_ranges(first, last - first)
    return row, order[at]


def sum_by(label: Ints, rows: Floats, count: int) -> Floats:
    """The sum of the vectors (n, 3) of each label."""
    return np.stack([total_by(label, column, count) for column in rows.T], axis=1)


def weighted_sum_by(label: Ints, rows: Floats, weight: Floats, count: int) -> Floats:
    """The weighted sum of the vectors of each label; a sparse product spares the weighted copy."""
    starts = np.arange(len(label) + 1)
    return np.asarray(csc_array((weight, label, starts), shape=(count, len(label))) @ rows)


def max_by(label: Ints, values: Floats, count: int, initial: float = -np.inf) -> Floats:
    """The largest value of each label."""
    largest = np.full(count, initial)
    np.maximum.at(largest, label, values)
    return largest


def least_by(label: Ints, values: Floats, count: int) -> Floats:
    """The least value of each label; infinite for a label with no rows."""
    least = np.full(count, np.inf)
    np.fmin.at(least, label, values)
    return least


def total_by(label: Ints, values: Floats | Bools, count: int) -> Floats:
    """The sum of the values of each label."""
    return np.bincount(label, values, count).astype(float, copy=False)


def argmax_by(label: Ints, values: Floats, count: int) -> Ints:
    """A row that holds the largest value of each label; -1 for a label with no rows."""
    best = np.flatnonzero(values == max_by(label, values, count)[label])
    row = np.full(count, -1)
    row[label[best]] = best
    return row


def cycles(successor: Ints) -> Ints:
    """The cycle that each vertex of a permutation is on."""
    return np.asarray(connected_components(_following(successor), connection="strong")[1], np.intp)


def path_order(successor: Ints, start: int) -> Ints:
    """The vertices in the order met by following `successor` from `start`."""
    return np.asarray(breadth_first_order(_following(successor), start, return_predecessors=False), np.intp)


def _following(successor: Ints) -> csr_array:
    count = len(successor)
    rows = np.arange(count + 1, dtype=np.int32)
    return csr_array((np.ones(count), successor.astype(np.int32), rows), shape=(count, count))
