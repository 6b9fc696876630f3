"""A generated hull for the benchmarks. Its stresses are made up: no solver is involved.

It has a double bottom with floors, a round bilge, two sides and eight decks. Longitudinals are offset tees
800 mm apart, and frames 2400 mm apart are floors or deep beams. A panel has 2 x 3 shells. Some longitudinals
run askew, which makes a tenth of the panels trapezoids.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import TextIO

import numpy as np

from fepost.model.arrays import Floats, Ints
from fepost_samples.op2 import open_op2

# The mesh is a lattice: i along the ship, j across and k up.
STEP_X, STEP = 800.0, 400.0
PER_BAY, BREADTH, DEPTH, BILGE = 3, 120, 68, 4
DECKS = range(BILGE, DEPTH + 1, 8)
ASKEW_DECKS, ASKEW_LINES, ASKEW_MM = DECKS[2:8], range(10, BREADTH, 20), 150.0
SHELLS_PER_BAY = PER_BAY * (BREADTH * (1 + len(DECKS)) + 2 * DEPTH) + BREADTH * BILGE

PLATING = {"BOTTOM": 19.0, "SIDES": 17.0, "DECKS": 15.0, "FLOORS": 14.0}
# Web height and thickness, flange breadth and thickness.
TEES = {
    "LONGITUDINALS": (300, 12, 120, 16),
    "FLOOR_STIFFENERS": (150, 11, 80, 12),
    "FRAMES": (900, 14, 250, 20),
}
YIELD_MPA = 355.0


@dataclass(frozen=True)
class Hull:
    """Node, shell and bar ids count from 1; the bars follow the shells. Nodes are given by position.

    `plating` and `tee` are positions in PLATING and TEES. `web` is each bar's direction from the plating.
    """

    xyz: Floats
    quads: Ints
    plating: Ints
    bars: Ints
    tee: Ints
    web: Floats

    @cached_property
    def centres(self) -> Floats:
        return self.xyz[self.quads].mean(axis=1)

    def stresses(self, case: int) -> tuple[Floats, Floats]:
        """Made-up hull girder bending with scatter: xx yy xy of the shells, and the bars' axial stress."""
        random = np.random.default_rng(case)
        level, length = 150 * np.cos(0.7 * case), self.xyz[:, 0].max()

        def bending(xyz: Floats) -> Floats:
            return level * np.sin(np.pi * xyz[:, 0] / length) * (2 * xyz[:, 2] / (DEPTH * STEP) - 1)

        membrane = random.normal(size=(len(self.quads), 3)) * (8, 8, 10)
        membrane[:, 0] += bending(self.centres) * (self.plating != list(PLATING).index("FLOORS"))
        return membrane, bending(self.xyz[self.bars[:, 0]]) * (self.tee == 0)

    def pressure(self, case: int) -> Floats:
        """Sea pressure on the bottom and sides along the shells' normals, in MPa; even along each strake."""
        head = np.maximum(9000 + 80 * case - self.centres[:, 2], 0).round(-2)
        return 1e-5 * head * (self.plating <= list(PLATING).index("SIDES"))


def build_hull(shells: int) -> Hull:
    """The hull of as many bays as come nearest to this number of shells."""
    last = PER_BAY * round(shells / SHELLS_PER_BAY)
    along, frames = np.arange(last), np.arange(0, last + 1, PER_BAY)
    quads, bars = [], []

    def key(i: Ints, j: Ints | int, k: Ints | int) -> Ints:
        return ((i * (BREADTH + 1) + j) * (DEPTH + 1) + k).ravel()

    def surface(
        name: str, j: Ints, k: Ints, web: tuple[float, float, float], stiffened: Sequence[int]
    ) -> None:
        """Plating along the lattice line (j, k), with longitudinals at the `stiffened` points and frames."""
        j, k = (each[:, None] for each in np.broadcast_arrays(j, k))
        a, b = (j[:-1], k[:-1]), (j[1:], k[1:])
        quads.append((name, [key(along, *a), key(along + 1, *a), key(along + 1, *b), key(along, *b)]))
        on = (j[stiffened], k[stiffened])
        bars.append(("LONGITUDINALS", [key(along, *on), key(along + 1, *on)], web))
        above = np.maximum(k[:-1, 0], k[1:, 0]) > BILGE
        bars.append(("FRAMES", [key(frames, *(each[above] for each in end)) for end in (a, b)], web))

    across, up, flat = np.arange(BREADTH + 1), np.arange(DEPTH + 1), range(BILGE, BREADTH - BILGE + 1, 2)
    surface("BOTTOM", across, np.array(0), (0, 0, 1), flat)
    between_decks = [k for k in range(BILGE, DEPTH, 2) if k not in DECKS]
    surface("SIDES", np.array(0), up[::-1], (0, 1, 0), [DEPTH - k for k in between_decks])
    surface("SIDES", np.array(BREADTH), up, (0, -1, 0), between_decks)
    for k in DECKS:
        surface("DECKS", across, np.array(k), (0, 0, -1), range(2, BREADTH, 2))
    i, j, k = np.meshgrid(frames, across[:-1], up[:BILGE], indexing="ij")
    quads.append(("FLOORS", [key(i, j, k), key(i, j + 1, k), key(i, j + 1, k + 1), key(i, j, k + 1)]))
    i, j, k = np.meshgrid(frames, flat, up[:BILGE], indexing="ij")
    bars.append(("FLOOR_STIFFENERS", [key(i, j, k), key(i, j, k + 1)], (1, 0, 0)))

    keys, corners = np.unique(np.vstack([np.stack(each, 1) for _, each in quads]), return_inverse=True)
    bar_counts = [len(ends[0]) for _, ends, _ in bars]
    return Hull(
        xyz=_placed(*np.unravel_index(keys, (last + 1, BREADTH + 1, DEPTH + 1))),
        quads=corners.reshape(-1, 4),
        plating=np.repeat([list(PLATING).index(name) for name, _ in quads], [len(q[0]) for _, q in quads]),
        bars=np.searchsorted(keys, np.vstack([np.stack(ends, 1) for _, ends, _ in bars])),
        tee=np.repeat([list(TEES).index(name) for name, _, _ in bars], bar_counts),
        web=np.repeat([web for _, _, web in bars], bar_counts, axis=0).astype(float),
    )


def _placed(i: Ints, j: Ints, k: Ints) -> Floats:
    """Coordinates of lattice points, with the lower corners rounded and some longitudinals askew."""
    y = j - BREADTH / 2
    out, down = np.maximum(abs(y) - (BREADTH / 2 - BILGE), 0), np.maximum(BILGE - k, 0)
    shrink = 1 - np.maximum(out, down) / np.maximum(np.hypot(out, down), 1)
    zigzag = 1 - abs(i % (2 * PER_BAY) - PER_BAY) / PER_BAY
    askew = ASKEW_MM * zigzag * (np.isin(k, ASKEW_DECKS) & np.isin(j, ASKEW_LINES))
    return np.stack(
        [STEP_X * i, STEP * (y - np.sign(y) * out * shrink) + askew, STEP * (k + down * shrink)], 1
    )


def write_rows(stream: TextIO, layout: str, *columns: Floats | Ints) -> None:
    """One line of `layout` per row."""
    rows = np.column_stack(columns)
    for start in range(0, len(rows), 50_000):
        block = rows[start : start + 50_000]
        stream.write((layout + "\n") * len(block) % tuple(block.ravel().tolist()))


def write_nastran(hull: Hull, folder: Path, cases: int) -> tuple[Path, Path]:
    """Write `ship.bdf` and `ship.op2`."""
    deck, op2 = folder / "ship.bdf", folder / "ship.op2"
    shell_ids = np.arange(1, len(hull.quads) + 1)
    bar_ids = np.arange(1, len(hull.bars) + 1) + len(shell_ids)
    with deck.open("w") as stream:
        stream.write(
            "$ A generated hull. The stresses beside it are made up.\nSOL 101\nCEND\nSPC = 1\nSTRESS = ALL\n"
        )
        stream.writelines(f"SUBCASE {case}\n  LOAD = {case}\n" for case in range(1, cases + 1))
        stream.write(f"BEGIN BULK\nMAT1,1,206000.,,0.3\n,{YIELD_MPA},{YIELD_MPA}\n")
        write_rows(stream, "GRID    %8d        %8.1f%8.1f%8.1f", np.arange(len(hull.xyz)) + 1, hull.xyz)
        _write_elements(stream, hull, shell_ids, bar_ids)
        for x in (0, hull.xyz[:, 0].max()):
            first, *_, last = np.flatnonzero(hull.xyz[:, 0] == x) + 1
            stream.write(f"SPC1,1,123456,{first},THRU,{last}\n")
        for case in range(1, cases + 1):
            pressure = hull.pressure(case)
            starts = np.flatnonzero(np.diff(pressure, prepend=np.nan))
            for first, end in zip(starts, [*starts[1:], len(pressure)], strict=True):
                if pressure[first]:
                    stream.write(f"PLOAD4,{case},{first + 1},{pressure[first]:.4f},,,,THRU,{end}\n")
        stream.write("ENDDATA\n")
    thickness = np.array(list(PLATING.values()))[hull.plating]
    with open_op2(op2) as writer:
        for case in range(1, cases + 1):
            membrane, axial = hull.stresses(case)
            writer.stresses(
                case, quads=(shell_ids, membrane), bars=(bar_ids, axial), quad_thickness=thickness
            )
    return deck, op2


def _write_elements(stream: TextIO, hull: Hull, shell_ids: Ints, bar_ids: Ints) -> None:
    for number, (name, t) in enumerate(PLATING.items(), 1):
        stream.write(f"$ Femap Property {number} : {name}\nPSHELL,{number},1,{t},1,,1\n")
    centroids = []
    for number, (name, (hw, tw, bf, tf)) in enumerate(TEES.items(), 11):
        stream.write(
            f"$ Femap Property {number} : {name}\nPBARL,{number},1,,T\n,{bf}.,{hw + tf}.,{tf}.,{tw}.\n"
        )
        centroids.append(8 + (hw * tw * hw / 2 + bf * tf * (hw + tf / 2)) / (hw * tw + bf * tf))
    write_rows(stream, "CQUAD4  " + "%8d" * 6, shell_ids, hull.plating + 1, hull.quads + 1)
    offset = hull.web * np.array(centroids)[hull.tee, None]
    layout = "CBAR    " + "%8d" * 4 + "%8.1f" * 3 + "\n+" + " " * 23 + "%8.1f" * 6
    write_rows(stream, layout, bar_ids, hull.tee + 11, hull.bars + 1, hull.web, offset, offset)
