"""Executive and case control: the solution, and what each subcase selects and requests."""

import re
from dataclasses import dataclass, field

import numpy as np

from fepost.model.files import decode
from fepost_adapters.nastran.syntax.numbers import parse_words
from fepost_adapters.nastran.syntax.source import Text

_COMMAND = re.compile(r"\s*([A-Za-z][A-Za-z0-9]*)\s*(?:\(([^)]*)\))?\s*[=,]?\s*(.*)")
# Four letters are enough for a command; where they fit two, the first is meant.
_COMMANDS = (
    *("SUBCASE", "SUBCOM", "SUBSEQ", "SUBTITLE", "SYM", "SYMCOM", "SYMSEQ", "REPCASE", "LABEL", "TITLE"),
    *("LOAD", "LOADSET", "SPC", "METHOD", "ANALYSIS", "STRESS", "ELSTRESS", "FORCE", "ELFORCE", "PARAM"),
    *("OUTPUT", "TRIM", "P2G", "STEP", "SOL", "TEMPERATURE", "DEFORM", "NSM", "DLOAD", "CLOAD", "OLOAD"),
    *("STATSUB", "DESOBJ"),
)
_SYNONYMS = {"ELSTRESS": "STRESS", "ELFORCE": "FORCE", "SYMSEQ": "SUBSEQ", "SYMCOM": "SUBCOM"}
_STARTS_CASE = ("SUBCASE", "SUBCOM", "SYM", "REPCASE")
_NOT_STATIC = re.compile(r"3|10[3789]|11[01258]|129|14[56]|15[39]|SEMODES|SE[DM](CEIG|FREQ|TRAN)|NLTRAN")
_STATIC_ANALYSES = ("STAT", "NLST", "LNST", "SAER")
_UNLOADED = re.compile(r"[35]|10[357]|110|145|15[39]|SEMODES|SEBUCKL|SE[DM]CEIG|SEFLUTTR|NL[ST]CSH")
_UNLOADED_ANALYSES = ("MODE", "BUCK", "HEAT", "HSTA", "HTRA", "DCEI", "MCEI", "FLUT")
_BUCKLING = ("5", "105", "SEBUCKL")


@dataclass
class Case:
    """A subcase with the commands in force in it. `terms` are the subcases and factors of a combination.

    One that is not static `is_unloaded` if it finds modes or temperatures, and not a response to loads.
    """

    id: int
    kind: str
    commands: dict[str, str]
    own: set[str] = field(default_factory=set)
    terms: list[tuple["Case", float]] | None = None
    is_static: bool = True
    is_unloaded: bool = False

    def selected(self, command: str) -> int:
        """The set that a command such as LOAD selects, or 0."""
        found = re.match(r"[0-9]{1,10}", self.commands.get(command, ""))
        return int(found[0]) if found else 0

    def requests(self, command: str) -> bool:
        """Whether STRESS or FORCE output is on."""
        return self.commands.get(command, "NONE").upper() not in ("NONE", "NO", "0")


class Control:
    """A deck's executive and case control: its `solution`, its `cases` in order, and its `params`."""

    def __init__(self, text: Text) -> None:
        self._text = text
        self.solution = ""
        self.params: dict[str, str] = {}
        self.cases: list[Case] = []
        self._defaults = Case(1, "SUBCASE", {})
        self.text = text.take()
        lines = [decode(line.partition(b"$")[0]).strip() for line in self.text.split(b"\n")]
        first = lines.index("CEND") if "CEND" in lines else 0
        for index, line in enumerate(lines):
            found = _COMMAND.match(line)
            command = _command(found[1].upper()) if found else ""
            if not found or not command:
                continue
            value = found[3]
            if command == "TEMPERATURE" and (found[2] or "").strip().upper().startswith(("INI", "MAT")):
                command = "MATERIAL TEMPERATURE"
            if command == "SOL":
                self.solution = value.upper().replace(",", " ").partition(" ")[0]
            elif command == "OUTPUT" and (found[2] or "").upper().startswith(("PLOT", "XY")):
                break
            elif index >= first:
                following = index + 1
                while command == "SUBSEQ" and value.endswith(",") and following < len(lines):
                    value, following = value + lines[following], following + 1
                self._apply(command, value, index)
        if not self.cases and (first or self._defaults.own):
            self.cases.append(self._defaults)
        for case in self.cases:
            case.is_static = self._is_static(case)
            case.is_unloaded = not case.is_static and self._is_unloaded(case)

    def _apply(self, command: str, value: str, index: int) -> None:
        case = self.cases[-1] if self.cases else self._defaults
        if command in (*_STARTS_CASE, "LOAD", "SPC") and not re.fullmatch(r"[0-9]{1,10}", value):
            raise self._text.error(index, f"{command} needs an id, not {value!r}", "Give one integer.")
        if command in _STARTS_CASE:
            if any(each.id == int(value) for each in self.cases):
                raise self._text.error(index, f"subcase {value} is defined twice", "Renumber one.")
            repeated = [(case, 1.0)] if command == "REPCASE" else None
            self.cases.append(Case(int(value), command, dict(self._defaults.commands), terms=repeated))
        elif command == "PARAM":
            name, setting, *_ = (*value.upper().replace(",", " ").split(), "", "")
            self.params[name] = setting
        elif command == "SUBSEQ" and case.kind == "SUBCOM":
            case.terms = self._terms(value, index)
        else:
            case.commands[command] = value
            case.own.add(command)

    def _terms(self, value: str, index: int) -> list[tuple[Case, float]] | None:
        """SUBSEQ's subcases and factors, the last for the nearest above; None if there are too many."""
        factors = parse_words(re.findall(r"[^,\s]+", value) or [""])
        if np.isnan(factors).any():
            raise self._text.error(index, f"SUBSEQ needs numbers, not {value!r}", "Give one per subcase.")
        above = [each for each in self.cases if each.kind in ("SUBCASE", "SYM")][-len(factors) :]
        return list(zip(above, factors.tolist(), strict=True)) if len(above) == len(factors) else None

    def _is_static(self, case: Case) -> bool:
        if case.commands.get("ANALYSIS"):
            return case.commands["ANALYSIS"].upper().startswith(_STATIC_ANALYSES)
        if self.solution in _BUCKLING:
            has_modes = "METHOD" in case.own or ("METHOD" in case.commands and "LOAD" not in case.own)
            return case is self.cases[0] or not (has_modes or "STATSUB" in case.own)
        if "DLOAD" in case.commands and _NOT_STATIC.fullmatch(self.solution):
            return False
        if "METHOD" in case.own and self.solution not in ("1", "101", "SESTATIC") and len(self.cases) > 1:
            return False
        # A static subcase may preload the modes of another.
        return not _NOT_STATIC.fullmatch(self.solution) or "LOAD" in case.commands

    def _is_unloaded(self, case: Case) -> bool:
        if case.commands.get("ANALYSIS"):
            return case.commands["ANALYSIS"].upper().startswith(_UNLOADED_ANALYSES)
        finds_modes = "METHOD" in case.own and not {"DLOAD", "LOAD"} & case.commands.keys()
        return finds_modes or bool(_UNLOADED.fullmatch(self.solution))


def _command(word: str) -> str:
    for name in _COMMANDS:
        if word == name or (len(word) >= 4 and name.startswith(word)):
            return _SYNONYMS.get(name, name)
    return ""
