"""Shells with their `*SHELL SECTION`, `*NODAL THICKNESS` and `*ORIENTATION`."""

from collections.abc import Sequence

import numpy as np

from fepost.model import Property, Shells
from fepost.model.arrays import Floats
from fepost_adapters.calculix.keywords import NUMBER_WIDTH
from fepost_adapters.keyword.axes import LocalSystem, turned
from fepost_adapters.keyword.cards import Card, look_up
from fepost_adapters.keyword.materials import Materials
from fepost_adapters.keyword.mesh import Mesh
from fepost_adapters.keyword.profiles import dimensions
from fepost_adapters.keyword.sections import mean_thickness, node_mean, read_nodal_thickness, section_members


def read_shells(
    cards: Sequence[Card], mesh: Mesh, materials: Materials, properties: list[Property]
) -> tuple[Shells, Floats]:
    """The shells, and the first axis of their orientations. Each section card is appended to `properties`."""
    count, nodes = len(mesh.shells), mesh.connectivity[mesh.shells]
    thickness, offset, orientation = np.full(count, np.nan), np.zeros(count), np.full((count, 3), np.nan)
    material, section = np.full(count, -1, np.int32), np.full(count, -1, np.int32)
    nodal_thickness = read_nodal_thickness(cards, mesh, NUMBER_WIDTH)
    orientations = {card.option("NAME"): card for card in cards if card.keyword == "ORIENTATION"}
    for card in cards:
        if card.keyword != "SHELLSECTION":
            continue
        members = section_members(card, mesh, mesh.shell_of, "a shell")
        if card.has("COMPOSITE"):
            layers = card.rows() or [card.first_row()]
            thickness[members] = sum(dimensions(row, 1, NUMBER_WIDTH)[0] for row in layers)
            position, unsupported = materials.position(layers[0].text(2), layers[0]), "laminate"
        else:
            position = materials.position(card.required("MATERIAL"), card)
            unsupported = materials.unsupported[position]
            if card.has("NODALTHICKNESS"):
                thickness[members] = mean_thickness(card, mesh, nodal_thickness, nodes[members])
            else:
                thickness[members] = dimensions(card.first_row(), 1, NUMBER_WIDTH)[0]
        material[members], section[members] = position, len(properties)
        offset[members] = -card.number("OFFSET") * thickness[members]
        orientation[members] = np.nan
        if name := card.option("ORIENTATION"):
            system = look_up("orientation", name, orientations, card)
            orientation[members] = _first_axis(system, node_mean(mesh.xyz, nodes[members]))
        properties.append(Property(card.parameters["ELSET"], unsupported=unsupported))
    ids = mesh.elements.ids[mesh.shells]
    return Shells(ids, np.zeros(count, np.int32), nodes, thickness, offset, material, section), orientation


def _first_axis(card: Card, centres: Floats) -> Floats:
    is_cylindrical = card.option("SYSTEM").startswith("C")
    axes = LocalSystem.of_row(card.first_row(), is_cylindrical, NUMBER_WIDTH).axes(centres)
    if len(rows := card.rows()) < 2:
        return axes[:, 0]
    if is_cylindrical:
        raise rows[1].error("CalculiX takes an extra rotation for a rectangular system only", "Remove it.")
    if rows[1].number(0) not in (1, 2, 3):
        raise rows[1].error("the axis of the extra rotation must be 1, 2 or 3")
    return turned(axes[:, 0], axes[:, int(rows[1].number(0)) - 1], rows[1].number(1, width=NUMBER_WIDTH))
