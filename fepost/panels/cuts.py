"""Cross-sections through long members made of shells."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from fepost.model import Model
from fepost.model.arrays import Floats, Ints, expand_ranges
from fepost.model.geometry import dot
from fepost.panels.graph import marked, matches, max_by, total_by
from fepost.panels.structure import Patches

SAME_PLACE = 0.5  # mm


@dataclass(frozen=True, eq=False)
class Cuts:
    """Cross-sections through members. Cut i crosses `member[i]` at `x[i]`; they are sorted by both.

    Entry j says that cut `cut[j]` passes through piece `piece[j]`. Its `share` is 1, or 1/2 where the cut
    runs along the piece's edge.
    """

    member: Ints
    x: Floats
    cut: Ints
    piece: Ints
    share: Floats

    def __len__(self) -> int:
        return len(self.member)

    def total(self, of_entry: Floats) -> Floats:
        """Per cut, the sum over its entries."""
        return total_by(self.cut, self.share * of_entry, len(self))

    def averaging(self, weight: Floats) -> sparse.csr_array:
        """The operator from a value per piece to its mean over each cut, given a weight per piece."""
        of_entry = weight[self.piece]
        total = self.total(of_entry)
        shares = self.share * of_entry / np.where(total > 0, total, np.nan)[self.cut]
        return sparse.csr_array((shares, (self.cut, self.piece)), shape=(len(self), len(weight)))


def shells_of(patches: Patches, panel: Ints) -> tuple[Ints, Ints]:
    """The shells of the listed panels, which may repeat: positions in the list, and shells."""
    shell = np.flatnonzero(marked(len(patches) + 1, panel)[patches.of_shell])
    row, at = matches(panel, patches.of_shell[shell])
    return row, shell[at]


def corner_nodes(model: Model, shell: Ints) -> Ints:
    """Four corners (n, 4) of each shell; a triangle repeats its first."""
    nodes = model.shells.nodes[shell, :4]
    return np.where(nodes < 0, nodes[:, :1], nodes)


def shell_reach(model: Model, shell: Ints, origin: Floats, axis: Floats) -> tuple[Floats, Floats]:
    """Where each shell starts and ends along its row of `axis`, measured from its row of `origin`."""
    x = dot(model.nodes.xyz[corner_nodes(model, shell)] - origin[:, None], axis[:, None])
    return x.min(axis=1), x.max(axis=1)


def extent(member: Ints, low: Floats, high: Floats, count: int) -> tuple[Floats, Floats]:
    """Per member, the lowest of `low` and the highest of `high`."""
    return -max_by(member, -low, count), max_by(member, high, count)


def distinct_places(member: Ints, x: Floats) -> tuple[Ints, Floats]:
    """The places sorted by member and x, with those that coincide merged."""
    order = np.lexsort((x, member))
    member, x = member[order], x[order]
    is_new = np.ones(len(x), bool)
    is_new[1:] = (member[1:] != member[:-1]) | (np.diff(x) > SAME_PLACE)
    place = np.cumsum(is_new) - 1
    return member[is_new], np.bincount(place, x) / np.bincount(place)


def cut_through(member: Ints, low: Floats, high: Floats, at_member: Ints, at_x: Floats) -> Cuts:
    """Cut the pieces, each of a `member` and reaching from `low` to `high`, at sorted places."""
    # One ruler for all: the members are laid end to end, well apart.
    pitch = 4 * (max(abs(each).max(initial=0) for each in (low, high, at_x)) + SAME_PLACE)
    ruler, slack = at_member * pitch + at_x, np.minimum(SAME_PLACE, (high - low) / 4)
    first = np.searchsorted(ruler, member * pitch + low - slack)
    piece, cut = expand_ranges(first, np.searchsorted(ruler, member * pitch + high + slack) - first)
    on_edge = np.minimum(at_x[cut] - low[piece], high[piece] - at_x[cut]) < slack[piece]
    return Cuts(at_member, at_x, cut, piece, np.where(on_edge, 0.5, 1.0))


def highest(group: Ints, values: Floats, count: int) -> Floats:
    """The highest value of each group; NaN for one that is empty or lacks a value."""
    result = max_by(group, np.where(np.isfinite(values), values, np.inf), count)
    return np.where(np.isfinite(result), result, np.nan)


def normal_stress_weights(model: Model, shell: Ints, axis: Floats) -> Floats:
    """Rows (n, 3) that turn an element's stress into the compression along `axis`."""
    cos, sin = dot(axis, model.geometry.x_axis[shell]), dot(axis, model.geometry.y_axis[shell])
    return -np.stack([cos**2, sin**2, 2 * cos * sin], axis=1)
