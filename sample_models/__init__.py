"""Sample ship structures: their generators, decks and solver results."""

from pathlib import Path

__all__ = ["hold_files"]


def hold_files() -> tuple[Path, Path]:
    """The CalculiX deck of the sample cargo hold, and the stresses that ccx printed for it."""
    folder = Path(__file__).parent / "data"
    return folder / "hold.inp.xz", folder / "hold.dat.xz"
