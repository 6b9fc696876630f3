"""The mode of a 3:1 plate under compression is sin(3 pi x/a) sin(pi y/b) (Timoshenko and Gere, 9.2)."""

from dataclasses import replace

import numpy as np
import pytest

import fepost
from fepost.results.buckles import LEVELS, Buckle, buckle_of, packed
from fepost.results.stored import load_findings, save_findings
from support.eigen_panels import plain


def test_the_stored_contours_lie_on_the_classical_mode(tmp_path):
    save_findings(fepost.check(plain(100, 50), eigenvalue="all").findings, tmp_path / "results.vtkhdf")
    pieces, level = buckle_of(load_findings(tmp_path).working.buckles, 1).contours()
    assert set(level) == set(LEVELS)
    x, y, z = pieces.T
    assert x == pytest.approx(500)
    w = np.sin(3 * np.pi * (y - 1000) / 2400) * np.sin(np.pi * (z - 200) / 800)
    assert np.abs(w * np.sign((w * level).sum()) - level).max() < 0.12  # six straight pieces to a wave


def test_a_panel_that_is_not_solved_has_none():
    assert buckle_of(fepost.check(plain(100)).findings.working.buckles, 1) is None


def test_like_panels_share_a_mesh_and_keep_their_own_modes():
    square = np.array([(0, 0), (1, 0), (1, 1), (0, 1)], float)
    place = {"origin": np.zeros(3), "axes": np.eye(3)[:2]}
    first = Buckle(**place, points=square, triangles=np.array([(0, 1, 2), (0, 2, 3)]), w=np.eye(4)[0])
    other = Buckle(**place, points=2 * square[:3], triangles=np.array([(2, 1, 0)]), w=np.eye(3)[1])
    given = {4: first, 7: other, 9: replace(first, w=np.eye(4)[3], origin=np.ones(3))}
    stored = packed(given)
    assert len(stored["points"]) == 7
    for panel, buckle in given.items():
        for name, values in vars(buckle_of(stored, panel)).items():
            assert np.array_equal(values, getattr(buckle, name))
