"""What becomes of the cards that are not read: counted, counted with a warning, or refused."""

import re
from collections.abc import Container

from fepost.model.arrays import Ints
from fepost_adapters.nastran.subcases import OTHER_LOADS, UNREAD_PRESSURES
from fepost_adapters.nastran.syntax.cards import Bulk
from fepost_adapters.nastran.syntax.numbers import INTEGER

_OTHER_ELEMENTS = re.compile(
    r"C(HEXA|PENTA|TETRA|PYRAM|PYRA|ELAS[1-4]|DAMP[1-5]|MASS[1-4]|ONM[12]"
    r"|BUSH|BUSH[12]D|GAP|VISC|WELD|FAST|SEAM)"
)
_REFUSED = {
    r"SE(BULK|SET|ELT|LOC|MPLN|CONCT|TREE|EXCLD|BNDRY|LOAD)|CSUPER|CSUPEXT|EXTRN": (
        "superelements are not supported",
        "Solve the structure as one model.",
    ),
    r"C(QUAD|QUAX|QD|TRI|TRA|TRM|TRS|TRP|PLST|BEAM|BEND|BAR|PIPE|CONE|AXI)\w*": (
        "this element type is not supported, and its members would go unchecked",
        "Use CQUAD4, CQUAD8, CQUADR, CTRIA3, CTRIA6, CTRIAR, CBAR, CBEAM or CROD.",
    ),
    r"INSTNCE|RELOC|MODULE|EGRID|MESHOPT|GMSURF": (
        "it generates or moves a part of the mesh, which is not supported",
        "Export the mesh as plain grids and elements.",
    ),
}
_NO_SUPPORT = "plate edges that are joined or held only in this way count as free"
_WARNED = {
    r"MPC|RBE1|RTRPLT1?|RSPLINE|RSSCON|CWELD|CFAST|CSEAM|BGSET|BCTSET|BCONECT|BCTABL[E1]|TIE": _NO_SUPPORT,
    r"PLOAD1": "loads along bars are no part of the lateral pressure",
    r"MATT1": "the moduli and limits of MAT1 are used at any temperature",
    r"DVPREL[12]|DVMREL[12]|DVCREL[12]|DVGRID": "the sizes are the deck's, not a later design cycle's",
}
_HARMLESS = re.compile(
    r"P(SOLID|LSOLID|COMPS|COMPLS|ELAST?|DAMPT?|MASS|BUSH\w*|GAP|VISC|WELD|FAST|SEAM|LOTEL|LY|AERO\d)"
    r"|MAT(4|5|10|T\d+)|TAB\w+|TEMP\w*|EIG\w+|FREQ\d?|[RT]LOAD\d|DLOAD|DELAY|DPHASE|TSTEP\w*|NL\w+|LSEQ"
    r"|AE\w+|CAERO\d|SPLINE\d|TRIM|FLUTTER|FLFACT|MKAERO\d|MON\w+|SET\d?|[ABCOQU]SET1?|OMIT1?|SUPORT1?"
    r"|DMIG?|DTI|DEFORM|DESVAR|DRESP\d|DCON\w+|DEQATN|DOPTPRM|DLINK|DTABLE|MDLPRM|NSM\w*|[SE]POINT|SEQGP"
    r"|RBE3|RROD|MPCADD|SPCOFF1?|CBARAO|SNORM|BSURFS?|BCPROPS?|B[CG]T?ADD|BCT?PAR[AM]|ECHOON|ECHOOFF"
)


def skipped_cards(bulk: Bulk, read: Container[str], warnings: list[str]) -> dict[str, int]:
    """Count the cards that are passed over, and refuse those that would change the model."""
    skipped = {name: count for name, count in sorted(bulk.counts.items()) if name not in read}
    unknown = []
    for name in skipped:
        if _HARMLESS.fullmatch(name) and name != "MATT1":
            continue
        for pattern, (cause, remedy) in _REFUSED.items():
            if re.fullmatch(pattern, name):
                raise bulk.cards(name).error(0, cause, remedy)
        effects = [effect for pattern, effect in _WARNED.items() if re.fullmatch(pattern, name)]
        warnings += [f"{name} is not read: {effect}." for effect in effects]
        if not (effects or _OTHER_ELEMENTS.fullmatch(name) or name in (*OTHER_LOADS, *UNREAD_PRESSURES)):
            if re.fullmatch(r"C\w+|PLOAD\w*|GRID\w+", name):
                raise bulk.cards(name).error(
                    0,
                    "this card is not known, and by its name it may add structure or pressure",
                    "Replace it with a supported card, or comment it out if it has no bearing on buckling.",
                )
            unknown.append(name)
    if unknown:
        warnings.append(f"Unknown cards are passed over: {', '.join(unknown)}.")
    return skipped


def other_element_ids(bulk: Bulk) -> Ints:
    """The ids of the solids, springs, masses and connectors."""
    values, kinds = bulk.cards(*filter(_OTHER_ELEMENTS.fullmatch, bulk.counts)).numbers(0)
    return values[kinds == INTEGER].clip(0, 2**31).astype("int64")
