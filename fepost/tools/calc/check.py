"""From a table of panels to the same table with its results."""

from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from fepost.job.rule_choice import defaults_text, legacy_warnings
from fepost.model import InputError
from fepost.model.arrays import Bools, Floats
from fepost.results.columns import EIGEN_MODE, RULE_ETAS
from fepost.results.findings import STATUS_NAMES, Status, Table, needs_check, status_of
from fepost.results.lookup import texts
from fepost.results.utilisation import highest, judge
from fepost.rules import RuleInputError, Stresses
from fepost.rules.asking import allowables, prepare_for, stress_warnings, with_safety_factor
from fepost.rules.interface import PanelResult, PanelSet, RuleSet
from fepost.rules.shapes import Profile
from fepost.tools.calc.columns import RESULTS
from fepost.tools.calc.files import read_grid
from fepost.tools.calc.inputs import Inputs, read_inputs
from fepost.tools.calc.settings import Group, read_groups
from fepost.tools.calc.sheet import Sheet

_COLUMN_OF_FIELD = {"yield_stress": "yield", "youngs_modulus": "E", "poisson_ratio": "nu"}


@dataclass(frozen=True, kw_only=True, eq=False)
class Calculation:
    """`notes` name the rule set, the defaults that were assumed and what was not used."""

    table: Table
    verdict: Status
    notes: tuple[str, ...]


def calculate(path: Path, rules: RuleSet) -> Calculation:
    """Check each row of a CSV file or a workbook."""
    grid = read_grid(path)
    sheet = Sheet(grid)
    groups = read_groups(sheet, rules)
    try:
        inputs = read_inputs(sheet, rules)
        result = _check_groups(inputs, groups)
    except RuleInputError as error:
        if error.row is None or error.field is None:
            raise InputError(str(error), file=path) from error
        cause = str(error).replace(error.field, f"column {_COLUMN_OF_FIELD.get(error.field, error.field)}", 1)
        raise sheet.error(error.row, cause) from error

    eta_all = np.empty(len(sheet))
    for configured, criterion, _, rows in groups:
        eta_all[rows] = allowables(configured, criterion)[inputs.kind[rows]]
    eta_all[sheet.skipped] = np.nan
    outcome = judge(
        replace(result, eta_act=np.where(inputs.lacks_stiffener, np.nan, result.eta_act)), eta_all
    )
    is_unknown, status = np.isnan(outcome.utilisation), status_of(outcome.utilisation)
    found = outcome.columns() | {
        "eta_all": eta_all,
        "mode": texts(rules.modes, np.where(np.isnan(outcome.eta_act), 0, outcome.mode)),
        "status": texts(STATUS_NAMES, status),
    }
    table = sheet.echo() | {name: found[name] for name in RESULTS}
    is_waived = np.array([bool(reason) and not needs_check(reason) for reason in sheet.text("reason")])
    verdict = Status.NOT_ASSESSED if (is_unknown & ~(sheet.skipped & is_waived)).any() else Status.PASS
    counts = ", ".join(f"{np.sum(status == each)} {STATUS_NAMES[each]}" for each in Status)
    notes = [f"{rules.title}: {counts}.", *legacy_warnings(rules)]
    notes += [_sign_note(inputs.stresses, ~sheet.skipped)]
    notes += _notes(sheet, inputs, rules, groups, is_unknown)
    if grid.is_legacy_text:
        notes.append(
            "Text that is not UTF-8 was read as Windows-1252. If names look wrong, save as CSV UTF-8."
        )
    return Calculation(
        table=table,
        verdict=Status.FAIL if (status == Status.FAIL).any() else verdict,
        notes=tuple(notes),
    )


def _sign_note(stresses: Stresses, checked: Bools) -> str:
    normal = np.append(stresses.sigma_x[checked], stresses.sigma_y[checked])
    if (normal < 0).any() and not (normal > 0).any():
        return (
            "Warning: compression is positive, and no row has any. "
            "A solver gives tension as positive: if sigma_x and sigma_y are from one, reverse their signs."
        )
    return "Compression is positive in sigma_x and sigma_y."


def _check_groups(inputs: Inputs, groups: list[Group]) -> PanelResult:
    parts = []
    for rules, _, _, rows in groups:
        try:
            panels, stresses = inputs.panels.take(rows), inputs.stresses.take(rows)
            parts.append(vars(_check(rules, panels, stresses, inputs.plate_breadth[rows])))
        except RuleInputError as error:
            error.row = None if error.row is None else int(rows[error.row])
            raise
    order = np.argsort(np.concatenate([each.rows for each in groups]))
    return PanelResult(**{name: np.concatenate([part[name] for part in parts])[order] for name in parts[0]})


def _check(rules: RuleSet, panels: PanelSet, stresses: Stresses, b: Floats) -> PanelResult:
    """`b` is the breadth for the plate's own check."""
    whole = prepare_for(rules, panels)(stresses)
    is_narrowed = b < panels.plates.b
    if not is_narrowed.any():
        return whole
    # A thicker strake narrows the plate, but leaves the stiffeners as far apart as they are.
    bare = replace(
        panels,
        plates=replace(panels.plates, b=b, opening_b=np.minimum(panels.plates.opening_b, b)),
        stiffeners=replace(panels.stiffeners, profile=Profile.NONE),
    )
    plate = prepare_for(rules, bare)(stresses)
    eta = highest([getattr(replace(whole, eta_plate=plate.eta_plate), name) for name in RULE_ETAS])
    eta = np.where(np.isnan(whole.eta_act + plate.eta_plate), np.nan, eta)
    return replace(
        whole,
        eta_plate=np.where(is_narrowed, plate.eta_plate, whole.eta_plate),
        eta_act=np.where(is_narrowed, eta, whole.eta_act),
        mode=np.where(
            is_narrowed, np.where(eta > plate.eta_plate, whole.stiffener_mode, plate.mode), whole.mode
        ),
    )


def _notes(sheet: Sheet, inputs: Inputs, rules: RuleSet, groups: list[Group], is_unknown: Bools) -> list[str]:
    checked = ~sheet.skipped
    has_stiffener = inputs.panels.stiffeners.profile != Profile.NONE
    by_rows = {
        f"Assumed {next(iter(rules.criteria))}, with no criterion given": checked
        & (len(rules.criteria) > 1)
        & (sheet.words("criterion") == ""),
        "Assumed sniped ends, with none given": has_stiffener & (sheet.words("ends") == ""),
        "Assumed no pressure, with none given": has_stiffener
        & np.isnan(sheet.number("pressure"))
        & (inputs.stresses.pressure == 0),
        "The corrosion addition is not taken off t, which counts as net": checked
        & (sheet.number("corrosion") > 0)
        & (sheet.text("panel") == ""),
        "The stiffener is not checked, as the model is UP": inputs.ignores_stiffener,
        "Only the plate is checked, as an SP model needs a profile": inputs.lacks_stiffener,
        "Not assessed, as the table's own status says; empty that cell to check the row": sheet.skipped
        & ~sheet.has_no_rectangle,
        "Not assessed, as the rule has no rectangle for the panel's outline": sheet.has_no_rectangle,
        "Warning: this is the rule alone; fepost's own eigenvalue check found more": checked
        & (sheet.text("mode") == EIGEN_MODE),
        f"Not assessed, as the rule set {rules.name} gives no result": is_unknown
        & checked
        & ~inputs.lacks_stiffener,
    }
    safety_factor = sheet.number("safety_factor")
    for configured, _, choices, rows in groups:
        panels = with_safety_factor(configured, inputs.panels.take(rows))
        is_lower = checked[rows] & (safety_factor[rows] < configured.safety_factor)
        assumed = defaults_text(configured, choices)
        for where, text in (
            (checked[rows] & bool(assumed), f"Assumed {assumed}"),
            (is_lower, "The table's safety_factor is lower than the rule set's"),
            *configured.warnings(panels),
            *stress_warnings(configured, panels, inputs.stresses.take(rows)),
        ):
            by_rows.setdefault(text.rstrip("."), np.zeros(len(sheet), bool))[rows] |= where
    notes = [f"{note}: {_lines(sheet, rows)}." for note, rows in by_rows.items() if rows.any()]
    if unused := sheet.unused():
        notes.append(f"Columns that are copied but not used: {', '.join(unused)}.")
    return notes


def _lines(sheet: Sheet, rows: Bools) -> str:
    if rows.all():
        return "all rows"
    lines = sheet.lines[rows]
    more = f" and {len(lines) - 5} more" if len(lines) > 5 else ""
    return f"line{'s' * (len(lines) > 1)} {', '.join(map(str, lines[:5]))}{more}"
