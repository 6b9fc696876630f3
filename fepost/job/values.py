"""The kinds of value in a job file, each with the message for a wrong one."""

import re
from collections.abc import Collection
from functools import partial
from typing import Annotated, Any, NamedTuple

from pydantic import BeforeValidator, PlainValidator

from fepost.job.options import YIELD_RANGE_MPA
from fepost.job.spelling import spelt_as, suggestion
from fepost.model import InputError
from fepost.panels.members import Profile

_FARTHEST = 1e12
_LARGEST_ID = 2**62
_SIZE = r"(\d+(?:\.\d+)?)"
_PLATE = rf"{_SIZE}[X×*]{_SIZE}"  # noqa: RUF001
_PROFILE = re.compile(rf"(FB|HP|L|T){_PLATE}(?:\+{_PLATE})?")
_PROFILE_KINDS = {"FB": Profile.FLAT, "HP": Profile.BULB, "L": Profile.ANGLE, "T": Profile.TEE}
_LOWEST_BULB_MM = 40.0
_AXES = {"x": (1.0, 0.0, 0.0), "y": (0.0, 1.0, 0.0), "z": (0.0, 0.0, 1.0)}


class GivenProfile(NamedTuple):
    """A stiffener's section as a job writes it, with the sizes of `Profiles`."""

    kind: Profile
    hw: float
    tw: float
    bf: float
    tf: float


def shown(value: object) -> str:
    """A value for a message: on one line, and short."""
    text = str(value).lower() if isinstance(value, bool) else repr(value)
    return text if len(text) <= 60 else f"{text[:57]}..."


def _is_number(value: object) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool)


def between(value: Any, low: float, high: float, unit: str = "") -> float:
    """`value`, which must be a number in this range."""
    if not _is_number(value):
        raise InputError(f"{shown(value)} is not a number", remedy="Write it without quotes or unit.")
    if not low <= value <= high:
        raise InputError(f"{shown(value)} is outside {low:g} to {high:g} {unit}".rstrip())
    return float(value)


def among(value: Any, choices: Collection[str]) -> str:
    """The one of `choices` that `value` names, in any letter case."""
    if (name := spelt_as(str(value).strip(), choices)) is None:
        raise InputError(f"{shown(value)} is not known", remedy=suggestion(str(value), choices))
    return name


def within(low: float, high: float, unit: str = "") -> PlainValidator:
    return PlainValidator(partial(between, low=low, high=high, unit=unit))


def one_of(choices: Collection[str]) -> PlainValidator:
    return PlainValidator(partial(among, choices=choices))


def _name(value: Any) -> str:
    if isinstance(value, bool) or not isinstance(value, str | int) or value == "":
        raise InputError(f"{shown(value)} is not a name", remedy="Write a whole number, or text in quotes.")
    return str(value)


def _listed(value: Any) -> list[Any]:
    if value == []:
        raise InputError("the list is empty", remedy="Fill it, or remove the key.")
    return value if isinstance(value, list) else [value]


def _corrosion(value: Any) -> float | str:
    if isinstance(value, str):
        if value.strip().lower() != "bki":
            raise InputError(f"{shown(value)} is not known", remedy='Give mm without quotes, or "bki".')
        return "bki"
    return between(value, 0, 50, "mm")


def _id_ranges(value: Any) -> list[tuple[int, int]]:
    ranges = []
    for part in (part for item in _listed(value) for part in _name(item).split(",")):
        match = re.fullmatch(r"\s*(\d{1,18})\s*(?:-\s*(\d{1,18})\s*)?", part)
        if not match or int(match[1]) > int(match[2] or match[1]):
            raise InputError(f"{shown(part)} is no id or rising range", remedy='Write [17, "100-250"].')
        ranges.append((int(match[1]), int(match[2] or match[1])))
    return ranges


def _node_path(value: Any) -> list[int]:
    is_ids = isinstance(value, list) and all(type(each) is int and 0 <= each < _LARGEST_ID for each in value)
    if not is_ids or len(value) < 2:
        raise InputError(f"{shown(value)} is no path", remedy="List two or more node ids, such as [11, 95].")
    return list(value)


def _numbers(value: Any, count: int, form: str) -> tuple[float, ...]:
    if not isinstance(value, list) or len(value) != count:
        raise InputError(f"{shown(value)} is not {count} numbers", remedy=f"Write {form}.")
    return tuple(between(each, -_FARTHEST, _FARTHEST) for each in value)


def _interval(value: Any) -> tuple[float, ...]:
    return tuple(sorted(_numbers([value] * 2 if _is_number(value) else value, 2, "[from, to] in mm")))


def _direction(value: Any) -> tuple[float, ...]:
    if isinstance(value, str) and (match := re.fullmatch(r"([+-])([xyz])", value.strip().lower())):
        return tuple(float(f"{match[1]}1") * each for each in _AXES[match[2]])
    if not isinstance(value, list) or not any(value):
        raise InputError(f"{shown(value)} is no direction", remedy='Write "+x" to "-z", or [x, y, z].')
    return _numbers(value, 3, "[x, y, z]")


def parse_profile(value: Any) -> GivenProfile:
    """The section that a text such as `FB 200x12`, `HP 260x11` or `T 300x10+100x15` names."""
    match = _PROFILE.fullmatch("".join(str(value).upper().split()))
    if not match or (match[4] is None) != (match[1] in ("FB", "HP")):
        raise InputError(
            f"{shown(value)} is not a profile",
            remedy='Write "FB 200x12", "HP 260x11", or web + flange: "T 300x10+100x15", "L 186x9+90x14".',
        )
    kind, (hw, tw, bf, tf) = _PROFILE_KINDS[match[1]], (float(size or 0) for size in match.groups()[1:])
    is_sound = 1 <= tw < hw <= 1e4 and (match[4] is None or (1 <= tf < bf <= 1e4 and bf > tw))
    if not is_sound or (kind == Profile.BULB and hw < _LOWEST_BULB_MM):
        raise InputError(
            f"{shown(value)} has impossible sizes", remedy="Give each width before its thickness, in mm."
        )
    return GivenProfile(kind, hw, tw, bf, tf)


Name = Annotated[str, PlainValidator(_name)]
Names = Annotated[list[Name], BeforeValidator(_listed)]
IdRanges = Annotated[list[tuple[int, int]], PlainValidator(_id_ranges)]
NodePath = Annotated[list[int], PlainValidator(_node_path)]
Coordinate = Annotated[float, within(-_FARTHEST, _FARTHEST)]
Interval = Annotated[tuple[float, ...], PlainValidator(_interval)]
Point = Annotated[tuple[float, ...], PlainValidator(lambda value: _numbers(value, 3, "[x, y, z] in mm"))]
Direction = Annotated[tuple[float, ...], PlainValidator(_direction)]
# The lower limit catches metres.
Length = Annotated[float, within(50, 1e5, "mm")]
YieldStress = Annotated[float, within(*YIELD_RANGE_MPA, "MPa")]
SafetyFactor = Annotated[float, within(1, 10)]
Corrosion = Annotated[float | str, PlainValidator(_corrosion)]
ProfileText = Annotated[GivenProfile, PlainValidator(parse_profile)]
