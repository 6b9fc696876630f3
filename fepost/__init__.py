"""Buckling assessment of ship finite-element results."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from fepost.api import Assessment, InputError, check, open, read

__all__ = ["Assessment", "InputError", "check", "open", "read"]


def __getattr__(name: str) -> Any:
    # Loaded on first use, so that the command line starts without numpy.
    if name in __all__:
        return getattr(import_module("fepost.api"), name)
    raise AttributeError(f"module 'fepost' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
