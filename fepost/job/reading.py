"""A job file, read and validated. Whatever is wrong becomes one message with its line."""

import re
import tomllib
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from fepost.job.lines import Place, line_of
from fepost.job.schema import TABLES, JobFile, keys_of
from fepost.job.spelling import spelt_as, suggestion
from fepost.job.values import shown
from fepost.model import InputError
from fepost.model.files import decode, read_text
from fepost.rules.registry import rule_set_names

_EXPECTED = {"bool_type": "true or false", "string_type": "text in quotes"}
_BLOCKS = ("assign", "boundary", "case", "combination", "pressure", "waive")


@dataclass(frozen=True, eq=False)
class Job:
    """A valid job file: its `keys`, and the same as `written`. Without a file, no key is set."""

    keys: JobFile = field(default_factory=lambda: JobFile.model_validate({}))
    written: Mapping[str, Any] = field(default_factory=dict)
    file: str = ""
    text: str = ""

    @property
    def units(self) -> str | None:
        return self.keys.units

    def error(self, place: Place, cause: str, remedy: str = "") -> InputError:
        """The error to raise about the key or block at `place`."""
        return InputError(cause, file=self.file or None, line=line_of(self.text, place), remedy=remedy)

    def known(self, place: Place, what: str, name: str, known: Collection[str]) -> str:
        """`name` as `known` spells it; an error if it is not there."""
        if (found := spelt_as(name, known)) is None:
            raise self.error(place, f"there is no {what} {shown(name)}", suggestion(name, known))
        return found


def load_job(path: Path | None) -> Job:
    """Read a job file and check all of it that needs no model. None gives the empty job."""
    if path is None:
        return Job()
    text = decode(read_text(Path(path)))
    if not text.strip():
        raise InputError("the job file is empty", file=path, remedy="Write it again, or leave out --job.")
    unchecked = Job(written=_parsed(text, path), file=str(path), text=text)
    try:
        job = Job(JobFile.model_validate(unchecked.written), unchecked.written, str(path), text)
    except ValidationError as error:
        # A misspelt key also shows as a missing one, which would hide the cause.
        first = min(error.errors(), key=lambda each: each["type"] != "extra_forbidden")
        raise unchecked.error(first["loc"], *_explained(first)) from None
    if job.keys.rules is not None:
        job.known(("rules",), "rule set", job.keys.rules, rule_set_names())
    return job


def _parsed(text: str, path: Path) -> dict[str, Any]:
    try:
        return tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        cause, _, where = str(error).partition(" (at ")
        line = re.match(r"line (\d+)", where)
        if line and "\u00a0" in text.split("\n")[int(line[1]) - 1]:
            cause += ", on a line with a no-break space"
        raise InputError(
            f"this is not valid TOML: {cause[:1].lower()}{cause[1:]}",
            file=path,
            line=int(line[1]) if line else text.rstrip().count("\n") + 1 if where else None,
            remedy="Write each key once, text in straight quotes and numbers with a decimal point.",
        ) from None


def _explained(error: Mapping[str, Any]) -> tuple[str, str]:
    """Cause and remedy of one of pydantic's errors."""
    *outer, key = (each for each in error["loc"] if isinstance(each, str))
    kind, is_block = error["type"], not outer and key in _BLOCKS
    if kind == "extra_forbidden":
        return f"the key {shown(key)} is not known here", _key_remedy(key, outer[-1] if outer else "")
    if kind == "missing":
        return f"{outer[-1]} lacks the key {key}", "Add it."
    if isinstance(cause := error.get("ctx", {}).get("error"), InputError):
        return f"{f'[[{key}]]' if is_block else key}: {cause.cause}", cause.remedy
    if is_block:
        hint = " To choose load cases, write cases = [...]." if key == "case" else ""
        return f"{key} is a list of blocks", f"Start each with [[{key}]], in double brackets.{hint}"
    if key == "factors":
        return "factors is not a table", 'Write factors = { "1" = 1.0, "2" = 0.8 }.'
    if key == "options":
        return "options is not a table", "Write options = { NAME = VALUE }; `fepost rules` lists the names."
    if key in TABLES:
        return f"{key} is not a table", f"Write {key} = {{ {next(iter(keys_of(TABLES[key])))} = ... }}."
    return f"{key}: {shown(error['input'])} is not {_EXPECTED.get(kind, 'valid')}", ""


def _key_remedy(key: str, table: str) -> str:
    if table and key in keys_of(JobFile) and key != "cases":
        return "Move it above the first block."
    if not table and key in keys_of(TABLES["assign"]):
        return "Put it in an [[assign]] block."
    return suggestion(key, keys_of(TABLES[table] if table else JobFile))
