"""The report's page. Each section is one template, listed in `SECTIONS`."""

import base64
import hashlib
from importlib.metadata import version
from pathlib import Path
from typing import Any

import numpy as np
from markupsafe import Markup

from fepost.output.report.members import Members
from fepost.output.report.payload import build_payload
from fepost.output.report.sheets import sheets_html
from fepost.output.report.templating import render, resources
from fepost.results.findings import Findings, Table
from fepost.results.hotspots import find_hotspots
from fepost.results.screening.digest import Digest
from fepost.results.sizing_totals import failing as failing_members
from fepost.results.sizing_totals import sizing_lines
from fepost.results.summaries import by_case, by_group, by_kind

SECTIONS = {
    "outcome": "Outcome",
    "explorer": "Model and members",
    "hotspots": "Hotspots",
    "sizing": "Sizing",
    "groups": "Groups",
    "cases": "Load cases",
    "account": "Account",
    "coverage": "Coverage",
    "slenderness": "Slenderness",
    "screening": "Screening",
    "basis": "Basis",
    "calculations": "Calculation sheets",
}
_SCRIPTS = ("data", "shapes", "painter", "view", "table", "card", "main")
_STYLES = ("page", "explorer", "print")
_SHEETS = 20
_ROWS = {"hotspots": 50, "worst": 100, "groups": 200, "slenderness": 25}


def save_report(findings: Findings, path: Path) -> None:
    """Write the report as one HTML file."""
    path.write_bytes(report_html(findings).encode("utf-8", "backslashreplace"))


def report_html(findings: Findings) -> str:
    """The whole report as HTML."""
    members = Members(findings)
    payload = build_payload(findings, members)
    script = Markup('"use strict";\n') + resources(*(f"scripts/{name}.js" for name in _SCRIPTS))
    failing = int(np.count_nonzero(members.utilisation > 1))
    worst = members.assessed[: min(max(failing, _SHEETS), _ROWS["worst"])]
    page = render(
        "page.html",
        sections=SECTIONS,
        findings=findings,
        basis=findings.basis,
        title=Path(next(iter(findings.basis.files), "")).name,
        version=version("fepost"),
        counts=by_kind(findings),
        failing=failing,
        worst=[members.row(each) for each in worst],
        groups=_head(by_group(findings), _ROWS["groups"]),
        slenderness=_slenderness(findings.slenderness),
        screening=Digest.of(findings),
        sizing=_sizing(findings),
        payload=payload,
        script=script,
        script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
        style=resources(*(f"templates/{name}.css" for name in _STYLES)),
        **_from_working(findings, members),
    )
    return str(page)


def sheet_members(members: Members, hotspots: list[dict[str, Any]], count: int = _SHEETS) -> list[str]:
    """The names of the members that get a sheet, worst first.

    The worst of each kind come first, then hotspots unlike any worse one, the other hotspots, and the rest.
    """
    assessed = members.assessed
    of_kinds = [assessed[members.kind[assessed] == kind][:2] for kind in range(len(members.kinds))]
    leaders = [int(members.find(row["member"], np.array([row["id"]]))[0]) for row in hotspots]
    unlike: dict[tuple[str, ...], int] = {}
    for leader, row in zip(leaders, hotspots, strict=True):
        unlike.setdefault((row["member"], row["group"], row["mode"]), leader)
    wanted = [*np.concatenate(of_kinds), *unlike.values(), *leaders, *assessed[:count]]
    chosen = sorted(list(dict.fromkeys(wanted))[:count], key=lambda each: (-members.utilisation[each], each))
    return [members.name(each) for each in chosen]


def _from_working(findings: Findings, members: Members) -> dict[str, Any]:
    """The parts that retrace the calculation, which findings without their working do not allow."""
    if not findings.working.checks:
        return {"hotspots": None, "cases": None, "sheet_names": [], "sheets": ""}
    hotspots = _head(find_hotspots(findings).table, _ROWS["hotspots"])
    names = sheet_members(members, hotspots["rows"])
    return {
        "hotspots": hotspots,
        "cases": _head(by_case(findings), len(findings.basis.cases)),
        "sheet_names": names,
        "sheets": sheets_html(findings, names),
    }


def _head(table: Table, limit: int) -> dict[str, Any]:
    """The first `rows` of a table, and its `total` number of rows."""
    columns = [column[:limit].tolist() for column in table.values()]
    rows = [dict(zip(table, values, strict=True)) for values in zip(*columns, strict=True)]
    rest = table.get("utilisation", np.empty(0))[limit:]
    total = len(next(iter(table.values()), ()))
    return {"rows": rows, "total": total, "failing_left_out": int(np.count_nonzero(rest > 1))}


def _slenderness(table: Table) -> dict[str, Any] | None:
    if not table or not len(table["id"]):
        return None
    ratio = table["ratio"]
    over = int(np.count_nonzero(ratio > 1))
    return _head(table, min(max(over, 5), _ROWS["slenderness"])) | {
        "over": over,
        "unknown": int(np.count_nonzero(np.isnan(ratio))),
    }


def _sizing(findings: Findings) -> dict[str, Any]:
    tables = {"panels": findings.panels, "stiffeners": findings.stiffeners}
    listed = {name: _head(failing_members(table), _ROWS["hotspots"]) for name, table in tables.items()}
    return {"lines": sizing_lines(findings), **listed}
