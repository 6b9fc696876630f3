"""What a bound finds, and what all bounds share."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Protocol

import numpy as np
from scipy import sparse

from fepost.assess.members.finding import Members
from fepost.assess.members.scantlings import Scantlings
from fepost.model import CaseResults
from fepost.model.arrays import Floats, Ints
from fepost.panels.samples import block_operator, in_element_frame, rotation_rows
from fepost.rules.common.buckling_factors import sigma_e_exact
from fepost.rules.common.plasticity import critical_stress

OUTSTAND = 0.425  # K of a long plate with one edge hinged and one free
NEGLIGIBLE = 0.05  # of the yield stress
# Elastic stresses, in yield stresses, above which the rule's curves take nothing off: a plate's, a strut's.
STOCKY_PLATE, STOCKY_STRUT = 2.0, 10.0


@dataclass(frozen=True, eq=False, kw_only=True)
class Doubt:
    """One thing that the rule's checks leave out, for the members of one `kind`: panel or stiffener.

    `figure` is each one's load over a safe bound of what it bears: NaN where the doubt does not arise, and
    infinite where there is no bound. `stress` is the stress that it rests on, in MPa.
    """

    name: str
    kind: str
    figure: Floats
    stress: Floats
    text: str  # follows "3 panels "
    remedy: str


class Bound(Protocol):
    """Is shown each load case once, in any order, and keeps only the highest values."""

    def measure(self, results: CaseResults, utilisation: Floats, allowable: float) -> Floats:
        """The values of one case, given the panels' utilisations in it. Threads call it side by side."""

    def doubts(self, highest: Floats) -> Iterator[Doubt]:
        """What follows from the highest of each value. One that any case lacks is NaN."""


def plate_stress(steel: Scantlings, rows: Ints, t: Floats, b: Floats) -> Floats:
    """sigma_E of plates of the material of these `rows`."""
    return sigma_e_exact(steel.youngs_modulus[rows], steel.poisson_ratio[rows], t, b)


def capacity(elastic: Floats, yield_stress: Floats, stocky: float = STOCKY_PLATE) -> Floats:
    """The buckling stress. What yields long before it buckles keeps its elastic one: yield is not judged."""
    return np.where(elastic > stocky * yield_stress, elastic, critical_stress(elastic, yield_stress))


def stress_rows(members: Members, shell: Ints, along: Floats) -> tuple[Floats, Floats, Floats]:
    """Rows that give these shells' compression along a direction and across it, and their shear."""
    return rotation_rows(*in_element_frame(members.model, members.panels, shell, along), np.ones(len(shell)))


def summing(members: Members, rows: Floats, shell: Ints, label: Ints, count: int) -> sparse.bsr_array:
    """The operator from all membrane stresses, flattened, to each label's sums of `rows` (n, terms, 3)."""
    order = np.argsort(label, kind="stable")
    return block_operator(rows[order], label[order], shell[order], count, len(members.model.shells))


def spread(count: int, member: Ints, values: Floats) -> Floats:
    """Each member's highest value, where an unknown one is infinite; NaN for a member with none."""
    highest = np.full(count, np.nan)
    np.fmax.at(highest, member, np.where(np.isnan(values), np.inf, values))
    return highest
