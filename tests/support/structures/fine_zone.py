"""A coarse field of plating, transverses and beam longitudinals, with a zone of 50 mm mesh in it.

About the zone the longitudinals are shells for two spans, and pass through slots in the middle transverse.
"""

import numpy as np

from support.structures.connections import slot
from support.structures.drawing import Drawing, some, some_profile
from support.structures.outlines import Plane, X, Y, Z, box, level, mapped, oval, section


def fine_zone(random):
    s, t, depth = some(random, 700, 900), some(random, 13, 19, 0.5), some(random, 1200, 1600, 50)
    frames, ys = some(random, 2400, 3600, 100) * np.arange(5), s * np.arange(random.integers(8, 11))
    drawing = Drawing(size=s / random.uniform(1.0, 1.6))
    drawing.cuts += [(X, 0.0), (X, frames[-1]), (Y, 0.0), (Y, ys[-1])]
    plating = drawing.plate("PLATING", level(0), box(0j, frames[-1] + 1j * ys[-1]), t)
    drawing.panels(plating, (X, frames), (Y, ys))

    profile, centre = some_profile(random, 250, 400, ("T", "L")), random.integers(3, len(ys) - 3)
    detailed, height = ys[centre - 1 : centre + 2], profile.depth(t)
    drawing.fine_zones.append((section(frames[2])(ys[centre] + 1j * height), some(random, 450, 650)))
    for y in ys[1:-1]:
        if y not in detailed:
            drawing.longitudinal("LONGS", y * Y, Z, frames, profile, t, s)
            continue
        parts = drawing.strip("SHELL_LONGS", Plane(frames[3] * X + y * Y, -X, Z), frames[2], profile, t)
        drawing.stiffener(parts, X, frames[1:4], profile, "continuous", s)
        for outer in (frames[:2], frames[3:]):
            drawing.longitudinal("LONGS", y * Y, Z, outer, profile, t, s)

    cut, _ = slot(profile, t, some(random, 35, 50, 5), random.choice([0, 50]))
    bar, tw = some_profile(random, 130, 180, ("FB",)), some(random, 12, 14, 0.5)
    face = {"breadth": some(random, 200, 350, 50), "thickness": 20, "as_beam": random.random() < 0.5}
    for x in frames[1:-1]:
        outline, holes, is_detailed = box(0j, ys[-1] + 1j * depth), [], x == frames[2]
        if is_detailed:
            outline[1:1] = [step for y in detailed for step in mapped(cut, lambda point, y=y: point + y)]
            holes = [oval(ys[centre] + s / 2 + 0.5j * (depth + height), 350, 450)]
        web = drawing.plate("TRANSVERSES", section(x), outline, tw, holes)
        drawing.panels(web, (Y, ys))
        drawing.face_plate(web.plane, [1j * depth, ys[-1] + 1j * depth], **face)
        for y in ys[1:-1]:
            if is_detailed and y in detailed:
                drawing.strip(
                    "WEB_STIFFENERS", Plane(web.plane(y + 1j * height), Z, X), depth - height, bar, tw
                )
            else:
                drawing.bar("WEB_STIFFENERS", web.plane(y), web.plane(y + 1j * depth), X, bar, tw)
    return drawing
