"""The shells and line elements, as loads meet them."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fepost.model import Lines, Load, Section, Shells, shell_geometry
from fepost.model.arrays import Bools, Floats, Ints
from fepost.model.geometry import dot, norm, unit
from fepost_adapters.keyword.mesh import Mesh
from fepost_adapters.keyword.sets import distinct, joined

PARTS = ("forces", "moments", "tractions", "line_forces")
# A smaller share of a load across the plating is the noise of its coordinates.
IN_PLANE = 1e-3


@dataclass(frozen=True, eq=False)
class Structure:
    """A mesh with its sections. Each table is worked out when a load first needs it."""

    mesh: Mesh
    shells: Shells
    lines: Lines
    sections: tuple[Section, ...]

    @cached_property
    def _geometry(self) -> tuple[Floats, Floats, Floats]:
        geometry = shell_geometry(self.mesh.xyz, self.shells.nodes)
        return geometry.area, geometry.normal, geometry.centroid

    @property
    def area(self) -> Floats:
        """Of each shell."""
        return self._geometry[0]

    @property
    def normal(self) -> Floats:
        """Of each shell."""
        return self._geometry[1]

    @cached_property
    def chord(self) -> Floats:
        """From end to end of each line element."""
        return self.mesh.xyz[self.lines.nodes[:, 1]] - self.mesh.xyz[self.lines.nodes[:, 0]]

    @cached_property
    def extent(self) -> Floats:
        """Per element, a shell's area or a line's length; 0 for any other."""
        return self.per_element(self.area, norm(self.chord))

    @cached_property
    def bulk(self) -> Floats:
        """Per element, the volume for each unit of `extent`: a shell's thickness or a line's area."""
        areas = np.array([each.area for each in self.sections] + [np.nan])
        return self.per_element(self.shells.thickness, areas[self.lines.section])

    @cached_property
    def centre(self) -> Floats:
        """Per element, its middle; the first node of one that is neither shell nor line."""
        centre = self.mesh.xyz[self.first_node]
        centre[self.mesh.shells] = self._geometry[2]
        centre[self.mesh.lines] += self.chord / 2
        return centre

    @cached_property
    def first_node(self) -> Ints:
        """Of each element, the skipped ones too."""
        first = self.mesh.connectivity[:, 0].copy()
        for elements, nodes in self.mesh.others:
            first[elements] = nodes[:, 0] if nodes.shape[1] else -1
        return first

    @cached_property
    def has_node(self) -> Bools:
        """Which nodes are on a shell or a line element."""
        return self.marked(self.mesh.connectivity.ravel())[:-1]

    def per_element(self, of_shells: Floats, of_lines: Floats) -> Floats:
        """The values of both families in one array, with 0 for the other elements."""
        values = np.zeros(len(self.mesh.types))
        values[self.mesh.shells], values[self.mesh.lines] = of_shells, of_lines
        return values

    def marked(self, nodes: Ints) -> Bools:
        """A mask of these nodes, which is false at index -1."""
        is_chosen = np.zeros(len(self.mesh.xyz) + 1, bool)
        is_chosen[nodes], is_chosen[-1] = True, False
        return is_chosen

    def cells(self, elements: Ints) -> Ints:
        """The shells and lines among `elements`, as `Fact.cells`."""
        group = self.mesh.group(elements)
        return joined([group.shells, group.lines + len(self.shells)])

    def cells_at(self, nodes: Ints) -> Ints:
        """The shells and lines that meet at these nodes."""
        return self.cells(np.flatnonzero(self.marked(nodes)[self.mesh.connectivity].any(axis=1)))

    def meeting(self, nodes: Ints) -> tuple[Ints, Ints]:
        """Wherever a shell has one of these nodes: the shell, and the node's column in it."""
        shell, column = np.nonzero(self.marked(nodes)[self.shells.nodes])
        return shell, column

    def edges(self, shells: Ints, edge: int) -> tuple[Ints, Floats, Floats]:
        """An edge of each shell: its two corners, the vector along it, and the unit vector into the shell."""
        nodes = self.shells.nodes[shells]
        corner = np.minimum(edge, np.where(nodes[:, 3] < 0, 2, 3))
        following = (corner + 1) % np.where(nodes[:, 3] < 0, 3, 4)
        ends = np.take_along_axis(nodes, np.column_stack([corner, following]), axis=1)
        along = self.mesh.xyz[ends[:, 1]] - self.mesh.xyz[ends[:, 0]]
        return ends, along, unit(np.cross(self.normal[shells], along))

    def across(self, load: Load) -> Ints:
        """The cells that a load may bend, whatever its size: those it acts on, if any shell is across it."""
        spread = self.normal.T @ self.normal / max(len(self.normal), 1)

        def bending(places: Ints, vectors: Floats) -> Ints:
            direction = unit(vectors)
            return places[~(dot(direction @ spread, direction) <= IN_PLANE**2)]

        cells = self.cells_at(joined([bending(*load.forces), load.moments[0]]))
        return distinct(
            joined([cells, bending(*load.tractions), bending(*load.line_forces) + len(self.shells)])
        )
