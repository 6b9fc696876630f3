"""An assessment as a notebook shows it. Names come from the user's files, so all text is escaped."""

from html import escape

from fepost.output.sections import Section, Verbatim
from fepost.output.summary import outcome_sections
from fepost.results import wording
from fepost.results.findings import Findings, Status

_COLOURS = {Status.PASS: "#1a7f37", Status.FAIL: "#cf222e", Status.NOT_ASSESSED: "#9a6700"}


def assessment_html(findings: Findings) -> str:
    """The verdict, and under it the sections of the summary."""
    # These classes keep MathJax from reading a name with dollar signs as a formula.
    return (
        '<div class="tex2jax_ignore mathjax_ignore" '
        f'style="border-left:5px solid {_COLOURS[findings.verdict]};padding-left:12px">'
        f"<p><strong>{_text(wording.verdict_text(findings))}</strong><br>"
        f"{_text(wording.basis_text(findings))}</p>"
        f"{''.join(_section(each) for each in outcome_sections(findings) if each.items)}</div>"
    )


def _text(text: str) -> str:
    return escape(wording.printable(text))


def _section(section: Section) -> str:
    items = [_text(each) for each in section.items if not isinstance(each, Verbatim)]
    if section.is_table:
        body = '<pre style="overflow-x:auto;white-space:pre">' + "\n".join(items) + "</pre>"
    else:
        body = "<ul>" + "".join(f"<li>{item}</li>" for item in items) + "</ul>"
    return f"<details open><summary><strong>{_text(section.title)}</strong></summary>{body}</details>"
