"""Fixed-width lines of numbers, parsed as whole arrays."""

import re
from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from fepost.model.arrays import Floats, Ints

Characters = NDArray[np.uint8]

# At this size a chunk and its temporaries stay near the processor.
CHUNK_BYTES = 1 << 20
BLANK, MINUS = ord(" "), ord("-")
_EXPONENT_WITHOUT_E = re.compile(rb"(?<=\d)(?=[+-]\d)")


class BadField(ValueError):
    """A field that holds no number, in row `row` of a chunk."""

    def __init__(self, row: int, text: bytes) -> None:
        super().__init__(f"'{text.decode('ascii', 'replace').strip()}' is not a number")
        self.row = row


@dataclass(frozen=True, eq=False)
class Rows:
    """Lines of a file: their first columns, their lengths without the line end, and their offsets.

    Columns beyond a line's length hold what follows it in the file.
    """

    columns: Characters
    length: Ints
    offset: Ints

    def __len__(self) -> int:
        return len(self.length)

    def __getitem__(self, part: slice) -> "Rows":
        return Rows(self.columns[part], self.length[part], self.offset[part])


def split_rows(data: bytes, offset: int, width: int) -> Rows:
    """The lines of `data` that have a line end; `data` starts at `offset` in its file."""
    text = np.frombuffer(data, np.uint8)
    is_end = text == ord("\n")
    step, count = data.find(b"\n") + 1, np.count_nonzero(is_end)
    # Lines of one length, as nearly all are, need neither be searched for nor copied.
    is_even = step > 1 and count == len(data) // step and is_end[step - 1 :: step].all()
    if not is_even or (count - 1) * step + width > len(data):
        text = np.frombuffer(data + b" " * width, np.uint8)
    if is_even:
        starts = np.arange(0, count * step, step)
        length = step - 1 - (text[step - 2 :: step][:count] == ord("\r"))
        return Rows(np.ndarray((count, width), np.uint8, text, strides=(step, 1)), length, starts + offset)
    ends = np.flatnonzero(is_end)
    starts = np.concatenate([[0], ends + 1])[:-1]
    length = ends - starts - (text[ends - 1] == ord("\r"))
    return Rows(sliding_window_view(text, width)[starts], length, starts + offset)


def integers(fields: Characters) -> Ints:
    """Right-aligned whole numbers without sign, one per row."""
    is_bad = (fields - ord("0") > 9) & (fields != BLANK)
    if is_bad.any():
        row = int(is_bad.any(axis=1).argmax())
        raise BadField(row, fields[row].tobytes())
    # The low four bits of a digit are its value, and those of a blank are zero.
    return ((fields & 15) @ 10.0 ** np.arange(fields.shape[1] - 1, -1, -1)).astype(np.int64)


def reals(columns: Characters, start: int, count: int, width: int) -> Floats:
    """`count` numbers per row from column `start`, as `-1.234567E+00` in 14 columns or `-1.23456E+00` in 12.

    The digits of each are decoded together as one 64-bit word, several times faster than `astype(float)`.
    Any other spelling goes through `float`. Infinite values become NaN.
    """
    fields = columns[:, start : start + count * width].reshape(len(columns), count, width)
    # Column by column, because numpy is slow over an axis as short as a row.
    word = fields[..., -12:-4].view("<u8").T.flatten()
    exponent = fields[..., -4:].view("<u4").T.flatten()
    sign = word.astype(np.uint8) if width == 12 else fields[..., 1].T.flatten()
    if width == 12:
        word >>= 8
        word |= ord("0") << 56
    word ^= int.from_bytes(b"0.000000", "little")
    scratch = word + 0x7676767676767F76
    scratch |= word
    scratch &= 0x8080808080808080
    is_odd = scratch != 0
    # The first digit takes the place of the point; then neighbours join into twos, fours and the whole.
    np.bitwise_and(word, 0xFF, out=scratch)
    scratch *= 0xFF
    word += scratch
    for bits in (8, 16, 32):
        pairs = word.view(f"<u{bits // 4}")
        pairs *= 10 ** (bits // 8) << bits | 1
        pairs >>= bits

    marker = exponent.astype(np.uint16)
    is_small = marker == int.from_bytes(b"E-", "little")
    is_negative = sign == MINUS
    is_odd |= ~is_small & (marker != int.from_bytes(b"E+", "little"))
    is_odd |= ~is_negative & (sign != BLANK)
    signs = is_negative.view(np.uint8) * 2 + is_small.view(np.uint8)
    exponent >>= 16
    exponent |= signs.astype(np.uint32) << 16
    scratch[:] = exponent
    values = _scales().take(scratch.view(np.int64), mode="clip")
    values *= word.astype(np.int32)
    is_odd |= np.isnan(values)
    by_row = values.reshape(count, -1).T
    if is_odd.any():
        for row, column in np.argwhere(is_odd.reshape(count, -1).T).tolist():
            by_row[row, column] = _spelled_otherwise(fields[row, column].tobytes(), row)
    return by_row


@cache
def _scales() -> Floats:
    """The factor on a seven-digit mantissa, by sign, exponent's sign and exponent's two characters."""
    power = np.arange(100)
    characters = (power // 10 + ord("0")) | (power % 10 + ord("0")) << 8
    scales = np.full((2, 2, 1 << 16), np.nan)
    scales[0, 0, characters], scales[0, 1, characters] = 10.0 ** (power - 6), 10.0 ** (-power - 6)
    scales[1] = -scales[0]
    return scales.ravel()


def _spelled_otherwise(text: bytes, row: int) -> float:
    # Overflowed Fortran fields are asterisks, and Windows spells NaN as 1.#QNAN.
    if b"*" in text or b"#" in text:
        return np.nan
    try:
        value = float(_EXPONENT_WITHOUT_E.sub(b"E", text.replace(b",", b".")))
    except ValueError:
        raise BadField(row, text) from None
    return value if np.isfinite(value) else np.nan
