"""Tells Nastran's result formats by their content, and finds them beside a deck."""

from pathlib import Path

from fepost.model import InputError
from fepost.model.files import read_head, siblings
from fepost_adapters.nastran.results.contents import Contents
from fepost_adapters.nastran.results.h5 import index_h5
from fepost_adapters.nastran.results.op2 import index_op2
from fepost_adapters.nastran.results.op2_records import word_layout
from fepost_adapters.nastran.results.refusals import cut_short, damaged

_HDF5_START, _HDF5_SIGNATURE = b"\x89HDF", b"\x89HDF\r\n\x1a\n"
_HEAD_BYTES = 16


def is_nastran_result(path: Path) -> bool:
    """Whether the file starts as an OP2 or an HDF5 file does. No other supported solver writes either."""
    head = read_head(path, _HEAD_BYTES)
    return head.startswith(_HDF5_START) or word_layout(head) is not None


def find_results(deck: Path) -> list[Path]:
    """The OP2 file beside the deck, or else the HDF5 file: both would give every case twice."""
    return siblings(deck, (".op2", ".h5", ".hdf5"))[:1]


def index_results(path: Path) -> Contents:
    """The contents of a result file of either format."""
    head = read_head(path, _HEAD_BYTES)
    if head.startswith(_HDF5_SIGNATURE):
        return index_h5(path)
    if word_layout(head):
        return index_op2(path)
    if len(head) < _HEAD_BYTES:
        raise cut_short(path, f"it has only {len(head)} bytes" if head else "it is empty")
    if head.startswith(_HDF5_START):
        raise damaged(path, "its line ends were converted as if it were text")
    raise InputError(
        "this is neither an OP2 file nor an MSC Nastran HDF5 file",
        file=path,
        remedy="F06, punch and XDB files are not read: solve with PARAM,POST,-1 and give the OP2 file.",
    )
