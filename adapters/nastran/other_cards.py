"""What becomes of the cards that are not read: a fact for the account, or a refusal."""

import re
from collections import defaultdict
from collections.abc import Container, Iterator, Mapping
from itertools import filterfalse

from fepost.model import Fact, FactKind
from fepost.model.arrays import Ints
from fepost_adapters.nastran.case_control import Control
from fepost_adapters.nastran.loads.sets import selecting_command
from fepost_adapters.nastran.syntax.cards import Bulk
from fepost_adapters.nastran.syntax.numbers import INTEGER

_SOLIDS = r"C(HEXA|PENTA|TETRA|PYRAM|PYRA)"
_SPRINGS = r"C(ELAS[1-4]|DAMP[1-5]|MASS[34]|BUSH|BUSH[12]D|GAP|VISC)"
_OTHER_ELEMENTS = re.compile(rf"{_SOLIDS}|{_SPRINGS}|C(MASS[12]|ONM[12]|WELD|FAST|SEAM)")
_REFUSED = {
    r"SE(BULK|SET|ELT|LOC|MPLN|CONCT|TREE|EXCLD|BNDRY|LOAD)|CSUPER|CSUPEXT|EXTRN": (
        "superelements are not supported",
        "Solve the structure as one model.",
    ),
    r"C(QUAD|QUAX|QD|TRI|TRA|TRM|TRS|TRP|PLST|BEAM|BEND|BAR(?!AO)|PIPE|CONE|AXI)\w*": (
        "this element type is not supported, and its members would go unchecked",
        "Use CQUAD4, CQUAD8, CQUADR, CTRIA3, CTRIA6, CTRIAR, CBAR, CBEAM or CROD.",
    ),
    r"INSTNCE|RELOC|MODULE|EGRID|MESHOPT|GMSURF": (
        "it generates or moves a part of the mesh, which is not supported",
        "Export the mesh as plain grids and elements.",
    ),
}
_HARMLESS = (
    r"P(SOLID|LSOLID|COMPS|COMPLS|ELAST?|DAMPT?|BUSH\w*|GAP|VISC|WELD|FAST|SEAM|LOTEL|LY|AERO\d)"
    r"|MAT(4|5|10|T(?!1$)\d+)|TAB\w+|EIG\w+|FREQ\d?|DELAY|DPHASE|TSTEP\w*|NL\w+|TIC|ITER|RANDT1"
    r"|AE\w+|CAERO\d|SPLINE\d|TRIM|FLUTTER|FLFACT|MKAERO\d|MON\w+|SET\d?|[ABCOQU]SET1?|OMIT1?|SUPORT1?"
    r"|DMIG?|DTI|DESVAR|DRESP\d|DCON\w+|DEQATN|DOPTPRM|DLINK|DTABLE|DSCREEN|DDVAL|MDLPRM|[SE]POINT|SEQGP"
    r"|MPCADD|SPCOFF1?|CBARAO|SNORM|BSURFS?|BCPROPS?|B[CG]T?ADD|B[CG]T?PAR[AM]|BCRPARA|BEDGE|BLSEG"
    r"|ECHOON|ECHOOFF|GROUP|USET1?|POINT|SWLDPRM|NXSTRAT|BOUTPUT|BFRIC|BWIDTH|MATFAT|MATFTG"
)
# By subject: the cards, what passing over them means, and the remedy if that may hide a failure.
_PASSED_OVER = {
    "solids": (
        _SOLIDS,
        "Solid elements are not checked, nor is the load that they put on plating",
        "Model plating with shells. Waive this if the solids are stocky and bear on no stiffened panel.",
    ),
    "contact": (
        r"BCTSET|BCONECT|BCTABL[E1]|BCBODY1?|BSCONP|CONTACT",
        "The pressure of contact is not in the lateral pressure",
        "Give it with [[pressure]] in the job where it acts on stiffened plating, and waive this.",
    ),
    "design variables": (
        r"DV[PMC]REL[12]|DVGRID",
        "The sizes are the deck's, not a later design cycle's",
        "Solve the final design in SOL 101.",
    ),
    "MATT1": (
        r"MATT1",
        "The moduli and limits of MAT1 are used at any temperature",
        "Put the values for the service temperature on MAT1, and remove MATT1.",
    ),
    "joints": (
        r"MPC|RBE1|RTRPLT1?|RSPLINE|RSSCON|RROD|CWELD|CFAST|CSEAM|BGSET|TIE",
        "Plate edges that are joined or held only in this way count as free, which is safe",
        "",
    ),
    "springs": (_SPRINGS, "Springs, gaps and dampers cannot buckle, and support no panel here", ""),
    "other cards": (_HARMLESS, "These cards have no bearing on the check", ""),
}
_UNKNOWN_REMEDY = "Comment it out or waive this, if it adds neither structure nor load."


def skipped_cards(bulk: Bulk, read: Container[str]) -> dict[str, int]:
    """Count the cards that are passed over, and refuse those that would change the model."""
    skipped = {name: count for name, count in sorted(bulk.counts.items()) if name not in read}
    for name in filterfalse(selecting_command, skipped):
        for pattern, (cause, remedy) in _REFUSED.items():
            if re.fullmatch(pattern, name):
                raise bulk.cards(name).error(0, cause, remedy)
        if not _subject(name) and re.fullmatch(r"C\w+|PLOAD\w*|GRID\w+", name):
            raise bulk.cards(name).error(
                0,
                "this card is not known, and by its name it may add structure or pressure",
                "Replace it with a supported card, or comment it out if it has no bearing on buckling.",
            )
    return skipped


def skipped_facts(skipped: Mapping[str, int], control: Control) -> Iterator[Fact]:
    """A fact for each kind of skipped card but loads, which have their own. An unknown one is open."""
    names = defaultdict(list)
    for name in filterfalse(selecting_command, skipped):
        if subject := _subject(name):
            names[subject].append(name)
        else:
            text = f"{name} is not a known card, and is passed over."
            yield Fact(FactKind.UNREAD_INPUT, name, text, _UNKNOWN_REMEDY, skipped[name])
    commands = {command for case in control.cases for command in case.commands}
    is_heated = any(command.endswith("TEMPERATURE") for command in commands)
    is_in_use = {"MATT1": is_heated, "design variables": "DESOBJ" in commands}
    for subject, cards in names.items():
        _, effect, remedy = _PASSED_OVER[subject]
        if not is_in_use.get(subject, True):
            effect, remedy = "No subcase brings these cards into play", ""
        kind = FactKind.UNREAD_INPUT if remedy else FactKind.IDLE_INPUT
        listed = ", ".join(f"{skipped[name]:,} {name}" for name in cards)
        yield Fact(kind, subject, f"{effect}: {listed}.", remedy, sum(skipped[name] for name in cards))


def _subject(name: str) -> str:
    return next((subject for subject, (cards, _, _) in _PASSED_OVER.items() if re.fullmatch(cards, name)), "")


def has_solids(bulk: Bulk) -> bool:
    """Whether the deck has solid elements."""
    return any(re.fullmatch(_SOLIDS, name) for name in bulk.counts)


def other_element_ids(bulk: Bulk) -> Ints:
    """The ids of the solids, springs, masses and connectors."""
    values, kinds = bulk.cards(*filter(_OTHER_ELEMENTS.fullmatch, bulk.counts)).numbers(0)
    return values[kinds == INTEGER].clip(0, 2**31).astype("int64")
