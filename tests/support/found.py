"""A small deck to put stiffeners on, and what is found in a model."""

from collections import Counter

import numpy as np

from fepost.panels.classing import classify
from fepost.panels.curved import fit_cylinders
from fepost.panels.members import Profile, Profiles, Role
from fepost.panels.settings import FindingSettings
from fepost.panels.shapes import idealise
from fepost.panels.stiffeners import long_edges, recognise
from fepost.panels.topology import find_patches
from support.meshes import Mesh, rectangle

SETTINGS = FindingSettings()
LENGTH, BAY, BREADTH = 7200, 2400, 2400
LINES = (800, 1600)
AS_FLAT = (Profile.FLAT, 200, 12, 0, 0, 0)
AS_TEE = (Profile.TEE, 300, 11, 120, 16, 0)


class Found:
    def __init__(self, model, **options):
        self.model = model = model.model() if isinstance(model, Mesh) else model
        self.patches, self.spans = recognise(model, find_patches(model, SETTINGS), SETTINGS, **options)
        self.panels = idealise(model, self.patches, SETTINGS)
        self.edges = long_edges(model, self.patches, self.spans, self.panels.rectangles)
        self.stiffeners = np.flatnonzero(self.spans.role == Role.STIFFENER)

    def _count(self, *columns):
        return Counter(map(tuple, np.nan_to_num(np.column_stack(columns), nan=-1).round(2).tolist()))

    @property
    def profiles(self):
        return set(self._count(*(column[self.stiffeners] for column in vars(self.spans.profiles).values())))

    @property
    def bays(self):
        return self._count(self.spans.length[self.stiffeners], self.spans.loose_ends[self.stiffeners])

    @property
    def sizes(self):
        rectangles = self.panels.rectangles
        return self._count(rectangles.a, rectangles.b)

    @property
    def parts(self):
        cylinders = fit_cylinders(self.model, self.panels)
        return classify(self.model, self.panels, self.spans, cylinders, FindingSettings()).part

    @property
    def summary(self):
        edges = self._count(self.edges.share, abs(self.edges.pressure_sign))
        return self.profiles, self.bays, self.sizes, edges, Counter(self.spans.role), Counter(self.parts)


def deck(floors=(0, 2400, 4800, 7200), **options):
    """Plating at z = 0 between girders, on floors below it. Stiffeners go on top."""
    mesh = Mesh()
    mesh.plate(rectangle(LENGTH, BREADTH), 18, 6, **options)
    for x in floors:
        mesh.plate(rectangle(BREADTH, 1000, (x, 0, 0), (0, 1, 0), (0, 0, -1)), 6, 2, **options)
    for y in (0, BREADTH):
        mesh.plate(rectangle(LENGTH, 1000, (0, y, 0), (1, 0, 0), (0, 0, -1)), 18, 2, **options)
    return mesh


def with_strips(depth, tw, reach=(), *, tf=16, mesh=None, deep=1, **options):
    mesh = mesh or deck()
    for y in LINES:
        mesh.extrude([(y, 0), (y, depth)], LENGTH, 18, deep, thickness=tw, group="webs", **options)
        for each in reach:
            mesh.extrude([(y, depth), (y + each, depth)], LENGTH, 18, 1, thickness=tf, **options)
    return mesh


def given(model, cells, profile):
    chosen = np.zeros(len(model.shells) + len(model.lines), int)
    chosen[cells] = 1
    return Profiles(
        **{name: chosen * size for name, size in zip(Profiles.__annotations__, profile, strict=True)}
    )
