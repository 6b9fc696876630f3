"""The solver-neutral model, and all that an adapter needs to build one."""

from fepost.model.adapter import Adapter, read_model
from fepost.model.errors import InputError
from fepost.model.facts import Fact, FactKind
from fepost.model.geometry import ShellGeometry, rotate_stress, shell_geometry
from fepost.model.loads import CaseResults, Load, LoadCase
from fepost.model.mesh import Constraints, Group, IdIndex, Lines, Nodes, Shells
from fepost.model.model import Model
from fepost.model.sections import Material, Property, Section, Wall

__all__ = [
    "Adapter",
    "CaseResults",
    "Constraints",
    "Fact",
    "FactKind",
    "Group",
    "IdIndex",
    "InputError",
    "Lines",
    "Load",
    "LoadCase",
    "Material",
    "Model",
    "Nodes",
    "Property",
    "Section",
    "ShellGeometry",
    "Shells",
    "Wall",
    "read_model",
    "rotate_stress",
    "shell_geometry",
]
