"""The local systems of `*ORIENTATION` and `*TRANSFORM`."""

from dataclasses import dataclass

import numpy as np

from fepost.model.arrays import Floats
from fepost.model.geometry import dot, norm, unit
from fepost_adapters.keyword.cards import Row


@dataclass(frozen=True, eq=False)
class LocalSystem:
    """A local system: `a` is on axis 1 and `b` in the 1-2 plane, or both are on a cylinder's axis."""

    a: Floats
    b: Floats
    is_cylindrical: bool

    @classmethod
    def of_row(cls, row: Row, is_cylindrical: bool, width: int | None = None) -> "LocalSystem":
        """The system of a line that gives a and b."""
        a, b = np.array([row.number(column, width=width) for column in range(6)]).reshape(2, 3)
        if norm(b - a if is_cylindrical else np.cross(a, b)) == 0:
            raise row.error(f"the two points of {row.card.title} do not define a system")
        return cls(a, b, is_cylindrical)

    def axes(self, points: Floats) -> Floats:
        """Unit vectors (points, axis, 3); those of a cylindrical system are radial, tangential and axial."""
        if self.is_cylindrical:
            third, reach = unit(self.b - self.a), points - self.a
            first = reach - dot(reach, third)[:, None] * third
            # On the axis itself every radius is as good as another.
            first[norm(first) <= 1e-12 * norm(reach)] = np.cross(third, np.eye(3)[np.abs(third).argmin()])
        else:
            third, first = unit(np.cross(self.a, self.b)), np.broadcast_to(self.a, points.shape)
        first = unit(first)
        return np.stack([first, np.cross(third, first), np.broadcast_to(third, points.shape)], axis=1)


def turned(vectors: Floats, axes: Floats, degrees: float) -> Floats:
    """Vectors turned right-handedly about unit axes."""
    cos, sin = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
    return vectors * cos + np.cross(axes, vectors) * sin + axes * (dot(axes, vectors) * (1 - cos))[..., None]


def beam_axes(tangent: Floats, n1: Floats) -> tuple[Floats, Floats]:
    """The unit axes n1 and n2 of sections, from an approximate n1; zero where it lies along the beam."""
    n2 = np.cross(unit(tangent), unit(n1))
    n2 = unit(np.where(norm(n2)[:, None] > 1e-8, n2, 0.0))
    return np.cross(n2, unit(tangent)), n2
