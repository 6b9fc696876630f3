"""Materials, properties and the cross-sections of line elements."""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple


@dataclass(frozen=True)
class Material:
    """An isotropic material. NaN marks a value that the deck does not give."""

    name: str
    youngs_modulus: float
    poisson_ratio: float
    yield_stress: float = math.nan


@dataclass(frozen=True)
class Property:
    """A property or section card. `id` is Nastran's PID, or the name of the card's element set.

    `unsupported` is the reason why its elements cannot be assessed, such as "laminate".
    """

    id: str
    name: str = ""
    unsupported: str = ""


class Wall(NamedTuple):
    """A solid rectangle of a cross-section: its centre and sizes along the section's y and z axes."""

    y: float
    z: float
    size_y: float
    size_z: float


@dataclass(frozen=True)
class Section:
    """A cross-section in its own y-z plane; the element's offsets lead to the origin of that plane.

    Every solver's flat, tee, angle, I, channel or box is a set of `walls` that do not overlap, with a
    flange running through and the web ending at it. A tube or round bar has radii instead. A section with
    neither (PBAR, PROD, a general section) has no known shape. `is_rod` marks no bending stiffness.
    """

    area: float
    walls: tuple[Wall, ...] = ()
    outer_radius: float = 0.0
    inner_radius: float = 0.0
    inertia_about_y: float = math.nan
    inertia_about_z: float = math.nan
    is_rod: bool = False

    @classmethod
    def of_walls(cls, *walls: Wall) -> "Section":
        """The section made of these rectangles; those of no area are dropped."""
        solid = tuple(wall for wall in walls if wall.size_y > 0 and wall.size_z > 0)
        return cls(area=sum(wall.size_y * wall.size_z for wall in solid), walls=solid)

    @classmethod
    def of_tube(cls, outer_radius: float, inner_radius: float = 0.0) -> "Section":
        """A tube, or with no inner radius a round bar, centred on the origin."""
        area = math.pi * (outer_radius**2 - inner_radius**2)
        return cls(area=area, outer_radius=outer_radius, inner_radius=inner_radius)

    def scaled(self, length: float) -> "Section":
        """The same section with every length multiplied by `length`."""
        return replace(
            self,
            area=self.area * length**2,
            walls=tuple(Wall(*(value * length for value in wall)) for wall in self.walls),
            outer_radius=self.outer_radius * length,
            inner_radius=self.inner_radius * length,
            inertia_about_y=self.inertia_about_y * length**4,
            inertia_about_z=self.inertia_about_z * length**4,
        )
