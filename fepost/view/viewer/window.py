"""The viewer's window: the keys and the mouse, joined to the stage."""

import math
from dataclasses import replace
from typing import Any

import pyvista as pv

from fepost.results.wording import printable
from fepost.view.viewer.keys import MOVES_CAMERA, after_key
from fepost.view.viewer.picking import cell_at
from fepost.view.viewer.review import Review
from fepost.view.viewer.stage import Stage
from fepost.view.viewer.view import View

_CLICK_PIXELS = 4  # a pointer that moves further is turning the model


class Viewer:
    """A review in a plotter that the caller owns. The plotter's observers keep it alive."""

    def __init__(self, plotter: pv.Plotter, review: Review, view: View) -> None:
        self._review, self.view = review, view
        self.stage = Stage(plotter, review.frame(view), review.pose(view))
        self._pressed_at: tuple[int, int] | None = None
        plotter.title = self._title()
        plotter.enable_trackball_style()
        plotter.iren.clear_key_event_callbacks()
        interactor = plotter.iren.interactor
        style = interactor.GetInteractorStyle()
        style.AddObserver("CharEvent", lambda *_: None)  # in place of VTK's own keys
        interactor.AddObserver("KeyPressEvent", self._on_key)
        interactor.AddObserver("LeftButtonPressEvent", self._on_press, 1.0)
        style.AddObserver("EndInteractionEvent", self._on_release)  # the style swallows the release itself

    def _on_key(self, interactor: Any, _: str) -> None:
        key = (interactor.GetKeySym() or "").lower()
        if key == "q":
            interactor.ExitCallback()
        elif view := after_key(self._review, self.view, key, bool(interactor.GetShiftKey())):
            self._change(view, aim=key in MOVES_CAMERA)

    def _on_press(self, interactor: Any, _: str) -> None:
        self._pressed_at = interactor.GetEventPosition()

    def _on_release(self, style: Any, _: str) -> None:
        pressed_at, self._pressed_at = self._pressed_at, None
        if not pressed_at or math.dist(pressed_at, style.GetInteractor().GetEventPosition()) > _CLICK_PIXELS:
            return
        frame, renderer, (x, y) = self.stage.frame, self.stage.renderer, pressed_at
        if renderer.viewport.IsInViewport(x, y):
            cell = cell_at(frame, renderer.in_window(frame.points) - (x + 0.5, y + 0.5, 0))
            selected = None if cell is None else self._review.member_of(self.view, cell)
            self._change(replace(self.view, selected=selected))

    def _change(self, view: View, aim: bool = False) -> None:
        self.view = view
        self.stage.show(self._review.frame(view))
        if aim:
            self.stage.renderer.aim(self._review.pose(view))
        self.stage.window.Render()
        self.stage.window.SetWindowName(self._title())

    def _title(self) -> str:
        captions = self.stage.frame.captions
        parts = ["fepost", self.view.field, captions.showing, captions.card and captions.card.title]
        title = printable(" - ".join(filter(None, parts)).replace("  ·  ", " - "))
        return title.encode("ascii", "replace").decode()  # all that an X11 title is sure to hold
