"""The columns that a table of panels may have, and how their headings are told."""

import re
import unicodedata
from dataclasses import dataclass

from fepost.results.columns import COLUMNS, RULE_ETAS, columns_of

REQUIRED = ("model", "a", "b", "t", "yield", "sigma_x", "sigma_y", "tau")
RESULTS = (*RULE_ETAS, "eta_act", "eta_all", "utilisation", "mode", "status")
# Sizes that may well exceed 1000, so that 3,400 can be a number with grouped digits.
LARGE = ("a", "b", "span", "tripping_span", "radius", "opening_a", "opening_b", "hw", "l2", "E")

_NUMBERS = (
    "a b t hw tw bf tf span tripping_span overhang u_inside u_between radius opening_a opening_b web_a web_b "
    "l2 t2 corrosion yield yield_stiffener E sigma_x sigma_y tau sigma_x_mean psi_x psi_y nu f_long f_tran "
    "safety_factor safety_factor_stiffener pressure"
)
UNITS = {name: COLUMNS[name].unit for name in _NUMBERS.split()}
"""The columns of numbers that are read, each with its unit."""

_WORDS = (
    "name model criterion profile ends structure free_edge clamped peak_at_free_edge axis single_field "
    "grillage reason field checked_as double_skin"
)
KNOWN = (*UNITS, *_WORDS.split(), *RESULTS)
REPORTED = frozenset(columns_of("panel")) - set(KNOWN)
"""What else `fepost check` writes to panels.csv. None of it counts in the calculation."""

_SPELLINGS = {
    "mm": ("mm", "netmm", "mmnet", "net"),
    "MPa": ("mpa", "n/mm2", "nmm2", "nmm-2"),
    "kPa": ("kpa", "kn/m2", "knm2", "knm-2"),
    "": ("1",),
}
_ANY_UNIT = re.compile(r"[cmd]?m|in|inch|ft|[kmg]?pa|m?bar|[pk]si|([km]?n|t|kgf?)/?[cm]?m-?2|-")
_BRACKETED = re.compile(r"(.+?)\s*[(\[{](.*)[)\]}]")
_SEPARATOR = re.compile(r"\s+in\s+|[\s_,/]+")


@dataclass(frozen=True)
class Heading:
    """`name` is the known column that `text` names, or empty. `unit` is what the text gives as its unit."""

    text: str
    name: str = ""
    unit: str = ""


def key(text: str) -> str:
    """What is left of a name without its letter case, spaces and punctuation."""
    text = unicodedata.normalize("NFKC", text).casefold()
    for letter, name in (("\u03c3", "sigma"), ("\u03c4", "tau"), ("\u03c8", "psi"), ("\u03bd", "nu")):
        text = text.replace(letter, name)
    return re.sub(r"[\s_\-\u200b\ufeff\u2010-\u2015]+", "", text)


_BY_KEY = {key(name): name for name in KNOWN} | {"reh": "yield", "yieldstress": "yield"}


def heading(text: str) -> Heading:
    """Tell a heading such as `Sigma X`, `a [mm]` or `pressure_kPa`."""
    if name := _BY_KEY.get(key(text)):
        return Heading(text, name)
    if len(text) > 80:
        return Heading(text)
    if (match := _BRACKETED.fullmatch(text)) and (name := _BY_KEY.get(key(match[1]))):
        return Heading(text, name, match[2].strip())
    for gap in _SEPARATOR.finditer(text):
        name, unit = _BY_KEY.get(key(text[: gap.start()]), ""), text[gap.end() :]
        if name in UNITS and is_unit(unit):
            return Heading(text, name, unit)
    return Heading(text)


def _plain_unit(unit: str) -> str:
    return re.sub(r"[\s^*_,()\[\]]", "", unicodedata.normalize("NFKC", unit).casefold())


def is_unit(text: str) -> bool:
    """Whether this is any unit of length or stress, expected or not."""
    return bool(_ANY_UNIT.fullmatch(_plain_unit(text)))


def is_expected_unit(name: str, unit: str) -> bool:
    return name not in UNITS or _plain_unit(unit) in ("", "-", *_SPELLINGS[UNITS[name]])
