"""The proposals are built into the sample hold, which ccx then solves again."""

import numpy as np

import fepost
from fepost.assess.sizing.catalogue import STANDARD, Catalogue
from fepost.job.values import parse_profile
from fepost_samples import calculix
from fepost_samples.hold import Hold, build_hold
from fepost_samples.hold.parameters import CONDITIONS
from fepost_samples.resizing import resized
from fepost_samples.structure import Plating, Profile

# ccx builds a beam from rectangles, so it cannot have a bulb.
WITHOUT_BULBS = [name for name in Catalogue(STANDARD).names if not name.startswith("HP")]
# The longitudinals run on past the ends of so short a model.
CONTINUOUS = '[[assign]]\nall = true\nends = "continuous"\n'


def solved(structure, folder, ccx):
    folder.mkdir()
    deck, job = folder / "hold.inp", folder / "job.toml"
    deck.write_text(calculix.deck_text(structure, plastic=False))
    job.write_text(f"yield = 315\n[sizing]\ncatalogue = {WITHOUT_BULBS}\n{CONTINUOUS}")
    calculix.solve(deck, ccx)
    return fepost.check(deck, job=job).findings


def with_proposals(structure, findings):
    mesh, panels, stiffeners = findings.mesh, findings.panels, findings.stiffeners
    # Where only the stiffener fails, the profile is the cure.
    weak = np.isin(mesh.panel_id, panels["panel"][panels["eta_plate"] > panels["eta_all"]])
    cells = np.flatnonzero(weak & (findings.cells["t_added"] > 0))
    thickness = dict(zip(mesh.element_id[cells] - 1, findings.cells["t_required"][cells], strict=True))
    profiles, of_line = {}, mesh.stiffener_id[len(mesh.shell_nodes) :]
    for number, name in zip(stiffeners["stiffener"], stiffeners["profile_required"], strict=True):
        for ends in mesh.line_nodes[of_line == number, :2] if name else ():
            nodes = sorted(structure.node_at(point) for point in mesh.points[ends])
            profiles[tuple(nodes)] = Profile(*parse_profile(name)[1:])
    return resized(structure, thickness, profiles)


def failures(findings):
    return {kind: list(table["group"][table["utilisation"] > 1]) for kind, table in findings.members.items()}


def test_the_proposals_cure_the_hold(tmp_path, ccx):
    plating = {"BOTTOM": Plating(9.0), "SIDE": Plating(8.0)}
    profiles = {"BOTTOM_LONGS": Profile(150, 10), "SIDE_LONGS": Profile(120, 10)}
    weak = Hold(bays=2, plating=plating, profiles=profiles, conditions=CONDITIONS[:1])
    structure = build_hold(weak)
    before = solved(structure, tmp_path / "before", ccx)
    after = solved(with_proposals(structure, before), tmp_path / "after", ccx)
    assert "BOTTOM" in failures(before)["panel"]
    assert "BOTTOM_LONGS" in failures(before)["stiffener"]
    assert failures(after) == {"panel": [], "stiffener": [], "pillar": []}
    # Nothing may have left the list by no longer being assessed.
    for kind, table in before.members.items():
        assert (
            np.isfinite(after.members[kind]["utilisation"]).sum() == np.isfinite(table["utilisation"]).sum()
        )
