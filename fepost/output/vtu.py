"""Grids as VTK XML files."""

import base64
import zlib
from collections.abc import Mapping, Sequence
from itertools import groupby
from pathlib import Path
from typing import TYPE_CHECKING, Any, BinaryIO
from xml.sax.saxutils import quoteattr

import numpy as np
from numpy.typing import NDArray

from fepost.results.fields import each_cell_field
from fepost.results.findings import Findings
from fepost.results.grid import basis_numbers, basis_texts, storable, vtk_cells

if TYPE_CHECKING:
    import pyvista as pv

_BLOCK_BYTES = 2**18
_TYPES = {"f": "Float", "i": "Int", "u": "UInt", "b": "UInt"}
_HEAD = (
    b'<?xml version="1.0"?>\n<VTKFile type="UnstructuredGrid" version="1.0" byte_order="LittleEndian" '
    b'header_type="UInt64" compressor="vtkZLibDataCompressor">\n<UnstructuredGrid>\n'
)


def save_vtu(findings: Findings, path: Path) -> None:
    """Write the mesh and its results for ParaView and PyVista.

    Without VTK, which takes seconds to import and wants all arrays in memory at once.
    """
    mesh, texts = findings.mesh, basis_texts(findings)
    cells = vtk_cells(mesh.points, mesh.shell_nodes, mesh.line_nodes)
    with path.open("wb") as stream:
        stream.write(_HEAD)
        stream.write(b'<Piece NumberOfPoints="%d" NumberOfCells="%d">\n' % (len(cells.points), len(mesh)))
        _write_section(stream, b"Points", {"Points": cells.points})
        _write_section(
            stream,
            b"Cells",
            {
                "connectivity": cells.nodes.astype(np.int32),
                "offsets": cells.offsets[1:].astype(np.int32),
                "types": cells.types,
            },
        )
        del cells
        stream.write(b'<CellData Scalars="utilisation">\n')
        for name, field in each_cell_field(findings):
            _write_numbers(stream, name, field.values)
            texts[f"{name}_names"] = field.names
        stream.write(b"</CellData>\n</Piece>\n<FieldData>\n")
        for name, lines in texts.items():
            if lines:
                _write_texts(stream, name, lines)
        for name, number in basis_numbers(findings).items():
            _write_numbers(stream, name, np.array([number], float))
        stream.write(b"</FieldData>\n</UnstructuredGrid>\n</VTKFile>\n")


def save_grid(grid: "pv.UnstructuredGrid", path: Path) -> None:
    """Write a grid with its cell and field data. Not with VTK's writer, which can abort on a full disk."""
    offsets = np.asarray(grid.GetCells().GetOffsetsArray())
    cells = {"connectivity": grid.cell_connectivity, "offsets": offsets[1:], "types": grid.celltypes}
    scalars = grid.cell_data.active_scalars_name
    with path.open("wb") as stream:
        stream.write(_HEAD + b"<FieldData>\n")
        for name in grid.field_data:
            array = grid.GetFieldData().GetAbstractArray(name)
            if array.IsNumeric():
                _write_numbers(stream, name, np.asarray(grid.field_data[name]))
            else:
                _write_texts(stream, name, [array.GetValue(at) for at in range(array.GetNumberOfValues())])
        stream.write(b"</FieldData>\n")
        stream.write(b'<Piece NumberOfPoints="%d" NumberOfCells="%d">\n' % (grid.n_points, grid.n_cells))
        _write_section(stream, b"Points", {"Points": np.asarray(grid.points)})
        _write_section(stream, b"Cells", cells)
        stream.write(f"<CellData Scalars={quoteattr(scalars)}>\n".encode() if scalars else b"<CellData>\n")
        for name in grid.cell_data:
            _write_numbers(stream, name, np.asarray(grid.cell_data[name]))
        stream.write(b"</CellData>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>\n")


def _write_section(stream: BinaryIO, tag: bytes, arrays: Mapping[str, NDArray[Any]]) -> None:
    stream.write(b"<%b>\n" % tag)
    for name, values in arrays.items():
        _write_numbers(stream, name, values)
    stream.write(b"</%b>\n" % tag)


def _write_numbers(stream: BinaryIO, name: str, values: NDArray[Any]) -> None:
    shape = f' NumberOfComponents="{values.shape[1]}"' if values.ndim > 1 else ""
    kind = f"{_TYPES[values.dtype.kind]}{8 * values.itemsize}"
    raw = np.ascontiguousarray(values, values.dtype.newbyteorder("<")).reshape(-1).view(np.uint8)
    _write_array(stream, "DataArray", f'type="{kind}" Name={quoteattr(name)}{shape}', len(values), raw.data)


def _write_texts(stream: BinaryIO, name: str, lines: Sequence[str]) -> None:
    raw = "".join(f"{storable(line)}\0" for line in lines).encode()
    _write_array(stream, "Array", f'type="String" Name={quoteattr(name)}', len(lines), memoryview(raw))


def _write_array(stream: BinaryIO, tag: str, attributes: str, length: int, raw: memoryview) -> None:
    """The sizes of the compressed blocks, then the blocks, each part in base64."""
    blocks: list[bytes] = []
    # Blocks repeat where an array has no values, as most have none for the line elements.
    for block, same in groupby(bytes(raw[at : at + _BLOCK_BYTES]) for at in range(0, len(raw), _BLOCK_BYTES)):
        blocks += [zlib.compress(block, 1)] * sum(1 for _ in same)
    sizes = np.array([len(blocks), _BLOCK_BYTES, len(raw) % _BLOCK_BYTES, *map(len, blocks)], "<u8")
    stream.write(f'<{tag} {attributes} NumberOfTuples="{length}" format="binary">\n'.encode())
    stream.writelines(map(base64.b64encode, (sizes.tobytes(), b"".join(blocks))))
    stream.write(f"\n</{tag}>\n".encode())
