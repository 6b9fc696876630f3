"""The mesh of a .frd file, joined to the deck's elements and held against them."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from fepost.model import IdIndex
from fepost.model.arrays import Bools, Floats, Ints
from fepost.model.geometry import dot, norm, unit
from fepost_adapters.calculix.results.elements import Elements
from fepost_adapters.calculix.results.frd_file import Block, FrdFile
from fepost_adapters.calculix.results.refusals import another_model, damaged

_ROUNDING = 1e-5  # of a coordinate printed with six digits
_SIZE_TOLERANCE = 0.02
_ELEMENTS_AT_ONCE = 1 << 16


class _Shape(NamedTuple):
    """A .frd element type: the deck's types that it stands for, and each node's weight at the centroid."""

    types: tuple[str, ...]
    corners: int
    weights: list[float]


# By .frd type code. Expanded shells list bottom corners, top corners, then mid-side nodes at the bottom,
# on the edges through the thickness, and at the top.
_SHELLS = {
    1: _Shape(("S4", "S4R"), 4, [1 / 8] * 8),
    2: _Shape(("S3",), 3, [1 / 6] * 6),
    4: _Shape(("S8", "S8R"), 4, [-1 / 8] * 8 + [1 / 4] * 4 + [0] * 4 + [1 / 4] * 4),
    5: _Shape(("S6",), 3, [-1 / 18] * 6 + [2 / 9] * 3 + [0] * 3 + [2 / 9] * 3),
    7: _Shape(("S3",), 3, [1 / 3] * 3),
    8: _Shape(("S6",), 3, [-1 / 9] * 3 + [4 / 9] * 3),
    9: _Shape(("S4", "S4R"), 4, [1 / 4] * 4),
    10: _Shape(("S8", "S8R"), 4, [-1 / 4] * 4 + [1 / 2] * 4),
}
# For lines the weights give the mean over the volume. T3D3 is left out: its nodal values are 13 % off.
_LINES = {
    1: _Shape(("B31", "B31R", "T3D2"), 8, [1 / 8] * 8),
    4: _Shape(("B32", "B32R"), 8, [-1 / 8] * 8 + [1 / 6] * 12),
    11: _Shape(("B31", "B31R", "T3D2"), 2, [1 / 2] * 2),
    12: _Shape(("B32", "B32R"), 2, [1 / 6, 1 / 6, 2 / 3]),
}
_FIRST_UNEXPANDED = 7
_FIRST_END = [0, 3, 7, 4]  # of an expanded beam, round its section


@dataclass(frozen=True, eq=False)
class Batch:
    """Elements of one type: their positions in the model, and their nodes' positions in the file."""

    code: int
    shape: _Shape
    positions: Ints
    nodes: Ints

    def mean(self, nodal: Floats) -> Floats:
        return np.einsum("k,nkc->nc", np.array(self.shape.weights), nodal[self.nodes])


class FrdMesh:
    """Joins a .frd file to the deck's elements, and refuses it if its mesh is not the deck's."""

    def __init__(self, frd: FrdFile, elements: Elements) -> None:
        self.file, self._elements = frd, elements
        self.shells: list[Batch] = []
        self.lines: list[Batch] = []
        chunks = list(frd.read(frd.nodes)) if frd.nodes else []
        node_ids = np.concatenate([np.empty(0, int), *(ids for ids, _ in chunks)])
        xyz = np.concatenate([np.empty((0, 3)), *(values for _, values in chunks)])
        self._nodes, self.node_count = IdIndex(node_ids), len(node_ids)
        for code in list(frd.elements):
            ids, connectivity = frd.elements.pop(code)
            for start in range(0, len(ids), _ELEMENTS_AT_ONCE):
                part = slice(start, start + _ELEMENTS_AT_ONCE)
                self._join(code, ids[part], connectivity[part])
        for batch in self.shells:
            self._check_shells(batch, node_ids, xyz)
        for batch in self.lines:
            self._check_lines(batch, xyz)
        self._check_thickness(xyz)
        self._check_beam_sizes(xyz)
        self._check_whole()
        self.is_2d = any(batch.code >= _FIRST_UNEXPANDED for batch in self.shells + self.lines)

    def _join(self, code: int, ids: Ints, connectivity: Ints) -> None:
        elements, deck, path = self._elements, self._elements.deck, self.file.path
        unknown = ids[elements.every.find(ids) < 0]
        if deck.model.is_unsupported.any():
            # The layers of laminates are numbered on from the deck's last element.
            unknown = unknown[unknown <= deck.element_ids.max()]
        if len(unknown):
            raise another_model(path, f"element {unknown[0]} is not in the deck")
        nodes = self._nodes.find(connectivity).astype(np.int32)
        for index, types, shapes, batches in (
            (elements.shells, deck.shell_types, _SHELLS, self.shells),
            (elements.lines, deck.line_types, _LINES, self.lines),
        ):
            positions = index.find(ids)
            found = np.flatnonzero(positions >= 0)
            found = found[np.isin(types[positions[found]], [t for s in shapes.values() for t in s.types])]
            if not len(found):
                continue
            fits = np.isin(types[positions[found]], shapes[code].types if code in shapes else [""])
            if not fits.all():
                at = found[fits.argmin()]
                raise another_model(path, f"element {ids[at]} is not the deck's {types[positions[at]]}")
            if (nodes[found] < 0).any():
                raise damaged(path, "an element has a node that the file does not list")
            batches.append(Batch(code, shapes[code], positions[found], nodes[found]))

    def _check_shells(self, batch: Batch, node_ids: Ints, xyz: Floats) -> None:
        model, corners = self._elements.model, batch.shape.corners
        in_deck = model.shells.nodes[batch.positions, :corners]
        expected, found = model.nodes.xyz[in_deck], xyz[batch.nodes[:, :corners]]
        tolerance = _ROUNDING * (norm(expected) + norm(expected - expected[:, :1]).max(axis=1, keepdims=True))
        if batch.code >= _FIRST_UNEXPANDED:
            differs = node_ids[batch.nodes[:, :corners]] != model.nodes.ids[in_deck]
            self._refuse_any(differs.any(axis=1), model.shells.ids[batch.positions], "has other nodes than")
        else:
            top = xyz[batch.nodes[:, corners : 2 * corners]]
            offset = np.abs(np.nan_to_num(model.shells.offset[batch.positions, None]))
            # Each corner is expanded along a normal of its own, by a thickness that may be nodal.
            tolerance += 2 * offset + 0.1 * norm(top - found)
            found = (found + top) / 2
        moved = ~(norm(found - expected) <= tolerance)
        self._refuse_any(moved.any(axis=1), model.shells.ids[batch.positions], "does not lie where it does")

    def _check_lines(self, batch: Batch, xyz: Floats) -> None:
        model = self._elements.model
        ends = model.nodes.xyz[model.lines.nodes[batch.positions, :2]]
        corners = xyz[batch.nodes[:, : batch.shape.corners]]
        centre, expected = corners.mean(axis=1), ends.mean(axis=1)
        reach = norm(corners - centre[:, None]).max(axis=1)
        offset = norm(np.nan_to_num(model.lines.offset[batch.positions])).max(axis=1)
        moved = ~(norm(centre - expected) <= reach + 2 * offset + _ROUNDING * norm(expected))
        # Offsets of stacked beams are many times their size, and may have been merged into one section.
        along = np.abs(dot(centre - expected, unit(ends[:, 1] - ends[:, 0]))) > reach
        self._refuse_any(moved & along, model.lines.ids[batch.positions], "does not lie where it does")

    def _refuse_any(self, is_wrong: Bools, ids: Ints, fault: str) -> None:
        if is_wrong.any():
            raise another_model(self.file.path, f"element {ids[is_wrong.argmax()]} {fault} in the deck")

    def _check_thickness(self, xyz: Floats) -> None:
        shells = self._elements.model.shells
        for batch in self.shells:
            if batch.code < _FIRST_UNEXPANDED:
                corners = batch.shape.corners
                bottom, top = xyz[batch.nodes[:, :corners]], xyz[batch.nodes[:, corners : 2 * corners]]
                solved, given = norm(top - bottom), shells.thickness[batch.positions]
                # Rounding counts only along the normal: a deck's thickness is not blurred by a large x.
                normal = np.abs(self._elements.model.geometry.normal[batch.positions])
                slack = _SIZE_TOLERANCE * given + 2 * _ROUNDING * dot(np.abs(top).max(axis=1), normal)
                differs = (given < solved.min(axis=1) - slack) | (given > solved.max(axis=1) + slack)
                if differs.any():
                    at = differs.argmax()
                    raise another_model(
                        self.file.path,
                        f"element {shells.ids[batch.positions[at]]} was solved with a thickness of "
                        f"{solved[at].mean():.4g}, against {given[at]:.4g} in the deck",
                    )

    def _check_beam_sizes(self, xyz: Floats) -> None:
        model = self._elements.model
        bars = [each.walls[0][2:] if len(each.walls) == 1 else (np.nan, np.nan) for each in model.sections]
        sizes = np.sort([*bars, (np.nan, np.nan)])
        for batch in self.lines:
            if batch.code < _FIRST_UNEXPANDED:
                corners, given = xyz[batch.nodes[:, _FIRST_END]], sizes[model.lines.section[batch.positions]]
                sides = corners[:, 1:3] - corners[:, :2]
                rounding = 2 * _ROUNDING * dot(np.abs(corners[:, 1:3]), np.abs(unit(sides))).max(axis=1)
                solved = np.sort(norm(sides))
                differs = (np.abs(solved - given) > _SIZE_TOLERANCE * given + rounding[:, None]).any(axis=1)
                if differs.any():
                    at = differs.argmax()
                    raise another_model(
                        self.file.path,
                        f"beam {model.lines.ids[batch.positions[at]]} was solved as {solved[at, 1]:.4g} x "
                        f"{solved[at, 0]:.4g}, against {given[at, 1]:.4g} x {given[at, 0]:.4g} in the deck",
                    )

    def _check_whole(self) -> None:
        """Refuse a mesh that lacks elements: ccx writes all that have a section, or none."""
        deck, model = self._elements.deck, self._elements.model
        line_types = [name for shape in _LINES.values() for name in shape.types]
        expected = (
            (model.shells.property >= 0) & ~model.is_unsupported,
            (model.lines.section >= 0) & np.isin(deck.line_types, line_types),
        )
        for elements, is_expected, is_held in zip(
            (model.shells, model.lines), expected, self.coverage, strict=True
        ):
            if self.shells and (is_absent := is_expected & ~is_held).any():
                raise another_model(self.file.path, f"it lacks element {elements.ids[is_absent.argmax()]}")

    def at_corners(self, nodal: Floats) -> Floats:
        """Values at the deck's nodes, on the mid-surface of a shell that has a corner there; else NaN."""
        model = self._elements.model
        values = np.full((len(model.nodes), nodal.shape[1]), np.nan)
        for batch in self.shells:
            corners = batch.shape.corners
            top = corners * (batch.code < _FIRST_UNEXPANDED)
            for corner in range(corners):
                faces = nodal[batch.nodes[:, corner]] + nodal[batch.nodes[:, top + corner]]
                values[model.shells.nodes[batch.positions, corner]] = faces / 2
        return values

    def nodal(self, block: Block) -> Floats:
        """A block's values by node, NaN where it has none."""
        # The spare last row takes the nodes that the mesh does not list.
        nodal = np.full((self.node_count + 1, block.components), np.nan)
        for ids, values in self.file.read(block):
            nodal[self._nodes.find(ids)] = values
        return nodal

    @cached_property
    def coverage(self) -> tuple[Bools, Bools]:
        """The shells and lines that the file's mesh holds."""
        model = self._elements.model
        shells, lines = np.zeros(len(model.shells), bool), np.zeros(len(model.lines), bool)
        for covered, batches in ((shells, self.shells), (lines, self.lines)):
            for batch in batches:
                covered[batch.positions] = True
        return shells, lines
