"""The wording with which every adapter refuses a result file."""

from pathlib import Path
from typing import NamedTuple

from fepost.model import InputError


class Refusal(NamedTuple):
    """One kind of fault, with a solver's remedy. Called with the file and evidence, it gives the error."""

    cause: str
    remedy: str

    def __call__(self, path: Path, evidence: str, line: int | None = None) -> InputError:
        return InputError(f"{self.cause}: {evidence}", file=path, line=line, remedy=self.remedy)
