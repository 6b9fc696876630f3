"""Findings for the tests of the outputs: with chosen utilisations, or from the check of a small deck."""

from collections.abc import Mapping
from dataclasses import fields, is_dataclass

import numpy as np

from fepost.model import Section
from fepost.results.case_store import CaseStore
from fepost.results.findings import Basis, CaseRecord, Findings, ResultMesh, Working
from fepost.results.stored.format_1 import account_by_reason
from support.meshes import TEE, Mesh, rectangle, with_case


def _table(kind, given, reason, texts, numbers):
    order = np.argsort(-given, kind="stable")
    value = given[order]
    missing = np.isnan(value)
    numbers = numbers | dict.fromkeys(("eta_plate", "eta_stiffener", "eta_overall", "eta_act"), value * 0.8)
    return {
        kind: order + 1,
        **{name: np.where(missing, "", text).astype(object) for name, text in texts.items()},
        **{name: np.where(missing, np.nan, number) for name, number in numbers.items()},
        "eta_all": np.where(missing, np.nan, 0.8),
        "utilisation": value,
        "status": np.select([missing, value > 1], ["not assessed", "fail"], "pass").astype(object),
        "reason": np.where(missing, reason, "").astype(object),
    }


def strip_findings(
    utilisation, *, stiffeners=(), pillars=(), group="deck", case="1", reason="laminate", warnings=()
):
    """A row of square one-element panels, numbered in the given order; NaN is not assessed.

    Stiffener i lies across the strip after panel i, and pillar i along the lower edge of panel i.
    """
    given = {
        "panel": np.array(utilisation, float),
        "stiffener": np.array(stiffeners, float),
        "pillar": np.array(pillars, float),
    }
    kinds = np.repeat(list(given), [len(each) for each in given.values()])
    ids = np.concatenate([np.arange(len(each)) + 1 for each in given.values()])
    count = len(utilisation)
    points = np.array([(800.0 * i, y, 0.0) for i in range(count + 1) for y in (0.0, 800.0)])
    corners = 2 * np.arange(count)[:, None] + [0, 2, 3, 1]
    ends = np.concatenate([corners[: len(stiffeners), 1:3], corners[: len(pillars), :2]])
    mesh = ResultMesh(
        points=points,
        length_unit=1.0,
        shell_nodes=np.pad(corners, ((0, 0), (0, 4)), constant_values=-1),
        line_nodes=np.pad(ends, ((0, 0), (0, 1)), constant_values=-1),
        element_id=np.arange(len(ids)) + 101,
        instance=ids * 0,
        instances=("",),
        thickness=np.where(kinds == "panel", 12.0, np.nan),
        area=np.where(kinds == "panel", 640000.0, 0.0),
        **{f"{kind}_id": np.where(kinds == kind, ids, -1) for kind in given},
        reason=np.isnan(np.concatenate(list(given.values()))).astype(int),
        reasons=("", reason),
        outline=np.stack([corners, np.roll(corners, -1, axis=1)], axis=2).reshape(-1, 2),
        outline_panel_id=np.repeat(ids[:count], 4),
        groups={group: np.arange(count)},
    )
    texts = {"group": group, "shape": "rectangular", "model": "SP-B", "case": case, "mode": "plate"}
    texts |= {"profile": "tee", "section": "tube"}
    numbers = {"a": 800, "b": 800, "t": 12, "sigma_x": 90, "sigma_y": 5, "psi_y": 1, "tau": 7, "pressure": 0}
    numbers |= {"hw": 300, "tw": 11, "length": 3000}
    basis = Basis(
        solver="CalculiX",
        files=("strip.inp", "strip.dat"),
        units="mm-N",
        rules="s35",
        rules_title="IACS UR S35",
        cases=(CaseRecord(case, "hogging", "AC-1"),),
        assumptions=("No corrosion addition.",),
        warnings=tuple(warnings),
    )
    working = Working(
        checks={}, links={}, pillars={}, governing={}, samples={}, fits={}, cases=CaseStore.temporary()
    )
    tables = {f"{kind}s": _table(kind, values, reason, texts, numbers) for kind, values in given.items()}
    return Findings(mesh=mesh, basis=basis, working=working, account=account_by_reason(mesh), **tables)


def deck_model():
    """Four panels 3200 x 800 x 14 between three tees, on a tube. Case 2 governs all but that pillar."""

    mesh, corners = Mesh(), rectangle(3200, 3200)
    mesh.plate(corners, 8, 8, thickness=14, group="deck")
    for start, end in zip(corners, np.roll(corners, -1, axis=0), strict=True):
        mesh.hold(start, end, "123456")
    for y in (800, 1600, 2400):
        mesh.beams((0, y, 0), (3200, y, 0), TEE, offset=(0, 0, 7))
    nodes = mesh.nodes([(0, 0, 0), (0, 0, -1500), (0, 0, -3000)])
    mesh.lines([nodes[:2], nodes[1:]], Section.of_tube(100, 90))
    mesh.hold((0, 0, -3000), (1, 0, -3000))
    model = with_case(mesh.model(), [-80.1, -10, 0, 15, 0, 0], -0.05, axial=-120.3)
    return with_case(model, [-150, -20, 0, 25, 0, 0], 0.1, axial=-60)


def flattened(value, path=""):
    """Every array and plain value in findings, by its path."""
    if isinstance(value, CaseStore):
        with value.opened() as group:
            tables = list(group)
        value = {table: value.read(table, slice(None)) for table in tables}
    elif is_dataclass(value) and not isinstance(value, Basis):
        value = {field.name: getattr(value, field.name) for field in fields(value)}
    if not isinstance(value, Mapping):
        return {path: value}
    return {
        key: leaf for name, each in value.items() for key, leaf in flattened(each, f"{path}/{name}").items()
    }
