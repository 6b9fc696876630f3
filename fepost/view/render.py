"""Renders a scene's views with VTK alone, which starts seconds sooner than PyVista.

May crash the process: see `fepost.view.picture`.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
import vtkmodules.vtkRenderingOpenGL2  # noqa: F401 (provides the render window)
from numpy.typing import NDArray
from vtkmodules import vtkRenderingCore as rendering
from vtkmodules.util.numpy_support import numpy_to_vtk, vtk_to_numpy
from vtkmodules.vtkCommonCore import vtkPoints, vtkUnsignedCharArray
from vtkmodules.vtkCommonDataModel import vtkCellArray, vtkPolyData

from fepost.model.arrays import Floats, Ints
from fepost.model.geometry import unit
from fepost.results.colours import INK, PALETTE, rgb_bytes
from fepost.view.camera import ViewPoint
from fepost.view.scene import Scene

# About 1.5 times the size on the sheet, which smooths the edges on any graphics driver.
_LARGE, _SMALL = (1650, 1320), (990, 630)
_MARGIN = 1.02
_GHOST = (213, 219, 225)
_RGB = rgb_bytes(PALETTE)
LIGHT_POSITION = (0.35, 0.8, 1.0)  # as seen from the camera
# Mostly ambient light: enough shading to show the form, too little to pass for another band.
PLATING_LIGHT: dict[str, Any] = {"ambient": 0.86, "diffuse": 0.16, "specular": 0.0}


@dataclass(frozen=True, eq=False)
class Shot:
    """One rendered view, and the pixel (column, row) that each of its labels points at."""

    pixels: NDArray[Any]
    caption: str
    labels: dict[str, Floats]


def outline_strength(edges: float) -> float:
    """Outlines fade as they crowd, or they would hide the colours."""
    return float(np.clip(120 / np.sqrt(edges + 1), 0.25, 0.75))


def render_views(scene: Scene) -> list[Shot]:
    """The large view, the opposite one, and the see-through view that shows panels hidden in both."""
    stage = _Stage(scene)
    above, below = scene.views
    plating = stage.add_plating(scene.corners, scene.band)
    stage.add_outline(scene.outline, outline_strength(len(scene.outline)))
    stage.add_members(scene.lines, scene.line_band)
    shots = [stage.shoot(above, _LARGE, above.caption, {}), stage.shoot(below, _SMALL, below.caption, {})]

    plating.SetVisibility(not len(scene.outline))
    ghost = np.where(_is_blank(stage.shoot(above, _SMALL, "", {}).pixels), 255, _GHOST).astype(np.uint8)
    stage.clear()
    stage.add_plating(scene.corners[scene.singled_out], scene.band[scene.singled_out])
    stage.add_outline(scene.singled_out_outline, 1.0)
    stage.add_members(scene.lines[scene.singled_out_lines], scene.line_band[scene.singled_out_lines])
    stage.add_dots(scene.dots, scene.dot_band)
    solid = stage.shoot(above, _SMALL, scene.singled_out_caption, scene.labels)
    stage.close()
    pixels = np.where(_is_blank(solid.pixels), ghost, solid.pixels)
    return [*shots, Shot(pixels, solid.caption, solid.labels)]


def _is_blank(pixels: NDArray[Any]) -> NDArray[Any]:
    return (pixels[..., :1] & pixels[..., 1:2] & pixels[..., 2:3]) == 255


class _Stage:
    """A window without a screen, which frames the whole scene in parallel projection."""

    def __init__(self, scene: Scene) -> None:
        self._points = scene.points
        self._framed = _own_points(scene.points, np.append(scene.corners, scene.lines))[0]
        self._lifts: list[tuple[rendering.vtkActor, int]] = []
        self._renderer, self._window = rendering.vtkRenderer(), rendering.vtkRenderWindow()
        self._renderer.SetBackground(1, 1, 1)
        self._renderer.GetActiveCamera().ParallelProjectionOn()
        light = rendering.vtkLight()
        light.SetLightTypeToCameraLight()
        light.SetPosition(*LIGHT_POSITION)
        self._renderer.AddLight(light)
        self._window.SetOffScreenRendering(True)
        self._window.SetMultiSamples(0)
        self._window.AddRenderer(self._renderer)

    def add_plating(self, corners: Ints, band: Ints) -> rendering.vtkActor:
        actor = self._add(self._points, corners, band, lift=0)
        look = actor.GetProperty()
        look.LightingOn()
        look.SetAmbient(PLATING_LIGHT["ambient"])
        look.SetDiffuse(PLATING_LIGHT["diffuse"])
        return actor

    def add_outline(self, edges: Ints, opacity: float) -> None:
        look = self._add(self._points, edges, None, lift=2).GetProperty()
        look.SetColor(*rgb_bytes((INK,))[0] / 255)
        look.SetOpacity(opacity)

    def add_members(self, edges: Ints, band: Ints) -> None:
        """Line elements, thinner as they crowd."""
        self._add(self._points, edges, band, lift=5).GetProperty().SetLineWidth(
            5 if len(edges) < 5_000 else 2
        )

    def add_dots(self, points: Floats, band: Ints) -> None:
        self._add(points, np.arange(len(points))[:, None], band, lift=0).GetProperty().SetPointSize(6)

    def clear(self) -> None:
        self._renderer.RemoveAllViewProps()
        self._lifts.clear()

    def close(self) -> None:
        self._window.Finalize()

    def shoot(self, view: ViewPoint, size: tuple[int, int], caption: str, labels: dict[str, Floats]) -> Shot:
        right = unit(np.cross(view.up, view.towards_eye))
        axes = np.array([right, np.cross(view.towards_eye, right)])
        on_screen = axes @ self._framed.T
        low, high = on_screen.min(axis=1), on_screen.max(axis=1)
        middle, per_pixel = (low + high) / 2, _MARGIN * ((high - low) / size).max() or 1.0
        camera = self._renderer.GetActiveCamera()
        camera.SetPosition(*middle @ axes + 3 * view.towards_eye)
        camera.SetFocalPoint(*middle @ axes)
        camera.SetViewUp(*axes[1])
        camera.SetParallelScale(per_pixel * size[1] / 2)
        camera.SetClippingRange(1.0, 5.0)
        # Lifted towards the eye, the lines cannot flicker in and out of the plating that they lie on.
        for actor, lift in self._lifts:
            actor.SetPosition(*lift * per_pixel * view.towards_eye)
        self._window.SetSize(*size)
        self._window.Render()
        pixels = vtkUnsignedCharArray()
        self._window.GetPixelData(0, 0, size[0] - 1, size[1] - 1, 1, pixels, 0)
        at = {
            text: (axes @ point - middle) / per_pixel * (1, -1) + np.divide(size, 2)
            for text, point in labels.items()
        }
        return Shot(vtk_to_numpy(pixels).reshape(size[1], size[0], 3)[::-1].copy(), caption, at)

    def _add(self, points: Floats, nodes: Ints, band: Ints | None, lift: int) -> rendering.vtkActor:
        """Unlit dots, lines or faces, by the number of nodes that each has. `lift` is in pixels."""
        actor = rendering.vtkActor()
        actor.GetProperty().LightingOff()
        if not len(nodes):
            return actor
        points, nodes = _own_points(points, nodes)
        data, places, cells = vtkPolyData(), vtkPoints(), vtkCellArray()
        places.SetData(numpy_to_vtk(points, deep=True))
        data.SetPoints(places)
        cells.SetData(nodes.shape[1], numpy_to_vtk(nodes.ravel(), deep=True))
        {1: data.SetVerts, 2: data.SetLines, 4: data.SetPolys}[nodes.shape[1]](cells)
        if band is not None:
            data.GetCellData().SetScalars(numpy_to_vtk(_RGB[band], deep=True))
        mapper = rendering.vtkPolyDataMapper()
        mapper.SetInputData(data)
        actor.SetMapper(mapper)
        self._renderer.AddActor(actor)
        self._lifts.append((actor, lift))
        return actor


def _own_points(points: Floats, nodes: Ints) -> tuple[Floats, Ints]:
    """Without the points that `nodes` do not use: the graphics library would copy them all for each actor."""
    is_used = np.zeros(len(points), bool)
    is_used[nodes] = True
    return points[is_used], (np.cumsum(is_used) - 1)[nodes]
