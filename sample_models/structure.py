"""A generated structure in no solver's terms. Units are N, mm and MPa.

Nodes and shells are referred to by 0-based index. Every deck writer numbers them index + 1.
"""

import math
from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from fepost.model.arrays import Floats

Vector = tuple[float, float, float]


@dataclass(frozen=True)
class Material:
    name: str
    yield_stress: float
    modulus: float = 206000.0
    poisson: float = 0.3


AH32 = Material("AH32", 315.0)
AH36 = Material("AH36", 355.0)


@dataclass(frozen=True)
class Plating:
    thickness: float
    material: Material = AH32


@dataclass(frozen=True)
class Rectangle:
    """Part of a profile. `height` and `offset`, from the nodes to its centre, run along the web."""

    height: float
    width: float
    offset: float
    sideways: float = 0.0  # of its centre, along the beam's direction cross the web's


@dataclass(frozen=True)
class Profile:
    """A flat bar, or a tee or an `angle` when it has a flange. The web starts at the nodes.

    A `centred` flat bar lies evenly about the nodes instead, as a face plate does.
    """

    hw: float
    tw: float
    bf: float = 0.0
    tf: float = 0.0
    material: Material = AH32
    centred: bool = False
    angle: bool = False

    @property
    def rectangles(self) -> list[Rectangle]:
        web = Rectangle(self.hw, self.tw, 0.0 if self.centred else self.hw / 2)
        sideways = (self.bf - self.tw) / 2 if self.angle else 0.0
        flange = Rectangle(self.tf, self.bf, web.offset + (self.hw + self.tf) / 2, sideways)
        return [web, flange] if self.bf else [web]


@dataclass(frozen=True)
class Hollow:
    """A round tube or a square box, by its outer size."""

    shape: Literal["tube", "box"]
    size: float
    wall: float
    material: Material = AH32

    @property
    def area(self) -> float:
        return (math.pi if self.shape == "tube" else 4) * (self.size - self.wall) * self.wall


@dataclass(frozen=True)
class Pillar:
    group: str
    section: Hollow
    nodes: tuple[int, ...]  # from foot to head; an odd number, as the elements are quadratic


@dataclass(frozen=True)
class Shell:
    group: str
    nodes: tuple[int, ...]


@dataclass(frozen=True)
class Beam:
    group: str
    nodes: tuple[int, int]
    side: Vector  # unit vector up the web


@dataclass(frozen=True)
class KnownPanel:
    """An elementary plate panel as it was built. `a` and `b` are NaN where construction does not fix them."""

    group: str
    shape: str
    element_ids: tuple[int, ...]
    a: float
    b: float


@dataclass(frozen=True)
class LoadCase:
    name: str
    forces: Floats  # (nodes, 6): force and moment, global axes
    pressure: Floats  # (shells,): positive along the right-hand normal


@dataclass(frozen=True)
class Structure:
    title: str
    points: Floats
    shells: list[Shell]
    beams: list[Beam]
    plating: dict[str, Plating]
    profiles: dict[str, Profile]
    panels: list[KnownPanel]
    supports: dict[int, tuple[int, ...]] = field(default_factory=dict)  # node: fixed freedoms, 1 to 6
    cases: list[LoadCase] = field(default_factory=list)
    pillars: list[Pillar] = field(default_factory=list)

    def node_at(self, point: Vector) -> int:
        distance = np.linalg.norm(self.points - point, axis=1)
        if distance.min() > 0.01:
            raise ValueError(f"there is no node at {point}")
        return int(distance.argmin())

    def nodes_on(self, axis: int, value: float) -> list[int]:
        """The nodes in the plane where that coordinate has that value."""
        return np.flatnonzero(np.abs(self.points[:, axis] - value) < 0.01).tolist()

    def centroids(self) -> Floats:
        """The mean of each shell's corners."""
        return np.array([self.points[list(shell.nodes)].mean(axis=0) for shell in self.shells])

    def area_vectors(self) -> Floats:
        """Each shell's right-hand normal, as long as its area."""
        corners = self.points[[(*shell.nodes, shell.nodes[0])[:4] for shell in self.shells]]
        return np.cross(corners[:, 2] - corners[:, 0], corners[:, 3] - corners[:, 1]) / 2
