"""Opens the viewer, or has one view of it drawn."""

import os
import sys
from pathlib import Path
from typing import TYPE_CHECKING

from fepost.model import InputError
from fepost.results.findings import Findings
from fepost.system.staging import Inputs, staged_file
from fepost.view.picture import draw_in_child, require_graphics
from fepost.view.viewer.review import Review
from fepost.view.viewer.view import View, parse_clip

if TYPE_CHECKING:
    import pyvista as pv


def plot_findings(
    findings: Findings,
    *,
    field: str = "utilisation",
    case: str | int | None = None,
    threshold: float | None = None,
    group: str | None = None,
    hotspot: int | None = None,
    clip: str | None = None,
    member: str | int | None = None,
    below: bool = False,
    screenshot: str | os.PathLike[str] | None = None,
    show: bool = True,
    folder: str = "DIR",
) -> "pv.Plotter | None":
    """Open the viewer's window, or with `screenshot` write that view as a PNG file instead.

    `clip` is the part to keep, in mm, such as `"z<1300"`. `hotspot` counts from 1, and `member` is named as
    for `fepost explain`, whose command line quotes `folder`. With `show=False` and no `screenshot`,
    the plotter is returned. Raises `InputError` for a wrong choice, and `PictureError` without graphics.
    """
    review = Review(findings, folder)
    view = View(
        field=field,
        case=None if case is None else str(case),
        threshold=threshold,
        group=group,
        clip=None if clip is None else parse_clip(clip),
        below=below,
    )
    view = review.opening(view, hotspot, member)
    if screenshot is not None:
        _save(review, view, Path(screenshot), [*findings.basis.files, findings.working.cases.path])
        return None

    import pyvista as pv

    from fepost.view.viewer.window import Viewer

    in_notebook = pv.global_theme.notebook or "ipykernel" in sys.modules
    require_graphics(window=show and not (pv.OFF_SCREEN or in_notebook))
    plotter = Viewer(review, view).stage.plotter
    if not show:
        return plotter
    # A notebook's live backends redraw the scene themselves, and would drop the legend and the basis.
    plotter.show(jupyter_backend="static" if in_notebook else None)
    return None


def _save(review: Review, view: View, path: Path, inputs: Inputs) -> None:
    if path.suffix.lower() != ".png":
        raise InputError("a screenshot is a PNG file", file=path, remedy="End its name with .png.")
    with staged_file(path, inputs) as draft:
        draw_in_child((review.frame(view), review.pose(view)), draft)
