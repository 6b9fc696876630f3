"""Local axes from the quaternions in an .odb export, whose convention is checked and not taken on trust."""

from dataclasses import dataclass

import numpy as np

from fepost.model.arrays import Floats, Ints
from fepost_adapters.abaqus.deck_data import Deck
from fepost_adapters.abaqus.results.file_mesh import off_normal

_SAME_AXIS = 1e-3
# Allows for warped and curved shells, whose normal Abaqus finds in its own way.
_OTHER_AXIS = np.sin(np.radians(10))


@dataclass(frozen=True)
class Convention:
    """A way to read quaternions: where the scalar stands, and whether the axes are rows or columns."""

    scalar_last: bool
    axes_in_rows: bool

    def axis(self, quaternions: Floats, index: int) -> Floats:
        """Local axis `index` (from 0) in global coordinates; NaN where a quaternion is not of unit length."""
        values = np.array(quaternions, dtype=float)
        values[~(np.abs(np.linalg.norm(values, axis=1) - 1) < _SAME_AXIS)] = np.nan
        scalar, vector = (
            (values[:, 3:], values[:, :3]) if self.scalar_last else (values[:, :1], values[:, 1:])
        )
        start = np.eye(3)[index]
        turn = np.cross(vector, start)
        return start + 2 * (np.cross(vector, turn) + (-scalar if self.axes_in_rows else scalar) * turn)


# The documented one comes first.
_CONVENTIONS = [Convention(last, rows) for last in (True, False) for rows in (True, False)]


def find_convention(
    deck: Deck, shells: Ints, quaternions: Floats, samples: dict[int, Floats]
) -> Convention | None:
    """The reading that gives each shell's normal and reproduces the sample matrices, which go by shell.

    None if there is no such reading, or if several are left that give different axes.
    """
    sampled = np.flatnonzero(np.isin(shells, list(samples)))
    matrices = np.array([samples[shell] for shell in shells[sampled]]).reshape(-1, 3, 3)
    fitting = [
        convention
        for convention in _CONVENTIONS
        if not any(
            (np.abs(convention.axis(quaternions[sampled], index) - matrices[:, index]) > _SAME_AXIS).any()
            for index in range(3)
        )
        and not off_normal(deck, shells, convention.axis(quaternions, 2)).any()
    ]
    if not fitting:
        return None
    first = fitting[0].axis(quaternions, 0)
    # An axis and its opposite give the same plane stress.
    for other in fitting[1:]:
        if (np.linalg.norm(np.cross(first, other.axis(quaternions, 0)), axis=1) > _SAME_AXIS).any():
            return None
    return fitting[0]


def contradicted(deck: Deck, shells: Ints, first_axis: Floats) -> Ints:
    """The shells whose stored 1-axis is not the deck's, although nothing about the deck's is in doubt."""
    apart = np.linalg.norm(np.cross(first_axis, deck.shell_local_x[shells]), axis=1)
    return shells[(apart > _OTHER_AXIS) & ~deck.axes_unconfirmed[shells]]
