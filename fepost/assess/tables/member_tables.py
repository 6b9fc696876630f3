"""The tables of panels, stiffeners and pillars: each member at its governing case, worst first."""

from collections.abc import Iterable
from enum import IntEnum
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fepost.assess.buckling.envelope import Envelope
from fepost.assess.buckling.pillar_check import ColumnCheck
from fepost.assess.members.checks import Rows
from fepost.assess.members.finding import Survey
from fepost.assess.members.membership import Membership
from fepost.assess.members.rectangles import PlateList
from fepost.assess.members.scantlings import Steel, Thickness
from fepost.assess.tables.result_mesh import cell_groups
from fepost.job.plan import Structure
from fepost.model import Model
from fepost.model.arrays import Floats, Ints
from fepost.panels.members import ColumnShape, Part, Role
from fepost.panels.structure import Shape
from fepost.results.case_rules import option_columns
from fepost.results.findings import STATUS_NAMES, CaseRecord, Table, status_of
from fepost.results.lookup import pick, texts
from fepost.results.utilisation import stiffener_eta
from fepost.rules import Edges
from fepost.rules.asking import model_names
from fepost.rules.interface import RuleSet
from fepost.rules.shapes import Profile, Stiffeners

Columns = dict[str, NDArray[Any]]
PROFILE_NAMES = ("", "flat", "bulb", "angle", "tee", "u")
END_NAMES = ("continuous", "sniped-one", "sniped")
_NO_YES = ("no", "yes")
_FLAGS = ("", "model boundary", "mirrored", "model boundary, mirrored")
_PANEL_ORDER = (
    "panel group shape model case mode a b t yield sigma_x sigma_y psi_y tau pressure profile hw tw bf tf "
    "span ends sigma_x_mean f_long eta_plate eta_stiffener eta_overall eta_act eta_all utilisation "
    "status reason"
)
_STIFFENER_ORDER = (
    "stiffener group role panel model case mode profile hw tw bf tf span ends a b t yield sigma_x sigma_y "
    "psi_y tau pressure sigma_x_mean f_long eta_stiffener eta_overall eta_act eta_all utilisation "
    "status reason"
)
_PILLAR_ORDER = (
    "pillar group structure section case mode length depth tw breadth tf yield end_factor sigma eta_act "
    "eta_all utilisation status reason"
)


def _names(codes: Iterable[IntEnum]) -> list[str]:
    return [code.name.lower().replace("_", " ") for code in codes]


def _ordered(columns: Columns, first: str) -> Table:
    order = np.argsort(-columns["utilisation"], kind="stable")
    # Each column goes as soon as it is sorted, so that a ship's table is never held twice.
    return {name: columns.pop(name)[order] for name in dict.fromkeys([*first.split(), *columns])}


def _profile_columns(stiffeners: Stiffeners, at: Ints) -> Columns:
    kind = np.maximum(pick(stiffeners.profile, at), Profile.NONE)
    at = np.where(kind == Profile.NONE, -1, at)
    fields = ("hw", "tw", "bf", "tf", "span", "tripping_span", "overhang", "u_inside", "u_between")
    return {
        "profile": texts(PROFILE_NAMES, kind),
        **{name: pick(getattr(stiffeners, name), at) for name in fields},
        "ends": texts(END_NAMES, pick(stiffeners.ends, at)),
        "yield_stiffener": pick(stiffeners.yield_stress, at),
        "safety_factor_stiffener": pick(stiffeners.safety_factor, at),
    }


class Tables:
    """Makes the tables of one run. Each `reason` is a text per member."""

    def __init__(
        self,
        model: Model,
        survey: Survey,
        plates: PlateList,
        rows: Rows,
        cases: tuple[CaseRecord, ...],
        rules: RuleSet,
    ) -> None:
        self._model, self._survey, self._plates, self._rows = model, survey, plates, rows
        self._cases, self._modes, self._groups = cases, rules.modes, cell_groups(model)
        self._models = model_names(rules)
        self._usual_safety_factor = np.array(
            [rules.configured(each.criterion, each.choices).safety_factor for each in cases], float
        )
        self._id, self._instance, self._property = (
            np.append(getattr(model.shells, name), getattr(model.lines, name))
            for name in ("ids", "instance", "property")
        )
        self._by_label = np.lexsort((self._id, self._instance))
        self._rank = np.argsort(self._by_label)

    def panels(self, worst: Envelope, reason: NDArray[Any], steel: Steel, thickness: Thickness) -> Table:
        survey, own = self._survey, self._survey.panels.rectangles
        columns = self._common(survey.in_panel, worst, reason, survey.patches.centroid) | self._of_row(worst)
        unchecked = {
            "a": np.full(len(reason), np.nan),
            "b": np.full(len(reason), np.nan),
            "t": thickness.net,
            "t_gross": thickness.gross,
            "yield": steel.yield_stress,
        }
        unchecked["a"][own.panel], unchecked["b"][own.panel] = own.a, own.b
        columns |= {
            name: np.where(worst.row < 0, values, columns[name]) for name, values in unchecked.items()
        }
        columns |= {
            "panel": np.arange(1, len(reason) + 1),
            "shape": texts(_names(Shape), survey.panels.shape),
            "part": texts(_names(Part), survey.part),
            "structure": texts(["", *_names(Structure)[1:]], survey.structure),
            "flags": texts(_FLAGS, survey.panels.at_model_boundary + 2 * survey.panels.is_mirrored),
            "area": survey.patches.area,
        }
        return _ordered(columns, _PANEL_ORDER)

    def stiffeners(self, worst: Envelope, reason: NDArray[Any], stiffeners: Stiffeners) -> Table:
        spans, values = self._survey.spans, worst.values
        columns = self._common(self._survey.in_span, worst, reason, spans.centroid) | self._of_row(worst)
        columns |= _profile_columns(stiffeners, np.arange(len(spans)))
        columns |= {
            "stiffener": np.arange(1, len(spans) + 1),
            "role": texts(_names(Role), spans.role),
            "panel": pick(self._rows.panel + 1, worst.row),
            "mode": texts(self._modes, values["stiffener_mode"]),
            "eta_act": stiffener_eta(values),
        }
        plate_only = (
            "eta_plate",
            "radius",
            "axis",
            "single_field",
            "opening_a",
            "opening_b",
            "web_a",
            "web_b",
            "field",
            "checked_as",
        )
        return _ordered({k: v for k, v in columns.items() if k not in plate_only}, _STIFFENER_ORDER)

    def pillars(self, worst: Envelope, reason: NDArray[Any], check: ColumnCheck) -> Table:
        inputs = check.inputs
        columns = self._common(check.members, worst, reason, check.joined("centroid")) | {
            "pillar": np.arange(1, len(reason) + 1),
            "structure": texts(_names(Structure), check.structure),
            "section": texts(_names(ColumnShape), inputs.section),
            **{
                name: getattr(inputs, name)
                for name in ("length", "depth", "tw", "breadth", "tf", "end_factor")
            },
            "yield": inputs.yield_stress,
            "sigma": worst.values["sigma"],
            "section_area": inputs.area,
            "E": inputs.youngs_modulus,
        }
        return _ordered(columns, _PILLAR_ORDER)

    def _common(
        self, members: Membership, worst: Envelope, reason: NDArray[Any], centroid: Floats
    ) -> Columns:
        model, first = self._model, self._by_label[members.lowest(self._rank)]
        group = members.group_names(self._groups)
        properties = texts((each.name or each.id for each in model.properties), self._property[first])
        prefix = texts((f"{name}." if name else "" for name in model.instances), self._instance[first])
        return {
            "group": np.where(group == "", properties, group),
            "case": texts((each.id for each in self._cases), worst.case),
            "mode": texts(self._modes, worst.values["mode"]),
            "eta_act": worst.values["eta_act"],
            "eta_all": worst.values["eta_all"],
            "utilisation": worst.utilisation,
            "status": texts(STATUS_NAMES, status_of(worst.utilisation)),
            "reason": reason,
            "criterion": texts((each.criterion for each in self._cases), worst.case),
            **option_columns(self._cases, worst.case),
            "elements": members.cell_count,
            "element": prefix + self._id[first].astype(str).astype(object),
            "property": properties,
            **dict(zip("xyz", centroid.T, strict=True)),
        }

    def _of_row(self, worst: Envelope) -> Columns:
        """What the rule set was given in each member's governing row, and what it found."""
        rows, at, values = self._rows, worst.row, worst.values
        plates, curvature, plate = rows.inputs.plates, rows.inputs.curvature, pick(rows.plate, at)
        model = 2 * (rows.inputs.stiffeners.profile != Profile.NONE) + plates.method_a
        names = {"yield": "yield_stress", "E": "youngs_modulus", "nu": "poisson_ratio"}
        given = (
            "a",
            "b",
            "t",
            "yield",
            "f_long",
            "f_tran",
            "E",
            "nu",
            "safety_factor",
            "opening_a",
            "opening_b",
            "web_a",
            "web_b",
        )
        found = ("sigma_x", "sigma_y", "psi_x", "psi_y", "tau", "sigma_x_mean", "eta_plate", "eta_stiffener")
        is_curved = np.isfinite(curvature.radius)
        free_edge = pick(self._plates.rectangles.free_edge, plate)
        is_fitted = self._plates.is_fitted(self._survey)
        columns = {
            "model": texts(self._models, pick(model, at)),
            **{name: pick(getattr(plates, names.get(name, name)), at) for name in given},
            **{name: values[name] for name in (*found, "eta_overall")},
            "pressure": values["pressure"] * 1000,
            **_profile_columns(rows.inputs.stiffeners, at),
            "t_gross": pick(rows.t_gross, at),
            "corrosion": pick(plates.corrosion, at),
            "checked_as": texts(("", "plating", "web"), pick(plates.is_plating + 2 * plates.is_web, at)),
            "free_edge": texts(("", "long", "short"), free_edge),
            "radius": pick(np.where(is_curved, curvature.radius, np.nan), at),
            "axis": texts("ba", pick(np.where(is_curved, curvature.axis_along_a, -1), at)),
            "single_field": texts(_NO_YES, pick(np.where(is_curved, curvature.single_field, -1), at)),
            "clamped": texts(("", "short"), pick((plates.edges == Edges.SHORT_CLAMPED).astype(int), at)),
            "peak_at_free_edge": texts(_NO_YES, np.where(free_edge > 0, values["peak_at_free_edge"], -1)),
            "field": texts(self._plates.labels, pick(self._plates.label, plate)),
            "stresses": texts(("mean", "fitted"), pick(is_fitted.astype(int), plate)),
        }
        own = columns["safety_factor"]
        columns["safety_factor"] = np.where(np.isnan(own), pick(self._usual_safety_factor, worst.case), own)
        columns["span"] = np.where(
            np.isnan(columns["span"]) & (columns["profile"] != ""), columns["a"], columns["span"]
        )
        return columns
