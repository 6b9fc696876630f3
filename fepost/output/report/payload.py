"""The data behind the table and the 3D view, cut to a size that a browser handles."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from fepost.model.arrays import Ints
from fepost.output.report.geometry import Drawing, Geometry
from fepost.output.report.members import Members
from fepost.results.colours import FAILING, PALETTE, PASSING
from fepost.results.findings import STATUS_NAMES, Findings
from fepost.results.member_names import member_name

MAX_BYTES = 25_000_000  # leaves room under 30 MB for the text and the sheets
MAX_MEMBERS = 500_000
MAX_DRAWN = 1_200_000


@dataclass(frozen=True, eq=False)
class Payload:
    """The data that the page's scripts read, and sentences that tell the reader what found no room."""

    data: dict[str, Any]
    omissions: list[str]


def build_payload(findings: Findings, members: Members) -> Payload:
    """The payload of all members and faces. If that is too large, the lowest utilisations give way."""
    geometry = Geometry(findings, members)
    rows, drawn = min(len(members), MAX_MEMBERS), min(len(geometry), MAX_DRAWN)
    listed = members.listed(rows)
    table = members.packed(listed)
    while (size := _size(table)) > 0.6 * MAX_BYTES and len(listed) > 1:
        listed = members.listed(max(int(len(listed) * 0.55 * MAX_BYTES / size), 1))
        table = members.packed(listed)
    room = MAX_BYTES - size
    drawing = geometry.drawing(listed, drawn)
    while (size := _size(drawing.data["columns"])) > room and drawn > 1:
        drawn = max(int(drawn * 0.8 * room / size), 1)
        drawing = geometry.drawing(listed, drawn)
    data = {
        "members": table,
        "geometry": drawing.data,
        "kinds": members.kinds,
        "prefixes": [member_name(kind, 0).removesuffix("0") for kind in members.kinds],
        "statuses": STATUS_NAMES,
        "palette": PALETTE,
        "failingBands": [len(PASSING), len(PASSING) + len(FAILING) - 1],
    }
    return Payload(data, _table_omissions(members, listed) + _view_omissions(drawing, len(geometry)))


def _size(columns: dict[str, Any]) -> int:
    return sum(len(each["data"]) + len(ascii(each.get("names", ""))) for each in columns.values())


def _table_omissions(members: Members, listed: Ints) -> list[str]:
    missing = np.delete(members.utilisation, listed)
    if not len(missing):
        return []
    return [
        f"The table leaves out {len(missing):,} of {len(members):,} members to keep this file small: "
        f"{np.count_nonzero(missing > 1):,} that fail, {np.count_nonzero(np.isnan(missing)):,} not assessed "
        f"and {np.count_nonzero(missing <= 1):,} that pass. The CSV files list them all."
    ]


def _view_omissions(drawing: Drawing, total: int) -> list[str]:
    if not drawing.left_out:
        return []
    failing = f"{drawing.failing_left_out:,}" if drawing.failing_left_out else "none"
    return [
        f"The 3D view leaves out {drawing.left_out:,} of {total:,} faces and lines to keep this file small, "
        f"the lowest utilisations first; {failing} of those fail. "
        "utilisation.vtu holds the whole model."
    ]
