"""A single skin hatch cover under weather load. Its girders run along x; the top plate is at z = 0."""

from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from fepost_samples.builder import Builder
from fepost_samples.grillage import DOWN, Grillage, halved
from fepost_samples.structure import AH36, LoadCase, Plating, Profile, Structure


@dataclass(frozen=True)
class Trough:
    """A U stiffener, to the middle of its walls."""

    opening: float = 300.0
    face: float = 180.0
    depth: float = 200.0
    thickness: float = 6.0


@dataclass(frozen=True)
class HatchCover:
    """A hatch cover's sizes in mm. `fields` has the stiffeners between two girders: shell U, or beams."""

    fields: tuple[Profile | Trough, ...] = (Profile(150, 7, 75, 10, AH36), Trough())
    stiffeners: int = 3  # in each field
    girder_spacing: float = 2400.0
    bays: int = 4
    span: float = 3000.0  # between transverses
    depth: float = 700.0
    top_thickness: float = 8.0
    web_thickness: float = 9.0
    flange_breadth: float = 300.0  # a side girder has only the inboard half
    flange_thickness: float = 25.0
    pressure: float = 0.0343  # MPa
    per_bay: int = 6

    def __post_init__(self) -> None:
        if len({field.depth for field in self.fields if isinstance(field, Trough)}) > 1:
            raise ValueError("all U stiffeners need the same depth, as they share a row of nodes in the webs")


def build_hatch_cover(cover: HatchCover | None = None) -> Structure:
    """Mesh, support and load a single skin hatch cover.

    Parameters
    ----------
    cover
        Its sizes, stiffeners, mesh and pressure. By default those of the shipped sample.

    Examples
    --------
    >>> from fepost_samples.hatch_cover import HatchCover, Trough, build_hatch_cover
    >>> structure = build_hatch_cover(HatchCover(fields=(Trough(), Trough())))
    """
    cover = cover or HatchCover()
    web = Plating(cover.web_thickness, AH36)
    plating = {
        "TOP_PLATE": Plating(cover.top_thickness, AH36),
        "GIRDER_WEBS": web,
        "GIRDER_FLANGES": Plating(cover.flange_thickness, AH36),
        "TRANSVERSE_WEBS": web,
    }
    profiles = {"TRANSVERSE_FACES": Profile(150, 12, material=AH36, centred=True)}
    first_row = cover.depth / 3
    for number, field in enumerate(cover.fields, 1):
        if isinstance(field, Trough):
            plating[f"U_STIFFENERS_{number}"], first_row = Plating(field.thickness, AH36), field.depth
        else:
            profiles[f"STIFFENERS_{number}"] = field
    frames = [cover.span * i for i in range(cover.bays + 1)]
    levels = (0.0, -first_row, -(first_row + cover.depth) / 2, -cover.depth)
    grillage = Grillage(Builder(plating, profiles), frames, cover.per_bay, levels)

    outstand = cover.flange_breadth / 2
    girders = [cover.girder_spacing * i for i in range(len(cover.fields) + 1)]
    for number, (field, (start, end)) in enumerate(zip(cover.fields, pairwise(girders), strict=True), 1):
        if isinstance(field, Trough):
            top, below = _troughs(grillage, f"U_STIFFENERS_{number}", field, start, cover)
        else:
            top = below = np.linspace(start, end, cover.stiffeners + 2).tolist()
            for y in top[1:-1]:
                grillage.builder.stiffener(f"STIFFENERS_{number}", grillage.along((y, 0.0)), DOWN)
        grillage.plating("TOP_PLATE", top)
        lower = halved(below)
        lower[[1, -2]] = start + outstand, end - outstand  # the transverses end on the girders' flanges
        grillage.transverses("TRANSVERSE_WEBS", "TRANSVERSE_FACES", halved(top), lower)
        for y in (start, end - outstand):
            grillage.strip("GIRDER_FLANGES", (y, -cover.depth), (y + outstand, -cover.depth))
    for y in girders:
        grillage.girder_web("GIRDER_WEBS", y)
    return _loaded(grillage.builder.finish("Hatch cover"), cover, girders)


def _troughs(
    grillage: Grillage, group: str, trough: Trough, start: float, cover: HatchCover
) -> tuple[list[float], list[float]]:
    """Meshes one field's U stiffeners. Returns y of girders and U webs, at the plating and at the faces."""
    gap = (cover.girder_spacing - cover.stiffeners * trough.opening) / (cover.stiffeners + 1)
    top, below = [start], [start]
    for _ in range(cover.stiffeners):
        middle = top[-1] + gap + trough.opening / 2
        top += [middle - trough.opening / 2, middle + trough.opening / 2]
        below += [middle - trough.face / 2, middle + trough.face / 2]
        outline = [(top[-2], 0.0), (below[-2], -trough.depth), (below[-1], -trough.depth), (top[-1], 0.0)]
        for (first, second), across in zip(pairwise(outline), (1, 2, 1), strict=True):
            grillage.strip(group, first, second, across)
    return [*top, start + cover.girder_spacing], [*below, start + cover.girder_spacing]


def _loaded(mesh: Structure, cover: HatchCover, girders: list[float]) -> Structure:
    # A bearing pad under each end of each girder; two of them also stop the cover from sliding.
    pads = [mesh.node_at((x, y, -cover.depth)) for y in girders for x in (0.0, cover.bays * cover.span)]
    supports: dict[int, tuple[int, ...]] = dict.fromkeys(pads, (3,))
    supports |= {pads[0]: (1, 2, 3), pads[1]: (2, 3)}
    pressure = np.array([-cover.pressure * (shell.group == "TOP_PLATE") for shell in mesh.shells])
    case = LoadCase("Weather", np.zeros((len(mesh.points), 6)), pressure)
    return replace(mesh, supports=supports, cases=[case])
