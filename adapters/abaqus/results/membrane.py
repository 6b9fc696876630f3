"""Membrane stress of shells from section points, section forces or section averages."""

from collections import defaultdict
from functools import partial
from pathlib import Path

import numpy as np

from fepost.model import Fact, FactKind, rotate_stress
from fepost.model.arrays import Floats, Ints
from fepost_adapters.abaqus.deck_data import Deck, Step
from fepost_adapters.abaqus.results.advice import another_model
from fepost_adapters.abaqus.results.frames import Block
from fepost_adapters.abaqus.results.tables import COMPONENTS
from fepost_adapters.abaqus.results.thickness import confirm_thickness

# Fractions of the half thickness are told apart in steps of one over this.
_LEVELS = 1000
# Printed stresses on the yield surface are rounded, and a centroid's lie a little inside it.
_NEAR_YIELD = 0.98


class _Mean:
    """Each shell's mean of three components over its points in the plane."""

    def __init__(self, shells: int) -> None:
        self._sum, self._count = np.zeros((3, shells)), np.zeros((3, shells), np.int32)

    def add(self, shells: Ints, values: Floats, given: list[int]) -> None:
        for component in given:
            np.add.at(self._sum[component], shells, values[:, component])
            np.add.at(self._count[component], shells, np.int32(1))

    def result(self) -> Floats:
        return (self._sum / np.where(self._count > 0, self._count, np.nan)).T


class Membrane:
    """Collects one frame's blocks of shells. Sums are kept in the deck's local axes."""

    def __init__(self, deck: Deck, step: Step, path: Path) -> None:
        self._deck, self._step, self._path = deck, step, path
        model = deck.model
        count = len(model.shells)
        self._local_angle = model.geometry.angle_to(deck.shell_local_x)
        self._means: dict[tuple[str, int], _Mean] = defaultdict(lambda: _Mean(count))
        self._has_rows, self._lacks_direction, self._has_yielded = np.zeros((3, count), bool)
        self._yield_stress = model.material_values("yield_stress", model.shells.material)
        self._can_yield = np.isfinite(self._yield_stress) & (not step.perturbation)

    def add(self, block: Block) -> None:
        """Take a block's rows."""
        labels = COMPONENTS[block.variable]
        given = [at for at, label in enumerate(labels) if label in block.components]
        rows = np.flatnonzero(block.elements >= 0)
        if not given or not len(rows):
            return
        shells = block.elements[rows]
        values = np.full((len(rows), 3), np.nan)
        for at in given:
            values[:, at] = block.components[labels[at]][rows]
        values[np.isinf(values)] = np.nan
        self._has_rows[shells] = True
        self._turn_to_local_axes(shells, values, None if block.direction is None else block.direction[rows])
        if block.variable != "S":
            self._means[block.variable, 0].add(shells, values, given)
            return
        if self._can_yield.any():
            xx, yy, xy = values.T
            mises = np.sqrt(xx**2 - xx * yy + yy**2 + 3 * xy**2)
            self._has_yielded[shells[mises >= _NEAR_YIELD * self._yield_stress[shells]]] = True
        levels = np.rint(self._fractions(block, rows, shells) * _LEVELS)
        for level in np.unique(levels[np.isfinite(levels)]).tolist():
            here = levels == level
            self._means["S", int(level)].add(shells[here], values[here], given)

    def _turn_to_local_axes(self, shells: Ints, values: Floats, direction: Floats | None) -> None:
        # Under NLGEOM stored directions are deformed ones, while the components follow the material.
        if direction is None or self._step.nlgeom:
            self._lacks_direction[shells] = True
            return
        is_stored = np.isfinite(direction).all(axis=1)
        self._lacks_direction[shells[~is_stored]] = True
        geometry, shells, direction = self._deck.model.geometry, shells[is_stored], direction[is_stored]
        x, y = (np.einsum("ij,ij->i", direction, axis[shells]) for axis in (geometry.x_axis, geometry.y_axis))
        turn = np.nan_to_num(self._local_angle[shells]) - np.arctan2(y, x)
        values[is_stored] = rotate_stress(values[is_stored], turn)

    def _fractions(self, block: Block, rows: Ints, shells: Ints) -> Floats:
        fraction = np.broadcast_to(block.fraction, block.elements.shape)[rows]
        point = np.broadcast_to(block.section_point, block.elements.shape)[rows]
        count = self._deck.shell_section_points[shells]
        is_plain = ~self._deck.model.is_unsupported[shells]
        is_numbered = np.isnan(fraction) & is_plain & (count > 0) & (point > 0)
        if (beyond := is_numbered & (point > count)).any():
            model, row = self._deck.model, beyond.argmax()
            label = model.element_label(model.shells, shells[row])
            raise another_model(self._path, f"element {label} has no section point {point[row]}")
        # Gauss points are not evenly spaced, but only their symmetry matters.
        by_number = (2 * point - 1 - count) / np.maximum(count - 1, 1)
        return np.where(is_numbered, by_number, np.where(is_plain, fraction, np.nan))

    def result(self) -> tuple[Floats, list[str], list[Fact]]:
        """Stresses in the element frames, warnings and facts. Results of other thicknesses are refused."""
        means = {key: mean.result() for key, mean in self._means.items()}
        shells = self._deck.model.shells
        from_points, from_section = np.full((2, len(shells), 3), np.nan)
        for level in sorted((level for name, level in means if name == "S" and level >= 0), reverse=True):
            if ("S", -level) in means:
                _fill(from_points, (means["S", level] + means["S", -level]) / 2)
        if ("SSAVG", 0) in means:
            _fill(from_section, means["SSAVG", 0])
        facts = []
        if ("SF", 0) in means:
            facts += self._thickness_facts(means, from_points)
            thickness = np.where(shells.thickness > 0, shells.thickness, np.nan)
            _fill(from_section, means["SF", 0] / thickness[:, None])
        # Once a section has yielded, even in an earlier step, its stress is not linear over the thickness.
        local = np.where(self._can_yield[:, None], from_section, np.nan)
        _fill(local, from_points)
        _fill(local, from_section)
        local[self._lacks_direction & np.isnan(self._local_angle)] = np.nan
        stress = rotate_stress(local, -np.nan_to_num(self._local_angle))
        is_rough = self._has_yielded & self._can_yield & np.isnan(from_section[:, 0])
        if len(rough := np.flatnonzero(is_rough & np.isfinite(stress[:, 0]))):
            text = (
                f"{self._path.name}: shells have yielded, and then the mean of their faces can be far below "
                "their membrane stress."
            )
            subject = f"{self._path.name} yielded"
            facts.append(Fact(FactKind.LOW_STRESSES, subject, text, "Request SF too.", cells=rough))
        return stress, self._warnings(stress), facts

    def _thickness_facts(self, means: dict[tuple[str, int], Floats], from_points: Floats) -> list[Fact]:
        stress = np.where(self._has_yielded[:, None], np.nan, from_points)
        if ("SSAVG", 0) in means:
            _fill(stress, means["SSAVG", 0])
        largest = np.zeros(len(stress))
        for (name, _), mean in means.items():
            if name == "S":
                largest = np.fmax(largest, np.abs(mean).max(axis=1))
        return confirm_thickness(
            self._deck.model, self._path, means["SF", 0], stress, largest, self._can_yield
        )

    def _warnings(self, stress: Floats) -> list[str]:
        is_known = np.isfinite(stress[:, 0])
        is_missing = ~is_known & ~self._deck.model.is_unsupported
        # Equal stress in all directions is the same in any axes.
        needs_axes = is_known & self._lacks_direction & ((stress[:, 0] != stress[:, 1]) | (stress[:, 2] != 0))
        notes = [
            (
                is_missing & ~self._has_rows,
                f"have no stresses in {self._path.name} and are NOT checked. Report S for all shells.",
            ),
            (
                is_missing & self._has_rows,
                "give no membrane stress and are NOT checked. It needs S11, S22 and S12 on both faces or "
                "at the middle, or SF1 to SF3: one face alone includes bending.",
            ),
        ]
        notes += [
            (
                needs_axes & doubtful,
                f"have stress axes that rest on a convention never confirmed in Abaqus ({reason}), and no "
                "stored directions settle them. Compare with the viewer's material orientation plot.",
            )
            for reason, doubtful in self._deck.axes_doubts.items()
        ]
        label = partial(self._deck.model.element_label, self._deck.model.shells)
        return [
            f"{mask.sum()} of {len(mask)} shells (first: {label(int(mask.argmax()))}) {words}"
            for mask, words in notes
            if mask.any()
        ]


def _fill(stress: Floats, other: Floats) -> None:
    """Where `stress` is unknown, take `other` if it has all three components."""
    np.copyto(stress, other, where=(np.isnan(stress[:, 0]) & np.isfinite(other).all(axis=1))[:, None])
