"""The face plates and edge stiffeners, of beams or of shells, on the edges at which a plate ends."""

from dataclasses import dataclass

import numpy as np

from fepost.model.arrays import Floats, Ints
from fepost.model.geometry import norm
from fepost.panels.graph import marked, total_by
from fepost.panels.members import Part, Profile, Role, Spans
from fepost.panels.openings.depth import in_line_beyond
from fepost.panels.stiffeners.joints import Joints
from fepost.panels.supports.sheets import sides_of


@dataclass(frozen=True, eq=False, kw_only=True)
class Flanges:
    """One for each `row` of the outline that has such a thing. Sizes are as modelled, and NaN if unknown.

    It is a `span`, or else made of outstands: panel `outstand[i]` belongs to flange `of_outstand[i]`.
    """

    row: Ints
    length: Floats
    breadth: Floats
    span: Ints  # -1 for none
    outstand: Ints
    of_outstand: Ints
    outstand_breadth: Floats

    def __len__(self) -> int:
        return len(self.row)


def row_lengths(joints: Joints, rows: Ints) -> Floats:
    outline = joints.patches.outline
    return norm(joints.points(outline.end[rows]) - joints.points(outline.start[rows]))


def find_flanges(joints: Joints, spans: Spans, part: Ints) -> Flanges:
    """The edges of panels that carry a bar or flanges, and nothing else."""
    patches, outline, count = joints.patches, joints.patches.outline, len(joints.patches)
    is_flange = (part == Part.FLANGE)[outline.patch]
    is_capped = marked(len(joints.shell_count), outline.edge[is_flange])[outline.edge]
    span = spans.of_edge[outline.edge]
    # A stiffener with plating on one side only is at the model's boundary, unless that side is an opening.
    is_bar = np.append(spans.role == Role.FACE_PLATE, False)[span] | ((span >= 0) & ~outline.is_outer)
    rows = np.flatnonzero((is_capped | is_bar) & ~is_flange)
    rows = rows[in_line_beyond(joints, rows) < 0]
    at, shell = joints.shells_at(outline.edge[rows])
    other = patches.of_shell[shell]
    is_other = (other >= 0) & (other != outline.patch[rows[at]])
    is_kept = ~marked(len(rows), at[is_other & (part[other] != Part.FLANGE)])
    is_other &= is_kept[at]
    rows, at, outstand = rows[is_kept], (np.cumsum(is_kept) - 1)[at[is_other]], other[is_other]

    length, around = row_lengths(joints, rows), np.flatnonzero(is_flange)
    perimeter = total_by(outline.patch[around], row_lengths(joints, around), count)
    root = np.maximum(total_by(outstand, length[at], count), 1e-9)
    width = np.minimum(patches.area / root, sides_of(patches.area, perimeter)[0])[outstand]
    profiles, has_outstands = spans.profiles, marked(len(rows), at)
    of_bar = np.fmax(np.fmax(profiles.hw, profiles.tw), profiles.bf)
    of_bar = np.append(np.where(profiles.kind == Profile.UNKNOWN, np.nan, of_bar), np.nan)
    return Flanges(
        row=rows,
        length=length,
        breadth=np.where(has_outstands, total_by(at, width, len(rows)), of_bar[span[rows]]),
        span=np.where(has_outstands, -1, span[rows]),
        outstand=outstand,
        of_outstand=at,
        outstand_breadth=width,
    )
