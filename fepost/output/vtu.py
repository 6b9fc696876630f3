"""A grid as a VTK XML file.

VTK's own writer takes seconds to import, wants all arrays in memory at once, and can abort on a full disk.
"""

import base64
import zlib
from collections.abc import Sequence
from itertools import groupby
from pathlib import Path
from typing import Any, BinaryIO
from xml.sax.saxutils import quoteattr

import numpy as np
from numpy.typing import NDArray

from fepost.model.arrays import Floats, Ints
from fepost.results.grid import Grid, storable

_BLOCK_BYTES = 2**18
_TYPES = {"f": "Float", "i": "Int", "u": "UInt", "b": "UInt"}
_HEAD = (
    b'<?xml version="1.0"?>\n<VTKFile type="UnstructuredGrid" version="1.0" byte_order="LittleEndian" '
    b'header_type="UInt64" compressor="vtkZLibDataCompressor">\n<UnstructuredGrid>\n'
)


def save_grid(grid: Grid, path: Path) -> None:
    """Write a grid as a .vtu file for ParaView and PyVista, one field at a time."""
    texts = dict(grid.texts)
    with path.open("wb") as stream:
        stream.write(_HEAD)
        _write_cells(stream, *grid.cells())
        scalars = f" Scalars={quoteattr(grid.scalars)}" if grid.scalars else ""
        stream.write(f"<CellData{scalars}>\n".encode())
        for name, field in grid.fields:
            _write_numbers(stream, name, field.values)
            texts[f"{name}_names"] = field.names
        stream.write(b"</CellData>\n</Piece>\n<FieldData>\n")
        for name, lines in texts.items():
            if lines:
                _write_texts(stream, name, lines)
        for name, number in grid.numbers.items():
            _write_numbers(stream, name, np.array([number]))
        stream.write(b"</FieldData>\n</UnstructuredGrid>\n</VTKFile>\n")


def _write_cells(stream: BinaryIO, points: Floats, offsets: Ints, nodes: Ints, types: Ints) -> None:
    stream.write(b'<Piece NumberOfPoints="%d" NumberOfCells="%d">\n<Points>\n' % (len(points), len(types)))
    _write_numbers(stream, "Points", points)
    stream.write(b"</Points>\n<Cells>\n")
    _write_numbers(stream, "connectivity", nodes.astype(np.int32))
    _write_numbers(stream, "offsets", offsets[1:].astype(np.int32))
    _write_numbers(stream, "types", types)
    stream.write(b"</Cells>\n")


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
