"""A vertically corrugated bulkhead on a box stool, flooded on its aft side. y runs across it and z up."""

import math
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from fepost_samples.builder import Builder, line, ruled
from fepost_samples.loads import SEA_WATER
from fepost_samples.structure import LoadCase, Plating, Structure

CORRUGATIONS = ("CORRUGATION_LOWER", "CORRUGATION_UPPER")
Plan = tuple[float, float]


@dataclass(frozen=True)
class Bulkhead:
    """A corrugated bulkhead's sizes in mm. The stool's top is at z = 0, the flanges at x = 0 and `depth`."""

    webs: int = 8
    flange: float = 800.0
    depth: float = 750.0
    web_run: float = 400.0  # how far a web reaches across the ship
    height: float = 12000.0
    lower_height: float = 4000.0  # of the thicker strake
    lower_thickness: float = 18.0
    upper_thickness: float = 14.0
    stool_height: float = 1600.0
    stool_thickness: float = 20.0
    water_level: float = 11200.0
    across: int = 3  # elements over a flange or web
    element_height: float = 400.0

    @property
    def web(self) -> float:
        """A web's slant breadth."""
        return math.hypot(self.depth, self.web_run)

    @property
    def spacing(self) -> float:
        """The breadth of ship that one flange and one web cover."""
        return self.flange + self.web_run

    @property
    def breadth(self) -> float:
        return self.webs * self.spacing + self.flange


def build_bulkhead(bulkhead: Bulkhead | None = None) -> Structure:
    """Mesh, support and load a corrugated bulkhead on its stool.

    Parameters
    ----------
    bulkhead
        Its sizes, mesh and water level. By default those of the shipped sample.

    Examples
    --------
    >>> from fepost_samples.bulkhead import Bulkhead, build_bulkhead
    >>> structure = build_bulkhead(Bulkhead(webs=4, upper_thickness=12))
    """
    bulkhead = bulkhead or Bulkhead()
    stool = Plating(bulkhead.stool_thickness)
    plating = {
        "CORRUGATION_LOWER": Plating(bulkhead.lower_thickness),
        "CORRUGATION_UPPER": Plating(bulkhead.upper_thickness),
        "STOOL_TOP": stool,
        "STOOL_SIDES": stool,
        "STOOL_DIAPHRAGMS": Plating(14.0),
    }
    builder = Builder(plating, {})
    corners = [
        (bulkhead.depth * (i % 2), i * bulkhead.spacing + y)
        for i in range(bulkhead.webs + 1)
        for y in (0.0, bulkhead.flange)
    ]
    _corrugations(builder, bulkhead, corners)
    _stool(builder, bulkhead, corners)
    return _loaded(builder.finish("Corrugated bulkhead"), bulkhead)


def _rows(bulkhead: Bulkhead, height: float) -> int:
    return max(1, round(height / bulkhead.element_height))


def _corrugations(builder: Builder, bulkhead: Bulkhead, corners: list[Plan]) -> None:
    strakes = pairwise((0.0, bulkhead.lower_height, bulkhead.height))
    for group, (low, high) in zip(CORRUGATIONS, strakes, strict=True):
        for start, end in pairwise(corners):
            edges = (line((*start, z), (*end, z), bulkhead.across) for z in (low, high))
            builder.shells(group, ruled(next(edges), next(edges), _rows(bulkhead, high - low)))


def _stool(builder: Builder, bulkhead: Bulkhead, corners: list[Plan]) -> None:
    """Mesh the stool: a side plate under each row of flanges, and a diaphragm under each web."""
    across, foot = bulkhead.across, -bulkhead.stool_height

    def wall(group: str, start: Plan, end: Plan) -> None:
        outline = [(*start, foot), (*end, foot), (*end, 0.0), (*start, 0.0)]
        builder.quadrilateral(group, outline, across, _rows(bulkhead, -foot))

    facing = [(bulkhead.depth - x, y) for x, y in (corners[0], corners[-1])]
    path = [facing[0], *corners, facing[1]]
    for i in range(0, len(path) - 2, 2):
        before, start, end, after = path[i : i + 4]
        builder.quadrilateral("STOOL_TOP", [(*p, 0.0) for p in (start, end, after, before)], across, across)
        wall("STOOL_SIDES", start, end)
        wall("STOOL_SIDES", before, after)
        if i:
            wall("STOOL_DIAPHRAGMS", before, start)


def _loaded(mesh: Structure, bulkhead: Bulkhead) -> Structure:
    centres, areas = mesh.centroids(), mesh.area_vectors()
    groups = np.array([shell.group for shell in mesh.shells])
    head = SEA_WATER * np.maximum(bulkhead.water_level - centres[:, 2], 0)
    wetted = np.isin(groups, CORRUGATIONS) | ((groups == "STOOL_SIDES") & (centres[:, 0] < 0.01))
    pressure = np.where(wetted, np.sign(areas[:, 0]) * head, 0.0)
    # The water also stands on the stool's top in each trough that opens aft.
    trough = np.round((centres[:, 1] - bulkhead.flange / 2) / bulkhead.spacing) % 2 == 1
    for panel in mesh.panels:
        shells = np.array(panel.element_ids) - 1
        if panel.group == "STOOL_TOP" and trough[shells].mean() > 0.5:
            pressure[shells] = -np.sign(areas[shells, 2]) * head[shells]

    # The deck and the ship's sides hold the bulkhead horizontally; the inner bottom holds the stool.
    edges = mesh.nodes_on(2, bulkhead.height) + mesh.nodes_on(1, 0.0) + mesh.nodes_on(1, bulkhead.breadth)
    supports: dict[int, tuple[int, ...]] = dict.fromkeys(edges, (1, 2))
    supports |= dict.fromkeys(set(mesh.nodes_on(2, 0.0)).intersection(edges), (1, 2, 3))
    supports |= dict.fromkeys(mesh.nodes_on(2, -bulkhead.stool_height), (1, 2, 3))
    case = LoadCase("Flooding", np.zeros((len(mesh.points), 6)), pressure)
    return replace(mesh, supports=dict(sorted(supports.items())), cases=[case])
