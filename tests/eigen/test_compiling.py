"""numba is loaded late, and its cache is not needed."""

import subprocess
import sys
from pathlib import Path

import pytest
from numba.core import caching

from fepost.eigen.compiling import compiled


def doubled(value):
    return 2 * value


def refuse(*_):
    raise PermissionError


def test_importing_the_layer_does_not_load_numba():
    script = "import sys, fepost.api, fepost.eigen; print('numba' in sys.modules)"
    root = Path(__file__).parents[2]
    assert subprocess.check_output([sys.executable, "-c", script], cwd=root, text=True).strip() == "False"


@pytest.mark.parametrize("step", ["make a folder", "read", "write"])
def test_a_kernel_runs_though_its_cache_fails(step, monkeypatch):
    if step == "make a folder":
        monkeypatch.setattr(caching._CacheLocator, "ensure_cache_path", refuse)
    else:
        monkeypatch.setattr(caching.Cache, "load_overload" if step == "read" else "save_overload", refuse)
    assert compiled(doubled)(4) == 8
