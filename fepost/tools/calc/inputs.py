"""What the rule set is given for each row of a table. A skipped row becomes NaN throughout."""

from dataclasses import dataclass, replace
from itertools import permutations

import numpy as np

from fepost.job.plan import KIND_AS_PLATE, Structure
from fepost.model.arrays import Bools, Floats, Ints
from fepost.model.sizes import LARGEST, SMALLEST, is_absurd
from fepost.rules import Edges, Plates, Stresses
from fepost.rules.asking import conventions
from fepost.rules.interface import PanelSet, RuleSet
from fepost.rules.shapes import END_NAMES, Curvature, Profile, Stiffeners, end_fields
from fepost.tools.calc.columns import REQUIRED, UNITS
from fepost.tools.calc.sheet import Sheet

_MODELS = {"UP-B": 0, "UP-A": 1, "SP-B": 2, "SP-A": 3}
_PROFILES = {each.name.lower(): each for each in Profile}
_ENDS = {name: code for code, name in enumerate(END_NAMES)}
_STRUCTURES = {each.name.lower().replace("_", " "): each for each in Structure}
_SIDES = {"none": 0, "long": 1, "short": 2}
# By free edge, then by clamped edges: none, long, short, all.
_EDGES = np.array(
    [
        [Edges.SIMPLY_SUPPORTED, Edges.LONG_CLAMPED, Edges.SHORT_CLAMPED, Edges.ALL_CLAMPED],
        [Edges.LONG_FREE, Edges.LONG_FREE_CLAMPED, -1, -1],
        [Edges.SHORT_FREE, -1, Edges.SHORT_FREE_CLAMPED, -1],
    ]
)
_POSITIVE = (
    "a b t yield E hw tw span tripping_span u_inside u_between radius yield_stiffener f_long f_tran "
    "safety_factor safety_factor_stiffener l2 t2"
)
# Wide enough for any metal; a value outside is in another unit.
_RANGES = {"yield": (10, 5000), "yield_stiffener": (10, 5000), "E": (5000, 1e6)}


@dataclass(frozen=True, kw_only=True, eq=False)
class Inputs:
    """`plate_breadth` is less than the plates' own b where a thicker strake helps them."""

    panels: PanelSet
    stresses: Stresses
    plate_breadth: Floats
    kind: Ints
    lacks_stiffener: Bools  # an SP row without a profile
    ignores_stiffener: Bools  # a UP row with one


def read_inputs(sheet: Sheet, rules: RuleSet) -> Inputs:
    """S is NaN where none is given. Raises `InputError`, or `RuleInputError` with the row of the sheet."""
    _check_numbers(sheet)
    model = sheet.choice(
        "model", _MODELS if conventions(rules).has_methods else {"UP": 0, "SP": 2} | _MODELS, 0
    )
    checked_as = sheet.choice("checked_as", {"plating": 1, "web": 2}, 0)
    structure = sheet.choice("structure", _STRUCTURES, Structure.ORDINARY)
    is_stiffened = (model >= 2) & ~sheet.skipped
    profile = sheet.choice("profile", _PROFILES, Profile.NONE)
    is_side_shell = structure == Structure.SINGLE_SIDE_SHELL
    stiffeners = _stiffeners(sheet, np.where(is_stiffened, profile, Profile.NONE), is_side_shell)
    plates = Plates(
        **{name: _value(sheet, name) for name in ("a", "b", "t")},
        yield_stress=_value(sheet, "yield"),
        youngs_modulus=_value(sheet, "E", 206000.0),
        poisson_ratio=_value(sheet, "nu", 0.3),
        method_a=model % 2 == 1,
        edges=_edges(sheet),
        safety_factor=_value(sheet, "safety_factor"),
        corrosion=_value(sheet, "corrosion", 0.0),
        is_plating=checked_as == 1,
        is_web=checked_as == 2,
        in_double_skin=sheet.flag("double_skin"),
        f_tran=_value(sheet, "f_tran", 1.0),
        opening_a=_value(sheet, "opening_a", 0.0),
        opening_b=_value(sheet, "opening_b", 0.0),
        web_a=_value(sheet, "web_a", 0.0),
        web_b=_value(sheet, "web_b", 0.0),
    )
    plates = replace(plates, f_long=_value(sheet, "f_long", rules.edge_restraint(stiffeners, plates.t)))
    lacks_stiffener = is_stiffened & (profile == Profile.NONE)
    return Inputs(
        panels=PanelSet(plates=plates, stiffeners=stiffeners, curvature=_curvature(sheet)),
        stresses=_stresses(sheet, plates.poisson_ratio, is_stiffened),
        plate_breadth=_plate_breadth(sheet, plates),
        kind=KIND_AS_PLATE[structure],
        lacks_stiffener=lacks_stiffener,
        ignores_stiffener=~is_stiffened & ~sheet.skipped & (profile != Profile.NONE),
    )


def strake_breadth(l1: Floats, t1: Floats, l2: Floats, t2: Floats) -> Floats:
    """The breadth of a plate of two strakes, to be checked at the thinner t1 (BKI Sec.3 F, 3.1.3)."""
    return l1 + l2 * (t1 / t2) ** 1.5


def from_grillage(along: Floats, across: Floats, poisson_ratio: Floats) -> Floats:
    """A plate's stress from those of the beams of a grillage (BKI Sec.3 F, 5.2.2.5)."""
    return (along + poisson_ratio * across) / (1 - poisson_ratio**2)


def _value(sheet: Sheet, name: str, default: Floats | float = np.nan) -> Floats:
    return np.where(sheet.skipped, np.nan, sheet.number(name, default))


def _check_numbers(sheet: Sheet) -> None:
    for name in REQUIRED:
        is_empty = np.isnan(sheet.number(name)) if name in UNITS else sheet.words(name) == ""
        remedy = "Write 0 for no stress." if name in ("sigma_x", "sigma_y", "tau") else ""
        sheet.refuse(name, is_empty, "is needed in every row", remedy)
    has_no_profile = np.isin(sheet.words("profile"), ("", "none"))
    for name in _POSITIVE.split():
        # A table may fill the stiffener's columns of a bare plate with zeros.
        is_idle = has_no_profile & (name in ("hw", "tw", "span", "tripping_span", "yield_stiffener"))
        sheet.refuse(name, (sheet.number(name) <= 0) & ~is_idle, "must be positive")
    for name in ("bf", "tf", "overhang", "corrosion"):
        sheet.refuse(name, sheet.number(name) < 0, "must not be negative")
    for name in (*_POSITIVE.split(), "bf", "tf", "overhang"):
        sheet.refuse(name, is_absurd(sheet.number(name)), f"must lie between {SMALLEST:g} and {LARGEST:g}")
    for name, (low, high) in _RANGES.items():
        value = sheet.number(name)
        sheet.refuse(
            name, (value > 0) & (value < low) | (value > high), f"must be in MPa, {low} to {high:.0f}"
        )
    a, b, t = (sheet.number(name) for name in ("a", "b", "t"))
    sheet.refuse("b", (b < t) & (b < 10), "must be in mm, as t is")
    sheet.refuse(
        "span", (sheet.number("span") < sheet.number("hw")) & (sheet.number("span") < 50), "must be in mm"
    )
    remedy = "Exchange a with b, and sigma_x with sigma_y."
    sheet.refuse("a", a < b * (1 - 1e-6), "must be the long edge, at least b", remedy)
    for name, other in (*permutations(("opening_a", "opening_b")), *permutations(("web_a", "web_b"))):
        is_lacking = (sheet.number(other) > 0) & (sheet.number(name, 0.0) == 0)
        sheet.refuse(name, is_lacking, f"is needed with {other}")


def _stiffeners(sheet: Sheet, profile: Ints, is_side_shell: Bools) -> Stiffeners:
    is_there, is_u = profile != Profile.NONE, profile == Profile.U
    has_flange = np.isin(profile, (Profile.ANGLE, Profile.TEE, Profile.U))
    needs = {"hw": is_there, "tw": is_there, "bf": has_flange, "tf": has_flange}
    for name, is_needed in (needs | {"u_inside": is_u, "u_between": is_u}).items():
        sheet.refuse(name, is_needed & ~(sheet.number(name) > 0), "must be positive for this profile")

    def size(name: str, applies: Bools = is_there, default: float = np.nan) -> Floats:
        return np.where(applies, sheet.number(name, default), default)

    ends, attached = end_fields(sheet.choice("ends", _ENDS, _ENDS["sniped"]))
    return Stiffeners(
        profile=profile,
        **{name: size(name) for name in ("hw", "tw", "span", "tripping_span")},
        **{name: size(name, has_flange, 0.0) for name in ("bf", "tf", "overhang")},
        **{name: size(name, is_u) for name in ("u_inside", "u_between")},
        ends=ends,
        attached_ends=attached,
        yield_stress=size("yield_stiffener"),
        safety_factor=size("safety_factor_stiffener"),
        on_side_shell=is_side_shell,
    )


def _edges(sheet: Sheet) -> Ints:
    edges = _EDGES[sheet.choice("free_edge", _SIDES, 0), sheet.choice("clamped", _SIDES | {"all": 3}, 0)]
    sheet.refuse("clamped", edges < 0, "can only name the edge opposite the free one")
    return np.maximum(edges, 0)


def _curvature(sheet: Sheet) -> Curvature:
    axis, radius = (
        sheet.choice("axis", {"a": 1, "b": 2}, 0),
        np.nan_to_num(_value(sheet, "radius"), nan=np.inf),
    )
    sheet.refuse("axis", np.isfinite(radius) & (axis == 0), "is needed with a radius, as a or b")
    sheet.refuse("radius", radius < sheet.number("t"), "must be in mm, as t is")
    return Curvature(radius=radius, axis_along_a=axis != 2, single_field=sheet.flag("single_field"))


def _stresses(sheet: Sheet, poisson_ratio: Floats, is_stiffened: Bools) -> Stresses:
    x, y, tau = (_value(sheet, name) for name in ("sigma_x", "sigma_y", "tau"))
    mean, is_grillage = _value(sheet, "sigma_x_mean", x), sheet.flag("grillage")
    sheet.refuse("tau", is_grillage & (tau != 0), "must be 0 for grillage stresses")
    x, y, mean = (
        np.where(is_grillage, from_grillage(along, across, poisson_ratio), along)
        for along, across in ((x, y), (y, x), (mean, y))
    )
    # In panels.csv, no pressure beside no result for the stiffener means that the pressure is unknown.
    is_unknown = is_stiffened & (sheet.text("panel") != "") & (sheet.text("eta_plate") != "")
    is_unknown &= sheet.text("eta_stiffener") == ""
    return Stresses(
        sigma_x=x,
        sigma_y=y,
        tau=tau,
        psi_x=_value(sheet, "psi_x", 1.0),
        psi_y=_value(sheet, "psi_y", 1.0),
        sigma_x_mean=mean,
        pressure=_value(sheet, "pressure", np.where(is_unknown, np.nan, 0.0)) / 1000,
        peak_at_free_edge=sheet.flag("peak_at_free_edge", True),
    )


def _plate_breadth(sheet: Sheet, plates: Plates) -> Floats:
    l2, t2 = _value(sheet, "l2"), _value(sheet, "t2")
    sheet.refuse("t2", ~np.isnan(l2) & ~(t2 >= plates.t), "must be given with l2, and be at least t")
    sheet.refuse("l2", ~np.isnan(t2) & ~(l2 < plates.b), "must be given with t2, and be less than b")
    return np.where(np.isnan(l2), plates.b, strake_breadth(plates.b - l2, plates.t, l2, t2))
