"""Columns as compressed binary, which `scripts/data.js` unpacks."""

import base64
import json
import zlib
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fepost.results.fields import encode

Packed = dict[str, Any]
_FLOAT_WIDTH = 8


def pack_numbers(values: NDArray[Any], decimals: int = 0) -> Packed:
    """A column of numbers as rounded steps from `low`, in as few bytes as hold them. Step 0 is NaN."""
    values = np.ravel(values)
    steps = np.rint(np.clip(values, -1e200, 1e200) * 10.0**decimals) if decimals else np.rint(values * 1.0)
    low = float(np.fmin.reduce(steps, initial=0.0)) - 1
    span = float(np.fmax.reduce(steps, initial=0.0)) - low
    if span < 2**32:
        width = (int(span).bit_length() + 7) // 8
        raw = np.fmax(steps - low, 0).astype("<u4").view(np.uint8).reshape(-1, 4)[:, :width]
    else:
        width, low = _FLOAT_WIDTH, 0.0
        raw = values.astype("<f8").view(np.uint8).reshape(-1, width)
    # Byte by byte rather than value by value: the high bytes hardly vary, and so compress well.
    return {"data": _compressed(raw.T.tobytes()), "width": width, "low": low, "decimals": decimals}


def pack_texts(texts: NDArray[Any]) -> Packed:
    """A column of text as positions in the sorted `names`; -1 is empty text."""
    coded = encode(texts)
    return pack_numbers(coded.values) | {"names": coded.names}


def pack_labels(texts: NDArray[Any]) -> Packed:
    """A column of text that differs from row to row, as a JSON list."""
    return {"data": _compressed(json.dumps(texts.tolist(), separators=(",", ":")).encode()), "width": 0}


def _compressed(raw: bytes) -> str:
    return base64.b64encode(zlib.compress(raw, 1)).decode("ascii")
