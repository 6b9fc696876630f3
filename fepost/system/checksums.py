"""Checksums of the input files."""

import hashlib
from collections.abc import Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path
from threading import Event

_CHUNK_BYTES = 8 << 20


@contextmanager
def checksums_of(files: Sequence[Path]) -> Iterator["Future[tuple[str, ...]]"]:
    """Work out each file's SHA-256 in the background: a ship's results take as long as its panels."""
    abandoned = Event()
    with ThreadPoolExecutor(1) as pool:
        try:
            yield pool.submit(lambda: tuple(_sha256(path, abandoned) for path in files))
        finally:
            abandoned.set()


def _sha256(path: Path, abandoned: Event) -> str:
    digest, chunk = hashlib.sha256(), memoryview(bytearray(_CHUNK_BYTES))
    try:
        with path.open("rb", buffering=0) as stream:
            while not abandoned.is_set() and (size := stream.readinto(chunk)):
                digest.update(chunk[:size])
    except OSError:
        return ""
    return digest.hexdigest()
