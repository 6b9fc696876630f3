"""What a plan rests on: the defaults taken, the user's choices, and doubts about them."""

import json
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from fepost.job.options import Options
from fepost.job.plan import Assignments, Structure
from fepost.job.reading import Job
from fepost.model import Model
from fepost.model.arrays import Bools, Floats
from fepost.panels.members import Profile
from fepost.rules.asking import conventions
from fepost.rules.interface import RuleSet


def _distinct(values: Floats, among: Bools | slice = slice(None)) -> str:
    distinct = np.unique(values[:1] if values.strides == (0,) else values[among])
    return ", ".join(f"{each:g}" for each in distinct[np.isfinite(distinct)])


def assumptions(model: Model, given: Assignments, rules: RuleSet, defaulted: str | None) -> list[str]:
    """Each default taken. `defaulted` names the cases with no criterion: "" for all, None for none."""
    is_kept = ~given.excluded
    is_plating = is_kept & (np.arange(len(is_kept)) < len(model.shells))
    book, stated = conventions(rules), []

    def state(is_default: Bools, among: Bools, text: str) -> None:
        if (is_default & among).any():
            stated.append(text.format(" where the job is silent" if (among & ~is_default).any() else ""))

    if model.units and model.units.inferred:
        stated.append(f"Units {model.units.name}, inferred from Young's modulus and thicknesses (--units).")
    if defaulted is not None:
        scope = f", for load case(s) {defaulted}" if defaulted else ""
        criterion, meaning = next(iter(rules.criteria.items()))
        if book.grades_criteria:
            stated.append(f"Acceptance criterion {criterion}, the strictest{scope} (--criterion).")
        elif len(rules.criteria) > 1:
            stated.append(f"Criterion {criterion}{scope}: {meaning.rstrip('.')} (--criterion).")
    if book.has_methods:
        state(
            given.method_a < 0,
            is_plating,
            "Method from the structure{}: A for stiffened plating, also at a held edge of the model; "
            "B for most webs, and in doubt (--method).",
        )
    webs = " and webs with a face plate" * book.waives_up_stiffeners
    text = f"Rectangles with a known stiffener are SP, other panels{webs} UP{{}}."
    state(given.stiffened < 0, is_plating, text)
    stated += _of_material(model, given, is_kept, rules)
    state(given.ends < 0, is_kept, "Stiffener ends from the mesh{}: with no bracket, simply supported.")
    is_cross_tie = (given.structure == Structure.CROSS_TIE) & (book.cross_tie_fixed_ends > 0)
    state(
        (given.fixed_ends < 0) & ~is_cross_tie,
        is_kept,
        "Pillars are pinned at both ends{}; those not along z are struts or cross ties.",
    )
    is_declared = np.isin(given.structure, (Structure.CORRUGATION, Structure.CORRUGATION_WITHOUT_STOOL))
    state(
        ~is_declared & book.rewards_stools,
        is_plating,
        "Corrugations have a stool only where the mesh shows one{}.",
    )
    if book.not_checked:
        stated.append(f"Not checked: {'; '.join(book.not_checked)}.")
    return stated


def as_checked(
    stated: Sequence[str], model: Model, given: Assignments, is_checked: Bools, rules: RuleSet
) -> tuple[str, ...]:
    """The assumptions, with only the corrosion and yield stresses that reached a checked member."""
    planned = _of_material(model, given, ~given.excluded, rules)
    if not planned or not is_checked.any():
        return tuple(stated)
    at, rest = stated.index(planned[0]), [text for text in stated if text not in planned]
    return (*rest[:at], *_of_material(model, given, is_checked, rules), *rest[at:])


def _of_material(model: Model, given: Assignments, among: Bools, rules: RuleSet) -> list[str]:
    is_silent = (np.isnan(np.fmax(given.corrosion, given.corrosion_minimum)) & ~given.corrosion_by_formula)[
        among
    ]
    scope = "" if is_silent.all() else " where the job is silent"
    uncorroded = [f"No corrosion addition{scope}: the model's thicknesses count as net (--corrosion)."]
    return [
        *uncorroded * bool(is_silent.any()),
        *_corrosion(given, among, conventions(rules).net_model_clause),
        *_yield_stress(model, given, among),
    ]


def _corrosion(given: Assignments, is_kept: Bools, net_model_clause: str) -> list[str]:
    values = _distinct(given.corrosion, is_kept)
    additions = [f"{values} mm"] * bool(values) + ["by BKI's formula"] * bool(
        given.corrosion_by_formula[is_kept].any()
    )
    if least := _distinct(given.corrosion_minimum, is_kept):
        additions.append(f"a minimum of {least} mm")
    if not additions:
        return []
    is_net = given.mesh_is_net[is_kept]
    net = "" if not is_net.any() else ", already off the mesh" + ("" if is_net.all() else " where it is net")
    if (is_half := given.mesh_is_half[is_kept]).any():
        net += ", half off the mesh" + ("" if is_half.all() else " where the job says so")
    is_corroded = (np.fmax(given.corrosion, given.corrosion_minimum) > 0) | given.corrosion_by_formula
    stresses = "the stresses are not rescaled"
    if net_model_clause and (is_kept & ~given.mesh_is_net & is_corroded).any():
        stresses = (
            f"{net_model_clause} demands a net model, so stresses are raised by gross over net thickness"
        )
    return [f"Corrosion addition {' or '.join(additions)}{net}; {stresses}."]


def _yield_stress(model: Model, given: Assignments, is_kept: Bools) -> list[str]:
    from_deck, values = is_kept & np.isnan(given.yield_stress), _distinct(given.yield_stress, is_kept)
    if not from_deck.any():
        return [f"Yield stress {values} MPa{'' if ',' in values else ' throughout'}."] if values else []
    used = np.unique(np.append(model.shells.material, model.lines.material)[from_deck])
    if not (grades := _distinct(model.material_values("yield_stress", used))):
        return [f"Yield stress {values} MPa."] if values else []
    scope = " where the job is silent" if values else ""
    return [f"Yield stress from the deck{scope}: {grades} MPa (--yield)."]


def idle_keys(job: Job, options: Options, rules: RuleSet) -> list[str]:
    """Warnings about choices that do not suit this rule set."""
    warnings = []
    has_method = options.method or job.keys.method or any(block.method for block in job.keys.assign)
    if has_method and not conventions(rules).has_methods:
        warnings.append(f"The rule set {rules.name} has no methods A and B: the choice has no effect.")
    if job.keys.bulk_carrier_over_150m and conventions(rules).bulk_carrier_stiffener_factor is None:
        warnings.append(f"bulk_carrier_over_150m has no effect under the rule set {rules.name}.")
    other = conventions(rules).for_hatch_covers
    if other and any("hatch-cover" in (block.member or "") for block in job.keys.assign):
        warnings.append(f"Hatch covers have lower allowables than {rules.name} gives: use --rules {other}.")
    return warnings


def doubts(model: Model, given: Assignments, options: Options) -> list[str]:
    """Warnings about choices that may err on the unsafe side."""
    material = np.append(model.shells.material, model.lines.material)
    from_deck = model.material_values("yield_stress", material)
    is_raised = ~given.excluded & (from_deck < given.yield_stress * (1 - 1e-6))
    source = "The job's yield" if options.yield_stress is None else "--yield"
    warnings = [
        f"{source} {given.yield_stress[is_raised & (material == at)].max():g} replaces the lower "
        f"{model.materials[at].yield_stress:g} MPa of {model.materials[at].name}."
        for at in np.unique(material[is_raised])
    ]
    if (given.mesh_is_net & (given.profiles.kind != Profile.UNKNOWN)).any():
        warnings.append("Where the mesh is net, the job's profiles count as net too: give their net sizes.")
    if (given.mesh_is_half & (given.profiles.kind != Profile.UNKNOWN)).any():
        warnings.append(
            "Where half of the addition is off the mesh, give the job's profiles with half off too."
        )
    return warnings


def settings(job: Job, options: Options, counts: list[int]) -> list[tuple[str, str]]:
    """Each choice of the user as a name and a value. `counts` holds the cells of each [[assign]] block."""
    plain = {key: value for key, value in job.written.items() if not _is_blocks(value)}
    of_options = {
        "rules": options.rules,
        "criterion": options.criterion,
        "method": options.method,
        "yield": options.yield_stress,
        "corrosion": options.corrosion,
        "eigenvalue": options.eigenvalue,
        "cases": list(options.cases) or None,
    }
    plain |= {key: value for key, value in of_options.items() if value is not None}
    listed = [(key, as_written(value)) for key, value in plain.items()]
    for key, blocks in job.written.items():
        for index, block in enumerate(blocks if _is_blocks(blocks) else ()):
            count = f" ({counts[index]} elements)" if key == "assign" else ""
            listed.append((f"{key} {index + 1}", as_written(block) + count))
    return listed


def _is_blocks(value: Any) -> bool:
    return isinstance(value, list) and all(isinstance(each, dict) for each in value)


def as_written(value: Any, *, inner: bool = False) -> str:
    """A value of the job on one line, much as it was typed."""
    if isinstance(value, Mapping):
        text = ", ".join(f"{key} = {as_written(each, inner=True)}" for key, each in value.items())
        return f"{{{text}}}" if inner else text
    if isinstance(value, list):
        text = ", ".join(as_written(each, inner=True) for each in value)
        return f"[{text}]" if inner else text
    if isinstance(value, float):
        return f"{value:.10g}"
    return value if isinstance(value, str) and value.isprintable() else json.dumps(value)
