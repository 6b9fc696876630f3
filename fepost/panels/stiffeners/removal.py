"""Taking the patches that are stiffeners out of the panels."""

from dataclasses import replace

import numpy as np

from fepost.model.arrays import Bools, Ints
from fepost.panels.graph import marked
from fepost.panels.structure import Outline, Patches, Support


def without_patches(patches: Patches, is_removed: Bools, roots: Ints) -> Patches:
    """The other patches, in their order. The edges in `roots` become lines, as they are under a beam."""
    if not is_removed.any():
        return patches
    outline, is_kept = patches.outline, ~is_removed
    number = np.append(np.where(is_kept, np.cumsum(is_kept) - 1, -1), -1)
    rows = np.flatnonzero(is_kept[outline.patch])
    loop_sizes = np.diff(outline.loop_start)[is_kept[outline.patch[outline.loop_start[:-1]]]]
    support = outline.support[rows]
    support[marked(len(patches.edges.nodes), roots)[outline.edge[rows]]] = Support.LINE
    return replace(
        patches,
        of_shell=number[patches.of_shell],
        area=patches.area[is_kept],
        centroid=patches.centroid[is_kept],
        normal=patches.normal[is_kept],
        is_curved=patches.is_curved[is_kept],
        reason=patches.reason[is_kept],
        outline=Outline(
            start=outline.start[rows],
            end=outline.end[rows],
            patch=number[outline.patch[rows]],
            shell=outline.shell[rows],
            support=support,
            loop_start=np.append(0, np.cumsum(loop_sizes)),
            edge=outline.edge[rows],
        ),
    )
