"""Writes a job file for a model: every key is commented out, and every example fits the model."""

import textwrap
from collections.abc import Iterable

import numpy as np

from fepost.job.member_types import MEMBER_TYPES
from fepost.job.rule_choice import choice_text, named_rules, option_range
from fepost.job.schema import Finding
from fepost.model import Model
from fepost.panels.fineness import MeshLimits
from fepost.panels.settings import FindingSettings
from fepost.rules.registry import DEFAULT, installed_rule_sets, rule_set_names

_WIDTH = 105


def job_template(model: Model) -> str:
    """The text of a job file that changes nothing until lines are uncommented. `model` is in mm."""
    paragraphs = [
        *_whole_model(model),
        *_rule_options(),
        *_listing(model),
        *_shapeless_properties(model),
        *_assignments(model),
        *_load_cases(model),
        [
            "## Proposals for the panels and stiffeners that fail.",
            *_keys(
                "[sizing]",
                "enabled = true",
                ("limit = 10000", "only so many are sized, the worst first"),
                ('catalogue = ["HP 200x9", "FB 150x12", "T 300x10+100x15"]', "replaces the standard one"),
            ),
        ],
        [
            "## Limits of the mesh check, at their defaults. The warp is in degrees.",
            "# [mesh_check]",
            *(f"# {name} = {value:g}" for name, value in vars(MeshLimits()).items()),
        ],
        [
            "## Thresholds of panel finding, at their defaults. Degrees, mm and mm2.",
            "# [finding]",
            *(f"# {name} = {getattr(FindingSettings(), name):g}" for name in Finding.model_fields),
        ],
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
    return [f"## {line}" for line in textwrap.wrap(text, _WIDTH, break_on_hyphens=False)]


def _keys(*lines: str | tuple[str, str]) -> list[str]:
    """Commented keys, each with its remark."""
    return [f"# {each}" if isinstance(each, str) else f"# {each[0]:<34} # {each[1]}" for each in lines]


def _whole_model(model: Model) -> Iterable[list[str]]:
    deck = f" for {quoted(model.files[0].name)}" if model.files else ""
    yield [
        f"## fepost job{deck}. Use it with: fepost check DECK --job FILE",
        '## Remove the "# " before a line to use it. The values are examples, not advice for this ship.',
        "## Lengths are in mm, stresses in MPa and pressures in kPa, whatever the units of the deck.",
    ]
    names = rule_set_names()
    criteria = list(named_rules(DEFAULT).criteria)
    units = f"units = {quoted(model.units.name if model.units else 'mm-N')}"
    is_given = model.units is not None and not model.units.inferred
    cases = ", ".join(quoted(case.id) for case in model.cases[:3])
    yield [
        "## For the whole model. These keys must stay above the first block.",
        *([units] if is_given else _keys((units, "of the deck, as inferred"))),
        *_keys(
            (f"rules = {quoted(names[0])}", ", ".join(names)),
            (f"criterion = {quoted(criteria[0])}", f"{', '.join(criteria)}; other rule sets: see below"),
            ('method = "B"', "S35: A or B, where no member type or model is given"),
            ("yield = 235", "replaces the deck's"),
            ("corrosion = 1.5", 'or "bki" for BKI\'s formula'),
            ('mesh = "gross"', '"net" if the addition is off the modelled thicknesses already'),
            ("safety_factor = 1.1", "default: the rule set's"),
            ("von_mises_share = 0.8", "screening limit over yield; or von_mises_limit in MPa"),
            ("bulk_carrier_over_150m = false", "rules bki: S = 1.05 for the stiffeners round the holds"),
            *([(f"cases = [{cases}]", "default: all, with the combinations")] if cases else []),
        ),
    ]


def _rule_options() -> Iterable[list[str]]:
    """The keys are not ready to be uncommented, as each is valid under one rule set only."""
    lines = _prose(
        "The options of the chosen rule set: copy them below [options]. A [[case]] or [[combination]] may "
        "have its own, as options = { NAME = VALUE }. `fepost rules` explains them."
    )
    lines += _keys("[options]")
    for rules in installed_rule_sets()[0]:
        if rules.options:
            lines += _prose(f"For rules = {quoted(rules.name)}, with criterion {', '.join(rules.criteria)}:")
            for name, option in rules.options.items():
                lines.append(f"##   {f'{name} = {choice_text(option.default)}':<31} # {option_range(option)}")
    yield lines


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
        yield [
            "## This property has no shape. As a stiffener it is not assessed until it has its true profile.",
            *_keys(
                "[[assign]]",
                f"property = {quoted(model.properties[index].id)}",
                ('profile = "HP 260x11"', f"an example; the deck's area is {area:.0f} mm2"),
            ),
        ]


def _plating(model: Model) -> str:
    """A selector of some shells: the smallest group, so that an example left as it is does least."""
    sizes = {name: len(group.shells) for name, group in model.groups.items() if name and len(group.shells)}
    return f"group = {quoted(min(sizes, key=sizes.__getitem__))}" if sizes else _one_shell(model)[0]


def _one_shell(model: Model) -> list[str]:
    instance = model.instances[model.shells.instance[0]]
    return [f"elements = [{model.shells.ids[0]}]", *([f"instance = {quoted(instance)}"] if instance else [])]


def _assignments(model: Model) -> Iterable[list[str]]:
    if not len(model.shells):
        return
    has_group = _plating(model).startswith("group")
    plating = ["[[assign]]", *([_plating(model)] if has_group else _one_shell(model))]
    yield _prose(
        'An [[assign]] block selects by group, property, instance, elements = ["100-250"], '
        "box = { x = [0, 2400] } or all = true. An element must meet every selector. A later block wins."
    )
    yield [
        *_prose(f"Member types: {', '.join(MEMBER_TYPES)}."),
        *_keys(
            *plating,
            ('member = "deck"', "sets the model as the rule's table does"),
            ('model = "SP-A"', "or give it yourself: SP-A, SP-B, UP-A, UP-B"),
            ("yield = 235", "also corrosion, mesh and safety_factor"),
        ),
    ]
    yield [
        "## A mesh that is too coarse to show the panels and their stiffeners.",
        *_keys(
            *plating,
            "panel = { a = 2400, b = 800 }",
            ('profile = "T 300x10+100x15"', 'or "FB 200x12", "HP 260x11", "L 186x9+90x14"'),
            ('ends = "continuous"', "continuous, sniped-one, sniped"),
            ("span = 2400", "also tripping_span"),
        ),
    ]
    yield [
        "## An opening that is not in the mesh.",
        *_keys(*plating, "opening = { length = 600, depth = 400, reinforced = false }"),
    ]
    yield [
        '## Pillars: member = "pillar", "strut" or "cross-tie" declares one that is not recognised.',
        *_keys(*plating, ('column_ends = "pinned"', "pinned, fixed-one, fixed"), "column_length = 3000"),
    ]
    yield [
        "## Leave elements out of the verdict.",
        *_keys("[[assign]]", *_one_shell(model), "exclude = true"),
    ]
    yield [
        "## A support that the mesh lacks: a selection's border, plane = { x = 2400 } or nodes = [11, 95].",
        *_keys("[[boundary]]", *plating[1:]),
    ]


def _load_cases(model: Model) -> Iterable[list[str]]:
    if not model.cases or not len(model.shells):
        yield ["## With results, fepost init also shows [[case]], [[combination]] and [[pressure]] blocks."]
        return
    ids = [quoted(case.id) for case in model.cases[:2]]
    yield [
        "## A criterion, or options, by load case.",
        *_keys("[[case]]", f"id = {ids[0]}", 'criterion = "AC-1"'),
    ]
    factors = ", ".join(f"{name} = 1.0" for name in ids)
    yield [
        "## A sum of solved cases.",
        *_keys("[[combination]]", 'id = "combined"', f"factors = {{ {factors} }}", 'criterion = "AC-1"'),
    ]
    axis = "xyz"[abs(model.geometry.normal[0]).argmax()]
    yield [
        "## A lateral pressure that replaces the deck's in the stiffener check. The stresses stay as solved.",
        *_keys(
            "[[pressure]]",
            f"case = {ids[0]}",
            *_one_shell(model),
            "kpa = 100",
            (f'direction = "+{axis}"', "the way it pushes; or towards / away_from = [x, y, z]"),
        ),
    ]
