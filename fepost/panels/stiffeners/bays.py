"""Plating for stiffeners that lie on the short edges of panels, because carlings are closer than they are."""

from dataclasses import dataclass, replace

import numpy as np

from fepost.model import Model
from fepost.model.arrays import Ints
from fepost.panels.graph import marked, max_by
from fepost.panels.members import Role, Spans
from fepost.panels.stiffeners.sides import long_edges, turned
from fepost.panels.structure import FreeEdge, Panels, Rectangles, ReferenceStresses

_PAST_CARLINGS = 1.5  # a span this many times its panel's edge runs on past what bounds the panel


@dataclass(frozen=True, eq=False)
class WholeBays:
    """Rectangles as long as a span and as wide as its spacing, which serve only that stiffener's check.

    Each is the panel's own rectangle `source`, turned, with the carlings left out.
    """

    source: Ints
    rectangles: Rectangles

    def stresses(self, own: ReferenceStresses) -> ReferenceStresses:
        """Those of the panels' own rectangles, turned, with the peak of each acting all over."""
        along, across, even = own.sigma_y[self.source], own.sigma_x[self.source], np.ones(len(self.source))
        same = ReferenceStresses(**{name: column[self.source] for name, column in vars(own).items()})
        return replace(same, sigma_x=along, sigma_x_mean=along, sigma_y=across, psi_x=even, psi_y=even)


def whole_bays(model: Model, panels: Panels, spans: Spans) -> WholeBays:
    """The bays of the panels that have on a short edge a stiffener which spans at least their long one.

    What lies on the long edges must be carlings, which end there. Stiffeners that run on carry the bay.
    """
    own, outline = panels.rectangles, panels.outline
    # Most spans are as long as their panels, and need no closer look.
    length = np.append(np.where(spans.role == Role.STIFFENER, spans.length, 0.0), 0.0)
    longest = max_by(outline.patch, length[spans.of_edge[outline.edge]], len(panels), 0.0)[own.panel]
    longest[panels.is_cut[own.panel]] = 0
    least = np.maximum(own.a, _PAST_CARLINGS * own.b)
    rows = np.flatnonzero((longest > 1.01 * least) & (own.free_edge != FreeEdge.SHORT))
    along = long_edges(model, panels, spans, own.take(rows))
    is_carried = spans.length[along.span] > _PAST_CARLINGS * own.a[rows[along.rectangle]]
    rows = np.delete(rows, along.rectangle[is_carried])
    edges = long_edges(model, panels, spans, turned(own.take(rows)))
    runs_on = (spans.length[edges.span] >= least[rows[edges.rectangle]]) & (edges.share > 0.5)
    is_bay = marked(len(rows), edges.rectangle[runs_on])
    span = max_by(edges.rectangle[runs_on], spans.length[edges.span[runs_on]], len(rows))[is_bay]
    count, bays = len(span), turned(own.take(rows[is_bay]))
    label, free_edge = np.full(count, "whole bay", object), np.full(count, FreeEdge.NONE, own.free_edge.dtype)
    return WholeBays(rows[is_bay], replace(bays, a=span, label=label, free_edge=free_edge))
