"""Half a deck round a hatchway, with its girders, the top of the side, and coamings with stays.

The coaming follows the round corners, or is square with the deck's rounded edge inside it.
"""

import numpy as np

from support.structures.drawing import Drawing, some, some_profile
from support.structures.outlines import Plane, X, Y, Z, backwards, box, buttock, fillet, level, section


def hatch_deck(random):
    s, t = some(random, 650, 850), some(random, 12, 20, 0.5)
    bay = s * random.integers(3, 5)
    frames = bay * np.arange(random.integers(6, 8))
    aft, fore = frames[[1, -2]]
    side = some(random, 3200, 4400, 100)  # of the hatchway
    ys = side + s * np.arange(random.integers(5, 8))
    drawing = Drawing(size=s / random.uniform(1.5, 3.0))
    drawing.cuts += [(X, 0.0), (X, frames[-1]), (Y, 0.0), (Z, -4 * s)]

    radius, is_round = some(random, 450, 900, 50), random.random() < 0.5
    ledge = 0 if is_round else some(random, 100, 160)
    rim = _hatchway(aft + ledge, fore - ledge, side - ledge, radius)
    outline = box(0j, frames[-1] + 1j * ys[-1])
    deck = drawing.plate("DECK", level(0), [outline[0], *rim, *outline[1:]], t)
    for x in (aft, fore):
        reach = some(random, 1.3 * s, 1.7 * s)
        drawing.insert(deck, box(x - reach + 1j * side, x + reach + 1j * (side + reach)), t + 6)
    drawing.panels(deck, (X, frames), (Y, ys))
    profile = some_profile(random, 200, 300)
    for y in ys[1:-1]:
        drawing.longitudinal("DECK_LONGS", y * Y, -Z, frames, profile, t, s)
    profile = some_profile(random, 180, 260)
    for start in (0, fore):
        xs = start + s * np.arange(round(bay / s) + 1)
        drawing.panels(deck, (X, xs), (Y, (0, side)))
        for x in xs[1:-1]:
            bar = drawing.bar("DECK_BEAMS", x * X, x * X + side * Y, -Z, profile, t)
            drawing.stiffener([bar], Y, (0, side), profile, None, s)

    _side_and_girders(drawing, random, s, frames, ys)
    _coaming(drawing, random, frames, ys, radius * is_round)
    if random.random() < 0.3:
        drawing.fine_zones.append((level(0)(aft + 0.3 * radius + 1j * (side - 0.3 * radius)), 400.0))
    return drawing


def _hatchway(aft, fore, side, radius):
    a, b, c, d = aft + 0j, aft + 1j * side, fore + 1j * side, fore + 0j
    return [a, *fillet(a, b, c, radius), *fillet(b, c, d, radius), d] if radius else [a, b, c, d]


def _side_and_girders(drawing, random, s, frames, ys):
    zs, side, breadth = s * np.arange(-4, 1), ys[0], ys[-1]
    profile = some_profile(random, 200, 300)
    shell = drawing.plate("SIDE", buttock(breadth), box(1j * zs[0], frames[-1] + 0j), 14)
    drawing.panels(shell, (X, frames), (Z, zs))
    for z in zs[1:-1]:
        drawing.longitudinal("SIDE_LONGS", breadth * Y + z * Z, -Y, frames, profile, 14, s)

    deep, shallow = some(random, 1000, 1300, 50), some(random, 700, 850, 50)
    face = {"breadth": some(random, 200, 300, 50), "thickness": 18, "as_beam": random.random() < 0.4}
    girder = drawing.plate("HATCH_GIRDER", buttock(side), box(-1j * deep, frames[-1] + 0j), 15)
    drawing.face_plate(girder.plane, [-1j * deep, frames[-1] - 1j * deep], **face)
    drawing.panels(girder, (X, frames[:2]))
    drawing.panels(girder, (X, frames[-2:]))
    for x in frames[1:-1]:
        is_end = x in frames[[1, -2]]
        start, depth = (0, deep) if is_end else (side, shallow)
        inner, knee, foot = start - 1j * depth, breadth - shallow - 1j * depth, breadth - shallow + 1j * zs[0]
        edge = [inner, *fillet(inner, knee, foot, 600), foot]
        web = drawing.plate("TRANSVERSES", section(x), [start, *edge, breadth + 1j * zs[0], breadth], 13)
        drawing.face_plate(web.plane, edge, **face)
        if is_end:
            drawing.panels(web, (Y, (0, side)))


def _coaming(drawing, random, frames, ys, radius):
    aft, fore, side = frames[1], frames[-2], ys[0]
    height, top, t = some(random, 700, 1100, 50), some(random, 180, 260), some(random, 13, 16, 0.5)
    line = _hatchway(aft, fore, side, radius)
    coaming = drawing.sweep("COAMING", level(0), line, (0, height), t)
    outer = _hatchway(aft - top, fore + top, side + top, radius and radius + top)
    drawing.plate("COAMING_TOP", level(height), line + backwards(outer), 24)
    drawing.panels(coaming, (X, frames[2:-2]))
    foot = ys[1] - side
    stay = [0, foot, foot + 50j, top + 1j * height, 1j * height]
    for x in frames[2:-2]:
        drawing.plate("STAYS", Plane(x * X + side * Y, Y, Z), stay, 13)
    if not radius:
        toe = some(random, 1.0 * height, 1.5 * height)
        for x, way in ((aft, -X), (fore, X)):
            bracket = [0, toe, toe + 30j, top + 1j * height, 1j * height]
            drawing.plate("COAMING_BRACKETS", Plane(x * X + side * Y, way, Z), bracket, t + 2)
            drawing.plate("STAYS", Plane(x * X + side * Y, Y, Z), stay, 13)
