"""The deck writer and the shipped results, read here without the product's own readers."""

import lzma
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest

from fepost_samples import hold_files
from fepost_samples.builder import Builder, line
from fepost_samples.calculix import deck_text, solve
from fepost_samples.hold import Hold
from fepost_samples.loads import end_bending
from fepost_samples.structure import LoadCase, Plating, Profile

SECTION_X = 8400.0  # half way between two floors


def point_stresses(text):
    """Per step, rows of element, point, xx, yy, zz, xy, xz, yz."""
    return [np.loadtxt(block.splitlines()[2:]) for block in text.split(" stresses ")[1:]]


def mean_sxx(rows):
    element = rows[:, 0].astype(int) - 1
    return np.bincount(element, rows[:, 2]) / np.bincount(element)


@pytest.fixture(scope="module")
def hold(built_hold):
    return built_hold


@pytest.fixture(scope="module")
def steps():
    return point_stresses(lzma.decompress(hold_files()[1].read_bytes()).decode())


def test_files_are_small_and_found_without_numpy():
    assert sum(path.stat().st_size for path in hold_files()) <= 5_000_000
    code = "import sys, fepost_samples; fepost_samples.hold_files(); sys.exit('numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


def test_shipped_deck_is_what_the_generator_writes(hold):
    shipped = lzma.decompress(hold_files()[0].read_bytes()).decode().splitlines()
    for old, new in zip(shipped, deck_text(hold).splitlines(), strict=True):
        if old != new:  # the last digit may differ between machines
            numbers = [[float(word) for word in row.split(",") if word != " P"] for row in (old, new)]
            assert numbers[0] == pytest.approx(numbers[1], rel=1e-6)


def test_shipped_results_are_elastic(steps):
    assert len(steps) == 3
    for rows in steps:
        normal, shear = rows[:, 2:5], rows[:, 5:]
        squares = ((normal - np.roll(normal, 1, axis=1)) ** 2).sum(axis=1) / 2 + 3 * (shear**2).sum(axis=1)
        assert np.sqrt(squares.max()) < 315


def beam_rectangles(hold):
    """Each beam element of the deck, in its order: by group, then by side, then web before flange."""
    for group, profile in hold.profiles.items():
        beams = [beam for beam in hold.beams if beam.group == group]
        for side in dict.fromkeys(beam.side for beam in beams):
            for part in profile.rectangles:
                yield from ((beam, part) for beam in beams if beam.side == side)


@pytest.fixture(scope="module")
def section(hold):
    """Element index, area and height above the neutral axis of all that the plane at SECTION_X cuts."""
    centres, areas = hold.centroids(), np.linalg.norm(hold.area_vectors(), axis=1)
    rows = [
        (index, areas[index] / 800 * hold.plating[hold.shells[index].group].thickness, centres[index, 2])
        for index in np.flatnonzero(np.abs(centres[:, 0] - SECTION_X) < 1)
    ]
    for index, (beam, part) in enumerate(beam_rectangles(hold), len(hold.shells)):
        x, _, z = hold.points[list(beam.nodes)].mean(axis=0)
        if abs(x - SECTION_X) < 1:
            rows.append((index, part.height * part.width, z + part.offset * beam.side[2]))
    index, area, z = np.array(rows).T
    return index.astype(int), area, z - np.average(z, weights=area)


def section_moment(hold, step):
    """The end moment, and that of the net pressure as an even load on a simply supported beam."""
    load = hold.cases[step].pressure @ hold.area_vectors()[:, 2] / Hold().length
    return Hold().conditions[step].moment + load * SECTION_X * (Hold().length - SECTION_X) / 2


@pytest.mark.parametrize("step", range(3))
def test_shipped_stresses_carry_the_hull_girder_moment(hold, steps, section, step):
    index, area, arm = section
    assert (mean_sxx(steps[step])[index] * area) @ arm == pytest.approx(section_moment(hold, step), rel=0.01)


@pytest.mark.parametrize("step", [0, 1])
def test_shipped_deck_stress_follows_beam_theory(hold, steps, section, step):
    # M z / I. It does not hold in the double bottom, which also bends across the ship.
    index, area, arm = section
    deck = [i < len(hold.shells) and hold.shells[i].group == "DECK" for i in index]
    expected = section_moment(hold, step) * arm[deck].mean() / (area @ arm**2)
    assert mean_sxx(steps[step])[index[deck]].mean() == pytest.approx(expected, rel=0.05)


STRIP_MOMENT = 2e7


def bent_strip(ccx, folder, plastic):
    """Point stresses in a plate strip with one tee, under pure bending."""
    builder = Builder({"PLATE": Plating(10.0)}, {"TEE": Profile(200, 10, 100, 16)})
    builder.quadrilateral("PLATE", [(0, -200, 0), (4000, -200, 0), (4000, 200, 0), (0, 200, 0)], 21, 2)
    builder.stiffener("TEE", line((0, 0, 0), (4000, 0, 0), 21), (0, 0, 1))
    mesh, groups = builder.finish("Strip"), ["PLATE", "TEE"]
    forces = STRIP_MOMENT * (end_bending(mesh, 4000, groups) - end_bending(mesh, 0, groups))
    held = {(0, -200, 0): (1, 2, 3), (0, 200, 0): (1, 3), (4000, 200, 0): (3,)}
    supports = {mesh.node_at(point): dofs for point, dofs in held.items()}
    strip = replace(mesh, supports=supports, cases=[LoadCase("Bending", forces, np.zeros(42))])
    deck = folder / "strip.inp"
    deck.write_text(deck_text(strip, plastic=plastic))
    return point_stresses(solve(deck, ccx).read_text())[0]


def test_stacked_tee_carries_the_applied_moment(ccx, tmp_path):
    # Statics at mid-length, which holds only if web and flange lie where the profile puts them.
    rows = bent_strip(ccx, tmp_path, plastic=False)
    plate_web_flange = np.array([rows[rows[:, 0] == number, 2] for number in (11, 53, 74)])
    area, z, depth = np.array([4000, 2000, 1600]), np.array([0, 100, 208]), np.array([10, 200, 16])
    force = area * plate_web_flange.mean(axis=1)
    web_moment = plate_web_flange[1].std() * area[1] * depth[1] / np.sqrt(12)  # from two Gauss levels
    assert abs(force.sum()) < 0.001 * force[2]
    assert force @ z + web_moment == pytest.approx(STRIP_MOMENT, rel=0.01)


def test_stating_the_yield_stress_leaves_the_solution_elastic(ccx, tmp_path):
    elastic, plastic = (mean_sxx(bent_strip(ccx, tmp_path, plastic)) for plastic in (False, True))
    assert plastic == pytest.approx(elastic, abs=0.005 * np.abs(elastic).max())


def test_solver_errors_are_raised(ccx, tmp_path):
    with pytest.raises(RuntimeError, match="ccx failed"):
        solve(tmp_path / "missing.inp", ccx)
