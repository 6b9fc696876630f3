"""Stations: the mesh edges at which a sheet is held by shallow shells or by a beam, and by nothing firmer."""

from dataclasses import dataclass

import numpy as np

from fepost.model.arrays import Bools, Floats, Ints
from fepost.model.geometry import dot, norm, unit
from fepost.panels.graph import label_count, marked
from fepost.panels.members import Spans
from fepost.panels.stiffeners.bands import nearest_within
from fepost.panels.stiffeners.joints import Joints
from fepost.panels.structure import Support
from fepost.panels.supports.sheets import LEVEL, Sheets

_LEAST_DEPTH = 0.4  # of the mean; what comes nearer than that is a notch or the strip's end
_NEAR_ROOT = 2.0  # widths of the sheet


@dataclass(frozen=True, eq=False, kw_only=True)
class Stations:
    """The stations. Rows are edges of the panels' outline."""

    # Per station.
    row: Ints  # one of the held sheet
    span: Ints  # the beam's, or -1 where shells hold it
    owner: Ints  # the same for all stations of one beam, or of one sheet on another
    tangent: Floats
    normal: Floats  # of the held sheet
    is_edge: Bools  # the held sheet ends here, as a web does at its flange
    to_root: Floats  # for such, the distance to where that sheet is held firmly; infinite if it stands free
    # Every row of the held sheet, with its station.
    held: Ints
    of_held: Ints
    # Every row of the shells that hold it, with its station, and their reach along the station's normal.
    stem: Ints
    of_stem: Ints
    reach: Floats

    @property
    def is_flange(self) -> Bools:
        """Which are on the edge of a web that has a root, so that any stiffener or bracket holds them."""
        return np.isfinite(self.to_root)


def find_stations(joints: Joints, sheets: Sheets, spans: Spans, beams: Bools, is_checked: Bools) -> Stations:
    """Those along `beams`, a mask of `spans`, and along shallow panels but for the shells `is_checked`."""
    outline, sheet = joints.patches.outline, sheets.of_row
    span, count = spans.of_edge[outline.edge], len(sheet)
    held, stem = sheets.held, sheets.stem
    is_firm = sheets.is_on_deep | marked(count, held[is_checked[outline.shell[stem]]])
    is_firm |= marked(count, held[sheets.is_bracket[sheet[stem]]])
    # A web that stands on plating is judged there, and not again under its own flange.
    is_firm |= marked(count, held[sheets.is_footed[sheet[stem]] & ~sheets.is_deep[sheet[held]]])
    is_firm |= sheets.is_hole | is_checked[outline.shell]
    has_stem = marked(count, held)
    on_beam = np.append(beams, False)[span] & ~has_stem
    rows = np.flatnonzero(~is_firm & (has_stem | on_beam))
    key = outline.edge[rows].astype(np.int64) * len(sheets.width) + sheet[rows]
    _, first, station = np.unique(key, return_index=True, return_inverse=True)
    row = rows[first]

    of_row = np.full(count, -1)
    of_row[row] = np.arange(len(row))
    stem, of_stem = stem[of_row[held] >= 0], of_row[held][of_row[held] >= 0]
    span, other = np.where(on_beam[row], span[row], -1), np.zeros(len(row), np.int64)
    other[of_stem] = sheet[stem]
    owner = np.where(span >= 0, -1 - span, other * len(sheets.width) + sheet[row])

    start, end = joints.points(outline.start[row]), joints.points(outline.end[row])
    tangent, middle, normal = unit(end - start), (start + end) / 2, joints.normals(outline.shell[row])
    is_edge = np.bincount(station, minlength=len(row)) == 1
    to_root = np.full(len(row), np.inf)
    to_root[is_edge] = _to_root(joints, sheets, row[is_edge], middle[is_edge], tangent[is_edge])

    depth = _depths(joints, sheets, stem, of_stem, middle[of_stem])
    outward = joints.model.geometry.centroid[outline.shell[stem]] - middle[of_stem]
    outward = unit(outward - dot(outward, tangent[of_stem])[:, None] * tangent[of_stem])
    return Stations(
        row=row,
        span=span,
        owner=owner,
        tangent=tangent,
        normal=normal,
        is_edge=is_edge,
        to_root=to_root,
        held=rows,
        of_held=station,
        stem=stem,
        of_stem=of_stem,
        reach=depth * dot(outward, normal[of_stem]),
    )


def _to_root(joints: Joints, sheets: Sheets, row: Ints, middle: Floats, tangent: Floats) -> Floats:
    """The distance to the nearest firm edge of each row's sheet, if that lies alongside or near."""
    is_root = sheets.is_on_deep | (joints.patches.outline.support == Support.HELD)
    distance, along = _nearest(joints, sheets, is_root, sheets.of_row[row], middle)
    is_near = distance <= _NEAR_ROOT * sheets.width[sheets.of_row[row]]
    return np.where(is_near | (abs(dot(along, tangent)) >= LEVEL), distance, np.inf)


def _depths(joints: Joints, sheets: Sheets, stem: Ints, station: Ints, middle: Floats) -> Floats:
    """How far each stem's sheet reaches from its station: its share of the width, or less where it tapers."""
    sheet, patch = sheets.of_row[stem], joints.patches.outline.patch
    sides = np.bincount(station, minlength=label_count(station))[station]
    mean, is_top = sheets.width[sheet] / sides, sheets.is_rim & ~sheets.is_on_deep
    at = np.flatnonzero(sheets.is_on_deep[stem])
    local = mean.copy()
    local[at] = np.minimum(_nearest(joints, sheets, is_top, sheet[at], middle[at])[0], mean[at])
    # A keelson on a bar keel: each side of the plating has a depth of its own.
    at = at[sides[at] == 2]
    own = _nearest(joints, sheets, is_top, patch[stem[at]], middle[at], patch)[0]
    local[at] = np.where(np.isfinite(own), np.minimum(own, 2 * mean[at]), local[at])
    return np.maximum(local, _LEAST_DEPTH * mean)


def _nearest(
    joints: Joints, sheets: Sheets, among: Bools, sheet: Ints, point: Floats, of_row: Ints | None = None
) -> tuple[Floats, Floats]:
    """The distance from each point to those rows of its `sheet`, and the nearest one's direction.

    `of_row` divides the rows otherwise than into sheets.
    """
    outline, of_row = joints.patches.outline, sheets.of_row if of_row is None else of_row
    count = label_count(of_row)
    rows = np.flatnonzero(among & marked(count, sheet)[of_row])
    distance, along = np.full(len(sheet), np.inf), np.zeros((len(sheet), 3))
    at = np.flatnonzero(marked(count, of_row[rows])[sheet])
    if len(at):
        start, end = joints.points(outline.start[rows]), joints.points(outline.end[rows])
        nearest = nearest_within(of_row[rows], (start + end) / 2, sheet[at], point[at])
        along[at], arm = unit(end[nearest] - start[nearest]), point[at] - start[nearest]
        foot = np.clip(dot(arm, along[at]), 0, sheets.edge_length[rows[nearest]])
        distance[at] = norm(arm - foot[:, None] * along[at])
    return distance, along
