"""Plane outlines of lines and arcs. A point is a complex number, and an outline a list of points and arcs."""

from cmath import phase
from itertools import pairwise
from math import sqrt, tan
from typing import NamedTuple

import numpy as np


class Arc(NamedTuple):
    """Less than half a circle, from the point before."""

    centre: complex
    end: complex


class Plane(NamedTuple):
    """Puts the point u + iv at `origin` + u `u` + v `v`."""

    origin: np.ndarray
    u: np.ndarray
    v: np.ndarray

    def __call__(self, point):
        return self.origin + point.real * self.u + point.imag * self.v

    @property
    def normal(self):
        return np.cross(self.u, self.v)


X, Y, Z = np.eye(3)


def section(x):
    """The plane of y + iz."""
    return Plane(x * X, Y, Z)


def buttock(y):
    """The plane of x + iz."""
    return Plane(y * Y, X, Z)


def level(z):
    """The plane of x + iy."""
    return Plane(z * Z, X, Y)


def end_of(step):
    return step.end if isinstance(step, Arc) else complex(step)


def mapped(outline, move):
    """The outline with every point moved."""
    return [Arc(*map(move, step)) if isinstance(step, Arc) else move(complex(step)) for step in outline]


def backwards(outline):
    steps = [
        Arc(to.centre, end_of(at)) if isinstance(to, Arc) else end_of(at) for at, to in pairwise(outline)
    ]
    return [end_of(outline[-1]), *steps[::-1]]


def box(low, high):
    return [low, complex(high.real, low.imag), high, complex(low.real, high.imag)]


def fillet(before, corner, after, radius):
    """The steps that round a corner."""
    back, on = ((each - corner) / abs(each - corner) for each in (before, after))
    turn = phase(on / back)
    reach = radius / tan(abs(turn) / 2)
    start = corner + reach * back
    return [start, Arc(start + radius * back * 1j * np.sign(turn), corner + reach * on)]


def rounded(corners, radius):
    """A closed outline with all its corners rounded."""
    around = zip(np.roll(corners, 1), corners, np.roll(corners, -1), strict=True)
    return [step for three in around for step in fillet(*three, radius)]


def oval(centre, width, height):
    """A manhole with round ends, or a circle."""
    half = complex(width, height) / 2
    return rounded(box(centre - half, centre + half), min(width, height) / 2)


def notch(centre, radius, along=1):
    """Half a circle cut to the left of an edge that runs `along`."""
    reach = radius * along
    return [centre - reach, Arc(centre, centre + 1j * reach), Arc(centre, centre + reach)]


def first_hit(start, direction, outlines):
    """Where a ray first meets one of these closed outlines."""
    direction /= abs(direction)
    reaches = []
    for outline in outlines:
        local = mapped(outline, lambda point: (point - start) / direction)
        for before, step in pairwise([*local, local[0]]):
            a, b = end_of(before), end_of(step)
            if not isinstance(step, Arc):
                if a.imag * b.imag <= 0 and abs(a.imag - b.imag) > 1e-6:
                    reaches.append(a.real + (b.real - a.real) * a.imag / (a.imag - b.imag))
            elif (square := abs(a - step.centre) ** 2 - step.centre.imag**2) > 0:
                for reach in (step.centre.real - sqrt(square), step.centre.real + sqrt(square)):
                    to_hit, to_end = (phase((p - step.centre) / (a - step.centre)) for p in (reach, b))
                    if 0 <= to_hit / to_end <= 1:
                        reaches.append(reach)
    return start + direction * min(reach for reach in reaches if reach > 1)
