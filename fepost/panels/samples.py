"""The shells of each rectangle, with their place and direction in its axes."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from fepost.model import Model
from fepost.model.arrays import Floats, Ints, expand_ranges
from fepost.model.geometry import blockwise, dot, norm, unit
from fepost.panels.graph import argmax_by
from fepost.panels.structure import Patches, Rectangles, Support


@dataclass(frozen=True, eq=False)
class Samples:
    """The shells whose stresses a rectangle uses: a row for each and each mirror image, by rectangle.

    `weight` is the share of the rectangle's area. `x` and `y` run from -1/2 to 1/2 over a and b. `cos` and
    `sin` give the rectangle's x axis in the element frame, and `hand` is -1 where y lies clockwise of it.
    """

    rectangle: Ints
    shell: Ints
    weight: Floats
    x: Floats
    y: Floats
    cos: Floats
    sin: Floats
    hand: Floats

    def rotation(self) -> tuple[Floats, Floats, Floats]:
        return rotation_rows(self.cos, self.sin, self.hand)


def rotation_rows(cos: Floats, sin: Floats, hand: Floats) -> tuple[Floats, Floats, Floats]:
    """Rows (n, 3) that turn an element's stress into sigma_x, sigma_y and tau, compression positive."""
    cc, ss, cs = cos**2, sin**2, cos * sin
    return (
        np.stack([-cc, -ss, -2 * cs], axis=1),
        np.stack([-ss, -cc, 2 * cs], axis=1),
        np.stack([cs * hand, -cs * hand, (ss - cc) * hand], axis=1),
    )


def block_operator(blocks: Floats, rectangle: Ints, shell: Ints, count: int, shells: int) -> sparse.bsr_array:
    """The operator from all shells' stresses, flattened, to each rectangle's terms. `rectangle` ascends."""
    starts = np.searchsorted(rectangle, np.arange(count + 1))
    return sparse.bsr_array((blocks, shell, starts), shape=(count * blocks.shape[1], 3 * shells))


def members_of(wanted: Ints, owner: Ints, count: int) -> tuple[Ints, Ints]:
    """Every item that each of `wanted` owns: the position in `wanted`, and the item. An owner may be -1."""
    by_owner = np.argsort(owner, kind="stable")
    size = np.bincount(owner + 1, minlength=count + 1)
    row, at = expand_ranges(np.cumsum(size)[wanted], size[wanted + 1])
    return row, by_owner[at]


def in_element_frame(model: Model, patches: Patches, shell: Ints, along: Floats) -> tuple[Floats, Floats]:
    """Cosine and sine, in each shell's own frame, of a direction in the mean plane of its patch."""
    geometry = model.geometry
    cos, sin = (dot(along, axis.take(shell, axis=0)) for axis in (geometry.x_axis, geometry.y_axis))
    # Where a shell tilts, the axis tilts with it: a plain projection would skew it on curved plating.
    tilted = np.flatnonzero(cos**2 + sin**2 < 1 - 1e-12)
    if not len(tilted):
        return cos, sin
    at = shell[tilted]
    mean_normal = patches.normal[patches.of_shell[at]]
    normal = geometry.normal[at] * patches.shell_sign[at, None]
    lift = dot(along[tilted], normal) / np.maximum(1 + dot(mean_normal, normal), 1e-12)
    carried = along[tilted] - lift[:, None] * mean_normal
    angle = np.arctan2(dot(carried, geometry.y_axis[at]), dot(carried, geometry.x_axis[at]))
    cos[tilted], sin[tilted] = np.cos(angle), np.sin(angle)
    return cos, sin


def sample(model: Model, patches: Patches, rectangles: Rectangles) -> Samples:
    """Place every shell in the rectangles of its panel."""
    geometry = model.geometry
    image_of, x_axis, y_axis, hand = _images(model, patches, rectangles)
    image, shell = members_of(rectangles.panel[image_of], patches.of_shell, len(patches))
    rectangle = image_of[image]

    def placed(image: Ints, shell: Ints, rectangle: Ints) -> tuple[Floats, ...]:
        along = x_axis.take(image, axis=0)
        position = geometry.centroid.take(shell, axis=0) - rectangles.centre.take(rectangle, axis=0)
        x = dot(position, along) / rectangles.a[rectangle]
        y = dot(position, y_axis.take(image, axis=0)) / rectangles.b[rectangle]
        return x, y, *in_element_frame(model, patches, shell, along)

    x, y, cos, sin = blockwise(placed, image, shell, rectangle)
    area = geometry.area[shell]
    weight = area / np.bincount(rectangle, area, len(rectangles))[rectangle]
    return Samples(rectangle, shell, weight, x, y, cos, sin, hand[image] * patches.shell_sign[shell])


def _images(model: Model, patches: Patches, rectangles: Rectangles) -> tuple[Ints, Floats, Floats, Floats]:
    """Each rectangle once, twice or four times, with its axes reflected: rectangle, x, y and handedness.

    A shell's mirror image seen in the true axes is the shell itself seen in the reflected axes.
    """
    line, planes = symmetry_lines(model, patches)
    rectangle, number = expand_ranges(0, 2 ** planes[rectangles.panel])
    x_axis, y_axis = rectangles.x_axis[rectangle], rectangles.y_axis[rectangle]
    is_reflected = number % 2 == 1
    about = line[rectangles.panel[rectangle[is_reflected]]]
    for axis in (x_axis, y_axis):
        axis[is_reflected] = 2 * dot(axis[is_reflected], about)[:, None] * about - axis[is_reflected]
        # Two planes that close a panel are square to each other, and together make a half turn.
        axis[number >= 2] *= -1
    return rectangle, x_axis, y_axis, np.where(is_reflected, -1.0, 1.0)


def symmetry_lines(model: Model, patches: Patches) -> tuple[Floats, Ints]:
    """Per patch, the direction of one line of symmetry in its plane, and how many such lines it has."""
    outline, count = patches.outline, len(patches)
    edges = np.flatnonzero(outline.support == Support.SYMMETRY)
    patch = outline.patch[edges]
    edge = model.nodes.xyz[outline.end[edges]] - model.nodes.xyz[outline.start[edges]]
    edge -= dot(edge, patches.normal[patch])[:, None] * patches.normal[patch]
    longest = edge[argmax_by(patch, norm(edge), count)[patch]]
    is_parallel = dot(unit(edge), unit(longest)) > np.sqrt(0.5)
    line, planes = np.zeros((count, 3)), np.zeros(count, int)
    np.add.at(line, patch[is_parallel], edge[is_parallel])
    planes[patch] = 1
    planes[patch[~is_parallel]] = 2
    return unit(line), planes
