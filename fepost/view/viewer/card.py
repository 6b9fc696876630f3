"""The numbers of one member, in words."""

import shlex
from string import Formatter

import numpy as np

from fepost.results.columns import ETAS, TRUE_OUTLINE
from fepost.results.findings import STATUS_NAMES, Findings, Status
from fepost.results.member_names import member_name
from fepost.results.wording import utilisation_text
from fepost.view.viewer.frame import Card
from fepost.view.viewer.view import Selection

# A line is left out where the member lacks one of its columns.
_LINES = (
    ("Reason", "{reason}"),
    ("Requirement", "{unmet}"),
    ("Group", "{group}"),
    ("Load case", "{case}"),
    ("Mode", "{mode}"),
    ("η act / η all", "{eta_act:.3f} / {eta_all:.2f} ({criterion})"),
    *((name.replace("eta_", "η "), f"{{{name}:.3f}}") for name in ETAS if name != "eta_eigen"),
    ("η rule", "{rule_beside:.3f}"),
    ("η eigen", "{eta_eigen:.3f}, fepost's own; {bearing}"),
    ("Elastic factor", "{eigenvalue:.3g} of the true panel"),
    ("", "{eigenvalue_rule:.3g} of the rule's rectangle"),
    ("Panel", "{shape}, {model}"),
    ("Governing", "{field}"),
    ("Beside", "panel {beside}"),
    ("a, b, t", "{a:.0f}, {b:.0f}, {t:.4g} mm"),
    ("Stiffener", "{profile} {hw:.0f} x {tw:.4g}, {ends}"),
    ("Span", "{span:.0f} mm"),
    ("Section", "{section}, {length:.0f} mm long"),
    ("Yield", "{yield:.0f} MPa"),
    ("Stress x, y", "{sigma_x:.1f}, {sigma_y:.1f} MPa"),
    ("Shear", "{tau:.1f} MPa"),
    ("Stress", "{sigma:.1f} MPa"),
    ("Pressure", "{pressure:.1f} kPa"),
    ("Passes at", "{t_required:.1f} mm gross, {added_weight:+.0f} kg"),
    ("Forces held", "{t_estimate:.1f} mm gross"),
    ("Width halved", "{halved}"),
    ("Passes with", "{profile_required}"),
    ("Sizing", "{sizing}"),
    ("Flags", "{flags}"),
    ("Centre, mm", "{x:z.0f}, {y:z.0f}, {z:z.0f}"),
)
_OF_RECTANGLE = ("a", "b", "sigma_x", "sigma_y", "tau")


def card_of(findings: Findings, member: Selection, case: str | None, folder: str) -> Card:
    """`findings` are those of `case`, or of the envelope."""
    mesh = findings.mesh
    if member.kind == "element":
        title = f"Element {mesh.element_id[member.id]}: not assessed"
        return Card(title, Status.NOT_ASSESSED, (("Reason", mesh.reasons[mesh.reason[member.id]]),), "")
    table = findings.members[member.kind]
    row = np.flatnonzero(table[member.kind] == member.id)[0]
    values = {name: column[row] for name, column in table.items()}
    known = {name: each for name, each in values.items() if each != "" and each == each}
    if "case" in known:
        known["case"] += " " + next(each.name for each in findings.basis.cases if each.id == known["case"])
    if member.kind == "stiffener" and known.get("panel", 0) > 0:
        known["beside"] = known["panel"]
    if "eta_eigen" in known:
        known["bearing"] = "counts" if known.get("eigen_counts") == "yes" else "does not count"
        known |= {"rule_beside": known["eta_rule"]} if "eta_rule" in known else {}
    if known.get("field") == TRUE_OUTLINE:
        known = {name: each for name, each in known.items() if name not in _OF_RECTANGLE}
    rows = tuple(
        (label, text.format_map(known))
        for label, text in _LINES
        if all(name in known for _, name, _, _ in Formatter().parse(text) if name)
    )
    if case is not None and "a" in known:
        rows += (("Note", "sizes and axes as in the envelope"),)
    name, status = member_name(member.kind, member.id), Status(STATUS_NAMES.index(values["status"]))
    outcome = STATUS_NAMES[status]
    if status != Status.NOT_ASSESSED:
        outcome = f"{utilisation_text(values['utilisation'])}, {outcome}"
    words = ["fepost", "explain", folder, name, *(["--case", case] if case is not None else [])]
    return Card(f"{member.kind.capitalize()} {name}: {outcome}", status, rows, shlex.join(words))
