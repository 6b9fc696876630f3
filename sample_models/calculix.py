"""Writes a structure as a CalculiX deck, and runs ccx on it."""

import subprocess
from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import count
from pathlib import Path

import numpy as np

from fepost_samples.structure import LoadCase, Structure, Vector


def deck_text(structure: Structure, *, plastic: bool = True) -> str:
    """The text of a structure's CalculiX deck, with one step per load case.

    Parameters
    ----------
    structure
        A generated structure, such as `build_hold` returns.
    plastic
        Whether to state each yield stress with `*PLASTIC`, which makes ccx iterate.

    Examples
    --------
    >>> from fepost_samples import calculix, hatch_cover
    >>> text = calculix.deck_text(hatch_cover.build_hatch_cover(), plastic=False)
    """
    lines = ["*HEADING", structure.title, "** Units: N, mm, MPa", "*NODE, NSET=NALL"]
    lines += [_row(number, *point) for number, point in enumerate(structure.points.tolist(), 1)]
    lines += _materials(structure, plastic)
    lines += _shells(structure)
    numbers = count(len(structure.shells) + 1)
    lines += _beams(structure, numbers)
    lines += _pillars(structure, numbers)
    pillars = dict.fromkeys(pillar.group for pillar in structure.pillars)
    lines += ["*ELSET, ELSET=EALL", *structure.plating, *structure.profiles, *pillars, "*BOUNDARY"]
    lines += [_row(node + 1, dof, dof) for node, dofs in structure.supports.items() for dof in dofs]
    for case in structure.cases:
        lines += _step(case)
    return "\n".join(lines) + "\n"


def solve(deck: Path, ccx: str = "ccx") -> Path:
    """Run CalculiX on a deck, in the deck's folder, and return the path of the .dat file.

    Parameters
    ----------
    deck, ccx
        The .inp file, and the solver's name on the PATH or its path.

    Examples
    --------
    >>> from pathlib import Path
    >>> from fepost_samples import calculix, hatch_cover
    >>> size = Path("cover.inp").write_text(calculix.deck_text(hatch_cover.build_hatch_cover()))
    >>> calculix.solve(Path("cover.inp")).name
    'cover.dat'
    """
    run = subprocess.run([ccx, "-i", deck.stem], cwd=deck.parent, capture_output=True, text=True, check=False)
    # ccx can exit with 0 after an error.
    if run.returncode or "*ERROR" in run.stdout or "Job finished" not in run.stdout:
        raise RuntimeError(f"ccx failed on {deck}:\n{run.stdout[-2000:]}{run.stderr[-2000:]}")
    return deck.with_suffix(".dat")


def _row(*values: float) -> str:
    # ccx reads only 20 characters of a number.
    return ", ".join(f"{value + 0:.10g}" for value in values)


def _materials(structure: Structure, plastic: bool) -> Iterator[str]:
    used = [item.material for item in structure.plating.values()]
    used += [item.material for item in structure.profiles.values()]
    used += [pillar.section.material for pillar in structure.pillars]
    for material in dict.fromkeys(used):
        yield from (f"*MATERIAL, NAME={material.name}", "*ELASTIC", _row(material.modulus, material.poisson))
        if plastic:
            yield from ("*PLASTIC", _row(material.yield_stress, 0))


def _shells(structure: Structure) -> Iterator[str]:
    blocks: dict[tuple[str, int], list[str]] = defaultdict(list)
    for number, shell in enumerate(structure.shells, 1):
        blocks[shell.group, len(shell.nodes)].append(_row(number, *(node + 1 for node in shell.nodes)))
    for (group, corners), rows in blocks.items():
        yield from (f"*ELEMENT, TYPE=S{corners}, ELSET={group}", *rows)
    for group, plating in structure.plating.items():
        yield f"*SHELL SECTION, ELSET={group}, MATERIAL={plating.material.name}"
        yield _row(plating.thickness)


def _beams(structure: Structure, numbers: Iterator[int]) -> Iterator[str]:
    """The stiffeners' cards. ccx has no tee, so web and flange are offset rectangles on the same nodes."""
    for group, profile in structure.profiles.items():
        by_side: dict[Vector, list[tuple[int, int]]] = defaultdict(list)
        for beam in structure.beams:
            if beam.group == group:
                by_side[beam.side].append(beam.nodes)
        names = []
        for index, (side, ends) in enumerate(by_side.items(), 1):
            for label, part in zip("WF", profile.rectangles, strict=False):
                names.append(f"{group}_{label}{index}")
                yield f"*ELEMENT, TYPE=B31, ELSET={names[-1]}"
                yield from (_row(next(numbers), i + 1, j + 1) for i, j in ends)
                yield (
                    f"*BEAM SECTION, ELSET={names[-1]}, MATERIAL={profile.material.name}, "
                    f"SECTION=RECT, OFFSET1={_row(-part.offset / part.height)}"
                    + (f", OFFSET2={_row(-part.sideways / part.width)}" if part.sideways else "")
                )
                yield from (_row(part.height, part.width), _row(*side))
        yield from (f"*ELSET, ELSET={group}", *names)


def _pillars(structure: Structure, numbers: Iterator[int]) -> Iterator[str]:
    """The upright pillars' cards. ccx takes hollow sections only on B32R elements."""
    for group, section in {pillar.group: pillar.section for pillar in structure.pillars}.items():
        yield f"*ELEMENT, TYPE=B32R, ELSET={group}"
        for nodes in (pillar.nodes for pillar in structure.pillars if pillar.group == group):
            for first in range(0, len(nodes) - 1, 2):
                yield _row(next(numbers), *(node + 1 for node in nodes[first : first + 3]))
        if section.shape == "tube":
            kind, sizes = "PIPE", [section.size / 2, section.wall]
        else:
            kind, sizes = "BOX", [section.size] * 2 + [section.wall] * 4
        yield f"*BEAM SECTION, ELSET={group}, MATERIAL={section.material.name}, SECTION={kind}"
        yield from (_row(*sizes), _row(1, 0, 0))


def _step(case: LoadCase) -> Iterable[str]:
    forces = case.forces.round(3)
    loaded = zip(*np.nonzero(forces), strict=True)
    return [
        f"** Name: {case.name}",
        "*STEP",
        "*STATIC",
        "*CLOAD, OP=NEW",
        *(_row(node + 1, dof + 1, forces[node, dof]) for node, dof in loaded),
        "*DLOAD, OP=NEW",
        *(f"{shell + 1}, P, {case.pressure[shell]:.7g}" for shell in np.flatnonzero(case.pressure)),
        "*EL PRINT, ELSET=EALL, GLOBAL=YES",
        "S",
        "*END STEP",
    ]
