"""Renders a scene's views with PyVista. May crash the process: see `fepost.view.picture`."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pyvista as pv
from numpy.typing import NDArray

from fepost.model.arrays import Floats, Ints
from fepost.model.geometry import unit
from fepost.view.camera import ViewPoint
from fepost.view.colours import INK, PALETTE, rgb_bytes
from fepost.view.scene import Scene

# About 1.5 times the size on the sheet, which smooths the edges on any graphics driver.
_LARGE, _SMALL = (1650, 1320), (990, 630)
_MARGIN = 1.02
_GHOST = (213, 219, 225)
_RGB = rgb_bytes(PALETTE)
# Mostly ambient light: enough shading to show the form, too little to pass for another band.
PLATING_LIGHT: dict[str, Any] = {"ambient": 0.86, "diffuse": 0.16, "specular": 0.0}


@dataclass(frozen=True, eq=False)
class Shot:
    """One rendered view, and the pixel (column, row) that each of its labels points at."""

    pixels: NDArray[Any]
    caption: str
    labels: dict[str, Floats]


def new_plotter(size: tuple[int, int], off_screen: bool | None) -> pv.Plotter:
    """An empty plotter that owes nothing to the user's theme."""
    plotter = pv.Plotter(
        off_screen=off_screen, window_size=list(size), lighting="none", theme=pv.themes.Theme()
    )
    plotter.set_background("white")
    plotter.disable_anti_aliasing()
    plotter.enable_parallel_projection()
    plotter.add_light(pv.Light(position=(0.35, 0.8, 1.0), light_type="camera light"))
    return plotter


def outline_strength(edges: float) -> float:
    """Outlines fade as they crowd, or they would hide the colours."""
    return float(np.clip(120 / np.sqrt(edges + 1), 0.25, 0.75))


def render_views(scene: Scene) -> list[Shot]:
    """The large view, the opposite one, and the see-through view that shows panels hidden in both."""
    plotter = new_plotter(_LARGE, off_screen=True)
    used = scene.points[np.flatnonzero(np.bincount(np.append(scene.corners, scene.lines)))]
    above, below = scene.views

    def shoot(view: ViewPoint, size: tuple[int, int], caption: str, labels: dict[str, Floats]) -> Shot:
        right = unit(np.cross(view.up, view.towards_eye))
        axes = np.array([right, np.cross(view.towards_eye, right)])
        on_screen = used @ axes.T
        middle = (on_screen.min(axis=0) + on_screen.max(axis=0)) / 2
        per_pixel = _MARGIN * (np.ptp(on_screen, axis=0) / size).max() or 1.0
        plotter.render_window.SetSize(*size)  # setting `window_size` would render once more
        plotter.camera_position = [middle @ axes + 3 * view.towards_eye, middle @ axes, axes[1]]
        plotter.camera.parallel_scale = per_pixel * size[1] / 2
        plotter.camera.clipping_range = (1.0, 5.0)
        # Lifted towards the eye, the lines cannot flicker in and out of the plating that they lie on.
        lines.position = 2 * per_pixel * view.towards_eye
        members.position = 5 * per_pixel * view.towards_eye
        plotter.render()
        at = {
            text: (axes @ point - middle) / per_pixel * (1, -1) + np.divide(size, 2)
            for text, point in labels.items()
        }
        return Shot(plotter.screenshot(return_img=True), caption, at)

    plating = _add_plating(plotter, scene.points, scene.corners, scene.band)
    strength = outline_strength(len(scene.outline))
    lines = _add_lines(plotter, scene.points, scene.outline, color=INK, opacity=strength)
    members = _add_members(plotter, scene.points, scene.lines, scene.line_band)
    shots = [shoot(above, _LARGE, above.caption, {}), shoot(below, _SMALL, below.caption, {})]

    plating.visibility = not len(scene.outline)
    ghost = np.where(_is_blank(shoot(above, _SMALL, "", {}).pixels), 255, _GHOST).astype(np.uint8)
    plating.visibility = lines.visibility = members.visibility = False
    chosen = scene.singled_out
    _add_plating(plotter, scene.points, scene.corners[chosen], scene.band[chosen])
    lines = _add_lines(plotter, scene.points, scene.singled_out_outline, color=INK)
    chosen = scene.singled_out_lines
    members = _add_members(plotter, scene.points, scene.lines[chosen], scene.line_band[chosen])
    if len(scene.dots):
        colours = _RGB[scene.dot_band]
        plotter.add_points(scene.dots, scalars=colours, rgb=True, point_size=6, lighting=False)
    solid = shoot(above, _SMALL, scene.singled_out_caption, scene.labels)
    plotter.close()
    pixels = np.where(_is_blank(solid.pixels), ghost, solid.pixels)
    return [*shots, Shot(pixels, solid.caption, solid.labels)]


def _is_blank(pixels: NDArray[Any]) -> NDArray[Any]:
    return pixels.min(axis=2, keepdims=True) == 255


def _add_plating(plotter: pv.Plotter, points: Floats, corners: Ints, band: Ints) -> pv.Actor:
    if not len(corners):
        return pv.Actor()
    surface = pv.PolyData.from_regular_faces(points, corners)
    surface.cell_data["colour"] = _RGB[band]
    return plotter.add_mesh(surface, scalars="colour", rgb=True, **PLATING_LIGHT)


def _add_members(plotter: pv.Plotter, points: Floats, edges: Ints, band: Ints) -> pv.Actor:
    """Line elements, thinner as they crowd."""
    width = 5 if len(edges) < 5_000 else 2
    return _add_lines(plotter, points, edges, width, scalars=_RGB[band], rgb=True, preference="cell")


def _add_lines(plotter: pv.Plotter, points: Floats, edges: Ints, width: int = 1, **style: Any) -> pv.Actor:
    if not len(edges):
        return pv.Actor()
    lines = pv.PolyData(points, lines=np.column_stack([np.full(len(edges), 2), edges]).ravel())
    return plotter.add_mesh(lines, line_width=width, lighting=False, **style)
