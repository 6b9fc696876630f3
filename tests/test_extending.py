"""Follows the manual's recipes for a new column and a new check, in a copy of the package."""

import os
import pickle
import re
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

ROOT = Path(__file__).parents[1]
CHECK = """
import pickle
import numpy as np
import pyvista as pv
import fepost
from fepost.output.csv_table import save_csv
from fepost.output.report.members import Members
from fepost.results.stored import save_findings
from fepost.results.summaries import by_case
from fepost.view.viewer.fields import FIELDS
from pathlib import Path

plate = pv.Plane(i_size=2400, j_size=800, i_resolution=6, j_resolution=2)
plate = plate.merge(plate.extract_feature_edges())
plate.cell_data["thickness"] = np.full(plate.n_cells, 7.0)
for case, stress in enumerate(([-60.0, 0, 0, 0, 0, 0], [0, 0, 0, 20.0, 0, 0]), 1):
    plate.cell_data[f"stress:{case}"] = np.tile(stress, (plate.n_cells, 1))
save_findings(fepost.check(plate, yield_stress=315).findings, Path("results.vtkhdf"))
result = fepost.open(".")
save_csv(result.panels, Path("panels.csv"))
found = {
    "verdict": result.verdict,
    "row": {name: column[0] for name, column in result.panels.items()},
    "mesh": {name: np.nanmax(result.mesh[name]) for name in ("b_over_t", "eta_elastic")},
    "in shear": {name: np.nanmax(result.case_mesh(2)[name]) for name in ("b_over_t", "eta_elastic")},
    "modes": by_case(result.findings)["mode"].tolist(),
    "sheet": result.explain(1),
    "viewer": list(FIELDS),
    "report": list(Members(result.findings).packed(np.array([0]))),
}
Path("found.pickle").write_bytes(pickle.dumps(found))
"""


def examples(page):
    text = (ROOT / "docs" / "contribute" / page).read_text(encoding="utf-8")
    return re.findall(r"```python\n(.*?)```", text, re.S)


@pytest.fixture(scope="module")
def found(tmp_path_factory):
    folder = tmp_path_factory.mktemp("extended")
    package = Path(shutil.copytree(ROOT / "fepost", folder / "fepost"))
    (column,), (module, eta) = examples("adding-a-column.md"), examples("adding-a-check.md")
    (package / "assess" / "buckling" / "elastic.py").write_text(module)
    columns = package / "results" / "columns.py"
    columns.write_text(columns.read_text().replace("}\nETAS =", f"{column}{eta}}}\nETAS ="))
    paths = os.pathsep.join(filter(None, [str(folder), os.environ.get("PYTHONPATH")]))
    subprocess.run(
        [sys.executable, "-c", CHECK], cwd=folder, env=os.environ | {"PYTHONPATH": paths}, check=True
    )
    found = pickle.loads((folder / "found.pickle").read_bytes())
    return found | {"header": (folder / "panels.csv").read_text(encoding="utf-8-sig").split()[0].split(",")}


def test_a_new_column_is_one_entry(found):
    for values in (found["row"], found["mesh"], found["in shear"]):
        assert values["b_over_t"] == pytest.approx(800 / 7)
    assert "b_over_t" in set(found["header"]) & set(found["viewer"])


def test_a_new_check_is_one_module_and_one_column(found):
    # Bryan's buckling stress of a long plate.
    eta = 60 / (4 * np.pi**2 * 206000 / (12 * 0.91) * (7 / 800) ** 2)
    row = found["row"]
    assert row["eta_plate"] < 0.8 < eta
    assert (row["eta_elastic"], row["eta_act"], found["mesh"]["eta_elastic"]) == pytest.approx((eta,) * 3)
    assert (found["verdict"], row["status"], row["mode"]) == ("fail", "fail", "elastic")
    assert found["in shear"]["eta_elastic"] == pytest.approx(0, abs=1e-9)
    assert found["modes"][0] == "elastic" and found["modes"][1].startswith("plate")
    assert "eta_elastic" in set(found["header"]) & set(found["viewer"]) & set(found["report"])
    assert "eta_elastic" in found["sheet"] and "These steps reproduce the result" in found["sheet"]


def test_sizing_proposes_nothing_that_the_new_check_has_not_seen(found):
    assert np.isnan(found["row"]["t_required"])
    assert found["row"]["sizing"].startswith("not sized")
