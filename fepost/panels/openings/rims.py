"""The rims of the openings in the mesh, and whether they are reinforced."""

import numpy as np

from fepost.model import Model
from fepost.model.arrays import Bools, Ints
from fepost.panels.members import Profile, Spans
from fepost.panels.structure import Outline, Patches, Support

# The rule's least depth of an edge stiffener (BKI Sec.3 F, 2.5.3), and the area of such a bar 5 mm thick.
_LEAST_DEPTH = 50.0
_LEAST_AREA = 250.0


def reinforced_all_round(model: Model, patches: Patches, spans: Spans) -> Bools:
    """Which loops of the outline are reinforced: a beam, rod or flange of substance runs all round."""
    outline, edges, profiles = patches.outline, patches.edges, spans.profiles
    support, edge = outline.support, outline.edge
    line_area = model.section_values("area")
    area = np.bincount(edges.line_edge, np.nan_to_num(line_area)[edges.line], len(edges.nodes))[edge]
    is_held = np.isin(support, (Support.JUNCTION, Support.KNUCKLE))
    is_held |= (support == Support.LINE) & (area >= _LEAST_AREA)

    depth = np.fmax(np.fmax(profiles.hw, profiles.tw), profiles.bf)
    is_shallow = (profiles.kind != Profile.UNKNOWN) & (depth < _LEAST_DEPTH * (1 - 1e-6))
    is_held &= ~np.append(is_shallow, False)[spans.of_edge[edge]]
    return np.bincount(loop_of_edge(outline), ~is_held, len(outline.loop_patch)) == 0


def loop_of_edge(outline: Outline) -> Ints:
    return np.repeat(np.arange(len(outline.loop_patch)), np.diff(outline.loop_start))
