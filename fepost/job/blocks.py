"""The record of each block of a job: what it selects, and where each of its keys has the last word."""

from collections.abc import Iterator, Sequence

import numpy as np

from fepost.job.options import Options
from fepost.job.plan import Block, PlannedCase, Setting
from fepost.job.record import as_written
from fepost.job.schema import Selection
from fepost.job.selection import Selector
from fepost.model.arrays import Bools


def block_of(selector: Selector, table: str, index: int, chosen: Bools) -> Block:
    """With no settings yet."""
    keys, written = getattr(selector.job.keys, table)[index], selector.job.written[table][index]
    selection = {key: value for key, value in written.items() if key in Selection.model_fields}
    return Block(
        name=f"[[{table}]] {index + 1}",
        selection=as_written(selection) or "all = true",
        cells=np.flatnonzero(chosen).astype(np.int32),
        box=selector.box_in_metres(keys.box) if keys.box else None,
    )


def other_blocks(selector: Selector, cases: Sequence[PlannedCase]) -> Iterator[Block]:
    """Those of boundaries and pressures."""
    job, count = selector.job, len(selector.model.shells)
    checked = {case.id for case in cases} | {term.id for case in cases for term in case.terms}
    known = [*(case.id for case in selector.model.cases), *(each.id for each in job.keys.combination)]
    for index, boundary in enumerate(job.keys.boundary):
        block = block_of(selector, "boundary", index, selector.cells(boundary, ("boundary", index)))
        yield block.with_settings(
            [Setting("boundary", None, "the support", block.cells[block.cells < count])]
        )
    for index, pressure in enumerate(job.keys.pressure):
        block = block_of(selector, "pressure", index, selector.cells(pressure, ("pressure", index)))
        named = {job.known(("pressure", index, "case"), "load case", name, known) for name in pressure.case}
        shells, text = block.cells[block.cells < count], f"kpa = {pressure.kpa:g}"
        if named & checked:
            yield block.with_settings([Setting("kpa", pressure.kpa, text, shells)])
        else:
            yield block.with_settings(
                [Setting("kpa", pressure.kpa, text, shells[:0], "its cases are left out")]
            )


def general_settings(selector: Selector, options: Options) -> Iterator[Setting]:
    """The numbers that the options, or else the job's top-level keys, give the whole model."""
    for key, name in (("yield", "yield_stress"), ("corrosion", "corrosion")):
        option, written = getattr(options, name), getattr(selector.job.keys, name)
        if isinstance(value := written if option is None else option, int | float):
            text = f"{key} = {value:g}" if option is None else f"--{key} {value:g}"
            yield Setting(key, value, text, np.arange(selector.count, dtype=np.int32))
