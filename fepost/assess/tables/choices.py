"""What the mesh shows at the ends of spans and the edges of panels, in words."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from fepost.model import Model
from fepost.panels.members import End, Spans
from fepost.panels.stiffeners.sides import edge_bounds
from fepost.panels.structure import Panels
from fepost.results.lookup import texts

_ENDS = {
    End.RUNS_ON: "runs on past its support",
    End.HELD_CUT: "cut by the model's held boundary",
    End.LOADED_CUT: "cut by the model's loaded boundary",
    End.BRACKET: "bracket or deeper web in its plane",
    End.ON_PLATING: "welded to plating with no bracket",
    End.ON_MEMBER: "welded to another member with no bracket",
    End.STOPS_SHORT: "stops short of its support",
    End.TAPERS: "web cut back at its support",
    End.UNATTACHED: "nothing is attached to its web",
    End.BROKEN_OFF: "broken off within its span",
}
# Each `Support`, then each `Role`; the last is for an edge with none.
_BOUNDS = (
    *("free", "line", "web or bulkhead", "knuckle", "held boundary", "symmetry plane", "job's boundary"),
    *("stiffener", "face plate", "girder", "corner"),
)


def end_reasons(spans: Spans) -> NDArray[Any]:
    """Per span, why its two ends are what they are."""
    names = (f"{_ENDS[a]}, at both ends" if a == b else f"{_ENDS[a]}; {_ENDS[b]}" for a in End for b in End)
    return texts(names, spans.ends[:, 0].astype(np.intp) * len(End) + spans.ends[:, 1])


def edge_reasons(model: Model, panels: Panels, spans: Spans) -> NDArray[Any]:
    """Per panel, what bounds most of each edge of its rectangle."""
    shape, panel = (len(_BOUNDS),) * 4, panels.rectangles.panel
    bounds = np.sort(edge_bounds(model, panels, spans).reshape(-1, 2, 2) % len(_BOUNDS), axis=2)
    kinds, kind = np.unique(np.ravel_multi_index(tuple(bounds.reshape(-1, 4).T), shape), return_inverse=True)
    names = [
        "long edges: {}, {}; short edges: {}, {}".format(*(_BOUNDS[code] for code in codes))
        for codes in zip(*np.unravel_index(kinds, shape), strict=True)
    ]
    of_panel = np.full(len(panels), -1)
    of_panel[panel] = np.where(panels.is_cut[panel], -1, kind)
    return texts(names, of_panel)
