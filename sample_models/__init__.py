"""Sample ship structures: their generators, decks and solver results."""

from pathlib import Path

__all__ = ["SAMPLES", "hold_files", "nastran_hold_files", "sample_files"]

SAMPLES = ("bulkhead", "hatch_cover", "pillared_deck")


def sample_files(name: str) -> tuple[Path, Path, Path]:
    """The CalculiX deck of one of `SAMPLES`, the stresses that ccx printed for it, and its job file."""
    if name not in SAMPLES:
        raise ValueError(f"there is no sample {name!r}; choose from {', '.join(SAMPLES)}")
    folder = Path(__file__).parent / "data"
    return folder / f"{name}.inp.xz", folder / f"{name}.dat.xz", folder / f"{name}.toml"


def hold_files() -> tuple[Path, Path]:
    """The CalculiX deck of the sample cargo hold, and the stresses that ccx printed for it."""
    folder = Path(__file__).parent / "data"
    return folder / "hold.inp.xz", folder / "hold.dat.xz"


def nastran_hold_files() -> tuple[Path, ...]:
    """The Nastran deck of the same hold, and the OP2 file that MYSTRAN wrote for each subcase."""
    folder = Path(__file__).parent / "data"
    return folder / "hold.bdf.xz", *(folder / f"hold-{subcase}.op2.xz" for subcase in (1, 2, 3))
