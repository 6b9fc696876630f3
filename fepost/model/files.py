"""The one place where input files are opened, decompressed and decoded."""

import codecs
import errno
import gzip
import lzma
import os
import stat
import tempfile
import threading
import unicodedata
import weakref
import zlib
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO, cast

from fepost.model.errors import InputError

COMPRESSED_SUFFIXES = (".gz", ".xz")
MAX_TEXT_BYTES = 2 << 30
MAX_DECOMPRESSED_BYTES = 64 << 30
# Real decks and results pack less than 50 to 1. Small files may pack as they like.
MAX_PACKING, _ANY_PACKING_BYTES = 200, 64 << 20
_CHUNK_BYTES = 16 << 20
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# By the surrogate that stands for a byte. The five bytes that Windows-1252 lacks stay distinct.
_WINDOWS_1252 = {
    0xDC00 + byte: bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(128, 256)
}


def plain_name(path: Path) -> Path:
    """The path without its compression suffix: `hold.inp.gz` gives `hold.inp`."""
    return path.with_suffix("") if path.suffix.lower() in COMPRESSED_SUFFIXES else path


def siblings(deck: Path, suffixes: tuple[str, ...]) -> list[Path]:
    """Find the files beside a deck that share its stem, in any letter case, compressed or not.

    Parameters
    ----------
    deck
        The deck, which is itself left out.
    suffixes
        The suffixes to look for, in lower case. The list has at most one file for each, in this order.

    Examples
    --------
    >>> from fepost.model.files import siblings
    >>> from fepost_samples import hold_files
    >>> [path.name for path in siblings(hold_files()[0], (".frd", ".dat"))]
    ['hold.dat.xz']
    """
    stem = _folded(plain_name(deck).stem)
    found: dict[str, Path] = {}
    # Sorted, so that a plain file wins over its compressed copy.
    for path in sorted(deck.parent.iterdir()):
        if path.name != deck.name and _folded(plain_name(path).stem) == stem and path.is_file():
            found.setdefault(plain_name(path).suffix.lower(), path)
    return [found[suffix] for suffix in suffixes if suffix in found]


def find_included(name: str, folders: Sequence[Path]) -> Path | None:
    """The file that a deck names, from the first of `folders` that has it, compressed or not.

    A deck from another system may differ from the disk in its slashes, letter case and form of accents.
    """
    for find in (Path.joinpath, _spelt_otherwise):
        for folder in folders:
            for suffix in ("", *COMPRESSED_SUFFIXES):
                with suppress(OSError, ValueError):
                    if (path := find(folder, name.replace("\\", "/") + suffix)).is_file():
                        return path
    return None


def _spelt_otherwise(folder: Path, name: str) -> Path:
    """The path `name` in another letter case or form of accents, if just one entry fits each part."""
    for part in Path(name).parts:
        if (folder / part).exists():
            folder /= part
        else:
            found = [each for each in folder.iterdir() if _folded(each.name) == _folded(part)]
            folder = found[0] if len(found) == 1 else folder / part
    return folder


def _folded(name: str) -> str:
    return unicodedata.normalize("NFC", name.translate(_WINDOWS_1252)).lower()


def require_sane_packing(path: Path, packed_bytes: int, unpacked_bytes: int) -> None:
    """Refuse a compressed file or an archive that would unpack to more than any real one does."""
    if unpacked_bytes > _ANY_PACKING_BYTES and unpacked_bytes > MAX_PACKING * packed_bytes:
        raise InputError(
            f"the file unpacks to more than {MAX_PACKING} times its size, which real data does not",
            file=path,
            remedy="Check what it holds. If it is sound, store it without compression.",
        )


@contextmanager
def _opened(path: Path) -> Iterator[tuple[IO[bytes], IO[bytes]]]:
    """Open a file: its decompressed content, and the file on disk that it comes from."""
    try:
        # Opening a pipe could wait for ever.
        if not stat.S_ISREG(mode := path.stat().st_mode):
            kind = "a folder" if stat.S_ISDIR(mode) else "a pipe or a device"
            raise InputError(f"this is {kind}, not a file", file=path, remedy="Give the path of a file.")
        with path.open("rb") as raw:
            magic = raw.read(6)
            raw.seek(0)
            if magic.startswith(b"\x1f\x8b"):
                with gzip.GzipFile(fileobj=raw) as unpacked:
                    yield cast(IO[bytes], unpacked), raw
            elif magic == b"\xfd7zXZ\x00":
                with lzma.LZMAFile(raw) as unpacked_xz:
                    yield cast(IO[bytes], unpacked_xz), raw
            else:
                yield raw, raw
    except (EOFError, zlib.error, lzma.LZMAError, gzip.BadGzipFile) as error:
        raise InputError(
            "the compressed file is damaged or cut short", file=path, remedy="Copy or compress it again."
        ) from error
    except OSError as error:
        if error.errno in (errno.ENOSPC, errno.EFBIG):
            remedy = "Free some space there, or set TMPDIR to a larger disk."
            cause = f"there is no room to unpack the file in {tempfile.gettempdir()}"
            raise InputError(cause, file=path, remedy=remedy) from error
        raise InputError(
            f"the file cannot be read ({error.strerror})", file=path, remedy="Check its path and permissions."
        ) from error


def _limited_chunks(path: Path, stream: IO[bytes], raw: IO[bytes], limit: int) -> Iterator[bytes]:
    total = 0
    while chunk := stream.read(_CHUNK_BYTES):
        total += len(chunk)
        require_sane_packing(path, raw.tell(), total)
        if total > limit:
            raise InputError(
                f"the file holds more than the limit of {limit / 2**30:g} GiB",
                file=path,
                remedy="Split it into several files.",
            )
        yield chunk


def _wide_encoding(start: bytes) -> str | None:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if start.startswith(mark):
            return encoding
    # UTF-16 with no mark: in Latin text every other byte is zero.
    even, odd = start[0:32:2], start[1:32:2]
    if len(odd) >= 4 and all(even) and not any(odd):
        return "utf-16-le"
    if len(odd) >= 4 and all(odd) and not any(even):
        return "utf-16-be"
    return None


def _normalised(data: bytes) -> bytes:
    if encoding := _wide_encoding(data[:32]):
        data = data.decode(encoding, errors="replace").encode()
    data = data.removeprefix(codecs.BOM_UTF8)
    return data.replace(b"\r\n", b"\n").replace(b"\r", b"\n") if b"\r" in data else data


def read_head(path: Path, size: int = 65536, *, text: bool = False) -> bytes:
    """Read the first bytes of a file, decompressed, to tell its format.

    Parameters
    ----------
    path, size
        The file, and how many bytes to read at most.
    text
        Whether to give them in the form of `read_text`.

    Examples
    --------
    >>> from fepost.model.files import read_head
    >>> from fepost_samples import hold_files
    >>> read_head(hold_files()[0], 8)
    b'*HEADING'
    """
    with _opened(path) as (stream, _):
        data = stream.read(size)
    return _normalised(data) if text else data


def read_bytes(path: Path) -> bytes:
    """A whole file, decompressed."""
    with _opened(path) as (stream, raw):
        return b"".join(_limited_chunks(path, stream, raw, MAX_TEXT_BYTES))


def read_text(path: Path) -> bytes:
    """Read a whole text file as ASCII-compatible bytes, with LF line ends and no byte-order mark.

    Bytes, so that numpy can cut them into fields. Pass names through `decode`.

    Parameters
    ----------
    path
        The file. It may be compressed with gzip or xz, and encoded in UTF-16 or UTF-32.

    Examples
    --------
    >>> from fepost.model.files import read_text
    >>> from fepost_samples import hold_files
    >>> read_text(hold_files()[0]).splitlines()[1]
    b'Cargo hold of a bulk carrier'
    """
    return _normalised(read_bytes(path))


def decode(text: bytes) -> str:
    """Text from UTF-8, with each invalid byte as Windows-1252: no code page can change a number."""
    try:
        return text.decode()
    except UnicodeDecodeError:
        return text.decode(errors="surrogateescape").translate(_WINDOWS_1252)


class ResultFile:
    """Random access to a result file, from any thread, so that it is read case by case.

    A compressed or UTF-16 file is unpacked once into a temporary file. Line ends are left alone.
    """

    def __init__(self, path: Path) -> None:
        self.path = path
        self._lock = threading.Lock()
        with _opened(path) as (stream, raw):
            encoding = _wide_encoding(stream.read(32))
            stream.seek(0)
            if encoding or isinstance(stream, gzip.GzipFile | lzma.LZMAFile):
                self.stream: IO[bytes] = tempfile.TemporaryFile()  # noqa: SIM115
                chunks = _limited_chunks(path, stream, raw, MAX_DECOMPRESSED_BYTES)
                if encoding:
                    chunks = (text.encode() for text in codecs.iterdecode(chunks, encoding, "replace"))
                self.stream.writelines(chunks)
            else:
                self.stream = path.open("rb")
        weakref.finalize(self, self.stream.close)
        self.size = self.stream.seek(0, 2)

    def read(self, offset: int, size: int) -> bytes:
        """Up to `size` bytes from `offset`; fewer at the end of the file."""
        size = max(0, min(size, self.size - offset))
        # A positioned read lets threads read side by side. Windows has none, and one may come back short.
        if hasattr(os, "pread") and len(data := os.pread(self.stream.fileno(), size, offset)) == size:
            return data
        with self._lock:
            self.stream.seek(offset)
            return self.stream.read(size)

    def whole_lines(
        self, start: int, end: int, size: int, holding: bytes = b""
    ) -> Iterator[tuple[int, bytes]]:
        """The bytes from `start` to `end` in chunks of up to `size` that end with a line, with their offsets.

        If characters are given in `holding`, chunks with none of them are passed over at memory speed.
        """
        while data := self.read(start, min(size, end - start)):
            used = (data.rfind(b"\n") + 1 or len(data)) if start + len(data) < end else len(data)
            if not holding or any(each in data for each in holding):
                yield start, data[:used]
            start += used

    def line_at(self, offset: int) -> int:
        """The number of the line that starts at `offset`. Slow, and meant for messages."""
        return 1 + sum(data.count(b"\n") for _, data in self.whole_lines(0, int(offset), _CHUNK_BYTES))
