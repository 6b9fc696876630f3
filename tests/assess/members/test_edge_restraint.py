"""F_long, the restraint of a panel's long edges.

Expected values are worked by hand from UR S35, Sec.5: F_long is the mean of the two edges. An edge has
1 + c min(t_w / t, 1)^3 with c = 0.1 for a flat bar and 0.3 for a tee, 1 if its stiffener is sniped or it has
none, and 1.4 on a girder of high rigidity.
"""

import numpy as np
import pytest

import fepost
from support.meshes import FLAT_BAR, TEE
from support.three_panels import across, three_panels

pytestmark = pytest.mark.quick
# On plating of 14 mm.
OF_FLAT_BAR = 1.0629738  # 1 + 0.1 (12 / 14)^3
OF_TEE = 1.1455175  # 1 + 0.3 (11 / 14)^3
BARE, SNIPED, RIGID = 1.0, 1.0, 1.4


def check(near, far, **options):
    return fepost.check(three_panels(near, far, b=800, t=14, sigma_x=100), **options)


def means(*edges):
    return pytest.approx((np.array(edges[:-1]) + edges[1:]) / 2, abs=1e-7)


def test_unlike_edges_count_half_each():
    assert across(check([FLAT_BAR], TEE).panels, "f_long") == means(BARE, OF_FLAT_BAR, OF_TEE, BARE)


@pytest.mark.parametrize("near", [[FLAT_BAR, TEE], [TEE, FLAT_BAR]], ids=["flat bar first", "tee first"])
def test_an_edge_is_as_weak_as_its_weakest_stiffener(near):
    result = check(near, TEE)
    assert sorted(result.stiffeners["profile"][result.stiffeners["group"] == "near"]) == ["flat", "tee"]
    assert across(result.panels, "f_long") == means(OF_FLAT_BAR, OF_TEE, BARE)


@pytest.mark.parametrize(
    ("keys", "near"),
    [
        ("rigid_edge = true", RIGID),
        ('ends = "sniped-one"', SNIPED),
        ('box = { x = [0, 1600] }\nends = "sniped"', SNIPED),
        ("box = { x = [0, 1600] }\nrigid_edge = true", OF_TEE),
    ],
    ids=["rigid", "sniped", "one of two spans sniped", "one of two spans rigid"],
)
def test_the_job_changes_one_edge(tmp_path, keys, near):
    job = tmp_path / "job.toml"
    job.write_text(f'[[assign]]\ngroup = "near"\n{keys}\n')
    assert across(check([TEE, TEE], FLAT_BAR, job=job).panels, "f_long") == means(near, OF_FLAT_BAR, BARE)
