"""Tables of input whose fields take scalars or arrays, and are checked on entry."""

from dataclasses import dataclass, field, fields
from enum import IntEnum
from typing import TYPE_CHECKING, Any, Generic, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from fepost.rules.arrays import Bools, Table

_Stored = TypeVar("_Stored")


class Input(Generic[_Stored]):
    """Annotation of a field that accepts anything array-like and holds an array.

    Type checkers see this only on a field that is assigned something, hence `required`.
    """

    if TYPE_CHECKING:

        def __get__(self, instance: object, owner: object) -> _Stored: ...
        def __set__(self, instance: object, value: ArrayLike | None) -> None: ...


def default(value: object) -> Any:
    """Let a plain value be the default of a `Input`."""
    return value


def required() -> Any:
    """Mark a `Input` that has no default."""
    return field()


class RuleInputError(ValueError):
    """A value that no plate or stress can have. `field` and `row` (from 0) say which, where known."""

    def __init__(self, message: str, *, field: str | None = None, row: int | None = None) -> None:
        super().__init__(message)
        self.field = field
        self.row = row


@dataclass(frozen=True, kw_only=True, eq=False)
class InputTable(Table):
    def _store_as_arrays(self) -> None:
        given = {}
        for column in fields(self):
            value = getattr(self, column.name)
            if value is None and column.default is None:
                continue
            array = np.atleast_1d(value)
            kinds = "b" if column.type == Input[Bools] else "iuf"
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

    def refuse(self, name: str, wrong: Bools, requirement: str) -> None:
        """Raise `RuleInputError` for the first row in which the field `name` is `wrong`."""
        if wrong.any():
            row = int(wrong.argmax())
            message = f"{name} must be {requirement}, but is {getattr(self, name)[row]:g}"
            raise RuleInputError(message, field=name, row=row)

    def _store_as_codes(self, name: str, codes: type[IntEnum]) -> None:
        values = getattr(self, name)
        self.refuse(name, ~np.isin(values, list(codes)), f"a member of {codes.__name__}")
        vars(self)[name] = np.broadcast_to(values.astype(np.int8), len(self))
