"""Panel finding with its invariants checked, for the topology tests."""

from collections import Counter
from itertools import pairwise

import numpy as np
import pytest

from fepost.panels.settings import FindingSettings
from fepost.panels.structure import Support
from fepost.panels.topology import find_patches
from support.meshes import scrambled


def loops(patches, patch):
    """The rows of the outline that make each loop of a patch."""
    outline = patches.outline
    return [np.arange(a, b) for a, b in pairwise(outline.loop_start) if outline.patch[a] == patch]


def loop_areas(model, patches, patch):
    """Signed areas by the shoelace formula."""
    xyz, outline = model.nodes.xyz - patches.centroid[patch], patches.outline
    return [
        np.cross(xyz[outline.start[rows]], xyz[outline.end[rows]]).sum(axis=0) @ patches.normal[patch] / 2
        for rows in loops(patches, patch)
    ]


def supports(patches, patch):
    """How many outline edges of each kind a patch has."""
    return dict(Counter(Support(s).name for s in patches.outline.support[patches.outline.patch == patch]))


def members(patches):
    """The positions of each patch's shells."""
    return [list(np.flatnonzero(patches.of_shell == patch)) for patch in range(len(patches))]


def _check(model, patches):
    outline = patches.outline
    assert ((patches.of_shell < 0) == (patches.shell_reason > 0)).all()
    assert (np.diff(outline.patch) >= 0).all()
    assert (patches.of_shell[outline.shell] == outline.patch).all()
    for a, b in pairwise(outline.loop_start):
        assert (outline.end[a:b] == np.roll(outline.start[a:b], -1)).all()
    for patch in np.flatnonzero(patches.reason == 0):
        outer, *openings = loop_areas(model, patches, patch)
        assert outer > 0
        assert all(area < 0 for area in openings)
        own = patches.of_shell == patch
        assert (model.geometry.normal[own] @ patches.normal[patch] * patches.shell_sign[own] > 0).all()


def found(model, settings=None, **options):
    """The patches, after checking their outlines, and that a scrambled copy of the model gives the same."""
    settings = settings or FindingSettings()
    patches = find_patches(model, settings, **options)
    _check(model, patches)
    if not options:
        copy = scrambled(model, seed=len(model.nodes))
        other = find_patches(copy, settings)
        _check(copy, other)
        assert (
            other.of_shell[np.argsort(copy.shells.ids)] == patches.of_shell[np.argsort(model.shells.ids)]
        ).all()
        assert other.area == pytest.approx(patches.area)
        assert list(other.is_curved) == list(patches.is_curved)
        assert list(other.reason) == list(patches.reason)
        assert other.warnings == patches.warnings
        assert all(supports(other, i) == supports(patches, i) for i in np.flatnonzero(patches.reason == 0))
    return patches
