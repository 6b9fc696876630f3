"""The plate check of every panel, one load case at a time."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from fepost.assess.envelope import pick, worst_rows
from fepost.assess.options import Options
from fepost.assess.scantlings import Scantlings
from fepost.model import CaseResults, Model
from fepost.model.arrays import Bools
from fepost.panels.reference import stress_fitter
from fepost.panels.structure import Panels, Patches
from fepost.rules import Edges, Plates, Stresses
from fepost.rules.s35 import PROFILES, allowable, check_prepared, prepare_plates

MODES = ("", "plate biaxial", "plate longitudinal", "plate transverse", "plate shear", "plate yield")
_EDGES = np.array([Edges.SIMPLY_SUPPORTED, Edges.LONG_FREE, Edges.SHORT_FREE])


class PlateCheck:
    """Prepared once; calling it gives one case's values per panel, NaN for those not `assessable`."""

    def __init__(
        self,
        model: Model,
        patches: Patches,
        panels: Panels,
        scantlings: Scantlings,
        assessable: Bools,
        options: Options,
    ) -> None:
        self.fitter = stress_fitter(model, patches, panels)
        self._count, self._panel = len(patches), panels.rectangles.panel
        self._allowable = allowable(options.criterion or "AC-1")
        self.profile = PROFILES[options.rules or "s35"]

        def per_rectangle(values: NDArray[Any]) -> NDArray[Any]:
            return np.where(assessable, values, np.nan)[self._panel]

        plates = Plates(
            a=panels.rectangles.a,
            b=panels.rectangles.b,
            t=per_rectangle(scantlings.net_thickness),
            yield_stress=per_rectangle(scantlings.yield_stress),
            youngs_modulus=per_rectangle(scantlings.youngs_modulus),
            poisson_ratio=per_rectangle(scantlings.poisson_ratio),
            method_a=options.method == "A",
            edges=_EDGES[panels.rectangles.free_edge],
        )
        self._plates = prepare_plates(plates, self.profile)

    def __call__(self, results: CaseResults) -> dict[str, NDArray[Any]]:
        reference = vars(self.fitter(results))
        plate = check_prepared(self._plates, Stresses(**reference))
        rows = worst_rows(self._panel, plate.eta, self._count)
        values = reference | {
            "eta_plate": plate.eta,
            "eta_act": plate.eta,
            "eta_all": np.full(len(plate), self._allowable),
            "utilisation": plate.eta / self._allowable,
            "mode": plate.limit_state,
        }
        return {"rectangle": rows} | {name: pick(column, rows) for name, column in values.items()}
