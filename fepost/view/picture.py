"""Pictures drawn in a child process, because VTK crashes where it finds no graphics library."""

import os
import pickle
import subprocess
import sys
from contextlib import ExitStack
from functools import cache
from pathlib import Path
from tempfile import TemporaryFile
from typing import IO, Self

from fepost.results.findings import Findings
from fepost.view.scene import build_scene

_COMMAND = (sys.executable, "-P", "-m", "fepost.view.child")
_TIMEOUT_SECONDS = 300
_WINDOW_VARIABLE = "VTK_DEFAULT_OPENGL_WINDOW"
_PNG_END = b"IEND\xaeB`\x82"
_TRIAL = (
    *(sys.executable, "-P", "-c"),
    "import vtkmodules.vtkRenderingOpenGL2, vtkmodules.vtkRenderingCore as core;"
    "window = core.vtkRenderWindow(); window.SetShowWindow(False); window.Render();"
    "print(window.GetClassName())",
)
_INSTEAD = "Open the .vtu file instead."
_REMEDY = (
    "Install OSMesa (Debian, Ubuntu: apt install libosmesa6; Fedora, RHEL: dnf install mesa-libOSMesa)."
    if sys.platform == "linux"
    else "Install a graphics driver with OpenGL 3.2, or Mesa's software renderer."
)


class PictureError(RuntimeError):
    """A picture or window that could not be drawn. The message is one line for the user."""


class Drawing:
    """The picture of anything that `fepost.view.child` draws, under way from the start of a `with` block.

    The child's streams are files, so that it never waits for this process. Leaving the block stops it.
    """

    def __init__(self, subject: object | None) -> None:
        self._subject, self._stack = subject, ExitStack()
        self._failure = "" if subject is not None else "the model has no shells."
        self._untried = _environments()

    def __enter__(self) -> Self:
        try:
            if not self._failure:
                self._input = self._scratch()
                with os.fdopen(self._input.fileno(), "wb", closefd=False) as buffered:
                    pickle.dump(self._subject, buffered, pickle.HIGHEST_PROTOCOL)
                self._start()
        except OSError as error:
            self._failure = f"{error}. {_INSTEAD}"
        except BaseException:
            self._stack.close()
            raise
        self._subject = None
        return self

    def __exit__(self, *error: object) -> None:
        self._stack.close()

    def save(self, path: Path) -> None:
        """Wait for the picture and write it as a PNG file, or raise `PictureError` and write nothing."""
        if self._failure:
            raise PictureError(f"{path.name} was not drawn: {self._failure}")
        try:
            png = self._finished(path.name)
        except (subprocess.TimeoutExpired, OSError) as error:
            cause = f"it took over {_TIMEOUT_SECONDS} s" if not isinstance(error, OSError) else error
            raise PictureError(f"{path.name} was not drawn: {cause}. {_INSTEAD}") from error
        path.write_bytes(png)

    def _scratch(self) -> IO[bytes]:
        return self._stack.enter_context(TemporaryFile(buffering=0))

    def _start(self) -> None:
        self._streams = [self._scratch() for _ in range(2)]
        self._input.seek(0)
        self._child = subprocess.Popen(
            _COMMAND,
            stdin=self._input,
            stdout=self._streams[0],
            stderr=self._streams[1],
            env=self._untried.pop(0),
        )
        self._stack.callback(self._child.wait)
        self._stack.callback(self._child.kill)

    def _finished(self, name: str) -> bytes:
        while True:
            code = self._child.wait(_TIMEOUT_SECONDS)
            for stream in self._streams:
                stream.seek(0)
            png, complaints = (stream.read() for stream in self._streams)
            if code == 0 and png.endswith(_PNG_END):
                return png
            if b"Traceback (most recent call last)" in complaints:  # missing graphics leave none
                last_line = complaints.decode(errors="replace").strip().rpartition("\n")[2]
                raise PictureError(f"{name} was not drawn ({last_line}). {_INSTEAD}")
            if not self._untried:
                raise PictureError(f"{name} was not drawn: graphics could not start, or crashed. {_REMEDY}")
            self._start()


def start_picture(findings: Findings) -> Drawing:
    """The utilisation map, for a `with` block."""
    return Drawing(build_scene(findings) if len(findings.mesh.shell_nodes) else None)


@cache
def require_graphics(*, window: bool) -> None:
    """Raise `PictureError` if drawing in this process would crash it, or would open no `window`."""
    instead = "Run it on a desktop, or write a picture with --screenshot FILE.png."
    if window and sys.platform == "linux" and not os.environ.get("DISPLAY"):
        raise PictureError(f"there is no display to open a window on. {instead}")
    for environment in _environments()[: 1 if window else None]:
        try:
            trial = subprocess.run(_TRIAL, capture_output=True, env=environment, timeout=_TIMEOUT_SECONDS)
        except (subprocess.TimeoutExpired, OSError):
            continue
        # Where it can open no window VTK turns to one without a screen, and would wait there for ever.
        is_blind = b"vtkEGL" in trial.stdout or b"vtkOSOpenGL" in trial.stdout
        if trial.returncode == 0 and not (window and is_blind):
            if _WINDOW_VARIABLE in environment:
                os.environ[_WINDOW_VARIABLE] = environment[_WINDOW_VARIABLE]
            return
    if window:
        raise PictureError(f"no window could be opened: it needs a display with OpenGL 3.2. {instead}")
    raise PictureError(f"graphics could not start. {_REMEDY}")


def _environments() -> list[dict[str, str]]:
    """VTK's own choice of window, then OSMesa, which it does not find on a machine without X libraries."""
    # The child must import what this process does, and nothing from the current folder besides.
    given = {**os.environ, "PYTHONPATH": os.pathsep.join(filter(None, sys.path))}
    if _WINDOW_VARIABLE in given or sys.platform == "darwin":
        return [given]
    return [given, {**given, _WINDOW_VARIABLE: "vtkOSOpenGLRenderWindow"}]
