import ctypes
import os
import shutil
import sys
from contextlib import suppress
from pathlib import Path

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=50, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def corpus():
    """Folder of real solver files by other people, which the project does not ship."""
    folder = os.environ.get("FEPOST_CORPUS")
    if not folder or not Path(folder).is_dir():
        pytest.skip("FEPOST_CORPUS does not name a folder of solver files")
    return Path(folder)


@pytest.fixture(scope="session")
def ccx():
    """Path of the CalculiX solver."""
    path = shutil.which("ccx")
    if path is None:
        pytest.skip("CalculiX (ccx) is not installed")
    return path


@pytest.fixture(scope="session")
def graphics():
    """For tests that draw. Other systems than Linux come with OpenGL."""
    if sys.platform != "linux":
        return
    for library in ("libOSMesa.so.8", "libEGL_mesa.so.0"):
        with suppress(OSError):
            ctypes.CDLL(library)
            return
    pytest.skip("no off-screen graphics library is installed")


@pytest.fixture
def no_picture():
    """For tests that write a check's files and do not look at the picture."""
    from support.pictures import without_picture

    with without_picture():
        yield


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item):
    report = yield
    return _account_for_skip(report)


@pytest.hookimpl(wrapper=True)
def pytest_make_collect_report(collector):
    report = yield
    return _account_for_skip(report)


def _account_for_skip(report):
    if report.skipped and os.environ.get("FEPOST_FAIL_ON_SKIP"):
        report.outcome = "failed"
        report.longrepr = f"Skipped, which FEPOST_FAIL_ON_SKIP forbids: {report.longrepr}"
    return report
