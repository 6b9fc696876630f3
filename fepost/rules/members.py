"""What a rule set is given: plates and their stresses, a row each, in N, mm and MPa.

Scalars and arrays may be mixed; every field is stored as a read-only 1-D array of the common length.
NaN stands for a value that is not known, and gives a NaN result.
"""

# ruff: noqa: RUF009 - the defaults are immutable

from dataclasses import dataclass, field, fields
from enum import IntEnum
from typing import TYPE_CHECKING, Any, Generic, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from fepost.rules.arrays import Bools, Floats, Ints, Table

_Stored = TypeVar("_Stored")


class Column(Generic[_Stored]):
    """Annotation of a field that accepts anything array-like and holds an array.

    Type checkers see this only on a field that is assigned something, hence `_required`.
    """

    if TYPE_CHECKING:

        def __get__(self, instance: object, owner: object) -> _Stored: ...
        def __set__(self, instance: object, value: ArrayLike | None) -> None: ...


def _default(value: object) -> Any:
    """Let a plain value be the default of a `Column`."""
    return value


def _required() -> Any:
    """Mark a `Column` that has no default."""
    return field()


class RuleInputError(ValueError):
    """A value that no plate or stress can have. `field` and `row` (from 0) say which, where known."""

    def __init__(self, message: str, *, field: str | None = None, row: int | None = None) -> None:
        super().__init__(message)
        self.field = field
        self.row = row


class Edges(IntEnum):
    """How a plate is held. Edges that are not named are simply supported."""

    SIMPLY_SUPPORTED = 0
    LONG_FREE = 1
    SHORT_FREE = 2
    LONG_FREE_CLAMPED = 3  # one long edge free, the other clamped
    SHORT_FREE_CLAMPED = 4  # one short edge free, the other clamped
    LONG_CLAMPED = 5
    SHORT_CLAMPED = 6
    ALL_CLAMPED = 7


@dataclass(frozen=True, kw_only=True, eq=False)
class _Input(Table):
    def _store_as_arrays(self) -> None:
        given = {}
        for column in fields(self):
            value = getattr(self, column.name)
            if value is None and column.default is None:
                continue
            array = np.atleast_1d(value)
            kinds = "b" if column.type == Column[Bools] else "iuf"
            if array.ndim > 1 or (array.size and array.dtype.kind not in kinds):
                wanted = "True or False" if kinds == "b" else "a number"
                raise RuleInputError(
                    f"{column.name} must be {wanted}, or a 1-D array of such", field=column.name
                )
            given[column.name] = array.astype(bool if kinds == "b" else float, copy=False)
        lengths = {name: len(array) for name, array in given.items() if len(array) != 1}
        if len(set(lengths.values())) > 1:
            raise RuleInputError(f"the arrays differ in length: {lengths}")
        count = next(iter(lengths.values()), 1)
        vars(self).update({name: np.broadcast_to(array, count) for name, array in given.items()})

    def _refuse(self, name: str, wrong: Bools, requirement: str) -> None:
        if wrong.any():
            row = int(wrong.argmax())
            message = f"{name} must be {requirement}, but is {getattr(self, name)[row]:g}"
            raise RuleInputError(message, field=name, row=row)


@dataclass(frozen=True, kw_only=True, eq=False)
class Plates(_Input):
    """Rectangular plates. The x axis runs along the long edge `a`; `t` is the net thickness.

    >>> len(Plates(a=3400, b=1350, t=[12, 14], yield_stress=235))
    2
    """

    a: Column[Floats] = _required()
    b: Column[Floats] = _required()
    t: Column[Floats] = _required()
    yield_stress: Column[Floats] = _required()
    youngs_modulus: Column[Floats] = _default(206000.0)
    poisson_ratio: Column[Floats] = _default(0.3)
    method_a: Column[Bools] = _default(False)
    """True where the surrounding plating holds the edges straight; else method B."""
    edges: Column[Ints] = _default(Edges.SIMPLY_SUPPORTED)
    safety_factor: Column[Floats | None] = _default(None)
    """None takes the rule profile's."""
    f_long: Column[Floats] = _default(1.0)
    """Gain in the buckling factor for sigma_x from the stiffeners on the long edges."""
    f_tran: Column[Floats] = _default(1.0)
    """The same for sigma_y."""
    opening_a: Column[Floats] = _default(0.0)
    """Size along `a` of an opening that the stresses do not include. It lowers the shear capacity only."""
    opening_b: Column[Floats] = _default(0.0)

    def __post_init__(self) -> None:
        self._store_as_arrays()
        for name in ("a", "b", "t", "yield_stress", "youngs_modulus", "safety_factor", "f_long", "f_tran"):
            if (value := getattr(self, name)) is not None:
                self._refuse(name, (value <= 0) | np.isinf(value), "positive and finite")
        # The margin lets through a square whose sides were measured on a mesh.
        self._refuse("a", self.a < self.b * (1 - 1e-6), "the long edge, at least b")
        self._refuse("poisson_ratio", (self.poisson_ratio < 0) | (self.poisson_ratio > 0.5), "from 0 to 0.5")
        self._refuse("f_tran", self.f_tran < 1, "at least 1")
        for name, side in (("opening_a", self.a), ("opening_b", self.b)):
            size = getattr(self, name)
            self._refuse(name, (size < 0) | (size > side), "from 0 to the length of its side")
        self._refuse("edges", ~np.isin(self.edges, list(Edges)), "a member of Edges")
        vars(self)["edges"] = np.broadcast_to(self.edges.astype(np.int8), len(self))


@dataclass(frozen=True, kw_only=True, eq=False)
class Stresses(_Input):
    """Reference membrane stresses in the plate's axes, **compression positive**.

    `sigma_x` and `sigma_y` are the most compressive values along their edges, and each psi is the value
    at the other end of that edge divided by it.
    """

    sigma_x: Column[Floats] = _default(0.0)
    sigma_y: Column[Floats] = _default(0.0)
    tau: Column[Floats] = _default(0.0)
    psi_x: Column[Floats] = _default(1.0)
    psi_y: Column[Floats] = _default(1.0)
    sigma_x_mean: Column[Floats] = _default(None)
    """Mean over the panel, for the checks of stiffeners. None takes `sigma_x`."""
    pressure: Column[Floats] = _default(0.0)
    """Lateral, in MPa, positive on the face without the stiffener. The plate check does not use it."""
    peak_at_free_edge: Column[Bools] = _default(True)
    """Whether the compression along a free edge is highest at that edge, which is the weaker case."""

    def __post_init__(self) -> None:
        self._store_as_arrays()
        if self.sigma_x_mean is None:
            vars(self)["sigma_x_mean"] = self.sigma_x
        self._refuse("psi_x", (self.psi_x > 1) & (self.sigma_x > 0), "at most 1 under compression")
        self._refuse("psi_y", (self.psi_y > 1) & (self.sigma_y > 0), "at most 1 under compression")
