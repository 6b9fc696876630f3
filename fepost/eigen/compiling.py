"""How the kernels are compiled. They are plain loops over flat arrays, which numba compiles fastest."""

from collections.abc import Callable
from pickle import UnpicklingError
from typing import Any

from numba import njit

# NaN and infinity keep their meaning.
_OPTIONS: dict[str, Any] = {
    "error_model": "numpy",
    "fastmath": {"contract", "reassoc"},
    "no_cfunc_wrapper": True,
}


def compiled(function: Callable[..., Any], *, nogil: bool = True) -> Callable[..., Any]:
    """For a function that Python calls. The machine code is cached if some folder can be written.

    numba renews a cache only when the function's own file changes, so a kernel calls nothing compiled
    in another file.
    """
    uncached = njit(nogil=nogil, **_OPTIONS)(function)
    try:
        kernel = njit(cache=True, nogil=nogil, **_OPTIONS)(function)
    except RuntimeError:
        return uncached

    def call(*arguments: Any) -> Any:
        nonlocal kernel
        try:
            return kernel(*arguments)
        except (OSError, EOFError, UnpicklingError):  # a full disk, or a damaged cache
            kernel = uncached
            return kernel(*arguments)

    return call


def brief(function: Callable[..., Any]) -> Callable[..., Any]:
    """The same for one that ends sooner than another thread could wake, so it keeps the GIL."""
    return compiled(function, nogil=False)


def inner(function: Callable[..., Any]) -> Callable[..., Any]:
    """For a function that only kernels call."""
    return njit(no_cpython_wrapper=True, **_OPTIONS)(function)
