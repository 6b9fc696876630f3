import ctypes
import gc
import json
import os
import shutil
import sys
from contextlib import suppress
from importlib import import_module
from pathlib import Path

import pytest
from hypothesis import is_hypothesis_test, settings
from hypothesis.internal.conjecture import providers

import fepost
import fepost_samples
from support.commands import Ended, command
from support.sparing import looked_up_once, without_picture, without_report

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=50, database=None)
settings.load_profile("seeded")
# Hypothesis also draws the literals of whatever source is loaded, which differs from worker to worker.
if hasattr(providers, "_get_local_constants"):
    providers._get_local_constants = providers.Constants

# `make quick` runs these folders and the files that are marked `quick`, but for the tests that draw random
# examples or need a system package or a sample hold.
QUICK_FOLDERS = {"model", "system", "s35", "din18800", "johnson_ostenfeld", "view", "plugin"}
SLOW_FIXTURES = {"browser", "ccx", "corpus", "gmsh", "graphics", "window", "hold", "demo"}
SLOW_FIXTURES |= {"built_hold", "calculix_hold", "nastran_hold"}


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
def gmsh():
    """For tests that mesh a generated structure. Its wheel needs libraries of the system."""
    try:
        import_module("gmsh")
    except (ImportError, OSError) as error:
        pytest.skip(f"Gmsh cannot be imported: {error}")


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
    with without_picture():
        yield


@pytest.fixture
def no_report():
    """The same for report.html."""
    with without_report():
        yield


@pytest.fixture(scope="session", autouse=True)
def _looked_up_once():
    with looked_up_once():
        yield


@pytest.fixture(scope="session")
def demo(tmp_path_factory):
    """The folder that `fepost demo` wrote, and how it ended. All workers share it, so only read it."""
    shared = tmp_path_factory.getbasetemp()
    shared = (shared.parent if "PYTEST_XDIST_WORKER" in os.environ else shared) / "demo"
    if not shared.exists():
        draft = tmp_path_factory.mktemp("draft")
        with pytest.MonkeyPatch.context() as patch, without_picture():
            patch.chdir(draft)
            patch.setenv("COLUMNS", "80")
            patch.delenv("FORCE_COLOR", raising=False)
            (draft / "ended.json").write_text(json.dumps(command("demo")))
        with suppress(OSError):  # another worker was first
            draft.rename(shared)
    return shared / "fepost-demo", Ended(*json.loads((shared / "ended.json").read_text()))


@pytest.fixture(scope="session")
def checked_hold(demo):
    """The assessment of the sample hold from CalculiX."""
    return fepost.open(demo[0])


@pytest.fixture(scope="session")
def calculix_hold():
    """The model of the sample hold from CalculiX."""
    return fepost.read(*fepost_samples.hold_files())


@pytest.fixture(scope="session")
def nastran_hold():
    """The model of the sample hold from Nastran."""
    return fepost.read(*fepost_samples.nastran_hold_files())


@pytest.fixture(scope="session")
def built_hold():
    """The sample hold as its generator builds it."""
    from fepost_samples.hold import build_hold

    return build_hold()


@pytest.hookimpl(wrapper=True)
def pytest_collection():
    """What collection imports lives to the end, so searching it for garbage would be wasted."""
    gc.disable()
    try:
        return (yield)
    finally:
        gc.freeze()
        gc.enable()


def pytest_itemcollected(item):
    if item.path.parent.name in QUICK_FOLDERS:
        item.add_marker("quick")
    if is_hypothesis_test(item.obj) or SLOW_FIXTURES & set(item.fixturenames):
        item.add_marker("slow")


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
