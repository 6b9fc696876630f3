"""The refusals that both result formats share."""

from pathlib import Path

from fepost.model import InputError


def another_model(path: Path, evidence: str) -> InputError:
    """The results do not belong to the deck."""
    return InputError(
        f"these are results of another model: {evidence}",
        file=path,
        remedy="Give the deck that was solved, or solve this deck again.",
    )


def cut_short(path: Path, evidence: str) -> InputError:
    """The file ends early."""
    return InputError(
        f"the file is cut short: {evidence}",
        file=path,
        remedy="Look for a fatal error in the F06 file, then solve again or copy the whole file.",
    )


def damaged(path: Path, evidence: str) -> InputError:
    """The file is not laid out as a solver writes it."""
    return InputError(
        f"the file is damaged: {evidence}",
        file=path,
        remedy="Copy it again in binary mode, or solve again.",
    )
