"""The rims of the openings in the mesh, and whether they are reinforced."""

import numpy as np

from fepost.model import Model
from fepost.model.arrays import Bools, Ints
from fepost.model.geometry import norm
from fepost.panels.graph import argmax_by, components
from fepost.panels.members import Profile, Spans
from fepost.panels.structure import Patches, Support

# The rule's least depth of an edge stiffener (BKI Sec.3 F, 2.5.3), and the area of such a bar 5 mm thick.
_LEAST_DEPTH = 50.0
_LEAST_AREA = 250.0


def reinforced_edges(model: Model, patches: Patches, spans: Spans) -> Bools:
    """Along which rows of the outline a beam, rod or flange of substance runs."""
    outline, edges, profiles = patches.outline, patches.edges, spans.profiles
    support, edge = outline.support, outline.edge
    line_area = model.section_values("area")
    area = np.bincount(edges.line_edge, np.nan_to_num(line_area)[edges.line], len(edges.nodes))[edge]
    is_held = np.isin(support, (Support.JUNCTION, Support.KNUCKLE))
    is_held |= (support == Support.LINE) & (area >= _LEAST_AREA)

    depth = np.fmax(np.fmax(profiles.hw, profiles.tw), profiles.bf)
    is_shallow = (profiles.kind != Profile.UNKNOWN) & (depth < _LEAST_DEPTH * (1 - 1e-6))
    is_held &= ~np.append(is_shallow, False)[spans.of_edge[edge]]
    return is_held


def opening_of_edge(model: Model, patches: Patches) -> Ints:
    """Per row of the outline, a number for the opening whose rim it is, or -1.

    The half of one that a symmetry plane cuts lies on the outer loop, between two stretches of that plane.
    """
    outline, xyz = patches.outline, model.nodes.xyz
    following = np.arange(1, len(outline.patch) + 1)
    following[outline.loop_start[1:] - 1] = outline.loop_start[:-1]
    is_real = outline.support != Support.SYMMETRY
    goes_on = np.flatnonzero(is_real & is_real[following])
    chain = components(len(following), goes_on, following[goes_on])
    length = np.bincount(chain, norm(xyz[outline.end] - xyz[outline.start]))[chain]
    outer = chain[
        argmax_by(outline.patch, length * (is_real & outline.is_outer), len(patches))[outline.patch]
    ]
    return np.where(is_real & (chain != outer), chain, -1)
