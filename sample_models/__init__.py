"""Sample ship structures: their generators, decks and solver results."""

from pathlib import Path

__all__ = ["SAMPLES", "hold_files", "nastran_hold_files", "sample_files"]

SAMPLES = ("bulkhead", "hatch_cover", "pillared_deck")
_DATA = Path(__file__).parent / "data"


def sample_files(name: str) -> tuple[Path, Path, Path]:
    """The files of a small sample: its CalculiX deck, the stresses that ccx printed, and its job file.

    Parameters
    ----------
    name
        `"bulkhead"`, `"hatch_cover"` or `"pillared_deck"`.

    Examples
    --------
    >>> from fepost_samples import sample_files
    >>> [path.name for path in sample_files("bulkhead")]
    ['bulkhead.inp.xz', 'bulkhead.dat.xz', 'bulkhead.toml']
    """
    if name not in SAMPLES:
        raise ValueError(f"there is no sample {name!r}; choose from {', '.join(SAMPLES)}")
    return _DATA / f"{name}.inp.xz", _DATA / f"{name}.dat.xz", _DATA / f"{name}.toml"


def hold_files() -> tuple[Path, Path]:
    """The CalculiX deck of the sample cargo hold, and the stresses that ccx printed for it.

    Examples
    --------
    >>> from fepost_samples import hold_files
    >>> deck, results = hold_files()
    """
    return _DATA / "hold.inp.xz", _DATA / "hold.dat.xz"


def nastran_hold_files() -> tuple[Path, ...]:
    """The Nastran deck of the sample cargo hold, and the OP2 file that MYSTRAN wrote for each subcase.

    Examples
    --------
    >>> from fepost_samples import nastran_hold_files
    >>> deck, *results = nastran_hold_files()
    """
    return _DATA / "hold.bdf.xz", *(_DATA / f"hold-{subcase}.op2.xz" for subcase in (1, 2, 3))
