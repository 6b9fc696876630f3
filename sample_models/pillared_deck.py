"""A cargo deck that stands on four pillars and is compressed along x. The plating is at z = 0."""

from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from fepost_samples.builder import Builder
from fepost_samples.grillage import DOWN, Grillage, halved
from fepost_samples.loads import end_tension
from fepost_samples.structure import Hollow, LoadCase, Plating, Profile, Structure

# The stiffeners' group in each field between girders, and the field's breadth in stiffener spacings.
FIELDS = {"FLATS": 3, "TEES": 6, "ANGLES": 3}
BAYS = 4

FLAT = Profile(160, 12)
TEE = Profile(154, 8, 80, 12)
ANGLE = Profile(154, 8, 80, 12, angle=True)
TUBE = Hollow("tube", 168.0, 8.0)
BOX = Hollow("box", 150.0, 8.0)


@dataclass(frozen=True)
class PillaredDeck:
    """A pillared deck's sizes in mm. The three profiles must be equally deep, to the flange's middle."""

    shell_stiffeners: bool = False  # strips of shells in place of offset beams
    spacing: float = 700.0
    span: float = 2400.0
    thickness: float = 10.0
    flat: Profile = FLAT
    tee: Profile = TEE
    angle: Profile = ANGLE
    girder_depth: float = 500.0
    aft_pillars: Hollow = TUBE
    forward_pillars: Hollow = BOX
    pillar_length: float = 3000.0
    pressure: float = 0.025  # MPa
    compression: float = 70.0  # MPa, on both ends
    per_bay: int = 6

    def __post_init__(self) -> None:
        if len({_depth(profile) for profile in self.profiles.values()}) > 1:
            raise ValueError("hw + tf / 2 must be the same for all profiles: they share a row of web nodes")

    @property
    def profiles(self) -> dict[str, Profile]:
        return dict(zip(FIELDS, (self.flat, self.tee, self.angle), strict=True))

    @property
    def pillar_load(self) -> float:
        """The load on each pillar, a quarter of the cargo, in N."""
        return self.pressure * BAYS * self.span * sum(FIELDS.values()) * self.spacing / 4


def build_pillared_deck(deck: PillaredDeck | None = None) -> Structure:
    """Mesh, support and load a cargo deck on four pillars.

    Parameters
    ----------
    deck
        Its sizes, profiles, mesh and loads. By default those of the shipped sample.

    Examples
    --------
    >>> from fepost_samples.pillared_deck import PillaredDeck, build_pillared_deck
    >>> structure = build_pillared_deck(PillaredDeck(shell_stiffeners=True))
    """
    deck = deck or PillaredDeck()
    plating = {
        "DECK": Plating(deck.thickness),
        "GIRDER_WEBS": Plating(12.0),
        "TRANSVERSE_WEBS": Plating(10.0),
    }
    for group, profile in deck.profiles.items():
        plating[group] = Plating(profile.tw, profile.material)
        plating[f"{group}_FLANGES"] = Plating(profile.tf, profile.material)
    faces = {
        "GIRDER_FACES": Profile(200, 16, centred=True),
        "TRANSVERSE_FACES": Profile(150, 14, centred=True),
    }
    builder = Builder(plating, deck.profiles | faces)
    frames = [deck.span * i for i in range(BAYS + 1)]
    first_row, bottom = -_depth(deck.flat), -deck.girder_depth
    grillage = Grillage(builder, frames, deck.per_bay, (0.0, first_row, (first_row + bottom) / 2, bottom))

    girders = (deck.spacing * np.cumsum([0, *FIELDS.values()])).tolist()
    fields = [
        np.linspace(*ends, n + 1).tolist() for ends, n in zip(pairwise(girders), FIELDS.values(), strict=True)
    ]
    for edges in fields:
        grillage.plating("DECK", edges)
        grillage.transverses("TRANSVERSE_WEBS", "TRANSVERSE_FACES", halved(edges), halved(edges))
    for y in girders:
        grillage.girder_web("GIRDER_WEBS", y)
        builder.stiffener("GIRDER_FACES", grillage.along((y, bottom)), (0.0, 1.0, 0.0))
    # Stiffeners come last, so the other shells have the same ids however the stiffeners are modelled.
    for (group, profile), edges in zip(deck.profiles.items(), fields, strict=True):
        for y in edges[1:-1]:
            if deck.shell_stiffeners:
                _strips(grillage, group, profile, y)
            else:
                builder.stiffener(group, grillage.along((y, 0.0)), DOWN)
    rows = (
        ("AFT_PILLARS", deck.aft_pillars, frames[1]),
        ("FORWARD_PILLARS", deck.forward_pillars, frames[-2]),
    )
    for group, section, x in rows:
        for y in girders[1:-1]:
            builder.pillar(group, section, (x, y, bottom - deck.pillar_length), (x, y, bottom), 4)
    return _loaded(builder.finish("Pillared deck"), deck)


def _depth(profile: Profile) -> float:
    return profile.hw + profile.tf / 2


def _strips(grillage: Grillage, group: str, profile: Profile, y: float) -> None:
    z = -_depth(profile)
    grillage.strip(group, (y, 0.0), (y, z))
    if profile.angle:
        grillage.strip(f"{group}_FLANGES", (y, z), (y + profile.bf - profile.tw / 2, z))
    elif profile.bf:
        grillage.strip(f"{group}_FLANGES", (y - profile.bf / 2, z), (y + profile.bf / 2, z), 2)


def _loaded(mesh: Structure, deck: PillaredDeck) -> Structure:
    lengthwise = [group for group in (*mesh.plating, *mesh.profiles) if not group.startswith("TRANSVERSE")]
    ends = end_tension(mesh, 0.0, lengthwise) - end_tension(mesh, BAYS * deck.span, lengthwise)
    pressure = np.array([-deck.pressure * (shell.group == "DECK") for shell in mesh.shells])
    case = LoadCase("Cargo and sagging", deck.compression * ends, pressure)
    return replace(mesh, supports={pillar.nodes[0]: (1, 2, 3) for pillar in mesh.pillars}, cases=[case])
