"""Has the picture drawn in a child process, because VTK crashes where it finds no graphics library."""

import os
import pickle
import subprocess
import sys
from functools import cache
from pathlib import Path

from fepost.assess.findings import Findings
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
_REMEDY = (
    "Install OSMesa (Debian, Ubuntu: apt install libosmesa6; Fedora, RHEL: dnf install mesa-libOSMesa)."
    if sys.platform == "linux"
    else "Install a graphics driver with OpenGL 3.2, or Mesa's software renderer."
)


class PictureError(RuntimeError):
    """The picture could not be drawn. The message is one line for the user."""


def save_picture(findings: Findings, path: Path) -> None:
    """Write the utilisation map as a PNG file, or raise `PictureError` and write nothing."""
    if not len(findings.mesh.shell_nodes):
        raise PictureError(f"{path.name} was not drawn: the model has no shells.")
    draw_in_child(build_scene(findings), path)


def draw_in_child(subject: object, path: Path) -> None:
    """Write the picture of anything that `fepost.view.child` draws."""
    scene = pickle.dumps(subject)
    for environment in _environments():
        try:
            child = subprocess.run(
                _COMMAND, input=scene, capture_output=True, env=environment, timeout=_TIMEOUT_SECONDS
            )
        except (subprocess.TimeoutExpired, OSError) as error:
            cause = f"it took over {_TIMEOUT_SECONDS} s" if not isinstance(error, OSError) else error
            raise PictureError(f"{path.name} was not drawn: {cause}. Open the .vtu file instead.") from error
        if child.returncode == 0 and child.stdout.endswith(_PNG_END):
            path.write_bytes(child.stdout)
            return
        if b"Traceback (most recent call last)" in child.stderr:  # missing graphics leave none
            last_line = child.stderr.decode(errors="replace").strip().rpartition("\n")[2]
            raise PictureError(f"{path.name} was not drawn ({last_line}). Open the .vtu file instead.")
    raise PictureError(f"{path.name} was not drawn: graphics could not start, or crashed. {_REMEDY}")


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
