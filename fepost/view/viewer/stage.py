"""Draws frames with PyVista. The actors are made once; a frame only swaps their cells and colours."""

import io
from typing import Any

import numpy as np
import pyvista as pv
from numpy.typing import NDArray
from PIL import Image
from vtkmodules.vtkRenderingCore import vtkActor2D, vtkImageMapper, vtkRenderer, vtkTextActor

from fepost.model.arrays import Floats, Ints
from fepost.model.geometry import unit
from fepost.results.colours import INK, RECTANGLE, SELECTED
from fepost.view.render import LIGHT_POSITION, PLATING_LIGHT, outline_strength
from fepost.view.viewer import boards
from fepost.view.viewer.frame import Frame, Pose

WINDOW_SIZE = (1400, 860)
_LARGE = 200_000  # cells
_DISTANCE = 6.0  # of the eye from the model, which is 1 across
_ON_TOP = 2.0  # a shift that puts the marks before the whole model, and the ghost behind it


def new_plotter(size: tuple[int, int], off_screen: bool | None) -> pv.Plotter:
    """An empty plotter that owes nothing to the user's theme."""
    plotter = pv.Plotter(
        off_screen=off_screen, window_size=list(size), lighting="none", theme=pv.themes.Theme()
    )
    plotter.set_background("white")
    plotter.disable_anti_aliasing()
    plotter.enable_parallel_projection()
    plotter.add_light(pv.Light(position=LIGHT_POSITION, light_type="camera light"))
    return plotter


class _Layer:
    """One actor. Lines are lifted towards the eye by `lift` pixels, or they would flicker in the plating."""

    def __init__(self, plotter: pv.Plotter, points: Floats, lift: float, **style: Any) -> None:
        self.data, self.lift = pv.PolyData(), lift
        self.data.points = points
        mapper = pv.DataSetMapper(self.data)
        mapper.SetColorModeToDirectScalars()
        mapper.SetScalarModeToUseCellData()
        self.actor = pv.Actor(mapper=mapper)
        for name, value in style.items():
            setattr(self.actor.prop, name, value)
        plotter.renderer.AddActor(self.actor)
        self._cells: Ints | None = None
        self._rgb: Ints | None = None

    def fill(self, cells: Ints, rgb: Ints | None = None) -> None:
        """Only what has changed is touched, since that is sent to the graphics card again."""
        if self._cells is None or not np.array_equal(cells, self._cells):
            array = pv.CellArray.from_regular_cells(cells, deep=True) if len(cells) else pv.CellArray()
            (self.data.SetLines if cells.shape[1] == 2 else self.data.SetPolys)(array)
            self.data.DeleteCells()
            self._cells, self._rgb = cells, None
        if rgb is not None and (self._rgb is None or not np.array_equal(rgb, self._rgb)):
            self.data.GetCellData().SetScalars(pv.convert_array(rgb, name="colour", deep=True))
            self._rgb = rgb
        self.actor.mapper.SetScalarVisibility(rgb is not None)

    def draw(self, segments: Floats) -> None:
        self.data.points = segments.reshape(-1, 3)
        self.fill(np.arange(2 * len(segments)).reshape(-1, 2))


class _Pane:
    """A picture in a part of the window that is its own."""

    def __init__(self, plotter: pv.Plotter) -> None:
        self._mapper, self.renderer, actor = vtkImageMapper(), vtkRenderer(), vtkActor2D()
        self._mapper.SetColorWindow(255)
        self._mapper.SetColorLevel(127.5)
        actor.SetMapper(self._mapper)
        self.renderer.AddViewProp(actor)
        self.renderer.InteractiveOff()
        plotter.render_window.AddRenderer(self.renderer)

    def hang(self, pixels: NDArray[Any], left: int, bottom: int, window: tuple[int, int]) -> None:
        height, width = pixels.shape[:2]
        image = pv.ImageData(dimensions=(width, height, 1))
        image.point_data["colour"] = pixels[::-1].reshape(-1, 3)
        self._mapper.SetInputData(image)
        self.renderer.SetViewport(*np.divide((left, bottom, left + width, bottom + height), window * 2))


class Stage:
    """The model in parallel projection, with the boards round it."""

    def __init__(self, frame: Frame, pose: Pose, *, off_screen: bool | None = None) -> None:
        self.plotter = plotter = new_plotter(WINDOW_SIZE, off_screen)
        self._renderer, self._window = plotter.renderer, plotter.render_window

        def lines(lift: float, width: float, colour: str = INK) -> _Layer:
            return _Layer(plotter, frame.points, lift, line_width=width, color=colour, lighting=False)

        self._plating = _Layer(plotter, frame.points, 0, lighting=True, **PLATING_LIGHT)
        self._ghost, self._outline = lines(0, 1, "#d5dbe1"), lines(3, 1)
        self._thin, self._bold = lines(2, 4), lines(5, 6)
        self._marks = lines(0, 7, SELECTED), lines(2, 2, RECTANGLE), lines(2, 2, RECTANGLE)
        self._layers = (self._ghost, self._outline, self._thin, self._bold, *self._marks)
        self._labels = [self._add_label(text) for text in "xy"]
        self._panes = [_Pane(plotter) for _ in range(3)]
        self._laid_out = (0, 0)
        self.show(frame)
        self.aim(pose)
        plotter.add_axes(color=INK, viewport=(0, 0, 0.14, 0.18))
        self._window.AddObserver("StartEvent", self._before_render)

    def show(self, frame: Frame) -> None:
        """Take a new frame; the camera stays."""
        self.frame = frame
        plating, lines = np.split(frame.rgb, [len(frame.corners)])
        self._plating.fill(frame.corners, plating)
        self._thin.fill(frame.lines[~frame.is_bold], lines[~frame.is_bold])
        self._bold.fill(frame.lines[frame.is_bold], lines[frame.is_bold])
        self._outline.fill(frame.outline)
        self._ghost.fill(frame.ghost)
        for layer, segments in zip(self._marks, frame.marks, strict=False):
            layer.draw(segments)
        for at, label in enumerate(self._labels):
            label.SetVisibility(at < len(frame.marks.tips))
            if label.GetVisibility():
                label.GetPositionCoordinate().SetValue(*frame.marks.tips[at])
        self._lay_out()

    def aim(self, pose: Pose) -> None:
        """Fit the pose's points into the window."""
        right = unit(np.cross(pose.up, pose.towards_eye))
        axes = np.array([right, np.cross(pose.towards_eye, right), pose.towards_eye])
        seen = pose.fit @ axes.T
        middle = (seen.min(axis=0) + seen.max(axis=0)) / 2 @ axes
        size = np.maximum(self._renderer.GetSize(), 1)
        self.plotter.camera_position = [middle + _DISTANCE * pose.towards_eye, middle, axes[1]]
        scale = 0.53 * size[1] * (np.ptp(seen[:, :2], axis=0) / size).max()
        self.plotter.camera.parallel_scale = scale or 1.0

    def seen_from(self, x: int, y: int) -> Floats | None:
        """Each point's pixels right of, above and in front of a pixel; None if that is on a board."""
        if not self._renderer.IsInViewport(x, y):
            return None
        camera = self._renderer.GetActiveCamera()
        axes = pv.array_from_vtkmatrix(camera.GetViewTransformMatrix())[:3, :3]
        centre = np.add(self._renderer.GetOrigin(), np.divide(self._renderer.GetSize(), 2))
        seen = (self.frame.points - camera.GetFocalPoint()) @ axes.T / self._per_pixel()
        return seen + np.append(centre - (x + 0.5, y + 0.5), 0)

    def _per_pixel(self) -> float:
        return 2 * self._renderer.GetActiveCamera().GetParallelScale() / max(self._renderer.GetSize()[1], 1)

    def _before_render(self, *_: object) -> None:
        if tuple(self._window.GetSize()) != self._laid_out:
            self._lay_out()
        camera, per_pixel = self._renderer.GetActiveCamera(), self._per_pixel()
        towards_eye = np.array(camera.GetViewPlaneNormal())
        for layer in self._layers:
            clear = _ON_TOP * ((layer in self._marks) - (layer is self._ghost))
            layer.actor.position = (layer.lift * per_pixel + clear) * towards_eye
        distance = towards_eye @ camera.GetPosition()
        camera.SetClippingRange(distance - _ON_TOP - 1.5, distance + _ON_TOP + 1.5)
        # Outlines and sound stiffeners fade as they crowd, or they would hide the plating.
        crowd = len(self.frame.outline) * min(1.0, 700 * per_pixel) ** 2
        self._outline.actor.prop.opacity = outline_strength(crowd)
        self._thin.actor.prop.line_width = 4 if crowd < 40_000 else 1
        # A large model turns faster without them. VTK asks for a higher rate during a drag.
        is_hurried = len(self.frame.cells) > _LARGE and self._window.GetDesiredUpdateRate() > 1
        self._thin.actor.visibility = self._ghost.actor.visibility = not is_hurried
        self._outline.actor.visibility = not is_hurried and crowd < 400_000

    def _lay_out(self) -> None:
        self._laid_out = size = width, height = tuple(self._window.GetSize())
        left = max(width - boards.SIDE_WIDTH, 200)
        head, foot = boards.header(self.frame.captions, left), boards.footer(left)
        self._panes[0].hang(head, 0, height - len(head), size)
        self._panes[1].hang(foot, 0, 0, size)
        self._panes[2].hang(boards.side_bar(self.frame.captions, height), left, 0, size)
        top = max(height - len(head), len(foot) + 1)
        self._renderer.SetViewport(0, len(foot) / height, left / width, top / height)

    def _add_label(self, text: str) -> vtkTextActor:
        label = vtkTextActor()
        label.SetInput(f" {text} ")
        label.GetPositionCoordinate().SetCoordinateSystemToWorld()
        style = label.GetTextProperty()
        style.SetFontSize(16)
        style.SetBold(True)
        style.SetJustificationToCentered()
        style.SetVerticalJustificationToCentered()
        style.SetColor(pv.Color(RECTANGLE).float_rgb)
        style.SetBackgroundColor(1, 1, 1)
        style.SetBackgroundOpacity(0.85)
        self._renderer.AddViewProp(label)
        return label


def render_png(frame: Frame, pose: Pose) -> bytes:
    """One view as a PNG file. May crash the process: see `fepost.view.picture`."""
    plotter, png = Stage(frame, pose, off_screen=True).plotter, io.BytesIO()
    Image.fromarray(np.asarray(plotter.screenshot(return_img=True))).save(png, format="png")
    plotter.close()
    return png.getvalue()
