"""Checks that the deck has not changed since it was solved, as far as the result file shows."""

from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from fepost.model import IdIndex, Nodes
from fepost.model.arrays import Bools, Floats, Ints
from fepost_adapters.nastran.results.case_reader import gather
from fepost_adapters.nastran.results.contents import Block, Contents, Family, StoredElements, StoredGrids
from fepost_adapters.nastran.results.elements import DeckElements
from fepost_adapters.nastran.results.refusals import another_model

# Of the largest coordinate: some twenty roundings of single precision.
_POSITION_TOLERANCE = 2e-6
_THICKNESS_TOLERANCE = 1e-3
_SIZE_TOLERANCE = 5e-3
_LEAST_STRAIN = 1e-6
_MOST_CHANGE = 100
# An element that carries nothing in one subcase may show its size in the next.
_CASES_COMPARED = 3


def model_evidence(contents: Contents, elements: DeckElements) -> list[str]:
    """What the file shows to be as in the deck. One that shows another mesh or other sizes is refused."""
    model, deck = elements.model, elements.deck
    evidence = {"element numbers and types": True, "its copy of the mesh": _check_stored(contents, elements)}
    cases = list(contents.subcases.values())[:_CASES_COMPARED]
    thickness = np.where(np.isin(model.shells.property, deck.own_fibres), np.nan, elements.force_thickness)
    is_seen = _check_fibres(contents.path, cases[0] if cases else [], elements, thickness)
    thickness = np.where(is_seen, np.nan, elements.force_thickness)
    area = np.where(np.isin(model.lines.property, deck.tapered), np.nan, elements.line_area)
    for is_shell, what, size in ((True, "thickness", thickness), (False, "area", area)):
        seen = _check_sizes(contents.path, cases, elements, size, is_shell=is_shell)
        seen += int(is_seen.sum()) * is_shell
        noun = "shells" if is_shell else "line elements"
        evidence[f"the {what} of {seen:,} of {len(size):,} {noun}"] = seen > 0
    return [what for what, is_shown in evidence.items() if is_shown]


def _check_stored(contents: Contents, elements: DeckElements) -> bool:
    """Compare the file's own copy of grids, elements and thicknesses, and say whether it has elements."""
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
    return bool(solved)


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


def _check_fibres(path: Path, blocks: Sequence[Block], elements: DeckElements, thickness: Floats) -> Bools:
    """Compare the distance of the stress fibres with `thickness`, and return the shells that show one.

    Every block is placed on the way, so results of another mesh are refused at once.
    """
    depth = np.full(len(thickness), np.nan)
    for block in blocks:
        read = block.read()
        rows, positions = elements.place(path, block.family, read.ids)
        if read.depth is not None:
            depth[positions] = np.abs(read.depth[rows])
    is_seen = (depth > 0) & np.isfinite(depth + thickness)
    if len(wrong := np.flatnonzero(is_seen & (abs(depth - thickness) > _THICKNESS_TOLERANCE * thickness))):
        at = wrong[0]
        raise another_model(
            path,
            f"by its stress fibres, element {elements.model.shells.ids[at]} is {depth[at]:.5g} thick here "
            f"and {thickness[at]:.5g} in the deck ({len(wrong):,} differ)",
        )
    return is_seen


def _check_sizes(
    path: Path, cases: Sequence[Sequence[Block]], elements: DeckElements, size: Floats, *, is_shell: bool
) -> int:
    """Compare force over stress with each thickness or area that is not NaN, and count those that show."""
    model = elements.model
    members = model.shells if is_shell else model.lines
    shape = (len(size), 3) if is_shell else (len(size),)
    is_seen = np.zeros(len(size), bool)
    for blocks in cases:
        own = [block for block in blocks if block.family.is_shell == is_shell]
        kinds = [[block for block in own if block.is_force == is_force] for is_force in (False, True)]
        rows = np.flatnonzero(np.isfinite(size) & ~is_seen)
        if not len(rows) or not all(kinds):
            continue
        stress, force = (gather(path, each, elements, shape)[rows].reshape(len(rows), -1) for each in kinds)
        level = np.linalg.norm(stress, axis=1)
        solved = (force * stress).sum(axis=1) / level**2
        share = solved / size[rows]
        # Rounding, or a table that holds something else than these forces, proves nothing.
        shows = level > _LEAST_STRAIN * model.material_values("youngs_modulus", members.material[rows])
        shows &= np.linalg.norm(force / solved[:, None] - stress, axis=1) < _SIZE_TOLERANCE * level
        shows &= (share > 1 / _MOST_CHANGE) & (share < _MOST_CHANGE)
        is_seen[rows[shows]] = True
        if len(wrong := np.flatnonzero(shows & (abs(share - 1) > _SIZE_TOLERANCE))):
            at = wrong[0]
            raise another_model(
                path,
                f"by force over stress, element {members.ids[rows[at]]} has "
                f"{'a thickness' if is_shell else 'an area'} of {solved[at]:.5g} here and "
                f"{size[rows[at]]:.5g} in the deck ({len(wrong):,} differ)",
            )
    return int(is_seen.sum())
