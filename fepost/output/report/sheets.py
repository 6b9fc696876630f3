"""Calculation sheets as HTML, with their plots."""

from collections.abc import Sequence
from dataclasses import replace
from importlib.resources import files
from typing import Any

from jinja2 import Environment, StrictUndefined
from markupsafe import Markup

from fepost.output.report.plots import plots_of
from fepost.output.sheet_text import cell_text
from fepost.results.findings import Findings
from fepost.results.member_names import member_name
from fepost.tools.explain.member import find_member, sheet_of

_ROWS_LISTED = 24
_STATED_ONCE = ("Input:", "Assumed:", "Warning of the run:")  # the report has them at its head


def sheets_html(findings: Findings, members: Sequence[str]) -> Markup:
    """A `<section id="sheet-829">` for each of members such as `829`, `S12` and `P3`, after their style."""
    if not members:
        return Markup()
    folder = files("fepost.output.report") / "templates"
    environment = Environment(
        autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    environment.filters["cell"] = cell_text
    page = environment.from_string((folder / "sheet.html").read_text("utf-8")).render(
        style=Markup((folder / "sheet.css").read_text("utf-8")),
        entries=[_entry(findings, name) for name in members],
        rows_listed=_ROWS_LISTED,
    )
    return Markup(page)


def _entry(findings: Findings, name: str) -> dict[str, Any]:
    member = find_member(findings, name)
    sheet = sheet_of(member)
    basis, *rest = sheet.sections
    notes = tuple(note for note in basis.notes if not note.startswith(_STATED_ONCE))
    return {
        "name": member_name(member.kind, member.number),
        "sheet": sheet,
        "utilisation": member["utilisation"],
        "parts": [replace(basis, notes=notes), *rest],
        "plots": plots_of(member),
    }
