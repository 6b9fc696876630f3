"""The shipped hold does its job as the demo."""

from collections import Counter

import pytest

import fepost
from fepost_samples import hold_files
from fepost_samples.hold import build_hold


@pytest.fixture(scope="module")
def panels():
    return fepost.check(*hold_files()).panels


def test_a_few_panels_fail(panels):
    assert 2 <= (panels["utilisation"] > 1).sum() <= 25


def test_panels_are_those_that_were_built(panels):
    built = Counter((panel.group, panel.shape) for panel in build_hold().panels)
    assert Counter(zip(panels["group"].tolist(), panels["shape"].tolist(), strict=True)) == built
