"""The rims of the openings in the mesh, and whether they are reinforced."""

import numpy as np

from fepost.model import Model
from fepost.model.arrays import Bools, Ints
from fepost.panels.members import Profile, Spans
from fepost.panels.structure import Patches, Support

# The rule's least depth of an edge stiffener (UR S35 Sec.2), and the area of such a bar 5 mm thick.
_LEAST_DEPTH = 50.0
_LEAST_AREA = 250.0


def inner_edges(patches: Patches) -> tuple[Bools, Ints]:
    """Which edges of the outline lie on an opening, and how many openings each patch has."""
    outline = patches.outline
    loop_patch = outline.patch[outline.loop_start[:-1]]
    is_inner = np.diff(loop_patch, prepend=-1) == 0
    openings = np.bincount(loop_patch[is_inner], minlength=len(patches))
    return np.repeat(is_inner, np.diff(outline.loop_start)), openings


def reinforced_all_round(model: Model, patches: Patches, spans: Spans, is_inner: Bools) -> Bools:
    """Per patch, whether a beam, rod or shell flange of some substance runs along its whole rim."""
    outline, edges, profiles = patches.outline, patches.edges, spans.profiles
    support, edge = outline.support[is_inner], outline.edge[is_inner]
    line_area = np.array([section.area for section in model.sections] + [0.0])[model.lines.section]
    area = np.bincount(edges.line_edge, np.nan_to_num(line_area)[edges.line], len(edges.nodes))[edge]
    is_held = np.isin(support, (Support.JUNCTION, Support.KNUCKLE))
    is_held |= (support == Support.LINE) & (area >= _LEAST_AREA)

    depth = np.fmax(np.fmax(profiles.hw, profiles.tw), profiles.bf)
    is_shallow = (profiles.kind != Profile.UNKNOWN) & (depth < _LEAST_DEPTH * (1 - 1e-6))
    is_held &= ~np.append(is_shallow, False)[spans.of_edge[edge]]
    return np.bincount(outline.patch[is_inner], ~is_held, len(patches)) == 0
