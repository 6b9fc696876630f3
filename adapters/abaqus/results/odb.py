"""Stresses that `export_odb.py` copied from an Abaqus output database, and the way to that script."""

import io
import json
import os
import re
import shlex
import threading
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Any, NoReturn

import numpy as np

from fepost.model import IdIndex, InputError
from fepost.model.arrays import Floats, Ints
from fepost.model.files import ResultFile, plain_name, read_head, require_sane_packing, siblings
from fepost_adapters.abaqus.deck_data import Deck
from fepost_adapters.abaqus.results import file_mesh
from fepost_adapters.abaqus.results.advice import another_model
from fepost_adapters.abaqus.results.frames import Block, Frame
from fepost_adapters.abaqus.results.odb_axes import Convention, contradicted, find_convention

SCRIPT = Path(__file__).resolve().parent.parent / "export_odb.py"
_FORMAT, _VERSION = "fepost-odb-export", 1
# The first array of every export, by which even a truncated one is known.
_FIRST_MEMBER = b"a1.npy"
_FRACTION = re.compile(r"fraction\s*=\s*([-+]?\d*\.?\d+(?:[eE][-+]?\d+)?)")
_EXPORT_AGAIN = f"Export the .odb again with {SCRIPT}"

Entry = dict[str, Any]


def is_odb(path: Path) -> bool:
    """Whether this is an output database itself, which only Abaqus can read."""
    return read_head(path, 6) == b"HKSRD0"


def refuse_odb(path: Path) -> NoReturn:
    """Say how to turn this .odb into something readable, in commands that can be pasted."""
    database = plain_name(path)
    deck = next(iter(siblings(path, (".inp",))), database.with_suffix(".inp"))
    copy = "copy" if os.name == "nt" else "cp"
    raise InputError(
        "only Abaqus can read an .odb, so its stresses must be exported first",
        file=path,
        remedy=(
            f"The export script is {SCRIPT}\n"
            "1. Copy it here, or to the computer that has Abaqus (it needs no fepost):\n"
            f"     {copy} {_quoted(SCRIPT)} .\n"
            "2. Export:\n"
            f"     abaqus python {SCRIPT.name} {_quoted(database)}\n"
            "3. Check; the export is found without being named if it lies beside the deck under its name:\n"
            f"     fepost check {_quoted(deck)} {_quoted(database.with_suffix('.npz'))}"
        ),
    )


def _quoted(path: Path) -> str:
    return f'"{path}"' if os.name == "nt" else shlex.quote(str(path))


def is_export(path: Path) -> bool:
    """Whether the export script wrote this file."""
    head = read_head(path, 64)
    return head.startswith(b"PK\x03\x04") and head[30:].startswith(_FIRST_MEMBER)


def read_frames(deck: Deck, path: Path) -> list[Frame]:
    """The frames of an export, one per load case or step. The mesh is checked now, stresses later."""
    with _refusing_damage(path):
        export = _Export(deck, path)
        return [export.frame(entry) for entry in export.contents["frames"]]


@contextmanager
def _refusing_damage(path: Path) -> Iterator[None]:
    try:
        yield
    except (InputError, MemoryError):
        raise
    except Exception as error:  # zipfile and numpy's header parser raise errors of many kinds
        raise InputError("the export is damaged or cut short", file=path, remedy=_EXPORT_AGAIN) from error


class _Export:
    def __init__(self, deck: Deck, path: Path) -> None:
        self.deck, self.path = deck, path
        self._file = ResultFile(path)
        self._zip = zipfile.ZipFile(self._file.stream)
        require_sane_packing(path, self._file.size, sum(each.file_size for each in self._zip.infolist()))
        self._lock = threading.Lock()
        self.contents = json.loads(self._array(_FORMAT).tobytes())
        if self.contents["version"] != _VERSION:
            raise InputError(
                f"the export has format version {self.contents['version']}, and this fepost reads {_VERSION}",
                file=path,
                remedy=_EXPORT_AGAIN,
            )
        self._instances = {name: index for index, name in enumerate(deck.model.instances)}
        self._deformed = {step.name.upper() for step in deck.steps if step.nlgeom}
        self._warnings = self._confirm_mesh()
        self._convention: Convention | None = None
        self._check_axes()

    def _array(self, name: str) -> np.ndarray:
        with self._lock:
            data = self._zip.read(f"{name}.npy")
        # np.load would reserve as much memory as the header claims.
        stream = io.BytesIO(data)
        np.lib.format.read_magic(stream)
        shape, is_fortran, kind = np.lib.format.read_array_header_1_0(stream)
        values = np.frombuffer(data, kind, offset=stream.tell()).copy()
        return values.reshape(shape, order="F" if is_fortran else "C")

    def _find(self, instance: str, labels: Ints) -> Ints:
        """Positions among the deck's elements. Abaqus puts a flat deck into an instance of its own."""
        name = instance.upper() if self.deck.has_assembly else ""
        if name not in self._instances:
            return np.full(len(labels), -1)
        return self.deck.find(self._instances[name], labels)

    def _elements(self, block: Entry) -> Ints:
        return self._find(block["instance"], self._array(block["elements"]))

    def _shell(self, sample: Entry) -> int:
        return int(self.deck.shell_of[self._find(sample["instance"], np.array([sample["element"]]))[0]])

    def _confirm_mesh(self) -> tuple[str, ...]:
        deck, meshes, found, offset = self.deck, [], [], 0
        for instance in self.contents["instances"]:
            types = np.array(instance["types"], dtype=str)[self._array(instance["element_types"])]
            keep = file_mesh.is_structural(deck, types)
            labels = self._array(instance["element_labels"])[keep]
            if keep.any() and deck.has_assembly and instance["name"].upper() not in self._instances:
                raise another_model(self.path, f"the deck has no instance {instance['name']}")
            connectivity = self._array(instance["connectivity"])[keep]
            elements = self._find(instance["name"], labels)
            self._confirm_node_labels(elements[elements >= 0], connectivity[elements >= 0])
            xyz = self._array(instance["coordinates"])
            nodes = IdIndex(self._array(instance["node_labels"])).find(connectivity)
            meshes.append((labels, types[keep], np.where(nodes < 0, -1, nodes + offset), xyz))
            found.append(elements)
            offset += len(xyz)
        mesh = file_mesh.FileMesh(*(np.concatenate(parts) for parts in zip(*meshes, strict=True)))
        return file_mesh.confirm(deck, mesh, np.concatenate(found), self.path)

    def _confirm_node_labels(self, elements: Ints, connectivity: Ints) -> None:
        nodes = file_mesh.deck_nodes(self.deck, elements)
        differs = ((nodes >= 0) & (self.deck.model.nodes.ids[nodes] != connectivity)).any(axis=1)
        if differs.any():
            name = self.deck.label(elements[differs][0])
            raise another_model(self.path, f"element {name} has other nodes")

    def _has_axes(self, frame: Entry, block: Entry) -> bool:
        # With NLGEOM the stored axes have turned with the material, away from the deck's geometry.
        return block["quaternions"] is not None and frame["step"].upper() not in self._deformed

    def _check_axes(self) -> None:
        """Settle how to read the quaternions, on the first frame that has some on shells."""
        for frame in self.contents["frames"]:
            blocks = [block for block in frame["blocks"] if self._has_axes(frame, block)]
            if not blocks:
                continue
            shells = np.concatenate([self.deck.shell_of[self._elements(block)] for block in blocks])
            quaternions = np.concatenate([self._array(block["quaternions"]) for block in blocks])
            shells, first = np.unique(shells, return_index=True)
            if shells[-1] < 0:
                continue
            samples = {self._shell(each): np.array(each["matrix"]) for each in frame["samples"]}
            shells, quaternions = shells[shells >= 0], quaternions[first[shells >= 0]]
            self._convention = find_convention(self.deck, shells, quaternions, samples)
            if self._convention is None:
                self._warnings += (
                    f"The local directions stored in {self.path.name} could not be confirmed against its "
                    "sample matrices and the shell normals, so the directions that follow from the deck "
                    "are used. Compare a few stresses with Abaqus/Viewer.",
                )
            elif len(odd := contradicted(self.deck, shells, self._convention.axis(quaternions, 0))):
                name = self.deck.label(self.deck.shell_elements[odd[0]])
                self._warnings += (
                    f"The local directions stored in {self.path.name} are used, but for {len(odd):,} shells "
                    f"(first: {name}) they are not those that follow from the deck. Check its *Orientation.",
                )
            return

    def frame(self, entry: Entry) -> Frame:
        return Frame(
            step=entry["step"],
            source=self.path,
            read=partial(self._blocks, entry),
            increment=entry["increment"],
            load_case=entry["load_case"],
            step_time=entry["step_time"],
            is_mode=entry["is_mode"],
            warnings=self._warnings,
        )

    def _blocks(self, frame: Entry) -> Iterator[Block]:
        with _refusing_damage(self.path):
            for block in frame["blocks"]:
                elements, data = self._elements(block), self._array(block["data"])
                if data.shape != (len(elements), len(block["components"])):
                    raise ValueError("the component labels do not fit the data")
                for position_of, is_line in ((self.deck.shell_of, False), (self.deck.line_of, True)):
                    positions = position_of[elements]
                    if not (rows := positions >= 0).any():
                        continue
                    yield Block(
                        elements=positions[rows],
                        variable=block["variable"],
                        components=dict(zip(block["components"], data[rows].T.astype(float), strict=True)),
                        is_line=is_line,
                        section_point=block["section_point"],
                        fraction=np.nan if is_line else _fraction(block["description"]),
                        direction=None if is_line else self._directions(frame, block, positions),
                    )

    def _directions(self, frame: Entry, block: Entry, shells: Ints) -> Floats | None:
        if self._convention is None or not self._has_axes(frame, block):
            return None
        quaternions, shells = self._array(block["quaternions"])[shells >= 0], shells[shells >= 0]
        file_mesh.confirm_normals(self.deck, shells, self._convention.axis(quaternions, 2), self.path)
        return self._convention.axis(quaternions, 0)


def _fraction(description: str) -> float:
    """Place in the thickness from "SNEG, (fraction = -1.0)"; in a laminate that is a place in one layer."""
    match = _FRACTION.search(description)
    return float(match[1]) if match and "layer" not in description.lower() else np.nan
