"""The rows of `panels.csv`."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fepost.assess.envelope import Envelope, pick
from fepost.assess.findings import STATUS_NAMES, CaseRecord, Status, Table
from fepost.assess.membership import Membership
from fepost.assess.plate_check import MODES, PlateCheck
from fepost.assess.scantlings import Scantlings
from fepost.model import Model
from fepost.model.arrays import Ints
from fepost.panels.structure import Panels, Patches, Shape


def texts(names: Iterable[str], codes: Ints) -> NDArray[Any]:
    """The name of each code; empty for -1."""
    return np.array([*names, ""], object)[codes]


def panel_table(
    model: Model,
    patches: Patches,
    panels: Panels,
    members: Membership,
    scantlings: Scantlings,
    check: PlateCheck,
    envelope: Envelope,
    cases: tuple[CaseRecord, ...],
    reason: NDArray[Any],
    method: str,
) -> Table:
    """One row per panel at its governing case, worst first."""
    count, rectangles = len(patches), panels.rectangles
    assessed = reason == ""
    governing = np.where(assessed, np.arange(count), -1)
    worst = {name: pick(column, governing) for name, column in envelope.values.items()}
    case = pick(envelope.case, governing)
    any_rectangle = np.full(count, -1)
    any_rectangle[rectangles.panel] = np.arange(len(rectangles))
    rectangle = np.where(assessed, worst["rectangle"], any_rectangle)
    first = members.first_element(np.lexsort((model.shells.ids, model.shells.instance)))
    group = members.group_names({name: each.shells for name, each in model.groups.items()})
    by_property = texts((each.name or each.id for each in model.properties), model.shells.property[first])
    prefix = texts((f"{name}." if name else "" for name in model.instances), model.shells.instance[first])
    status = np.select([~assessed, worst["utilisation"] > 1], [Status.NOT_ASSESSED, Status.FAIL], Status.PASS)
    flags = ("", "model boundary", "mirrored", "model boundary, mirrored")
    table = {
        "panel": np.arange(1, count + 1),
        "group": np.where(group == "", by_property, group),
        "shape": texts((shape.name.lower() for shape in Shape), panels.shape),
        "model": texts([f"UP-{method}"], assessed - 1),
        "case": texts((each.id for each in cases), case),
        "mode": texts(MODES, worst["mode"]),
        "a": pick(rectangles.a, rectangle),
        "b": pick(rectangles.b, rectangle),
        "t": scantlings.net_thickness,
        "yield": scantlings.yield_stress,
        **{name: worst[name] for name in ("sigma_x", "sigma_y", "psi_y", "tau")},
        "pressure": worst["pressure"] * 1000,
        "sigma_x_mean": worst["sigma_x_mean"],
        "f_long": np.where(assessed, 1.0, np.nan),
        **{name: worst[name] for name in ("eta_plate", "eta_act", "eta_all", "utilisation")},
        "status": texts(STATUS_NAMES, status),
        "reason": reason,
        "psi_x": worst["psi_x"],
        "E": scantlings.youngs_modulus,
        "nu": scantlings.poisson_ratio,
        "criterion": texts((each.criterion for each in cases), case),
        "safety_factor": np.where(assessed, check.profile.safety_factor, np.nan),
        "free_edge": texts(("", "long", "short"), pick(rectangles.free_edge, rectangle)),
        "stresses": texts(
            ("mean", "fitted"), np.where(assessed, pick(check.fitter.is_fitted, rectangle), -1)
        ),
        "flags": texts(flags, panels.at_model_boundary + 2 * panels.is_mirrored),
        "t_gross": scantlings.gross_thickness,
        "area": patches.area,
        "elements": members.sum(np.ones(len(model.shells))).astype(int),
        "element": prefix + model.shells.ids[first].astype(str).astype(object),
        **dict(zip("xyz", patches.centroid.T, strict=True)),
    }
    order = np.argsort(-worst["utilisation"], kind="stable")
    return {name: column[order] for name, column in table.items()}
