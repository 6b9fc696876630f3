"""A seeded mutation fuzzer. From tests/: `python -m support.fuzzing FIRST_SEED COUNT [TARGET...]`."""

import io
import random
import re
import signal
import struct
import sys
import tempfile
import traceback
import warnings
import zipfile
from contextlib import contextmanager
from pathlib import Path

import numpy as np

from fepost import Assessment, InputError
from support.samples import BINARY, DECKS, SAMPLES
from support.sparing import looked_up_once

SECONDS = 20
TARGETS = (*SAMPLES, *(f"{name}:deck" for name in (*DECKS, "calculix-frd", "abaqus-csv")))
_NUMBER = re.compile(rb"(?<![A-Za-z])[-+]?\d+\.?\d*(?:[EeD][-+]?\d+)?")
_WORD = re.compile(rb"[A-Za-z_][\w-]*")
_NUMBERS = (
    b"0 0. -1 -1. 1 2 7 .5 1.e-30 1.e-300 1.e12 1.e30 -1.e30 1.e300 1.e999 nan inf -inf 99999999 4000000000 "
    b"99999999999999999999999 **** 1,5"
).split()
_MARKS = [bytes([each]) for each in b"\0\t\n\r \"$'*+,-.=[]\x80\xff"]
_WORDS = [struct.pack("<i", each) for each in (0, 1, -1, 2, 1000, 2**31 - 1, -(2**31))]
_WORDS += [struct.pack("<f", each) for each in (np.nan, np.inf, -np.inf, 3e38)]
_WORDS += [struct.pack("<d", each) for each in (np.nan, np.inf, 1e300)] + [b"\x01\x00\x80\x7f"]


def _text(data, rng):
    lines = data.splitlines(keepends=True) or [b""]
    # Each kind of line is as likely as any other, or nearly all would be nodes and stresses.
    kinds = {}
    for at, line in enumerate(lines):
        kind = _WORD.findall(line)[:2] or [line.count(b","), *_WORD.findall(lines[at - 1])[:2]]
        kinds.setdefault(tuple(kind), []).append(at)
    at = rng.choice(rng.choice(list(kinds.values())))
    line, way = lines[at], rng.random()
    found = list((_NUMBER if way < 0.55 else _WORD).finditer(line))
    if way < 0.7 and found:
        old = rng.choice(found)
        new = rng.choice(_NUMBERS if way < 0.55 else [b"", b"1", *_WORD.findall(rng.choice(lines))])
        start = old.start() if rng.random() < 0.2 else len(line[: old.start()].rstrip(b" "))
        lines[at] = line[:start] + new.rjust(old.end() - start) + line[old.end() :]
    elif way < 0.85:
        column = rng.randrange(len(line) + 1)
        lines[at] = line[:column] + rng.choice(_MARKS) + line[column + rng.randrange(2) :]
    else:
        lines[at : at + rng.choice([1, 1, 3, 30])] = rng.choice([[], [line, line], [rng.choice(lines)]])
    return b"".join(lines)


def _binary(data, rng):
    filled = [at for at in range(0, len(data), 4) if data[at : at + 4].strip(b"\0 ")] or [0]
    at, way = rng.choice(filled), rng.random()
    if way < 0.9:
        new = rng.choice(_WORDS) if way < 0.6 else rng.randbytes(1)
        at += rng.randrange(4) * (len(new) == 1)
        return data[:at] + new + data[at + len(new) :]
    return data[:at] + data[max(0, at + rng.choice([-64, -4, 1, 8, 512])) :]


def _archive(data, rng):
    """Damage inside a member, behind a correct checksum."""
    packed = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(packed, "w") as new:
        names = old.namelist()
        chosen = rng.choices(names, [old.getinfo(name).file_size for name in names])[0]
        for name in names:
            member = old.read(name)
            new.writestr(name, rng.choice([_text, _binary])(member, rng) if name == chosen else member)
    return packed.getvalue()


def mutated(data, seed, is_binary):
    rng = random.Random(seed)
    if data.startswith(b"PK") and rng.random() < 0.7:
        return _archive(data, rng)
    for _ in range(rng.choice([1, 1, 1, 2, 3])):
        data = (_binary if is_binary else _text)(data, rng)
    return data


class Hang(BaseException):
    """Not an Exception, so that no reader can turn it into a refusal."""


@contextmanager
def _time_limit():
    def ring(*_):
        raise Hang

    if not hasattr(signal, "alarm"):
        yield
        return
    before = signal.signal(signal.SIGALRM, ring)
    signal.alarm(SECONDS)
    try:
        yield
    finally:
        signal.alarm(0)
        signal.signal(signal.SIGALRM, before)


def require_sound_outcome(sample):
    """A refusal, or a result in which every pass has a utilisation to show for it."""
    with _time_limit(), warnings.catch_warnings():
        warnings.simplefilter("error", RuntimeWarning)
        try:
            result = sample.run()
        except InputError as refusal:
            assert "failed and was left out" not in str(refusal)
            return
    is_check = isinstance(result, Assessment)
    assert not is_check or "failed and was left out" not in " ".join(result.warnings)
    for table in (result.panels, result.stiffeners) if is_check else (result.table,):
        passed = np.asarray(table["utilisation"], float)[np.asarray(table["status"]) == "pass"]
        assert ((passed >= 0) & (passed <= 1)).all()


def faults(target, folder, seeds):
    """The seed and the exception of each mutation that ends badly."""
    name, _, is_deck = target.partition(":")
    sample = SAMPLES[name](folder)
    path = sample.job or sample.files[0 if is_deck else -1]
    sound = path.read_bytes()
    for seed in seeds:
        path.write_bytes(mutated(sound, f"{target} {seed}", name in BINARY and not is_deck))
        try:
            require_sound_outcome(sample)
        except (Exception, Hang) as error:
            yield seed, error


if __name__ == "__main__":
    first, count = map(int, sys.argv[1:3])
    for target in sys.argv[3:] or TARGETS:
        with tempfile.TemporaryDirectory() as scratch, looked_up_once():
            for seed, error in faults(target, Path(scratch), range(first, first + count)):
                frames = traceback.extract_tb(error.__traceback__)
                own = [each for each in frames if "site-packages" not in each.filename][-1]
                print(f"{target} {seed}: {error!r:.150} at {own.filename}:{own.lineno}", flush=True)
