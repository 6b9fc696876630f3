"""Finds the static element stresses and forces of an OP2 file, and reads them block by block."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np

from fepost.model import InputError
from fepost.model.arrays import Floats, Ints
from fepost_adapters.nastran.results.contents import (
    HEADING_LETTERS,
    NOT_STATIC,
    PLIES,
    Block,
    Contents,
    Family,
    Heading,
    Rows,
    membrane_of_fibres,
    most_compressive,
)
from fepost_adapters.nastran.results.op2_model import stored_model
from fepost_adapters.nastran.results.op2_records import Op2File, Record
from fepost_adapters.nastran.results.refusals import cut_short, damaged


class _Layout(NamedTuple):
    """An element type's rows: their width in words, and the word of the centre's Z1, Nx or axial value."""

    family: Family
    stress: tuple[int, int] | None
    force: tuple[int, int]


_LAYOUTS = {
    **dict.fromkeys((33, 228), _Layout(Family.QUAD4, (17, 1), (9, 1))),
    **dict.fromkeys((74, 227), _Layout(Family.TRIA3, (17, 1), (9, 1))),
    **dict.fromkeys((144, 82), _Layout(Family.QUAD4, (87, 3), (47, 3))),
    64: _Layout(Family.QUAD8, (87, 3), (47, 3)),
    70: _Layout(Family.TRIA3, (70, 3), (38, 3)),
    75: _Layout(Family.TRIA6, (70, 3), (38, 3)),
    **dict.fromkeys((1, 3, 10), _Layout(Family.ROD, (5, 1), (3, 1))),
    34: _Layout(Family.BAR, (16, 5), (9, 7)),
    100: _Layout(Family.BAR, (10, 6), (8, 6)),
    2: _Layout(Family.BEAM, None, (100, 7)),
}
_BAR_BY_STATION = 100
_BEAM_END_B = 90
_FIBRE_WORDS = _LOAD_WORDS = 8

# Other tables of the same layout, such as OES1M, are in other frames.
_TABLES = ("OES1", "OES1X", "OES1X1", "OEF1", "OEF1X")
_IDENT_WORDS = 146
_APPROACH, _TABLE_CODE, _ELEMENT_TYPE, _SUBCASE, _WIDTH, _STRESS_CODE, _THERMAL = 0, 1, 2, 3, 9, 10, 22
_LOAD_SET, _SUBTITLE, _LABEL = 7, slice(82, 114), slice(114, 146)
_STATIC, _LOAD, _FORCE, _STRESS = 1, 2, 4, 5
_STRAIN_BIT, _MATERIAL_AXES_BIT = 2, 16
_MYSTRAN_STRESS_CODE = 5
_SORT2 = "SORT2 output"


def index_op2(path: Path) -> Contents:
    """Check the file's structure and list its blocks."""
    file = Op2File(path)
    if not file.tables:
        raise cut_short(path, "it holds no tables")
    if not file.has_end_mark and file.version is not None:
        raise cut_short(path, f"nothing follows table {file.tables[-1].name}, not even the end mark")
    contents = Contents(path, stored_model=partial(stored_model, file))
    for table in file.tables:
        if table.name in _TABLES:
            if len(table.records) % 2:
                raise damaged(path, f"table {table.name} announces results that it does not hold")
            for ident, data in zip(table.records[::2], table.records[1::2], strict=True):
                _add_block(contents, file, ident, data)
        elif table.name == "OPG1":
            for ident, data in zip(table.records[::2], table.records[1::2], strict=False):
                _add_applied_loads(contents, file, ident, data)
        elif table.name == "OES1C":
            contents.passed_over.add(PLIES)
        elif table.name.startswith(("OES2", "OEF2")):
            contents.passed_over.add(_SORT2)
        elif table.name.startswith("OESNL"):
            contents.passed_over.add(NOT_STATIC)
    _judge_solver(contents, file)
    return contents


def _judge_solver(contents: Contents, file: Op2File) -> None:
    version = file.version or ""
    contents.ignores_omid = not version.startswith(("NX", "OS"))
    if not any(block.family.is_shell for block in contents.blocks):
        return
    if version.startswith("OS"):
        contents.warnings.append(
            f"{file.path.name} is from OptiStruct, whose shell stresses are taken to be in Nastran's element "
            "axes. That has not been verified: compare a skewed element with the solver's own post-processor."
        )
    if not file.has_end_mark:
        contents.warnings.append(
            f"{file.path.name} has neither header nor end mark. Either it is cut short, or it is from "
            "Autodesk Nastran, whose shell stresses are read correctly only if SURFACE asks for element axes."
        )


def _add_block(contents: Contents, file: Op2File, ident: Record, data: Record) -> None:
    if ident.size != _IDENT_WORDS * file.word_bytes:
        raise damaged(file.path, "a table of element results has no proper heading")
    words = file.words(ident)
    codes = words[: _THERMAL + 1].tolist()
    is_force, element_type, subcase = codes[_TABLE_CODE] == _FORCE, codes[_ELEMENT_TYPE], codes[_SUBCASE]
    if codes[_APPROACH] // 10 != _STATIC or codes[_THERMAL] == 1:
        contents.pass_over(subcase, 0 if codes[_THERMAL] == 1 else codes[_APPROACH] // 10)
        return
    if codes[_TABLE_CODE] not in (_FORCE, _STRESS):
        contents.passed_over.add(_SORT2)
        return
    if not is_force and codes[_STRESS_CODE] & _STRAIN_BIT:
        contents.passed_over.add("strains")
        return
    contents.is_mystran |= not is_force and codes[_STRESS_CODE] == _MYSTRAN_STRESS_CODE
    layout = _LAYOUTS.get(element_type)
    if layout is None or (row := layout.force if is_force else layout.stress) is None:
        contents.passed_over.add("results of other element types")
        return
    width, first = row
    if codes[_WIDTH] != width or data.size % (width * file.word_bytes):
        raise damaged(file.path, f"the {layout.family.card} rows of subcase {subcase} have the wrong length")
    if not is_force and layout.family.is_shell and codes[_STRESS_CODE] & _MATERIAL_AXES_BIT:
        raise InputError(
            "the shell stresses are in material axes, not element axes",
            file=file.path,
            remedy="Remove PARAM,OMID and solve again.",
        )
    read = partial(_read_rows, file, data, layout.family, width, first, is_force)
    if element_type == _BAR_BY_STATION:
        read = partial(_read_stations, read)
    contents.blocks.append(Block(subcase, layout.family, is_force, read))
    label, subtitle = (file.text(words[part])[:HEADING_LETTERS].strip() for part in (_LABEL, _SUBTITLE))
    contents.headings.setdefault(subcase, Heading(label, subtitle, codes[_LOAD_SET]))


def _add_applied_loads(contents: Contents, file: Op2File, ident: Record, data: Record) -> None:
    if ident.size == _IDENT_WORDS * file.word_bytes and data.size % (_LOAD_WORDS * file.word_bytes) == 0:
        codes = file.words(ident).tolist()
        if (codes[_APPROACH] // 10, codes[_TABLE_CODE], codes[_WIDTH]) == (_STATIC, _LOAD, _LOAD_WORDS):
            contents.applied_loads[codes[_SUBCASE]] = partial(_read_applied_loads, file, data)


def _read_applied_loads(file: Op2File, data: Record) -> tuple[Ints, Floats]:
    rows = file.words(data).reshape(-1, _LOAD_WORDS)
    return rows[:, 0] // 10, rows.view(file.real)[:, 2:5].astype(float)


def _read_stations(read: Callable[[], Rows]) -> Rows:
    rows = read()
    return most_compressive(rows.ids, rows.values)


def _read_rows(file: Op2File, data: Record, family: Family, width: int, first: int, is_force: bool) -> Rows:
    count = data.size // (width * file.word_bytes)
    ids = np.empty(count, file.integer.newbyteorder("="))
    values = np.empty((count, 3) if family.is_shell else count)
    depth = np.empty(count, np.float32) if family.is_shell and not is_force else None
    rows = slice(0, 0)
    for words in file.row_runs(data, width):
        rows = slice(rows.stop, rows.stop + len(words))
        ids[rows] = words[:, 0]
        columns = words.view(file.real).T[first:]
        if depth is not None:
            one, two = columns[:4], columns[_FIBRE_WORDS : _FIBRE_WORDS + 4]
            depth[rows] = membrane_of_fibres(one[0], one[1:], two[0], two[1:], values[rows])
        elif family.is_shell:
            values[rows] = columns[:3].T
        elif family is Family.BEAM:
            values[rows] = np.minimum(columns[0], columns[_BEAM_END_B])
        else:
            values[rows] = columns[0]
    # The last digit is the output device.
    ids //= 10
    return Rows(ids, values, depth)
