"""Checks that the deck has not changed since it was solved, as far as the result file shows."""

from collections import defaultdict
from pathlib import Path

import numpy as np

from fepost.model import IdIndex, Nodes
from fepost.model.arrays import Ints
from fepost_adapters.nastran.results.contents import Contents, Family, StoredElements, StoredGrids
from fepost_adapters.nastran.results.elements import DeckElements
from fepost_adapters.nastran.results.refusals import another_model

# Of the largest coordinate: some twenty roundings of single precision.
_POSITION_TOLERANCE = 2e-6
_THICKNESS_TOLERANCE = 1e-3


def check_stored_model(contents: Contents, elements: DeckElements) -> None:
    """Refuse a file whose own copy of grids, elements or thicknesses differs from the deck."""
    solved: dict[Family, list[Ints]] = defaultdict(list)
    cards = set()
    for stored in contents.stored_model():
        if isinstance(stored, StoredGrids):
            _check_grids(contents.path, stored, elements.model.nodes)
        else:
            _check_elements(contents.path, stored, elements)
            solved[stored.family].append(stored.ids)
            cards.add(stored.card)
    for family, ids in solved.items():
        members, types = elements.kind_of(family)
        in_deck = members.ids[np.isin(types, list(cards.intersection(family.cards)))]
        if len(added := in_deck[~np.isin(in_deck, np.concatenate(ids))]):
            raise another_model(contents.path, f"the deck's element {added[0]} was not in the solved model")


def _check_grids(path: Path, stored: StoredGrids, nodes: Nodes) -> None:
    # Solvers add grids of their own, for connectors and the like.
    positions = IdIndex(nodes.ids).find(stored.ids)
    rows = np.flatnonzero(positions >= 0)
    if not len(rows):
        return
    shift = np.linalg.norm(stored.xyz[rows] - nodes.xyz[positions[rows]], axis=1)
    worst = shift.argmax()
    if not shift[worst] <= _POSITION_TOLERANCE * np.abs(nodes.xyz).max():
        evidence = f"grid {stored.ids[rows[worst]]} lies {shift[worst]:.4g} from its place in the deck"
        raise another_model(path, evidence)


def _check_elements(path: Path, stored: StoredElements, elements: DeckElements) -> None:
    model = elements.model
    rows, positions = elements.place(path, stored.family, stored.ids)
    ids, corners = stored.ids[rows], stored.corners[rows]
    in_deck = model.nodes.ids[elements.kind_of(stored.family)[0].nodes[positions, : corners.shape[1]]]
    if len(wrong := np.flatnonzero((corners != in_deck).any(axis=1))):
        raise another_model(path, f"{stored.card} {ids[wrong[0]]} joins other grids than in the deck")
    if stored.family.is_shell:
        solved, given = stored.thickness[rows], elements.force_thickness[positions]
        if len(wrong := np.flatnonzero(np.abs(solved - given) > _THICKNESS_TOLERANCE * given)):
            at = wrong[0]
            evidence = (
                f"{stored.card} {ids[at]} is {solved[at]:.5g} thick here and {given[at]:.5g} in the deck"
            )
            raise another_model(path, evidence)


def thickness_doubts(contents: Contents, elements: DeckElements) -> list[str]:
    """A warning if the stress fibres of the first case are not the deck's plate surfaces.

    Every block of that case is placed on the way, so results of another mesh are refused at once.
    """
    count, example = 0, ""
    first = contents.blocks[0].subcase if contents.blocks else None
    for block in (block for block in contents.blocks if block.subcase == first):
        read = block.read()
        rows, positions = elements.place(contents.path, block.family, read.ids)
        if read.depth is not None:
            depth, given = np.abs(read.depth[rows]), elements.force_thickness[positions]
            wrong = np.flatnonzero((depth > 0) & (np.abs(depth - given) > _THICKNESS_TOLERANCE * given))
            count += len(wrong)
            for at in wrong[:1]:
                example = f"element {read.ids[rows][at]}: {depth[at]:.5g} against {given[at]:.5g}"
    if not count:
        return []
    return [
        f"In {contents.path.name} the stress fibres of {count} shells are not the deck's thickness apart "
        f"({example}). Unless PSHELL sets Z1 and Z2, the deck has changed since the run: solve it again."
    ]
