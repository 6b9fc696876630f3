"""The hold's loads. Each case is in balance by itself, so the supports carry nothing."""

from dataclasses import replace

import numpy as np

from fepost_samples.hold.parameters import DEPTH, HALF_BREADTH, HOPPER_Z, TANK_TOP, Hold
from fepost_samples.loads import SEA_WATER, end_bending, end_shear, pressure_towards
from fepost_samples.structure import LoadCase, Structure

CARGO_TOP = 7500.0
HOPPER_SHARE = 0.7  # of the cargo's vertical pressure, which acts on a 45 degree slope

SIDES = ("SIDE", "SHEER_STRAKE")
WETTED = ("BOTTOM", "BILGE", *SIDES)
# The cross deck ends at the hatch, so it takes no part in the hull girder.
HULL_GIRDER = (
    *WETTED,
    *("INNER_BOTTOM", "HOPPER", "GIRDERS", "DECK", "COAMING", "COAMING_FACES"),
    *("BOTTOM_LONGS", "INNER_BOTTOM_LONGS", "HOPPER_LONGS", "SIDE_LONGS", "DECK_LONGS", "GIRDER_LONGS"),
)


def loaded(mesh: Structure, hold: Hold) -> Structure:
    inside = (hold.length / 2, 0.0, DEPTH / 2)
    centres, areas = mesh.centroids(), mesh.area_vectors()
    z = centres[:, 2]
    hogging = end_bending(mesh, hold.length, HULL_GIRDER) - end_bending(mesh, 0.0, HULL_GIRDER)
    aft, forward = end_shear(mesh, 0.0, SIDES), end_shear(mesh, hold.length, SIDES)
    head = (CARGO_TOP - z) / (CARGO_TOP - TANK_TOP)
    cargo = -pressure_towards(mesh, ["INNER_BOTTOM"], inside, head)
    cargo -= pressure_towards(mesh, ["HOPPER"], inside, HOPPER_SHARE * head)

    cases = []
    for condition in hold.conditions:
        sea = pressure_towards(mesh, WETTED, inside, SEA_WATER * np.maximum(condition.sea_level - z, 0))
        pressure = sea + condition.cargo_pressure * cargo
        # The side shell at the two ends carries the net vertical load, shared by the lever rule.
        lift = pressure * areas[:, 2]
        forward_share = lift @ centres[:, 0] / hold.length
        forces = condition.moment * hogging - forward_share * forward - (lift.sum() - forward_share) * aft
        cases.append(LoadCase(condition.name, forces, pressure))

    # Six freedoms, just enough to stop rigid motion.
    level = HOPPER_Z[-1]
    supports = {
        mesh.node_at((0.0, HALF_BREADTH, level)): (1, 2, 3),
        mesh.node_at((0.0, -HALF_BREADTH, level)): (1, 3),
        mesh.node_at((hold.length, HALF_BREADTH, level)): (3,),
    }
    return replace(mesh, supports=supports, cases=cases)
