"""Beams and trusses with their sections. A section's y axis is Abaqus's n1, and its z axis n2."""

import numpy as np

from fepost.model import Lines, Material, Property, Section
from fepost.model.arrays import Floats, Ints
from fepost_adapters.abaqus.assembly import Assembly, Scope
from fepost_adapters.abaqus.keywords import refuse_parameters
from fepost_adapters.abaqus.parts import node_systems, point
from fepost_adapters.abaqus.profiles import read_profile
from fepost_adapters.abaqus.shells import section_property
from fepost_adapters.keyword.axes import beam_axes
from fepost_adapters.keyword.cards import Card, Row
from fepost_adapters.keyword.materials import Materials
from fepost_adapters.keyword.profiles import dimensions
from fepost_adapters.keyword.sections import DEFAULT_N1, check_normals, section_members, turns_section
from fepost_adapters.keyword.table import Table


def read_lines(
    assembly: Assembly, materials: Materials, properties: list[Property]
) -> tuple[Lines, tuple[Section, ...]]:
    """The line elements and their sections. Each section card is appended to `properties`."""
    mesh = assembly.mesh
    count, nodes = len(mesh.lines), mesh.connectivity[mesh.lines, :3]
    is_truss = np.strings.startswith(mesh.types[mesh.lines], "T")
    section, material, card_of = (np.full(count, -1, np.int32) for _ in range(3))
    n1, origin = np.zeros((count, 3)), np.zeros((count, 2))
    sections: list[Section] = []
    section_cards: list[Card] = []
    for scope in assembly.scopes:
        members = np.empty(0, int)
        for card in scope.cards:
            if card.keyword in ("BEAMSECTION", "BEAMGENERALSECTION"):
                members = section_members(card, scope.mesh, mesh.line_of, "a beam")
                shape, direction, position = _beam_section(card, materials)
                n1[members], origin[members] = scope.placement.directions(direction), 0.0
            elif card.keyword == "SOLIDSECTION":
                members = mesh.group(scope.mesh.elements.named_by(card, "ELSET")).lines
                if not len(members := members[is_truss[members]]):
                    continue
                has_area = any(row.text(0) for row in card.rows()[:1])
                shape = Section(area=dimensions(card.first_row(), 1)[0] if has_area else 1.0, is_rod=True)
                position = materials.position(card.required("MATERIAL"), card)
            else:
                if card.keyword in ("BEAMSECTIONOFFSET", "CENTROID"):
                    origin[members] += point(card.first_row())[:2]
                continue
            section[members], material[members], card_of[members] = len(sections), position, len(properties)
            sections.append(shape)
            section_cards.append(card)
            properties.append(section_property(card, scope, materials.unsupported[position]))

    extra = assembly.orientation_node[mesh.lines]
    by_node = (extra >= 0) & (section >= 0)
    n1[by_node] = mesh.xyz[extra[by_node]] - mesh.xyz[nodes[by_node, 0]]
    tangent = mesh.xyz[nodes[:, 1]] - mesh.xyz[nodes[:, 0]]
    y_axis, z_axis = beam_axes(tangent, n1)
    if (along := (section >= 0) & ~is_truss & tangent.any(axis=1) & ~y_axis.any(axis=1)).any():
        raise section_cards[section[along.argmax()]].error(
            f"the section's first direction lies along element {assembly.label(mesh.lines[along.argmax()])}",
            "Give a direction across the beam.",
        )
    offset = np.repeat((origin[:, :1] * y_axis + origin[:, 1:] * z_axis)[:, None], 2, axis=1)
    ids, instance = mesh.elements.ids[mesh.lines], assembly.element_instance[mesh.lines]
    lines = Lines(ids, instance, nodes, section, y_axis, offset, material, card_of)
    for number, scope in enumerate(assembly.scopes):
        for card in scope.cards_of("NORMAL"):
            check_normals(card, scope.mesh, z_axis @ scope.placement.axes.T)
        if (own := (instance == number) & ~is_truss).any():
            _check_node_normals(scope, nodes[own, :2].ravel(), np.repeat(z_axis[own], 2, axis=0))
    return lines, tuple(sections)


def _beam_section(card: Card, materials: Materials) -> tuple[Section, Floats, int]:
    """The profile, n1 in the part's coordinates, and the material."""
    refuse_parameters(card, "TAPER", remedy="Give each size its own section.")
    shape, rows = read_profile(card)
    if card.keyword == "BEAMSECTION" or card.has("MATERIAL"):
        position = materials.position(card.required("MATERIAL"), card)
    elif not rows:
        raise card.error(f"{card.title} has no line with Young's modulus", "Add the missing line.")
    else:
        # A blank line in the place of n1 makes no row.
        position = _own_material(card, rows.pop(min(1, len(rows) - 1)), materials)
    direction = point(rows[0]) if rows else np.zeros(3)
    return shape, direction if direction.any() else np.array(DEFAULT_N1), position


def _own_material(card: Card, row: Row, materials: Materials) -> int:
    modulus, shear_modulus = dimensions(row, 2)
    material = Material(card.parameters["ELSET"], modulus, modulus / (2 * shear_modulus) - 1)
    return materials.add(material)


def _check_node_normals(scope: Scope, ends: Ints, z_axis: Floats) -> None:
    """Refuse a normal on a `*Node` line that turns the section of a beam which ends there."""
    for card, system in node_systems(scope.cards):
        table = Table(card)
        if not len(rows := np.flatnonzero(table.count > 5)):
            continue
        given = scope.placement.directions(system.directions(table.numbers(table.columns(4, 7)[rows])))
        row_of = np.full(len(scope.mesh.xyz), -1)
        row_of[scope.mesh.nodes.index.find(table.integers(table.first[rows]))] = np.arange(len(rows))
        row = row_of[ends]
        if (turns := (row >= 0) & given[row].any(axis=1) & turns_section(given[row], z_axis)).any():
            raise table.error(
                table.first[rows[row[turns.argmax()]]],
                "a normal on a *NODE line that turns a beam's section is not supported",
                "Give the direction on the second data line of *BEAM SECTION instead.",
            )
