"""Why members are not assessed."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from fepost.model.arrays import Bools, Ints


class Reasons:
    """Numbers the reasons of one run. Code 0 is "assessed", and a member keeps the first reason it gets."""

    def __init__(self) -> None:
        self._codes = {"": 0}

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(self._codes)

    def code(self, reason: str) -> int:
        return self._codes.setdefault(reason, len(self._codes))

    def adopt(self, codes: Ints, names: tuple[str, ...]) -> Ints:
        """Codes from another list of reasons, as codes of this one."""
        return np.array([self.code(name) for name in names], np.int32)[codes]

    def mark(self, codes: Ints, where: Bools, reason: str) -> None:
        """Give `reason` to the members `where` that have none yet."""
        if (where := where & (codes == 0)).any():
            codes[where] = self.code(reason)

    def texts(self, codes: Ints) -> NDArray[Any]:
        return np.array(self.names, object)[codes]


def first_reason(*codes: Ints) -> Ints:
    """Per member, the first of these codes that is not 0."""
    return np.select([each != 0 for each in codes], list(codes), 0)
