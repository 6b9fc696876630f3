"""The viewer's keys: what each does to the view."""

from collections.abc import Sequence
from dataclasses import replace
from typing import TypeVar

import numpy as np

from fepost.view.viewer.review import Review
from fepost.view.viewer.view import Clip, View

Choice = TypeVar("Choice")

MOVES_CAMERA = frozenset({"n", "p", "g", "x", "y", "z", "v", "escape"})
_THRESHOLDS = (None, 0.4, 0.6, 0.8, 0.9, 1.0, 1.2)
_CLIP_STEPS = 30


def after_key(review: Review, view: View, key: str, back: bool = False) -> View | None:
    """The view after a key, named as by X11 in lower case; None for a key that has no use."""
    whole = replace(view, hotspot=None, focus=None)
    match key:
        case "n" | "p" if count := review.count_hotspots(view):
            number = _next(range(1, count + 1), view.hotspot, back or key == "p")
            return review.at_hotspot(view, number or 1)
        case "c" | "e":
            # Hotspots are numbered by case. The member stays in view, to compare its cases.
            cases = [None, *(case.id for case in review.findings.basis.cases)]
            return replace(view, case=_next(cases, view.case, back) if key == "c" else None, hotspot=None)
        case "f":
            return replace(view, field=_next(review.fields, view.field, back))
        case "t":
            return replace(view, threshold=_next(_THRESHOLDS, view.threshold, back))
        case "g":
            return replace(whole, group=_next([None, *review.groups], view.group, back), selected=None)
        case "x" | "y" | "z":
            return replace(whole, clip=_next_clip(review, view.clip, "xyz".index(key)))
        case "up" | "down" if view.clip:
            low, high = review.shape.bounds_mm[:, view.clip.axis]
            position = view.clip.position + (high - low) / _CLIP_STEPS * (1 if key == "up" else -1)
            return replace(view, clip=view.clip._replace(position=float(np.clip(position, low, high))))
        case "v":
            return replace(whole, below=not view.below)
        case "escape":
            return View(field=view.field, case=view.case)
    return None


def _next(choices: Sequence[Choice], current: Choice, back: bool) -> Choice:
    if current not in choices:
        return choices[-1 if back else 0]
    return choices[(choices.index(current) + (-1 if back else 1)) % len(choices)]


def _next_clip(review: Review, clip: Clip | None, axis: int) -> Clip | None:
    """The next clip on an axis: the lower part, the upper part, then the whole."""
    if clip is None or clip.axis != axis:
        return Clip(axis, True, float(review.shape.bounds_mm[:, axis].mean()))
    return clip._replace(keeps_below=False) if clip.keeps_below else None
