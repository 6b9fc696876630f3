"""A transversely framed hull between two bulkheads, all of shells.

Frames stand on flanged floors and meet the deck beams at knees. There are a keelson, a deck girder, limber
holes, and sniped flat bars on the bulkheads.
"""

from dataclasses import dataclass

import numpy as np

from support.structures.drawing import Drawing, some, some_profile
from support.structures.outlines import Arc, Plane, X, Y, Z, box, buttock, level, section


@dataclass
class Hull:
    frames: np.ndarray
    chine: complex
    sheer: complex
    t: float
    floor: float  # the level of the floors' tops
    girder: float  # the depth of the deck girder

    @property
    def up_side(self):
        return (self.sheer - self.chine) / abs(self.sheer - self.chine)

    def side_at(self, z, inset=0.0):
        """The point at this level on a line `inset` from the side."""
        start = self.chine + 1j * inset * self.up_side
        return start + self.up_side * (z - start.imag) / self.up_side.imag


def framed_section(random):
    chine = complex(some(random, 1500, 2200, 50), some(random, 100, 350))
    hull = Hull(
        frames=some(random, 450, 600, 50) * np.arange(random.integers(6, 9)),
        chine=chine,
        sheer=chine + complex(some(random, 0, 350, 50), some(random, 1800, 2400, 50)),
        t=some(random, 6, 9, 0.5),
        floor=chine.imag + some(random, 150, 250),
        girder=some(random, 300, 380),
    )
    drawing = Drawing(size=some(random, 130, 210))
    frames, height = hull.frames, hull.sheer.imag
    deck = drawing.plate(
        "DECK", level(height), box(-1j * hull.sheer.real, frames[-1] + 1j * hull.sheer.real), hull.t
    )
    drawing.panels(deck, (X, frames), (Y, hull.sheer.real * np.array([-1, 0, 1])))
    drawing.plate("DECK_GIRDER", buttock(0), box(1j * (height - hull.girder), frames[-1] + 1j * height), 8)
    keelson = drawing.plate("KEELSON", buttock(0), box(0j, frames[-1] + 1j * hull.floor), 8)
    drawing.panels(keelson, (X, frames))
    for z in (hull.floor, height - hull.girder):
        drawing.face_plate(buttock(0), [1j * z, frames[-1] + 1j * z], 120, 10)
    _framing(drawing, random, hull)
    _bulkheads(drawing, random, hull)
    return drawing


def _framing(drawing, random, hull):
    frames, height, spacing = hull.frames, hull.sheer.imag, hull.frames[1]
    frame = some_profile(random, 90, 130, ("FB", "FB", "L", "T"))
    beam = some_profile(random, 80, 120, (frame.kind,))
    arm, nose = some(random, 180, 300), random.choice([0, 15])
    limber, is_hollow = random.choice([0, 40, 60]), random.random() < 0.3
    flange = (0, 70) if random.random() < 0.5 else (-45, 45)

    foot, heel = hull.side_at(hull.floor), hull.side_at(hull.floor, frame.depth(hull.t))
    throat = hull.side_at(height - beam.depth(hull.t), frame.depth(hull.t))
    low, inner = throat - arm * hull.up_side, throat - arm
    edge = [low + 1j * nose * hull.up_side, inner - 1j * nose]
    if is_hollow:
        edge[1] = Arc(sum(edge) / 2 + 1.2j * (edge[1] - edge[0]), edge[1])
    rise = hull.chine / abs(hull.chine)
    keel = [1j * limber, Arc(0j, limber * rise)] if limber else [0j]
    for way in (1, -1):
        plane = Plane(0 * X, way * Y, Z)
        for group, strake in (("BOTTOM", [0j, hull.chine]), ("SIDE", [hull.chine, hull.sheer])):
            drawing.panels(drawing.sweep(group, plane, strake, (0, way * frames[-1]), hull.t), (X, frames))
        for x in frames[1:-1]:
            plane = Plane(x * X, way * Y, Z)
            floor = drawing.plate("FLOORS", plane, [*keel, hull.chine, foot, 1j * hull.floor], 7)
            drawing.panels(floor, (way * Y, (0, heel.real - 100)), shared=[floor])
            drawing.sweep("FLOOR_FLANGES", plane, [1j * hull.floor, heel], way * np.array(flange), 8)
            knee = drawing.plate("KNEES", plane, [throat, low, *edge, inner], frame.tw)
            legs = [
                _leg(drawing, "FRAMES", plane, [foot, hull.sheer, throat, heel], frame, way),
                _leg(drawing, "BEAMS", plane, [1j * height, hull.sheer, throat, 1j * throat.imag], beam, way),
            ]
            shared = [floor, knee, *legs[0], *legs[1]]
            # Where a frame ends within its knee and its floor is a matter of opinion.
            lengths = abs(low - heel), abs(hull.sheer - hull.chine)
            drawing.stiffener(
                legs[0], Z, (hull.floor, low.imag), frame, "continuous", spacing, lengths, shared
            )
            lengths = inner.real, hull.sheer.real
            drawing.stiffener(legs[1], way * Y, (0, inner.real), beam, "continuous", spacing, lengths, shared)


def _leg(drawing, group, plane, outline, profile, way):
    parts = [drawing.plate(group, plane, outline, profile.tw)]
    if profile.bf:
        parts.append(drawing.sweep(group, plane, outline[2:], way * np.array(profile.outstands), profile.tf))
    return parts


def _bulkheads(drawing, random, hull):
    height, bar, gap = hull.sheer.imag, some_profile(random, 70, 100, ("FB",)), some(random, 20, 40, 5)
    count, is_imprinted = round(hull.chine.real / 500), random.random() < 0.5
    ys = hull.chine.real / count * np.arange(1 - count, count)
    outline = [0j, hull.chine, hull.sheer, -hull.sheer.conjugate(), -hull.chine.conjugate()]
    for x, up in ((0, X), (hull.frames[-1], -X)):
        bulkhead = drawing.plate("BULKHEADS", section(x), outline, hull.t)
        drawing.panels(bulkhead, (Y, [-hull.sheer.real, *ys, hull.sheer.real]))
        for y in ys:
            low = abs(y) * hull.chine.imag / hull.chine.real
            start, end = (low + gap, height - gap) if y else (hull.floor, height - hull.girder)
            plane = Plane(bulkhead.plane(y + 1j * start), Z, up)
            parts = drawing.strip("BULKHEAD_STIFFENERS", plane, end - start, bar, hull.t, snipe=bool(y) * 150)
            if y and is_imprinted:
                drawing.line(plane, [-gap, 0])
                drawing.line(plane, [end - start, height - start])
            drawing.stiffener(
                parts, Z, (0, height), bar, "sniped" if y else None, None, (end - start, height - low)
            )
