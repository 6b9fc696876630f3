"""Lettering: text as pixels. VTK's own text would read `$` and `|` as markup, and has no fall-back font."""

import re
from functools import cache, lru_cache
from itertools import groupby
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib import font_manager, get_data_path
from numpy.typing import NDArray
from PIL import Image, ImageDraw, ImageFont

from fepost.results.colours import INK
from fepost.results.wording import printable

_WIDE_FAMILIES = (
    "Noto Sans CJK",
    "Source Han Sans",
    "WenQuanYi",
    "Microsoft YaHei",
    "Yu Gothic",
    "Malgun Gothic",
    "PingFang",
    "Hiragino Sans",
    "Apple SD Gothic",
    "Arial Unicode",
    "Droid Sans Fallback",
)


@cache
def _font_file(letter: str, bold: bool) -> str:
    """Matplotlib's own font, or a system font for a letter that it lacks."""
    usual = Path(get_data_path(), "fonts", "ttf", "DejaVuSans-Bold.ttf" if bold else "DejaVuSans.ttf")
    fonts = sorted(font_manager.fontManager.ttflist, key=lambda font: font.weight != 400)
    for path in (str(usual), *(font.fname for font in fonts if font.name.startswith(_WIDE_FAMILIES))):
        if font_manager.get_font(path).get_char_index(ord(letter)):
            return str(path)
    return str(usual)


@cache
def _font(path: str, size: int) -> ImageFont.FreeTypeFont:
    return ImageFont.truetype(path, size)


def _runs(text: str, size: int, bold: bool) -> list[tuple[ImageFont.FreeTypeFont, str]]:
    by_font = groupby(printable(text), lambda letter: _font_file(letter, bold))
    return [(_font(path, size), "".join(letters)) for path, letters in by_font]


@lru_cache(4096)
def text_width(text: str, size: int, bold: bool = False) -> float:
    """The width of a line of text, in pixels."""
    return sum(font.getlength(run) for font, run in _runs(text, size, bold))


def wrapped(text: str, width: float, size: int, bold: bool = False) -> list[str]:
    """The lines of a paragraph, broken at blanks, or inside a word that is too long."""
    lines = [""]
    for word in re.findall(r"\S+\s*", text):
        for piece in [word] if text_width(word.rstrip(), size, bold) <= width else word:
            if lines[-1] and text_width(lines[-1] + piece.rstrip(), size, bold) > width:
                lines.append("")
            lines[-1] += piece
    return lines


class Board:
    """A picture that is written on from the top down; `y` is where the next line goes."""

    def __init__(self, width: int, height: int, colour: str) -> None:
        self.image = Image.new("RGB", (width, height), colour)
        self.draw = ImageDraw.Draw(self.image)
        self.width, self.y = width, 10

    def put(self, x: float, text: str, size: int, colour: str = INK, bold: bool = False) -> float:
        """Write on the current line, and return where the text ends."""
        for font, run in _runs(text, size, bold):
            self.draw.text((x, self.y + size), run, fill=colour, font=font, anchor="ls")
            x += font.getlength(run)
        return x

    def write(self, x: float, text: str, size: int, colour: str = INK, bold: bool = False) -> None:
        """Write a paragraph, and move below it."""
        for line in wrapped(text, self.width - x - 12, size, bold):
            self.put(x, line, size, colour, bold)
            self.y += round(1.4 * size)

    def pixels(self, height: int) -> NDArray[Any]:
        """The top `height` rows of the picture."""
        return np.asarray(self.image)[:height]
