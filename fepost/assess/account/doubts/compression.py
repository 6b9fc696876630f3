"""Each element's highest compression, if it is in no checked member, and whether that is worth the name."""

import numpy as np

from fepost.assess.account.doubts.doubt import NEGLIGIBLE, plate_stress
from fepost.assess.members.membership import Membership
from fepost.assess.members.subject import Subject
from fepost.model import CaseResults
from fepost.model.arrays import Bools, Floats
from fepost.panels.graph import marked, total_by
from fepost.panels.structure import Support
from fepost.panels.supports import Sheets
from fepost.panels.supports.sheets import sides_of


def principal_compression(membrane: Floats) -> Floats:
    """The greater principal compression of plane stresses (n, 3), which is also that of a shear; or 0."""
    xx, yy, xy = membrane.T
    return np.maximum(np.hypot((xx - yy) / 2, xy) - (xx + yy) / 2, 0)


class Compression:
    """Follows only the elements that are in no panel or stiffener that the rule checks."""

    def __init__(self, subject: Subject, sheets: Sheets) -> None:
        self._subject, self._sheets, members = subject, sheets, subject.members
        is_checked = np.zeros(len(subject.cells.reason), bool)
        for kind, cells in (("panel", members.in_panel), ("stiffener", members.in_span)):
            is_checked[cells.cell[subject.reason[kind][cells.member] == 0]] = True
        shells = len(members.model.shells)
        self._shells, self._lines = np.flatnonzero(~is_checked[:shells]), np.flatnonzero(~is_checked[shells:])

    def measure(self, results: CaseResults, utilisation: Floats, allowable: float) -> Floats:
        of_lines = np.maximum(-results.axial[self._lines], 0)
        return np.append(principal_compression(results.membrane[self._shells]), of_lines)

    def of_cells(self, highest: Floats) -> Floats:
        """NaN for a cell that is not followed, or that lacks a stress in some case."""
        stress = np.full(len(self._subject.cells.reason), np.nan)
        stress[np.append(self._shells, len(self._subject.members.model.shells) + self._lines)] = highest
        return stress

    def is_idle(self, highest: Floats) -> Bools:
        """The cells of panels and struts that hold no panel, and have no compression worth the name."""
        members, stress = self._subject.members, self.of_cells(highest)
        is_idle = np.zeros(len(stress), bool)
        for cells, bound in (
            (members.in_panel, self._panel_bound()),
            (members.in_pillar, self._strut_bound()),
        ):
            slight = np.minimum(bound / 2, NEGLIGIBLE * self._yield_of(cells))
            is_idle[cells.cell] = (cells.highest(stress) <= slight)[cells.member]
        return is_idle

    def _yield_of(self, cells: Membership) -> Floats:
        return np.nan_to_num(cells.lowest(self._subject.cells.yield_stress), nan=235.0)

    def _panel_bound(self) -> Floats:
        """The least stress that buckles a plate of that extent, of any shape. NaN if it holds another."""
        panels, steel, sheets = self._subject.members.panels, self._subject.panels, self._sheets
        outline, count = panels.outline, len(panels)
        perimeter = total_by(outline.patch, sheets.edge_length * outline.is_outer, count)
        extent = sides_of(panels.area, perimeter)[1]
        k = np.where(marked(count, outline.patch[outline.support == Support.FREE]), 0.25, 1.0)
        is_stem = sheets.is_rim | ~sheets.is_deep[sheets.of_row]
        holds = marked(count, outline.patch[sheets.stem[is_stem[sheets.stem]]]) | (panels.reason != 0)
        return np.where(holds, np.nan, k * plate_stress(steel, np.arange(count), steel.t_net, extent))

    def _strut_bound(self) -> Floats:
        """That of a cantilever with a tenth of a round bar's inertia. NaN if it is of shells."""
        members, modulus = self._subject.members, self._subject.pillars.inputs.youngs_modulus
        of_cell = np.append(np.full(len(members.model.shells), np.nan), members.model.section_values("area"))
        return np.pi * modulus * members.in_pillar.lowest(of_cell) / (160 * members.pillars.length**2)
