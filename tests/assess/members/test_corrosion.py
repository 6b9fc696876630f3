"""Net scantlings from BKI's formula, a tank's minimum and a mesh with half of the addition off, by hand."""

import pytest

from support.meshes import with_case
from support.requirements import checked, stiffened_deck

pytestmark = pytest.mark.usefixtures("no_picture")
MODEL = with_case(stiffened_deck(t=14.0).model(), [-50, 0, 0, 0, 0, 0], pressure=0.01)


def test_a_minimum_raises_the_formula_for_the_plating_and_its_stiffeners(tmp_path):
    job = 'yield = 235\ncorrosion = "bki"\n[[assign]]\ngroup = "deck"\ncorrosion_minimum = {}'
    gross = checked(MODEL, tmp_path).stiffeners["tw"]
    assert checked(MODEL, tmp_path, job.format(1), rules="bki").panels["t"] == pytest.approx(14 - 1.9)
    tank = checked(MODEL, tmp_path, job.format(2.5), rules="bki")
    assert tank.panels["t"] == pytest.approx(11.5)
    assert tank.stiffeners["tw"] == pytest.approx(gross - 2.5)


def test_half_of_the_addition_may_be_off_the_mesh(tmp_path):
    job = 'corrosion = 2\nmesh = "half"'
    hull, cover = (checked(MODEL, tmp_path, job, rules=name) for name in ("bki", "bki-hatch"))
    assert [hull.panels[name][0] for name in ("t", "t_gross", "sigma_x")] == pytest.approx([13, 15, 50])
    assert hull.stiffeners["tw"] == pytest.approx(checked(MODEL, tmp_path).stiffeners["tw"] - 1)
    assert cover.panels["sigma_x"] == pytest.approx(50 * 14 / 13)
