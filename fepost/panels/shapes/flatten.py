"""Each patch's outer outline in its own plane; a curved one is unrolled."""

from dataclasses import dataclass, replace
from typing import TypeVar

import numpy as np

from fepost.model import Model
from fepost.model.arrays import Bools, Floats, Ints
from fepost.model.geometry import blockwise, cross, dot, unit
from fepost.panels.shapes.polygons import Points, Polygons, group_sum
from fepost.panels.structure import Patches
from fepost.panels.topology.snipes import straightening

# An unrolled outline that misses its start by more than this share of its length is a tube's or a dome's.
_MAX_UNROLLING_GAP = 0.02


@dataclass(frozen=True, eq=False)
class FlatOutlines:
    """The patches' outer loops in their planes, along `u` and `v` from the centroid; empty if none."""

    polygons: Polygons
    u: Floats
    v: Floats
    has_inner_loop: Bools

    def in_space(self, patch: Ints, vectors: Points) -> Floats:
        """Global components of vectors in these patches' planes."""
        u, v = self.u.take(patch, axis=0), self.v.take(patch, axis=0)
        return vectors.real[:, None] * u + vectors.imag[:, None] * v


_Patches = TypeVar("_Patches", bound=Patches)


def with_outlines_of(patches: _Patches, chosen: Bools) -> _Patches:
    """The same patches with only the chosen ones' outlines, so that work on a few panels is quick."""
    return replace(patches, outline=patches.outline.of_patches(chosen), is_curved=patches.is_curved & chosen)


def flatten(model: Model, patches: Patches) -> FlatOutlines:
    """Project the outer loops of plane patches, and unroll those of curved ones."""
    outline, count = patches.outline, len(patches)
    edges = np.flatnonzero(outline.is_outer)
    owner = outline.patch[edges].astype(np.intp, copy=False)

    guide = np.eye(3)[np.abs(patches.normal).argmin(axis=1)]
    guide[patches.is_curved] = _cylinder_axes(model, patches)
    v = unit(cross(patches.normal, guide))
    u = cross(v, patches.normal)

    def projected(node: Ints, patch: Ints) -> tuple[Points]:
        position = model.nodes.xyz.take(node, axis=0) - patches.centroid.take(patch, axis=0)
        return (dot(position, u.take(patch, axis=0)) + 1j * dot(position, v.take(patch, axis=0)),)

    (point,) = blockwise(projected, outline.start[edges], owner)
    at, shift = straightening(model, patches, edges)
    point[at] += dot(shift, u[owner[at]]) + 1j * dot(shift, v[owner[at]])
    polygons = Polygons(point, owner, outline.support[edges], count)

    if (on_curved := patches.is_curved[owner]).any():
        point[on_curved], closes = _unroll(model, patches, polygons.keep(on_curved), edges[on_curved], u)
        polygons = polygons.keep(closes[owner])
    return FlatOutlines(polygons, u, v, np.bincount(outline.loop_patch, minlength=count) > 1)


def _cylinder_axes(model: Model, patches: Patches) -> Floats:
    """For each curved patch, the direction most nearly square to all its shells' normals."""
    shells = np.flatnonzero(np.append(patches.is_curved, False)[patches.of_shell])
    normal, area = model.geometry.normal[shells], model.geometry.area[shells]
    scatter = np.zeros((np.count_nonzero(patches.is_curved), 3, 3))
    row = (np.cumsum(patches.is_curved) - 1)[patches.of_shell[shells]]
    np.add.at(scatter, row, area[:, None, None] * normal[:, :, None] * normal[:, None, :])
    return np.linalg.eigh(scatter).eigenvectors[:, :, 0]


def _unroll(
    model: Model, patches: Patches, loops: Polygons, edges: Ints, axes: Floats
) -> tuple[Points, Bools]:
    """Walk each loop, measuring every edge in its own shell's plane. Also tells which loops close."""
    outline, owner = patches.outline, loops.owner
    shell = outline.shell[edges]
    normal = model.geometry.normal[shell] * patches.shell_sign[shell, None]
    around = unit(np.cross(normal, axes[owner]))
    edge = model.nodes.xyz[outline.end[edges]] - model.nodes.xyz[outline.start[edges]]
    step = dot(edge, np.cross(around, normal)) + 1j * dot(edge, around)
    gap, length = group_sum(owner, step, loops.count), loops.total(np.abs(step))
    step -= np.abs(step) * (gap / np.where(length > 0, length, 1.0))[owner]
    walked = np.cumsum(step) - step
    unrolled = replace(loops, point=walked - walked[loops.first[owner]])
    return unrolled.point - unrolled.centroid[owner], np.abs(gap) <= _MAX_UNROLLING_GAP * length
