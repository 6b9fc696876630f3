"""From a drawing to a model in any position and order, with its truth."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import pairwise, product

import numpy as np
from scipy.spatial.transform import Rotation

from fepost.model import Constraints, Group, Lines, Model, Nodes, Property, Shells
from support.meshes import STEEL, flipped, moved, renumbered, shifted
from support.structures.meshing import mesh

_ON = 0.01  # mm


@dataclass(frozen=True)
class Structure:
    model: Model
    truth: dict
    to_drawing: Callable  # from the model's coordinates back to ship axes


def build(drawing, random):
    points, (shell_nodes, shell_part), (line_nodes, line_part) = mesh(drawing, random)
    used = np.unique(shell_nodes[shell_nodes >= 0])
    assert np.isin(line_nodes, used).all(), "a beam is not joined to the plating"
    points, line_nodes = points[used], np.searchsorted(used, line_nodes)
    shell_nodes = np.where(shell_nodes < 0, -1, np.searchsorted(used, shell_nodes))
    part = np.concatenate([shell_part, line_part])
    ids = random.permutation(len(part)) + 1
    corners = np.vstack([np.where(shell_nodes < 0, shell_nodes[:, :1], shell_nodes), np.tile(line_nodes, 2)])
    truth = _Cells(drawing, points[corners], part, ids).truth()

    model = _model(drawing, points, shell_nodes, line_nodes, part, ids)
    for transform in (flipped, shifted, shifted):
        model = transform(model, random.random(len(shell_nodes)) < 0.5)
    turn, shift = random.normal(size=3), random.normal(size=3) * 3e4
    model = renumbered(moved(model, turn, shift), random.integers(1000))
    model = replace(model, nodes=replace(model.nodes, xyz=model.nodes.xyz.round(2)))  # as a deck holds them
    return Structure(model, truth, lambda xyz: (xyz - shift) @ Rotation.from_rotvec(turn).as_matrix())


def _model(drawing, points, shell_nodes, line_nodes, part, ids):
    parts, count = drawing.parts, len(shell_nodes)
    of_shell, of_line = (np.zeros(len(each), int) for each in (shell_nodes, line_nodes))
    thickness = np.array([each.thickness for each in parts], float)[part[:count]]
    group = np.array([each.group for each in parts])[part]
    names, of_cell = np.unique(group, return_inverse=True)
    beams = [parts[at] for at in part[count:]]
    sections = list(dict.fromkeys(beam.section for beam in beams))
    is_cut = np.zeros(len(points), bool)
    for axis, station in drawing.cuts:
        is_cut |= abs(points @ axis - station) < _ON
    held = np.flatnonzero(is_cut)
    dof = np.tile(np.arange(6), len(held))
    return Model(
        solver="drawing",
        nodes=Nodes(np.arange(len(points)) + 1, np.zeros(len(points), int), points),
        shells=Shells(
            ids=ids[:count],
            instance=of_shell,
            nodes=np.pad(shell_nodes, ((0, 0), (0, 4)), constant_values=-1),
            thickness=thickness,
            offset=np.zeros(count),
            material=of_shell,
            property=of_cell[:count],
        ),
        lines=Lines(
            ids=ids[count:],
            instance=of_line,
            nodes=np.pad(line_nodes, ((0, 0), (0, 1)), constant_values=-1),
            section=np.array([sections.index(beam.section) for beam in beams], int),
            y_axis=np.array([beam.up for beam in beams]).reshape(-1, 3),
            offset=np.zeros((len(beams), 2, 3)),
            material=of_line,
            property=of_cell[count:],
        ),
        materials=(STEEL,),
        properties=tuple(Property(str(name)) for name in names),
        sections=tuple(sections),
        groups={
            str(name): Group(np.flatnonzero(group[:count] == name), np.flatnonzero(group[count:] == name))
            for name in names
        },
        constraints=Constraints(np.repeat(held, 6), np.eye(3)[dof % 3], dof >= 3),
    )


class _Cells:
    """Sorts the elements into the drawing's panels and spans. One astride a station may go to either side."""

    def __init__(self, drawing, corners, part, ids):
        self.drawing, self.corners, self.part, self.ids = drawing, corners, part, ids

    def of(self, parts):
        chosen = [each in parts or each.within in parts for each in self.drawing.parts]
        return np.flatnonzero(np.array(chosen)[self.part])

    def between(self, cells, limits):
        """The cells wholly within all limits, and those partly so. A limit is an axis and two stations."""
        is_within, touches = np.ones((2, len(cells)), bool)
        for axis, (low, high) in limits:
            along = self.corners[cells] @ axis
            is_within &= (along.min(1) > low - _ON) & (along.max(1) < high + _ON)
            touches &= (along.max(1) > low + _ON) & (along.min(1) < high - _ON)
        return cells[is_within], cells[touches & ~is_within]

    def member(self, group, cells, optional):
        assert len(cells), f"a true member of {group} has no elements"
        return {"group": group, "elements": self.ids[cells].tolist(), "optional": self.ids[optional].tolist()}

    def truth(self):
        panels, spans = [], []
        for plate, divisions, shared in self.drawing.grids:
            cells = self.of([plate])
            for limits in product(*([(axis, bay) for bay in pairwise(at)] for axis, at in divisions)):
                within, astride = self.between(cells, limits)
                panels.append(self.member(plate.group, within, np.append(astride, self.of(shared))))
        for each in self.drawing.spans:
            own = self.of(each.parts)
            for low, high in pairwise(each.stations):
                cells, astride = self.between(own, [(each.axis, (low, high))])
                true = self.member(each.parts[0].group, cells, np.append(astride, self.of(each.shared)))
                profile = list(each.profile[: 5 if each.profile.bf else 3])
                true |= {"role": "stiffener", "profile": profile, "length": each.length or high - low}
                spans.append(true | {"ends": each.ends, "spacing": each.spacing})
        return {"panels": panels, "spans": spans}
