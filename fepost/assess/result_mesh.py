"""The mesh that results are drawn on."""

import numpy as np

from fepost.assess.findings import ResultMesh
from fepost.model import Model
from fepost.model.arrays import Ints
from fepost.panels.structure import Patches


def result_mesh(model: Model, patches: Patches, reason: Ints, reasons: tuple[str, ...]) -> ResultMesh:
    """The model's shells and lines as cells, in its file's own coordinates. `reason` is per cell."""
    shells, lines, outline = model.shells, model.lines, patches.outline
    length_unit = model.units.length if model.units else 1.0
    return ResultMesh(
        points=model.nodes.xyz / length_unit,
        length_unit=length_unit,
        shell_nodes=shells.nodes,
        line_nodes=lines.nodes,
        element_id=np.concatenate([shells.ids, lines.ids]),
        instance=np.concatenate([shells.instance, lines.instance]),
        instances=model.instances,
        thickness=np.append(shells.thickness, np.full(len(lines), np.nan)),
        area=np.append(model.geometry.area, np.zeros(len(lines))),
        panel_id=np.append(np.where(patches.of_shell < 0, -1, patches.of_shell + 1), np.full(len(lines), -1)),
        reason=reason,
        reasons=reasons,
        outline=np.stack([outline.start, outline.end], axis=1),
        outline_panel_id=outline.patch + 1,
        groups={
            name: np.append(each.shells, each.lines + len(shells)) for name, each in model.groups.items()
        },
    )
