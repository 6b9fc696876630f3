"""`*Inertia Relief`: the inertia of the model's masses, which balances the other loads."""

from collections.abc import Callable

import numpy as np

from fepost.model.arrays import Floats
from fepost.model.geometry import dot
from fepost_adapters.keyword.applied import Applied
from fepost_adapters.keyword.cards import Card
from fepost_adapters.keyword.loads.actions import Actions
from fepost_adapters.keyword.loads.history import gathered
from fepost_adapters.keyword.loads.structure import Structure
from fepost_adapters.keyword.loads.terms import Effect, Source


@np.errstate(over="ignore", invalid="ignore", divide="ignore")
def relieved(loads: Callable[[], Applied], card: Card, source: Source, actions: Actions) -> Applied:
    """The loads with the inertia that goes with them."""
    applied = loads()
    effects = _inertia(applied, card, source, actions)
    return applied + gathered([(source, each) for each in effects], len(applied.pressure))


def _inertia(applied: Applied, card: Card, source: Source, actions: Actions) -> list[Effect]:
    structure, masses, rows = actions.structure, actions.masses, card.rows()
    named = [each for each in rows[0].fields if each] if rows else []
    is_free = np.isin(list("123456"), named) if named else np.ones(6, bool)
    if card.has("FIXED") or (card.has("ORIENTATION") and not is_free.all()):
        return [source.unread("its accelerations are fixed, or are along local axes")]
    mass = np.where(masses.is_point, masses.added, (masses.own + masses.added) * structure.extent)
    origin = mass @ structure.centre / mass.sum()
    if len(rows) > 1 and not is_free.all():
        origin = np.array([rows[1].number(column) for column in range(3)])
    arm = structure.centre - origin
    coupling = np.cross(mass @ arm, np.eye(3))
    inertia = np.eye(3) * (mass @ dot(arm, arm)) - (arm.T * mass) @ arm
    matrix = np.block([[np.eye(3) * mass.sum(), coupling], [coupling.T, inertia]])[is_free][:, is_free]
    resultant = _resultant(applied, structure, origin)[is_free]
    if not (np.isfinite(matrix).all() and np.isfinite(resultant).all()):
        return [source.unread("the masses or the loads that it balances are unknown")]
    motion = np.zeros(6)
    motion[is_free] = np.linalg.lstsq(matrix, resultant, rcond=None)[0]
    return list(actions.accelerated(source, np.arange(len(mass)), -motion[:3] - np.cross(motion[3:], arm)))


def _resultant(applied: Applied, structure: Structure, origin: Floats) -> Floats:
    """The force of all loads, and their moment about `origin`."""
    mesh, extent = structure.mesh, structure.extent
    spread = [(mesh.shells, applied.pressure[:, None] * structure.normal)]
    for load in applied.loads:
        spread.append((mesh.shells[load.tractions[0]], load.tractions[1]))
        spread.append((mesh.lines[load.line_forces[0]], load.line_forces[1]))
    forces = [(structure.centre[at], vectors * extent[at, None]) for at, vectors in spread]
    forces += [(mesh.xyz[load.forces[0]], load.forces[1]) for load in applied.loads]
    points, vectors = (np.concatenate(each) for each in zip(*forces, strict=True))
    moment = np.cross(points - origin, vectors).sum(axis=0)
    return np.append(vectors.sum(axis=0), moment + sum(load.moments[1].sum(axis=0) for load in applied.loads))
