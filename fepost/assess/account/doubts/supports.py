"""What holds the panels and has no check as a stiffener or a pillar: strips of shells, and beams."""

from collections.abc import Iterator

import numpy as np

from fepost.assess.account.doubts.doubt import NEGLIGIBLE, Doubt, capacity, spread
from fepost.assess.account.doubts.sections import beam_sections
from fepost.assess.account.doubts.struts import Struts
from fepost.assess.members.obstacles import LUMPED
from fepost.assess.members.subject import Subject
from fepost.model import CaseResults
from fepost.model.arrays import Floats
from fepost.panels.girders.fibres import Fibres
from fepost.panels.graph import marked, max_by
from fepost.panels.members import Role
from fepost.panels.supports import Sheets, find_supports
from fepost.results.findings import NO_CHECK

_TO_FACE = 1.5  # the stress at the edge of a web of two elements, over that of the outer one
_PROFILE = "Give the `profile` in the job where the deck has none; else"
_BEAMS = {
    Role.FACE_PLATE: (
        "face-plates",
        "as face plates, in sway, in tripping and in what else the plate check leaves out",
        f"{_PROFILE} model them with shells, or add tripping brackets.",
    ),
    Role.GIRDER: (
        "beam-girders",
        "as girders of beam elements, as struts, in tripping and in what else the plate check leaves out",
        "Model their webs with shells, with the stiffeners and brackets that they have.",
    ),
    Role.STIFFENER: (
        "unchecked-stiffeners",
        "on short edges only, on UP webs, or on panels that the job makes UP, which the rule does not check",
        "Check them over their whole span and true spacing, as with `fepost calc`.",
    ),
}


class UncheckedSupports:
    """Each as a strut; a beam also in tripping, and its walls where no plate check has their whole stress."""

    def __init__(self, subject: Subject, sheets: Sheets) -> None:
        members = self._members = subject.members
        model, panels, spans, outline = members.model, members.panels, members.spans, members.panels.outline
        is_due = np.array([name.startswith(NO_CHECK) and name != LUMPED for name in subject.reasons.names])
        self._is_due = is_due[subject.reason["stiffener"]] | marked(len(spans), subject.walls.span)
        in_member = marked(len(spans.of_cell), members.in_span.cell, members.in_pillar.cell)
        is_checked = members.in_panel.all(in_member | members.plan.assignments.excluded)
        is_checked = np.append(is_checked, False)[panels.of_shell]
        is_checked |= marked(len(spans.of_cell), members.in_pillar.cell)[: len(is_checked)]
        supports = find_supports(model, panels, spans, sheets, beams=self._is_due, is_checked=is_checked)
        beams, self._stations = beam_sections(subject), supports.stations
        self._struts = Struts(subject, supports, beams, sheets.edge_length)

        self._fibres = Fibres(model, panels, spans, self._is_due)
        span, edge = self._fibres.span, outline.edge[supports.stations.row]
        row_of_edge = np.full(len(spans.of_edge), -1)
        row_of_edge[self._fibres.edge] = np.arange(len(span))
        self._of_station = np.where(supports.stations.span >= 0, row_of_edge[edge], -1)

        strength = subject.stiffeners.span_scantlings.yield_stress
        self._yield, self._local = strength, capacity(beams.local, strength)
        self._tripping = capacity(beams.tripping, strength)
        self._shear = capacity(beams.shear, strength / np.sqrt(3)) * beams.web_area
        self._lever = np.where(beams.is_offset, beams.depth / beams.centroid, 1.0)[span]
        is_face = spans.role == Role.FACE_PLATE
        self._rise = np.where(is_face, _TO_FACE, 1.0)[span]
        self._is_offset, self._length = beams.is_offset[span], np.where(is_face, 0.0, spans.length)
        self._is_plate_checked = subject.walls.is_whole & (is_face | beams.is_offset)
        self._modulus = beams.inertia / (beams.depth / 2)

    def measure(self, results: CaseResults, utilisation: Floats, allowable: float) -> Floats:
        at, run, count = self._stations, self._struts.run, len(self._is_due)
        span, (plating, own, is_solved) = self._fibres.span, self._fibres(results)
        own = np.where(is_solved, own, own * self._rise)
        of_run = self._struts.measure(results, np.append(own, 0.0)[self._of_station], allowable)

        on_beam = at.span >= 0
        load = max_by(at.span[on_beam], self._struts.line_load(results)[run[on_beam]], count, 0.0)
        load *= self._length
        bending = np.where(load > 0, load * self._length / 12 / self._modulus, 0.0)
        # An offset beam's axial force shows its bending, as sections stay plane.
        top = plating + (own - plating) * self._lever
        top = np.where(is_solved & self._is_offset, np.maximum(own, top), own + bending[span])
        stress = max_by(span, top, count, 0.0)
        local = np.hypot(stress / self._local, np.where(load > 0, load / 2 / self._shear, 0.0))
        # The plate check has the last word on the walls of a beam whose stresses are all known.
        local[self._is_plate_checked & ~marked(count, span[~is_solved])] = 0.0
        figure = np.maximum(local, stress / self._tripping) / allowable
        return np.concatenate([of_run, [figure, stress]], axis=1)

    def doubts(self, highest: Floats) -> Iterator[Doubt]:
        members, at, run, count = self._members, self._stations, self._struts.run, len(self._is_due)
        of_run, of_span = np.split(highest, [highest.shape[1] - count], axis=1)
        panel = members.panels.outline.patch[at.stem]
        figure, stress = (spread(len(members.panels), panel, each[run[at.of_stem]]) for each in of_run)
        yield Doubt(
            name="unchecked-supports",
            kind="panel",
            figure=figure,
            stress=stress,
            text="in strips or columns that hold other plating, and are checked only as plates",
            remedy='Name a column in the job, with member = "pillar", and a girder by its member type. '
            "Model a stiffener as a beam, or as an even strip on one side of the plating.",
        )

        on_beam, due = at.span >= 0, np.flatnonzero(self._is_due)
        span = np.append(at.span[on_beam], due)
        values = np.concatenate([of_run[:, run[on_beam]], of_span[:, due]], axis=1)
        is_slight = np.isnan(values[0]) & (values[1] <= NEGLIGIBLE * self._yield[span])
        values[0, is_slight] = 0.0
        figure = spread(count, span, values[0])
        stress = spread(count, span, values[1])
        for role, (name, text, remedy) in _BEAMS.items():
            of_role = np.where(members.spans.role == role, figure, np.nan)
            yield Doubt(name=name, kind="stiffener", figure=of_role, stress=stress, text=text, remedy=remedy)
