"""Beams and trusses with their sections. A section's y axis is CalculiX's n1, and its z axis n2."""

import math
from collections.abc import Sequence

import numpy as np

from fepost.model import Lines, Property, Section, Wall
from fepost_adapters.calculix.keywords import NUMBER_WIDTH
from fepost_adapters.keyword import profiles
from fepost_adapters.keyword.axes import beam_axes
from fepost_adapters.keyword.cards import Card
from fepost_adapters.keyword.materials import Materials
from fepost_adapters.keyword.mesh import Mesh
from fepost_adapters.keyword.sections import DEFAULT_N1, check_normals, section_members


def read_lines(
    cards: Sequence[Card], mesh: Mesh, materials: Materials, properties: list[Property]
) -> tuple[Lines, tuple[Section, ...]]:
    """The line elements and their sections. Each section card is appended to `properties`."""
    count, nodes = len(mesh.lines), mesh.connectivity[mesh.lines, :3]
    ids, tangent = mesh.elements.ids[mesh.lines], mesh.xyz[nodes[:, 1]] - mesh.xyz[nodes[:, 0]]
    is_truss = np.strings.startswith(mesh.types[mesh.lines], "T")
    section, material, card_of = (np.full(count, -1, np.int32) for _ in range(3))
    n1, centre = np.zeros((count, 3)), np.zeros((count, 2))
    sections: list[Section] = []
    section_cards: list[Card] = []
    for card in cards:
        if card.keyword in ("BEAMSECTION", "BEAMGENERALSECTION"):
            members = section_members(card, mesh, mesh.line_of, "a beam")
            shape, size = _beam_section(card)
            n1[members] = _first_direction(card)
            centre[members] = -card.number("OFFSET1") * size[0], -card.number("OFFSET2") * size[1]
        elif card.keyword == "SOLIDSECTION":
            members = mesh.group(mesh.elements.named_by(card, "ELSET")).lines
            if not len(members := members[is_truss[members]]):
                continue
            shape = Section(area=profiles.dimensions(card.first_row(), 1, NUMBER_WIDTH)[0], is_rod=True)
            n1[members], centre[members] = 0.0, 0.0
        else:
            continue
        position = materials.position(card.required("MATERIAL"), card)
        section[members], material[members], card_of[members] = len(sections), position, len(properties)
        sections.append(shape)
        section_cards.append(card)
        properties.append(Property(card.parameters["ELSET"], unsupported=materials.unsupported[position]))

    y_axis, z_axis = beam_axes(tangent, n1)
    if (along := n1.any(axis=1) & tangent.any(axis=1) & ~y_axis.any(axis=1)).any():
        raise section_cards[section[along.argmax()]].error(
            f"the section's first direction lies along element {ids[along.argmax()]}",
            "Give a direction across the beam on the card's second data line.",
        )
    for card in cards:
        if card.keyword == "NORMAL":
            check_normals(card, mesh, z_axis, NUMBER_WIDTH)
    offset = np.repeat((centre[:, :1] * y_axis + centre[:, 1:] * z_axis)[:, None], 2, axis=1)
    lines = Lines(ids, np.zeros(count, np.int32), nodes, section, y_axis, offset, material, card_of)
    return lines, tuple(sections)


def _beam_section(card: Card) -> tuple[Section, Sequence[float]]:
    """The section, and the sizes along n1 and n2 that the offsets are fractions of."""
    if card.has("NODALTHICKNESS"):
        raise card.error(
            f"{card.title} with NODAL THICKNESS is not supported", "Give each size its own section."
        )
    card.required("SECTION")
    kind, row = card.option("SECTION"), card.first_row()
    if kind.startswith(("RECT", "CIRC")):
        a, b = (profiles.dimensions(row, 2 if row.text(1) else 1, NUMBER_WIDTH) * 2)[:2]
        return Section.of_walls(Wall(0.0, 0.0, a, b)) if kind.startswith("RECT") else _ellipse(a, b), (a, b)
    if kind == "PIPE":
        tube = profiles.pipe(row)
        return tube, (2 * tube.outer_radius, 2 * tube.outer_radius)
    if kind == "BOX":
        return profiles.box(row), profiles.dimensions(row, 2)
    if kind == "GENERAL":
        # The first inertia on the line is the one that resists deflection along n1.
        area = profiles.dimensions(row, 1)[0]
        return Section(area, inertia_about_z=row.number(1), inertia_about_y=row.number(3)), (0.0, 0.0)
    raise card.error(
        f"CalculiX has no beam section {kind}",
        "Use RECT, CIRC, PIPE, BOX or GENERAL. Build a tee or an angle from RECT beams with offsets.",
    )


def _ellipse(a: float, b: float) -> Section:
    if a == b:
        return Section.of_tube(a / 2)
    area = math.pi * a * b / 4
    return Section(area, inertia_about_y=area * b**2 / 16, inertia_about_z=area * a**2 / 16)


def _first_direction(card: Card) -> Sequence[float]:
    if len(rows := card.rows()) < 2:
        return DEFAULT_N1
    direction = [rows[1].number(column, width=NUMBER_WIDTH) for column in range(3)]
    if not any(direction):
        raise rows[1].error("the section's first direction has no length")
    return direction
