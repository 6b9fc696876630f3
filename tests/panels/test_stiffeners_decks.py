"""Stiffeners in whole decks. The holds must give what their generator built."""

import numpy as np
import pytest

from fepost.model import read_model
from fepost.model.scaling import choose_units, in_product_units
from fepost.panels.members import Role
from fepost.panels.settings import FindingSettings
from fepost.panels.shapes import idealise
from fepost.panels.stiffeners import long_edges, recognise
from fepost.panels.topology import find_patches
from fepost_samples import hold_files, nastran_hold_files
from fepost_samples.hold.parameters import FRAME_SPACING, PROFILES

SETTINGS = FindingSettings()


def recognised(deck, units=None):
    model = read_model(deck)
    model = in_product_units(model, choose_units(model, units))
    return model, *recognise(model, find_patches(model, SETTINGS), SETTINGS)


@pytest.fixture(scope="module")
def hold():
    return recognised(hold_files()[0])


def table(spans):
    columns = (*spans.centroid.T, spans.role, spans.length, *vars(spans.profiles).values())
    return sorted(np.column_stack([*columns, spans.web_direction]).round(1).tolist())


@pytest.mark.parametrize("group", PROFILES)
def test_the_hold_has_the_profiles_it_was_built_with(hold, group):
    model, _, spans = hold
    built, span = PROFILES[group], spans.of_cell[len(model.shells) + model.groups[group].lines]
    assert (span >= 0).all()
    role = Role.GIRDER if group == "BULKHEAD_STRINGERS" else Role.STIFFENER
    assert (spans.role[span] == (Role.FACE_PLATE if built.centred else role)).all()
    for name in ("hw", "tw", "bf", "tf"):
        assert getattr(spans.profiles, name)[span] == pytest.approx(getattr(built, name))
    if group.endswith("LONGS"):
        assert spans.length[span] == pytest.approx(FRAME_SPACING)
        is_amidships = abs(spans.centroid[span, 0] - 3 * FRAME_SPACING) < 2 * FRAME_SPACING
        assert not spans.sniped_ends[span[is_amidships]].any()


def test_both_decks_of_the_hold_agree(hold):
    assert table(recognised(nastran_hold_files()[0])[2]) == table(hold[2])


@pytest.mark.parametrize(
    ("deck", "units"),
    [
        ("nastran/mystran_stiffened_panel/stiffened_panel.bdf", None),
        ("nastran/nx_aircraft_stiffened/freedlm.bdf", "in-lbf"),
        ("nastran/nx_wingbox/wingbox_stitched_together-000.bdf", None),
        ("abaqus/girder_offset/Job-1.inp", None),
    ],
)
def test_no_shell_of_a_real_deck_is_lost(corpus, deck, units):
    model, patches, spans = recognised(corpus / deck, units)
    in_span = spans.of_cell[: len(model.shells)] >= 0
    assert ((patches.of_shell >= 0) | in_span | (patches.shell_reason != 0)).all()
    assert (spans.length > 0).all()
    edges = long_edges(model, patches, spans, idealise(model, patches, SETTINGS).rectangles)
    assert (spans.role[edges.span] == Role.STIFFENER).all()
