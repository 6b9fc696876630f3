"""Taking the patches that are stiffeners out of the panels."""

from dataclasses import replace

import numpy as np

from fepost.model.arrays import Bools, Ints
from fepost.panels.graph import marked
from fepost.panels.structure import Patches, Support


def without_patches(patches: Patches, is_removed: Bools, roots: Ints) -> Patches:
    """The other patches, in their order. The edges in `roots` become lines, as they are under a beam."""
    if not is_removed.any():
        return patches
    is_kept = ~is_removed
    number = np.append(np.where(is_kept, np.cumsum(is_kept) - 1, -1), -1)
    outline = patches.outline.of_patches(is_kept)
    outline.support[marked(len(patches.edges.nodes), roots)[outline.edge]] = Support.LINE
    return replace(
        patches,
        of_shell=number[patches.of_shell],
        area=patches.area[is_kept],
        centroid=patches.centroid[is_kept],
        normal=patches.normal[is_kept],
        is_curved=patches.is_curved[is_kept],
        reason=patches.reason[is_kept],
        outline=replace(outline, patch=number[outline.patch]),
    )
