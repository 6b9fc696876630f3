"""A double bottom that is all shells.

The longitudinals pass through slots in the floors, but for a tight one. There are scallops, limber holes,
manholes and lightening holes, and flat bars that are sniped, welded to the longitudinals or bracketed.
"""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from support.structures.connections import slot
from support.structures.drawing import Drawing, Profile, some, some_profile
from support.structures.outlines import (
    Plane,
    X,
    Y,
    Z,
    backwards,
    box,
    buttock,
    level,
    mapped,
    notch,
    oval,
    section,
)


@dataclass
class Bottom:
    spacing: float
    height: float
    frames: np.ndarray
    ys: np.ndarray
    girders: np.ndarray
    t: float
    profile: Profile
    bracket: float  # the arm of the brackets at the floor stiffeners, or 0

    @property
    def longitudinals(self):
        return np.setdiff1d(self.ys, self.girders)


def double_bottom(random):
    s, cell = some(random, 650, 850), random.integers(3, 5)
    ys = s * np.arange(cell + 3)
    ends = random.choice(["sniped", "welded", "bracketed"])
    bottom = Bottom(
        spacing=s,
        height=some(random, 1700, 2200, 50),
        frames=some(random, 2200, 3000, 100) * np.arange(4),
        ys=ys,
        girders=ys[[0, cell, -1]],
        t=some(random, 12, 18, 0.5),
        profile=some_profile(random, 220, 340, ("T", "T", "L", "L", "FB")),
        bracket=some(random, 280, 380) * (ends == "bracketed"),
    )
    drawing = Drawing(size=some(random, 200, 330))
    drawing.cuts += [(X, 0.0), (X, bottom.frames[-1])]
    shared = _floors(drawing, random, bottom, ends)
    _skins(drawing, random, bottom, shared)
    _girders(drawing, random, bottom)
    return drawing


def _skins(drawing, random, bottom, brackets):
    frames, bay = bottom.frames, bottom.frames[1]
    lengths = (bay - 2 * bottom.bracket, bay)
    drain = some(random, 35, 50, 5) * (random.random() < 0.5)
    for group, z, up in (("BOTTOM", 0, Z), ("INNER_BOTTOM", bottom.height, -Z)):
        skin = drawing.plate(group, level(z), box(0j, frames[-1] + 1j * bottom.ys[-1]), bottom.t)
        drawing.panels(skin, (X, frames), (Y, bottom.ys))
        root = [step for x in frames[:-1] + 0.3 * bay for step in notch(x, drain)] if drain and not z else []
        for y in bottom.longitudinals:
            # The plane's normal is +y, which is where an angle's flange points.
            plane = Plane(y * Y + z * Z, X, up) if z else Plane(y * Y + frames[-1] * X, -X, up)
            parts = drawing.strip(f"{group}_LONGS", plane, frames[-1], bottom.profile, bottom.t, root=root)
            drawing.stiffener(
                parts, X, frames, bottom.profile, "continuous", bottom.spacing, lengths, brackets
            )


def _openings(random, centre, s, clear):
    """None, a manhole, two lightening holes, or a manhole and a drain hole, within a clear height."""
    return [
        [],
        [oval(centre, 400, 600)],
        [oval(centre + 0.25j * clear * way, 0.4 * s, 0.4 * s) for way in (-1, 1)],
        [oval(centre + 100j, 400, 600), oval(centre - 420j, 120, 120)],
    ][random.integers(4)]


def _floors(drawing, random, bottom, ends):
    height, ys, t = bottom.height, bottom.ys, some(random, 11, 14, 0.5)
    bar, depth = some_profile(random, 120, 170, ("FB",)), bottom.profile.depth(bottom.t)
    cut, top = slot(bottom.profile, bottom.t, some(random, 30, 50, 5), random.choice([0, 35, 50]))
    tight, gap = random.choice([*bottom.frames[1:-1], -1, -1]), some(random, 25, 50, 5)
    is_imprinted, brackets = random.random() < 0.5, []
    for x in bottom.frames[1:-1]:
        edge, holes = [0j, ys[-1] + 0j], []
        if x != tight:
            edge[1:1] = [step for y in bottom.longitudinals for step in mapped(cut, lambda p, y=y: p + y)]
            for y in ys[:-1] + bottom.spacing / 2:
                holes += _openings(random, y + 0.5j * height, bottom.spacing, height - 2 * top)
        outline = edge + backwards(mapped(edge, lambda point: point.conjugate() + 1j * height))
        floor = drawing.plate("FLOORS", section(x), outline, t, holes)
        drawing.panels(floor, (Y, ys))
        for y in bottom.longitudinals:
            start = (depth if x == tight else top) + gap if ends == "sniped" else depth
            plane, length = Plane(floor.plane(y + 1j * start), Z, X), height - 2 * start
            snipe = 1.7 * bar.hw * (ends == "sniped")
            parts = drawing.strip("FLOOR_STIFFENERS", plane, length, bar, t, snipe=snipe)
            if ends == "sniped" and is_imprinted:
                drawing.line(plane, [-gap, 0])
                drawing.line(plane, [length, length + gap])
            own = []
            for foot, way in ((0, 1), (length, -1)) * bool(bottom.bracket):
                arm = bottom.bracket
                shape = [0, 1j * arm, 15 * way + 1j * arm, arm * way]
                shape = mapped(shape, lambda point, foot=foot: point + foot + 1j * bar.depth(t))
                own.append(drawing.plate("BRACKETS", plane, shape, bar.tw))
            fixity = {"sniped": "sniped", "welded": None, "bracketed": "bracketed"}[ends]
            lengths = (length - 2 * bottom.bracket, height)
            drawing.stiffener(parts, Z, (0, height), bar, fixity, bottom.spacing, lengths, own)
            brackets += own
    return brackets


def _girders(drawing, random, bottom):
    height, frames, t = bottom.height, bottom.frames, some(random, 12, 15, 0.5)
    bar, zs = some_profile(random, 140, 190, ("FB",)), np.linspace(0, height, 4)
    gap, limber = some(random, 25, 50, 5), some(random, 50, 75, 5)
    for y in bottom.girders:
        is_inner, is_sniped = y == bottom.girders[1], random.random() < 0.6
        outline, holes = box(0j, frames[-1] + 1j * height), []
        if is_inner:
            centres = np.sort(np.concatenate([frames[:-1] + 250, frames[1:] - 250]))
            outline[1:1] = [step for x in centres for step in notch(x, limber)]
            holes = [oval(x + frames[1] / 2 + 0.5j * height, 600, 380) for x in frames[:-1:2]]
        girder = drawing.plate("GIRDERS", buttock(y), outline, t, holes)
        drawing.panels(girder, (X, frames), (Z, zs))
        up = -Y if y else Y
        for z in zs[1:-1]:
            for stations in pairwise(frames) if is_sniped else [frames]:
                start, length = (
                    stations[0] + gap * is_sniped,
                    stations[-1] - stations[0] - 2 * gap * is_sniped,
                )
                plane, snipe = Plane(girder.plane(start + 1j * z), X, up), 1.7 * bar.hw * is_sniped
                parts = drawing.strip("GIRDER_STIFFENERS", plane, length, bar, t, snipe=snipe)
                ends, lengths = ("sniped", (length, frames[1])) if is_sniped else ("continuous", None)
                drawing.stiffener(parts, X, stations, bar, ends, zs[1], lengths)
