"""What a Nastran deck tells the readers of its result files."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from fepost.model import Model
from fepost.model.arrays import Floats, Ints, Names
from fepost.model.mesh import no_indices
from fepost_adapters.nastran.case_control import Case
from fepost_adapters.nastran.loads.applied import AppliedLoads


@dataclass(frozen=True, eq=False)
class Subcase:
    """A SUBCASE or SUBCOM. `name` is its LABEL or SUBTITLE, or empty.

    `pressure` gives the pressure along each shell's normal, NaN where the deck does not tell; the facts of
    the `applied` loads say why. `control` holds its commands.
    """

    id: int
    name: str
    pressure: Callable[[], Floats]
    stress_requested: bool = False
    force_requested: bool = False
    control: Case | None = None
    applied: AppliedLoads | None = None

    @property
    def is_static(self) -> bool:
        """False for a subcase of modes or of another analysis."""
        return self.control is None or self.control.is_static


@dataclass(frozen=True, eq=False)
class Deck:
    """A deck's model, which has no load cases yet, and what is needed to join results to it.

    `shell_types` ("CQUAD4", also "CSHEAR") and `line_types` ("CBAR", "CONROD") follow `model.shells` and
    `model.lines`. `other_element_ids` are the solids, springs and other elements that the model leaves out.
    A laminate or a shear panel has a property whose `unsupported` is set. `subcases` is empty for bulk data
    alone; case control with no SUBCASE gives subcase 1. `solution` is the word after SOL, or empty.
    `params` holds each PARAM's first value, both in upper case: `{"OMID": "YES"}`. `load_cards` counts the
    cards of each load, such as `FORCE 12`. `own_fibres` and `tapered` are positions of properties: the
    PSHELLs that set Z1 or Z2, and the beams whose section varies.
    """

    model: Model
    shell_types: Names
    line_types: Names
    other_element_ids: Ints
    subcases: Mapping[int, Subcase]
    solution: str
    params: Mapping[str, str]
    load_cards: Mapping[str, int] = field(default_factory=dict)
    own_fibres: Ints = field(default_factory=no_indices)
    tapered: Ints = field(default_factory=no_indices)
