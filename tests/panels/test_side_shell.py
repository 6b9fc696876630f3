"""A panel of 4000 by 800 with five rows of elements; expected values are read off their centroids."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from fepost.panels.settings import FindingSettings
from fepost.panels.shapes import idealise
from fepost.panels.side_shell import side_shell_stand_ins
from fepost.panels.topology import find_patches
from support.meshes import Mesh, rectangle, scrambled, with_case


def side_shell(**options):
    mesh, corners = Mesh(), rectangle(4000, 800, x=(0, 0, 1), y=(1, 0, 0))
    mesh.plate(corners, 5, 2, **options)
    mesh.frame(corners)

    def field(xyz):
        z = xyz[:, 2] / 100
        return [-z, 0, z - 100, 0, 0, 2 * z]

    return with_case(mesh.model(), field, pressure=0.1)


def fields_of(model, chosen=True):
    patches = find_patches(model, FindingSettings())
    panels = idealise(model, patches, FindingSettings())
    fields = side_shell_stand_ins(model, panels, np.full(len(patches), chosen))
    return fields, fields.stresses(model.cases[0].read())


@pytest.mark.parametrize("seed", [None, 1, 2])
def test_the_four_checks(seed):
    fields, stresses = fields_of(side_shell() if seed is None else scrambled(side_shell(), seed))
    assert fields.rectangles.a == approx([800, 1600, 1600, 4000])
    assert fields.rectangles.b == approx(800)
    assert fields.rectangles.short_edges_clamped.tolist() == [False, False, False, True]
    assert (fields.rectangles.method_a == 1).all()
    assert stresses.sigma_x == approx([96, 96, 64, 80])
    assert stresses.sigma_y == approx([0, 4, 36, 20])
    assert abs(stresses.tau) == approx([0, 8, 72, 40])
    assert abs(stresses.pressure) == approx(0.1)


def test_peaks_of_each_thickness_and_means_at_the_least():
    model = side_shell()
    thickness = np.where(model.geometry.centroid[:, 2] < 1600, 16.0, 11.0)
    fields, stresses = fields_of(replace(model, shells=replace(model.shells, thickness=thickness)))
    assert thickness[fields.rectangles.shell] == approx([11, 16, 11, 16, 11, 16, 11])
    assert stresses.sigma_x == approx([80, 96, 80, 96, 64, 88, 80])


def test_a_missing_stress_makes_all_checks_nan():
    model = side_shell()
    model.cases[0].read().membrane[3, 2] = np.nan
    assert np.isnan(fields_of(model)[1].sigma_x).all()


def test_no_fields_unless_chosen_and_without_openings():
    assert len(fields_of(side_shell(), chosen=False)[1].sigma_x) == 0
    mesh, corners = Mesh(), rectangle(4000, 900)
    mesh.plate(corners, 5, 3, keep=lambda xyz: np.hypot(xyz[:, 0] - 2000, xyz[:, 1] - 450) > 1)
    mesh.frame(corners)
    fields, _ = fields_of(with_case(mesh.model(), [0] * 6))
    assert len(fields.rectangles) == 0
    assert "opening" in fields.warnings[0]
