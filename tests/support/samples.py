"""A small, sound input of every kind that fepost reads, for tests that disguise or damage them.

ccx wrote the .frd. All other results are constructed.
"""

import shutil
import sys
from dataclasses import dataclass
from pathlib import Path
from unittest import mock

import h5py
import numpy as np
from openpyxl import Workbook

import fepost
from fepost.job.rule_choice import named_rules
from fepost.tools.calc import calculate
from fepost_adapters.abaqus import export_odb
from support import contract, fil_files, odb_stand_in

DATA = Path(__file__).parents[1] / "data"
STRESS, BENDING = np.array([-100.0, 20.0, 30.0]), np.array([50.0, -7.0, 4.0])
FACES = {1: (-1, "SNEG, (fraction = -1.0)"), 5: (1, "SPOS, (fraction = 1.0)")}
STEPS = {"Sag": 1.0, "Hog": -2.0}
JOB = """# Assessment of the strakes
rules = "s35"
criterion = "AC-2"
corrosion = 1.0

[[assign]]
group = ["STRAKE", "SKEWED"]
box = { x = [0, 9000] }
yield = 355
method = "A"

[[case]]
id = "2"
criterion = "AC-1"

[[combination]]
id = "both"
name = "First and second"
factors = { "1" = 1.0, "2" = 0.8 }

[[pressure]]
case = "1"
group = "STRAKE"
kpa = 120
direction = "+z"
"""
TABLE = """name,model,a,b,t,yield,sigma_x,sigma_y,tau,psi_y,E,nu,pressure,profile,hw,tw,bf,tf,ends,span
STRAKE,SP-A,3400,850,14.5,315,120,20,30,0.5,206000,0.3,150,tee,300,10,100,15,continuous,3400
Side,SP-B,2400,700,12,355,90,-10,15,1,206000,0.3,-40,bulb,200,9,,,sniped,2400
Floor,UP-B,1800,850,11,235,40,25,45,,,,,,,,,,,
"""


@dataclass
class Sample:
    """A deck and its results, perhaps with a job; or one table."""

    files: list[Path]
    job: Path | None = None
    yield_stress: float | None = None

    def run(self, **options):
        """An assessment, or a table's calculation."""
        if len(self.files) == 1:
            return calculate(self.files[0], named_rules("s35"))
        return fepost.check(*self.files, job=self.job, yield_stress=self.yield_stress, **options)


def _whole(write):
    return lambda folder: Sample(list(write(folder, contract.IDS > 0)))


def _table(**columns):
    return np.rec.fromarrays(list(columns.values()), names=list(columns))


def _h5(folder):
    deck, op2 = contract.write_nastran(folder, contract.IDS > 0)
    op2.unlink()
    with h5py.File(folder / "job.h5", "w") as file:
        file["NASTRAN/RESULT/DOMAINS"] = _table(ID=[1, 2], SUBCASE=[1, 2], ANALYSIS=[1, 1])
        for name, corners in (("QUAD4", 4), ("TRIA3", 3)):
            ids = contract.IDS[corners == contract.CORNERS]
            domain, columns = np.repeat([1, 2], len(ids)), {}
            half = np.tile([contract.PLATING[each].thickness / 2 for each in contract.GROUP[ids - 1]], 2)
            for fibre, side in (("1", -1), ("2", 1)):
                x, y, xy = np.outer(STRESS + side * BENDING, domain)
                columns |= {f"FD{fibre}": side * half, f"X{fibre}": x, f"Y{fibre}": y, f"XY{fibre}": xy}
            path = f"NASTRAN/RESULT/ELEMENTAL/STRESS/{name}"
            file[path] = _table(EID=np.tile(ids, 2), **columns, DOMAIN_ID=domain)
            file[f"INDEX/{path}"] = _table(DOMAIN_ID=[1, 2], POSITION=[0, len(ids)], LENGTH=[len(ids)] * 2)
    return Sample([deck, folder / "job.h5"])


def _frd(folder):
    return Sample([Path(shutil.copy(DATA / f"plate.{end}", folder / f"job.{end}")) for end in ("inp", "frd")])


def _assembly(folder, suffix, content=None):
    """The two instances of `fil_files`, held out of their planes so that their panels are assessed."""
    held = "*Boundary\n" + "".join(f"{i}.{n}, 1, 3\n" for i in fil_files.PLACES for n in fil_files.NODES)
    steps = "".join(fil_files.STATIC_STEP.replace("Sag", name) for name in STEPS)
    results = folder / f"job.{suffix}"
    if content is not None:
        results.write_bytes(content)
    return Sample([fil_files.write_deck(folder, held + steps), results], yield_stress=315)


def _points(scale):
    for instance in fil_files.PLACES:
        for label in (3, 7):
            for point, (side, _) in FACES.items():
                yield instance, label, point, (scale * STRESS + side * BENDING).tolist()


def _csv(folder):
    lines = ["ODB Name,Step,Frame,Part Instance Name,Element Label,IntPt,Section Point,S-S11,S-S22,S-S12"]
    for step, scale in STEPS.items():
        for instance, label, point, values in _points(scale):
            start = f'job.odb,{step},Increment 1: Step Time = 1.000,"{instance}",{label},1'
            lines.append(f'{start},"shell < STEEL > : {FACES[point][1]}",' + ",".join(map(str, values)))
    return _assembly(folder, "csv", "\n".join([*lines, ""]).encode())


def _printed(folder):
    lines = ["1\n\n   Abaqus 2021        Date 01-Jan-2021   Time 10:00:00\n"]
    for step in (1, 2):
        lines += [
            f"        S T E P       {step}     S T A T I C   A N A L Y S I S\n",
            "        INCREMENT     1 SUMMARY\n",
            f" STEP TIME COMPLETED        1.00    ,  TOTAL TIME COMPLETED        {step}.00\n",
            " THE FOLLOWING TABLE IS PRINTED AT THE CENTROID OF THE ELEMENT FOR ELEMENT TYPE\n S4R\n",
            "    ELEMENT  SEC FOOT-   S11         S22         S12\n              PT NOTE\n",
        ]
        for label in range(1, 7):
            for point, (side, _) in FACES.items():
                values = "".join(f"{each:12.4E}" for each in step * STRESS + side * BENDING)
                lines.append(f"{label:11}{point:5}     {values}")
        lines.append("\n MAXIMUM          1.0  1.0  1.0\n ELEMENT          1  1  1\n")
    (folder / "job.dat").write_text("\n".join([*lines, "          THE ANALYSIS HAS BEEN COMPLETED\n"]))
    (folder / "job.inp").write_text((DATA / "plate.inp").read_text().replace("TYPE=S4", "TYPE=S4R"))
    return Sample([folder / "job.inp", folder / "job.dat"])


def _fil(encode):
    records, numbers = fil_files.model_records()
    for step, scale in enumerate(STEPS.values(), 1):
        body = []
        for instance, label, point, values in _points(scale):
            body += [fil_files.point(numbers[instance, label], point), [11, *values]]
        records += fil_files.increment(body, step)
    return lambda folder: _assembly(folder, "fil", encode(records))


def _npz(folder):
    instances = [
        {
            "name": name,
            "nodes": [[label, place(*xyz)] for label, xyz in fil_files.NODES.items()],
            "elements": [[label, *element] for label, element in fil_files.ELEMENTS.items()],
        }
        for name, place in fil_files.PLACES.items()
    ]
    common = {"type": "S4R", "elements": [3, 7], "components": ["S11", "S22", "S12"]}
    steps = []
    for name, scale in STEPS.items():
        blocks = [
            common
            | {"instance": instance, "position": odb_stand_in.INTEGRATION_POINT}
            | {"data": [(scale * STRESS + side * BENDING).tolist()] * 2, "section_point": [point, face]}
            for instance in fil_files.PLACES
            for point, (side, face) in FACES.items()
        ]
        steps.append({"name": name, "frames": [{"fields": {"S": blocks}}]})
    database = odb_stand_in.write_database(folder / "job.odb", instances, steps)
    sys.modules.update(odbAccess=odb_stand_in, abaqusConstants=odb_stand_in)
    try:
        with mock.patch("sys.stdout"):
            assert export_odb.main([str(database)]) == 0
    finally:
        del sys.modules["odbAccess"], sys.modules["abaqusConstants"]
    database.unlink()
    return _assembly(folder, "npz")


def _job(folder):
    (folder / "job.toml").write_text(JOB)
    return Sample(list(contract.write_nastran(folder, contract.IDS > 0)), job=folder / "job.toml")


def _calc(folder):
    (folder / "job.csv").write_text(TABLE)
    return Sample([folder / "job.csv"])


def _xlsx(folder):
    book = Workbook()
    for line in TABLE.splitlines():
        book.active.append(line.split(","))
    book.save(folder / "job.xlsx")
    return Sample([folder / "job.xlsx"])


RESULTS = {
    "nastran-op2": _whole(contract.write_nastran),
    "nastran-h5": _h5,
    "calculix-dat": _whole(contract.write_calculix),
    "calculix-frd": _frd,
    "abaqus-rpt": _whole(contract.write_abaqus),
    "abaqus-csv": _csv,
    "abaqus-dat": _printed,
    "abaqus-fil": _fil(fil_files.ascii_bytes),
    "abaqus-binary-fil": _fil(fil_files.binary_bytes),
    "abaqus-npz": _npz,
}
SAMPLES = RESULTS | {"job": _job, "calc-csv": _calc, "calc-xlsx": _xlsx}
DECKS = ("nastran-op2", "calculix-dat", "abaqus-rpt")
BINARY = ("nastran-op2", "nastran-h5", "abaqus-binary-fil", "abaqus-npz", "calc-xlsx")
