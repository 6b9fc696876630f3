"""A frame in a PyVista plotter: the model, with the boards of text round it."""

import io
import sys
from typing import Any

import numpy as np
import pyvista as pv
from numpy.typing import NDArray
from PIL import Image
from vtkmodules.vtkRenderingCore import vtkActor2D, vtkImageMapper, vtkRenderer

from fepost.results.colours import INK
from fepost.view.camera import Pose
from fepost.view.picture import require_graphics
from fepost.view.renderer import Renderer
from fepost.view.viewer import boards
from fepost.view.viewer.frame import Frame

WINDOW_SIZE = (1400, 860)


class Stage:
    """The renderer and the boards, set up in a plotter that the caller owns."""

    def __init__(self, plotter: pv.Plotter, frame: Frame, pose: Pose) -> None:
        self.window, self.renderer = plotter.render_window, Renderer(plotter.renderer, frame)
        self._panes = [_Pane(plotter) for _ in range(3)]
        self.show(frame)
        self.renderer.aim(pose)
        plotter.camera_set = True  # or PyVista would aim the camera anew
        plotter.add_axes(color=INK, viewport=(0, 0, 0.14, 0.18))
        self.window.AddObserver("StartEvent", self._follow_size)

    def show(self, frame: Frame) -> None:
        """Take a new frame. The camera stays."""
        self.frame = frame
        self.renderer.show(frame)
        self._lay_out()

    def _follow_size(self, *_: object) -> None:
        if self.window.GetSize() != self._size:
            self._lay_out()

    def _lay_out(self) -> None:
        self._size = size = width, height = self.window.GetSize()
        left, captions = max(width - boards.SIDE_WIDTH, 200), self.frame.captions
        head, foot = boards.header(captions, left), boards.footer(captions.is_review, left)
        self._panes[0].hang(head, 0, height - len(head), size)
        self._panes[1].hang(foot, 0, 0, size)
        self._panes[2].hang(boards.side_bar(captions, height), left, 0, size)
        top = max(height - len(head), len(foot) + 1)
        self.renderer.viewport.SetViewport(0, len(foot) / height, left / width, top / height)


class _Pane:
    """A part of the window that holds a picture."""

    def __init__(self, plotter: pv.Plotter) -> None:
        self._mapper = vtkImageMapper(color_window=255, color_level=127.5)
        self._viewport = vtkRenderer(interactive=False)
        self._viewport.AddViewProp(vtkActor2D(mapper=self._mapper))
        plotter.render_window.AddRenderer(self._viewport)

    def hang(self, pixels: NDArray[Any], left: int, bottom: int, window: tuple[int, int]) -> None:
        """Show the picture, with its lower left corner at this pixel of a window of this size."""
        height, width = pixels.shape[:2]
        image = pv.ImageData(dimensions=(width, height, 1))
        image.point_data["colour"] = pixels[::-1].reshape(-1, 3)
        self._mapper.SetInputData(image)
        self._viewport.SetViewport(*np.divide((left, bottom, left + width, bottom + height), window * 2))


def new_plotter(off_screen: bool | None = None) -> pv.Plotter:
    """An empty plotter that owes nothing to the user's theme."""
    plotter = pv.Plotter(off_screen=off_screen, window_size=list(WINDOW_SIZE), theme=pv.themes.Theme())
    plotter.disable_anti_aliasing()
    return plotter


def require_display() -> str | None:
    """The backend to show a plotter with. Raises `PictureError` where it could not be shown."""
    in_notebook = pv.global_theme.notebook or "ipykernel" in sys.modules
    require_graphics(window=not (pv.OFF_SCREEN or in_notebook))
    # A notebook's live backends redraw the scene themselves, and would drop the legend and the basis.
    return "static" if in_notebook else None


def frame_png(frame: Frame, pose: Pose) -> bytes:
    """One frame as a PNG file. May crash the process: see `fepost.view.picture`."""
    plotter, png = new_plotter(off_screen=True), io.BytesIO()
    Stage(plotter, frame, pose)
    Image.fromarray(np.asarray(plotter.screenshot(return_img=True))).save(png, format="png")
    plotter.close()
    return png.getvalue()
