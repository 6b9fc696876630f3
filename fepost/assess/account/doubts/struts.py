"""Each support that is no checked stiffener or deep web, as a strut with the plating that leans on it."""

import numpy as np

from fepost.assess.account.doubts.doubt import STOCKY_STRUT, capacity, plate_stress, stress_rows, summing
from fepost.assess.account.doubts.sections import BeamSections
from fepost.assess.members.subject import Subject
from fepost.job.plan import Structure
from fepost.model import CaseResults
from fepost.model.arrays import Bools, Floats
from fepost.panels.graph import label_count, least_by, marked, max_by, total_by
from fepost.panels.members import Role
from fepost.panels.supports import Supports

_EFFECTIVE = 20.0  # thicknesses of plating on each side that bend with a support
_IMPERFECT = 0.5  # of Euler's stress, for all but girders: it covers bow, taper and eccentric ends


class Struts:
    """The runs of `supports`, each as a pin-ended strut under axial force and lateral pressure."""

    def __init__(self, subject: Subject, supports: Supports, beams: BeamSections, size: Floats) -> None:
        members, cells, at = subject.members, subject.cells, supports.stations
        outline, count, runs = members.panels.outline, len(at.row), len(supports.length)
        self.run, self._size, self._stations = supports.run, size[at.row], at
        self._held, self._breadth = outline.shell[at.held], supports.breadth
        held, stem, run = self._held, outline.shell[at.stem], supports.run
        on_beam, is_flange = np.flatnonzero(at.span >= 0), at.is_flange

        # The support's own area, and its moments about the plating.
        wall = cells.t_net[stem] * abs(at.reach)
        own = np.array([total_by(at.of_stem, wall * at.reach**n / (n + 1), count) for n in range(3)])
        own += _flanges(supports, own[0], beams, size)
        area, height = beams.area[at.span[on_beam]], beams.centroid[at.span[on_beam]]
        own[:, on_beam] = area, area * height, beams.inertia[at.span[on_beam]] + area * height**2
        self._beam_area = np.where(at.span >= 0, own[0], 0.0)
        depth = max_by(at.of_stem, abs(at.reach), count)
        depth[on_beam] = beams.depth[at.span[on_beam]]

        # A web's stress falls off from its flange, and it sways less than the flange does.
        plating = cells.t_net[held] * supports.breadth * np.where(is_flange[at.of_held], 2 / 3, 1.0)
        bending = np.minimum(plating, _EFFECTIVE * cells.t_net[held] ** 2)
        bending = total_by(at.of_held, bending, count) * (is_flange | ~at.is_edge)
        inertia = own[2] - own[1] ** 2 / (own[0] + bending)
        self._area = self._mean(own[0] + total_by(at.of_held, plating, count))
        inertia = self._mean(inertia ** (-1 / 3)) ** -3
        self._modulus = inertia / self._mean(depth - abs(own[1]) / (own[0] + bending))

        modulus, strength = cells.youngs_modulus[held], cells.yield_stress[held]
        modulus, strength = (least_by(run[at.of_held], each, runs) for each in (modulus, strength))
        strength = np.fmin(strength, least_by(run[at.of_stem], cells.yield_stress[stem], runs))
        of_beam = subject.stiffeners.span_scantlings.yield_stress[at.span[on_beam]]
        self._yield = np.fmin(strength, least_by(run[on_beam], of_beam, runs))
        t = cells.t_net[outline.shell[at.row]]
        # Half the spring of a web that is clamped at its root.
        spring = self._mean(modulus[run] * (t / at.to_root) ** 3 / 8)
        # A web that is less deep than its stiffener is long bears that up, as it bends across its depth.
        deep = max_by(run[at.of_held], members.classes.web_depth[outline.patch[at.held]], runs)
        deep = np.where(marked(runs, run[on_beam]) & (deep > 0), deep, np.inf)
        of_web = plating * plate_stress(cells, held, cells.t_net[held], deep[run[at.of_held]])
        spring += (np.pi / deep) ** 2 * self._mean(total_by(at.of_held, of_web, count))
        force = np.maximum(
            np.pi**2 * modulus * inertia / supports.length**2, 2 * np.sqrt(spring * modulus * inertia)
        )
        is_girder = self._girders(subject, supports)
        is_on_plating = supports.sheets.is_deep[supports.sheets.of_row[at.row]] & ~at.is_edge
        is_exact = is_girder | ~marked(runs, run[~is_flange])
        elastic = force / self._area * np.where(is_exact, 1.0, _IMPERFECT)
        self._capacity = capacity(elastic, self._yield, STOCKY_STRUT)
        self._length, self._is_stiffener = supports.length, ~is_girder & marked(runs, run[is_on_plating])

        # Plating that is compressed across a stiffener pushes on it as a chain of links would.
        leans = (supports.length[run[at.of_held]] / np.pi / supports.breadth) ** 2
        along, across, shear = (
            each * plating[:, None] for each in stress_rows(members, held, at.tangent[at.of_held])
        )
        # The forces, as the rows below sum them, that the plating bears with no stiffener at all.
        bare = plating * plate_stress(cells, held, cells.t_net[held], supports.length[run[at.of_held]])
        of_web /= 2  # the other half is left to bear the stiffener up
        self._bare = (
            total_by(at.of_held, np.maximum(4 * bare, of_web) * leans, count),
            total_by(at.of_held, 5.34 * np.maximum(bare, of_web), count),
        )
        of_stem = np.zeros((len(stem), 3, 3))
        of_stem[:, 0] = stress_rows(members, stem, at.tangent[at.of_stem])[0] * wall[:, None]
        rows = np.concatenate([np.stack([along, across * leans[:, None], shear], axis=1), of_stem])
        self._forces = summing(members, rows, np.append(held, stem), np.append(at.of_held, at.of_stem), count)

    def _mean(self, values: Floats) -> Floats:
        """Along each run."""
        runs = label_count(self.run)
        return total_by(self.run, values * self._size, runs) / total_by(self.run, self._size, runs)

    def _girders(self, subject: Subject, supports: Supports) -> Bools:
        """The runs that carry stiffeners, or that the job calls primary members."""
        members, at, runs = subject.members, supports.stations, len(supports.length)
        is_named = np.isin(members.structure, (Structure.PRIMARY_MEMBER, Structure.BRACKET))
        is_girder = marked(len(at.row), at.of_stem[is_named[members.panels.outline.patch[at.stem]]])
        is_girder |= supports.carries[self.run] & (at.span < 0)
        is_girder |= np.append(members.spans.role, -1)[at.span] == Role.GIRDER
        return marked(runs, self.run[is_girder])

    def line_load(self, results: CaseResults) -> Floats:
        """Per run, the mean lateral load on the plating that leans on it, in N/mm."""
        at = self._stations
        pressure = abs(np.nan_to_num(results.pressure[self._held]))
        return self._mean(total_by(at.of_held, pressure * self._breadth, len(at.row)))

    def measure(self, results: CaseResults, of_beam: Floats, allowable: float) -> tuple[Floats, Floats]:
        """Each run's figure and highest stress, given the compression of the beam at each station."""
        along, across, shear = (self._forces @ results.membrane.reshape(-1)).reshape(-1, 3).T
        force = np.maximum(along + self._beam_area * of_beam, 0)
        axial = max_by(self.run, force, len(self._area)) / self._area
        across, shear = np.maximum(across, 0), abs(shear)
        excess = 1 - 1 / np.maximum(across / self._bare[0] + shear / self._bare[1], 1)
        force += self._is_stiffener[self.run] * excess * (across + shear)
        # A half wave weighs no place by more than twice the mean.
        force = np.minimum(max_by(self.run, force, len(self._area)), 2 * self._mean(force))
        stress = force / self._area
        bending = np.where(self._is_stiffener, self.line_load(results) * self._length**2 / 8, 0.0)
        bending = np.where(bending > 0, bending / self._modulus, 0.0)
        return (stress / self._capacity + bending / self._yield) / allowable, axial + bending


def _flanges(supports: Supports, area: Floats, beams: BeamSections, size: Floats) -> Floats:
    """The area and moments (3, stations) that the flanges of the stems' sheets add."""
    at, sheet = supports.stations, supports.sheets.of_row
    count = label_count(sheet)
    area = np.nan_to_num(np.where(at.span >= 0, np.append(beams.area, 0.0)[at.span], area))
    volume = total_by(sheet[at.row], area * size[at.row] * at.is_flange, count)
    root = total_by(sheet[at.stem], size[at.stem], count)
    flange = (volume / np.maximum(root, 1e-9))[sheet[at.stem]] * supports.sheets.is_on_deep[at.stem]
    return np.array([total_by(at.of_stem, flange * at.reach**n, len(at.row)) for n in range(3)])
