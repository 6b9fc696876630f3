"""The mesh that results are drawn on."""

from collections.abc import Mapping

import numpy as np

from fepost.model import Model
from fepost.model.arrays import Ints
from fepost.panels.structure import Panels
from fepost.results.findings import ResultMesh


def result_mesh(
    model: Model, panels: Panels, members: Mapping[str, Ints], reason: Ints, reasons: tuple[str, ...]
) -> ResultMesh:
    """The model's shells and lines as cells, in its file's own coordinates.

    `members` holds each cell's panel, stiffener and pillar, as positions. `reason` is per cell too.
    """
    shells, lines, outline = model.shells, model.lines, panels.outline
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
        **{f"{kind}_id": np.where(at < 0, -1, at + 1).astype(np.int32) for kind, at in members.items()},
        reason=reason,
        reasons=reasons,
        outline=np.stack([outline.start, outline.end], axis=1),
        outline_panel_id=outline.patch + 1,
        groups=cell_groups(model),
    )


def cell_groups(model: Model) -> dict[str, Ints]:
    """The cells of each named group."""
    return {
        name: np.append(each.shells, each.lines + len(model.shells)) for name, each in model.groups.items()
    }
