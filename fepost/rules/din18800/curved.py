"""The reduction factors of curved plates (BKI Naval Table 4.11). The formulae are those of `common`."""

from functools import partial

import numpy as np

from fepost.rules.arrays import Floats
from fepost.rules.common import curved
from fepost.rules.din18800.books import Book
from fepost.rules.din18800.factors import slenderness_of
from fepost.rules.din18800.scope import has_free_edge, is_too_short
from fepost.rules.members import Plates
from fepost.rules.shapes import Curvature
from fepost.rules.trace import Trace

CLAUSE = "BKI Naval Table 4.11"


class CurvedPlates:
    """Those `rows` of some plates that the book checks as curved. Only their curved edges can be free."""

    def __init__(self, plates: Plates, curvature: Curvature, book: Book, trace: Trace | None) -> None:
        self.rows = np.flatnonzero(curved.is_curved(plates, curvature) & book.covers_curved_plates)
        if not self.rows.size:
            return
        self._trace = trace = trace and trace.subset(self.rows, len(plates))
        plates, curvature = plates.take(self.rows), curvature.take(self.rows)
        along_a, is_free = curvature.axis_along_a, has_free_edge(plates)
        d, r, t = np.where(along_a, plates.a, plates.b), curvature.radius, plates.t
        sigma_e = book.sigma_e(plates.youngs_modulus, plates.poisson_ratio, t, d)
        k_hoop = np.where(is_too_short(plates, curvature), np.nan, curved.k_tangential(d, r, t, is_free))
        k = (k_hoop, curved.k_axial(d, r, t), curved.k_shear(d, r, t))
        slenderness = [slenderness_of(plates.yield_stress, sigma_e, each) for each in k]
        is_case_1b = curvature.single_field & ~is_free & (book.hoop_case == "1b")
        hoop = curved.c_tangential(slenderness[0], is_case_1b)
        axial = curved.c_axial(slenderness[1], curvature.single_field)
        # Where the hoop factor has no value the plate is not assessed, whatever its stresses.
        shear = np.where(np.isnan(hoop), np.nan, curved.c_shear(slenderness[2]))
        self._factors = (np.where(along_a, axial, hoop), np.where(along_a, hoop, axial), shear)
        if trace is not None:
            record = partial(trace.record, clause=CLAUSE)
            record("r", "radius", r, "mm")
            record("d", "side along the axis", d, "mm")
            record("rho", "(d/r)/sqrt(r/t)", curved.shape_parameter(d, r, t), "")
            record("sigma_e_curved", "reference stress, with d in place of b", sigma_e, "MPa")
            for at, (name, kappa) in enumerate((("hoop", hoop), ("axial", axial), ("shear", shear))):
                record(f"K_{name}", f"buckling factor, {name}", k[at], "")
                record(f"lambda_{name}", f"slenderness, {name}", slenderness[at], "")
                record(f"kappa_{name}", f"reduction factor, {name}", kappa, "")

    def raised(self, *plane: Floats) -> list[Floats]:
        """The factors for x, y and shear of all plates. A curved one keeps its flat ones if higher."""
        if not self.rows.size:
            return list(plane)
        raised = [each.copy() for each in plane]
        for kappa, bent in zip(raised, self._factors, strict=True):
            kappa[self.rows] = np.maximum(kappa[self.rows], bent)
        if self._trace is not None:
            record = partial(self._trace.record, unit="", clause=CLAUSE)
            for axis, flat in zip(("x", "y", "tau"), plane, strict=True):
                record(f"kappa_{axis}_flat", "factor of the plate laid flat", flat[self.rows])
            record("kappa_tau", "the higher of kappa_shear and kappa_tau_flat", raised[2][self.rows])
        return raised
