"""The job file of `fepost init`: every key is commented out, and every example fits the model."""

import textwrap
from collections.abc import Iterable

import numpy as np

from fepost.job.member_types import MEMBER_TYPES
from fepost.job.rule_choice import choice_text, option_range
from fepost.job.schema import TABLES, JobFile, Selection, keys_of
from fepost.model import Model
from fepost.panels.settings import FindingSettings
from fepost.rules.registry import DEFAULT, installed_rule_sets

_WIDTH = 110
_USUAL_KEYS = (
    'criterion = "AC-1"',
    'method = "B"',
    'eigenvalue = "auto"',
    "yield = 235",
    "corrosion = 1.5",
    'mesh = "gross"',
    "safety_factor = 1.1",
    "von_mises_share = 0.8",
    "bulk_carrier_over_150m = false",
)


def job_template(model: Model) -> str:
    """The text of a job file that changes nothing until lines are uncommented. `model` is in mm."""
    paragraphs = [
        *_whole_model(model),
        _rule_options(),
        *_listing(model),
        *_shapeless_properties(model),
        *_assignments(model),
        *_load_cases(model),
        _defaults("sizing", 'catalogue = ["HP 200x9", "FB 150x12", "T 300x10+100x15"]'),
        _defaults("mesh_check"),
        _defaults("finding"),
    ]
    return "\n\n".join("\n".join(lines) for lines in paragraphs) + "\n"


def quoted(name: str) -> str:
    """A TOML string on one line, whatever the name holds."""
    return f'"{"".join(map(_escaped, name))}"'


def _escaped(character: str) -> str:
    if character in '"\\':
        return f"\\{character}"
    if "\ud800" <= character <= "\udfff":  # an undecodable byte of a file name
        return "?"
    return character if character.isprintable() else f"\\U{ord(character):08X}"


def _prose(text: str) -> list[str]:
    return [f"## {line}" for line in textwrap.wrap(text, _WIDTH - 3, break_on_hyphens=False)]


def _example(header: str, *lines: str, title: str = "") -> list[str]:
    """Commented lines under a header such as `[[assign]]`, or under none, in the words of the schema."""
    table = TABLES[header.strip("[]")] if header else JobFile
    example = [*_prose(title or table.__doc__ or ""), *([f"# {header}"] if header else [])]
    for line in lines:
        key = line.partition(" ")[0]
        meaning = "" if key in keys_of(Selection) else keys_of(table)[key].description or ""
        start, indent = f"# {line:<34} # ", f"{'##':<37}# "
        remark = textwrap.wrap(
            meaning.replace("`", ""), _WIDTH, initial_indent=start, subsequent_indent=indent
        )
        example += remark or [f"# {line}"]
    return example


def _defaults(name: str, *others: str) -> list[str]:
    """A table with its keys at their defaults."""
    defaults = TABLES[name]().model_dump(exclude_none=True)
    return _example(f"[{name}]", *(f"{key} = {choice_text(each)}" for key, each in defaults.items()), *others)


def _whole_model(model: Model) -> Iterable[list[str]]:
    deck = f" for {quoted(model.files[0].name)}" if model.files else ""
    yield [
        f"## fepost job{deck}. Use it with: fepost check DECK --job FILE",
        '## Remove the "# " before a line to use it. The values are examples, not advice for this ship.',
        "## Lengths are in mm, stresses in MPa and pressures in kPa, whatever the units of the deck.",
    ]
    units = f"units = {quoted(model.units.name if model.units else 'mm-N')}"
    cases = ", ".join(quoted(case.id) for case in model.cases[:3])
    keys = [units, f"rules = {quoted(DEFAULT)}", *_USUAL_KEYS, *([f"cases = [{cases}]"] if cases else [])]
    title, first, *others = _example("", *keys)
    is_given = model.units is not None and not model.units.inferred
    yield [title, units if is_given else first, *others]


def _rule_options() -> list[str]:
    """The options of every rule set. None is ready to be uncommented, as each is valid under one only."""
    lines = _prose(
        "The options of the chosen rule set: copy them below [options]. A [[case]] or [[combination]] may "
        "have its own, as options = { NAME = VALUE }. `fepost rules` explains them."
    )
    lines.append("# [options]")
    for rules in installed_rule_sets()[0]:
        if rules.options:
            lines += _prose(f"For rules = {quoted(rules.name)}, with criterion {', '.join(rules.criteria)}:")
            for name, option in rules.options.items():
                lines.append(f"##   {f'{name} = {choice_text(option.default)}':<31} # {option_range(option)}")
    return lines


def _counts(model: Model) -> tuple[list[int], list[int]]:
    """The number of shells, and of line elements, of each property."""
    size = len(model.properties) + 1
    shells, lines = (np.bincount(each.property + 1, minlength=size) for each in (model.shells, model.lines))
    return shells[1:].tolist(), lines[1:].tolist()


def _contents(shells: int, lines: int) -> str:
    return ", ".join(f"{n} {kind}" for n, kind in ((shells, "shells"), (lines, "line elements")) if n)


def _shapeless(model: Model) -> dict[int, float]:
    """The properties of beams whose section has no known shape, with their areas."""
    sections, dummy = model.sections, FindingSettings().dummy_area
    lacks = [not (each.walls or each.outer_radius or each.area < dummy) for each in sections]
    lines = np.flatnonzero(np.array([*lacks, True])[model.lines.section] & (model.lines.property >= 0))
    properties, first = np.unique(model.lines.property[lines], return_index=True)
    areas = np.array([*(each.area for each in sections), np.nan])[model.lines.section[lines[first]]]
    return dict(zip(properties.tolist(), areas.tolist(), strict=True))


def _listing(model: Model) -> Iterable[list[str]]:
    def section(title: str, rows: list[tuple[str, str]], none: str = "none") -> list[str]:
        listed = [f"##   {quoted(name):<28} {remark}".rstrip() for name, remark in rows]
        return [f"## {title}", *(listed or [f"##   {none}"])]

    groups = [(name, _contents(len(each.shells), len(each.lines))) for name, each in model.groups.items()]
    yield section("Groups", [row for row in groups if row[1]])
    shapeless, properties = _shapeless(model), []
    for index, (each, shells, lines) in enumerate(zip(model.properties, *_counts(model), strict=True)):
        if shells or lines:
            name = quoted(each.name) if each.name not in ("", each.id) else ""
            remarks = (_contents(shells, lines), name, "NO SHAPE" if index in shapeless else "")
            unsupported = each.unsupported and f"not assessed: {quoted(each.unsupported)}"
            properties.append((each.id, "; ".join(filter(None, (*remarks, unsupported)))))
    yield section("Properties", properties)
    if instances := [(name, "") for name in model.instances if name]:
        yield section("Instances", instances)
    cases = [(case.id, quoted(case.name) if case.name else "") for case in model.cases]
    yield section("Load cases", cases, "none: no results were found")
    if len(xyz := model.nodes.xyz):
        spans = (f"{axis} {at.min():.0f} to {at.max():.0f}" for axis, at in zip("xyz", xyz.T, strict=True))
        yield [f"## The model spans {', '.join(spans)} mm."]


def _shapeless_properties(model: Model) -> Iterable[list[str]]:
    for index, area in _shapeless(model).items():
        title = f"This property of {area:.0f} mm2 has no shape. As a stiffener it needs its true profile."
        selector = f"property = {quoted(model.properties[index].id)}"
        yield _example("[[assign]]", selector, 'profile = "HP 260x11"', title=title)


def _plating(model: Model) -> list[str]:
    """A selection of some shells: the smallest group, so that an example left as it is does least."""
    sizes = {name: len(group.shells) for name, group in model.groups.items() if name and len(group.shells)}
    return [f"group = {quoted(min(sizes, key=sizes.__getitem__))}"] if sizes else _one_shell(model)


def _one_shell(model: Model) -> list[str]:
    instance = model.instances[model.shells.instance[0]]
    return [f"elements = [{model.shells.ids[0]}]", *([f"instance = {quoted(instance)}"] if instance else [])]


def _assignments(model: Model) -> Iterable[list[str]]:
    if not len(model.shells):
        return
    block = ["[[assign]]", *_plating(model)]
    yield _prose(
        'An [[assign]] block selects by group, property, instance, elements = ["100-250"], '
        "box = { x = [0, 2400] } or all = true. An element must meet every selector. A later block wins."
    )
    title = f"Member types: {', '.join(MEMBER_TYPES)}."
    yield _example(*block, 'member = "deck"', 'model = "SP-A"', "yield = 235", title=title)
    stiffener = ['profile = "T 300x10+100x15"', 'ends = "continuous"', "span = 2400"]
    title = "A mesh that is too coarse to show the panels and their stiffeners."
    yield _example(*block, "panel = { a = 2400, b = 800 }", *stiffener, title=title)
    title = "An opening that is not in the mesh."
    yield _example(*block, "opening = { length = 600, depth = 400, reinforced = false }", title=title)
    title = 'Pillars: member = "pillar", "strut" or "cross-tie" declares one that is not recognised.'
    yield _example(*block, 'column_ends = "pinned"', "column_length = 3000", title=title)
    yield _example("[[assign]]", *_one_shell(model), "exclude = true", title="What needs no check.")
    title = "A support that the mesh lacks: a selection's border, plane = { x = 2400 } or nodes = [11, 95]."
    yield _example("[[boundary]]", *_plating(model), title=title)


def _load_cases(model: Model) -> Iterable[list[str]]:
    if not model.cases or not len(model.shells):
        yield ["## With results, fepost init also shows [[case]], [[combination]] and [[pressure]] blocks."]
        return
    ids = [quoted(case.id) for case in model.cases[:2]]
    yield _example("[[case]]", f"id = {ids[0]}", 'criterion = "AC-1"')
    factors = ", ".join(f"{name} = 1.0" for name in ids)
    yield _example("[[combination]]", 'id = "combined"', f"factors = {{ {factors} }}", 'criterion = "AC-1"')
    direction = f'direction = "+{"xyz"[abs(model.geometry.normal[0]).argmax()]}"'
    yield _example("[[pressure]]", f"case = {ids[0]}", *_one_shell(model), "kpa = 100", direction)
