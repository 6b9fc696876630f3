"""The sum of a subcase's loads, and the acceleration with which inertia relief balances it."""

from collections.abc import Sequence

import numpy as np

from fepost.model import Load, Model
from fepost.model.arrays import Floats, Ints
from fepost.model.geometry import cross, dot
from fepost_adapters.nastran.loads.masses import cell_measures
from fepost_adapters.nastran.loads.spreading import rigid_motions

_SINGULAR = 1e-10


def point_forces(model: Model, pressure: Floats, loads: Sequence[Load]) -> tuple[Floats, Floats]:
    """All forces as places and vectors; that on a shell or a line acts at its centre."""
    centres, sizes = cell_measures(model)
    shells = np.flatnonzero(pressure)
    on_cells: list[tuple[Ints, Floats]] = [(shells, pressure[shells, None] * model.geometry.normal[shells])]
    on_cells += [load.tractions for load in loads]
    on_cells += [(load.line_forces[0] + len(model.shells), load.line_forces[1]) for load in loads]
    places = [centres[at] for at, _ in on_cells] + [model.nodes.xyz[load.forces[0]] for load in loads]
    forces = [each * sizes[at, None] for at, each in on_cells] + [load.forces[1] for load in loads]
    return np.vstack(places), np.vstack(forces)


def relief(model: Model, pressure: Floats, loads: Sequence[Load], centres: Floats, mass: Floats) -> Floats:
    """The force per mass at each node that balances the loads in every rigid motion the supports allow."""
    xyz, held = model.nodes.xyz, model.constraints
    origin, size = xyz.mean(axis=0), float(np.ptp(xyz, axis=0).max()) or 1.0
    places, forces = point_forces(model, pressure, loads)
    moment = cross(places - origin, forces).sum(axis=0) + sum(load.moments[1].sum(axis=0) for load in loads)
    resultant = np.append(forces.sum(axis=0), moment / size)

    arm = (centres - origin) / size
    coupling = rigid_motions((mass @ arm)[None])[0, :, 3:]
    turning = mass @ dot(arm, arm) * np.eye(3) - (mass * arm.T) @ arm
    inertia = np.block([[mass.sum() * np.eye(3), coupling], [coupling.T, turning]])

    node, direction = held.node[~held.is_rotation], held.direction[~held.is_rotation]
    stops = np.hstack([direction, cross((xyz[node] - origin) / size, direction)])
    firmness, motions = np.linalg.eigh(np.nan_to_num(stops.T @ stops))
    free = motions * (firmness <= _SINGULAR * max(len(node), 1))
    motion = np.linalg.pinv(np.nan_to_num(free.T @ inertia @ free), _SINGULAR, hermitian=True)
    along, about = np.split(-free @ motion @ free.T @ resultant, 2)
    return along + np.cross(about, (xyz - origin) / size)
