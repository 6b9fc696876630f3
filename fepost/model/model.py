"""The solver-neutral model that every adapter returns."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from math import nan
from pathlib import Path

import numpy as np

from fepost.model.arrays import Bools, Floats, Ints
from fepost.model.facts import Fact
from fepost.model.geometry import ShellGeometry, shell_geometry
from fepost.model.loads import LoadCase
from fepost.model.mesh import Constraints, Group, Lines, Nodes, Shells
from fepost.model.sections import Material, Property, Section
from fepost.model.units import Units


@dataclass(frozen=True, eq=False)
class MeshNeed:
    """A solver's need for a fine mesh: `across` of these `shells` over a panel, or `problem` arises.

    With n elements across, the stresses are then too low by up to the share `error / n**order`, which the
    account judges. A need that gives no `error` is a warning.
    """

    shells: Ints
    across: int
    problem: str
    error: float = nan
    order: float = 1.0
    remedy: str = ""


@dataclass(frozen=True, eq=False, kw_only=True)
class Model:
    """A finite-element model in no solver's terms: mesh, sections, groups, constraints and load cases.

    Parameters
    ----------
    solver, files
        The solver's name, and every file that was read, the deck first.
    nodes, shells, lines, constraints
        The mesh, and what holds it.
    materials, properties, sections, instances
        What the elements refer to by position. A model without part instances has one, named `""`.
    groups
        The element sets, by name.
    cases, no_cases_remedy
        The load cases, and for a deck with no stresses a sentence on how to get them.
    warnings, skipped, mesh_needs
        Doubts, as sentences; how many of each card or element type were passed over; and where the solver's
        stresses need a fine mesh.
    units
        None from an adapter, which keeps the file's own units. After conversion to N, mm and MPa, the file's.
    declared_units
        The system that the files themselves name, as `LENGTH-FORCE`, such as `mm-mN`; or empty.
    facts
        What bears on the verdict, whichever cases are checked; and the deck's cases that have no results.
    """

    solver: str
    nodes: Nodes
    shells: Shells
    lines: Lines = field(default_factory=Lines.none)
    materials: tuple[Material, ...] = ()
    properties: tuple[Property, ...] = ()
    sections: tuple[Section, ...] = ()
    instances: tuple[str, ...] = ("",)
    groups: Mapping[str, Group] = field(default_factory=dict)
    constraints: Constraints = field(default_factory=Constraints)
    cases: tuple[LoadCase, ...] = ()
    no_cases_remedy: str = ""
    files: tuple[Path, ...] = ()
    warnings: tuple[str, ...] = ()
    skipped: Mapping[str, int] = field(default_factory=dict)
    mesh_needs: tuple[MeshNeed, ...] = ()
    units: Units | None = None
    facts: tuple[Fact, ...] = ()
    declared_units: str = ""

    @cached_property
    def geometry(self) -> ShellGeometry:
        """Area, centroid and element frame of each shell."""
        return shell_geometry(self.nodes.xyz, self.shells.nodes)

    @cached_property
    def is_unsupported(self) -> Bools:
        """The shells whose property cannot be assessed, such as laminates."""
        return np.array([bool(each.unsupported) for each in self.properties] + [False])[self.shells.property]

    def section_values(self, attribute: str) -> Floats:
        """An attribute of `Section` for each line element; NaN for one without a section."""
        return np.array([getattr(each, attribute) for each in self.sections] + [np.nan])[self.lines.section]

    def material_values(self, attribute: str, material: Ints) -> Floats:
        """An attribute of `Material` for each position in `material`; NaN for -1."""
        return np.array([getattr(each, attribute) for each in self.materials] + [np.nan])[material]

    def element_label(self, elements: Shells | Lines, position: int) -> str:
        """An element as its solver names it: `17`, or `DECK-1.17` in an instance."""
        instance = self.instances[elements.instance[position]]
        return f"{instance}.{elements.ids[position]}" if instance else str(elements.ids[position])
