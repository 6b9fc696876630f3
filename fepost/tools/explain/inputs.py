"""The sections that lead up to the rule's formulae: basis, elements, idealisation and stresses."""

import math
from collections.abc import Iterable, Iterator
from enum import IntEnum
from typing import Any

import numpy as np

from fepost.job.rule_choice import choices_text
from fepost.model.arrays import Ints
from fepost.results.account import State
from fepost.results.columns import COLUMNS
from fepost.results.findings import Findings
from fepost.results.member_names import member_name
from fepost.results.rows_at import rows_at
from fepost.results.wording import entry_text
from fepost.rules import Edges
from fepost.rules.asking import conventions, model_names
from fepost.rules.shapes import END_NAMES, PillarSection, Profile, end_code
from fepost.tools.explain.retrace import Member
from fepost.tools.explain.sheet import Listing, Quantity, Section

# The symbol, stored name and unit of each coefficient of a fit, and the stress that it is of.
_ALONG = (
    ("C", "x2", "MPa/mm2", "sigma_x"),
    ("D", "x1", "MPa/mm", "sigma_x"),
    ("E", "x0", "MPa", "sigma_x"),
    ("A", "y0", "MPa", "sigma_y"),
    ("B", "y1", "MPa/mm", "sigma_y"),
)
_ACROSS = (
    ("F", "xy2", "MPa/mm3", "sigma_x"),
    ("G", "xy1", "MPa/mm2", "sigma_x"),
    ("H", "xy0", "MPa/mm", "sigma_x"),
)
_RUNS_LISTED = 60
# The table columns that a sheet gives as the sizes of each part.
_PLATE = "a b t_gross t yield E nu safety_factor f_long f_tran opening_a opening_b web_a web_b radius"
_STIFFENER = (
    "hw tw bf tf overhang span tripping_span u_inside u_between yield_stiffener safety_factor_stiffener"
)
_COLUMN_KINDS = {
    "strut": "A column that is not along z is a strut, unless the job says otherwise (BKI Sec.3 Table 3.3).",
    "cross tie": "A cross tie of shells reaches to the flanges of the longitudinals behind its ends "
    "(BKI Sec.3 F.5.3.1.2), unless the job gives its length.",
}
_OF_BEAM = (
    "Those of a line element: its axial stress at the centroid, and the strain of the plating at the toe. "
    "An offset web's stress is linear through both, and its shear is the mean change of its axial force.",
    "With no axial stress in the results, the strain of the plating counts for the whole section.",
)
_PILLAR = "length depth tw breadth tf end_factor section_area yield E nu"


def quantity(name: str, value: Any, clause: str = "") -> Quantity:
    """A value under the name, unit and meaning of a table column."""
    return Quantity(name, value, COLUMNS[name].unit, COLUMNS[name].meaning, clause)


def basis(findings: Findings, case: int | None) -> Section:
    basis = findings.basis
    notes = [f"Rules: {basis.rules_title} ({basis.rules})"]
    if case is not None:
        record = basis.cases[case]
        notes.append(f"Load case {record.id}: {record.name or 'no title'}, criterion {record.criterion}")
        if record.choices:
            notes.append(f"Options from the job: {choices_text(record.choices)}")
    notes.append(f"Input: {', '.join(basis.files) or 'no file'} ({basis.solver}, units {basis.units})")
    unsettled = findings.account.having(State.FAILED, State.OPEN)
    notes += [f"Assumed: {text}" for text in basis.assumptions]
    notes += [f"In the account of the run: {entry_text(each)}" for each in unsettled]
    notes += [f"Warning of the run: {text}" for text in basis.warnings]
    return Section("Basis", tuple(notes))


def elements(member: Member) -> Section:
    mesh = member.findings.mesh
    cells = np.flatnonzero(getattr(mesh, f"{member.kind}_id") == member.number)
    described = ("group", "property", "shape", "part", "location", "course", "role", "structure", "flags")
    notes = [f"{name.capitalize()}: {member[name]}" for name in described if member[name]]
    shown = {"bounded_by": "Bounded by", "end_reasons": "Ends in the mesh"}
    notes += [f"{label}: {member[name]}" for name, label in shown.items() if member[name]]
    if member["model"] and member["model_reason"]:
        notes.append(f"Model: {member['model']} ({member['model_reason']})")
    if member["x"] is not None:
        notes.append(f"Centroid: {_vector([member[axis] for axis in 'xyz'], 1)} mm")
    notes.append(f"Elements ({member['elements'] or len(cells)}): {_id_ranges(member.findings, cells)}")
    if member["elements"] not in (None, len(cells)):
        notes.append("Those that it shares with a worse neighbour are not listed.")
    working = member.findings.working
    if member.kind == "panel":
        own = np.flatnonzero(working.checks["panel"] == member.number)
        spans = np.unique(working.links["stiffener"][np.isin(working.links["row"], own)])
        if len(spans):
            notes.append(f"Stiffeners beside it: {', '.join(member_name('stiffener', n) for n in spans)}")
    elif member.kind == "stiffener" and len(member.rows):
        notes.append(
            f"Panels beside it: {', '.join(map(str, np.unique(working.checks['panel'][member.rows])))}"
        )
    return Section("Elements", tuple(notes))


def known_sizes(member: Member) -> Section:
    """For a member that has no calculation."""
    names = ("a", "b", "t", "hw", "tw", "bf", "tf", "span", "length", "depth", "breadth", "yield")
    return Section("Idealisation", quantities=tuple(_positive((name, member[name]) for name in names)))


def true_outline(member: Member, case: int, position: int) -> Section:
    """In place of the idealisation, for a panel that the rule has no rectangle for."""
    kept = ("t_gross", "t", "yield", "E", "nu", "safety_factor")
    sizes = (each for each in idealisation(member, case, position).quantities if each.symbol in kept)
    note = "The rule has no equivalent rectangle for this outline, and so no result."
    return Section("Idealisation", (note,), quantities=tuple(sizes))


def idealisation(member: Member, case: int, position: int) -> Section:
    def given(name: str) -> Any:
        value = member.given(name, position)
        if name == "plates.safety_factor" and (value is None or math.isnan(value)):
            return member.case_rules[case].safety_factor
        return value

    def sizes(names: str) -> Iterator[Quantity]:
        sources = {name: COLUMNS[name].given or name for name in names.split()}
        if member.kind == "pillar":
            sources = {name: source.split(".")[1] for name, source in sources.items()}
        return _positive((name, given(source)) for name, source in sources.items())

    if member.kind == "pillar":
        section = f"Section: {_word(PillarSection(given('section')))}"
        inertia = [Quantity("inertia", given("inertia"), "mm4", "least moment of inertia as modelled")]
        return Section(
            "Idealisation",
            (section, *_why_a_column(member)),
            quantities=(*sizes(_PILLAR), *inertia * (given("inertia") > 0)),
        )
    profile = Profile(given("stiffeners.profile"))
    model = model_names(member.rules)[2 * bool(profile) + bool(given("plates.method_a"))]
    plate = f"{given('label')} of panel" if given("label") else "panel"
    if given("plates.is_beam_wall"):
        plate = f"{given('label')}, beside panel"
    notes = [
        f"Plate: {plate} {given('panel')}, model {model}, edges {_word(Edges(given('plates.edges')))}",
        f"Centre {_vector(given('centre'), 1)} mm; a along {_vector(given('x_axis'), 3)}, "
        f"b along {_vector(given('y_axis'), 3)}",
    ]
    if math.isfinite(given("curvature.radius")):
        notes.append(f"Curved about an axis along {'a' if given('curvature.axis_along_a') else 'b'}")
    if profile:
        ends = END_NAMES[end_code(given("stiffeners.ends"), given("stiffeners.attached_ends") == 1)]
        notes.append(f"Stiffener: {_word(profile)}, ends {ends.replace('-', ' ')}")
    if len(member.rows) > 1:
        notes.append(
            f"This is the worst of {len(member.rows)} combinations of plate, stiffener and pressure side."
        )
    return Section(
        "Idealisation", tuple(notes), quantities=(*sizes(_PLATE), *sizes(_STIFFENER if profile else ""))
    )


def _why_a_column(member: Member) -> tuple[str, ...]:
    structure = member["structure"] or ""
    if structure.startswith("corrugation"):
        stool = "none was found" if "without" in structure else "it has one, or is declared as if it had"
        return (
            "The rule makes a corrugation a column if it is horizontal or under local vertical loads "
            "(BKI Sec.3 F.4.3.3). The results do not tell those from other loads, so each is checked unless "
            "the job says otherwise.",
            f"Lower stool: {stool}. An end at a stool over twice as wide as its depth is fixed (Table 3.8).",
        )
    return (_COLUMN_KINDS[structure],) if structure in _COLUMN_KINDS else ()


def element_stresses(member: Member, case: int, position: int) -> Section:
    """They are stored for each panel's governing case only."""
    findings, title = member.findings, "Element stresses (MPa, compression positive)"
    if member.given("plates.is_beam_wall", position):
        return Section(title, _OF_BEAM)
    samples, fits, panel = findings.working.samples, findings.working.fits, member.given("panel", position)
    governing = findings.panels["case"][findings.panels["panel"] == panel][0]
    if governing != findings.basis.cases[case].id:
        kept = f"for its governing case, {governing}" if governing else "if it is assessed"
        return Section(title, (f"Those of panel {panel} are stored only {kept}.",))
    if not len(at := np.flatnonzero(samples["panel"] == panel)):
        return Section(title, (f"None are stored for panel {panel}.",))
    at = at[np.argsort(rows_at(samples, "x", at).round(3), kind="stable")]
    has_peaks = bool(member.given("has_peaks", position))
    headings = {"x": "x (mm)", **({"y": "y (mm)"} if has_peaks else {}), "weight": "area share"}
    headings |= {name: name for name in ("sigma_x", "sigma_y", "tau")}
    columns = [rows_at(samples, name, at).tolist() for name in headings]
    listing = Listing(
        ("element", *headings.values()),
        tuple(zip(_labels(findings, rows_at(samples, "cell", at)), *columns, strict=True)),
    )
    notes = [f"In the axes of panel {panel}; x runs along a from its short edge."]
    terms: tuple[tuple[str, ...], ...] = ()
    if label := member.given("label", position):
        notes.append(f"The reference stresses below are those of the part that is checked: {label}.")
    elif has_peaks:
        notes.append(
            "Area-weighted fits, with y from the centroid: sigma_x = C x^2 + D x + E + y (F x^2 + G x + H) "
            "and sigma_y = A + B x. The rule takes the peak of each on the edge that it loads, with its psi."
        )
        terms = _ALONG + _ACROSS
    elif member.given("is_fitted", position):
        notes.append("Area-weighted fits: sigma_x = C x^2 + D x + E and sigma_y = A + B x.")
        terms = _ALONG
    else:
        notes.append("The panel or its mesh is not regular, so area-weighted means are taken, without a fit.")
    fit, clause = np.flatnonzero(fits["panel"] == panel), _stress_clause(member, position)
    fitted = tuple(
        Quantity(f"fit {symbol}", fits[name].item(fit[0]), unit, f"coefficient of {of}", clause)
        for symbol, name, unit, of in terms
    )
    return Section(title, tuple(notes), listing, fitted)


def reference_stresses(member: Member, case: int, position: int) -> Section:
    names = ("sigma", "sigma_x", "psi_x", "sigma_x_mean", "sigma_y", "psi_y", "tau", "pressure")
    values = {name: member.load(name, case, position) for name in names if name in member.results}
    if "pressure" in values:
        values["pressure"] *= 1000
    clause = "" if member.kind == "pillar" else _stress_clause(member, position)
    quantities = [quantity(*each, clause) for each in values.items()]
    if "stress_scale" in member.findings.members[member.kind]:
        demand = conventions(member.rules).net_model_clause
        quantities.insert(0, quantity("stress_scale", member["stress_scale"], demand))
    return Section("Reference stresses", quantities=tuple(quantities))


def _stress_clause(member: Member, position: int) -> str:
    book = conventions(member.rules)
    return book.peak_stress_clause if member.given("has_peaks", position) else book.mean_stress_clause


def _positive(values: Iterable[tuple[str, Any]]) -> Iterator[Quantity]:
    """Zero, NaN and infinity stand for a size that the member does not have."""
    return (quantity(name, value) for name, value in values if value is not None and 0 < value < math.inf)


def _word(code: IntEnum) -> str:
    return code.name if len(code.name) == 1 else code.name.lower().replace("_", " ")


def _vector(values: Iterable[float], decimals: int) -> str:
    return f"({', '.join(f'{round(each, decimals) + 0.0:.10g}' for each in values)})"


def _labels(findings: Findings, cells: Ints) -> list[str]:
    mesh = findings.mesh
    names = [f"{name}." if name else "" for name in mesh.instances]
    return [f"{names[i]}{n}" for i, n in zip(mesh.instance[cells], mesh.element_id[cells], strict=True)]


def _id_ranges(findings: Findings, cells: Ints) -> str:
    """Such as `7-12, 19`."""
    mesh = findings.mesh
    if not len(cells):
        return ""
    cells = cells[np.lexsort((mesh.element_id[cells], mesh.instance[cells]))]
    breaks = (np.diff(mesh.element_id[cells]) != 1) | (np.diff(mesh.instance[cells]) != 0)
    runs = np.split(cells, np.flatnonzero(breaks) + 1)
    texts = [
        _labels(findings, run[:1])[0] + (f"-{mesh.element_id[run[-1]]}" if len(run) > 1 else "")
        for run in runs[:_RUNS_LISTED]
    ]
    return ", ".join(texts) + (f" and {sum(map(len, rest)):,} more" if (rest := runs[_RUNS_LISTED:]) else "")
