"""Lays the rendered views out on one sheet, with title and legend."""

import io
import warnings
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle
from PIL import Image
from PIL.PngImagePlugin import PngInfo

from fepost.results.colours import BAND_TOPS, FAILING, FAINT, INK, NOT_ASSESSED, PASSING, VERDICT_COLOURS
from fepost.view.render import Shot
from fepost.view.scene import Scene

_WIDTH, _HEIGHT, _MARGIN = 1840, 1160, 30
_PLACES = ((30, 140, 1100, 880), (1150, 140, 660, 420), (1150, 600, 660, 420))  # left, top, width, height


def compose_sheet(scene: Scene, shots: list[Shot]) -> bytes:
    """The PNG file. All positions are pixels from the top left."""
    figure = Figure(figsize=(_WIDTH / 100, _HEIGHT / 100), dpi=100, facecolor="none")
    canvas, picture = FigureCanvasAgg(figure), Image.new("RGB", (_WIDTH, _HEIGHT), "white")
    sheet = figure.add_axes((0, 0, 1, 1))
    sheet.set_axis_off()
    for shot, place in zip(shots, _PLACES, strict=True):
        # Pillow scales and pastes in a tenth of Matplotlib's time.
        picture.paste(Image.fromarray(shot.pixels).resize(place[2:], Image.Resampling.HAMMING), place[:2])
        _label_shot(sheet, shot, *place)
    sheet.set(xlim=(0, _WIDTH), ylim=(_HEIGHT, 0))
    _draw_legend(sheet, top=1056)
    with warnings.catch_warnings(action="ignore"):  # a file name may have letters that the font lacks
        _write_line(sheet, 48, scene.title, 23, weight="bold", color=VERDICT_COLOURS[scene.verdict])
        _write_line(sheet, 90, scene.subtitle, 17, color=INK)
        _write_line(sheet, 1142, scene.footnote, 13, color=FAINT)
        canvas.draw()
    lettering = Image.fromarray(np.asarray(canvas.buffer_rgba()))
    picture.paste(lettering, mask=lettering)
    png, notes = io.BytesIO(), PngInfo()
    notes.add_text("Title", f"{scene.title}. {scene.subtitle}")
    picture.save(png, "png", pnginfo=notes, dpi=(100, 100), compress_level=3)
    return png.getvalue()


def _write_line(sheet: Axes, baseline: int, text: str, size: float, **style: Any) -> None:
    """Text across the sheet, made smaller if it would run off."""
    line = sheet.text(_MARGIN, baseline, text, size=size, parse_math=False, **style)
    line.set_fontsize(size * min(1.0, 0.98 * (_WIDTH - 2 * _MARGIN) / line.get_window_extent().width))


def _label_shot(sheet: Axes, shot: Shot, left: int, top: int, width: int, height: int) -> None:
    sheet.text(left, top - 6, shot.caption, size=14, color=FAINT)
    scale = width / shot.pixels.shape[1]
    # Left to right, so that the leaders do not cross.
    for slot, (text, at) in enumerate(sorted(shot.labels.items(), key=lambda label: label[1][0])):
        sheet.annotate(
            text,
            (left + at[0] * scale, top + at[1] * scale),
            (left + width * (slot + 0.5) / len(shot.labels), top + height + 28),
            size=13,
            color=INK,
            ha="center",
            arrowprops={"arrowstyle": "-", "color": INK, "linewidth": 0.9, "shrinkB": 0},
        )


def _draw_legend(sheet: Axes, top: int) -> None:
    left, step, height, gap = 170, 90, 26, 10
    words: dict[str, Any] = {"size": 14, "color": INK}

    def swatch(x: float, colour: str, width: float = step) -> None:
        sheet.add_patch(Rectangle((x, top), width, height, facecolor=colour, edgecolor=INK, linewidth=0.6))

    sheet.text(_MARGIN, top + 20, "Utilisation", size=16, color=INK)
    for band, colour in enumerate(PASSING + FAILING):
        x = left + band * step + (gap if colour in FAILING else 0)
        swatch(x, colour)
        is_limit = colour == FAILING[0]
        tick = f"{(0.0, *BAND_TOPS)[band]:.1f}"
        weight = "bold" if is_limit else "normal"
        sheet.text(x - is_limit * gap / 2, top + height + 22, tick, ha="center", weight=weight, **words)
    limit = left + len(PASSING) * step
    sheet.text(limit - 4, top - 7, "pass", ha="right", **words)
    sheet.text(limit + gap + 4, top - 7, "fail", weight="bold", **words)
    grey = limit + gap + len(FAILING) * step + 50
    swatch(grey, NOT_ASSESSED, 50)
    sheet.text(grey + 60, top + 20, "not assessed", **words)
