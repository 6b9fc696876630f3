"""Draws a result mesh from its cell arrays, in the colours of every other picture."""

import sys
from contextlib import closing
from itertools import cycle, pairwise
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np
import pyvista as pv

from fepost.model import InputError
from fepost.plugin.result_arrays import cell_arrays, code_names, field_texts
from fepost.results import wording
from fepost.results.colours import BAND_TOPS, NOT_ASSESSED, PALETTE, colour_band
from fepost.results.hotspots import checked_threshold
from fepost.system.staging import staged_file
from fepost.view.picture import require_graphics

_SIZE = (1400, 900)
_INK = "#16222e"
_BANDS = (
    *(f"{low:.1f} - {high:.1f}" for low, high in pairwise((0, *BAND_TOPS))),
    f"over {BAND_TOPS[-1]}",
    "not assessed",
)
_CATEGORIES = (
    "#4477aa",
    "#ee6677",
    "#228833",
    "#ccbb44",
    "#66ccee",
    "#aa3377",
    "#ee7733",
    "#332288",
    "#44aa99",
    "#663300",
)
_BAR = {"vertical": True, "position_x": 0.92, "position_y": 0.15, "height": 0.6, "width": 0.04}
_BAR_TEXT = {"title": "", "color": _INK, "label_font_size": 16}


def plot_mesh(
    mesh: pv.DataSet, field: str, threshold: float | None, screenshot: str | PathLike[str] | None
) -> None:
    """Show the picture, or write it to `screenshot`."""
    utilisation, status = cell_arrays(mesh, "utilisation", "status").values()
    values = np.asarray(mesh.cell_data.get(field, ()))
    if values.shape != utilisation.shape or values.dtype.kind not in "iuf":
        raise InputError(f"there is no field `{field}`", remedy=f"Choose from {', '.join(mesh.cell_data)}.")
    path = None if screenshot is None else Path(screenshot)
    if path and (path.suffix.lower() != ".png" or path.is_dir() or not path.parent.is_dir()):
        raise InputError(
            "no picture can be written here", file=path, remedy="Name a .png in an existing folder."
        )
    # What is not assessed is never faded: it has not been shown to lie under the threshold.
    is_faint = utilisation <= (-np.inf if threshold is None else checked_threshold(threshold))
    in_notebook = "ipykernel" in sys.modules
    require_graphics(window=not (path or pv.OFF_SCREEN or in_notebook))

    legend: list[tuple[str, str]] = []
    if field == "utilisation":
        values, legend = colour_band(utilisation, status), list(zip(_BANDS, PALETTE, strict=True))
    elif field_texts(mesh, f"{field}_names"):
        codes = np.unique(values[values >= 0])
        legend = list(zip(map(wording.printable, code_names(mesh, field, codes)), cycle(_CATEGORIES)))
        values = np.where(values < 0, np.nan, np.searchsorted(codes, values))
    grid = mesh.cast_to_unstructured_grid().copy(deep=False)
    grid.clear_data()
    grid.cell_data["shown"] = values.astype(float)

    plotter = pv.Plotter(off_screen=True if path else None, window_size=_SIZE)
    plotter.set_background("white")
    if is_faint.any():
        plotter.add_mesh(grid.extract_cells(is_faint), color="#d5dbe1", opacity=0.15)
    if not is_faint.all():
        _add_cells(plotter, grid.extract_cells(~is_faint), legend)
    plotter.add_text(_title(mesh, field, threshold), position=(15, _SIZE[1] - 90), font_size=9, color=_INK)
    plotter.add_axes(color=_INK)
    if path:
        with closing(plotter), staged_file(path, field_texts(mesh, "files")) as draft:
            plotter.screenshot(draft)
    else:
        plotter.show(jupyter_backend="static" if in_notebook else None)  # the others drop the title


def _add_cells(plotter: pv.Plotter, cells: pv.DataSet, legend: list[tuple[str, str]]) -> None:
    """With a `legend` of names and colours, the values are positions in it."""
    style: dict[str, Any] = {"cmap": "viridis", "scalar_bar_args": _BAR | _BAR_TEXT}
    if legend:
        colours = [colour for _, colour in legend]
        style = {"cmap": colours, "clim": (-0.5, len(legend) - 0.5), "show_scalar_bar": False}
    plotter.add_mesh(
        cells, scalars="shown", nan_color=NOT_ASSESSED, line_width=3, ambient=0.75, diffuse=0.25, **style
    )
    step = min(26, (_SIZE[1] - 160) // max(len(legend), 1))
    for row, (name, colour) in enumerate(legend):
        height = _SIZE[1] - 140 - row * step
        swatch = plotter.add_text("MM", position=(15, height), font_size=8, color=colour)
        swatch.prop.background_color, swatch.prop.background_opacity = colour, 1.0
        plotter.add_text(name, position=(55, height), font_size=8, color=_INK)


def _title(mesh: pv.DataSet, field: str, threshold: float | None) -> str:
    """What is shown and what it rests on, as far as the field data still tells."""
    cases = "".join(f", load case {each}" for each in field_texts(mesh, "load_case"))
    lines = [field + cases + ("" if threshold is None else f"; faint: utilisation up to {threshold:g}")]
    lines.append(", ".join(field_texts(mesh, "rules_title") + field_texts(mesh, "criterion")))
    if "coverage" in mesh.field_data:
        verdict = "".join(f"{each}; " for each in field_texts(mesh, "verdict"))
        share = wording.percent(float(mesh.field_data["coverage"][0]))
        lines.append(f"Whole model, all cases: {verdict}{share} of the shell area is assessed")
    return "\n".join(map(wording.printable, lines))
