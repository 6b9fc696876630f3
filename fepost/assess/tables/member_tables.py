"""The tables of panels, stiffeners and pillars: each member at its governing case, worst first."""

from collections.abc import Iterable
from enum import IntEnum
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fepost.assess.buckling.envelope import Envelope
from fepost.assess.members.checks import Checks
from fepost.assess.members.finding import Members
from fepost.assess.members.membership import Membership
from fepost.assess.members.pillars import NetPillars
from fepost.assess.members.scantlings import Scantlings
from fepost.assess.tables.choices import edge_reasons, end_reasons
from fepost.assess.tables.result_mesh import cell_groups
from fepost.job.plan import Structure
from fepost.model.arrays import Floats, Ints
from fepost.panels.classing import Course, Location
from fepost.panels.graph import argmax_by
from fepost.panels.members import Part, PillarShape, Role
from fepost.panels.structure import Shape
from fepost.results.case_rules import option_columns
from fepost.results.columns import columns_of, member_table
from fepost.results.findings import CaseRecord, Table
from fepost.results.lookup import pick, texts
from fepost.results.utilisation import mode_names
from fepost.rules import Edges
from fepost.rules.asking import model_names
from fepost.rules.shapes import END_NAMES, Profile, Stiffeners, end_code

Columns = dict[str, NDArray[Any]]
_PROFILE_NAMES = ("", "flat", "bulb", "angle", "tee", "u")
_NO_YES = ("no", "yes")
_FLAGS = ("", "model boundary", "mirrored", "model boundary, mirrored")


class MemberTables:
    """Makes the tables of one run. Each `reason` is a text per member."""

    def __init__(
        self, members: Members, checks: Checks, cases: tuple[CaseRecord, ...], stress_scales: Floats | None
    ) -> None:
        model, self._stress_scales = members.model, stress_scales
        self._members, self._checks, self._cases, self._groups = members, checks, cases, cell_groups(model)
        self._id, self._instance, self._property = (
            np.append(getattr(model.shells, name), getattr(model.lines, name))
            for name in ("ids", "instance", "property")
        )
        self._by_label = np.lexsort((self._id, self._instance))
        self._rank = np.argsort(self._by_label)

    def panels(self, worst: Envelope, reason: NDArray[Any], steel: Scantlings, by_rule: Floats) -> Table:
        members, panels = self._members, self._members.panels
        found = self._of_member(members.in_panel, worst, reason, panels.centroid)
        found |= self._of_check("panel", worst) | _of_stiffener(self._checks.inputs.stiffeners, worst.row)
        own, (a, b) = panels.rectangles, np.full((2, len(panels)), np.nan)
        a[own.panel], b[own.panel] = own.a, own.b
        sizes = {"a": a, "b": b, "t": steel.t_net, "t_gross": steel.t_gross, "yield": steel.yield_stress}
        found |= {name: np.where(worst.row < 0, values, found[name]) for name, values in sizes.items()}
        found |= {
            "panel": np.arange(1, len(panels) + 1),
            "span": np.where(np.isnan(found["span"]) & (found["profile"] != ""), found["a"], found["span"]),
            "shape": texts(_names(Shape), panels.shape),
            "part": texts(_names(Part), members.part),
            "model_reason": self._checks.models.reasons(),
            "location": texts(["", *_names(Location)[1:]], members.classes.location),
            "course": texts(["", *_names(Course)[1:]], members.classes.course),
            "structure": texts(["", *_names(Structure)[1:]], members.structure),
            "flags": texts(_FLAGS, panels.at_model_boundary + 2 * panels.is_mirrored),
            "area": panels.area,
            "utilisation_rule": np.where(worst.row < 0, np.nan, by_rule),
            "eigen_counts": texts(_NO_YES, np.where(np.isnan(found["eta_eigen"]), -1, found["eigen_counts"])),
            **self._slenderest_lengths(),
            "bounded_by": edge_reasons(members.model, panels, members.spans),
        }
        return member_table("panel", found)

    def _slenderest_lengths(self) -> dict[str, Floats]:
        """The length that governs depends on the load, and a limit on proportions must not."""
        members, checks = self._members, self._checks
        rows = np.flatnonzero(members.is_length[checks.rectangle])
        panel, b, t = checks.panel[rows], checks.inputs.plates.b[rows], checks.inputs.plates.t[rows]
        worst = argmax_by(panel, b / t, len(members.panels))
        return {"b_slenderest": np.append(b, np.nan)[worst], "t_slenderest": np.append(t, np.nan)[worst]}

    def stiffeners(self, worst: Envelope, reason: NDArray[Any], stiffeners: Stiffeners) -> Table:
        spans = self._members.spans
        found = self._of_member(self._members.in_span, worst, reason, spans.centroid)
        found |= self._of_check("stiffener", worst) | _of_stiffener(stiffeners, np.arange(len(spans)))
        found |= {
            "stiffener": np.arange(1, len(spans) + 1),
            "role": texts(_names(Role), spans.role),
            "end_reasons": end_reasons(spans),
            "panel": pick(self._checks.panel + 1, worst.row),
        }
        return member_table("stiffener", found)

    def pillars(self, worst: Envelope, reason: NDArray[Any], pillars: NetPillars) -> Table:
        found = self._of_member(self._members.in_pillar, worst, reason, self._members.pillars.centroid)
        found |= _given("pillar", "", pillars.inputs, np.arange(len(reason))) | {
            "pillar": np.arange(1, len(reason) + 1),
            "structure": texts(_names(Structure), pillars.structure),
            "section": texts(_names(PillarShape), pillars.inputs.section),
        }
        return member_table("pillar", found)

    def _of_member(
        self, cells: Membership, worst: Envelope, reason: NDArray[Any], centroid: Floats
    ) -> Columns:
        """What each member is called, where it lies, and the outcome of its governing case."""
        model, first = self._members.model, self._by_label[cells.lowest(self._rank)]
        group = cells.group_names(self._groups)
        properties = texts((each.name or each.id for each in model.properties), self._property[first])
        prefix = texts((f"{name}." if name else "" for name in model.instances), self._instance[first])
        return worst.values | {
            "group": np.where(group == "", properties, group),
            "case": texts((each.id for each in self._cases), worst.case),
            "mode": texts(mode_names(self._members.plan.rules), worst.values["mode"]),
            "reason": reason,
            "unmet": np.full(len(reason), "", object),
            **({} if self._stress_scales is None else {"stress_scale": cells.mean(self._stress_scales)}),
            "criterion": texts((each.criterion for each in self._cases), worst.case),
            **option_columns(self._cases, worst.case),
            "elements": cells.cell_count,
            "element": prefix + self._id[first].astype(str).astype(object),
            "property": properties,
            **dict(zip("xyz", centroid.T, strict=True)),
        }

    def _of_check(self, kind: str, worst: Envelope) -> Columns:
        """The plate that the rule set was given in each member's governing check."""
        members, checks, at = self._members, self._checks, worst.row
        plates, curvature, rectangle = (
            checks.inputs.plates,
            checks.inputs.curvature,
            pick(checks.rectangle, at),
        )
        model = 2 * (checks.inputs.stiffeners.profile != Profile.NONE) + plates.method_a
        is_curved, free_edge = np.isfinite(curvature.radius), pick(members.rectangles.free_edge, rectangle)
        usual = pick(np.array([each.rules.safety_factor for each in members.plan.cases], float), worst.case)
        found = _given(kind, "plates.", plates, at) | _given(kind, "curvature.", curvature, at)
        return found | {
            "model": texts(model_names(members.plan.rules), pick(model, at)),
            "pressure": worst.values["pressure"] * 1000,
            "safety_factor": np.where(np.isnan(found["safety_factor"]), usual, found["safety_factor"]),
            "t_gross": pick(checks.t_gross, at),
            "checked_as": texts(("", "plating", "web"), pick(plates.is_plating + 2 * plates.is_web, at)),
            "double_skin": texts(("", "yes"), pick(plates.in_double_skin.astype(int), at)),
            "free_edge": texts(("", "long", "short"), free_edge),
            "radius": pick(np.where(is_curved, curvature.radius, np.nan), at),
            "axis": texts("ba", pick(np.where(is_curved, curvature.axis_along_a, -1), at)),
            "single_field": texts(_NO_YES, pick(np.where(is_curved, curvature.single_field, -1), at)),
            "clamped": texts(("", "short"), pick((plates.edges == Edges.SHORT_CLAMPED).astype(int), at)),
            "peak_at_free_edge": texts(
                _NO_YES, np.where(free_edge > 0, worst.values["peak_at_free_edge"], -1)
            ),
            "field": pick(members.rectangles.label, rectangle),
            "stresses": texts(
                ("mean", "fitted", "peak"),
                pick(np.where(members.has_peaks | members.is_length, 2, members.is_fitted), rectangle),
            ),
        }


def _given(kind: str, part: str, inputs: object, rows: Ints) -> Columns:
    """The columns that repeat these `rows` of one part of the rule set's input."""
    return {
        name: pick(getattr(inputs, column.given.split(".")[1]), rows)
        for name, column in columns_of(kind).items()
        if column.given and column.given.startswith(part)
    }


def _of_stiffener(stiffeners: Stiffeners, rows: Ints) -> Columns:
    profile = np.maximum(pick(stiffeners.profile, rows), Profile.NONE)
    rows = np.where(profile == Profile.NONE, -1, rows)
    return _given("stiffener", "stiffeners.", stiffeners, rows) | {
        "profile": texts(_PROFILE_NAMES, profile),
        "ends": texts(END_NAMES, pick(end_code(stiffeners.ends, stiffeners.attached_ends), rows)),
    }


def _names(codes: Iterable[IntEnum]) -> list[str]:
    return [code.name.lower().replace("_", " ") for code in codes]
