"""Corrugations built by hand, under polynomial stress fields. Expected values are worked out in place."""

from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
from pytest import approx

from fepost.panels.corrugations import find_corrugations
from fepost.panels.settings import FindingSettings
from fepost.panels.shapes import idealise
from fepost.panels.topology import find_patches
from support.meshes import Mesh, rectangle, scrambled, with_case

LENGTH = 8000
# Flanges 800 wide, and webs 1000 wide over a depth of 800.
PROFILE = [(0, 0), (800, 0), (1400, 800), (2200, 800), (2800, 0), (3600, 0), (4200, 800), (5000, 800)]


def corrugated(profile=PROFILE, along=20, across=2, **options):
    mesh = Mesh()
    mesh.extrude(profile, LENGTH, along, across, **options)
    hold_rim(mesh, profile)
    return mesh


def hold_rim(mesh, profile, sides=True):
    for p, q in pairwise(profile):
        for x in (0, LENGTH):
            mesh.hold((x, *p), (x, *q))
    for p in (profile[0], profile[-1]) if sides else ():
        mesh.hold((0, *p), (LENGTH, *p))


def found(model, declared=False, barred=False):
    settings = FindingSettings()
    patches = find_patches(model, settings)
    every = np.ones(len(patches), bool)
    panels = idealise(model, patches, settings)
    return find_corrugations(model, panels, settings, declared=every & declared, barred=every & barred)


def loaded(mesh, stress, **options):
    model = with_case(mesh.model(), stress, **options)
    result = found(model)
    return result, result.stand_ins.stresses(model.cases[0].read())


def test_each_flange_and_web_is_two_plates_of_aspect_ratio_two():
    result = found(corrugated().model())
    plates = result.stand_ins.rectangles
    assert result.is_part.all()
    assert plates.b == approx(np.repeat([800, 1000] * 3 + [800], 2))
    assert plates.a == approx(2 * plates.b)
    assert abs(plates.x_axis[:, 0]) == approx(1)
    assert (result.stand_ins.rectangles.method_a == 1).all()


@pytest.mark.parametrize(
    "profile",
    [
        [(0, 0), (800, 0), (1400, 600), (1400, 1400)],
        [(0, 0), (800, 0), (800, 800), (0, 800), (0, 0)],
        [(0, 0), (800, 0), (1000, 500), (1400, 500), (1600, 0), (2400, 0)],
        [(0, 0), (800, 0), (800, 800), (1600, 800), (1600, 1600), (2400, 1600), (2400, 2400)],
        [(0, 0), (800, 0)],
    ],
    ids=["hopper", "box", "trough", "stairs", "flat"],
)
def test_other_folded_plating_is_no_corrugation(profile):
    result, stresses = loaded(corrugated(profile), [-100, 0, 0, 0, 0, 0])
    assert not result.is_part.any()
    assert len(result.pillars) == len(stresses.sigma_x) == 0


def test_barred_panels_are_left_alone():
    result = found(corrugated().model(), declared=True, barred=True)
    assert not result.is_part.any()
    assert len(result.pillars) == 0


@pytest.mark.parametrize("along", [8, 13, 32])
def test_stresses_at_half_a_breadth_from_the_end(along):
    def field(xyz):
        x = xyz[:, 0] / 1000
        return [-(100 - 12 * x + x**2), -(30 - 2 * x), 0, 10 + 3 * x, 0, 0]

    _, stresses = loaded(corrugated(along=along), field)
    # The first flange: the normal stress peaks at x = 0.4 m, the shear at 7.6 m.
    expected = [100 - 12 * x + x**2 for x in (0.4, 7.6)]
    if along == 8:  # two rows within 3b give a straight line, through x = 0.5 and 1.5 m
        expected = [94.25 + 0.1 * 10, 66.25 + 0.1 * 2]
    assert stresses.sigma_x[:2] == approx(expected)
    assert stresses.sigma_y[:2] == approx([29.2, 14.8])
    assert abs(stresses.tau[:2]) == approx([11.2, 32.8])
    assert stresses.psi_x == approx(1)


@pytest.mark.parametrize("triangles", [False, True])
def test_stresses_are_averaged_across_the_breadth(triangles):
    mesh = corrugated(triangles=triangles)
    _, stresses = loaded(mesh, lambda xyz: [-xyz[:, 2] / 8, 0, 0, 0, 0, 0], pressure=0.1)
    assert stresses.sigma_x[::2] == approx([0, 50, 100, 50, 0, 50, 100])
    assert abs(stresses.pressure) == approx(0.1)


def test_a_peak_in_the_span_counts():
    _, stresses = loaded(corrugated(), lambda xyz: [((xyz[:, 0] - 3000) / 1000) ** 2 - 90, 0, 0, 0, 0, 0])
    assert stresses.sigma_x[::2] == approx(90)


def test_each_thickness_has_its_own_peak():
    model = with_case(corrugated().model(), lambda xyz: [xyz[:, 0] / 100 - 100, 0, 0, 0, 0, 0])
    thickness = np.where(model.geometry.centroid[:, 0] < 4000, 20.0, 10.0)
    model = replace(model, shells=replace(model.shells, thickness=thickness))
    result = found(model)
    assert thickness[result.stand_ins.rectangles.shell[:4]] == approx([10, 10, 20, 20])
    assert result.stand_ins.stresses(model.cases[0].read()).sigma_x[[0, 2]] == approx([58, 96])
    assert result.pillars.area == approx(1800 * 10)


def test_columns_take_the_mean_stress_and_no_bending():
    model = with_case(
        corrugated().model(), lambda xyz: [(xyz[:, 2] - 400) / 4 - xyz[:, 0] / 100, 0, 0, 0, 0, 0]
    )
    columns = found(model).pillars
    assert len(columns) == 3
    assert columns.length == approx(LENGTH)
    assert columns.area == approx(12 * 1800)
    assert columns.inertia == approx(12 * 800 * 400**2 + 12 * 1000 * 800**2 / 12)
    assert columns.stress(model.cases[0].read()) == approx(78)
    assert not columns.reason.any()


def test_a_last_half_flange_counts_whole():
    columns = found(corrugated([(400, 0), *PROFILE[1:]]).model()).pillars
    assert columns.area == approx(12 * 1800)


def test_a_missing_stress_is_nan_for_its_strip_alone():
    model = with_case(corrugated().model(), [-100, 0, 0, 0, 0, 0])
    results, result = model.cases[0].read(), found(model)
    results.membrane[0] = np.nan
    assert np.isnan(result.stand_ins.stresses(results).sigma_x).tolist() == [True] * 2 + [False] * 12
    assert np.isnan(result.pillars.stress(results)).tolist() == [True, False, False]


def test_a_declared_panel_gets_plates_or_a_reason():
    result = found(corrugated([(0, 0), (800, 0)]).model(), declared=True)
    assert result.stand_ins.rectangles.b == approx([800, 800])
    assert "plates only" in result.pillars.warnings[0]
    mesh = Mesh()
    mesh.plate(rectangle(LENGTH, 800), 8, 2)
    fields = found(mesh.model(), declared=True).stand_ins
    assert len(fields.rectangles) == 0
    assert fields.panel_reason.all()


def test_a_flange_with_a_free_edge_keeps_its_own_check():
    mesh = Mesh()
    mesh.extrude(PROFILE, LENGTH, 8, 2)
    hold_rim(mesh, PROFILE, sides=False)
    result = found(mesh.model())
    assert result.is_part.tolist() == [False] + [True] * 5 + [False]
    assert (result.pillars.reason != 0).tolist() == [True, False, True]


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("triangles", [False, True])
def test_position_and_numbering_change_nothing(seed, triangles):
    def values(model):
        result, case = found(model), model.cases[0].read()
        each = result.stand_ins.stresses(case)
        return np.concatenate([each.sigma_x, each.sigma_y, abs(each.tau), result.pillars.stress(case)])

    def field(xyz):
        x, y, z = xyz.T / 1000
        return [-50 * np.sin(x) - 9 * z, -x * y, 3 * z, x**2 - y, 0, 4 * x]

    model = with_case(corrugated(triangles=triangles).model(), field)
    assert values(scrambled(model, seed)) == approx(values(model), abs=1e-6)


def test_symmetry_planes_mirror_a_flange_and_the_span():
    profile, mesh = [(400, 0), *PROFILE[1:]], Mesh()
    mesh.extrude(profile, LENGTH, 20, 2)
    for p, q in pairwise(profile):
        mesh.hold((0, *p), (0, *q))
        mesh.hold((LENGTH, *p), (LENGTH, *q), "156")
    mesh.hold((0, *profile[0]), (LENGTH, *profile[0]), "246")
    mesh.hold((0, *profile[-1]), (LENGTH, *profile[-1]))
    result, stresses = loaded(mesh, lambda xyz: [-xyz[:, 0] / 100, 0, 0, 0, 0, 0])
    assert result.stand_ins.rectangles.b[0] == approx(800)
    assert stresses.sigma_x[::2] == approx(78)
    assert result.pillars.length == approx(2 * LENGTH)
    assert result.pillars.area == approx(12 * 1800)
