"""Runs any rule set's panel check a cache-sized block of rows at a time."""

from collections.abc import Callable

from fepost.rules.arrays import BLOCK_ROWS, in_blocks
from fepost.rules.input_tables import RuleInputError
from fepost.rules.interface import PanelCheck, PanelResult, PanelSet
from fepost.rules.members import Stresses
from fepost.rules.trace import Trace


def blockwise_check(
    panels: PanelSet, prepare: Callable[[PanelSet, Trace | None], PanelCheck], trace: Trace | None
) -> PanelCheck:
    """The check of all `panels`, given how to prepare that of some. It takes a row of stresses for each."""
    count = len(panels)
    # A trace holds whole columns, so its rows are not split.
    if trace is not None or count <= BLOCK_ROWS:
        blocks = [prepare(panels, trace)]
    else:
        blocks = [
            prepare(panels.take(slice(at, at + BLOCK_ROWS)), None) for at in range(0, count, BLOCK_ROWS)
        ]

    def check(stresses: Stresses) -> PanelResult:
        if len(stresses) not in (1, count):
            raise RuleInputError(f"there are {count} plates but {len(stresses)} rows of stresses")
        stresses = stresses.broadcast(count)
        if len(blocks) == 1:
            return blocks[0](stresses)
        return in_blocks(lambda rows: blocks[rows.start // BLOCK_ROWS](stresses.take(rows)), count)

    return check
