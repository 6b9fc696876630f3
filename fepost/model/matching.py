"""Whether two decks describe one structure, and where the parts of one lie in the other."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from fepost.model.arrays import Bools, Floats, Ints
from fepost.model.errors import InputError
from fepost.model.facts import Fact
from fepost.model.geometry import cross, norm, unit
from fepost.model.loads import CaseResults, Load
from fepost.model.mesh import Constraints, IdIndex, Lines, Nodes, Shells
from fepost.model.model import Model

# Of the largest coordinate: a field of eight characters may keep only five digits.
_SAME_PLACE = 2e-5
# A section that is described in another way is rounded, or has lost its fillets.
_SAME_SIZE, _SAME_AREA, _SAME_INERTIA = 1e-3, 0.01, 0.05
_SAME_OFFSET = 0.5  # of the radius of gyration


@dataclass(frozen=True, eq=False)
class Places:
    """The position in the first deck of each node and cell of another. A node that it lacks has -1."""

    nodes: Ints
    shells: Ints
    lines: Ints

    def of_fact(self, fact: Fact) -> Fact:
        if fact.cells is None:
            return fact
        return replace(fact, cells=np.append(self.shells, len(self.shells) + self.lines)[fact.cells])

    def of_results(self, results: CaseResults) -> CaseResults:
        return replace(
            results,
            membrane=_moved(results.membrane, self.shells),
            axial=_moved(results.axial, self.lines),
            pressure=_moved(results.pressure, self.shells),
            loads=tuple(map(self._of_load, results.loads)),
            facts=tuple(map(self.of_fact, results.facts)),
        )

    def of_constraints(self, held: Constraints) -> Constraints:
        def known(nodes: Ints) -> Ints:
            return self.nodes[nodes][self.nodes[nodes] >= 0]

        is_known = self.nodes[held.node] >= 0
        return replace(
            held,
            node=known(held.node),
            direction=held.direction[is_known],
            is_rotation=held.is_rotation[is_known],
            rigid_nodes=known(held.rigid_nodes),
            ties=tuple((known(one), known(other)) for one, other in held.ties),
        )

    def _of_load(self, load: Load) -> Load:
        def placed(part: tuple[Ints, Floats], places: Ints) -> tuple[Ints, Floats]:
            # A node that the first deck lacks is on no shell or line, so its load bends none.
            at = places[part[0]]
            return at[at >= 0], part[1][at >= 0]

        return replace(
            load,
            forces=placed(load.forces, self.nodes),
            moments=placed(load.moments, self.nodes),
            tractions=placed(load.tractions, self.shells),
            line_forces=placed(load.line_forces, self.lines),
        )


def _moved(values: Floats, places: Ints) -> Floats:
    moved = np.empty_like(values)
    moved[places] = values
    return moved


def matched(first: Model, other: Model, deck: Path) -> Places:
    """Where the parts of `other` lie in `first`. If it is another structure, its `deck` is refused."""
    instance = np.array([first.instances.index(n) if n in first.instances else -1 for n in other.instances])

    def places(known: Nodes | Shells | Lines, sought: Nodes | Shells | Lines) -> Ints:
        count = len(first.instances) + 1
        keys = known.ids.astype(np.int64) * count + known.instance
        wanted = sought.ids.astype(np.int64) * count + instance[sought.instance]
        return (np.arange(len(keys)) if np.array_equal(keys, wanted) else IdIndex(keys).find(wanted)).astype(
            np.int32
        )

    found = Places(*(places(vars(first)[name], vars(other)[name]) for name in ("nodes", "shells", "lines")))
    if difference := next(_differences(first, other, found), ""):
        raise InputError(
            f"the deck of this run is not the structure that was named first: {difference}",
            file=deck,
            remedy="Solve every run with the same mesh, thicknesses and sections, or check each by itself.",
        )
    return found


def _differences(first: Model, other: Model, places: Places) -> Iterator[str]:
    """Lazily, since each test relies on those before it."""
    reach = _SAME_PLACE * np.abs(first.nodes.xyz).max(initial=0)
    is_moved = np.zeros(len(other.nodes) + 1, bool)
    is_known = places.nodes >= 0
    shift = np.abs(first.nodes.xyz[places.nodes[is_known]] - other.nodes.xyz[is_known]).max(axis=1, initial=0)
    is_moved[np.flatnonzero(is_known)[shift > reach]] = True
    node = np.append(np.where(is_known, places.nodes, -2), -1)
    for kind, noun in (("shells", "shell"), ("lines", "line element")):
        ours, theirs, at = vars(first)[kind], vars(other)[kind], vars(places)[kind]
        if len(ours) != len(theirs):
            yield f"it has {len(theirs):,} {noun}s, not {len(ours):,}"
        for row in np.flatnonzero(at < 0)[:1]:
            yield f"{noun} {other.element_label(theirs, row)} is only here"
        is_wrong = (node[theirs.nodes] != ours.nodes[at]) | is_moved[theirs.nodes]
        for row in np.flatnonzero(is_wrong.any(axis=1))[:1]:
            yield f"{noun} {other.element_label(theirs, row)} has other nodes, or lies elsewhere"
        for (name, there, tolerance), (_, here, _) in zip(
            _sizes(first, ours), _sizes(other, theirs), strict=True
        ):
            for row in np.flatnonzero(np.abs(here - there[at]) > tolerance * np.abs(here))[:1]:
                label = other.element_label(theirs, row)
                yield f"{noun} {label} has {name} {here[row]:.5g}, not {there[at[row]]:.5g}"
    (there, has_walls), (here, has_walls_too) = _centroids(first), _centroids(other)
    apart = norm(here - there[places.lines])
    with np.errstate(all="ignore"):
        limit = _SAME_OFFSET * np.sqrt(other.section_values("greater_inertia") / other.section_values("area"))
    # A section given by its area and inertias need not have its centroid at the origin.
    for row in np.flatnonzero((apart > limit) & (has_walls[places.lines] == has_walls_too))[:1]:
        label = other.element_label(other.lines, row)
        yield f"line element {label} has another offset or orientation, which moves it by {apart[row]:.3g}"


def _centroids(model: Model) -> tuple[Floats, Bools]:
    """From each line's nodes to the centroid of its section, and whether that has walls."""
    lines, xyz = model.lines, model.nodes.xyz
    y, z = np.array([each.centroid for each in model.sections] + [(0.0, 0.0)])[lines.section].T
    z_axis = cross(unit(xyz[lines.nodes[:, 1]] - xyz[lines.nodes[:, 0]]), lines.y_axis)
    has_walls = np.array([bool(each.walls) for each in model.sections] + [False])[lines.section]
    return lines.offset.mean(axis=1) + y[:, None] * lines.y_axis + z[:, None] * z_axis, has_walls


def yield_warnings(first: Model, other: Model, places: Places, name: str) -> list[str]:
    """Of a lower yield stress in another run's deck, since only the first deck's counts."""
    for kind in ("shells", "lines"):
        ours, theirs = vars(first)[kind], vars(other)[kind]
        used = first.material_values("yield_stress", ours.material)[vars(places)[kind]]
        own = other.material_values("yield_stress", theirs.material)
        for row in np.flatnonzero((own > 0) & (own < (1 - _SAME_SIZE) * used))[:1]:
            return [
                f"{name} gives element {other.element_label(theirs, row)} a yield stress of {own[row]:.5g}, "
                f"and the first deck {used[row]:.5g}. That of {name} is not used."
            ]
    return []


def _sizes(model: Model, elements: Shells | Lines) -> Iterator[tuple[str, Floats, float]]:
    """What the stresses depend on, each with its tolerance. NaN is unknown, and differs from nothing."""
    yield "the modulus", model.material_values("youngs_modulus", elements.material), _SAME_SIZE
    if isinstance(elements, Shells):
        yield "the thickness", elements.thickness, _SAME_SIZE
    else:
        yield "the area", model.section_values("area"), _SAME_AREA
        yield "the moment of inertia", model.section_values("greater_inertia"), _SAME_INERTIA


def common_constraints(one: Constraints, other: Constraints) -> Constraints:
    """What holds the nodes in both runs."""

    def rows(held: Constraints) -> Ints:
        # A direction to a hundredth, in one integer with its node.
        code = held.node.astype(np.int64) * 2 + held.is_rotation
        for part in np.rint(held.direction * 100).astype(np.int64).T:
            code = code * 201 + part + 100
        return code

    def is_shared(tie: tuple[Ints, Ints]) -> bool:
        return any(all(map(np.array_equal, map(np.sort, tie), map(np.sort, each))) for each in other.ties)

    kept = np.isin(rows(one), rows(other))
    return replace(
        one,
        node=one.node[kept],
        direction=one.direction[kept],
        is_rotation=one.is_rotation[kept],
        rigid_nodes=np.intersect1d(one.rigid_nodes, other.rigid_nodes),
        ties=tuple(filter(is_shared, one.ties)),
    )


def same_loads(one: CaseResults, other: CaseResults) -> bool:
    """Whether two readings of a case on one mesh show the same pressure and other loads."""

    def totals(results: CaseResults, part: str, count: int) -> Floats:
        total = np.zeros((count, 3))
        for load in results.loads:
            np.add.at(total, *vars(load)[part])
        return total

    for part in ("forces", "moments", "tractions", "line_forces"):
        count = 1 + max((vars(load)[part][0].max(initial=0) for load in one.loads + other.loads), default=0)
        if not are_close(totals(one, part, count), totals(other, part, count)):
            return False
    return are_close(one.pressure, other.pressure)


def are_close(one: Floats, other: Floats) -> bool:
    """Whether they agree to a thousandth of the largest value, and in what is unknown."""
    largest = np.abs(one[np.isfinite(one)]).max(initial=0)
    return bool(np.allclose(one, other, rtol=0, atol=_SAME_SIZE * largest, equal_nan=True))
