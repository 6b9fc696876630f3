"""Stiffener profiles from the arrays on a mesh's line cells."""

import numpy as np

from fepost.model.arrays import Floats, Ints, expand_ranges
from fepost.model.errors import InputError
from fepost.model.geometry import cross, dot, norm, unit
from fepost.model.meshes.cells import MeshCells
from fepost.model.model import Model
from fepost.model.sections import Section, Wall

_SIZES = ("hw", "tw", "bf", "tf")
_KINDS = ("flat", "tee", "angle")


def line_sections(cells: MeshCells, scale: float) -> tuple[Ints, tuple[Section, ...]]:
    """Each line cell's section, and the sections. One without a web has no known shape."""
    sizes = np.stack([cells.numbers(name)[cells.is_line] * scale for name in _SIZES], axis=1)
    given = cells.arrays.get("profile", np.full(len(cells.nodes), ""))
    if given.dtype.kind not in "OSU" or given.ndim != 1:
        raise InputError("the cell array `profile` must hold text", remedy="Write flat, tee or angle.")
    names, code = np.unique(given[cells.is_line].astype(str), return_inverse=True)
    table = np.column_stack([code, np.where(np.isnan(sizes), 0.0, sizes)])
    rows, section = np.unique(table, axis=0, return_inverse=True)
    return section.ravel(), tuple(_section(str(names[int(at)]), *rest) for at, *rest in rows.tolist())


def _section(kind: str, hw: float, tw: float, bf: float, tf: float) -> Section:
    """A stiffener's section, centred on the plating: with no known side, pressure is checked from both."""
    if not (hw or tw or bf or tf):
        return Section(np.nan)
    kind = kind.strip().lower() or ("" if bf or tf else "flat")
    described = f"a line cell has profile {kind!r} with hw {hw:g}, tw {tw:g}, bf {bf:g} and tf {tf:g} mm"
    if kind not in _KINDS:
        raise InputError(described, remedy="Set `profile` to flat, tee or angle; the job can give a bulb.")
    has_its_flange = bf == tf == 0 if kind == "flat" else 0 < tf <= bf < np.inf and bf > tw
    if not (1 <= tw <= hw < np.inf and has_its_flange):
        raise InputError(described, remedy="Give a flat bar hw and tw alone, a tee or an angle all four.")
    flange = Wall(hw / 2, (bf - tw) / 2 if kind == "angle" else 0.0, tf, bf)
    return Section.of_walls(Wall(-tf / 2, 0.0, hw, tw), flange)


def web_directions(model: Model, ends: Ints) -> Floats:
    """The web direction of each line with these end nodes: the normal of a shell that it lies on."""
    if not len(ends):
        return np.empty((0, 3))
    nodes, count = model.shells.nodes, len(model.nodes)
    shell, column = np.nonzero(np.isin(nodes, ends))
    uses = np.sort(nodes[shell, column].astype(np.int64) * len(nodes) + shell)
    per_node = np.bincount(uses // len(nodes), minlength=count)
    line, use = expand_ranges((np.cumsum(per_node) - per_node)[ends[:, 0]], per_node[ends[:, 0]])
    shell = uses[use] % len(nodes)
    has_both = (nodes[shell] == ends[line, 1:]).any(axis=1)

    along = unit(model.nodes.xyz[ends[:, 1]] - model.nodes.xyz[ends[:, 0]])
    anyhow = cross(along, np.eye(3)[abs(along).argmin(axis=1)])
    up = anyhow.copy()
    up[line[has_both]] = model.geometry.normal[shell[has_both]]
    up -= dot(up, along)[:, None] * along
    return unit(np.where(norm(up)[:, None] > 0.1, up, anyhow))
