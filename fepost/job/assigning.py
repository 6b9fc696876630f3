"""What each element is given: by the top-level keys, the [[assign]] blocks in order, then the options."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fepost.job.blocks import block_of
from fepost.job.member_types import MEMBER_TYPES
from fepost.job.options import Options
from fepost.job.plan import Assignments, Block, Setting, Source, Structure
from fepost.job.reading import Job
from fepost.job.record import as_written
from fepost.job.schema import COLUMN_ENDS, Assign, Material, Selection, keys_of
from fepost.job.selection import Selector
from fepost.model.arrays import Bools, Ints
from fepost.panels.members import Profile, Profiles
from fepost.rules.asking import conventions
from fepost.rules.interface import RuleSet
from fepost.rules.shapes import END_NAMES

# By the number of tripping brackets on the adjacent frames (BKI Sec.3 F, 5.2.2.3).
_F_TRAN = (1.15, 1.25, 1.33)
_PROFILE_FIELDS = ("kind", "hw", "tw", "bf", "tf", "overhang")
_FIELD_OF = {key: "yield_stress" if key == "yield" else key for key in keys_of(Assign)}
_NO_SETTINGS = (*Selection.model_fields, "flange_overhang")
_OPTION_OF = {"yield_stress": "--yield", "method_a": "--method", "corrosion": "--corrosion"}
_OF_MODEL = ("stiffened", "method_a", "typed_method_a", "model_source", "method_source")
_NOT_GIVEN: dict[str, Any] = {
    **dict.fromkeys(("excluded", "corrosion_by_formula", "mesh_is_net", "opening_reinforced"), False),
    **dict.fromkeys(("rigid_edge", "single_curved_field", "borders_hold"), False),
    **dict.fromkeys(("structure", "stiffened", "method_a", "is_web", "duty"), np.int8(-1)),
    **dict.fromkeys(("ends", "fixed_ends", "as_column", "member"), np.int8(-1)),
    **dict.fromkeys(("yield_stress", "corrosion", "safety_factor", "stiffener_safety_factor"), np.nan),
    **dict.fromkeys(("von_mises_limit", "von_mises_share", "corrosion_minimum"), np.nan),
    "mesh_is_half": False,
    **dict.fromkeys(("span", "tripping_span", "column_length", "f_tran"), np.nan),
    **dict.fromkeys(("panel_a", "panel_b", "opening_a", "opening_b"), np.nan),
    **dict.fromkeys(_PROFILE_FIELDS, np.nan),
    **dict.fromkeys(("model_source", "method_source"), np.int8(Source.NONE)),
    "typed_method_a": np.int8(-1),
    "kind": np.int8(Profile.UNKNOWN),
}


class _Cells:
    """The settings of every cell. A setting takes memory only once its cells differ."""

    def __init__(self, count: int) -> None:
        self._count = count
        self._values = {name: np.array(value) for name, value in _NOT_GIVEN.items()}

    def __getitem__(self, name: str) -> NDArray[Any]:
        return np.broadcast_to(self._values[name], self._count)

    def set(self, values: dict[str, Any], where: Bools | None = None) -> None:
        for name, value in values.items():
            held = self._values[name]
            if where is None or where.all():
                self._values[name] = np.array(value, held.dtype)
            elif held.ndim:
                held[where] = value
            elif where.any() and held != value:
                self._values[name] = np.where(where, np.array(value, held.dtype), held)


def assign(
    selector: Selector, options: Options, rules: RuleSet
) -> tuple[Assignments, list[Block], list[str]]:
    """The assignments, the record of each block, and warnings."""
    job, cells, blocks = selector.job, _Cells(selector.count), []
    cells.set(_material_values(job.keys))
    if job.keys.method:
        cells.set({"method_source": Source.WHOLE_MODEL})
    book, bracketed = conventions(rules), []
    for index, block in enumerate(job.keys.assign):
        chosen = selector.cells(block, ("assign", index))
        blocks.append(block_of(selector, "assign", index, chosen))
        if block.panel or block.opening or block.model:
            selector.shells(block, ("assign", index))
        if block.member:
            _set_member(cells, block.member, chosen, len(selector.model.shells), job.keys.method)
            if not book.waives_up_stiffeners and MEMBER_TYPES[block.member].model.startswith("UP"):
                cells.set({"stiffened": -1}, chosen)
        cells.set(_block_values(block), chosen)
        if block.model:
            cells.set({"model_source": Source.BLOCK}, chosen)
        if block.model or block.method:
            cells.set({"method_source": Source.BLOCK}, chosen)
        if block.tripping_brackets:
            bracketed.append((index, chosen))

    if job.keys.assign:
        is_side_shell = cells["structure"] == Structure.SINGLE_SIDE_SHELL
        for index, chosen in bracketed:
            if not is_side_shell[chosen].any():
                raise job.error(
                    ("assign", index, "tripping_brackets"),
                    'tripping_brackets is only for member = "single-side-shell"',
                    "For a stiffener's torsional span, give tripping_span.",
                )
        cells.set({"f_tran": np.nan}, ~is_side_shell & ~np.isnan(cells["f_tran"]))
        cells.set({"f_tran": _F_TRAN[0]}, is_side_shell & np.isnan(cells["f_tran"]))
    if job.keys.bulk_carrier_over_150m and (factor := book.bulk_carrier_stiffener_factor):
        is_unset = np.isnan(cells["safety_factor"]) & np.isnan(cells["stiffener_safety_factor"])
        cells.set({"stiffener_safety_factor": factor}, cells["borders_hold"] & is_unset)

    warnings = _override(cells, options, has_blocks=bool(job.keys.assign))
    blocks = [
        block.with_settings(list(_settings(job, index, blocks, cells, options)))
        for index, block in enumerate(blocks)
    ]
    inner = (*_PROFILE_FIELDS, "borders_hold", "member")
    plain = {name: cells[name] for name in _NOT_GIVEN if name not in inner}
    profiles = Profiles(**{name: cells[name] for name in _PROFILE_FIELDS})
    return Assignments(profiles=profiles, **plain), blocks, warnings


def _settings(
    job: Job, index: int, blocks: list[Block], cells: _Cells, options: Options
) -> Iterator[Setting]:
    """Each key of a block, with the cells that still have its value once all is applied."""
    written, selected = job.written["assign"], blocks[index].cells
    for key in (key for key in written[index] if key not in _NO_SETTINGS):
        value = getattr(job.keys.assign[index], _FIELD_OF[key])
        values = _block_values(Assign.model_construct(**{key: value}))
        kept, text = _keeping(values, selected, cells), as_written({key: written[index][key]})
        if len(kept):
            yield Setting(key, value, text, kept)
        elif values.keys() & _material_values(options).keys():
            yield Setting(key, value, text, kept, "an option of the command replaces it")
        else:
            later = (each.cells for at, each in enumerate(blocks) if at > index and key in written[at])
            is_shadowed = any(len(each) >= len(selected) and selected[0] in each for each in later)
            yield Setting(key, value, text, kept, is_shadowed=is_shadowed)


def _keeping(values: dict[str, Any], selected: Ints, cells: _Cells) -> Ints:
    for name, value in values.items():
        # A model still chooses SP or UP where only its method is replaced.
        if not np.isnan(value) and not (name == "method_a" and "stiffened" in values):
            selected = selected[cells[name][selected] == value]
    return selected


def _set_member(cells: _Cells, name: str, chosen: Bools, shells: int, usual_method: str | None) -> None:
    """Give the chosen cells a member type, which replaces all that an earlier one implied."""
    member = MEMBER_TYPES[name]
    if member.model:
        values = _model_values(member.model)
        values |= dict.fromkeys(("model_source", "method_source"), Source.MEMBER_TYPE)
        values["typed_method_a"] = values["method_a"]
    else:
        values = {name: _NOT_GIVEN[name] for name in _OF_MODEL}
        if usual_method:
            values |= {"method_a": usual_method == "A", "method_source": Source.WHOLE_MODEL}
    cells.set(values, chosen)
    cells.set({"borders_hold": member.borders_hold, "is_web": member.is_web, "duty": member.duty}, chosen)
    if member.shells_only:
        chosen = chosen & (np.arange(len(chosen)) < shells)
    cells.set({"structure": member.structure}, chosen)


def _model_values(model: str) -> dict[str, Any]:
    return {"stiffened": model.startswith("SP"), "method_a": model.endswith("A")}


def _material_values(keys: Material | Options) -> dict[str, Any]:
    values: dict[str, Any] = {"yield_stress": keys.yield_stress}
    if keys.method:
        values["method_a"] = keys.method == "A"
    if keys.corrosion is not None:
        by_formula = keys.corrosion == "bki"
        values |= {"corrosion": np.nan if by_formula else keys.corrosion, "corrosion_by_formula": by_formula}
    if isinstance(keys, Material):
        values |= {"safety_factor": keys.safety_factor, "corrosion_minimum": keys.corrosion_minimum}
        if keys.mesh:
            values |= {"mesh_is_net": keys.mesh == "net", "mesh_is_half": keys.mesh == "half"}
        if keys.von_mises_limit or keys.von_mises_share:  # either replaces both
            values |= {name: getattr(keys, name) or np.nan for name in ("von_mises_limit", "von_mises_share")}
    return {name: value for name, value in values.items() if value is not None}


def _block_values(block: Assign) -> dict[str, Any]:
    values = _material_values(block) | {
        "member": block.member and list(MEMBER_TYPES).index(block.member),
        "excluded": block.exclude,
        "stiffener_safety_factor": block.stiffener_safety_factor,
        "ends": block.ends and END_NAMES.index(block.ends),
        "span": block.span,
        "column_length": block.column_length,
        "tripping_span": block.tripping_span,
        "rigid_edge": block.rigid_edge,
        "f_tran": block.tripping_brackets and _F_TRAN[int(block.tripping_brackets)],
        "single_curved_field": block.single_curved_field,
        "fixed_ends": block.column_ends and COLUMN_ENDS.index(block.column_ends),
        "as_column": block.column,
    }
    if block.model:
        values |= _model_values(block.model)
    if block.profile:
        values |= {**block.profile._asdict(), "overhang": block.flange_overhang or 0.0}
    if block.panel:
        values |= {"panel_a": block.panel.a, "panel_b": block.panel.b}
    if opening := block.opening:
        values |= {"opening_a": opening.length, "opening_b": opening.depth}
        values["opening_reinforced"] = opening.reinforced
    return {name: value for name, value in values.items() if value is not None}


def _override(cells: _Cells, options: Options, *, has_blocks: bool) -> list[str]:
    """Apply the options. One that flattens what the blocks set apart is easily given by mistake."""
    values, warnings = _material_values(options), []
    for name, option in _OPTION_OF.items():
        if has_blocks and name in values:
            held = cells[name]
            differs = (held >= 0) & (held != values[name])
            if name == "corrosion":
                differs |= cells["corrosion_by_formula"]
            if count := np.count_nonzero(differs):
                warnings.append(f"{option} replaces what the job gives {count} element(s).")
    cells.set(values)
    if options.method:
        cells.set({"method_source": Source.WHOLE_MODEL})
    return warnings
