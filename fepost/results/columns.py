"""Every column of the tables and every field of the mesh, each described once.

The tables, the mesh, `explain`, `calc`, the viewer and the manual all follow this list.
"""

from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fepost.results.findings import STATUS_NAMES, Table, member_status
from fepost.results.lookup import texts

PANEL, STIFFENER, PILLAR, SLENDERNESS = ("panel",), ("stiffener",), ("pillar",), ("slenderness",)
CALC = ("calc",)  # only in the table that `fepost calc` reads
PLATED = PANEL + STIFFENER
ALL = PLATED + PILLAR
EVERY = ALL + SLENDERNESS
# What a cell shows.
OF_WORST = "the value of its worst member"  # only for a column of `ALL`
HIGHEST = "the highest value of its members"
OF_PANEL = "the value of its panel"
ELEMENT = "its own value"
EIGEN_MODE = "eigenvalue (fepost's own)"
TRUE_OUTLINE = "true outline"
"""The `field` of a panel that the rule cannot idealise. Its check has a size, but no result of the rule."""
OPTION_PREFIX = "option_"
"""Before the name of a rule set's option, it makes that of a column."""


@dataclass(frozen=True)
class Eta:
    """Marks the utilisation factor of one way to fail. It is the rule set's, unless `mode` is given.

    That is the failure mode of a check of fepost's own. `module` names one in `fepost.assess.buckling`.
    """

    module: str = ""
    mode: str = ""


@dataclass(frozen=True)
class Column:
    """A column of the `tables`; with `field`, a cell array of the mesh.

    Its values are the rule set's input `given`, or a `formula` of the columns before it, or else what the
    step that finds them hands in under its name.
    """

    unit: str
    meaning: str
    tables: tuple[str, ...] = ()
    given: str = ""
    _: KW_ONLY
    field: str = ""
    formula: Callable[[Table], NDArray[Any]] | None = None
    eta: Eta | None = None


def status_column(table: Table) -> NDArray[Any]:
    """Each member's status in words."""
    return texts(STATUS_NAMES, member_status(table))


def _field(unit: str, meaning: str) -> Column:
    return Column(unit, meaning, field=ELEMENT)


# In the order of panels.csv. Stored results know own checks by their order here, so add those at the end.
COLUMNS = {
    "panel": Column("", "panel id", PLATED),
    "stiffener": Column("", "stiffener id: one span between primary supporting members", STIFFENER),
    "pillar": Column("", "id of a pillar, strut, cross tie or corrugation as a column", PILLAR),
    "group": Column("", "the smallest named group that holds most of the member", EVERY),
    "shape": Column("", "rectangular, irregular, triangular, curved or opening", PANEL, field=OF_PANEL),
    "role": Column("", "stiffener, face plate or girder", STIFFENER),
    "model": Column(
        "", "panel model: SP (stiffened) or UP; under S35 with its method, A or B", PLATED, field=OF_PANEL
    ),
    "case": Column("", "governing load case", ALL, field=OF_WORST),
    "mode": Column("", "governing failure mode", ALL, field=OF_WORST),
    "a": Column("mm", "long edge of the equivalent rectangle", PLATED, "plates.a"),
    "b": Column("mm", "short edge of the equivalent rectangle", PLATED, "plates.b"),
    "t": Column("mm", "net thickness", PLATED, "plates.t"),
    "yield": Column("MPa", "yield stress", ALL, "plates.yield_stress"),
    "sigma_x": Column("MPa", "reference stress along a, compression positive", PLATED, field=OF_PANEL),
    "sigma_y": Column("MPa", "reference stress along b, compression positive", PLATED, field=OF_PANEL),
    "psi_y": Column("", "edge stress ratio of sigma_y", PLATED, field=OF_PANEL),
    "tau": Column("MPa", "reference shear stress", PLATED, field=OF_PANEL),
    "pressure": Column(
        "kPa", "mean lateral pressure, positive on the face without the stiffener", PLATED, field=OF_PANEL
    ),
    "profile": Column("", "the stiffener: flat, bulb, angle, tee or u", PLATED),
    "hw": Column("mm", "web height without the flange; the full height of a bulb", PLATED, "stiffeners.hw"),
    "tw": Column("mm", "net web thickness", ALL, "stiffeners.tw"),
    "bf": Column("mm", "flange breadth", PLATED, "stiffeners.bf"),
    "tf": Column("mm", "net flange thickness", ALL, "stiffeners.tf"),
    "span": Column("mm", "span of the stiffener", PLATED, "stiffeners.span"),
    "ends": Column(
        "", "continuous, bracketed, simply-supported or sniped; with -one, the other end is fixed", PLATED
    ),
    "sigma_x_mean": Column("MPa", "mean stress along a", PLATED),
    "f_long": Column("", "edge restraint factor F_long", PLATED, "plates.f_long"),
    "section": Column("", "shape of the cross-section", PILLAR),
    "length": Column("mm", "unsupported length", PILLAR, "pillars.length"),
    "depth": Column("mm", "net overall depth or diameter", PILLAR, "pillars.depth"),
    "breadth": Column("mm", "net overall breadth", PILLAR, "pillars.breadth"),
    "end_factor": Column("", "f: 1 pinned, 2 one end fixed, 4 both", PILLAR, "pillars.end_factor"),
    "sigma": Column("MPa", "mean axial stress, compression positive", PILLAR),
    "eta_plate": Column("", "utilisation factor of the plate", PANEL, field=HIGHEST, eta=Eta()),
    "eta_stiffener": Column("", "utilisation factor of the stiffener", PLATED, field=HIGHEST, eta=Eta()),
    "eta_overall": Column(
        "", "utilisation factor of the stiffened panel as a whole", PLATED, field=HIGHEST, eta=Eta()
    ),
    "eta_rule": Column(
        "", "the rule's own utilisation factor, which `calc` reproduces", PANEL, field=OF_PANEL
    ),
    "eigenvalue": Column(
        "", "elastic buckling factor of the true outline and stresses, where solved", PANEL, field=OF_PANEL
    ),
    "eigenvalue_rule": Column("", "that of the rule's rectangle under its reference stresses", PANEL),
    "sigma_rep": Column("MPa", "highest mean von Mises stress over a disc of half the panel's width", PANEL),
    "eta_eigen": Column(
        "",
        "utilisation factor from that eigenvalue, by fepost's own method",
        PANEL,
        field=HIGHEST,
        eta=Eta(mode=EIGEN_MODE),
    ),
    "eigen_counts": Column("", "whether eta_eigen counts: not where the rule's rectangle holds good", PANEL),
    "eta_act": Column("", "highest utilisation factor of all modes", ALL, field=OF_WORST),
    "eta_all": Column("", "allowable utilisation factor", ALL, field=OF_WORST),
    "utilisation": Column("", "eta_act / eta_all", ALL, field=OF_WORST),
    "utilisation_rule": Column("", "highest utilisation of any load case by the rule alone", PANEL),
    "unmet": Column("", "the failed or open requirement of the account that keeps it from a pass", ALL),
    "status": Column("", "pass, fail or not assessed", EVERY, field=ELEMENT, formula=status_column),
    "reason": Column("", "why the member is not assessed", ALL, field=ELEMENT),
    "criterion": Column("", "acceptance criterion of the governing case", ALL),
    "elements": Column("", "number of elements", ALL),
    "element": Column("", "the member's lowest-numbered element", ALL),
    "property": Column("", "property of the member's lowest-numbered element", ALL),
    "x": Column("mm", "centroid", ALL),
    "y": Column("mm", "centroid", ALL),
    "z": Column("mm", "centroid", ALL),
    "end_reasons": Column("", "what the mesh shows at the two ends of the span", STIFFENER),
    "bounded_by": Column("", "what bounds the two long edges, then the two short ones", PANEL),
    "f_tran": Column("", "edge restraint factor F_tran", PLATED, "plates.f_tran"),
    "section_area": Column("mm2", "area of the cross-section as modelled", PILLAR, "pillars.area"),
    "E": Column("MPa", "Young's modulus", ALL, "plates.youngs_modulus"),
    "nu": Column("", "Poisson's ratio", PLATED, "plates.poisson_ratio"),
    "safety_factor": Column("", "partial safety factor S", PLATED, "plates.safety_factor"),
    "opening_a": Column(
        "mm", "size along a of an opening that is not in the mesh", PANEL, "plates.opening_a"
    ),
    "opening_b": Column("mm", "its size along b", PANEL, "plates.opening_b"),
    "web_a": Column(
        "mm", "for a strip beside that opening, the long edge of the whole web", PANEL, "plates.web_a"
    ),
    "web_b": Column("mm", "its short edge", PANEL, "plates.web_b"),
    "psi_x": Column("", "edge stress ratio of sigma_x", PLATED),
    "tripping_span": Column(
        "mm",
        "longest gap between tripping brackets, where it is not the span",
        PLATED,
        "stiffeners.tripping_span",
    ),
    "overhang": Column("mm", "flange overhang of an L2 profile", PLATED, "stiffeners.overhang"),
    "u_inside": Column("mm", "plating inside a U stiffener", PLATED, "stiffeners.u_inside"),
    "u_between": Column("mm", "plating between two U stiffeners", PLATED, "stiffeners.u_between"),
    "yield_stiffener": Column("MPa", "yield stress of the stiffener", PLATED, "stiffeners.yield_stress"),
    "safety_factor_stiffener": Column(
        "", "S of the stiffener, where it is not the plate's", PLATED, "stiffeners.safety_factor"
    ),
    "t_gross": Column("mm", "thickness before the corrosion addition is taken off", PLATED),
    "corrosion": Column("mm", "corrosion addition, which is off t already", PLATED, "plates.corrosion"),
    "stress_scale": Column(
        "", "gross over net section of its elements, by which their stresses are raised", ALL
    ),
    "checked_as": Column("", "plating or web, where both the job's member type and the mesh say so", PANEL),
    "double_skin": Column("", "whether it is plating of a double bottom or side, where the rule asks", PANEL),
    "free_edge": Column("", "the edge that is free: long, short or none", PLATED),
    "radius": Column("mm", "radius of a curved panel", PANEL, "curvature.radius"),
    "axis": Column("", "the edge along a curved panel's axis: a or b", PANEL),
    "single_field": Column("", "whether a curved panel counts as a single field between plane ones", PANEL),
    "clamped": Column("", "the edges that are clamped", PLATED),
    "peak_at_free_edge": Column("", "whether the compression is highest at the free edge", PLATED),
    "field": Column("", "the part that governs, such as a strip beside an opening or a beam's web", PLATED),
    "stresses": Column("", "how the reference stresses were formed: fitted, peak or mean", PLATED),
    "part": Column("", "plating, web or flange", PANEL),
    "model_reason": Column("", "why the panel has its model", PANEL, field=OF_PANEL),
    "location": Column("", "of plating, where the mesh shows it: envelope or inner", PANEL, field=OF_PANEL),
    "course": Column("", "of a web or flange, where the mesh shows it: longitudinal or transverse", PANEL),
    "structure": Column("", "the kind of structure, where it changes the check", PANEL + PILLAR),
    "flags": Column("", "model boundary, mirrored", PANEL),
    "area": Column("mm2", "area in the mesh", PANEL),
    "b_slenderest": Column(
        "mm", "of a panel in lengths: b of the one that is held to the slenderness limits", PANEL
    ),
    "t_slenderest": Column("mm", "the net thickness of that length", PANEL),
    "t_required": Column(
        "mm", "least gross thickness that passes, with the stresses held", PANEL, field=ELEMENT
    ),
    "added_weight": Column(
        "kg", "what t_required adds to a panel, or profile_required to a stiffener", PLATED
    ),
    "t_estimate": Column(
        "mm", "least gross thickness that passes, with the membrane forces held", PANEL, field=ELEMENT
    ),
    "added_weight_estimate": Column("kg", "what t_estimate adds", PANEL),
    "halved": Column("", "pass or fail with one more stiffener that halves the width", PANEL),
    "profile_required": Column("", "lightest profile of the catalogue that passes, gross", PLATED),
    "sizing": Column("", "why a failing member has no proposal", PLATED),
    "member": Column("", "kind of member: panel, stiffener or pillar", SLENDERNESS),
    "id": Column("", "its id", SLENDERNESS),
    "requirement": Column("", "its worst slenderness requirement", SLENDERNESS),
    "clause": Column("", "where the rule book states that", SLENDERNESS),
    "required": Column("mm", "the least net size that the rule accepts", SLENDERNESS),
    "actual": Column("mm", "the net size as built", SLENDERNESS),
    "ratio": Column("", "required / actual", SLENDERNESS),
    "l2": Column("mm", "breadth of a second, thicker strake of the plate", CALC),
    "t2": Column("mm", "its net thickness", CALC),
    "element_id": _field("", "the solver's element number"),
    "panel_id": _field("", "the cell's panel, or -1"),
    "stiffener_id": _field("", "its stiffener, or -1"),
    "pillar_id": _field("", "its pillar, or -1"),
    "instance": _field("", "its instance, if the model has any; element numbers repeat between them"),
    "account": _field("", "its entry in the account"),
    "thickness": _field("mm", "thickness as modelled"),
    "t_added": _field("mm", "what t_required adds to the element's own gross thickness"),
    "slenderness": _field("", "the ratio of slenderness.csv"),
    "von_mises": _field("MPa", "highest membrane von Mises stress of any load case"),
    "von_mises_over_yield": _field("", "that stress over the yield stress"),
    "von_mises_utilisation": _field("", "highest stress over its case's limit, if any shell has a limit"),
    "von_mises_limit": _field("MPa", "that limit"),
    "von_mises_case": _field("", "the load case of that utilisation, or else of the highest stress"),
    "mesh_check": _field("", "which of the next four are beyond their limits: the sum of 1, 2, 4 and 8"),
    "aspect_ratio": _field("", "longest edge over the shortest, or over the height if that is less"),
    "warp": _field("degrees", "how far a quadrilateral is from plane"),
    "elements_across": _field("", "elements across a stiffener spacing"),
    "elements_over_web": _field("", "elements over the height of a web"),
}
ETAS = {name: column.eta for name, column in COLUMNS.items() if column.eta}
RULE_ETAS = tuple(name for name, eta in ETAS.items() if not eta.mode)
OWN_ETAS = tuple(name for name, eta in ETAS.items() if eta.mode)

# The columns that lead the other tables.
_LEADING = {
    "stiffener": "stiffener group role panel model case mode profile hw tw bf tf span ends",
    "pillar": "pillar group structure section case mode length depth tw breadth tf yield",
}


def columns_of(kind: str) -> dict[str, Column]:
    """The columns of the table of one kind of member, in their order."""
    names = (*_LEADING.get(kind, "").split(), *COLUMNS)
    return {name: COLUMNS[name] for name in names if kind in COLUMNS[name].tables}


def member_table(kind: str, found: dict[str, NDArray[Any]]) -> Table:
    """The table of one kind of member, worst first, from the columns that are `found`. It empties those."""
    order = np.argsort(-found["utilisation"], kind="stable")
    table: dict[str, NDArray[Any]] = {}
    for name, column in columns_of(kind).items():
        # Each goes as soon as it is sorted, so that a ship's table is never held twice.
        if column.formula or name in found:
            table[name] = column.formula(table) if column.formula else found.pop(name)[order]
        if name == "criterion":
            table |= {each: found[each][order] for each in found if each.startswith(OPTION_PREFIX)}
    return table
