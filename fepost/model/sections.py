"""Materials, properties and the cross-sections of line elements."""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple


@dataclass(frozen=True)
class Material:
    """An isotropic material.

    Parameters
    ----------
    name, youngs_modulus, poisson_ratio, yield_stress
        As the deck gives them, with NaN for a number that it lacks.
    """

    name: str
    youngs_modulus: float
    poisson_ratio: float
    yield_stress: float = math.nan


@dataclass(frozen=True)
class Property:
    """A property or section card.

    Parameters
    ----------
    id, name
        Nastran's PID or the name of the card's element set, and the title that a pre-processor gave it.
    unsupported
        The reason why its elements cannot be assessed, such as `"laminate"`.
    """

    id: str
    name: str = ""
    unsupported: str = ""


class Wall(NamedTuple):
    """A solid rectangle of a cross-section, such as a web or a flange.

    Parameters
    ----------
    y, z, size_y, size_z
        Its centre, and its sizes along the section's y and z axes.
    """

    y: float
    z: float
    size_y: float
    size_z: float


@dataclass(frozen=True)
class Section:
    """A line element's cross-section in its own y-z plane, to whose origin the element's offsets lead.

    Parameters
    ----------
    area, inertia_about_y, inertia_about_z
        Its area and, where the deck states them, its second moments of area.
    walls
        The rectangles of a flat, tee, angle, I, channel or box. They do not overlap: a flange runs through
        and the web ends at it. A section with neither walls nor radii (PBAR, PROD) has no known shape.
    outer_radius, inner_radius
        Those of a tube or round bar.
    is_rod
        Whether it has no bending stiffness.

    Examples
    --------
    >>> from fepost.model import Section, Wall
    >>> Section.of_walls(Wall(125, 0, 250, 10), Wall(257, 0, 14, 90)).area  # a tee 250x10+90x14
    3760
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

    @property
    def centroid(self) -> tuple[float, float]:
        """Its y and z; the origin for a section without walls."""
        areas = [wall.size_y * wall.size_z for wall in self.walls]
        y, z = (
            sum(area * wall[axis] for area, wall in zip(areas, self.walls, strict=True)) for axis in (0, 1)
        )
        return (y / sum(areas), z / sum(areas)) if sum(areas) else (0.0, 0.0)

    @property
    def greater_inertia(self) -> float:
        """The greater second moment about its centroid, of those along its axes; NaN if it is unknown."""
        stated = [each for each in (self.inertia_about_y, self.inertia_about_z) if each > 0]
        if stated or not self.walls:
            of_tube = math.pi / 4 * (self.outer_radius**4 - self.inner_radius**4)
            return max(stated, default=of_tube or math.nan)
        areas = [wall.size_y * wall.size_z for wall in self.walls]

        def along(axis: int) -> float:
            parts = [(area, wall[axis], wall[axis + 2]) for area, wall in zip(areas, self.walls, strict=True)]
            centre = self.centroid[axis]
            return sum(area * (size**2 / 12 + (at - centre) ** 2) for area, at, size in parts)

        return max(along(0), along(1))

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
