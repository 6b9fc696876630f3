"""The mesh that a .fil or an .odb export carries, held against the deck's."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from fepost.model import InputError
from fepost.model.arrays import Bools, Floats, Ints, Names
from fepost.model.geometry import dot, norm
from fepost_adapters.abaqus.deck_data import Deck
from fepost_adapters.abaqus.results.advice import another_model

MOST_NODES = 8
# Abaqus adds elements of its own for contact and constraints; only these families must be in the deck.
_STRUCTURAL = re.compile(r"S\d|STRI|SC\d|B[23]\d|T[23]D\d|M3D|C3D|CP[SE]\d|CAX\d")
_LINE = re.compile(r"B[23]\d|T[23]D\d|PIPE|ELBOW|FRAME")
_ONE_TRIANGLE = ("S3", "S3R")
# Single precision, as a share of the largest coordinate.
_ROUNDING = 1e-6
# Shifts as shares of the element's size: an imperfection, and a node that a tie pulls onto its surface.
_SMALL_SHIFT, _TIED_SHIFT = 0.02, 0.45
_NORMAL_COSINE = np.cos(np.radians(20))


@dataclass(frozen=True, eq=False)
class FileMesh:
    """Elements of a result file. `nodes` (elements, 8) are positions in `xyz`, or -1."""

    labels: Ints
    types: Names
    nodes: Ints
    xyz: Floats

    def take(self, rows: Ints | Bools) -> "FileMesh":
        return FileMesh(self.labels[rows], self.types[rows], self.nodes[rows], self.xyz)


def _matches(types: Names, pattern: re.Pattern[str], also: Iterable[str] = ()) -> Bools:
    return np.isin(types, [*also, *(name for name in np.unique(types) if pattern.match(name))])


def is_structural(deck: Deck, types: Names) -> Bools:
    return _matches(types, _STRUCTURAL, [*np.unique(deck.shell_types), *np.unique(deck.line_types)])


def names_of_type(name: str) -> tuple[str, ...]:
    return _ONE_TRIANGLE if name in _ONE_TRIANGLE else (name,)


def deck_nodes(deck: Deck, elements: Ints) -> Ints:
    """The nodes (elements, 8) that identify each element; a beam's orientation node is not among them."""
    nodes = np.full((len(elements), MOST_NODES), -1)
    width = min(MOST_NODES, deck.element_nodes.shape[1])
    nodes[:, :width] = deck.element_nodes[elements, :width]
    nodes[_matches(deck.element_types[elements], _LINE), 2:] = -1
    return nodes


def compare(deck: Deck, mesh: FileMesh, elements: Ints) -> tuple[Bools, Floats]:
    """Which elements of `mesh` match the deck's in type and place, and how far their nodes have moved."""
    xyz = deck.model.nodes.xyz
    known = elements >= 0
    elements = np.maximum(elements, 0)
    ours, theirs = deck.element_types[elements], mesh.types
    same = known & ((ours == theirs) | (np.isin(ours, _ONE_TRIANGLE) & np.isin(theirs, _ONE_TRIANGLE)))

    nodes = deck_nodes(deck, elements)
    size = norm(xyz[nodes[:, 1]] - xyz[nodes[:, 0]])
    size = np.where(nodes[:, 2] < 0, size, np.minimum(size, norm(xyz[nodes[:, 2]] - xyz[nodes[:, 1]])))
    allowed = np.full(len(xyz), _SMALL_SHIFT)
    for tie in deck.model.constraints.ties:
        allowed[np.concatenate(tie)] = _TIED_SHIFT
    rounding = _ROUNDING * np.abs(xyz).max(initial=0)
    moved = np.zeros(len(elements))
    for own, other in zip(nodes.T, mesh.nodes.T, strict=True):
        if (used := own >= 0).any():
            shift = np.where(used, norm(mesh.xyz[other] - xyz[own]), 0)
            same &= ~used | ((other >= 0) & (shift <= rounding + allowed[own] * size))
            moved = np.maximum(moved, shift)
    return same, np.where(moved > rounding, moved, 0)


def confirm(deck: Deck, mesh: FileMesh, elements: Ints, path: Path) -> tuple[str, ...]:
    """Refuse unless `elements` pairs the file's mesh with the deck's. Returns warnings."""
    if len(absent := np.flatnonzero(elements < 0)):
        first = f"{mesh.types[absent[0]]} element {mesh.labels[absent[0]]}"
        raise another_model(path, f"the deck lacks {len(absent):,} of their elements, such as {first}")
    same, moved = compare(deck, mesh, elements)
    if len(wrong := elements[~same]):
        raise another_model(
            path,
            f"{len(wrong):,} of the elements differ in type, nodes or position, "
            f"such as element {deck.label(wrong[0])}",
        )
    needed = np.concatenate([deck.shell_elements, deck.line_elements])
    if len(lacking := needed[np.bincount(elements, minlength=len(deck.element_ids))[needed] != 1]):
        raise another_model(
            path, f"they lack {len(lacking):,} of its elements, such as element {deck.label(lacking[0])}"
        )
    if not moved.any():
        return ()
    return (
        f"In {path.name}, nodes of {np.count_nonzero(moved):,} elements lie up to {moved.max():.3g} "
        "(deck units) from their place in the deck. A tie or an imperfection does that; otherwise the deck "
        "was changed after the analysis.",
    )


def off_normal(deck: Deck, shells: Ints, third_axis: Floats) -> Bools:
    """Where a stored local 3-direction is not the shell's normal. NaN and degenerate shells pass."""
    normal = deck.model.geometry.normal[shells]
    return (dot(third_axis, normal) < _NORMAL_COSINE) & normal.any(axis=1)


def confirm_normals(deck: Deck, shells: Ints, third_axis: Floats, path: Path) -> None:
    """Refuse stored local directions whose third axis is not the shell's normal."""
    if len(wrong := shells[off_normal(deck, shells, third_axis)]):
        remedy = "Check that the results belong to this deck, or give a field output report (.rpt) instead."
        label = deck.label(deck.shell_elements[wrong[0]])
        cause = f"the local directions stored for element {label} do not agree with its normal in the deck"
        raise InputError(cause, file=path, remedy=remedy)
