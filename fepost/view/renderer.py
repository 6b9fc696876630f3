"""The one renderer: the actors, light and camera of every picture and window.

It needs VTK alone, which starts sooner than PyVista. Drawing may crash: see `fepost.view.picture`.
"""

import numpy as np
import vtkmodules.vtkRenderingFreeType  # provides the lettering
import vtkmodules.vtkRenderingOpenGL2  # noqa: F401 (provides the render window)
from vtkmodules import vtkRenderingCore as rendering
from vtkmodules.util.numpy_support import numpy_to_vtk
from vtkmodules.vtkCommonCore import vtkPoints
from vtkmodules.vtkCommonDataModel import vtkCellArray, vtkPolyData

from fepost.model.arrays import Floats, Ints
from fepost.model.geometry import unit
from fepost.results.colours import CREST, GHOST, INK, RECTANGLE, SELECTED, TROUGH, rgb_bytes
from fepost.view.camera import Pose
from fepost.view.faces import own_points
from fepost.view.figure import Figure

_LARGE = 200_000  # cells
_DISTANCE = 6.0  # of the eye from the model, which is 1 across
_CLEAR = 2.0  # a shift that puts the marks before the whole model, and the ghost behind it


class _Layer:
    """One actor. It is shifted towards the eye by `lift` pixels, or lines would flicker in the plating."""

    def __init__(self, lift: float, width: float = 1, colour: str = INK, shift: float = 0) -> None:
        self.actor, self.lift, self.shift = rendering.vtkActor(), lift, shift
        self.actor.SetMapper(rendering.vtkPolyDataMapper())
        self.look = self.actor.GetProperty()
        self.look.LightingOff()
        self.look.SetColor(*rgb_bytes((colour,))[0] / 255)
        self.look.SetLineWidth(width)
        self.look.SetPointSize(width)
        self._points: Floats | None = None
        self._nodes: Ints = np.empty(0, int)
        self._rgb = self._nodes

    def fill(self, points: Floats, nodes: Ints, rgb: Ints | None = None) -> None:
        """Hold these dots, lines or faces. What is unchanged is not sent to the graphics card again."""
        mapper = self.actor.GetMapper()
        if is_new := points is not self._points or not np.array_equal(nodes, self._nodes):
            mapper.SetInputData(_poly_data(*own_points(points, nodes)))
            self._points, self._nodes = points, nodes
        if rgb is not None and (is_new or not np.array_equal(rgb, self._rgb)):
            mapper.GetInput().GetCellData().SetScalars(numpy_to_vtk(rgb, deep=True))
            self._rgb = rgb

    def place(self, places: Floats, rgb: Ints | None = None) -> None:
        """Hold dots (n, 1, 3) or lines (n, 2, 3) that are given by their coordinates."""
        self.fill(places.reshape(-1, 3), np.arange(places.size // 3).reshape(places.shape[:2]), rgb)


class Renderer:
    """Figures in parallel projection, in a viewport of a window that somebody else owns.

    `viewport` is a `vtkRenderer`, such as a plotter's. Unless `is_still`, lines adapt to zoom and motion.
    """

    def __init__(self, viewport: rendering.vtkRenderer, figure: Figure, *, is_still: bool = False) -> None:
        self.viewport, self._is_still = viewport, is_still
        viewport.SetBackground(1, 1, 1)
        viewport.GetActiveCamera().ParallelProjectionOn()
        light = rendering.vtkLight()
        light.SetLightTypeToCameraLight()
        light.SetPosition(0.35, 0.8, 1.0)
        viewport.RemoveAllLights()
        viewport.AddLight(light)

        self._plating, self._outline, self._dots = _Layer(0), _Layer(3), _Layer(0, 6)
        self._ghost, self._thin, self._bold = _Layer(0, 1, GHOST, -_CLEAR), _Layer(2, 4), _Layer(5, 6)
        self._edges, self._rectangle = _Layer(0, 7, SELECTED, _CLEAR), _Layer(2, 2, RECTANGLE, _CLEAR)
        # A light line on a dark one shows on every colour of the plating.
        self._under, self._contours = _Layer(-4, 4, INK, _CLEAR), _Layer(-2, 2, INK, _CLEAR)
        lines = (self._ghost, self._outline, self._thin, self._bold, self._edges, self._rectangle)
        self._layers = (self._plating, *lines, self._under, self._contours, self._dots)
        # Mostly ambient light: enough shading to show the form, too little to pass for another band.
        self._plating.look.LightingOn()
        self._plating.look.SetAmbient(0.86)
        self._plating.look.SetDiffuse(0.16)
        self._letters = [_letter(text) for text in "xy"]
        for actor in (*(layer.actor for layer in self._layers), *self._letters):
            viewport.AddViewProp(actor)
        self.show(figure)
        viewport.AddObserver("StartEvent", self._before_render)

    def show(self, figure: Figure) -> None:
        """Draw this figure from the window's next rendering on. The camera stays."""
        self._figure, points, is_bold = figure, figure.points, figure.is_bold
        plating, lines, dots = np.split(figure.rgb, np.cumsum([len(figure.corners), len(figure.lines)]))
        self._plating.fill(points, figure.corners, plating)
        self._thin.fill(points, figure.lines[~is_bold], lines[~is_bold])
        self._bold.fill(points, figure.lines[is_bold], lines[is_bold])
        self._dots.place(figure.dots[:, None], dots)
        self._outline.fill(points, figure.outline)
        self._ghost.fill(points, figure.ghost)
        self._edges.place(figure.marks.edges)
        self._rectangle.place(figure.marks.rectangle)
        self._under.place(figure.marks.contours)
        self._contours.place(figure.marks.contours, rgb_bytes((TROUGH, CREST))[1 * figure.marks.is_crest])
        for at, letter in enumerate(self._letters):
            letter.SetVisibility(at < len(figure.marks.tips))
            if letter.GetVisibility():
                letter.GetPositionCoordinate().SetValue(*figure.marks.tips[at])

    def aim(self, pose: Pose, margin: float = 1.06) -> None:
        """Turn the camera to the pose, and fit its points into the viewport."""
        right = unit(np.cross(pose.up, pose.towards_eye))
        axes = np.array([right, np.cross(pose.towards_eye, right), pose.towards_eye])
        seen = axes @ pose.fit.T
        low, high = seen.min(axis=1), seen.max(axis=1)
        middle, size = (low + high) / 2 @ axes, np.maximum(self.viewport.GetSize(), 1)
        camera = self.viewport.GetActiveCamera()
        camera.SetPosition(*middle + _DISTANCE * pose.towards_eye)
        camera.SetFocalPoint(*middle)
        camera.SetViewUp(*axes[1])
        camera.SetParallelScale(margin * size[1] / 2 * ((high - low)[:2] / size).max() or 1.0)

    def in_window(self, points: Floats) -> Floats:
        """The points in pixels: right of and above the window's corner, and nearer than the focal point."""
        camera = self.viewport.GetActiveCamera()
        axes = np.reshape(camera.GetViewTransformMatrix().GetData(), (4, 4))[:3, :3]
        centre = np.add(self.viewport.GetOrigin(), np.divide(self.viewport.GetSize(), 2))
        return (points - camera.GetFocalPoint()) @ axes.T / self._per_pixel() + np.append(centre, 0)

    def _per_pixel(self) -> float:
        return 2 * self.viewport.GetActiveCamera().GetParallelScale() / max(self.viewport.GetSize()[1], 1)

    def _before_render(self, *_: object) -> None:
        camera, per_pixel, figure = self.viewport.GetActiveCamera(), self._per_pixel(), self._figure
        towards_eye = np.array(camera.GetViewPlaneNormal())
        for layer in self._layers:
            layer.actor.SetPosition(*(layer.lift * per_pixel + layer.shift) * towards_eye)
        distance = towards_eye @ camera.GetPosition()
        camera.SetClippingRange(distance - _CLEAR - 1.5, distance + _CLEAR + 1.5)
        # Outlines and line elements fade as they crowd, or they would hide the plating.
        crowd = len(figure.outline) * (1.0 if self._is_still else min(1.0, 700 * per_pixel) ** 2)
        self._outline.look.SetOpacity(np.clip(120 / np.sqrt(crowd + 1), 0.25, 0.75))
        if self._is_still:
            self._bold.look.SetLineWidth(5 if len(figure.lines) < 5_000 else 2)
            return
        self._thin.look.SetLineWidth(4 if crowd < 40_000 else 1)
        # A large model turns faster without them. VTK asks for a higher rate during a drag.
        is_hurried = len(figure.rgb) > _LARGE and self.viewport.GetRenderWindow().GetDesiredUpdateRate() > 1
        self._thin.actor.SetVisibility(not is_hurried)
        self._ghost.actor.SetVisibility(not is_hurried)
        self._outline.actor.SetVisibility(not is_hurried and crowd < 400_000)


def _poly_data(points: Floats, nodes: Ints) -> vtkPolyData:
    data, places, cells = vtkPolyData(), vtkPoints(), vtkCellArray()
    places.SetData(numpy_to_vtk(points, deep=True))
    data.SetPoints(places)
    if len(nodes):
        cells.SetData(nodes.shape[1], numpy_to_vtk(nodes.ravel(), deep=True))
        {1: data.SetVerts, 2: data.SetLines}.get(nodes.shape[1], data.SetPolys)(cells)
    return data


def _letter(text: str) -> rendering.vtkTextActor:
    letter = rendering.vtkTextActor(input=f" {text} ", visibility=False)
    letter.GetPositionCoordinate().SetCoordinateSystemToWorld()
    style = rendering.vtkTextProperty(font_size=16, bold=True, color=rgb_bytes((RECTANGLE,))[0] / 255)
    style.SetJustificationToCentered()
    style.SetVerticalJustificationToCentered()
    style.SetBackgroundColor(1, 1, 1)
    style.SetBackgroundOpacity(0.85)
    letter.SetTextProperty(style)
    return letter
