"""Long arrays are worked in blocks. The expected values are those of the same model in one piece."""

from dataclasses import is_dataclass

import numpy as np
import pytest

from fepost.model import CaseResults, geometry, read_model
from fepost.panels.classing import classify
from fepost.panels.curved import fit_cylinders
from fepost.panels.reference import stress_fitter
from fepost.panels.settings import FindingSettings
from fepost.panels.shapes import idealise
from fepost.panels.stiffeners import beams, long_edges, recognise
from fepost.panels.topology import find_patches
from fepost_samples import hold_files, nastran_hold_files


def arrays_in(value):
    if is_dataclass(value):
        value = tuple(vars(value).values())
    if isinstance(value, tuple):
        return [array for each in value for array in arrays_in(each)]
    return [value]


def everything_found(deck, monkeypatch, block):
    monkeypatch.setattr(geometry, "_BLOCK_ROWS", block)
    monkeypatch.setattr(beams, "_BLOCK_SEGMENTS", block)
    model, settings = read_model(deck, []), FindingSettings()
    patches, spans = recognise(model, find_patches(model, settings), settings)
    panels, shells = idealise(model, patches, settings), len(model.shells)
    membrane = np.random.default_rng(0).normal(size=(shells, 3))
    stresses = stress_fitter(model, panels)(
        CaseResults(membrane, np.zeros(len(model.lines)), np.ones(shells))
    )
    edges = long_edges(model, patches, spans, panels.rectangles)
    assert np.count_nonzero(spans.of_edge >= 0) > 3 * 97
    classes = classify(model, panels, spans, fit_cylinders(model, panels), FindingSettings())
    return arrays_in((patches, spans, panels, edges, classes, stresses))


@pytest.mark.parametrize("files", [hold_files, nastran_hold_files])
def test_the_length_of_the_blocks_changes_nothing(files, monkeypatch):
    whole, in_blocks = (everything_found(files()[0], monkeypatch, block) for block in (10**9, 97))
    np.testing.assert_equal(in_blocks, whole)
