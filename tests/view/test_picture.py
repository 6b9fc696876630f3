import sys

import numpy as np
import pytest
from matplotlib.colors import to_rgb
from matplotlib.image import imread

from fepost.results.colours import FAILING, NOT_ASSESSED, PASSING
from fepost.view import picture
from support.findings import strip_findings


def save_picture(findings, path):
    with picture.start_picture(findings) as drawing:
        drawing.save(path)


@pytest.mark.usefixtures("graphics")
def test_each_panel_is_drawn_in_its_colour_and_place(tmp_path):
    save_picture(strip_findings([0.9, np.nan, 1.1], stiffeners=[1.5]), tmp_path / "map.png")
    pixels = imread(tmp_path / "map.png")
    # The strip fills the width of the large view, so its three panels are centred on these pixels.
    for column, colour in zip((215, 580, 945), (PASSING[-1], NOT_ASSESSED, FAILING[0]), strict=True):
        np.testing.assert_allclose(pixels[580, column, :3], to_rgb(colour), atol=0.08)
    assert np.abs(pixels[580, 390:410, :3] - to_rgb(FAILING[1])).max(axis=1).min() < 0.08


@pytest.mark.parametrize(
    ("script", "message"),
    [
        ("print('half a picture')", "Install"),
        ("raise ImportError('odd')", "ImportError: odd"),
        ("import time; time.sleep(60)", "took over"),
    ],
)
def test_a_failed_drawing_is_explained_and_leaves_no_file(tmp_path, monkeypatch, script, message):
    monkeypatch.setattr(picture, "_COMMAND", (sys.executable, "-S", "-c", script))
    if "sleep" in script:
        monkeypatch.setattr(picture, "_TIMEOUT_SECONDS", 0.1)
    with pytest.raises(picture.PictureError, match=message):
        save_picture(strip_findings([0.5]), tmp_path / "map.png")
    assert not list(tmp_path.iterdir())


def test_the_child_is_stopped_when_another_file_fails(monkeypatch):
    monkeypatch.setattr(picture, "_COMMAND", (sys.executable, "-S", "-c", "import time; time.sleep(60)"))
    with pytest.raises(KeyboardInterrupt), picture.start_picture(strip_findings([0.5])) as drawing:
        raise KeyboardInterrupt
    assert drawing._child.returncode not in (None, 0)
