"""The deck's elements as results refer to them: by id, and in ccx's axes."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from fepost.model import Fact, IdIndex
from fepost.model.arrays import Bools, Floats, Ints
from fepost.model.geometry import dot, unit
from fepost_adapters.calculix.deck_data import Deck

# ccx gives up the first axis when its cosine with the normal exceeds this: 0.0017 degrees.
_PARALLEL = 0.999999999536


@dataclass(eq=False)
class Stresses:
    """Membrane and axial stresses as in `CaseResults`, while a reader fills them in."""

    membrane: Floats
    axial: Floats
    warnings: list[str] = field(default_factory=list)
    facts: list[Fact] = field(default_factory=list)


class Elements:
    """Finds the deck's elements, and turns ccx's tensors (xx yy zz xy yz zx) into the model's stresses."""

    def __init__(self, deck: Deck) -> None:
        self.deck, self.model = deck, deck.model
        self.shells = IdIndex(deck.model.shells.ids)
        self.lines = IdIndex(deck.model.lines.ids)

    @cached_property
    def every(self) -> IdIndex:
        """All elements, solids and others that the model leaves out included."""
        return IdIndex(self.deck.element_ids)

    def no_stresses(self) -> Stresses:
        """Stresses for all elements, each unknown (NaN)."""
        return Stresses(np.full((len(self.model.shells), 3), np.nan), np.full(len(self.model.lines), np.nan))

    @cached_property
    def local_axes(self) -> Floats:
        """Each shell's local axes in ccx, as rows (shells, 3, 3). NaN where the deck does not tell."""
        normal = self.model.geometry.normal.copy()
        # ccx takes a quadratic triangle's normal at its first node.
        curved = np.flatnonzero(self.deck.shell_types == "S6")
        xyz = self.model.nodes.xyz[self.model.shells.nodes[curved]]
        xyz = xyz - xyz[:, :1]
        normal[curved] = unit(np.cross(4 * xyz[:, 4] - xyz[:, 1], 4 * xyz[:, 6] - xyz[:, 2]))

        is_oriented = ~np.isnan(self.deck.shell_orientation[:, :1])
        first = unit(np.where(is_oriented, self.deck.shell_orientation, [1.0, 0.0, 0.0]))
        along_normal = np.abs(dot(first, normal)) > _PARALLEL
        first[along_normal] = [0.0, 0.0, 1.0]
        first = unit(first - dot(first, normal)[:, None] * normal)
        first[along_normal & is_oriented[:, 0]] = np.nan
        return np.stack([first, np.cross(normal, first), normal], axis=1)

    def membrane(self, shells: Ints, tensor: Floats, is_local: Bools) -> Floats:
        """Stresses in the element frames of `shells`, from tensors in global or in local axes."""
        geometry = self.model.geometry
        x, y = geometry.x_axis.take(shells, axis=0), geometry.y_axis.take(shells, axis=0)
        if is_local.any():
            axes = self.local_axes[shells]
            x, y = (np.where(is_local[:, None], np.einsum("nij,nj->ni", axes, v), v) for v in (x, y))
        on_x, on_y = _traction(tensor, x), _traction(tensor, y)
        return np.stack([dot(on_x, x), dot(on_y, y), dot(on_x, y)], axis=1)

    def axial(self, lines: Ints, tensor: Floats) -> Floats:
        """Normal stress along `lines`, from global tensors."""
        ends = self.model.nodes.xyz[self.model.lines.nodes[lines, :2]]
        tangent = unit(ends[:, 1] - ends[:, 0])
        return dot(_traction(tensor, tangent), tangent)


def _traction(tensor: Floats, direction: Floats) -> Floats:
    (xx, yy, zz, xy, yz, zx), (x, y, z) = tensor.T, direction.T
    return np.stack([xx * x + xy * y + zx * z, xy * x + yy * y + yz * z, zx * x + yz * y + zz * z], axis=1)
