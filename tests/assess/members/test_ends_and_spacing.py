"""The ends and the spacing with which stiffeners are checked."""

import re

import numpy as np
import pytest

import fepost
from fepost.model import Section, Wall
from fepost.rules.shapes import END_NAMES, end_code, end_fields
from support.meshes import Mesh, rectangle, with_case


def flat(depth, thickness):
    return Section.of_walls(Wall(7 + depth / 2, 0, depth, thickness))


def held(length, breadth, along, across):
    mesh, corners = Mesh(), rectangle(length, breadth)
    mesh.plate(corners, along, across, thickness=14)
    for start, end in zip(corners, np.roll(corners, -1, axis=0), strict=True):
        mesh.hold(start, end)
    return mesh


def check(mesh, stress, pressure=0.0, **options):
    return fepost.check(with_case(mesh.model(), [-stress, 0, 0, 0, 0, 0], pressure), **options)


@pytest.fixture
def with_ends(tmp_path):
    def checked(ends, stress, pressure=0.0, rules="s35"):
        mesh = held(3000, 1600, 6, 4)
        mesh.beams((0, 800, 0), (3000, 800, 0), flat(200, 14))
        (tmp_path / "job.toml").write_text(f'[[assign]]\nall = true\nends = "{ends}"')
        found = check(mesh, stress, pressure, job=tmp_path / "job.toml", rules=rules)
        assert found.stiffeners["ends"].tolist() == [ends]
        return found

    return checked


def test_every_name_of_ends_has_its_own_fields():
    codes = np.arange(len(END_NAMES))
    assert end_code(*end_fields(codes)).tolist() == codes.tolist()
    released = [END_NAMES[end_code(count, False)] for count in range(3)]
    assert released == ["continuous", "sniped-one", "sniped"]


@pytest.mark.parametrize("rules", ["s35", "bki-naval"])
def test_only_a_snipe_is_eccentric(with_ends, rules):
    continuous, bracketed, simple, sniped = (
        with_ends(ends, 100, rules=rules).stiffeners["eta_act"][0]
        for ends in ("continuous", "bracketed", "simply-supported", "sniped")
    )
    assert bracketed == continuous
    assert sniped > simple


@pytest.mark.parametrize(
    ("ends", "divisor", "is_eccentric"),
    [
        ("bracketed", 24, False),
        ("simply-supported-one", 14.2, False),
        ("simply-supported", 8, False),
        ("sniped-one", 14.2, True),
        ("sniped", 8, True),
    ],
)
def test_the_moments_of_each_end_are_those_of_s35(with_ends, ends, divisor, is_eccentric):
    sheet = with_ends(ends, 100, 0.05).explain("S1")
    values = {
        name: float(value) for name, value in re.findall(r"^ *(M_[12])(?:_[SP]I)? +([-\d.e+]+)", sheet, re.M)
    }
    assert abs(values["M_1"]) == pytest.approx(0.05 * 800 * 3000**2 / divisor, rel=1e-3)  # as printed
    assert (values["M_2"] != 0) == is_eccentric


@pytest.mark.parametrize("rules", ["s35", "bki-naval"])
def test_longitudinals_fail_over_their_whole_span_between_close_carlings(rules):
    # With 800 x 14 of plating, a bar 170 x 14 has an Euler stress of 93 MPa over 6 m.
    mesh = held(6000, 4000, 10, 5)
    for y in range(800, 4000, 800):
        mesh.beams((0, y, 0), (6000, y, 0), flat(170, 14))
    for x in range(600, 6000, 600):
        mesh.beams((x, 0, 0), (x, 4000, 0), flat(90, 10))
    table = check(mesh, 170, rules=rules).stiffeners
    longitudinals = table["hw"] == 170
    assert set(zip(table["span"][longitudinals], table["status"][longitudinals], strict=True)) == {
        (6000, "fail")
    }
    assert set(table["span"][~longitudinals].round()) == {800}


def test_a_stiffener_beside_a_bilge_takes_its_spacing_from_the_flat_side():
    turn = np.radians(np.arange(0, 91, 15))
    bilge = np.column_stack([1400 + 1500 * np.sin(turn), 1500 * (1 - np.cos(turn))])
    mesh = Mesh()
    mesh.extrude([(0, 0), (700, 0), *bilge], 3000, 6, 1, thickness=14)
    mesh.hold((0, 0, 0), (3000, 0, 0))
    mesh.hold((0, 2900, 1500), (3000, 2900, 1500))
    for x in (0, 3000):
        for start, end in zip([(0, 0), *bilge[:-1]], bilge, strict=True):
            mesh.hold((x, *start), (x, *end))
    for y in (700, 1400):
        mesh.beams((0, y, 0), (3000, y, 0), flat(200, 14))
    found = check(mesh, 50, 0.1)
    assert "curved" in found.panels["shape"]
    assert found.stiffeners["b"] == pytest.approx([700, 700])


def test_explain_tells_why_an_end_and_an_edge_are_what_they_are():
    mesh = held(3000, 1600, 15, 4)
    mesh.beams((0, 800, 0), (2800, 800, 0), flat(200, 14))
    found = check(mesh, 50)
    assert "cut by the model's held boundary; stops short of its support" in found.explain("S1")
    assert "long edges: held boundary, stiffener; short edges: held" in found.explain(1)
