"""The unit system that Simcenter and I-DEAS name in a deck."""

import re
from collections.abc import Iterable, Mapping

# Nastran's upper case hides that MN is the millinewton.
_UNITSYS = {"N-M": "m-N", "N-MM": "mm-N", "MN-MM": "mm-mN", "LBF-IN": "in-lbf", "LBF-FT": "ft-lbf"}
_UNITSYS |= {"KGF-M": "m-kgf", "KGF-MM": "mm-kgf"}
_LENGTHS = {"mm": "mm", "cm": "cm", "m": "m", "meter": "m", "in": "in", "inch": "in", "foot": "ft"}
_FORCES = {"newton": "N", "millinewton": "mN", "poundf": "lbf", "kilogramf": "kgf"}
_COMMENT = re.compile(rb"^\$\* +UNITS *: *(?:\w\w *- *)?([a-z]+) *\(([a-z -]+)\)", re.I | re.M)
_HEAD_BYTES = 1 << 16


def declared_units(params: Mapping[str, str], sections: Iterable[bytes]) -> str:
    """The system of PARAM,UNITSYS, or else of a comment `$* Units: mm (milli-newton)`; or nothing."""
    if "UNITSYS" in params:
        return _UNITSYS.get(params["UNITSYS"], "")
    for text in sections:
        if found := _COMMENT.search(text, 0, _HEAD_BYTES):
            length, force = (re.sub("[ -]", "", each.decode().lower()) for each in found.groups())
            if length in _LENGTHS and force in _FORCES:
                return f"{_LENGTHS[length]}-{_FORCES[force]}"
    return ""
