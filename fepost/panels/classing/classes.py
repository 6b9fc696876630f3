"""Sorts the panels into the kinds of structure that BKI Sec.3 F, Table 3.7 tells apart."""

from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from fepost.model import Model
from fepost.model.arrays import Bools, Floats, Ints
from fepost.model.geometry import dot
from fepost.panels.classing.depths import web_depths
from fepost.panels.classing.extents import Extent, bays, planes
from fepost.panels.classing.heading import ship_axis
from fepost.panels.classing.seams import LEVEL, Seams, find_seams
from fepost.panels.classing.spaces import Faces, find_faces
from fepost.panels.classing.webs import Webs, find_flanges, find_webs
from fepost.panels.curved import Cylinders
from fepost.panels.graph import marked, max_by, total_by
from fepost.panels.members import Part, Role, Spans
from fepost.panels.settings import FindingSettings
from fepost.panels.structure import Panels, Shape

_LENGTHWISE = np.sin(np.radians(25.0))
_STEEP_HOPPER = np.cos(np.radians(40.0))  # clearly nearer to the web's plane than to the plating's
_BRACKET_RATIO = 6.0  # length over width; a triangle of legs 2 : 1 has 4.6
_NO_PANEL = np.zeros(1, bool)
_MOST, _SOME = 0.9, 0.25


class Construction(IntEnum):
    """The kind of structure that a panel lies in."""

    PLATING = 0
    COAMING = 1
    DOUBTFUL = 2  # plating or a web
    DOUBLE_SKIN_WEB = 3
    WEB_IN_LINE = 4  # with a bulkhead
    WEB_AT_STEEP_HOPPER = 5
    WEB_AT_HOPPER = 6
    IRREGULAR_WEB = 7
    SINGLE_SKIN_WEB = 8
    BRACKET = 9
    FLANGE = 10
    TROUGH = 11  # a wall of a U stiffener


class Location(IntEnum):
    """Where plating lies in the hull."""

    UNKNOWN = 0
    ENVELOPE = 1
    INNER = 2


class Course(IntEnum):
    """Which way a primary supporting member runs."""

    UNKNOWN = 0
    LONGITUDINAL = 1
    TRANSVERSE = 2


_PARTS = np.full(len(Construction), Part.PLATING)
_PARTS[Construction.DOUBLE_SKIN_WEB : Construction.FLANGE] = Part.WEB
_PARTS[Construction.FLANGE] = Part.FLANGE


@dataclass(frozen=True, eq=False, kw_only=True)
class Classes:
    """What the mesh shows of each panel. `axis` runs along the ship, and is NaN if the mesh does not tell."""

    axis: Floats
    construction: Ints  # Construction
    location: Ints  # Location
    course: Ints  # Course
    span_course: Ints  # per span: of a face plate or a girder of beams
    is_framed_shell: Bools  # on the outside of the hull, with its long edges on frames
    web_depth: Floats  # of a single skin web, between its supports; else infinite
    is_regular: Bools  # a rectangle, though it may be bent or pierced
    runs_on: Floats  # the share of its long edges beyond which plating continues
    is_loose: Bools  # a long edge has neither a shell nor a constraint to hold it

    @property
    def part(self) -> Ints:
        """Each panel's `Part`."""
        return _PARTS[self.construction]


def classify(
    model: Model,
    panels: Panels,
    spans: Spans,
    cylinders: Cylinders,
    settings: FindingSettings,
    is_corrugation: Bools = _NO_PANEL,
) -> Classes:
    """Class the panels, whatever the model's position and orientation."""
    is_trough = marked(len(panels) + 1, panels.of_shell[spans.of_cell[: len(model.shells)] >= 0])[:-1]
    seams = find_seams(model, panels, spans, is_trough)
    is_flange = find_flanges(seams, panels.area, settings.stiffener_depth)
    plane, bay = planes(seams, panels.area, is_flange), bays(seams, panels.area, is_flange)
    axis = ship_axis(panels, seams, plane, cylinders, is_corrugation)
    slant = abs(panels.normal @ axis)
    is_across, is_lengthwise = slant > LEVEL, slant < _LENGTHWISE
    webs = find_webs(seams, panels.area, plane, is_flange, is_lengthwise, is_across)
    sheet = webs.sheet
    is_single, is_double = webs.is_single & ~is_corrugation, webs.is_double & ~is_corrugation
    is_wall = ~(is_single | is_flange | is_trough)
    faces = find_faces(panels, seams, is_wall, is_double)
    is_double &= ~(is_across & _closes_hull(seams, plane, sheet, webs, faces))
    is_plating = is_wall & ~is_double
    is_regular = _is_regular(panels, seams, settings.corner_angle)

    # The table gives method A to girders and stringers, and never to floors.
    is_girder = is_double & ~is_across
    is_beyond = (
        (is_plating & ~webs.is_doubtful)[seams.met] & webs.is_foot[seams.one] & (seams.others[seams.one] > 1)
    )

    def along_foot(pairs: Bools) -> Bools:
        return is_girder & (
            seams.total(seams.rows(pairs), bay.label) > _SOME * seams.total(webs.is_foot, bay.label)
        )

    kinds = {
        Construction.TROUGH: is_trough,
        Construction.FLANGE: is_flange,
        Construction.COAMING: is_single & _is_coaming(panels, seams, sheet, webs, faces, is_plating),
        Construction.BRACKET: is_single & _is_bracket(panels, sheet, is_regular),
        Construction.SINGLE_SKIN_WEB: is_single,
        Construction.IRREGULAR_WEB: is_double & (_mean(panels, bay, is_regular) < 0.5),
        Construction.WEB_IN_LINE: along_foot(is_beyond & seams.is_level),
        Construction.WEB_AT_STEEP_HOPPER: is_lengthwise
        & along_foot(is_beyond & ~seams.is_level & (seams.fold >= _STEEP_HOPPER)),
        Construction.WEB_AT_HOPPER: along_foot(
            is_beyond & ~seams.is_level & ~seams.is_square & (seams.fold > 0)
        ),
        Construction.DOUBLE_SKIN_WEB: is_double,
        Construction.DOUBTFUL: webs.is_doubtful,
    }
    construction = np.select(list(kinds.values()), list(kinds), Construction.PLATING)
    long_axis = np.zeros((len(panels), 3))
    long_axis[panels.rectangles.panel] = panels.rectangles.x_axis
    is_long = seams.is_outer & (abs(dot(seams.tangent, long_axis[seams.panel])) > np.sqrt(0.5))
    long = np.maximum(seams.total(is_long), 1e-9)
    is_loose = (seams.others == 0) & ~seams.is_held & ~seams.is_mirror
    # With no heading, a frame is vertical if it runs along z.
    is_upright = (
        abs(long_axis[:, 2]) > LEVEL
        if np.isnan(axis[0])
        else is_lengthwise & (abs(long_axis @ axis) < _LENGTHWISE)
    )
    is_framed = is_upright & (seams.total(is_long & ~seams.is_bare) > _SOME * long)
    course = _courses(seams, sheet, webs, axis, is_across, is_flange) * (_PARTS[construction] != Part.PLATING)
    return Classes(
        axis=axis,
        construction=construction,
        location=np.where(
            is_plating, _locations(panels, seams, plane, faces, is_lengthwise, is_across), Location.UNKNOWN
        ),
        course=course,
        span_course=_span_courses(seams, spans, axis, course, is_plating & is_lengthwise),
        is_framed_shell=is_plating & faces.is_outer & is_framed,
        web_depth=web_depths(seams, bay, panels.centroid, is_single),
        is_regular=is_regular,
        runs_on=seams.total(is_long & (seams.runs_on | seams.is_mirror)) / long,
        is_loose=seams.total(is_long & is_loose) > (1 - _MOST) * long,
    )


def _mean(panels: Panels, of: Extent, holds: Bools) -> Floats:
    """Per panel, the share of its set's area where this holds."""
    return total_by(of.label, panels.area * holds, len(panels))[of.label] / np.maximum(of.area, 1e-9)


def _is_regular(panels: Panels, seams: Seams, corner_angle: float) -> Bools:
    """A curved panel is regular if its edges follow the axes of its rectangle."""
    is_curved, own = panels.shape == Shape.CURVED, panels.rectangles
    axes = np.ones((2, len(panels), 3))
    axes[:, own.panel] = own.x_axis, own.y_axis
    rows = np.flatnonzero(is_curved[seams.panel])
    astray = np.minimum(*(abs(dot(seams.tangent[rows], each[seams.panel[rows]])) for each in axes))
    is_true = marked(len(seams.panel), rows[astray < np.sin(np.radians(corner_angle))])
    is_plain = (panels.shape == Shape.RECTANGULAR) | (panels.shape == Shape.OPENING)
    return np.asarray(is_plain | is_curved & (seams.total(is_true) > _MOST * seams.total(seams.is_outer)))


def _is_bracket(panels: Panels, sheet: Extent, is_regular: Bools) -> Bools:
    return (sheet.length <= _BRACKET_RATIO * sheet.width) & ~is_regular & (panels.area > _MOST * sheet.area)


def _closes_hull(seams: Seams, plane: Extent, sheet: Extent, webs: Webs, faces: Faces) -> Bools:
    """A small hull's bulkhead: the shell lies all round it, and has open frames or girders elsewhere."""
    is_shell = faces.is_outer
    is_framed = marked(seams.count, plane.label[seams.met[webs.is_single[seams.own] & seams.is_square]])
    on_shell = seams.rows(is_shell[seams.met] & ~seams.is_level) & sheet.is_rim
    on_framed = seams.rows(is_framed[plane.label[seams.met]] & ~seams.is_level) & on_shell
    return (seams.total(on_shell, sheet.label) > _MOST * sheet.rim) & (
        seams.total(on_framed, sheet.label) > sheet.rim / 2
    )


def _is_coaming(
    panels: Panels, seams: Seams, sheet: Extent, webs: Webs, faces: Faces, is_plating: Bools
) -> Bools:
    """It has a face plate, and rises from the outside of a deck that ends at it."""
    pair = np.flatnonzero(
        webs.is_single[seams.own] & is_plating[seams.met] & seams.is_square & ~seams.runs_on[seams.other]
    )
    row, deck = seams.one[pair], seams.met[pair]
    face = (dot(seams.inward[row], panels.normal[deck]) < 0).astype(int)
    rises = marked(len(seams.panel), row[faces.is_outside[deck, face]])
    least = _SOME * sheet.rim
    return (seams.total(rises, sheet.label) > least) & (seams.total(webs.is_flanged, sheet.label) > least)


def _locations(
    panels: Panels, seams: Seams, plane: Extent, faces: Faces, is_lengthwise: Bools, is_across: Bools
) -> Ints:
    """Inner plating has a room on each side, or one and a cut of the model. A plane is judged as a whole."""
    is_outside, has_room = faces.is_outer, faces.is_in_room.any(axis=1)
    is_cut = (
        seams.total(seams.is_held & plane.is_rim, plane.label) > np.where(is_across, 0.5, _MOST) * plane.rim
    )
    is_cut &= is_across | is_lengthwise & (seams.total(~seams.is_held) == 0)
    is_inner = faces.is_in_room.all(axis=1) & (_mean(panels, plane, is_outside) < 1 - _MOST)
    return np.select(
        [is_inner | is_cut & has_room, is_outside & is_lengthwise], [Location.INNER, Location.ENVELOPE]
    )


def _courses(
    seams: Seams, sheet: Extent, webs: Webs, axis: Floats, is_across: Bools, is_flange: Bools
) -> Ints:
    """A longitudinal web's foot runs along the ship, unlike that of a bulkhead's stringer."""
    is_along = webs.is_foot & (abs(seams.tangent @ axis) > LEVEL)
    is_longitudinal = seams.total(is_along, sheet.label) > seams.total(webs.is_foot, sheet.label) / 2
    course = np.select([is_flange, is_across, is_longitudinal], [0, Course.TRANSVERSE, Course.LONGITUDINAL])
    roots = is_flange[seams.own] & seams.is_square
    of_web = max_by(seams.own[roots], course[seams.met[roots]], seams.count, 0.0).astype(int)
    return np.where(is_flange, of_web, course)


def _span_courses(seams: Seams, spans: Spans, axis: Floats, course: Ints, is_deck_or_side: Bools) -> Ints:
    """A beam on a deck or a side shows its course by itself; one on a web has the web's."""
    rows = np.flatnonzero(np.append(spans.role != Role.STIFFENER, False)[spans.of_edge[seams.edge]])
    panel, slant = seams.panel[rows], abs(seams.tangent[rows] @ axis)
    own = np.select([slant > LEVEL, slant < _LENGTHWISE], [Course.LONGITUDINAL, Course.TRANSVERSE])
    of_row = np.where(is_deck_or_side[panel], own, course[panel])
    return max_by(spans.of_edge[seams.edge[rows]], of_row, len(spans), 0.0).astype(int)
