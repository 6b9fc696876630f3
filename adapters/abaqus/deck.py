"""Reads an Abaqus deck into a model without load cases."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from fepost.model import InputError, Lines, Model, Nodes, Property, Shells, shell_geometry
from fepost.model.arrays import Bools
from fepost_adapters.abaqus import keywords
from fepost_adapters.abaqus.assembly import read_assembly
from fepost_adapters.abaqus.beams import read_lines
from fepost_adapters.abaqus.deck_data import Deck, Step
from fepost_adapters.abaqus.elements import cannot_buckle
from fepost_adapters.abaqus.keywords import DATA_FILES, refuse_parameters, spell_out
from fepost_adapters.abaqus.links import read_joints
from fepost_adapters.abaqus.loads import LoadReader
from fepost_adapters.abaqus.orientations import OutputAxes
from fepost_adapters.abaqus.parts import read_instances
from fepost_adapters.abaqus.shells import read_shells
from fepost_adapters.abaqus.skipped import JUDGED, own_facts
from fepost_adapters.abaqus.steps import StepReader
from fepost_adapters.keyword.cards import Card, read_cards
from fepost_adapters.keyword.cases import why_no_case
from fepost_adapters.keyword.loads.actions import Actions
from fepost_adapters.keyword.loads.masses import Masses
from fepost_adapters.keyword.loads.structure import Structure
from fepost_adapters.keyword.materials import Materials
from fepost_adapters.keyword.mesh import Mesh
from fepost_adapters.keyword.sections import bare_warnings
from fepost_adapters.keyword.skipped import card_facts, contact_facts, element_facts
from fepost_adapters.keyword.steps import count_skipped
from fepost_adapters.keyword.transforms import Transforms

_REMOVED = "removed by *MODEL CHANGE, or next to an element that is"


def read_deck(path: Path) -> Deck:
    """The deck at `path` with its includes, in the file's own units."""
    cards, files = read_cards(path, deck_folder_first=False, spell_out=spell_out, data_files=DATA_FILES)
    skipped = count_skipped(cards, keywords.READ, keywords.PASSED_OVER, keywords.REMEDIES)
    assembly = read_assembly(read_instances(cards))
    mesh, top = assembly.mesh, assembly.scopes[-1]
    if not len(mesh.types):
        raise InputError("the deck has no elements", file=path, remedy="Give the deck that was solved.")
    materials = _materials(cards)
    properties: list[Property] = []
    normal = shell_geometry(mesh.xyz, mesh.connectivity[mesh.shells]).normal
    axes = OutputAxes(assembly, normal)
    shells, section_points = read_shells(assembly, materials, properties, axes)
    lines, sections = read_lines(assembly, materials, properties)
    surfaces, links = read_joints(assembly)
    structure = Structure(mesh, shells, lines, sections)
    masses = Masses(structure, materials, [(scope.cards, scope.mesh) for scope in assembly.scopes])
    transforms = Transforms(top.cards, mesh)
    loads = LoadReader(top.cards, Actions(structure, masses, links.carriers, transforms), surfaces)
    history = StepReader(mesh, loads)
    steps = history.read(top.cards)
    warnings = [
        *bare_warnings(mesh, shells, lines, assembly.label),
        *_set_aside_removed(mesh, history.removed, shells, lines, properties),
        *loads.warnings,
    ]
    facts = (
        *loads.facts(),
        *card_facts(skipped, JUDGED),
        *element_facts(mesh, cannot_buckle),
        *contact_facts(cards, structure, surfaces),
        *own_facts(assembly, structure),
        *materials.facts,
        *history.boundary.facts(),
        *links.facts(),
    )
    owners = max(
        assembly.node_instance.max(initial=0), assembly.element_instance.max(), len(assembly.scopes) - 2
    )
    model = Model(
        solver="Abaqus",
        nodes=Nodes(mesh.nodes.ids, assembly.node_instance, mesh.xyz),
        shells=shells,
        lines=lines,
        materials=tuple(materials.materials),
        properties=tuple(properties),
        sections=sections,
        instances=tuple(scope.name for scope in assembly.scopes[: owners + 1]),
        groups=assembly.groups,
        constraints=history.boundary.constraints(transforms, links),
        no_cases_remedy=_no_cases_remedy(steps),
        files=files,
        warnings=tuple(dict.fromkeys(warnings)),
        skipped={**skipped, **mesh.skipped_types()},
        facts=facts,
    )
    doubts = axes.doubts()
    return Deck(
        model=model,
        has_assembly=len(assembly.scopes) > 1,
        shell_types=mesh.types[mesh.shells],
        line_types=mesh.types[mesh.lines],
        element_instance=assembly.element_instance,
        element_ids=mesh.elements.ids,
        element_types=mesh.types,
        element_nodes=assembly.element_nodes,
        shell_elements=mesh.shells,
        line_elements=mesh.lines,
        shell_of=np.append(mesh.shell_of, -1),
        line_of=np.append(mesh.line_of, -1),
        shell_local_x=axes.local_x,
        axes_unconfirmed=np.any([np.zeros(len(shells), bool), *doubts.values()], axis=0),
        axes_doubts=doubts,
        shell_section_points=section_points,
        steps=steps,
    )


def _materials(cards: Sequence[Card]) -> Materials:
    for card in cards:
        if card.keyword == "PLASTIC":
            refuse_parameters(card, "SCALESTRESS", remedy="Give the scaled stresses themselves.")
    # The yield stress at a strain rate is not the static one.
    return Materials([card for card in cards if card.keyword != "PLASTIC" or not card.number("RATE")])


def _set_aside_removed(
    mesh: Mesh, removed: Bools, shells: Shells, lines: Lines, properties: list[Property]
) -> list[str]:
    """Mark what `*Model Change` removes, and its neighbours, as not assessed: panels serve all cases."""
    if not len(nodes := mesh.nodes_of(np.flatnonzero(removed))):
        return []
    count = 0
    for elements in (shells, lines):
        touched = np.isin(elements.nodes, nodes).any(axis=1) & (elements.property >= 0)
        used, which = np.unique(elements.property[touched], return_inverse=True)
        elements.property[touched] = len(properties) + which
        properties += [replace(properties[each], unsupported=_REMOVED) for each in used]
        count += len(which)
    return [
        f"{count} element(s) are not assessed: *MODEL CHANGE takes them or their neighbours out of a static "
        "step. Write a deck for each state of the model."
    ]


def _no_cases_remedy(steps: Sequence[Step]) -> str:
    if cause := why_no_case(steps):
        return f"Add a *Static step with the field output S, and solve it. {cause}"
    return (
        "Name the results after the deck: an export of the .odb (give the .odb itself to see how), "
        "a field report, a .fil, or a .dat with stress tables."
    )
