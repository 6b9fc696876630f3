"""Shows the load cases to all bounds, and keeps their highest values: memory does not grow with the cases."""

from threading import Lock

import numpy as np

from fepost.assess.account.doubts.bending import AveragedBending
from fepost.assess.account.doubts.bracketed_ends import BracketedEnds
from fepost.assess.account.doubts.compression import Compression
from fepost.assess.account.doubts.doubt import Bound, Doubt
from fepost.assess.account.doubts.free_edges import FreeEdges
from fepost.assess.account.doubts.gaps import EndGaps
from fepost.assess.account.doubts.lengths import BucklingLengths
from fepost.assess.account.doubts.of_job import job_doubts
from fepost.assess.account.doubts.supports import UncheckedSupports
from fepost.assess.members.subject import Subject
from fepost.job.plan import PlannedCase
from fepost.model import CaseResults
from fepost.model.arrays import Bools, Floats
from fepost.panels.supports import find_sheets
from fepost.rules.interface import Kind


class Watch:
    """Give `add` every case, from any thread, and then ask."""

    # An unknown size or stress is NaN, and stays so.
    @np.errstate(all="ignore")
    def __init__(self, subject: Subject) -> None:
        members = subject.members
        sheets = find_sheets(members.model, members.panels, members.plan.finding)
        self._unbounded = list(job_doubts(subject))
        self._compression = Compression(subject, sheets)
        self._bounds: tuple[Bound, ...] = (
            UncheckedSupports(subject, sheets),
            FreeEdges(subject),
            AveragedBending(subject),
            BucklingLengths(subject),
            BracketedEnds(subject),
            EndGaps(subject),
        )
        self._highest: dict[Bound | Compression, Floats] = {}
        self._lock = Lock()

    def add(self, results: CaseResults, planned: PlannedCase, utilisation: Floats) -> None:
        """Take in a case, with each panel's utilisation in it."""
        allowable = float(np.fmin(planned.rules.allowable(planned.criterion, Kind.PLATE), 1.0))
        every: tuple[Bound | Compression, ...] = (self._compression, *self._bounds)
        for bound in every:
            with np.errstate(all="ignore"):
                values = bound.measure(results, utilisation, allowable)
            with self._lock:
                self._highest[bound] = np.maximum(values, self._highest.get(bound, values))

    def doubts(self) -> list[Doubt]:
        with np.errstate(all="ignore"):
            found = [doubt for bound in self._bounds for doubt in bound.doubts(self._highest[bound])]
        return found + self._unbounded

    def compression(self) -> tuple[Floats, Bools]:
        """The highest compression of each cell that is in no checked member, and whether it is idle."""
        highest = self._highest[self._compression]
        with np.errstate(all="ignore"):
            return self._compression.of_cells(highest), self._compression.is_idle(highest)
