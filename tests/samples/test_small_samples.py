"""The shipped bulkhead, hatch cover and pillared deck, beside statics and beam theory."""

import lzma

import numpy as np
import pytest

from fepost.model import read_model
from fepost_samples import SAMPLES, regenerate, sample_files
from fepost_samples.bulkhead import Bulkhead
from fepost_samples.calculix import deck_text
from fepost_samples.hatch_cover import HatchCover, Trough
from fepost_samples.loads import SEA_WATER
from fepost_samples.pillared_deck import PillaredDeck
from fepost_samples.structure import Profile


def solved(name):
    deck, results, _ = sample_files(name)
    model = read_model(deck, [results])
    return model, model.cases[0].read()


@pytest.mark.parametrize("name", SAMPLES)
def test_files_are_small(name):
    assert sum(path.stat().st_size for path in sample_files(name)) < 400_000


@pytest.mark.parametrize("name", SAMPLES)
def test_shipped_deck_is_what_the_generator_writes(name):
    shipped = lzma.decompress(sample_files(name)[0].read_bytes()).decode().splitlines()
    written = deck_text(regenerate.BUILDERS[name](), plastic=False).splitlines()
    for old, new in zip(shipped, written, strict=True):
        if old != new:  # the last digit may differ between machines
            numbers = [[float(word) for word in row.split(",") if word != " P"] for row in (old, new)]
            assert numbers[0] == pytest.approx(numbers[1], rel=1e-6, abs=1e-9)


def test_an_unknown_sample_is_refused():
    with pytest.raises(ValueError, match="choose from bulkhead"):
        sample_files("deck")


def test_stiffeners_that_would_not_join_the_webs_are_refused():
    with pytest.raises(ValueError, match="same for all profiles"):
        PillaredDeck(flat=Profile(200, 12))
    with pytest.raises(ValueError, match="same depth"):
        HatchCover(fields=(Trough(), Trough(depth=150)))


def test_each_pillar_carries_a_quarter_of_the_cargo():
    # Statics: 25 kPa on 9.6 m by 8.4 m. Each pillar has four elements, and they come last in the deck.
    model, results = solved("pillared_deck")
    stress = results.axial[np.argsort(model.lines.ids)[-16:]]
    areas = np.repeat([np.pi * (84**2 - 76**2), 150**2 - 134**2], 8)
    assert stress == pytest.approx(-504_000 / areas, rel=0.002)


def test_the_hatch_cover_carries_the_moment_of_a_simply_supported_beam():
    # Statics: q x (L - x) / 2. The bending of the tees about their own centres is left out.
    cover, x = HatchCover(), 5750.0
    model, results = solved("hatch_cover")
    geometry, lines = model.geometry, model.lines
    middles = (model.nodes.xyz[lines.nodes[:, :2]] + lines.offset).mean(axis=1)
    shells, beams = np.abs(geometry.centroid[:, 0] - x) < 1, np.abs(middles[:, 0] - x) < 1
    plating = geometry.to_global(results.membrane)[:, 0] * model.shells.thickness * geometry.area / 500
    tees = results.axial * np.array([each.area for each in model.sections])[lines.section]
    moment = -plating[shells] @ geometry.centroid[shells, 2] - tees[beams] @ middles[beams, 2]
    assert moment == pytest.approx(cover.pressure * 4800 * x * (12000 - x) / 2, rel=0.02)


def propped_cantilever(bulkhead):
    """Heights, and the aft flange's stress there, for one flange and web as a stepped Timoshenko beam.

    It is fixed at the stool's foot. The prop force at the top follows from the unit load method.
    """
    z = np.arange(-bulkhead.stool_height + 5, bulkhead.height, 10.0)
    t = np.where(z < bulkhead.lower_height, bulkhead.lower_thickness, bulkhead.upper_thickness)
    inertia = t * bulkhead.depth**2 * (bulkhead.flange / 4 + bulkhead.web / 12)
    inertia[z < 0] = 2 * bulkhead.stool_thickness * bulkhead.spacing * bulkhead.depth**2 / 4
    shear_stiffness = np.where(z < 0, 14.0, t) * bulkhead.depth**2 / bulkhead.web / 2.6  # over E
    load = SEA_WATER * np.maximum(bulkhead.water_level - z, 0) * bulkhead.spacing
    shear = 10 * np.cumsum(load[::-1])[::-1]
    moment, arm = 10 * np.cumsum(shear[::-1])[::-1], bulkhead.height - z
    prop = (moment * arm / inertia + shear / shear_stiffness).sum() / (
        arm**2 / inertia + 1 / shear_stiffness
    ).sum()
    return z, (moment - prop * arm) / inertia * bulkhead.depth / 2


def test_the_middle_flange_follows_beam_theory():
    model, results = solved("bulkhead")
    bulkhead, centre = Bulkhead(), model.geometry.centroid
    vertical = model.geometry.to_global(results.membrane)[:, 2]
    flange = np.abs(centre[:, 1] - bulkhead.breadth / 2) < bulkhead.flange / 2
    heights = np.arange(200.0, bulkhead.height, 400.0)
    found = np.array([vertical[flange & (np.abs(centre[:, 2] - z) < 1)].mean() for z in heights])
    expected = np.interp(heights, *propped_cantilever(bulkhead))
    # The beam has no shear lag, which tells at the stool. Measured: 1.8 % in the span, 9.2 % at the stool.
    assert found.min() == pytest.approx(expected.min(), rel=0.03)
    assert found == pytest.approx(expected, abs=0.1 * np.abs(expected).max())
