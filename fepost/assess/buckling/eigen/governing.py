"""What is shown of each panel's governing case, and would cost too much in every case."""

import numpy as np

from fepost.assess.buckling.eigen.plates import Plates
from fepost.assess.buckling.envelope import Envelope
from fepost.assess.members.checks import Checks
from fepost.eigen.idealised import rectangle_factor
from fepost.model.arrays import Floats
from fepost.results.buckles import Buckle, packed
from fepost.results.findings import Table


def add_rule_factors(worst: Envelope, checks: Checks) -> None:
    """Give each panel that was solved the elastic factor of its rectangle, if it has one."""
    values = worst.values
    is_due = ~np.isnan(values["eigenvalue"]) & np.isnan(values["eigenvalue_rule"]) & ~checks.is_shapeless
    panels = np.flatnonzero(is_due)
    plates = checks.inputs.plates.take(worst.row[panels])
    loads = {name: each[panels] for name, each in values.items()}
    values["eigenvalue_rule"][panels] = [rectangle_factor(plates, loads, at) for at in range(len(panels))]


def governing_buckles(worst: Envelope, plates: Plates, membrane: Floats) -> Table:
    """`Working.buckles`, given each shell's stress in its panel's governing case."""
    buckles = {}
    for panel in np.flatnonzero(np.isfinite(worst.values["eigenvalue"])).tolist():
        flat, plate = plates.of_panel(panel)
        axes = np.array([flat.x_axis, flat.y_axis])
        # The plate may be that of a like panel, whose points are shifted.
        shift = flat.points.min(axis=0) - plate.points.min(axis=0)
        buckles[panel + 1] = Buckle(
            origin=flat.origin + shift @ axes,
            axes=axes,
            points=plate.points,
            triangles=plate.triangles,
            w=plate.solve(flat.stresses(membrane)).mode,
        )
    return packed(buckles)
