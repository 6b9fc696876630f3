"""Shells with their `*Shell Section` or `*Shell General Section`."""

import math

import numpy as np

from fepost.model import Property, Shells
from fepost.model.arrays import Floats, Ints
from fepost_adapters.abaqus.assembly import Assembly, Scope
from fepost_adapters.abaqus.keywords import refuse_parameters
from fepost_adapters.abaqus.orientations import OutputAxes, distributed
from fepost_adapters.keyword.cards import Card
from fepost_adapters.keyword.fields import parse_number
from fepost_adapters.keyword.materials import Materials
from fepost_adapters.keyword.profiles import dimensions
from fepost_adapters.keyword.sections import mean_thickness, read_nodal_thickness, section_members

_NAMED_OFFSETS = {"": 0.0, "SPOS": 0.5, "SNEG": -0.5}


def section_property(card: Card, scope: Scope, unsupported: str) -> Property:
    """A section card's property, under the name that Abaqus/CAE notes above the card."""
    names = [each.removeprefix("Section: ") for each in card.comments if each.startswith("Section: ")]
    name = names[-1].partition("  Profile:")[0] if names else ""
    return Property(scope.qualified(card.parameters["ELSET"]), name, unsupported)


def read_shells(
    assembly: Assembly, materials: Materials, properties: list[Property], axes: OutputAxes
) -> tuple[Shells, Ints]:
    """The shells and their numbers of section points. Each section card is appended to `properties`."""
    mesh, top = assembly.mesh, assembly.scopes[-1]
    count, nodes = len(mesh.shells), mesh.connectivity[mesh.shells]
    thickness, offset, points = np.full(count, np.nan), np.zeros(count), np.zeros(count, np.int32)
    material, section = np.full(count, -1, np.int32), np.full(count, -1, np.int32)
    for scope in assembly.scopes:
        nodal = None
        for card in scope.cards_of("SHELLSECTION", "SHELLGENERALSECTION"):
            members = section_members(card, scope.mesh, mesh.shell_of, "a shell")
            elements = mesh.shells[members]
            position, unsupported = _material(card, materials)
            if position < 0:
                thickness[members] = np.nan
            elif card.has("NODALTHICKNESS"):
                nodal = _nodal_thickness(scope, top) if nodal is None else nodal
                thickness[members] = mean_thickness(card, mesh, nodal, nodes[members])
            else:
                thickness[members] = _thickness(card, elements, scope, top)
            fraction = _offset(card, elements, scope, top)
            offset[members] = np.nan_to_num(-fraction * thickness[members])
            material[members], section[members] = position, len(properties)
            points[members] = _section_points(card)
            if card.has("ORIENTATION"):
                axes.orient(card, scope, members)
            properties.append(section_property(card, scope, unsupported))
    ids, instance = mesh.elements.ids[mesh.shells], assembly.element_instance[mesh.shells]
    return Shells(ids, instance, nodes, thickness, offset, material, section), points


def _material(card: Card, materials: Materials) -> tuple[int, str]:
    """The section's material, and why it cannot be assessed."""
    if card.has("COMPOSITE"):
        return materials.position(card.first_row().text(2), card.first_row()), "laminate"
    if card.keyword == "SHELLGENERALSECTION" and not card.has("MATERIAL"):
        return -1, "section given by its stiffness"
    position = materials.position(card.required("MATERIAL"), card)
    if card.has("BENDINGONLY") or card.has("MEMBRANEONLY"):
        return position, "section without membrane or bending stiffness"
    return position, materials.unsupported[position]


def _nodal_thickness(*scopes: Scope) -> Floats:
    for card in (card for scope in scopes for card in scope.cards_of("NODALTHICKNESS")):
        refuse_parameters(card, "GENERATE", remedy="List the thickness of each node or node set.")
    own, outer = (read_nodal_thickness(scope.cards, scope.mesh) for scope in scopes)
    return np.where(outer > 0, outer, own)


def _thickness(card: Card, elements: Ints, *scopes: Scope) -> Floats | float:
    if name := card.option("SHELLTHICKNESS"):
        values = distributed(name, card, elements, 1, *scopes)[:, 0]
        if (values <= 0).any():
            raise card.error(f"the distribution {name} holds a thickness that is not positive")
        return values
    if not card.has("COMPOSITE"):
        return dimensions(card.first_row(), 1)[0]
    # A ply's thickness may be a distribution's name; a laminate is not assessed in any case.
    plies = sum(parse_number(row.text(0)) or math.nan for row in card.rows())
    return 2 * plies if card.has("SYMMETRIC") else plies


def _offset(card: Card, elements: Ints, *scopes: Scope) -> Floats | float:
    """The shell offset, from the mid-plane to the nodes, as a fraction of the thickness."""
    text = card.option("OFFSET")
    fraction = _NAMED_OFFSETS.get(text, parse_number(text))
    return distributed(text, card, elements, 1, *scopes)[:, 0] if fraction is None else fraction


def _section_points(card: Card) -> int:
    if card.has("COMPOSITE"):
        return 0
    if card.keyword == "SHELLGENERALSECTION":
        return 3 if card.has("MATERIAL") else 0
    rows = card.rows()
    count = rows[0].number(1) if rows else 0.0
    if not (count.is_integer() and 0 <= count < 1000):
        raise rows[0].error(f"{count:g} is not a number of section points")
    if card.option("SECTIONINTEGRATION").startswith("G"):
        return int(count) or 3
    # Simpson's rule needs an odd number.
    return int(count) | 1 if count else 5
