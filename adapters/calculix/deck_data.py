"""What a CalculiX deck tells the readers of its result files."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from fepost.model import Model
from fepost.model.arrays import Floats, Ints, Names
from fepost_adapters.keyword.applied import Applied
from fepost_adapters.keyword.boundary import Prescribed
from fepost_adapters.keyword.step_roles import Role


@dataclass(frozen=True)
class StressPrint:
    """An `*EL PRINT` request for `S`. `element_set` is in upper case; `is_global` is GLOBAL=YES."""

    element_set: str
    is_global: bool = False


@dataclass(frozen=True)
class Output:
    """The output requests in force in a step, those carried over from earlier steps included.

    `stress_prints` go to the .dat. The rest is about the .frd: whether `S` is requested, GLOBAL=NO,
    OUTPUT=2D, SECTION FORCES, and whether its displacements are global and all their strain is elastic.
    """

    stress_prints: tuple[StressPrint, ...] = ()
    file_has_stress: bool = False
    file_is_local: bool = False
    file_is_2d: bool = False
    section_forces: bool = False
    displacements_give_stress: bool = True


@dataclass(frozen=True, eq=False)
class Step:
    """A `*STEP`, numbered from 1. `name` is empty unless the deck gives one.

    `procedure` is the card's keyword as the manual spells it: "STATIC", "BUCKLE", "MODAL DYNAMIC". `period`
    is the step time, and `end_time` the total time at which the step ends; modal and buckling steps take no
    time. `applied` gives the loads at the end of the step, and `prescribed` the displacements.
    """

    number: int
    name: str
    procedure: str
    role: Role
    perturbation: bool
    nlgeom: bool
    period: float
    end_time: float
    output: Output
    applied: Callable[[], Applied]
    prescribed: Prescribed
    load_cases: tuple[str, ...] = ()  # which only Abaqus has

    def pressure(self) -> Floats:
        """Each shell's pressure along its normal at the end of the step; NaN where unknown."""
        return self.applied().pressure


@dataclass(frozen=True, eq=False)
class Deck:
    """A deck's model, which has no load cases yet, and what is needed to join results to it.

    `shell_types` ("S4R") and `line_types` ("B32R", "T3D2", "U1") follow `model.shells` and `model.lines`.
    `shell_orientation` (shells, 3) is the first axis of each shell's `*ORIENTATION` at its centre, not yet
    projected on the shell; NaN for none. `element_ids` and `element_types` cover every element, the skipped
    ones too. `element_sets` holds element ids by upper-case name. A composite shell has a property whose
    `unsupported` is set.
    """

    model: Model
    shell_types: Names
    line_types: Names
    shell_orientation: Floats
    element_ids: Ints
    element_types: Names
    element_sets: Mapping[str, Ints]
    steps: tuple[Step, ...]
