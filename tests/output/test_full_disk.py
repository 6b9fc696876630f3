"""Every writer under a limit on the size of files, which fails a write as a full disk does.

In a process of its own, since HDF5 can crash on it, and libraries print straight to the terminal.
"""

import os
import subprocess
import sys
from pathlib import Path

import pytest

import fepost
from fepost.output import write_outputs
from fepost.output.comparison import save_comparison
from fepost.output.conversion import convert_model
from fepost.tools.compare.comparison import compare_findings
from support.findings import deck_model
from support.folders import contents
from support.sparing import looked_up_once, without_picture

resource = pytest.importorskip("resource", reason="needs POSIX limits")


def refusal(write, folder, limit):
    before = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (limit, before[1]))
    try:
        with pytest.raises(fepost.InputError) as refused:
            write(folder)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, before)
    assert "\n" not in str(refused.value)
    return str(refused.value)


def fill_the_disk(root):
    model = deck_model()
    result = fepost.check(model)
    writers = [
        lambda folder: write_outputs(result.findings, folder),
        lambda folder: result.export(folder / "cases.pvd"),
        lambda folder: save_comparison(compare_findings(result.findings, result.findings), folder),
        *(
            lambda folder, name=name: convert_model(model, model.cases, folder / name)
            for name in ("a.vtu", "a.med", "a.meshb", "a.msh")
        ),
    ]
    for number, write in enumerate(writers):
        write(folder := root / str(number))
        earlier = contents(folder)
        # Each file in its turn is the first that does not fit.
        sizes = {len(each) for each in earlier.values() if each}
        for limit in {20, max(sizes) - 100, *(size // 2 for size in sizes)}:
            assert "cannot be written" in refusal(write, folder, limit)
            assert contents(folder) == earlier
        write(folder)
    size = result.findings.working.cases.path.stat().st_size
    for limit in (20, size // 2, size - 100):
        assert "TMPDIR" in refusal(lambda _: fepost.check(model), None, limit)


def test_a_full_disk_gives_one_message_and_leaves_the_earlier_files(tmp_path):
    (temporary := tmp_path / "temporary").mkdir()
    environment = {**os.environ, "PYTHONPATH": str(Path(__file__).parents[1]), "TMPDIR": str(temporary)}
    command = [sys.executable, "-B", __file__, tmp_path]
    run = subprocess.run(command, env=environment, capture_output=True, text=True, timeout=300)
    assert (run.returncode, run.stderr) == (0, "")
    assert not contents(temporary)


if __name__ == "__main__":
    with without_picture(), looked_up_once():
        fill_the_disk(Path(sys.argv[1]))
