"""Reads a CalculiX deck into a model without load cases."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from fepost.model import InputError, Lines, Model, Nodes, Property, Shells
from fepost_adapters.calculix import keywords
from fepost_adapters.calculix.beams import read_lines
from fepost_adapters.calculix.deck_data import Deck, Step
from fepost_adapters.calculix.keywords import NUMBER_WIDTH, element_type
from fepost_adapters.calculix.loads import SHELL_FACES, LoadReader
from fepost_adapters.calculix.shells import read_shells
from fepost_adapters.calculix.steps import read_steps
from fepost_adapters.keyword.boundary import Boundary
from fepost_adapters.keyword.cards import Card, read_cards
from fepost_adapters.keyword.carriers import Carrier, Spread
from fepost_adapters.keyword.cases import why_no_case
from fepost_adapters.keyword.links import read_links
from fepost_adapters.keyword.loads.actions import Actions
from fepost_adapters.keyword.loads.masses import Masses
from fepost_adapters.keyword.loads.structure import Structure
from fepost_adapters.keyword.materials import Materials
from fepost_adapters.keyword.mesh import Mesh, read_mesh, read_nodes
from fepost_adapters.keyword.sections import bare_warnings
from fepost_adapters.keyword.skipped import card_facts, contact_facts, element_facts
from fepost_adapters.keyword.steps import count_skipped
from fepost_adapters.keyword.surfaces import read_surfaces
from fepost_adapters.keyword.transforms import Transforms


def read_deck(path: Path) -> Deck:
    """The deck at `path` with its includes, in the file's own units."""
    cards, files = read_cards(path, deck_folder_first=True)
    skipped = count_skipped(cards, keywords.READ, keywords.PASSED_OVER, keywords.REMEDIES)
    node_blocks = [read_nodes(card, NUMBER_WIDTH) for card in cards if card.keyword == "NODE"]
    mesh = read_mesh(cards, element_type, node_blocks)
    if not len(mesh.types):
        raise InputError("the deck has no elements", file=path, remedy="Give the deck that was solved.")
    materials = Materials(cards, NUMBER_WIDTH)
    properties: list[Property] = []
    shells, orientation = read_shells(cards, mesh, materials, properties)
    lines, sections = read_lines(cards, mesh, materials, properties)
    surfaces = read_surfaces(cards, mesh, SHELL_FACES)
    links, boundary = read_links(cards, mesh, surfaces), Boundary(mesh)
    structure = Structure(mesh, shells, lines, sections)
    masses = Masses(structure, materials, [(cards, mesh)], NUMBER_WIDTH)
    transforms, carriers = Transforms(cards, mesh, NUMBER_WIDTH), list(_as_solved(links.carriers))
    loads = LoadReader(cards, Actions(structure, masses, carriers, transforms), surfaces)
    steps = read_steps(cards, loads, boundary, transforms)
    model = Model(
        solver="CalculiX",
        nodes=Nodes(mesh.nodes.ids, np.zeros(len(mesh.xyz), np.int32), mesh.xyz),
        shells=shells,
        lines=lines,
        materials=tuple(materials.materials),
        properties=tuple(properties),
        sections=sections,
        groups=mesh.groups(mesh.elements),
        constraints=boundary.constraints(transforms, links),
        no_cases_remedy=_no_cases_remedy(steps),
        files=files,
        warnings=(
            *(warning for block in node_blocks for warning in block.warnings),
            *_warnings(cards, mesh, shells, lines),
        ),
        skipped={**skipped, **mesh.skipped_types()},
        facts=(
            *loads.facts(),
            *card_facts(skipped, judged=("CONTACTPAIR",)),
            *element_facts(mesh, _cannot_buckle),
            *contact_facts(cards, structure, surfaces),
            *materials.facts,
            *boundary.facts(),
            *links.facts(),
        ),
    )
    return Deck(
        model=model,
        shell_types=mesh.types[mesh.shells],
        line_types=mesh.types[mesh.lines],
        shell_orientation=orientation,
        element_ids=mesh.elements.ids,
        element_types=mesh.types,
        element_sets={name: mesh.elements.ids[mesh.elements[name]] for name in mesh.elements},
        steps=steps,
    )


def _cannot_buckle(element_type: str) -> bool:
    return element_type == "D" or element_type.startswith(
        ("MASS", "SPRING", "DASHPOT", "GAP", "DCOUP", "F3D")
    )


def _as_solved(carriers: Sequence[Carrier]) -> Iterator[Carrier]:
    """A `*DISTRIBUTING COUPLING` keeps no moment in CalculiX. Loads in a coupling's own axes are not read."""
    for each in carriers:
        if each.card and each.card.keyword == "DISTRIBUTINGCOUPLING":
            yield replace(each, spread=Spread.EVEN)
        elif each.spread == Spread.RIGID or not (each.card and each.card.has("ORIENTATION")):
            yield each


def _warnings(cards: Sequence[Card], mesh: Mesh, shells: Shells, lines: Lines) -> Iterator[str]:
    yield from bare_warnings(mesh, shells, lines, mesh.elements.ids.item)
    given = {card.keyword for card in cards}
    if "DISTRIBUTING" in given:
        yield (
            "CalculiX 2.20 loses a load on a *DISTRIBUTING coupling of shells without a word. See that the "
            "reactions hold it, or use *DISTRIBUTING COUPLING."
        )
    if "NODALTHICKNESS" in given and not any(card.has("NODALTHICKNESS") for card in cards):
        yield (
            "*NODAL THICKNESS is ignored, as CalculiX 2.20 does, because no section card has the parameter "
            "NODAL THICKNESS. Version 2.11 applied it regardless."
        )


def _no_cases_remedy(steps: Sequence[Step]) -> str:
    request = "*EL PRINT, ELSET=<all shells and beams>, GLOBAL=YES with the data line S"
    static = [step.output for step in steps if step.role.is_case]
    if cause := why_no_case(steps):
        return f"Add a *STATIC step that has {request}, and solve it with ccx. {cause}"
    if not any(output.stress_prints or output.file_has_stress for output in static):
        return f"Add {request} to the first *STATIC step, and solve again."
    return "Solve the deck with ccx, and name its .dat or .frd after the deck or keep them beside it."
