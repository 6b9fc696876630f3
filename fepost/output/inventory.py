"""The inventory of a model: what it holds, and what was skipped or inferred in reading it."""

import math

import numpy as np

from fepost.model import CaseResults, Group, InputError, LoadCase, Material, Model
from fepost.model.arrays import Floats
from fepost.model.scaling import choose_units, in_product_units
from fepost.output.sections import Section
from fepost.results.policy import doubts
from fepost.results.wording import counted
from fepost.system.progress import Progress, no_progress

_MAX_LISTED = 40


def inventory(model: Model, units: str | None = None, progress: Progress = no_progress) -> list[Section]:
    """The sections of `fepost info`, for a model still in its file's units. Reads every load case once."""
    try:
        chosen = choose_units(model, units)
    except InputError as error:
        if units is not None:
            raise
        units_text = f"Unclear: {error.cause}. {error.remedy} Values below are as in the file."
        mm = mpa = ""
    else:
        model = in_product_units(model, chosen)
        origin = "inferred from Young's modulus and the thicknesses" if chosen.inferred else "as given"
        origin = "as the deck declares" if model.declared_units and units is None else origin
        units_text, mm, mpa = f"{chosen.name}, {origin}.", " mm", " MPa"

    cases, warnings = [], doubts(model)
    for done, case in enumerate(model.cases):
        progress("Reading load cases", done, len(model.cases))
        results = case.read()
        cases.append(_case_text(model, case, results, mpa))
        warnings += doubts(results)
    return [
        Section("Files", [str(path) for path in model.files]),
        Section("Units", [units_text]),
        Section("Mesh", _mesh_lines(model, mm)),
        Section("Instances", _capped(_instance_texts(model))),
        Section("Materials", _capped([_material_text(each, mpa) for each in model.materials])),
        Section("Groups", _capped([_group_text(*each) for each in model.groups.items()])),
        Section("Load cases", cases or [f"None with stresses. {model.no_cases_remedy}"]),
        Section("Cannot be assessed", _unsupported(model)),
        Section("Skipped", [f"{name} ({count:,})" for name, count in model.skipped.items()]),
        Section("Warnings", list(dict.fromkeys(warnings))),
    ]


def _capped(items: list[str]) -> list[str]:
    hidden = len(items) - _MAX_LISTED
    return [*items[:_MAX_LISTED], f"and {hidden:,} more"] if hidden > 1 else items


def _span(values: Floats, unit: str) -> str:
    low, high = f"{values.min():.4g}", f"{values.max():.4g}"
    return f"{low}{unit}" if low == high else f"{low} to {high}{unit}"


def _mesh_lines(model: Model, mm: str) -> list[str]:
    nodes, thickness = model.shells.nodes, model.shells.thickness
    triangles, quadratic = int((nodes[:, 3] < 0).sum()), int((nodes[:, 4:] >= 0).any(axis=1).sum())
    lines = [
        counted(len(model.nodes), "node"),
        f"{counted(len(nodes), 'shell')}: {counted(len(nodes) - triangles, 'quadrilateral')}, "
        f"{counted(triangles, 'triangle')}; {quadratic:,} quadratic",
        f"{counted(len(model.lines), 'line element')}, {counted(len(model.sections), 'cross-section')}",
    ]
    if len(model.nodes):
        lines.append(f"Extent {' x '.join(f'{each:g}' for each in np.ptp(model.nodes.xyz, axis=0))}{mm}")
    known = np.isfinite(thickness)
    if known.any():
        lines.append(f"Thickness {_span(thickness[known], mm)}")
    if not known.all():
        first = model.element_label(model.shells, int(known.argmin()))
        lines.append(f"No thickness for {counted(int((~known).sum()), 'shell')}, such as element {first}")
    lines.append(counted(len(np.unique(model.constraints.node)), "constrained node"))
    return lines


def _instance_texts(model: Model) -> list[str]:
    texts = []
    for position, name in enumerate(model.instances if any(model.instances) else ()):
        shells, lines = (np.flatnonzero(each.instance == position) for each in (model.shells, model.lines))
        if name or len(shells) or len(lines):
            texts.append(_group_text(name or "Outside any instance", Group(shells, lines)))
    return texts


def _material_text(material: Material, mpa: str) -> str:
    def value(number: float, unit: str) -> str:
        return "not given" if math.isnan(number) else f"{number:g}{unit}"

    return (
        f"{material.name}: E {value(material.youngs_modulus, mpa)}, nu {value(material.poisson_ratio, '')}, "
        f"yield stress {value(material.yield_stress, mpa)}"
    )


def _group_text(name: str, group: Group) -> str:
    sizes = {"shell": len(group.shells), "line element": len(group.lines)}
    return f"{name}: {', '.join(counted(size, noun) for noun, size in sizes.items() if size) or 'empty'}"


def _case_text(model: Model, case: LoadCase, results: CaseResults, mpa: str) -> str:
    known = np.isfinite(results.membrane).all(axis=1)
    parts = [f"stresses for {known.sum():,} of {counted(len(results.membrane), 'shell')}"]
    if known.any():
        xx, yy, xy = results.membrane[known].T
        von_mises = np.sqrt(xx**2 - xx * yy + yy**2 + 3 * xy**2)
        peak = model.element_label(model.shells, int(np.flatnonzero(known)[von_mises.argmax()]))
        parts.append(f"membrane von Mises up to {von_mises.max():.4g}{mpa} in element {peak}")
    if loaded := int((np.abs(results.pressure) > 0).sum()):
        parts.append(f"pressure on {loaded:,}")
    if unread := int(np.isnan(results.pressure).sum()):
        parts.append(f"pressure unknown on {unread:,}")
    return f"{case.id}{f' ({case.name})' if case.name else ''}: {', '.join(parts)}"


def _unsupported(model: Model) -> list[str]:
    used = np.concatenate([model.shells.property, model.lines.property])
    counts = np.bincount(used[used >= 0], minlength=len(model.properties))
    return _capped(
        [
            f"{each.name or each.id}: {each.unsupported} ({counted(int(count), 'element')})"
            for each, count in zip(model.properties, counts, strict=True)
            if each.unsupported and count
        ]
    )
