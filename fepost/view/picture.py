"""Has the picture drawn in a child process, because VTK crashes where it finds no graphics library."""

import os
import pickle
import subprocess
import sys
from pathlib import Path

from fepost.assess.findings import Findings
from fepost.view.scene import build_scene

_COMMAND = (sys.executable, "-P", "-m", "fepost.view.child")
_TIMEOUT_SECONDS = 300
_WINDOW_VARIABLE = "VTK_DEFAULT_OPENGL_WINDOW"
_PNG_END = b"IEND\xaeB`\x82"


class PictureError(RuntimeError):
    """The picture could not be drawn. The message is one line for the user."""


def save_picture(findings: Findings, path: Path) -> None:
    """Write the utilisation map as a PNG file, or raise `PictureError` and write nothing."""
    if not len(findings.mesh.shell_nodes):
        raise PictureError(f"{path.name} was not drawn: the model has no shells.")
    scene = pickle.dumps(build_scene(findings))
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
    remedy = (
        "Install OSMesa (Debian, Ubuntu: apt install libosmesa6; Fedora, RHEL: dnf install mesa-libOSMesa)."
        if sys.platform == "linux"
        else "Install a graphics driver with OpenGL 3.2, or Mesa's software renderer."
    )
    raise PictureError(f"{path.name} was not drawn: graphics could not start, or crashed. {remedy}")


def _environments() -> list[dict[str, str]]:
    """VTK's own choice of window, then OSMesa, which it does not find on a machine without X libraries."""
    # The child must import what this process does, and nothing from the current folder besides.
    given = {**os.environ, "PYTHONPATH": os.pathsep.join(filter(None, sys.path))}
    if _WINDOW_VARIABLE in given or sys.platform == "darwin":
        return [given]
    return [given, {**given, _WINDOW_VARIABLE: "vtkOSOpenGLRenderWindow"}]
