"""The keys of a job file, from the schema, and the member types."""

from collections.abc import Collection, Iterator
from typing import Any, get_args, get_origin

from markup import code, page, split_default, table
from pydantic.fields import FieldInfo

from fepost.job.member_types import MEMBER_TYPES, MemberType
from fepost.job.plan import Structure
from fepost.job.rule_choice import choice_text
from fepost.job.schema import TABLES, JobFile, Material, Selection, Table, keys_of

# What a member type changes beside its panel model.
EFFECTS = {
    Structure.ORDINARY: "",
    Structure.HULL_ENVELOPE: "The hull envelope's slenderness limit.",
    Structure.INNER_PLATING: "The slenderness limit of inner plating.",
    Structure.SINGLE_SIDE_SHELL: "The check of vertically stiffened single side shell.",
    Structure.PRIMARY_MEMBER: "Never a stiffener, and ends a span.",
    Structure.BRACKET: "Never a stiffener; the slenderness limit of brackets.",
    Structure.CORRUGATION: "Horizontal, or on a lower stool.",
    Structure.CORRUGATION_WITHOUT_STOOL: "The default for a corrugation, with the lower allowable.",
    Structure.CORRUGATION_SUPPORT: "What carries a corrugation without stool: a corrugation's allowable.",
    **dict.fromkeys((Structure.PILLAR, Structure.STRUT, Structure.CROSS_TIE), "A column with its allowable."),
}


def job_page() -> str:
    return page(
        "# Job keys",
        "Lengths are in mm, stresses in MPa and pressures in kPa. Keys are lower case; names and values may "
        "be in any case. [Write a job](../how-to/job.md) has examples.",
        _section("The whole model", JobFile),
        _section("Selections", Selection),
        *(_section(f"`{_header(key)}`", kind) for key, kind in TABLES.items()),
        _member_types(),
    )


def _header(key: str) -> str:
    """`[[assign]]` for blocks, `[sizing]` for a table of the job, and `box` for one within a block."""
    if key not in keys_of(JobFile):
        return key
    return f"[[{key}]]" if get_origin(keys_of(JobFile)[key].annotation) is list else f"[{key}]"


def _section(title: str, kind: type[Table]) -> str:
    shared: Collection[str] = ()
    notes = [kind.__doc__ or ""]
    if kind is not Selection and issubclass(kind, Selection):
        shared = [*keys_of(Selection)]
        notes.append("It takes a [selection](#selections).")
    if kind is not JobFile and issubclass(kind, Material):
        shared = [*shared, *keys_of(Material)]
        notes.append(
            f"It may also set {code(keys_of(Material))}, as for [the whole model](#the-whole-model)."
        )
    rows = [_row(key, field) for key, field in keys_of(kind).items() if key not in shared]
    return page(f"## {title}", " ".join(notes), table(("Key", "Meaning", "Range", "Default"), rows))


def _row(key: str, field: FieldInfo) -> tuple[str, str, str, str]:
    if key in TABLES:
        return f"[`{_header(key)}`](#{key})", TABLES[key].__doc__ or "", "", ""
    meaning, default = split_default(field.description or "")
    if field.is_required():
        default = "required"
    elif isinstance(field.default, bool | int | float):
        default = f"`{choice_text(field.default)}`"
    limits = limits_of(field)
    is_bounded = "low" in limits and limits["low"] >= 0
    span = f"{limits['low']:g} to {limits['high']:g} {limits['unit']}" if is_bounded else ""
    return f"`{key}`", meaning, span.strip().replace(" ", "&nbsp;"), default


def limits_of(field: FieldInfo) -> dict[str, Any]:
    """What the key's `within` or `one_of` was given; empty if it has neither."""

    def parts(annotation: Any) -> Iterator[Any]:
        for each in get_args(annotation):
            yield from (each, *parts(each))

    checks = (getattr(each, "func", None) for each in (*field.metadata, *parts(field.annotation)))
    return next((check.keywords for check in checks if hasattr(check, "keywords")), {})


def _member_types() -> str:
    alike: dict[MemberType, list[str]] = {}
    for name, member in MEMBER_TYPES.items():
        alike.setdefault(member, []).append(name)
    rows = [
        (code(names), member.model, ("plating", "web", "")[member.is_web], _effects(member))
        for member, names in alike.items()
    ]
    return page(
        "## Member types",
        "The models follow BKI Sec.3 F, Table 3.7. It does not name topside slopes, coamings or stools, "
        "which count as regularly stiffened plating. Some rule sets check "
        "[plating and webs](../method/rule-sets.md#plating-and-webs) differently.",
        table(("`member`", "Model", "Counts as", "Also"), rows),
    )


def _effects(member: MemberType) -> str:
    shells = " Line elements on it stay its stiffeners." if member.shells_only else ""
    hold = " Borders a hold, for `bulk_carrier_over_150m`." if member.borders_hold else ""
    return EFFECTS[member.structure] + shells + hold
