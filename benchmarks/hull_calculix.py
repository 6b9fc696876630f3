"""The generated hull as a CalculiX deck and a .dat file. The stresses are made up: no solver is involved.

ccx has no tee section, so each bar is two offset rectangles, its web and its flange.
"""

from pathlib import Path
from typing import BinaryIO, TextIO

import numpy as np
from numpy.typing import NDArray

from benchmarks.hull import PLATING, TEES, YIELD_MPA, Hull, write_rows
from fepost.model import shell_geometry
from fepost.model.arrays import Floats, Ints

LABEL = "MADE-UP STRESSES, NOT SOLVER OUTPUT"
# Both S4 and B31 print eight integration points.
POINTS = 8
_HEADING = " stresses (elem, integ.pnt.,sxx,syy,szz,sxy,sxz,syz) for set EALL and time  0.{:0<7}E+{:02}"
_BLOCK_ELEMENTS = 8192


def write_calculix(hull: Hull, folder: Path, cases: int) -> tuple[Path, Path]:
    """Write `ship.inp` and `ship.dat`. Element ids run through the shells, the webs and the flanges."""
    deck, dat = folder / "ship.inp", folder / "ship.dat"
    with deck.open("w") as stream:
        _write_model(stream, hull)
        for case in range(1, cases + 1):
            pressure = hull.pressure(case)
            wet = np.flatnonzero(pressure)
            stream.write("*STEP\n*STATIC\n*DLOAD, OP=NEW\n")
            write_rows(stream, "%d, P, %.4f", wet + 1, pressure[wet])
            stream.write("*EL PRINT, ELSET=EALL, GLOBAL=YES\nS\n*END STEP\n")
    geometry = shell_geometry(hull.xyz, np.pad(hull.quads, ((0, 0), (0, 4)), constant_values=-1))
    with dat.open("wb") as results:
        results.write(f" {LABEL}\n".encode())
        for case in range(1, cases + 1):
            membrane, axial = hull.stresses(case)
            # Only the longitudinals are stressed, and they run along x.
            beams = np.outer(axial, [1, 0, 0, 0, 0, 0])
            tensor = np.vstack([geometry.to_global(membrane)[:, [0, 1, 2, 3, 5, 4]], beams, beams])
            results.write(f"\n{_HEADING.format(case, len(str(case)))}\n\n".encode())
            _write_table(results, tensor)
    return deck, dat


def _write_model(stream: TextIO, hull: Hull) -> None:
    stream.write(f"*HEADING\nA generated hull. {LABEL}\n*NODE\n")
    write_rows(stream, "%d, %.1f, %.1f, %.1f", np.arange(len(hull.xyz)) + 1, hull.xyz)
    stream.write(f"*MATERIAL, NAME=STEEL\n*ELASTIC\n206000, 0.3\n*PLASTIC\n{YIELD_MPA}, 0\n")
    for position, (name, thickness) in enumerate(PLATING.items()):
        rows = np.flatnonzero(hull.plating == position)
        stream.write(f"*ELEMENT, TYPE=S4, ELSET={name}\n")
        write_rows(stream, "%d, %d, %d, %d, %d", rows + 1, hull.quads[rows] + 1)
        stream.write(f"*SHELL SECTION, ELSET={name}, MATERIAL=STEEL\n{thickness}\n")
    _write_tees(stream, hull)
    stream.write(
        f"*ELSET, ELSET=EALL, GENERATE\n1, {len(hull.quads) + 2 * len(hull.bars)}\n*NSET, NSET=ENDS\n"
    )
    write_rows(stream, "%d", np.flatnonzero(np.isin(hull.xyz[:, 0], (0, hull.xyz[:, 0].max()))) + 1)
    stream.write("*BOUNDARY\nENDS, 1, 6\n")


def _write_tees(stream: TextIO, hull: Hull) -> None:
    for position, (name, (hw, tw, bf, tf)) in enumerate(TEES.items()):
        of_tee = np.flatnonzero(hull.tee == position)
        sides, side_of = np.unique(hull.web[of_tee], axis=0, return_inverse=True)
        for index, side in enumerate(sides):
            rows = of_tee[side_of.ravel() == index]
            for part, (height, width, centre) in enumerate([(hw, tw, 8 + hw / 2), (tf, bf, 8 + hw + tf / 2)]):
                group = f"{name}_{'WF'[part]}{index + 1}"
                stream.write(f"*ELEMENT, TYPE=B31, ELSET={group}\n")
                first_id = len(hull.quads) + part * len(hull.bars) + 1
                write_rows(stream, "%d, %d, %d", rows + first_id, hull.bars[rows] + 1)
                stream.write(
                    f"*BEAM SECTION, ELSET={group}, MATERIAL=STEEL, SECTION=RECT, "
                    f"OFFSET1={-centre / height:.8g}\n{height}, {width}\n{', '.join(map(str, side))}\n"
                )


def _write_table(stream: BinaryIO, tensor: Floats) -> None:
    """Each element's tensor at all its points, in ccx's columns."""
    template = b"".join(b"%14d%84s\n" % (point, b"") for point in range(1, POINTS + 1))
    text = np.tile(np.frombuffer(template, np.uint8).reshape(POINTS, -1), (_BLOCK_ELEMENTS, 1, 1))
    for start in range(0, len(tensor), _BLOCK_ELEMENTS):
        values = tensor[start : start + _BLOCK_ELEMENTS]
        ids, rows = np.arange(len(values)) + start + 1, text[: len(values)]
        is_leading = ids[:, None] < 10 ** np.arange(9, -1, -1)
        rows[:, :, :10] = np.where(is_leading, ord(" "), _digits(ids, 10))[:, None]
        rows[:, :, 14:-1] = _exponential(values.ravel()).reshape(len(values), 1, -1)
        stream.write(rows.data)


def _digits(numbers: Ints, count: int) -> NDArray[np.uint8]:
    places = [numbers.astype(np.int32) // 10**place % 10 for place in reversed(range(count))]
    return np.array(places, np.uint8).T + np.uint8(ord("0"))


def _exponential(values: Floats) -> NDArray[np.uint8]:
    """Each value as the 14 characters of ` -1.234567E+00`."""
    size = np.where(abs(values) < 1e-30, 0.0, abs(values))
    power = np.floor(np.log10(np.where(size > 0, size, 1.0)))
    text = np.tile(np.frombuffer(b"  0.000000E+00", np.uint8), (len(values), 1))
    text[:, [2, *range(4, 10)]] = _digits(np.minimum(np.rint(size * 10 ** (6 - power)), 9_999_999), 7)
    text[:, 12:] = _digits(abs(power), 2)
    text[values < 0, 1], text[power < 0, 11] = ord("-"), ord("-")
    return text
