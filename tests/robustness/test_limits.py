"""Small files that claim to be huge, read in a child process whose memory is capped."""

import gzip
import io
import json
import os
import re
import struct
import subprocess
import sys
import zipfile

import h5py
import numpy as np
import pytest

from support.samples import SAMPLES

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="RLIMIT_AS is enforced only on Linux")

# The cap is on top of what the libraries have mapped by then.
CAPPED = """
import json, resource, sys
from pathlib import Path
import h5py, openpyxl, fepost.api
from fepost.tools.calc import calculate
from fepost.job.rule_choice import named_rules
from fepost.cli import main

def cap(megabytes):
    used = int(Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize()
    resource.setrlimit(resource.RLIMIT_AS, (used + (megabytes << 20),) * 2)
"""
READ_ALL = """
cap(600)
resource.setrlimit(resource.RLIMIT_FSIZE, (200 << 20,) * 2)
for name, files in json.loads(sys.argv[1]).items():
    try:
        if len(files) == 1:
            calculate(Path(files[0]), named_rules("s35"))
        else:
            [case.read() for case in fepost.read(*files).cases]
        outcome = "read"
    except Exception as error:
        outcome = f"{type(error).__name__}: {error}"
    print(json.dumps([name, outcome]))
"""
BILLIONS = 2_000_000_000


def child(script, *arguments):
    environment = os.environ | {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
    command = [sys.executable, "-c", CAPPED + script, *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, timeout=120, env=environment, check=False)


def replacing(pattern, new):
    def change(path):
        data, count = re.subn(pattern, new, path.read_bytes(), count=1, flags=re.M)
        assert count
        path.write_bytes(data)

    return change


def gzip_bomb(path):
    """4 GB of blank lines behind a sound start."""
    path.write_bytes(gzip.compress(path.read_bytes()) + gzip.compress(b"\n" * 4_000_000) * 1000)


def zip_bomb(path):
    with zipfile.ZipFile(path, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("more.xml", bytes(70 << 20))


def long_array(path):
    header = io.BytesIO()
    np.lib.format.write_array_header_1_0(
        header, {"descr": "<i8", "fortran_order": False, "shape": (BILLIONS,)}
    )
    with zipfile.ZipFile(io.BytesIO(path.read_bytes())) as old, zipfile.ZipFile(path, "w") as new:
        for name in old.namelist():
            new.writestr(name, header.getvalue() if name == "a1.npy" else old.read(name))


def long_table(path):
    with h5py.File(path, "a") as file:
        name = "NASTRAN/RESULT/ELEMENTAL/STRESS/ROD"
        file.create_dataset(name, (BILLIONS,), [("DOMAIN_ID", "i8")], chunks=(64,))


def doubling_includes(line, before):
    def change(path):
        replacing(before, line.format(0).encode())(path)
        for number in range(30):
            (path.parent / f"{number}.inc").write_text(2 * line.format(number + 1))
        (path.parent / "30.inc").write_text("\n")

    return change


def in_bulk(cards):
    return replacing(rb"^(?=ENDDATA)", cards)


def before_boundary(cards):
    return replacing(rb"^(?=\*BOUNDARY)", cards)


DOUBLING_SETS = b"*ELSET,ELSET=S0\nEALL\n" + b"".join(
    b"*ELSET,ELSET=S%d\nS%d,S%d\n" % (at + 1, at, at) for at in range(60)
)
PACKED, REFUSED, HARMLESS = "InputError: .*200 times its size", "InputError", "read"
# The sample, which of its files changes and how, and the outcome.
CLAIMS = {
    "gzip deck": ("nastran-op2", 0, gzip_bomb, PACKED),
    "gzip keyword deck": ("calculix-dat", 0, gzip_bomb, PACKED),
    "gzip results": ("abaqus-rpt", 1, gzip_bomb, PACKED),
    "gzip table": ("calc-csv", 0, gzip_bomb, PACKED),
    "workbook": ("calc-xlsx", 0, zip_bomb, PACKED),
    "export": ("abaqus-npz", 1, zip_bomb, PACKED),
    "export rows": ("abaqus-npz", 1, long_array, REFUSED),
    "h5 rows": ("nastran-h5", 1, long_table, REFUSED),
    "op2 record": ("nastran-op2", 1, replacing(struct.pack("<i", 584), struct.pack("<i", BILLIONS)), REFUSED),
    "frd nodes": ("calculix-frd", 1, replacing(rb"(?<=^    2C {18}) +24", b"999999999999"), REFUSED),
    "frd rows": ("calculix-frd", 1, replacing(rb"(?<=^  100C.{18}) +24", b"999999999999"), REFUSED),
    "fil record": ("abaqus-fil", 1, replacing(rb"I 18I 41900", b"I109999999999I 41900"), REFUSED),
    "binary fil record": (
        "abaqus-binary-fil",
        1,
        replacing(b"\x09\0\0\0junk", struct.pack("<q", BILLIONS)),
        REFUSED,
    ),
    "replication": ("nastran-op2", 0, in_bulk(b"GRID,900,,0.,0.,0.\n=,*1,==\n=99999999\n"), REFUSED),
    "THRU grids": ("nastran-op2", 0, in_bulk(b"SPC1,1,1,1,THRU,99999999\n"), HARMLESS),
    "THRU elements": ("nastran-op2", 0, in_bulk(b"PLOAD2,1,1.,1,THRU,99999999\n"), f"{HARMLESS}|{REFUSED}"),
    "GENERATE": ("calculix-dat", 0, before_boundary(b"*NSET,NSET=N,GENERATE\n1,2000000000\n"), HARMLESS),
    "doubling sets": ("calculix-dat", 0, before_boundary(DOUBLING_SETS), f"{HARMLESS}|{REFUSED}"),
    "NGEN": ("abaqus-rpt", 0, replacing(rb"^(?=\*Element)", b"*Ngen\n1,2000000000\n"), REFUSED),
    "doubling INCLUDE": ("nastran-op2", 0, doubling_includes("INCLUDE '{}.inc'\n", rb"^(?=MAT1)"), REFUSED),
    "doubling *INCLUDE": (
        "calculix-dat",
        0,
        doubling_includes("*INCLUDE,INPUT={}.inc\n", rb"^(?=\*N)"),
        REFUSED,
    ),
}


def test_huge_claims_cost_little_memory(tmp_path):
    inputs = {}
    for number, (name, (kind, which, change, _)) in enumerate(CLAIMS.items()):
        (tmp_path / str(number)).mkdir()
        files = SAMPLES[kind](tmp_path / str(number)).files
        change(files[which])
        inputs[name] = list(map(str, files))
    run = child(READ_ALL, json.dumps(inputs))
    assert (run.returncode, run.stderr) == (0, "")
    outcomes = dict(map(json.loads, run.stdout.splitlines()))
    assert not {
        name: outcomes[name] for name, claim in CLAIMS.items() if not re.match(claim[3], outcomes[name])
    }


def test_running_out_of_memory_is_one_message_and_no_verdict(tmp_path):
    deck = SAMPLES["nastran-op2"](tmp_path).files[0]
    in_bulk(b"\n" * 30_000_000)(deck)
    run = child("cap(100)\nmain(sys.argv[1:])", "check", deck, "--out", tmp_path / "out")
    assert run.returncode == 4 and "out of memory" in run.stderr and "Traceback" not in run.stderr
