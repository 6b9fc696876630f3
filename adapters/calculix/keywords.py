"""Which of CalculiX's cards and element types are read, passed over or refused."""

import re

from fepost_adapters.keyword.cards import Card
from fepost_adapters.keyword.fields import by_keyword, canonical, quoted
from fepost_adapters.keyword.mesh import ElementType

# CalculiX reads a number from the first 20 characters of its field.
NUMBER_WIDTH = 20

# These advance the total time, and print once per increment.
INCREMENTAL = by_keyword(
    """STATIC, DYNAMIC, VISCO, HEAT TRANSFER, COUPLED TEMPERATURE-DISPLACEMENT,
    UNCOUPLED TEMPERATURE-DISPLACEMENT"""
)
PROCEDURES = INCREMENTAL | by_keyword(
    """BUCKLE, FREQUENCY, COMPLEX FREQUENCY, MODAL DYNAMIC, STEADY STATE DYNAMICS, GREEN, SENSITIVITY,
    NO ANALYSIS, SUBSTRUCTURE GENERATE, ELECTROMAGNETICS, CFD, ROBUST DESIGN, FEASIBLE DIRECTION"""
)
LOADS = by_keyword("CLOAD, DLOAD, DSLOAD")
READ = PROCEDURES | by_keyword(
    """NODE, ELEMENT, USER ELEMENT, NSET, ELSET, SURFACE, MATERIAL, ELASTIC, PLASTIC, DEFORMATION PLASTICITY,
    HYPERELASTIC, HYPERFOAM, USER MATERIAL, SHELL SECTION, BEAM SECTION, BEAM GENERAL SECTION, SOLID SECTION,
    NODAL THICKNESS, NORMAL, ORIENTATION, TRANSFORM, BOUNDARY, RIGID BODY, COUPLING, KINEMATIC, TIE, EQUATION,
    AMPLITUDE, STEP, END STEP, EL PRINT, EL FILE, ELEMENT OUTPUT, NODE FILE, NODE OUTPUT, HEADING, DENSITY,
    MASS, DISTRIBUTING, DISTRIBUTING COUPLING"""
)
READ |= LOADS
# Whatever these do is already in the solver's stresses, or has a fact of its own in the account.
PASSED_OVER = by_keyword(
    """TEMPERATURE, INITIAL CONDITIONS, INITIAL STRAIN INCREASE, PRE-TENSION SECTION, SUBMODEL, MPC,
    EXPANSION, CONDUCTIVITY, SPECIFIC HEAT, CREEP, DAMPING, CYCLIC HARDENING, DEPVAR,
    ELECTRICAL CONDUCTIVITY, MAGNETIC PERMEABILITY, FLUID CONSTANTS, FLUID SECTION, SPECIFIC GAS CONSTANT,
    PHYSICAL CONSTANTS, SPRING, DASHPOT, GAP, MEMBRANE SECTION, CONTACT PAIR, CONTACT DAMPING, CLEARANCE,
    FRICTION, SURFACE BEHAVIOR, SURFACE INTERACTION, GAP CONDUCTANCE, GAP HEAT GENERATION, CHANGE FRICTION,
    CHANGE SURFACE BEHAVIOR, CHANGE CONTACT TYPE, CFLUX, DFLUX, FILM, RADIATE, VIEWFACTOR, MASS FLOW,
    NETWORK MPC, BASE MOTION, MODAL DAMPING, CONTROLS, TIME POINTS, RESTART, NODE PRINT, SECTION PRINT,
    CONTACT PRINT, CONTACT FILE, CONTACT OUTPUT, OUTPUT, PREPRINT, REFINE MESH, DESIGN VARIABLES,
    DESIGN RESPONSE, OBJECTIVE, CONSTRAINT, FILTER, GEOMETRIC CONSTRAINT, GEOMETRIC TOLERANCE,
    CORRELATION LENGTH, RETAINED NODAL DOFS, SUBSTRUCTURE MATRIX OUTPUT"""
)
_ONE_MODEL = "Write a deck for each state of the model."
REMEDIES = {
    **dict.fromkeys(("MODELCHANGE", "CHANGEMATERIAL", "CHANGEPLASTIC", "CHANGESOLIDSECTION"), _ONE_MODEL),
    "CYCLICSYMMETRYMODEL": "Model the whole structure.",
    "DISTRIBUTION": "Give each *ORIENTATION its two points.",
    "USERSECTION": "Use S3, S4, S6, S8 or S8R with *SHELL SECTION.",
    "RESTART": "Give a deck with the model and all steps.",
    "other": "Check its spelling. If CalculiX ignores it too, comment it out.",
}

_ELEMENT_TYPES = {
    **{name: ElementType("shell", int(name[1])) for name in ("S3", "S4", "S4R", "S6", "S8", "S8R")},
    **dict.fromkeys(("B21", "B31", "B31R", "U1"), ElementType("beam", 2)),
    **dict.fromkeys(("B32", "B32R"), ElementType("beam", 3)),
    **dict.fromkeys(("T2D2", "T3D2"), ElementType("truss", 2)),
    "T3D3": ElementType("truss", 3),
    **dict.fromkeys(("MASS", "SPRING1", "DCOUP3D"), ElementType("other", 1)),
    **dict.fromkeys(("SPRING2", "SPRINGA", "DASHPOTA", "GAPUNI"), ElementType("other", 2)),
    "D": ElementType("other", 3),
}
_CONTINUUM = re.compile(r"(?:D?C3D|F3D|M3D|CPS|CPE|CAX)([1-9]\d?)[RIT]?")


def element_type(card: Card) -> ElementType:
    """The type of an `*ELEMENT` card."""
    name = canonical(card.required("TYPE"))
    if name in _ELEMENT_TYPES:
        return _ELEMENT_TYPES[name]
    if match := _CONTINUUM.fullmatch(name):
        return ElementType("other", int(match[1]))
    raise card.error(
        f"the element type {quoted(name)} is not supported",
        "Use S3, S4, S4R, S6, S8 or S8R for plating, and B31, B32, B32R or T3D2 for stiffeners.",
    )
