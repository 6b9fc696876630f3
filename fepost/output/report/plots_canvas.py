"""A small SVG plot with two labelled axes. Its looks are the classes of sheet.css."""

import numpy as np
from markupsafe import Markup, escape
from numpy.typing import ArrayLike

from fepost.model.arrays import Floats

_WIDTH, _HEIGHT = 320, 250
_LEFT, _RIGHT, _TOP, _BOTTOM = 50, 308, 24, 214
_LOW, _SIZE = np.array([_LEFT, _BOTTOM]), np.array([_RIGHT - _LEFT, _TOP - _BOTTOM])


class Canvas:
    """A plot whose axes take in all of `extent` (n, 2). With `to_scale`, both have one scale."""

    def __init__(self, extent: Floats, x_label: str, y_label: str, *, to_scale: bool = False) -> None:
        extent = extent[np.isfinite(extent).all(axis=1)]
        low, high = extent.min(axis=0), extent.max(axis=0)
        span = np.where(high - low > 1e-6, high - low, 1.0) * 1.14
        if to_scale:
            span = np.abs(_SIZE) * (span / np.abs(_SIZE)).max()
        self._low, self._span = (low + high - span) / 2, span
        self._labels = x_label, y_label
        self._marks: list[str] = []
        self._keys: list[tuple[str, str, str]] = []

    def lines(self, points: ArrayLike, style: str, *, closed: bool = False) -> None:
        """Draw a line through points (n, 2), or several (m, n, 2)."""
        pixels = self._pixels(points)
        if pixels.size:
            pixels = pixels.reshape(-1, pixels.shape[-2] * 2)
            pixels = pixels[np.isfinite(pixels).all(axis=1)]
            one = "M" + "%.1f %.1f " * (pixels.shape[1] // 2) + "Z" * closed
            self._marks.append(_path(one * len(pixels) % tuple(pixels.ravel().tolist()), style))

    def dots(self, points: ArrayLike, style: str) -> None:
        """Draw dots. Those on one pixel are drawn once, which bounds the size of the plot."""
        pixels = self._pixels(points).reshape(-1, 2)
        pixels = pixels[np.isfinite(pixels).all(axis=1)]
        pixels = pixels[np.unique(pixels.round() @ [1, 1j], return_index=True)[1]]
        self._marks.append(
            _path("M%.1f %.1fh0" * len(pixels) % tuple(pixels.ravel().tolist()), f"dot {style}")
        )

    def arrow(self, direction: tuple[int, int], name: str) -> None:
        """Draw a short named arrow from the origin, along x (1, 0) or y (0, 1)."""
        x, y = self._pixels([0, 0]).round(1)
        dx, dy = direction
        shape = "h24l-5 -3m5 3l-5 3" if dx else "v-24l-3 5m3 -5l3 5"
        self._marks.append(_path(f"M{x} {y}{shape}", "arrow"))
        self._marks.append(_text(x + 31 * dx + 8 * dy, y + 3 - 23 * dy, name, "middle halo"))

    def key(self, name: str, style: str) -> None:
        """Add an entry to the legend."""
        self._keys.append((name, style, "m7 0h0" if "dot" in style else "h14"))

    def svg(self, title: str) -> Markup:
        """The finished plot, with `title` for screen readers."""
        grid, texts = "", []
        zero = self._pixels([0, 0])
        for x in _ticks(self._low[0], self._span[0]):
            at = self._pixels([x, 0])[0]
            grid += f"M{at:.1f} {_TOP}V{_BOTTOM}"
            texts.append(_text(at, _BOTTOM + 13, f"{x:g}", "middle"))
        for y in _ticks(self._low[1], self._span[1]):
            at = self._pixels([0, y])[1]
            grid += f"M{_LEFT} {at:.1f}H{_RIGHT}"
            texts.append(_text(_LEFT - 4, at + 3.5, f"{y:g}", "end"))
        texts.append(_text((_LEFT + _RIGHT) / 2, _HEIGHT - 6, self._labels[0], "middle"))
        upright = _text(-(_TOP + _BOTTOM) / 2, 11, self._labels[1], "middle")
        start = float(_LEFT)
        for name, style, shape in self._keys:
            texts += [_path(f"M{start} 11{shape}", style), _text(start + 17, 14.5, name, "")]
            start += 26 + 5.6 * len(name)
        frame = f"{_LEFT} {_TOP} {_RIGHT - _LEFT} {_BOTTOM - _TOP}"
        place = 'x="{}" y="{}" width="{}" height="{}"'.format(*frame.split())
        axes = _path(f"M{zero[0]:.1f} {_TOP}V{_BOTTOM}M{_LEFT} {zero[1]:.1f}H{_RIGHT}", "zero")
        # The inner svg cuts off what leaves the frame, without an id that would have to be unique.
        return Markup(
            f'<svg viewBox="0 0 {_WIDTH} {_HEIGHT}" role="img" aria-label="{escape(title)}">'
            f'{_path(grid, "gridline")}<svg {place} viewBox="{frame}">{axes}{"".join(self._marks)}</svg>'
            f'<rect class="frame" {place}/>{"".join(texts)}<g transform="rotate(-90)">{upright}</g></svg>'
        )

    def _pixels(self, points: ArrayLike) -> Floats:
        return _LOW + (np.asarray(points, float) - self._low) / self._span * _SIZE


def _ticks(low: float, span: float) -> list[float]:
    """Three to seven round values."""
    steps = 10 ** np.floor(np.log10(span / 7)) * np.array([1, 2, 5, 10])
    step = steps[span / steps <= 7][0]
    return [n * step for n in range(int(np.ceil(low / step)), int(np.floor((low + span) / step)) + 1)]


def _path(data: str, style: str) -> str:
    return f'<path class="{style}" d="{data}"/>'


def _text(x: float, y: float, text: str, style: str) -> str:
    return f'<text class="{style}" x="{x:.1f}" y="{y:.1f}">{escape(text)}</text>'
