"""The section properties of pillars, in mm.

Area and inertia are those of the true outline. The torsional terms and the widths of walls are measured on
the walls' mid-lines, as thin-wall theory has them.
"""

from collections.abc import Callable
from dataclasses import dataclass, fields

import numpy as np

from fepost.rules.arrays import Floats, Table
from fepost.rules.shapes import Pillars, PillarSection

Values = dict[str, Floats]
Rectangle = tuple[Floats, Floats, Floats | float, Floats | float]  # breadth, depth, and its centre's y and z


@dataclass(frozen=True, kw_only=True, eq=False)
class SectionProperties(Table):
    """NaN where a property does not count for the section; an `area` of NaN where its sizes are wrong."""

    area: Floats
    least_inertia: Floats
    polar_inertia: Floats  # about the shear centre
    torsion_constant: Floats
    warping_constant: Floats
    shear_centre: Floats  # its distance from the centroid
    held_wall: Floats  # the highest width/thickness of the walls that are held on both edges
    outstand: Floats  # the same of those with a free edge


def section_properties(pillars: Pillars) -> SectionProperties:
    """The properties of each pillar's section (BKI Sec.3 F, Table 3.16)."""
    columns = {column.name: np.full(len(pillars), np.nan) for column in fields(SectionProperties)}
    for code in np.unique(pillars.section):
        rows = np.flatnonzero(pillars.section == code)
        for name, values in _SECTIONS[PillarSection(code)](pillars.take(rows)).items():
            columns[name][rows] = values
    return SectionProperties(**columns)


def _positive(*sizes: Floats) -> list[Floats]:
    """The sizes, all NaN in a row where one is not positive and finite."""
    is_valid = np.all([(size > 0) & np.isfinite(size) for size in sizes], axis=0)
    return [np.where(is_valid, size, np.nan) for size in sizes]


def _outline(*rectangles: Rectangle) -> tuple[Floats, Floats, Floats]:
    """Area and both principal moments of inertia of rectangles that are symmetric about y = 0."""
    area = np.sum([b * h for b, h, _, _ in rectangles], axis=0)
    centroid = np.sum([b * h * z for b, h, _, z in rectangles], axis=0) / area
    i_y = np.sum([b * h * (h**2 / 12 + (z - centroid) ** 2) for b, h, _, z in rectangles], axis=0)
    i_z = np.sum([b * h * (b**2 / 12 + y**2) for b, h, y, _ in rectangles], axis=0)
    return area, i_y, i_z


def _open(outline: tuple[Floats, Floats, Floats], shear_centre: Floats, **more: Floats) -> Values:
    area, i_y, i_z = outline
    return {
        "area": area,
        "least_inertia": np.minimum(i_y, i_z),
        "polar_inertia": i_y + i_z + area * shear_centre**2,
        "shear_centre": shear_centre,
        **more,
    }


def _given(p: Pillars) -> Values:
    area, inertia = _positive(p.area, p.inertia)
    return {"area": area, "least_inertia": inertia}


def _given_open(p: Pillars) -> Values:
    area, inertia, polar, torsion = _positive(p.area, p.inertia, p.polar_inertia, p.torsion_constant)
    own = {name: getattr(p, name) for name in ("warping_constant", "shear_centre", "held_wall", "outstand")}
    return own | {"area": area, "least_inertia": inertia, "polar_inertia": polar, "torsion_constant": torsion}


def _tube(p: Pillars) -> Values:
    outer, t = _positive(p.depth, p.tw)
    inner = np.maximum(outer - 2 * t, 0)
    return {"area": np.pi / 4 * (outer**2 - inner**2), "least_inertia": np.pi / 64 * (outer**4 - inner**4)}


def _solid(p: Pillars) -> Values:
    is_round = np.isnan(p.breadth) | (p.breadth == 0)
    h, b = _positive(p.depth, np.where(is_round, p.depth, p.breadth))
    area = b * h * np.where(is_round, np.pi / 4, 1)
    return {"area": area, "least_inertia": area * np.minimum(b, h) ** 2 / np.where(is_round, 16, 12)}


def _box(p: Pillars) -> Values:
    h, b, tw, tf, inner_h, inner_b = _positive(
        p.depth, p.breadth, p.tw, p.tf, p.depth - 2 * p.tf, p.breadth - 2 * p.tw
    )
    return {
        "area": b * h - inner_b * inner_h,
        "least_inertia": np.minimum(b * h**3 - inner_b * inner_h**3, h * b**3 - inner_h * inner_b**3) / 12,
        "held_wall": np.maximum((h - tf) / tw, (b - tw) / tf),
    }


def _i(p: Pillars) -> Values:
    clear, tw, bf, tf = _positive(p.depth - 2 * p.tf, p.tw, p.breadth, p.tf)
    d = clear + tf
    return _open(
        _outline((tw, clear, 0, 0), (bf, tf, 0, d / 2), (bf, tf, 0, -d / 2)),
        shear_centre=0 * d,
        torsion_constant=(2 * bf * tf**3 + d * tw**3) / 3,
        warping_constant=d**2 * bf**3 * tf / 24,
        held_wall=d / tw,
        outstand=bf / (2 * tf),
    )


def _tee(p: Pillars) -> Values:
    clear, tw, bf, tf = _positive(p.depth - p.tf, p.tw, p.breadth, p.tf)
    d = clear + tf / 2
    return _open(
        _outline((bf, tf, 0, 0), (tw, clear, 0, (clear + tf) / 2)),
        shear_centre=0.5 * d**2 * tw / (d * tw + bf * tf),
        torsion_constant=(bf * tf**3 + d * tw**3) / 3,
        warping_constant=(bf**3 * tf**3 + 4 * d**3 * tw**3) / 144,
        outstand=np.maximum(d / tw, bf / (2 * tf)),
    )


def _channel(p: Pillars) -> Values:
    clear, tw, gap, tf = _positive(p.depth - p.tf, p.tw, p.breadth - 2 * p.tw, p.tf)
    d, bf = clear + tf / 2, gap + tw
    leg, base = d * tw, bf * tf
    return _open(
        _outline((bf + tw, tf, 0, 0), *((tw, clear, y, (clear + tf) / 2) for y in (bf / 2, -bf / 2))),
        shear_centre=d * leg / (2 * leg + base) + 0.5 * d * leg / (leg + base / 6),
        torsion_constant=(bf * tf**3 + 2 * d * tw**3) / 3,
        warping_constant=bf**2 * d**2 * leg * (3 * leg + 2 * base) / (12 * (6 * leg + base)),
        held_wall=bf / tf,
        outstand=d / tw,
    )


def _lipped_i(p: Pillars) -> Values:
    """Flange 1 has a lip across each tip, centred on it; flange 3 is plain."""
    clear, tw, gap, t1, b2, t2, b3, t3 = _positive(
        p.depth - p.tf - p.plain_tf,
        p.tw,
        p.breadth - 2 * p.lip_thickness,
        p.tf,
        p.lip,
        p.lip_thickness,
        p.plain_breadth,
        p.plain_tf,
    )
    d, b1 = clear + (t1 + t3) / 2, gap + t2
    outline = _outline(
        (gap, t1, 0, 0),
        (t2, b2, b1 / 2, 0),
        (t2, b2, -b1 / 2, 0),
        (tw, clear, 0, (clear + t1) / 2),
        (b3, t3, 0, d),
    )
    i1, i2, i3 = gap**3 * t1 / 12 + b2 * t2 * b1**2 / 2, b2**3 * t2 / 12, b3**3 * t3 / 12
    z_s = i3 * d / (i1 + i3)
    return _open(
        outline,
        shear_centre=abs(z_s - (b3 * t3 * d + 0.5 * d**2 * tw) / outline[0]),
        torsion_constant=(b1 * t1**3 + 2 * b2 * t2**3 + b3 * t3**3 + d * tw**3) / 3,
        warping_constant=i1 * z_s**2 + i2 * b1**2 / 2 + i3 * (d - z_s) ** 2,
        held_wall=np.maximum(d / tw, b1 / (2 * t1)),
        outstand=np.maximum(b2 / (2 * t2), b3 / (2 * t3)),
    )


_SECTIONS: dict[PillarSection, Callable[[Pillars], Values]] = {
    PillarSection.GENERAL: _given,
    PillarSection.TUBE: _tube,
    PillarSection.BOX: _box,
    PillarSection.I: _i,
    PillarSection.TEE: _tee,
    PillarSection.CHANNEL: _channel,
    PillarSection.LIPPED_I: _lipped_i,
    PillarSection.SOLID: _solid,
    PillarSection.CORRUGATION: _given,
    PillarSection.OPEN: _given_open,
}
