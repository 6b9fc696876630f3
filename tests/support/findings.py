"""Findings with chosen utilisations, to test the outputs apart from the assessment."""

import numpy as np

from fepost.assess.findings import Basis, CaseRecord, Findings, ResultMesh


def strip_findings(utilisation, *, group="deck", case="1", reason="laminate", warnings=()):
    """A row of square one-element panels, numbered from 0 in the given order; NaN is not assessed."""
    given = np.array(utilisation, float)
    count = len(given)
    ids = np.arange(count)
    points = np.array([(800.0 * i, y, 0.0) for i in range(count + 1) for y in (0.0, 800.0)])
    corners = 2 * ids[:, None] + [0, 2, 3, 1]
    mesh = ResultMesh(
        points=points,
        length_unit=1.0,
        shell_nodes=np.pad(corners, ((0, 0), (0, 4)), constant_values=-1),
        line_nodes=np.empty((0, 3), int),
        element_id=ids + 101,
        instance=ids * 0,
        instances=("",),
        thickness=np.full(count, 12.0),
        area=np.full(count, 640000.0),
        panel_id=ids,
        reason=np.isnan(given).astype(int),
        reasons=("", reason),
        outline=np.stack([corners, np.roll(corners, -1, axis=1)], axis=2).reshape(-1, 2),
        outline_panel_id=np.repeat(ids, 4),
        groups={group: ids},
    )
    order = np.argsort(-given, kind="stable")
    value = given[order]
    missing = np.isnan(value)
    texts = {"group": group, "shape": "rectangular", "model": "SP-B", "case": case, "mode": "plate"}
    numbers = {"a": 800, "b": 800, "t": 12, "sigma_x": 90, "sigma_y": 5, "psi_y": 1, "tau": 7, "pressure": 0}
    panels = {
        "panel": order,
        **{name: np.where(missing, "", text).astype(object) for name, text in texts.items()},
        **{name: np.where(missing, np.nan, number) for name, number in numbers.items()},
        "eta_plate": value * 0.8,
        "eta_act": value * 0.8,
        "eta_all": np.where(missing, np.nan, 0.8),
        "utilisation": value,
        "status": np.select([missing, value > 1], ["not assessed", "fail"], "pass").astype(object),
    }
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
    return Findings(mesh=mesh, panels=panels, basis=basis)
