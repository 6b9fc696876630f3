"""Buckling rules as pure functions of arrays: N, mm, MPa, compression positive."""

from fepost.rules.input_tables import RuleInputError
from fepost.rules.members import Edges, Plates, Stresses
from fepost.rules.trace import Step, Trace

__all__ = ["Edges", "Plates", "RuleInputError", "Step", "Stresses", "Trace"]
