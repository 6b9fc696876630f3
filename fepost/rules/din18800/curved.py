"""The reduction factors of curved plates (BKI Naval Table 4.11). UR S35 has kept the formulae."""

import numpy as np

from fepost.rules.arrays import Bools, Floats
from fepost.rules.common import curved
from fepost.rules.din18800.books import Book
from fepost.rules.members import Edges, Plates
from fepost.rules.shapes import Curvature
from fepost.rules.trace import Trace

CLAUSE = "BKI Naval Table 4.11"
_SHORTEST_FREE = 0.286  # d/sqrt(r t), below which K of case 3 is not positive


def is_bent(plates: Plates, curvature: Curvature) -> Bools:
    """Too curved to be a plane plate."""
    return curvature.radius <= curved.FLATTEST * plates.t


def _has_free_arc(plates: Plates, curvature: Curvature) -> Bools:
    short = np.isin(plates.edges, (Edges.SHORT_FREE, Edges.SHORT_FREE_CLAMPED))
    long = np.isin(plates.edges, (Edges.LONG_FREE, Edges.LONG_FREE_CLAMPED))
    return np.where(curvature.axis_along_a, short, long)


def _length(plates: Plates, curvature: Curvature) -> Floats:
    return np.where(curvature.axis_along_a, plates.a, plates.b)


def is_too_short(plates: Plates, curvature: Curvature) -> Bools:
    """Curved plates with a free edge for which case 3 has no value."""
    z = _length(plates, curvature) / np.sqrt(curvature.radius * plates.t)
    return curved.is_curved(plates, curvature) & _has_free_arc(plates, curvature) & (z < _SHORTEST_FREE)


class CurvedPlates:
    """Those `rows` of some plates that the book checks as curved."""

    def __init__(self, plates: Plates, curvature: Curvature, book: Book, trace: Trace | None) -> None:
        self.rows = np.flatnonzero(curved.is_curved(plates, curvature) & book.is_naval)
        if not self.rows.size:
            return
        self._trace = trace = trace and trace.subset(self.rows, len(plates))
        plates, curvature = plates.take(self.rows), curvature.take(self.rows)
        d, r, t, is_free = (
            _length(plates, curvature),
            curvature.radius,
            plates.t,
            _has_free_arc(plates, curvature),
        )
        sigma_e = book.sigma_e(plates.youngs_modulus, plates.poisson_ratio, t, d)
        k_hoop = np.where(is_too_short(plates, curvature), np.nan, curved.k_tangential(d, r, t, is_free))
        k = (k_hoop, curved.k_axial(d, r, t), curved.k_shear(d, r, t))
        slenderness = [np.sqrt(plates.yield_stress / (each * sigma_e)) for each in k]
        hoop = curved.c_tangential(
            slenderness[0], curvature.single_field & ~is_free & (book.hoop_case == "1b")
        )
        axial = curved.c_axial(slenderness[1], curvature.single_field)
        # Where the hoop factor has no value the plate is not assessed, whatever its stresses.
        shear = np.where(np.isnan(hoop), np.nan, curved.c_shear(slenderness[2]))
        along_a = curvature.axis_along_a
        self._factors = (np.where(along_a, axial, hoop), np.where(along_a, hoop, axial), shear)
        if trace is not None:
            trace.record("r", "radius", r, "mm", CLAUSE)
            trace.record("d", "side along the axis", d, "mm", CLAUSE)
            trace.record("rho", "(d/r)/sqrt(r/t)", curved.shape_parameter(d, r, t), "", CLAUSE)
            trace.record("sigma_e_curved", "reference stress, with d in place of b", sigma_e, "MPa", CLAUSE)
            for at, (name, kappa) in enumerate((("hoop", hoop), ("axial", axial), ("shear", shear))):
                trace.record(f"K_{name}", f"buckling factor, {name}", k[at], "", CLAUSE)
                trace.record(f"lambda_{name}", f"slenderness, {name}", slenderness[at], "", CLAUSE)
                trace.record(f"kappa_{name}", f"reduction factor, {name}", kappa, "", CLAUSE)

    def raised(self, *plane: Floats) -> list[Floats]:
        """The factors for x, y and shear of all plates. A curved one keeps its flat ones if higher."""
        if not self.rows.size:
            return list(plane)
        raised = [each.copy() for each in plane]
        for axis, kappa, bent in zip(("x", "y", "tau"), raised, self._factors, strict=True):
            flat = kappa[self.rows]
            kappa[self.rows] = np.maximum(flat, bent)
            if self._trace is not None:
                self._trace.record(f"kappa_{axis}_flat", "factor of the plate laid flat", flat, "", CLAUSE)
        if self._trace is not None:
            description = "the higher of kappa_shear and kappa_tau_flat"
            self._trace.record("kappa_tau", description, raised[2][self.rows], "", CLAUSE)
        return raised
