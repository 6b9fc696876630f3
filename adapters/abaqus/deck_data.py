"""What an Abaqus deck tells the readers of its result files."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fepost.model import IdIndex, Model
from fepost.model.arrays import Bools, Floats, Ints, Names
from fepost_adapters.keyword.applied import Applied
from fepost_adapters.keyword.fields import canonical
from fepost_adapters.keyword.step_roles import Role


@dataclass(frozen=True, eq=False)
class Step:
    """A `*Step`, numbered from 1. `name` is as the deck spells it, or `Step-<number>`.

    `procedure` is the card's keyword in upper case: "STATIC", "BUCKLE", "FREQUENCY". `period` is the step
    time, 0 in a perturbation step. `load_cases` are the names of its `*Load Case` blocks, as spelled.
    `loads` go by their canonical names, and None stands for the loads outside them.
    """

    number: int
    name: str
    procedure: str
    role: Role
    perturbation: bool
    nlgeom: bool
    period: float
    load_cases: tuple[str, ...]
    loads: Mapping[str | None, Callable[[], Applied]]

    def applied(self, load_case: str | None = None) -> Applied:
        """The loads at the end of the step or load case."""
        return self.loads[None if load_case is None else canonical(load_case)]()

    def pressure(self, load_case: str | None = None) -> Floats:
        """Each shell's pressure along its normal at the end of the step or load case; NaN where unknown."""
        return self.applied(load_case).pressure


@dataclass(frozen=True, eq=False)
class Deck:
    """A deck's model, which has no load cases yet, and what is needed to join results to it.

    `model.instances` holds the instance names in upper case and in deck order, then "" for what the assembly
    itself owns. A flat deck has only "". Nodes and elements are in that order of instances, and in deck order
    within each.

    The `element_` arrays cover every element, the skipped ones too. `element_nodes` (elements, most nodes)
    holds positions in `model.nodes` in the deck's order, padded with -1. `shell_elements` and `line_elements`
    are the positions among them of `model.shells` and `model.lines`; `shell_of` and `line_of` lead back, with
    -1 for another element and at index -1.

    `shell_local_x` (shells, 3) is the unit 1-axis of each shell's output, in its plane. `axes_unconfirmed`
    marks the shells where it rests on a convention that was never checked against Abaqus, and `axes_doubts`
    gives each reason, a phrase such as "default axes on a rotated instance", with its own mask.
    `shell_section_points` is the number of points through the thickness: 3 for a general section with a
    material, 0 where unknown. A laminate has a property whose `unsupported` is set.
    """

    model: Model
    has_assembly: bool
    shell_types: Names
    line_types: Names
    element_instance: Ints
    element_ids: Ints
    element_types: Names
    element_nodes: Ints
    shell_elements: Ints
    line_elements: Ints
    shell_of: Ints
    line_of: Ints
    shell_local_x: Floats
    axes_unconfirmed: Bools
    axes_doubts: Mapping[str, Bools]
    shell_section_points: Ints
    steps: tuple[Step, ...]

    @cached_property
    def _index(self) -> IdIndex:
        return IdIndex((self.element_instance.astype(np.int64) << 32) + self.element_ids)

    def find(self, instance: int, labels: Ints) -> Ints:
        """The positions of one instance's elements by their labels; -1 for none."""
        return self._index.find((np.int64(instance) << 32) + labels)

    def label(self, element: int) -> str:
        """An element's name for a message: `17`, or `DECK-1.17` in an instance."""
        instance = self.model.instances[self.element_instance[element]]
        return f"{instance}.{self.element_ids[element]}".lstrip(".")
