"""A tank with two web frames of shells, and longitudinals of beam elements.

The frames are rings over a single bottom, or stand with bracket toes on a double one with a round bilge. They
have curved brackets, face plates, web stiffeners, tripping brackets, manholes and perhaps a cross tie.
"""

from cmath import rect
from dataclasses import dataclass
from itertools import pairwise
from math import radians

import numpy as np

from support.structures.drawing import Drawing, some, some_profile
from support.structures.outlines import (
    Arc,
    X,
    Y,
    Z,
    backwards,
    box,
    buttock,
    end_of,
    fillet,
    first_hit,
    level,
    mapped,
    oval,
    rounded,
    section,
)


@dataclass
class Tank:
    spacing: float
    frames: np.ndarray
    ys: np.ndarray  # the walls and the longitudinals between them
    zs: np.ndarray
    web: float  # depth
    radius: float
    toe: float  # the radius of the brackets on a double bottom, or 0
    tie: tuple  # the level of the cross tie and half its depth, or nothing
    face: float  # breadth
    tripped: list  # the levels of the tripping brackets
    tripping: float  # their length along the ship


def web_frames(random):
    s, has_toes = some(random, 700, 900), random.random() < 0.6
    ys, zs = (s * np.arange(random.integers(*counts)) for counts in ((11, 14), (14, 17)))
    middle = len(zs) // 2
    tank = Tank(
        spacing=s,
        frames=some(random, 2800, 4200, 100) * np.arange(4),
        ys=ys,
        zs=zs,
        web=some(random, 1.3 * s, 1.75 * s),
        radius=some(random, 0.9 * s, 1.4 * s),
        toe=some(random, 1.8 * s, 2.6 * s) * has_toes,
        tie=(zs[middle], some(random, 0.55 * s, 0.75 * s)) if random.random() < 0.6 else (),
        face=some(random, 250, 400, 50),
        tripped=[zs[4], zs[-4]],
        tripping=some(random, 600, 1000),
    )
    drawing = Drawing(size=s / random.uniform(1.0, 2.2))
    drawing.cuts += [(X, 0.0), (X, tank.frames[-1])]
    _walls(drawing, random, tank)
    if has_toes:
        _double_bottom(drawing, random, tank)
    _frames(drawing, random, tank)
    return drawing


def _wall(drawing, random, tank, group, plane, stations, up, tripped=(), stiffened=None):
    t, profile = some(random, 13, 19, 0.5), some_profile(random, 280, 450, ("T", "L"))
    plate = drawing.plate(group, plane, box(1j * stations[0], tank.frames[-1] + 1j * stations[-1]), t)
    drawing.panels(plate, (X, tank.frames), (plane.v, stations))
    for at in stations[1:-1] if stiffened is None else stiffened:
        length = (tank.frames[1] - tank.tripping, tank.frames[1]) if at in tripped else None
        given = (plane(1j * at), up, tank.frames, profile, t, tank.spacing)
        drawing.longitudinal(f"{group}_LONGS", *given, length=length)


def _walls(drawing, random, tank):
    _wall(drawing, random, tank, "DECK", level(tank.zs[-1]), tank.ys, -Z)
    _wall(drawing, random, tank, "BULKHEAD", buttock(0), tank.zs, Y, tank.tripped)
    _wall(drawing, random, tank, "SIDE", buttock(tank.ys[-1]), tank.zs, -Y, tank.tripped)
    _wall(drawing, random, tank, "TANK_BOTTOM", level(0), tank.ys, -Z if tank.toe else Z)


def _double_bottom(drawing, random, tank):
    s, bar = tank.spacing, some_profile(random, 150, 200, ("FB",))
    zs, ys = s * np.arange(-3, 1), tank.ys[:-2]
    bilge = [ys[-1] + 1j * zs[0], Arc(ys[-1] + 1j * zs[2], tank.ys[-1] + 1j * zs[2])]
    drawing.panels(drawing.sweep("BILGE", section(0), bilge, (0, tank.frames[-1]), 18), (X, tank.frames))
    _wall(drawing, random, tank, "BOTTOM", level(zs[0]), ys, Z, stiffened=ys[1:])
    _wall(drawing, random, tank, "GIRDER", buttock(0), zs, Y)
    _wall(drawing, random, tank, "SIDE", buttock(tank.ys[-1]), zs[2:], -Y, stiffened=zs[2:3])
    for x in tank.frames[1:-1]:
        bays = random.choice(ys[1:-1], 3, replace=False) + s / 2
        holes = [oval(y + 0.5j * zs[0], some(random, 400, 500), some(random, 600, 800)) for y in bays]
        floor = drawing.plate("FLOORS", section(x), [0, 1j * zs[0], *bilge, tank.ys[-1]], 14, holes)
        drawing.panels(floor, (Y, tank.ys))
        for y in tank.ys[1:-1]:
            foot = first_hit(y + 0j, -1j, [floor.outline])
            part = drawing.bar("FLOOR_STIFFENERS", floor.plane(foot), floor.plane(y), X, bar, 14)
            drawing.stiffener([part], Z, (foot.imag, 0), bar, None, s if y < ys[-1] else None)


def _inner_edges(random, tank):
    """The closed openings of a frame, and the edge that runs from toe to toe, if it has toes."""
    breadth, left = tank.ys[-1], tank.web
    levels = [left, *([tank.tie[0] - tank.tie[1], sum(tank.tie)] if tank.tie else []), tank.zs[-1] - left]
    rooms = [box(left + 1j * low, breadth - left + 1j * high) for low, high in np.reshape(levels, (-1, 2))]
    if not tank.toe:
        return [rounded(room, tank.radius) for room in rooms], []
    reach = rect(tank.toe, radians(180 + some(random, 60, 75, 1)))
    centre = left + tank.toe + 1j * (some(random, 40, 150) - reach.imag)
    foot, _, far, corner = rooms[0]
    half = [centre + reach, Arc(centre, centre - tank.toe), *fillet(foot, corner, far, tank.radius)]
    edge = half + backwards(mapped(half, lambda point: breadth - point.conjugate()))
    return [rounded(room, tank.radius) for room in rooms[1:]], edge


def _frames(drawing, random, tank):
    s, breadth, height, web = tank.spacing, tank.ys[-1], tank.zs[-1], tank.web
    t, bar = some(random, 13, 16, 0.5), some_profile(random, 150, 200, ("FB",))
    rooms, edge = _inner_edges(random, tank)
    outline = box(0j, breadth + 1j * height)
    if edge:
        outline[1:1] = [edge[0].real, *edge, end_of(edge[-1]).real]
    face = {"thickness": np.ceil(tank.face / 18), "as_beam": random.random() < 0.3}

    # Stiffeners stand square to the plating, but for one on the diagonal of each corner.
    clear = web + 0.3 * tank.radius + 0.2 * s
    ys = tank.ys[(tank.ys > clear) & (tank.ys < breadth - clear)]
    zs = tank.zs[(tank.zs > (0 if edge else clear)) & (tank.zs < height - clear)]
    rays = [(y + 1j * height, -1j) for y in ys] + [(1j * height, 1 - 1j), (breadth + 1j * height, -1 - 1j)]
    rays += [] if edge else [(y + 0j, 1j) for y in ys] + [(0j, 1 + 1j), (breadth + 0j, -1 + 1j)]
    rays += [(1j * z, 1) for z in zs if z not in tank.tripped]
    rays += [(breadth + 1j * z, -1) for z in zs if z not in (*tank.tripped, *tank.tie[:1])]
    if tank.tie:
        rays += [(y + 1j * tank.tie[0], way) for y in ys[1:-1:2] for way in (1j, -1j)]

    def straight(stations, low, high):
        return stations[(stations >= low) & (stations <= high)]

    corner = web + tank.radius
    across = straight(tank.ys, corner, breadth - corner)
    limits = [tank.toe + 150 if edge else corner, height - corner]
    if tank.tie:
        limits[1:1] = [tank.tie[0] - tank.tie[1] - tank.radius, sum(tank.tie) + tank.radius]
    holes = [oval(across[1] + s / 2 + 1j * (height - web / 2), 0.5 * s, 0.45 * web)]
    for x in tank.frames[1:-1]:
        plane = section(x)
        plate = drawing.plate("WEBS", plane, outline, t, rooms + holes)
        for each in [[*room, room[0]] for room in rooms] + [edge] * bool(edge):
            drawing.face_plate(plane, each, tank.face, **face)
        for start, way in rays:
            drawing.bar(
                "WEB_STIFFENERS", plane(start), plane(first_hit(start, way, [outline, *rooms])), X, bar, t
            )
        for z in tank.tripped:
            depth = first_hit(1j * z, 1, [outline, *rooms]).real
            shape = [0, tank.tripping, tank.tripping + 100j, tank.face / 2 + 1j * depth, 1j * depth]
            for plane_at in (level(z), level(z)._replace(origin=z * Z + breadth * Y, v=-Y)):
                drawing.plate("TRIPPING_BRACKETS", plane_at, mapped(shape, lambda point, x=x: point + x), 13)
        for band in [(height - web, height)] + ([] if edge else [(0, web)]):
            drawing.panels(plate, (Y, across), (Z, band))
        for low, high in list(pairwise(limits))[::2]:
            for band in ((0, web), (breadth - web, breadth)):
                drawing.panels(plate, (Z, straight(tank.zs, low, high)), (Y, band))
    if edge and random.random() < 0.4:
        drawing.fine_zones.append((plane(edge[0]), 400.0))
