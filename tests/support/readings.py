"""What a user reads from an assessment, as plain lists by name.

`python -m support.readings`, run from the tests folder with fepost 0.1.0, wrote the .json file beside each
frozen results file. Those are frozen too.
"""

import json
from pathlib import Path

import numpy as np

import fepost

DATA = Path(__file__).parents[1] / "data"
FROZEN = ("results-v1", "results-v1-job")
KINDS = ("panel", "stiffener", "pillar")


def readings(result):
    found = {"verdict": [result.verdict], "coverage": [result.coverage]}
    found |= {name: getattr(result, name) for name in ("cases", "assumptions", "warnings")}
    tables = {name: getattr(result, name) for name in ("panels", "stiffeners", "pillars", "slenderness")}
    tables["hotspots"] = result.hotspots(threshold=0.4)
    for case in result.cases:
        tables[f"hotspots of {case}"] = result.hotspots(threshold=0.4, case=case)
        tables[f"mesh of {case}"] = by_member(result.case_mesh(case))
    found |= {f"{name}: {column}": table[column] for name, table in tables.items() for column in table}
    return {name: np.asarray(values).tolist() for name, values in found.items()}


def by_member(mesh):
    """The cell arrays at the first cell of each member, with codes as their names."""
    ids = np.column_stack([mesh[f"{kind}_id"] for kind in KINDS])
    first = np.unique(ids, axis=0, return_index=True)[1]
    fields = {name: np.asarray(values)[first] for name, values in mesh.cell_data.items()}
    for name in fields:
        if f"{name}_names" in mesh.field_data:
            fields[name] = np.append(mesh.field_data[f"{name}_names"], "")[fields[name]]
    return fields


def recorded(name):
    return json.loads((DATA / f"{name}.json").read_text(encoding="utf-8"))


def record(name):
    lines = []
    for key, values in readings(fepost.open(DATA / f"{name}.vtkhdf")).items():
        rounded = [float(f"{each:.8g}") if isinstance(each, float) else each for each in values]
        lines.append(f"{json.dumps(key)}: {json.dumps(rounded)}")
    (DATA / f"{name}.json").write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8")


if __name__ == "__main__":
    for each in FROZEN:
        record(each)
