"""A result mesh as a frame of the viewer, told from its cells and fields alone."""

from dataclasses import replace
from itertools import pairwise
from os import PathLike
from pathlib import Path

import numpy as np
import pyvista as pv

from fepost.model import InputError
from fepost.model.arrays import Floats, Ints
from fepost.model.geometry import norm
from fepost.plugin.result_arrays import bare_grid, cell_arrays, code_names, field_texts
from fepost.results import wording
from fepost.results.colours import RISING, rgb_bytes
from fepost.results.fields import Field
from fepost.results.findings import STATUS_NAMES, Status
from fepost.results.hotspots import checked_threshold, sharing_an_edge
from fepost.system.staging import staged_file
from fepost.view.camera import Pose, view_points
from fepost.view.figure import unit_box
from fepost.view.picture import require_graphics
from fepost.view.viewer.fields import FIELDS, Bands, colour_cells
from fepost.view.viewer.frame import Captions, Frame
from fepost.view.viewer.stage import Stage, frame_png, new_plotter, require_display


def plot_mesh(
    mesh: pv.DataSet, field: str, threshold: float | None, screenshot: str | PathLike[str] | None
) -> None:
    """Show the picture in a window, or write it to `screenshot`."""
    frame, pose = mesh_frame(mesh, field, threshold)
    if screenshot is None:
        backend = require_display()
        Stage(plotter := new_plotter(), frame, pose)
        plotter.show(jupyter_backend=backend)
        return
    path = Path(screenshot)
    if path.suffix.lower() != ".png" or path.is_dir() or not path.parent.is_dir():
        remedy = "Name a .png in an existing folder."
        raise InputError("no picture can be written here", file=path, remedy=remedy)
    require_graphics(window=False)
    with staged_file(path, field_texts(mesh, "files")) as draft:
        draft.write_bytes(frame_png(frame, pose))


def mesh_frame(mesh: pv.DataSet, field: str, threshold: float | None) -> tuple[Frame, Pose]:
    """The mesh in the colours of one field, and the camera on it. Up to `threshold` it is a ghost."""
    utilisation, status = cell_arrays(mesh, "utilisation", "status").values()
    title, bands = _colours(mesh, field, status)
    points, nodes, size, cell = _simplices(mesh)
    centre, extent = unit_box(points)
    points = (points - centre) / extent

    # What is not assessed is never faint: it has not been shown to lie under the threshold.
    is_faint = utilisation[cell] <= (-np.inf if threshold is None else checked_threshold(threshold))
    faces, lines, dots = (np.flatnonzero((size == count) & ~is_faint) for count in (3, 2, 1))
    cells = cell[np.concatenate([faces, lines, dots])]
    panel = np.asarray(mesh.cell_data.get("panel_id", np.arange(mesh.n_cells)))[cell]
    faint = (size == 3) & is_faint
    frame = Frame(
        points=points,
        cells=cells,
        corners=nodes[faces],
        lines=nodes[lines, :2],
        dots=points[nodes[dots, 0]],
        rgb=rgb_bytes(bands.colours)[bands.of_cell[cells]],
        is_bold=status[cell[lines]] == Status.FAIL,
        outline=_outline(nodes[faces], panel[faces]),
        ghost=np.vstack([_outline(nodes[faint], panel[faint]), nodes[(size == 2) & is_faint, :2]]),
        captions=_captions(mesh, title, bands, threshold),
    )
    a, b, c = corners = points[nodes.T]
    area, twice = norm(np.cross(b - a, c - a)), np.tile(points, (2, 1))  # one point alone has no spread
    return frame, view_points(corners.mean(axis=0), area, twice)[0]


def _simplices(mesh: pv.DataSet) -> tuple[Floats, Ints, Ints, Ints]:
    """Cells of any type as triangles, lines and dots: points, then each one's three nodes, size and cell."""
    if not mesh.n_cells:
        return np.zeros((1, 3)), np.empty((0, 3), int), np.empty(0, int), np.empty(0, int)
    parts = bare_grid(mesh).extract_surface(algorithm=None).cast_to_unstructured_grid().triangulate()
    offsets = np.asarray(parts.GetCells().GetOffsetsArray())
    size = np.diff(offsets)
    nodes = parts.cell_connectivity[offsets[:-1, None] + np.minimum(np.arange(3), size[:, None] - 1)]
    return np.asarray(parts.points, float), nodes, size, np.asarray(parts.cell_data["cell"])


def _colours(mesh: pv.DataSet, name: str, status: Ints) -> tuple[str, Bands]:
    """The title and bands of a field: the viewer's own, if it knows the field."""
    values = np.asarray(mesh.cell_data.get(name, ()))
    if values.shape != status.shape or values.dtype.kind not in "iuf":
        raise InputError(f"there is no field `{name}`", remedy=f"Choose from {', '.join(mesh.cell_data)}.")
    known = [each for each in FIELDS.values() if each.array == name]
    is_coded = values.dtype.kind == "i" and (known or field_texts(mesh, f"{name}_names"))
    names = code_names(mesh, name, np.arange(values.max(initial=-1) + 1)) if is_coded else ()
    field, bands = Field(values, tuple(names)), FIELDS["mode"].bands if is_coded else _equal_steps
    colouring = known[0] if known else replace(FIELDS["thickness"], array=name, title=name, bands=bands)
    return colouring.title, colour_cells(colouring, {"status": Field(status), name: field})[0]


def _equal_steps(field: Field) -> Bands:
    edges = np.histogram_bin_edges(field.values[np.isfinite(field.values)], len(RISING))[::-1]
    band = np.where(np.isnan(field.values), -1, np.digitize(field.values, edges[1:-1]))
    return Bands(band, RISING[::-1], tuple(f"{low:.4g} to {high:.4g}" for high, low in pairwise(edges)))


def _outline(triangles: Ints, panel: Ints) -> Ints:
    """The edges that no two triangles of one panel share."""
    edges = triangles[:, [0, 1, 1, 2, 2, 0]].reshape(-1, 2)
    pairs = np.array(sharing_an_edge(edges, np.arange(len(edges))))
    return np.delete(edges, pairs[:, np.equal(*panel[pairs // 3])], axis=0)


def _captions(mesh: pv.DataSet, title: str, bands: Bands, threshold: float | None) -> Captions:
    """What is shown and what it rests on, as far as the field data still tells."""
    verdict = "".join(field_texts(mesh, "verdict"))
    outcome = [verdict] if verdict else []
    if "coverage" in mesh.field_data:
        outcome.append(f"{wording.percent(mesh.field_data['coverage'][0])} of the shell area is assessed")
    labels = (label.removesuffix(": click to see which") for label in bands.labels)
    return Captions(
        verdict=Status(STATUS_NAMES.index(verdict)) if verdict in STATUS_NAMES else Status.NOT_ASSESSED,
        title=f"Whole model, all cases: {'; '.join(outcome)}" if outcome else "",
        basis=", ".join(field_texts(mesh, "rules_title") + field_texts(mesh, "criterion")),
        showing="".join(f"Load case {each}" for each in field_texts(mesh, "load_case")),
        hidden="" if threshold is None else f"Faint: utilisation up to {threshold:g}.",
        legend_title=title,
        legend=tuple(zip(bands.colours, labels, strict=True)),
        is_review=False,
    )
