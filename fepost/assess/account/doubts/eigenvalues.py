"""What the eigenvalue check settles, and the doubts that it leaves."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from fepost.assess.account.doubts.doubt import Doubt
from fepost.assess.buckling.eigen.check import Uncertain
from fepost.assess.members.outlines import Outlines

_SETTLED = ("free-edge", "in-plane-bending", "buckling-length")


def after_eigenvalues(
    doubts: list[Doubt], outlines: Outlines | None, uncertain: Uncertain | None
) -> list[Doubt]:
    """The `doubts` without the bounds of what has been solved, and with those of the solves."""
    if outlines is None or uncertain is None:
        return doubts
    left = [
        replace(each, figure=np.where(outlines.is_covered, np.nan, each.figure))
        if each.name in _SETTLED
        else each
        for each in doubts
    ]
    return [*left, *_of_solves(uncertain)]


def _of_solves(uncertain: Uncertain) -> Iterator[Doubt]:
    for name, is_such, text, remedy in (
        (
            "eigenvalue-unsolved",
            uncertain.unsolved,
            "whose eigenvalue check finds a mechanism or does not converge",
            "Join their elements at shared nodes and support their edges, or check them by other means.",
        ),
        (
            "eigenvalue-coarse",
            uncertain.coarse,
            "near their limit with one element across, which hides the gradient from the eigenvalue check",
            "Mesh them with three or more elements across, and solve again.",
        ),
    ):
        figure = np.where(is_such, np.inf, np.nan)
        yield Doubt(name=name, kind="panel", figure=figure, stress=figure * np.nan, text=text, remedy=remedy)
