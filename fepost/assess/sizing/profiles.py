"""The lightest profile of a catalogue for each failing stiffener."""

from dataclasses import dataclass, replace

import numpy as np

from fepost.assess.members.checks import Checks
from fepost.assess.members.scantlings import Scantlings
from fepost.assess.sizing.catalogue import Catalogue
from fepost.assess.sizing.loads import PASSING, Loads
from fepost.assess.sizing.search import Demands, Search, Trial
from fepost.model.arrays import Bools, Floats, Ints
from fepost.results.lookup import matches
from fepost.rules.shapes import Stiffeners


@dataclass(frozen=True, eq=False)
class Beside:
    """The rows of the plates beside some `stiffeners`, which are positions in `NetStiffeners.inputs`.

    `member` is a position in `stiffeners`. A row that `is_own` checks that stiffener, and not another.
    """

    stiffeners: Ints
    member: Ints
    row: Ints
    is_own: Bools


def rows_beside(checks: Checks, stiffeners: Ints, span_count: int) -> Beside:
    pairs = checks.restraint.pairs
    by_stiffener, by_plate = (
        np.argsort(pairs.span, kind="stable"),
        np.argsort(checks.rectangle, kind="stable"),
    )
    member, pair = matches(pairs.span[by_stiffener], stiffeners)
    owner, at = matches(checks.rectangle[by_plate], pairs.rectangle[by_stiffener[pair]])
    count = len(checks.rectangle)
    # A transverse stiffener has rows, but restrains no long edge.
    by_link = np.argsort(checks.linked_span, kind="stable")
    linked, link = matches(checks.linked_span[by_link], stiffeners)
    keys = np.append(member[owner] * count + by_plate[at], linked * count + checks.linked_row[by_link[link]])
    member, row = np.divmod(np.unique(keys), count)
    is_own = np.isin(stiffeners[member] * count + row, checks.linked_span * count + checks.linked_row)
    # A stiffener that only the job gives is on every row of its plate.
    return Beside(stiffeners, member, row, is_own | (stiffeners[member] >= span_count))


class Replacement:
    """Step i gives a stiffener the catalogue's profile i. `steel` is per stiffener.

    The stiffener must pass with every plate beside it, and what passed there before must still pass.
    """

    def __init__(
        self,
        checks: Checks,
        steel: Scantlings,
        loads: Loads,
        beside: Beside,
        catalogue: Catalogue,
    ) -> None:
        self._checks, self._steel, self._restraint, self._catalogue = (
            checks,
            steel,
            checks.restraint,
            catalogue,
        )
        self._built = checks.restraint.stiffeners
        passed = {name: each.max(axis=0) <= PASSING for name, each in loads.as_built(beside.row).items()}
        whole = checks.for_panel[beside.row] & passed["plate"]
        kept = beside.is_own | passed["stiffener"]
        self._demands = Demands(beside.member[kept], beside.row[kept], whole[kept])
        self._is_own, self._stiffener = beside.is_own[kept], beside.stiffeners[beside.member[kept]]
        self._is_replaced = np.zeros(len(self._built), bool)
        self._is_replaced[beside.stiffeners] = True
        self._search = Search(loads, self._demands)

    def lightest(self, area: Floats) -> Ints:
        """Of those with at least the `area` as built: less would raise the stresses that are held."""
        start = np.searchsorted(self._catalogue.area, area * (1 - 1e-6))
        return self._search.first_passing(self._replaced, len(self._catalogue.names), start)

    def _replaced(self, demand: Ints, step: Ints) -> Trial:
        row, stiffener = self._demands.row[demand], self._stiffener[demand]
        given, sizes = self._checks.inputs.take(row), self._net_sizes(stiffener, step)
        new: Stiffeners = replace(self._built.take(stiffener), **sizes)
        restraint = self._restraint.rules.edge_restraint(new, given.plates.t)

        def swap(at: Ints, other: Ints, built: Floats) -> Floats:
            # A neighbour that is replaced too may restrain less than it did. Whichever of the two ends up
            # the weaker has then been checked with no more F_long than the plate gets.
            of_other = np.where(self._is_replaced[other], np.minimum(built, restraint[at]), built)
            return np.where(other == stiffener[at], restraint[at], of_other)

        f_long = self._restraint.f_long(self._checks.rectangle[row], given.plates.t, swap)
        own = self._is_own[demand]
        changed = {name: np.where(own, each, getattr(given.stiffeners, name)) for name, each in sizes.items()}
        plates, stiffeners = replace(given.plates, f_long=f_long), replace(given.stiffeners, **changed)
        return Trial(replace(given, plates=plates, stiffeners=stiffeners))

    def _net_sizes(self, stiffener: Ints, step: Ints) -> dict[str, Floats]:
        gross = {name: column[step] for name, column in vars(self._catalogue.profiles).items()}
        steel = replace(self._steel.take(stiffener), share_off=np.zeros(len(step)))
        gross["profile"] = gross.pop("kind")
        return gross | {name: steel.net(gross[name]) for name in ("tw", "tf")}
