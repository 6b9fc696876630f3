"""Sheets: panels that continue one another, such as a deck, a whole web, or both outstands of a flange."""

from dataclasses import dataclass

import numpy as np

from fepost.model import Model
from fepost.model.arrays import Bools, Floats, Ints
from fepost.model.geometry import dot_at, norm
from fepost.panels.graph import components, label_count, marked, pairs_within, total_by
from fepost.panels.settings import FindingSettings
from fepost.panels.structure import Panels

LEVEL = np.cos(np.radians(30.5))  # plating that folds by less runs on
_STRIP_END = 0.15  # of a panel's perimeter
_BRACKET_RATIO, _BRACKET_MM = 6.0, 1500.0  # a triangle of legs 2 : 1 has a ratio of 4.6
_MUCH_WIDER = 2.5
_FOOTED, _BOXED_IN = 0.25, 0.75  # the shares of a sheet's rim that lie on deep sheets


@dataclass(frozen=True, eq=False, kw_only=True)
class Sheets:
    """The sheets, and how they meet. A row is an edge of the panels' outline.

    At one mesh edge, the panel of row `stem[i]` stands at an angle to that of row `held[i]`. Each such pair
    is there both ways round.
    """

    held: Ints
    stem: Ints
    of_panel: Ints
    # Per row.
    of_row: Ints
    edge_length: Floats
    is_rim: Bools  # its sheet ends there, and not at a small hole
    is_hole: Bools
    is_on_deep: Bools  # a deep sheet meets it at an angle
    # Per sheet.
    width: Floats  # these two are of the rectangle with its area and rim
    length: Floats
    is_deep: Bools  # deeper than any stiffener, or between two that are
    is_footed: Bools  # it stands along a deep one
    is_bracket: Bools  # it does so, and is too short to buckle or bend as a beam


def find_sheets(model: Model, panels: Panels, settings: FindingSettings) -> Sheets:
    """Join the panels into sheets, and measure those."""
    outline, xyz, normal = panels.outline, model.nodes.xyz, model.geometry.normal
    size = norm(xyz.take(outline.end, axis=0) - xyz.take(outline.start, axis=0))
    order = np.argsort(outline.edge, kind="stable")
    one, other = (order[each] for each in pairs_within(outline.edge[order]))
    is_level = abs(dot_at(normal, outline.shell[one], normal, outline.shell[other])) >= LEVEL
    held, stem = np.append(one[~is_level], other[~is_level]), np.append(other[~is_level], one[~is_level])
    a, b = _without_strip_ends(panels, size, one[is_level], other[is_level])
    of_panel = components(len(panels), outline.patch[a], outline.patch[b])
    of_row, count = of_panel[outline.patch], label_count(of_panel)

    is_rim, is_outer = ~marked(len(size), a, b), outline.is_outer
    loop = np.repeat(np.arange(len(outline.loop_start) - 1), np.diff(outline.loop_start))
    outer_rim = total_by(of_row, size * (is_rim & is_outer), count)
    is_hole = is_rim & ~is_outer & (np.bincount(loop, size)[loop] < outer_rim[of_row] / 2)
    is_rim &= ~is_hole
    rim = total_by(of_row, size * is_rim, count)
    width, length = sides_of(total_by(of_panel, panels.area, count), rim)

    is_wide = width > settings.stiffener_depth
    on_wide = total_by(of_row, size * is_rim * marked(len(size), held[is_wide[of_row[stem]]]), count)
    is_deep = is_wide | (on_wide >= _BOXED_IN * rim)
    is_on_deep = marked(len(size), held[is_deep[of_row[stem]]])
    is_footed = total_by(of_row, size * is_on_deep, count) >= _FOOTED * rim
    return Sheets(
        held=held,
        stem=stem,
        of_panel=of_panel,
        of_row=of_row,
        edge_length=size,
        is_rim=is_rim,
        is_hole=is_hole,
        is_on_deep=is_on_deep,
        width=width,
        length=length,
        is_deep=is_deep,
        is_footed=is_footed,
        is_bracket=is_footed & (length <= np.minimum(_BRACKET_RATIO * width, _BRACKET_MM)),
    )


def sides_of(area: Floats, perimeter: Floats) -> tuple[Floats, Floats]:
    """The short and the long side of the rectangle with this area and perimeter; else of the square."""
    long = np.maximum(perimeter / 4 + np.sqrt(np.maximum(perimeter**2 / 16 - area, 0)), np.sqrt(area))
    return area / np.maximum(long, 1e-9), long


def _without_strip_ends(panels: Panels, size: Floats, a: Ints, b: Ints) -> tuple[Ints, Ints]:
    """These pairs of rows, but for those where a strip runs into a wide plate, which makes it no deeper."""
    patch, count = panels.outline.patch, len(panels)
    perimeter = total_by(patch, size, count)
    width = sides_of(panels.area, perimeter)[0]
    is_strip = total_by(patch, size * marked(len(size), a, b), count) < _STRIP_END * perimeter
    one, other = patch[a], patch[b]
    is_end = is_strip[one] & (width[other] > _MUCH_WIDER * width[one])
    is_end |= is_strip[other] & (width[one] > _MUCH_WIDER * width[other])
    return a[~is_end], b[~is_end]
