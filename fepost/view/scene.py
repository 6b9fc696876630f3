"""All that the picture shows, as plain data that can be handed to another process."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from fepost.assess.fields import encode, rows_of
from fepost.assess.findings import STATUS_NAMES, Findings, Status
from fepost.model.arrays import Floats, Ints
from fepost.view import wording
from fepost.view.camera import ViewPoint, view_points
from fepost.view.colours import colour_band

_WORST = 10
_LABELS = 3
_MAX_OUTLINED = 40_000  # with more panels each is a few pixels wide, and its outline would cover it


@dataclass(frozen=True, eq=False, kw_only=True)
class Scene:
    """The shells by their corners, in a unit box. `singled_out` shells stay solid in the see-through view."""

    points: Floats
    corners: Ints  # (n, 4); a triangle repeats its first corner
    band: Ints  # position in `PALETTE`
    outline: Ints
    singled_out: Ints
    singled_out_outline: Ints
    singled_out_caption: str
    dots: Floats  # a point of each such panel, which shows even if the panel is under a pixel wide
    dot_band: Ints
    labels: dict[str, Floats]
    views: tuple[ViewPoint, ViewPoint]
    verdict: Status
    title: str
    subtitle: str
    footnote: str


def build_scene(findings: Findings) -> Scene:
    """The scene of a mesh that has at least one shell."""
    mesh, panels = findings.mesh, findings.panels
    count = len(mesh.shell_nodes)
    corners = np.where(mesh.shell_nodes[:, :4] < 0, mesh.shell_nodes[:, :1], mesh.shell_nodes[:, :4])
    # Graphics work in single precision, which a model far from the origin would exhaust.
    used = mesh.points[np.flatnonzero(np.bincount(corners.ravel()))]
    centre, size = (used.min(axis=0) + used.max(axis=0)) / 2, np.ptp(used, axis=0).max() or 1.0
    points = (mesh.points - centre) / size
    centroids = points[corners].mean(axis=1)

    row = rows_of(panels["panel"], mesh.panel_id[:count])
    status = np.append(encode(panels["status"], STATUS_NAMES).values, Status.NOT_ASSESSED)
    chosen, caption = np.flatnonzero(status == Status.FAIL), "failing panels"
    if not len(chosen):
        chosen, caption = np.flatnonzero(status == Status.PASS)[:_WORST], "highest utilisations"
    labels = {
        f"Panel {panels['panel'][each]}: {wording.utilisation_text(panels['utilisation'][each])}": np.mean(
            centroids[row == each], axis=0
        )
        for each in chosen[:_LABELS]
    }
    band = colour_band(np.append(panels["utilisation"], np.nan)[row], status[row])
    singled_out = np.flatnonzero(np.isin(row, chosen))
    dotted = singled_out[np.unique(row[singled_out], return_index=True)[1]]
    outlined = slice(None if len(panels["panel"]) <= _MAX_OUTLINED else 0)
    outline, outline_panel = mesh.outline[outlined], mesh.outline_panel_id[outlined]
    return Scene(
        points=points,
        corners=corners,
        band=band,
        outline=outline,
        singled_out=singled_out,
        dots=centroids[dotted],
        dot_band=band[dotted],
        singled_out_outline=outline[np.isin(outline_panel, panels["panel"][chosen])],
        singled_out_caption=f"See-through: {caption}" if len(chosen) else "See-through",
        labels=labels,
        views=view_points(centroids, mesh.area[:count], (used - centre) / size),
        verdict=findings.verdict,
        title=wording.verdict_text(findings),
        subtitle=wording.printable(f"{wording.basis_text(findings)}; {wording.coverage_text(findings)}"),
        footnote=wording.printable(_footnote(findings)),
    )


def _footnote(findings: Findings) -> str:
    parts = [Path(name).name for name in findings.basis.files[:1]]
    if lines := sum(gap.lines for gap in findings.gaps):
        parts.append(f"Not assessed and not drawn: {wording.counted(lines, 'line element')}")
    if findings.basis.warnings:
        parts.append(wording.counted(len(findings.basis.warnings), "warning"))
    return ". ".join([*parts, "See summary.txt for the assumptions."])
