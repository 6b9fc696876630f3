"""Corrugations and pillars in the solved samples, against the sizes that their generators were given."""

import numpy as np
from pytest import approx

from fepost.model import read_model
from fepost.panels.corrugations import find_corrugations
from fepost.panels.members import PillarShape
from fepost.panels.pillars import find_pillars
from fepost.panels.settings import FindingSettings
from fepost.panels.shapes import idealise
from fepost.panels.stiffeners import recognise
from fepost.panels.topology import find_patches
from fepost_samples import sample_files


def members(model):
    settings = FindingSettings()
    no_cell = np.zeros(len(model.shells) + len(model.lines), bool)
    patches, spans = recognise(model, find_patches(model, settings), settings)
    panels, no_panel = idealise(model, patches, settings), np.zeros(len(patches), bool)
    return (
        find_corrugations(model, panels, settings, declared=no_panel, barred=no_panel),
        find_pillars(model, patches, spans, settings, declared=no_cell),
    )


def test_the_hold_has_neither(calculix_hold):
    corrugations, pillars = members(calculix_hold)
    assert not corrugations.is_part.any()
    assert len(pillars) == 0


def test_the_corrugated_bulkhead():
    corrugations, pillars = members(read_model(sample_files("bulkhead")[0], []))
    assert corrugations.is_part.sum() == 17
    assert corrugations.pillars.length == approx([12000] * 8)
    assert corrugations.pillars.area == approx(14 * (800 + 850))
    assert len(pillars) == 0


def test_the_pillared_deck():
    corrugations, pillars = members(read_model(sample_files("pillared_deck")[0], []))
    assert not corrugations.is_part.any()
    assert sorted(pillars.shape) == [PillarShape.TUBE] * 2 + [PillarShape.BOX] * 2
    assert sorted(pillars.depth) == approx([150, 150, 168, 168])
    assert not pillars.reason.any()
