"""Writes a structure as a Nastran deck, and runs MYSTRAN on it."""

import re
import subprocess
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from fepost_samples.structure import LoadCase, Material, Profile, Structure

Field = str | int | float

_SMALL, _LARGE = 8, 16
_SUPPORT_SET = 1
_SUBCASE = re.compile(r"^SUBCASE (\d+)\n(?:  .*\n)*", re.M)


def deck_text(structure: Structure) -> str:
    """The text of a structure's Nastran deck, with one subcase per load case.

    Parameters
    ----------
    structure
        A generated structure, such as `build_hold` returns. Each group is a property, named as in Femap.

    Examples
    --------
    >>> from fepost_samples import hold, nastran
    >>> text = nastran.deck_text(hold.build_hold(hold.Hold(bays=2)))
    """
    lines = ["SOL 101", "CEND", f"TITLE = {structure.title}", "ECHO = NONE", "STRESS(PLOT,CENTER) = ALL"]
    lines += [f"SPC = {_SUPPORT_SET}"] * bool(structure.supports)
    for number, case in enumerate(structure.cases, 1):
        lines += [f"SUBCASE {number}", f"  LABEL = {case.name}", f"  LOAD = {number}"]
    lines += ["BEGIN BULK", "$ Units: N, mm, MPa", card("PARAM", "POST", -1)]
    property_ids = {name: number for number, name in enumerate([*structure.plating, *structure.profiles], 1)}
    lines += _properties(structure, property_ids)
    for number, point in enumerate(structure.points.tolist(), 1):
        lines.append(card("GRID", number, "", *point, width=_LARGE))
    lines += _elements(structure, property_ids)
    for node, freedoms in structure.supports.items():
        lines.append(card("SPC1", _SUPPORT_SET, "".join(map(str, freedoms)), node + 1))
    for number, case in enumerate(structure.cases, 1):
        lines += _loads(number, case)
    return "\n".join([*lines, "ENDDATA", ""])


def solve(deck: Path, mystran: str | Path = "mystran") -> list[Path]:
    """Run MYSTRAN on each subcase of a deck, in the deck's folder, and return the paths of the OP2 files.

    Given several subcases with pressure at once, MYSTRAN 18 silently applies the values of later ones in
    the earlier ones.

    Parameters
    ----------
    deck, mystran
        A file with the text of `deck_text`, and the solver's name on the PATH or its path.

    Examples
    --------
    >>> from pathlib import Path
    >>> from fepost_samples import nastran
    >>> results = nastran.solve(Path("hold.bdf"))  # doctest: +SKIP
    """
    text = deck.read_text("ascii")
    subcases = list(_SUBCASE.finditer(text))
    if not subcases:
        raise ValueError(f"{deck} has no subcase")
    before, after = text[: subcases[0].start()], text[subcases[-1].end() :]
    results = []
    for subcase in subcases:
        single = deck.with_stem(f"{deck.stem}-{subcase[1]}")
        single.write_text(before + subcase[0] + after, "ascii")
        results.append(_run(single, mystran))
    return results


def _run(deck: Path, mystran: str | Path) -> Path:
    listing, results = deck.with_suffix(".F06"), deck.with_suffix(".OP2")
    for stale in (listing, results):
        stale.unlink(missing_ok=True)
    run = subprocess.run(
        [mystran, deck.name], cwd=deck.parent, stdin=subprocess.DEVNULL, capture_output=True, check=False
    )
    # MYSTRAN exits with 0 after a fatal error.
    printed = listing.read_text("latin-1").splitlines() if listing.exists() else []
    errors = [line for line in printed if "*ERROR" in line]
    if run.returncode or errors or not results.exists():
        detail = "\n".join(errors[:20]) or (run.stdout + run.stderr)[-2000:].decode("latin-1")
        raise RuntimeError(f"MYSTRAN failed on {deck}:\n{detail}")
    return results


def card(name: str, *fields: Field, width: int = _SMALL) -> str:
    """A bulk data entry in small or large field, continued over as many lines as it needs."""
    large, per_line = width == _LARGE, 64 // width
    texts = [_field(value, width).rjust(width) for value in fields]
    rows = ["".join(texts[start : start + per_line]) for start in range(0, len(texts), per_line)]
    if large and len(rows) % 2:
        rows.append("")  # large-field lines come in pairs
    heads = [name + "*" * large, *["*" if large else "+"] * (len(rows) - 1)]
    return "\n".join(f"{head:<8}{row}".rstrip() for head, row in zip(heads, rows, strict=True))


def _field(value: Field, width: int) -> str:
    """A value as a field's text. A real keeps its point, and as many digits as fit, up to ten."""
    if not isinstance(value, float):
        return str(value)
    for digits in range(10, 0, -1):
        mantissa, _, exponent = f"{value + 0.0:#.{digits}g}".partition("e")
        text = mantissa.rstrip("0") + (f"{int(exponent):+d}" if exponent else "")
        if len(text) > width:
            text = text.replace("0.", ".", 1) if abs(value) < 1 else text
        if len(text) <= width:
            return text
    raise ValueError(f"{value} does not fit a field of {width}")


def _properties(structure: Structure, property_ids: dict[str, int]) -> Iterator[str]:
    used = [item.material for item in structure.plating.values()]
    used += [item.material for item in structure.profiles.values()]
    material_ids = {material: number for number, material in enumerate(dict.fromkeys(used), 1)}
    for material, number in material_ids.items():
        yield from (f"$ Femap Material {number} : {material.name}", _material(number, material))
    for group, plating in structure.plating.items():
        number, steel = property_ids[group], material_ids[plating.material]
        yield f"$ Femap Property {number} : {group}"
        yield card("PSHELL", number, steel, float(plating.thickness), steel, "", steel)
    for group, profile in structure.profiles.items():
        number, (shape, sizes) = property_ids[group], _section(profile)
        yield f"$ Femap Property {number} : {group}"
        yield card("PBARL", number, material_ids[profile.material], "", shape, *[""] * 4, *map(float, sizes))


def _material(number: int, material: Material) -> str:
    """A MAT1 card, with the yield stress as the limit for tension and compression."""
    limits = [float(material.yield_stress)] * 2
    return card("MAT1", number, float(material.modulus), "", float(material.poisson), *[""] * 4, *limits)


def _section(profile: Profile) -> tuple[str, tuple[float, ...]]:
    """A profile's PBARL type and dimensions. The web lies along y, with the flange at its positive end."""
    if profile.bf:
        return "T", (profile.bf, profile.hw + profile.tf, profile.tf, profile.tw)
    return "BAR", (profile.tw, profile.hw)


def _elements(structure: Structure, property_ids: dict[str, int]) -> Iterator[str]:
    for number, shell in enumerate(structure.shells, 1):
        name = "CQUAD4" if len(shell.nodes) == 4 else "CTRIA3"
        yield card(name, number, property_ids[shell.group], *(node + 1 for node in shell.nodes))
    for number, beam in enumerate(structure.beams, len(structure.shells) + 1):
        parts = structure.profiles[beam.group].rectangles
        centroid = np.average([each.offset for each in parts], weights=[e.height * e.width for e in parts])
        offset = [float(centroid * component) for component in beam.side]
        offsets: list[Field] = ["", "", "", *offset, *offset] if centroid else []
        ends = (node + 1 for node in beam.nodes)
        yield card("CBAR", number, property_ids[beam.group], *ends, *map(float, beam.side), *offsets)


def _loads(number: int, case: LoadCase) -> Iterator[str]:
    forces = case.forces.round(3)
    for name, vectors in (("FORCE", forces[:, :3]), ("MOMENT", forces[:, 3:])):
        for node in np.flatnonzero(vectors.any(axis=1)).tolist():
            yield card(name, number, node + 1, "", 1.0, *vectors[node].tolist(), width=_LARGE)
    for shell in np.flatnonzero(case.pressure).tolist():
        yield card("PLOAD4", number, shell + 1, float(f"{case.pressure[shell]:.7g}"), width=_LARGE)
