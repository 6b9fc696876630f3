"""What a rule set is given: plates and their stresses, a row each, in N, mm and MPa.

Scalars and arrays may be mixed; every field is stored as a read-only 1-D array of the common length.
NaN stands for a value that is not known, and gives a NaN result.
"""

# ruff: noqa: RUF009 - the defaults are immutable

from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from fepost.rules.arrays import Bools, Floats, Ints
from fepost.rules.input_tables import Input, InputTable, default, required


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
class Plates(InputTable):
    """Rectangular plates. The x axis runs along the long edge `a`; `t` is the net thickness.

    >>> len(Plates(a=3400, b=1350, t=[12, 14], yield_stress=235))
    2
    """

    a: Input[Floats] = required()
    b: Input[Floats] = required()
    t: Input[Floats] = required()
    yield_stress: Input[Floats] = required()
    youngs_modulus: Input[Floats] = default(206000.0)
    poisson_ratio: Input[Floats] = default(0.3)
    method_a: Input[Bools] = default(False)
    """True where the surrounding plating holds the edges straight; else method B."""
    edges: Input[Ints] = default(Edges.SIMPLY_SUPPORTED)
    safety_factor: Input[Floats | None] = default(None)
    """None takes the rule set's."""
    f_long: Input[Floats] = default(1.0)
    """Gain in the buckling factor for sigma_x from the stiffeners on the long edges."""
    f_tran: Input[Floats] = default(1.0)
    """The same for sigma_y."""
    opening_a: Input[Floats] = default(0.0)
    """Size along `a` of an opening that the stresses do not include. It lowers the shear capacity only."""
    opening_b: Input[Floats] = default(0.0)
    web_a: Input[Floats] = default(0.0)
    """For a strip beside such an opening: the web that it lies in, whose shear capacity then counts."""
    web_b: Input[Floats] = default(0.0)
    corrosion: Input[Floats] = default(0.0)
    """What `t` is short of the thickness as built."""
    is_web: Input[Bools] = default(False)
    """Known to be the web of a girder. Some rule books check webs and plating differently."""
    is_plating: Input[Bools] = default(False)
    """Known to be plating. A plate that is known to be neither gets the worse of both checks."""
    in_double_skin: Input[Bools] = default(False)
    """Plating of a double bottom, or of a double side: a mesh does not tell them apart."""
    is_beam_wall: Input[Bools] = default(False)
    """The web or flange of a line element. A rule set checks it as any other plate."""

    def __post_init__(self) -> None:
        self._store_as_arrays()
        for name in ("a", "b", "t", "yield_stress", "youngs_modulus", "safety_factor", "f_long", "f_tran"):
            if (value := getattr(self, name)) is not None:
                self.refuse(name, (value <= 0) | np.isinf(value), "positive and finite")
        # The margin lets through a square whose sides were measured on a mesh.
        self.refuse("a", self.a < self.b * (1 - 1e-6), "the long edge, at least b")
        self.refuse("poisson_ratio", (self.poisson_ratio < 0) | (self.poisson_ratio > 0.5), "from 0 to 0.5")
        self.refuse("f_tran", self.f_tran < 1, "at least 1")
        for name, side in zip(("opening_a", "opening_b"), self.round_opening(), strict=True):
            size = getattr(self, name)
            self.refuse(name, (size < 0) | (size > side), "from 0 to the length of its side")
        self._store_as_codes("edges", Edges)

    def has_free_edge(self, *, long: Bools | bool) -> Bools:
        """Whether a long edge is free, where `long` is true; elsewhere, whether a short one is."""
        is_long_free = np.isin(self.edges, (Edges.LONG_FREE, Edges.LONG_FREE_CLAMPED))
        return np.where(long, is_long_free, np.isin(self.edges, (Edges.SHORT_FREE, Edges.SHORT_FREE_CLAMPED)))

    def round_opening(self) -> tuple[Floats, Floats]:
        """Sides of the plate that the opening lies in: the web's where given, else the plate's own."""
        is_strip = self.web_a > 0
        return np.where(is_strip, self.web_a, self.a), np.where(is_strip, self.web_b, self.b)


@dataclass(frozen=True, kw_only=True, eq=False)
class Stresses(InputTable):
    """Reference membrane stresses in the plate's axes, **compression positive**.

    `sigma_x` and `sigma_y` are the most compressive values along their edges, and each psi is the value
    at the other end of that edge divided by it.
    """

    sigma_x: Input[Floats] = default(0.0)
    sigma_y: Input[Floats] = default(0.0)
    tau: Input[Floats] = default(0.0)
    psi_x: Input[Floats] = default(1.0)
    psi_y: Input[Floats] = default(1.0)
    sigma_x_mean: Input[Floats] = default(None)
    """Mean over the panel, for the checks of stiffeners. None takes `sigma_x`."""
    pressure: Input[Floats] = default(0.0)
    """Lateral, in MPa, positive on the face without the stiffener. The plate check does not use it."""
    peak_at_free_edge: Input[Bools] = default(True)
    """Whether the compression along a free edge is highest at that edge, which is the weaker case."""

    def __post_init__(self) -> None:
        self._store_as_arrays()
        if self.sigma_x_mean is None:
            vars(self)["sigma_x_mean"] = self.sigma_x
        self.refuse("psi_x", (self.psi_x > 1) & (self.sigma_x > 0), "at most 1 under compression")
        self.refuse("psi_y", (self.psi_y > 1) & (self.sigma_y > 0), "at most 1 under compression")
