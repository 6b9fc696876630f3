"""Calculation sheets as HTML, with their plots."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from markupsafe import Markup

from fepost.output.report.plots import plots_of
from fepost.output.report.templating import render, resources
from fepost.results.findings import Findings
from fepost.results.member_names import member_name
from fepost.tools.explain.member import find_member, sheet_of

_ROWS_LISTED = 24
_STATED_ONCE = ("Input:", "Assumed:", "Warning of the run:")  # the report has them at its head


def sheets_html(findings: Findings, members: Sequence[str]) -> Markup:
    """The sheets of members such as `829`, `S12` and `P3`: their style, then a `<section>` for each."""
    if not members:
        return Markup()
    entries, style = [_entry(findings, name) for name in members], resources("templates/sheet.css")
    return render("sheet.html", style=style, entries=entries, rows_listed=_ROWS_LISTED)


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
