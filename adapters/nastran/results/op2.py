"""Finds the static element stresses and forces of an OP2 file, and reads them block by block."""

from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np

from fepost.model import InputError
from fepost_adapters.nastran.results.contents import (
    BAR,
    BEAM,
    NOT_STATIC,
    PLIES,
    QUAD4,
    QUAD8,
    ROD,
    SHELL_FAMILIES,
    TRIA3,
    TRIA6,
    Block,
    Contents,
    Family,
    Rows,
    membrane_of_fibres,
    most_compressive,
)
from fepost_adapters.nastran.results.op2_model import stored_model
from fepost_adapters.nastran.results.op2_records import Op2File, Record
from fepost_adapters.nastran.results.refusals import cut_short, damaged


class _Layout(NamedTuple):
    """A row has `width` words; the centre's Z1 or Nx, or the axial value, is at `first`."""

    family: Family
    width: int
    first: int


_STRESS_LAYOUTS = {
    **dict.fromkeys((33, 228), _Layout(QUAD4, 17, 1)),
    **dict.fromkeys((74, 227), _Layout(TRIA3, 17, 1)),
    **dict.fromkeys((144, 82), _Layout(QUAD4, 87, 3)),
    64: _Layout(QUAD8, 87, 3),
    70: _Layout(TRIA3, 70, 3),
    75: _Layout(TRIA6, 70, 3),
    **dict.fromkeys((1, 3, 10), _Layout(ROD, 5, 1)),
    34: _Layout(BAR, 16, 5),
    100: _Layout(BAR, 10, 6),
}
_FORCE_LAYOUTS = {
    **dict.fromkeys((33, 228), _Layout(QUAD4, 9, 1)),
    **dict.fromkeys((74, 227), _Layout(TRIA3, 9, 1)),
    **dict.fromkeys((144, 82), _Layout(QUAD4, 47, 3)),
    64: _Layout(QUAD8, 47, 3),
    70: _Layout(TRIA3, 38, 3),
    75: _Layout(TRIA6, 38, 3),
    **dict.fromkeys((1, 3, 10), _Layout(ROD, 3, 1)),
    34: _Layout(BAR, 9, 7),
    100: _Layout(BAR, 8, 6),
    2: _Layout(BEAM, 100, 7),
}
_BAR_BY_STATION = 100
_BEAM_END_B = 90
_FIBRE_WORDS = 8

# Other tables of the same layout, such as OES1M, are in other frames.
_TABLES = ("OES1", "OES1X", "OES1X1", "OEF1", "OEF1X")
_IDENT_WORDS = 146
_APPROACH, _TABLE_CODE, _ELEMENT_TYPE, _SUBCASE, _WIDTH, _STRESS_CODE, _THERMAL = 0, 1, 2, 3, 9, 10, 22
_SUBTITLE, _LABEL = slice(82, 114), slice(114, 146)
_STATIC, _FORCE, _STRESS = 1, 4, 5
_STRAIN_BIT, _MATERIAL_AXES_BIT = 2, 16
_MYSTRAN_STRESS_CODE = 5
# From here on a heading holds the solver's own remarks, such as "SUBCASE 1".
_HEADING_LETTERS = 100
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
    if not any(block.family in SHELL_FAMILIES for block in contents.blocks):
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
        contents.passed_over.add(NOT_STATIC)
        return
    if codes[_TABLE_CODE] not in (_FORCE, _STRESS):
        contents.passed_over.add(_SORT2)
        return
    if not is_force and codes[_STRESS_CODE] & _STRAIN_BIT:
        contents.passed_over.add("strains")
        return
    contents.is_mystran |= not is_force and codes[_STRESS_CODE] == _MYSTRAN_STRESS_CODE
    layout = (_FORCE_LAYOUTS if is_force else _STRESS_LAYOUTS).get(element_type)
    if layout is None:
        contents.passed_over.add("results of other element types")
        return
    if codes[_WIDTH] != layout.width or data.size % (layout.width * file.word_bytes):
        raise damaged(file.path, f"the {layout.family[0]} rows of subcase {subcase} have the wrong length")
    if not is_force and layout.family in SHELL_FAMILIES and codes[_STRESS_CODE] & _MATERIAL_AXES_BIT:
        raise InputError(
            "the shell stresses are in material axes, not element axes",
            file=file.path,
            remedy="Remove PARAM,OMID and solve again.",
        )
    if element_type == _BAR_BY_STATION:
        read = partial(_read_stations, file, data, layout)
    else:
        read = partial(_read_rows, file, data, layout, is_force)
    contents.blocks.append(Block(subcase, layout.family, is_force, read))
    label, subtitle = (file.text(words[part])[:_HEADING_LETTERS].strip() for part in (_LABEL, _SUBTITLE))
    contents.labels.setdefault(subcase, label or subtitle)


def _read_stations(file: Op2File, data: Record, layout: _Layout) -> Rows:
    rows = _read_rows(file, data, layout, is_force=False)
    return most_compressive(rows.ids, rows.values)


def _read_rows(file: Op2File, data: Record, layout: _Layout, is_force: bool) -> Rows:
    family, width, first = layout
    count = data.size // (width * file.word_bytes)
    is_shell = family in SHELL_FAMILIES
    ids = np.empty(count, file.integer.newbyteorder("="))
    values = np.empty((count, 3) if is_shell else count)
    depth = np.empty(count, np.float32) if is_shell and not is_force else None
    rows = slice(0, 0)
    for words in file.row_runs(data, width):
        rows = slice(rows.stop, rows.stop + len(words))
        ids[rows] = words[:, 0]
        columns = words.view(file.real).T[first:]
        if depth is not None:
            one, two = columns[:4], columns[_FIBRE_WORDS : _FIBRE_WORDS + 4]
            depth[rows] = membrane_of_fibres(one[0], one[1:], two[0], two[1:], values[rows])
        elif is_shell:
            values[rows] = columns[:3].T
        elif family == BEAM:
            values[rows] = np.minimum(columns[0], columns[_BEAM_END_B])
        else:
            values[rows] = columns[0]
    # The last digit is the output device.
    ids //= 10
    return Rows(ids, values, depth)
