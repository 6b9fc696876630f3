"""The model data of a .fil, and which of the deck's elements each of its numbers stands for."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np
from scipy.spatial import KDTree

from fepost.model import IdIndex, InputError
from fepost.model.arrays import Ints
from fepost_adapters.abaqus.deck_data import Deck
from fepost_adapters.abaqus.results import file_mesh
from fepost_adapters.abaqus.results.fil_records import RecordFile
from fepost_adapters.abaqus.results.file_mesh import MOST_NODES, FileMesh

_ELEMENT, _NODE = 1900, 1901


def read_mesh(file: RecordFile) -> FileMesh:
    """Elements and node coordinates under the file's own numbers."""
    elements, type_words, node_labels, coordinates = [], [], [], []
    for records in file.read(0):
        rows = records.find(_ELEMENT)
        elements.append(records.integers(rows, 0, 2 + MOST_NODES))
        type_words.append(records.raw(rows, 1, 1)[:, 0])
        rows = records.find(_NODE)
        node_labels.append(records.integers(rows, 0, 1)[:, 0])
        coordinates.append(
            np.where(np.arange(3) < records.counts[rows, None] - 1, records.reals(rows, 1, 3), 0)
        )
    table, xyz = np.concatenate(elements), np.concatenate(coordinates)
    if not len(table) or not len(xyz) or not np.isfinite(xyz).all():
        raise InputError(
            "the results file holds no usable mesh, so it cannot be matched to the deck",
            file=file.path,
            remedy="Give the .fil of the original analysis, or export the .odb.",
        )
    words, which = np.unique(np.concatenate(type_words), return_inverse=True)
    types = np.array([word.tobytes().decode("latin-1").strip(" \0") for word in words])[which]
    return FileMesh(table[:, 0], types, IdIndex(np.concatenate(node_labels)).find(table[:, 2:]), xyz)


def match_elements(deck: Deck, mesh: FileMesh, path: Path) -> tuple[Ints, Ints, tuple[str, ...]]:
    """The file's element numbers, their positions among the deck's elements, and warnings.

    With an assembly Abaqus renumbers the elements, in an order that is not documented. The likely orders
    are tried, then plain geometry; whichever is used must put every node of every element in its place.
    """
    mesh = mesh.take(file_mesh.is_structural(deck, mesh.types))
    best, most = np.full(len(mesh.labels), -1), -1
    for elements in _pairings(deck, mesh):
        agreeing = int(file_mesh.compare(deck, mesh, elements)[0].sum())
        if agreeing > most:
            best, most = elements, agreeing
        if agreeing == len(elements):
            break
    return mesh.labels, best, file_mesh.confirm(deck, mesh, best, path)


def _pairings(deck: Deck, mesh: FileMesh) -> Iterator[Ints]:
    if not deck.has_assembly:
        yield IdIndex(deck.element_ids).find(mesh.labels)
        return
    count = len(deck.element_ids)
    rank = IdIndex(np.arange(1, count + 1)).find(mesh.labels)
    for order in (np.lexsort((deck.element_ids, deck.element_instance)), np.arange(count)):
        yield np.append(order, -1)[rank]
    yield _by_position(deck, mesh)


def _by_position(deck: Deck, mesh: FileMesh) -> Ints:
    """The nearest element of the deck, or -1 where two are as near: their stresses could be swapped."""
    found = np.full(len(mesh.labels), -1)
    for name in np.unique(mesh.types):
        rows = np.flatnonzero(mesh.types == name)
        candidates = np.flatnonzero(np.isin(deck.element_types, file_mesh.names_of_type(name)))
        if not len(candidates):
            continue
        nodes = file_mesh.deck_nodes(deck, candidates)
        width = min(3, int((nodes >= 0).sum(axis=1).min()))
        tree = KDTree(deck.model.nodes.xyz[nodes[:, :width]].reshape(len(nodes), -1))
        distance, nearest = tree.query(mesh.xyz[mesh.nodes[rows, :width]].reshape(len(rows), -1), k=2)
        is_clear = distance[:, 1] > 2 * distance[:, 0] + 1e-9 * np.abs(mesh.xyz).max()
        found[rows] = np.where(is_clear, candidates[nearest[:, 0]], -1)
    return found
