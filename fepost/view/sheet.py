"""utilisation.png: a scene's three views on one sheet, with title and legend. Places are in pixels."""

import io

from PIL import Image, ImageDraw
from PIL.PngImagePlugin import PngInfo
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonCore import vtkUnsignedCharArray
from vtkmodules.vtkRenderingCore import vtkRenderer, vtkRenderWindow

from fepost.results.colours import BAND_TOPS, FAILING, FAINT, INK, NOT_ASSESSED, PASSING, VERDICT_COLOURS
from fepost.view.lettering import Board, text_width
from fepost.view.renderer import Renderer
from fepost.view.scene import Scene

_WIDTH, _HEIGHT, _MARGIN = 1840, 1160, 30
_PLACES = ((30, 140, 1100, 880), (1150, 140, 660, 420), (1150, 600, 660, 420))  # left, top, width, height
_FINER = 1.5  # a view is rendered this much larger, which smooths its edges on any graphics driver


def sheet_png(scene: Scene) -> bytes:
    """The sheet as a PNG file. May crash the process: see `fepost.view.picture`."""
    board = Board(_WIDTH, _HEIGHT, "white")
    renderer = Renderer(vtkRenderer(), scene.views[0][0], is_still=True)
    window, pixels = vtkRenderWindow(off_screen_rendering=True, multi_samples=0), vtkUnsignedCharArray()
    window.AddRenderer(renderer.viewport)
    for (figure, pose), (left, top, width, height) in zip(scene.views, _PLACES, strict=True):
        columns, rows = round(_FINER * width), round(_FINER * height)
        window.SetSize(columns, rows)
        renderer.show(figure)
        renderer.aim(pose, margin=1.02)
        window.Render()
        window.GetPixelData(0, 0, columns - 1, rows - 1, 1, pixels, 0)
        shot = Image.fromarray(vtk_to_numpy(pixels).reshape(rows, columns, 3)[::-1])
        board.image.paste(shot.resize((width, height), Image.Resampling.HAMMING), (left, top))
        _write(board, left, top - 6, pose.caption, 19, FAINT)
    # The labels belong to the last view. They go from left to right, so that the leaders do not cross.
    seen = {text: renderer.in_window(point)[:2] / _FINER for text, point in scene.labels.items()}
    for slot, text in enumerate(sorted(seen, key=lambda text: seen[text][0])):
        middle, bottom = left + width * (slot + 0.5) / len(seen), top + height
        _write(board, middle, bottom + 28, text, 18, align=0.5)
        _draw_leader(board, [(middle, bottom + 10), (left + seen[text][0], bottom - seen[text][1])])
    window.Finalize()
    _draw_legend(board, top=1056)
    _write(board, _MARGIN, 48, scene.title, 32, VERDICT_COLOURS[scene.verdict], bold=True)
    _write(board, _MARGIN, 90, scene.subtitle, 24)
    _write(board, _MARGIN, 1142, scene.footnote, 18, FAINT)
    png, notes = io.BytesIO(), PngInfo()
    notes.add_text("Title", f"{scene.title}. {scene.subtitle}")
    board.image.save(png, "png", pnginfo=notes, dpi=(100, 100), compress_level=3)
    return png.getvalue()


def _write(
    board: Board, x: float, y: int, text: str, size: int, ink: str = INK, bold: bool = False, align: float = 0
) -> None:
    """Write a line on the baseline `y`, smaller if it would run off. The share `align` lies left of `x`."""
    while size > 1 and text_width(text, size, bold) > _WIDTH - 2 * _MARGIN:
        size -= 1
    board.y = y - size
    board.put(x - align * text_width(text, size, bold), text, size, ink, bold)


def _draw_leader(board: Board, ends: list[tuple[float, float]]) -> None:
    """Draw a line at twice the size and reduce it, since Pillow smooths no lines."""
    mask = Image.new("L", (2 * _WIDTH, 2 * _HEIGHT))
    ImageDraw.Draw(mask).line([(2 * x, 2 * y) for x, y in ends], 255, width=3)
    board.image.paste(INK, mask=mask.reduce(2))


def _draw_legend(board: Board, top: int) -> None:
    left, step, gap, bottom = 170, 90, 10, top + 26
    _write(board, _MARGIN, top + 20, "Utilisation", 22)
    for band, (colour, low) in enumerate(zip(PASSING + FAILING, (0.0, *BAND_TOPS), strict=True)):
        x, is_limit = left + band * step + (gap if colour in FAILING else 0), colour == FAILING[0]
        board.draw.rectangle((x, top, x + step, bottom), colour, INK)
        _write(board, x - is_limit * gap / 2, bottom + 22, f"{low:.1f}", 19, bold=is_limit, align=0.5)
    limit = left + len(PASSING) * step
    _write(board, limit - 4, top - 7, "pass", 19, align=1)
    _write(board, limit + gap + 4, top - 7, "fail", 19, bold=True)
    grey = limit + gap + len(FAILING) * step + 50
    board.draw.rectangle((grey, top, grey + 50, bottom), NOT_ASSESSED, INK)
    _write(board, grey + 60, top + 20, "not assessed", 19)
