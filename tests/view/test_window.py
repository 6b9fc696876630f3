"""The command in a real window on a private X server, driven by X events. Its title tells what it shows."""

import os
import shutil
import subprocess
import sys
import time

import numpy as np
import pytest

import fepost
from fepost.results.stored import save_findings
from support.meshes import TEE, Mesh, rectangle, with_case

pytestmark = pytest.mark.skipif(
    not (shutil.which("Xvfb") and shutil.which("xdotool")), reason="Xvfb or xdotool is not installed"
)
PATIENCE = 120  # seconds; only a failure waits that long


class Window:
    def __init__(self, process, environment):
        self.process, self._environment = process, environment
        self.id = self._until(lambda: self.send("search", "--onlyvisible", "--name", "^fepost")).split()[0]

    def send(self, *words):
        command = ["xdotool", *map(str, words)]
        return subprocess.run(command, env=self._environment, capture_output=True, text=True).stdout.strip()

    def click(self, x, y):
        self.send("mousemove", "--window", self.id, x, y, "click", 1)

    def wait_until_it_listens(self):
        """A window is on the screen a moment before it takes events."""
        # Every click that it takes costs a drawing, so they must not pile up.
        self._until(lambda: "Panel" in self.send("getwindowname", self.id) or self.click(600, 300), pause=0.4)

    def shows(self, *texts):
        self._until(lambda: all(text in self.send("getwindowname", self.id) for text in texts))

    def _until(self, probe, pause=0.05):
        deadline = time.monotonic() + PATIENCE
        while not (found := probe()):
            assert self.process.poll() is None, "the viewer has ended"
            assert time.monotonic() < deadline, self.send("search", "--name", "^fepost", "getwindowname")
            time.sleep(pause)
        return found


@pytest.fixture(scope="module")
def findings():
    """Four strips 800 wide, one above the other on the screen. The two outer ones are thin, and fail."""
    mesh, corners = Mesh(), rectangle(3200, 3200)
    for strip, thickness in enumerate((9, 25, 25, 7)):
        mesh.plate(np.add(rectangle(3200, 800), (0, 800 * strip, 0)), 8, 2, thickness=thickness)
    for start, end in zip(corners, np.roll(corners, -1, axis=0), strict=True):
        mesh.hold(start, end, "123456")
    for y in (800, 1600, 2400):
        mesh.beams((0, y, 0), (3200, y, 0), TEE, offset=(0, 0, 7))
    model = with_case(with_case(mesh.model(), [-20, 0, 0, 0, 0, 0]), [-150, 0, 0, 0, 0, 0])
    return fepost.check(model).findings


@pytest.fixture
def window(findings, tmp_path):
    save_findings(findings, tmp_path / "results.vtkhdf")
    server = ["Xvfb", "-displayfd", "1", "-screen", "0", "1500x950x24", "-nolisten", "tcp", "-noreset"]
    with subprocess.Popen(server, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as xvfb:
        try:
            environment = {k: v for k, v in os.environ.items() if not k.startswith(("VTK_", "PYVISTA_"))}
            environment["DISPLAY"] = f":{int(xvfb.stdout.readline())}"
            command = [sys.executable, "-c", "from fepost.cli import main; main()", "view", tmp_path]
            with subprocess.Popen(command, env=environment) as process:
                try:
                    yield Window(process, environment)
                finally:
                    process.kill()
        finally:
            xvfb.terminate()


def test_clicks_and_keys(window, findings):
    window.wait_until_it_listens()
    panels = findings.panels
    strips = panels["panel"][np.argsort(panels["y"])]
    # The square deck fills the height between the header and the keys: rows 125 to 785.
    for panel, row in zip(strips, (700, 537, 372, 207), strict=True):
        window.click(600, row)
        window.shows(f"Panel {panel}:")
    window.click(600, 454)
    window.shows("Stiffener S")

    window.click(600, 207)
    window.shows(f"Panel {strips[3]}:", ", fail")
    window.send("key", "c")
    window.shows("Load case 1", f"Panel {strips[3]}:", ", pass")
    window.send("key", "e")  # VTK's own key for leaving
    window.shows("Envelope", ", fail")
    window.send("key", "shift+c")
    window.shows("Load case 2")

    window.send("key", "n")
    window.shows("Hotspot 1 of 2", f"Panel {strips[3]}:")
    window.send("key", "n")
    window.shows("Hotspot 2 of 2", f"Panel {strips[0]}:")
    # The camera has followed: the middle of the view was on a stiffener, and is now on the hotspot.
    window.send("key", "p")
    window.shows("Hotspot 1 of 2")
    window.click(510, 560)
    window.shows(f"Panel {strips[2]}:")
    window.click(510, 454)
    window.shows(f"Panel {strips[3]}:")

    window.send("key", "q")
    assert window.process.wait(PATIENCE) == 0
