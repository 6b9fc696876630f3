"""Puts every element in one entry: that of the checked members, or that of the reason why it is in none."""

from collections import defaultdict

import numpy as np

from fepost.assess.account.gaps import name_and_remedy
from fepost.assess.account.ledger import CHECKED_ELEMENTS, Ledger
from fepost.assess.account.places import element_name, place_of
from fepost.assess.members.obstacles import LUMPED, TUBE_WALL
from fepost.assess.members.pillars import NO_COLUMN
from fepost.assess.tables.coverage import DUMMY
from fepost.model import Model
from fepost.model.arrays import Bools, Floats, Ints
from fepost.results.account import Entry, State, Topic, entry_id
from fepost.results.findings import EXCLUDED, ResultMesh
from fepost.results.wording import counted, listed_few

# The reasons that are settled whatever the stress: name, state, and the cause or the waiver's reason.
_SETTLED = {
    EXCLUDED: ("excluded", State.WAIVED, "The job excludes them."),
    NO_COLUMN: ("no-column", State.WAIVED, "The job says that the corrugation is no column."),
    LUMPED: ("lumped", State.IMMATERIAL, "They stand for the stiffeners that the job gives their panels."),
    TUBE_WALL: ("tube-walls", State.IMMATERIAL, "They are judged with their pillars."),
}


def enter_elements(ledger: Ledger, model: Model, mesh: ResultMesh, stress: Floats, is_idle: Bools) -> None:
    """All that no other entry has taken. `stress` is each one's highest compression, where it is known."""

    def enter(name: str, state: State, cells: Ints, text: str, remedy: str = "", reason: str = "") -> None:
        if len(cells):
            text = f"{counted(len(cells), 'element')}{place_of(model, cells)}: {text}"
            entry = Entry(entry_id("elements", name), Topic.ELEMENTS, state, text, remedy, len(cells), reason)
            ledger.enter(entry, cells)

    def free(*reasons: str) -> Ints:
        return rest[np.array([each in reasons for each in mesh.reasons])[mesh.reason[rest]]]

    if count := int((is_checked := ledger.is_free & (mesh.reason == 0)).sum()):
        text = f"{counted(count, 'element')}: in checked members."
        ledger.enter(Entry(CHECKED_ELEMENTS, Topic.ELEMENTS, State.CHECKED, text, count=count), is_checked)
    rest = np.flatnonzero(ledger.is_free)
    for reason, (name, state, cause) in _SETTLED.items():
        is_waived = state == State.WAIVED
        enter(
            name, state, free(reason), f"{reason}.{f' {cause}' * (not is_waived)}", reason=cause * is_waived
        )
    area = model.section_values("area")[(cells := free(DUMMY)) - len(model.shells)].max(initial=0)
    enter("dummies", State.IMMATERIAL, cells, f"dummies of at most {area:.3g} mm2, which hold no panel.")

    cells = np.flatnonzero(ledger.is_free & is_idle)
    highest = f"their highest compression or shear is {stress[cells].max(initial=0):.1f} MPa"
    enter("uncompressed", State.IMMATERIAL, cells, f"not assessed, but they hold no panel and {highest}.")

    rest, gaps = np.flatnonzero(ledger.is_free), defaultdict(list)
    for code in np.unique(mesh.reason[rest]):
        gaps[name_and_remedy(mesh.reasons[code])].append(mesh.reasons[code])
    for (name, remedy), reasons in gaps.items():
        cells = free(*reasons)
        enter(name, State.OPEN, cells, f"{listed_few(reasons, 2)}. {_worst(model, cells, stress)}", remedy)


def _worst(model: Model, cells: Ints, stress: Floats) -> str:
    cell = int(cells[np.nan_to_num(stress[cells], nan=-1.0).argmax()])
    if np.isnan(stress[cell]):
        return f"One is {element_name(model, cell)}."
    return f"The highest compression is {stress[cell]:.0f} MPa, in {element_name(model, cell)}."
