"""How the user names a member: 57 is a panel, S12 a stiffener and P3 a pillar."""

import re

from fepost.model import InputError

_PREFIXES = {"panel": "", "stiffener": "S", "pillar": "P"}


def member_name(kind: str, number: int) -> str:
    return f"{_PREFIXES[kind]}{number}"


def parse_member(name: str) -> tuple[str, int]:
    """The kind and id of a member."""
    for kind, prefix in _PREFIXES.items():
        if found := re.fullmatch(rf"{prefix}([0-9]{{1,18}})", name.strip().upper()):
            return kind, int(found[1])
    raise InputError(
        f"`{name}` does not name a member",
        remedy="Give a panel's id such as 57, S12 for stiffener 12, or P3 for pillar 3.",
    )
