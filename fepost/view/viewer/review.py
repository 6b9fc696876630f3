"""The review of a check, which turns the user's choices into frames. It needs no graphics."""

import difflib
import math
from collections.abc import Iterable
from dataclasses import replace
from functools import cached_property

import numpy as np

from fepost.model import InputError
from fepost.model.arrays import Bools
from fepost.results import wording
from fepost.results.account import State
from fepost.results.colours import rgb_bytes
from fepost.results.fields import cell_fields
from fepost.results.findings import Findings, Status
from fepost.results.hotspots import Hotspots, find_hotspots
from fepost.results.member_names import parse_member
from fepost.results.one_case import at_case, case_position
from fepost.view.camera import Pose
from fepost.view.figure import Marks
from fepost.view.viewer.card import card_of
from fepost.view.viewer.fields import FIELDS, colour_cells, viewer_arrays
from fepost.view.viewer.frame import Captions, Frame
from fepost.view.viewer.shape import Shape
from fepost.view.viewer.view import Selection, View

_HIGHEST = 20  # members to step through where none fails


class Results:
    """The cell arrays and hotspots of the envelope or of one load case."""

    def __init__(self, envelope: Findings, case: str | None) -> None:
        self.case = case
        self.findings = envelope if case is None else at_case(envelope, case_position(envelope, case))
        self.arrays = viewer_arrays(self.findings, cell_fields(self.findings))
        self.utilisation = self.arrays["utilisation"].values
        members = np.concatenate([table["utilisation"] for table in self.findings.members.values()])
        self.highest = np.sort(members[~np.isnan(members)])[::-1][:_HIGHEST]
        self.fails = bool((self.highest > 1).any())
        self.is_gap = np.isnan(self.utilisation) & (envelope.account.is_open | (envelope.mesh.reason == 0))

    @cached_property
    def hotspots(self) -> Hotspots:
        """The hotspots that fail; if none does, those of the highest members."""
        limit = 1.0 if self.fails else np.nextafter(self.highest.min(initial=1.0), -1.0)
        return find_hotspots(self.findings, float(limit))


class Review:
    """Findings as the viewer steps through them. A member's `fepost explain` command quotes `folder`."""

    def __init__(self, findings: Findings, folder: str = "DIR") -> None:
        if not len(findings.mesh):
            raise InputError("the model has no elements to show")
        self.findings, self.shape, self._folder = findings, Shape(findings), folder
        self._envelope = self._latest = Results(findings, None)
        self.fields = [name for name, each in FIELDS.items() if each.array in self._envelope.arrays]
        self._verdict, self._title = findings.verdict, wording.verdict_text(findings)
        self._unsettled = tuple(map(wording.entry_text, findings.account.having(State.FAILED, State.OPEN)))
        self._basis = f"{wording.basis_text(findings)}; {wording.coverage_text(findings)}"

    @cached_property
    def groups(self) -> list[str]:
        """The names of the groups, worst first."""
        groups, utilisation = self.findings.mesh.groups, self._envelope.utilisation
        return sorted(groups, key=lambda name: -np.fmax.reduce(utilisation[groups[name]], initial=-1.0))

    def results(self, view: View) -> Results:
        """The results that a view shows. Only one load case is held at a time."""
        if view.case is None:
            return self._envelope
        if view.case != self._latest.case:
            self._latest = Results(self.findings, view.case)
        return self._latest

    def opening(self, view: View, hotspot: int | None = None, member: str | int | None = None) -> View:
        """The first view, once the user's choices are checked."""
        _require("field", view.field, self.fields)
        if view.group is not None:
            _require("group", view.group, self.findings.mesh.groups)
        if view.threshold is not None and not 0 <= view.threshold < math.inf:
            raise InputError(f"{view.threshold} is no threshold", remedy="Give a utilisation such as 0.8.")
        self.results(view)
        if hotspot is not None and member is not None:
            raise InputError("both a hotspot and a member are chosen", remedy="Give one of them.")
        if hotspot is not None:
            count = self.count_hotspots(view)
            if not 1 <= hotspot <= count:
                remedy = f"Choose from 1 to {count}." if count else "No member has a result."
                raise InputError(f"there is no hotspot {hotspot}", remedy=remedy)
            return self.at_hotspot(view, hotspot)
        if member is not None:
            chosen = Selection(*parse_member(str(member)))
            if not len(self.shape.cells_of(chosen)):
                raise InputError(f"there is no {chosen.kind} {chosen.id}", remedy=f"See {chosen.kind}s.csv.")
            return replace(view, focus=chosen, selected=chosen)
        return view

    def count_hotspots(self, view: View) -> int:
        """The number of hotspots in the view's load case, or in the envelope."""
        return len(self.results(view).hotspots.table["hotspot"])

    def at_hotspot(self, view: View, number: int) -> View:
        """The view of a hotspot's worst member, less any filter that would hide it."""
        results = self.results(view)
        table = results.hotspots.table
        worst = Selection(str(table["member"][number - 1]), int(table["id"][number - 1]))
        cells = self.shape.cells_of(worst)
        if view.clip and not self.shape.kept(View(clip=view.clip))[0][cells].all():
            view = replace(view, clip=None)
        if view.group is not None and not np.isin(cells, self.findings.mesh.groups[view.group]).all():
            view = replace(view, group=None)
        if view.threshold is not None and table["utilisation"][number - 1] < view.threshold:
            view = replace(view, threshold=None)
        return replace(view, hotspot=number, focus=worst, selected=worst)

    def member_of(self, view: View, cell: int) -> Selection:
        """The member whose result a cell shows."""
        findings = self.results(view).findings
        found = []
        for kind, table in findings.members.items():
            if (number := int(getattr(findings.mesh, f"{kind}_id")[cell])) > 0:
                value = table["utilisation"][table[kind] == number][0]
                if np.isnan(value) or not findings.mesh.reason[cell]:
                    found.append((math.inf if np.isnan(value) else value, Selection(kind, number)))
        return max(found)[1] if found else Selection("element", cell)

    def pose(self, view: View) -> Pose:
        """The camera's pose for this view."""
        if view.focus:
            cells = self.shape.with_plating(view.focus)
            if view.hotspot:
                cells = np.union1d(cells, np.flatnonzero(self.results(view).hotspots.of_cell == view.hotspot))
            return self.shape.pose(view, cells)
        return self.shape.pose(view, np.flatnonzero(self.shape.kept(view)[0] & self._in_group(view)))

    def frame(self, view: View) -> Frame:
        """The frame of this view: all that is drawn."""
        mesh, shape, results = self.findings.mesh, self.shape, self.results(view)
        kept, kept_edges = shape.kept(view)
        shown = kept & self._in_group(view)
        if view.threshold is not None:
            shown &= (results.utilisation >= view.threshold) | results.is_gap
        bands, is_blank = colour_cells(FIELDS[view.field], results.arrays)
        shown[shape.shells :] &= ~is_blank[shape.shells :]
        cells = np.flatnonzero(shown)
        shells, lines = np.split(cells, [np.searchsorted(cells, shape.shells)])
        is_solid = np.isin(mesh.outline_panel_id, mesh.panel_id[shells], kind="table")
        legend = list(zip(bands.colours, bands.labels, strict=True))
        if not is_blank[shells].any():
            del legend[-2]
        if view.field == "coverage":
            del legend[-1]
        marks = self._marks(view)
        captions = Captions(
            verdict=self._verdict,
            title=self._title,
            basis=self._basis,
            unsettled=self._unsettled,
            showing=self._showing_text(view),
            hidden=self._hidden_text(view, shown),
            legend_title=FIELDS[view.field].title,
            legend=tuple(legend),
            card=view.selected and card_of(results.findings, view.selected, view.case, self._folder),
            has_buckle=bool(len(marks.contours)),
        )
        return Frame(
            points=shape.points,
            cells=cells,
            corners=shape.nodes[shells],
            lines=shape.nodes[lines, :2],
            rgb=rgb_bytes(bands.colours)[bands.of_cell[cells]],
            is_bold=(results.utilisation[lines] > 1) | results.is_gap[lines] | (mesh.pillar_id[lines] > 0),
            outline=mesh.outline[kept_edges & is_solid],
            ghost=mesh.outline[kept_edges & ~is_solid],
            marks=marks,
            captions=captions,
        )

    def _marks(self, view: View) -> Marks:
        """A mode is that of the panel's governing case, so another case shows none."""
        member, marks, panels = view.selected, self.shape.marks(view.selected), self.findings.panels
        if member is None or member.kind != "panel":
            return marks
        is_its_case = view.case in (None, panels["case"][panels["panel"] == member.id][0])
        return self.shape.with_buckle(marks, member.id) if is_its_case else marks

    def _in_group(self, view: View) -> Bools:
        mesh = self.findings.mesh
        if view.group is None:
            return np.ones(len(mesh), bool)
        return np.bincount(mesh.groups[view.group], minlength=len(mesh)) > 0

    def _showing_text(self, view: View) -> str:
        results, parts = self.results(view), ["Envelope of all load cases"]
        if view.case is not None:
            case = self.findings.basis.cases[case_position(self.findings, view.case)]
            highest = wording.utilisation_text(results.highest[0] if len(results.highest) else math.nan)
            parts = [f"Load case {case.id} {case.name} ({case.criterion}), highest {highest}"]
        if view.hotspot:
            table = results.hotspots.table
            sizes = {kind: int(table[f"{kind}s"][view.hotspot - 1]) for kind in self.findings.members}
            members = wording.listed([wording.counted(size, kind) for kind, size in sizes.items() if size])
            name = "Hotspot" if results.fails else "No failure; highest spot"
            parts.append(f"{name} {view.hotspot} of {self.count_hotspots(view)}: {members}")
        if view.group is not None:
            parts.append(f"Group {view.group}")
        if view.threshold is not None:
            parts.append(f"Utilisation from {view.threshold:g}")
        if view.clip:
            parts.append(f"Clipped to {view.clip}")
        return "  ·  ".join(parts)

    def _hidden_text(self, view: View, shown: Bools) -> str:
        """The note on what the filters hide, since a view must not look better than the model is."""
        results, mesh = self.results(view), self.findings.mesh
        lost = []
        for kind, table in results.findings.members.items():
            failing = table[kind][table["utilisation"] > 1]
            seen = np.isin(failing, getattr(mesh, f"{kind}_id")[shown], kind="table")
            if count := np.count_nonzero(~seen):
                lost.append(wording.counted(int(count), f"failing {kind}"))
        if count := np.count_nonzero(results.is_gap & ~shown):
            lost.append(f"{wording.counted(int(count), 'element')} not assessed")
        notes = [f"Hidden: {wording.listed(lost)}."] if lost else []
        if view.focus and not self.shape.kept(View(focus=view.focus))[0].all():
            notes.append("What lies in front is cut away.")
        if view.threshold is not None:
            spared = (results.arrays["status"].values == Status.NOT_ASSESSED) & ~results.is_gap
            notes += ["What is not assessed stays in grey."] * bool(results.is_gap.any())
            notes += ["What is excluded or has no check in the rule is hidden."] * bool(spared.any())
        return " ".join(notes)


def _require(noun: str, name: str, known: Iterable[str]) -> None:
    if name not in (names := list(known)):
        near = names if len(names) <= 20 else difflib.get_close_matches(name.upper(), names, 8, 0.0)
        remedy = f"{'Choose from' if near is names else 'The nearest are'} {', '.join(near)}."
        raise InputError(f"there is no {noun} `{name}`", remedy=remedy if names else "The model has none.")
