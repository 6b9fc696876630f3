"""Reads results.vtkhdf back. A column is read when it is first used."""

import json
import os
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from types import EllipsisType
from typing import Any

import h5py
import numpy as np

from fepost.model import InputError
from fepost.results.account import Account, Entry, State, Topic
from fepost.results.case_store import CaseStore
from fepost.results.findings import Basis, CaseRecord, Findings, ResultMesh, Working
from fepost.results.stored import layout
from fepost.results.stored.format_1 import account_by_reason
from fepost.results.stored.layout import FILE_NAME, FORMAT_VERSION, ROOT, Kind

_RUN_AGAIN = "Restore it from a copy, or run `fepost check` again."
_NAME_A_FOLDER = "Name the folder that `fepost check` wrote."
# How h5py and json tell of a broken file.
_DAMAGE = (OSError, KeyError, IndexError, ValueError, RuntimeError, TypeError)


def load_findings(place: str | os.PathLike[str]) -> Findings:
    """The findings in a results file, or in the folder that holds one.

    Raises `InputError` for a foreign, newer or damaged file; so does a later read, if the file has been
    replaced meanwhile or the part read is damaged.
    """
    source = _Source(_find(Path(place)))
    with source.opened():
        stored = _Table(source, f"/{ROOT}")
        basis = stored["basis"]
        cases = tuple(CaseRecord(**_known(case, layout.CASE)) for case in basis["cases"])
        mesh = _StoredMesh.of(stored["mesh"])
        findings = Findings(
            **_known(
                stored,
                layout.FINDINGS,
                mesh=mesh,
                account=account_by_reason(mesh) if source.version == 1 else _account(stored["account"]),
                basis=Basis(**_known(basis, layout.BASIS, cases=cases)),
                working=Working(**_known(stored["working"], layout.WORKING)),
            )
        )
        for kind, table in findings.members.items():
            _require(table, kind, "utilisation", "status")
    return findings


def _account(stored: Mapping[str, Any]) -> Account:
    entries = (
        Entry(**_known(each, layout.ENTRY, topic=Topic(each["topic"]), state=State(each["state"])))
        for each in stored["entries"]
    )
    return Account(tuple(entries), stored["of_cell"])


def _find(place: Path) -> Path:
    path = place / FILE_NAME if os.path.isdir(place) else place  # noqa: PTH112 (unlike Path's, it never raises)
    if not os.path.isfile(path):  # noqa: PTH113
        cause = "there is no such folder or file" if path == place else f"this folder has no {FILE_NAME}"
        raise InputError(cause, file=place, remedy=_NAME_A_FOLDER)
    try:
        with path.open("rb") as stream:
            signature = stream.read(8)
    except OSError as error:
        raise InputError(f"the file cannot be read ({error.strerror})", file=path) from error
    if signature != b"\x89HDF\r\n\x1a\n":
        raise InputError("this is not a results file of fepost", file=path, remedy=_NAME_A_FOLDER)
    return path


class _Source:
    """One run's file. It is open only during a read, so that Windows lets a later run replace it."""

    def __init__(self, path: Path) -> None:
        self.path, self._as_given = path.absolute(), path
        self._run: str | None = None
        self.version = 0

    @contextmanager
    def opened(self) -> Iterator[h5py.File]:
        try:
            # Without a lock, which network drives refuse: the file is only ever replaced whole.
            with h5py.File(self.path, "r", locking=False) as file:
                self._recognise(file)
                yield file
        except InputError:
            raise
        except FileNotFoundError as error:
            raise self._refusal("the file was removed after it was opened", _RUN_AGAIN) from error
        except _DAMAGE as error:
            raise self._refusal(f"the file is damaged ({error})", _RUN_AGAIN) from error

    def _recognise(self, file: h5py.File) -> None:
        marks = file[ROOT].attrs if ROOT in file else {}
        if self._run is not None:
            if marks.get("run") != self._run:
                raise self._refusal("a later run has replaced the file since it was opened", "Open it again.")
        elif "format_version" not in marks:
            raise self._refusal("this is not a results file of fepost", _NAME_A_FOLDER)
        elif marks["format_version"] > FORMAT_VERSION:
            raise self._refusal(
                f"the file has format {marks['format_version']}, from fepost {marks.get('program', '?')}, "
                f"and this fepost reads up to format {FORMAT_VERSION}",
                "Upgrade fepost.",
            )
        else:
            self._run, self.version = marks["run"], marks["format_version"]

    def _refusal(self, cause: str, remedy: str) -> InputError:
        return InputError(cause, file=self._as_given, remedy=remedy)


class _Table(Mapping[str, Any]):
    """The nodes of a group, each read once."""

    def __init__(self, source: _Source, group: str) -> None:
        self._source, self._group = source, group
        with source.opened() as file:
            self._values: dict[str, Any] = dict.fromkeys(file[group])

    def __getitem__(self, name: str) -> Any:
        if self._values[name] is None:
            with self._source.opened() as file:
                self._values[name] = _read(self._source, file[self._group][name])
        return self._values[name]

    def part(self, name: str, rows: slice) -> Any:
        """Some rows of a column. Only they are read, and they are not kept."""
        if self._values[name] is not None:
            return self._values[name][rows]
        with self._source.opened() as file:
            return _read(self._source, file[self._group][name], rows)

    def __contains__(self, name: object) -> bool:
        return name in self._values

    def __iter__(self) -> Iterator[str]:
        return iter(self._values)

    def __len__(self) -> int:
        return len(self._values)

    def __repr__(self) -> str:
        return f"<stored table of {', '.join(self)}>"


class _StoredCases(CaseStore):
    def __init__(self, source: _Source, group: str) -> None:
        super().__init__(source.path, group)
        self._source = source

    @contextmanager
    def opened(self) -> Iterator[h5py.Group]:
        with self._source.opened() as file:
            yield file[self.group]


class _StoredMesh(ResultMesh):
    """A mesh whose fields are read on first use."""

    @classmethod
    def of(cls, stored: Mapping[str, Any]) -> ResultMesh:
        mesh = object.__new__(cls)
        vars(mesh)["_stored"] = stored
        _require(stored, *layout.MESH)
        return mesh

    def __getattr__(self, name: str) -> Any:
        if name not in vars(self).get("_stored", ()):
            raise AttributeError(name)
        return self._stored[name]


def _read(source: _Source, node: Any, rows: slice | EllipsisType = ...) -> Any:
    match node.attrs.get("kind"):
        case None:
            values = node[rows]
            return values.astype(np.int64, copy=False) if values.dtype.kind == "i" else values
        case Kind.JSON:
            return _with_tuples(json.loads(node[...].tobytes()))
        case Kind.TEXT:
            return np.array(json.loads(node["names"][...].tobytes()), object)[node["codes"][rows]]
        case Kind.SETS:
            names, sizes, members = (_read(source, node[name]) for name in ("names", "sizes", "members"))
            return dict(zip(names, np.split(members, np.cumsum(sizes))[:-1], strict=True))
        case Kind.TABLE:
            return _Table(source, node.name)
        case Kind.CASES:
            return _StoredCases(source, node.name)
    raise InputError(f"{node.name} is from a later fepost", file=source.path, remedy="Upgrade fepost.")


def _with_tuples(value: Any) -> Any:
    if isinstance(value, dict):
        return {name: _with_tuples(each) for name, each in value.items()}
    return tuple(map(_with_tuples, value)) if isinstance(value, list) else value


def _known(stored: Mapping[str, Any], nodes: tuple[str, ...], **made: Any) -> dict[str, Any]:
    """By attribute. Nodes that this version does not know are passed over; absent ones take their default."""
    return {layout.ATTRIBUTES.get(node, node): stored[node] for node in nodes if node in stored} | made


def _require(stored: Mapping[str, Any], *names: str) -> None:
    if missing := [name for name in names if name not in stored]:
        raise ValueError(f"`{missing[0]}` is missing")
