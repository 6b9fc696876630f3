"""The way into the viewer: its window, or a screenshot of one view."""

import os
from pathlib import Path

from fepost.model import InputError
from fepost.results.findings import Findings
from fepost.system.staging import Inputs, staged_file
from fepost.view.picture import Drawing
from fepost.view.viewer.review import Review
from fepost.view.viewer.view import View, parse_clip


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
    folder: str = "DIR",
) -> None:
    """Open the viewer's window, or with `screenshot` write that view as a PNG file instead.

    `clip` is the part to keep, in mm, such as `"z<1300"`. `hotspot` counts from 1, and `member` is named as
    for `fepost explain`, whose command line quotes `folder`.
    Raises `InputError` for a wrong choice, and `PictureError` without graphics.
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
    if screenshot is None:
        from fepost.view.viewer.stage import new_plotter, require_display
        from fepost.view.viewer.window import Viewer

        backend = require_display()
        Viewer(plotter := new_plotter(), review, view)
        plotter.show(jupyter_backend=backend)
        return
    path = Path(screenshot)
    if path.suffix.lower() != ".png":
        raise InputError("a screenshot is a PNG file", file=path, remedy="End its name with .png.")
    inputs: Inputs = [*findings.basis.files, findings.working.cases.path]
    with staged_file(path, inputs) as draft, Drawing((review.frame(view), review.pose(view))) as picture:
        picture.save(draft)
