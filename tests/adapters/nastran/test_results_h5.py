"""MSC HDF5 reading on constructed files. Expected values are those written."""

import h5py
import numpy as np
import pytest
from numpy.testing import assert_allclose

from fepost.model import InputError
from fepost_adapters.nastran.results import attach_results, is_nastran_result
from support.nastran_results import AREA, XYZ, shell, small_deck

pytestmark = pytest.mark.quick
ELEMENTAL = "NASTRAN/RESULT/ELEMENTAL"
QUADS = f"{ELEMENTAL}/STRESS/QUAD4"


def table(**columns):
    columns = {name: np.asarray(values) for name, values in columns.items()}
    rows = np.zeros(
        len(next(iter(columns.values()))), [(n, v.dtype, v.shape[1:]) for n, v in columns.items()]
    )
    for name, values in columns.items():
        rows[name] = values
    return rows


@pytest.fixture
def path(tmp_path):
    """Domain 1 is static subcase 20, domain 2 its buckling mode, and domain 3 static subcase 1."""
    path = tmp_path / "run.h5"
    x, ones = np.array([-50.0, 999.0, -70.0]), np.ones(3)
    with h5py.File(path, "w") as file:
        file["NASTRAN/RESULT/DOMAINS"] = table(ID=[1, 2, 3], SUBCASE=[20, 20, 1], ANALYSIS=[1, 8, 1])
        fibres = {"FD1": -5 * ones, "X1": x + 9, "Y1": ones, "XY1": 2 * ones}
        fibres |= {"FD2": 5 * ones, "X2": x - 9, "Y2": ones, "XY2": 2 * ones}
        file[QUADS] = table(EID=[11] * 3, **fibres, DOMAIN_ID=[1, 2, 3])
        file[f"INDEX/{QUADS}"] = table(DOMAIN_ID=[1, 2, 3], POSITION=[0, 1, 2], LENGTH=[1, 1, 1])
        file[f"{ELEMENTAL}/STRESS/BARS"] = table(EID=[21, 21], AX=[-1.0, -4.0], DOMAIN_ID=[1, 1])
        forces = {"MX": [[30.0, 9, 9, 9, 9]], "MY": [[20.0] * 5], "MXY": [[10.0] * 5], "BMX": [[99.0] * 5]}
        file[f"{ELEMENTAL}/ELEMENT_FORCE/QUAD4_CN"] = table(EID=[12], **forces, DOMAIN_ID=[1])
        file[f"{ELEMENTAL}/ELEMENT_FORCE/BEAM"] = table(EID=[22], AF=[[100.0, *[0] * 9, 100]], DOMAIN_ID=[1])
        file["NASTRAN/INPUT/NODE/GRID"] = table(ID=[1, 2, 3, 4], CP=[0] * 4, X=XYZ)
    return path


def read_all(path, **options):
    return {case.id: case.read() for case in attach_results(small_deck([1, 20], **options), [path]).cases}


def test_static_domains_become_cases_under_their_subcase(path):
    assert is_nastran_result(path)
    cases = read_all(path)
    assert list(cases) == ["1", "20"]
    assert_allclose(shell(cases["1"], 11), [-70, 1, 2])
    assert_allclose(cases["20"].membrane[:3], [[-50, 1, 2], [3, 2, 1], [np.nan] * 3])
    assert_allclose(cases["20"].axial, [-4, 100 / AREA, np.nan, np.nan])


def test_omid_is_open(path):
    facts = attach_results(small_deck(params={"OMID": "YES"}), [path]).facts
    assert [fact.kind for fact in facts if "OMID" in fact.text] == ["unread-input"]


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda data: data[: len(data) // 2], "cut short"),
        (lambda data: data.replace(b"\r\n", b"\n"), "line ends"),
        (lambda data: data[:8] + bytes(len(data)), "damaged"),
    ],
)
def test_damaged_bytes_are_refused(path, damage, message):
    path.write_bytes(damage(path.read_bytes()))
    with pytest.raises(InputError, match=message):
        read_all(path)


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("NASTRAN", None, "not from MSC Nastran"),
        ("NASTRAN/RESULT", None, "no results"),
        (f"INDEX/{QUADS}", table(DOMAIN_ID=[1], POSITION=[0], LENGTH=[10**15]), "fewer rows"),
        (f"INDEX/{QUADS}", table(DOMAIN_ID=[1], POSITION=[1], LENGTH=[1]), "does not agree"),
        (QUADS, table(EID=[11] * 3, DOMAIN_ID=[1, 2, 3]), "damaged"),
        (QUADS, np.zeros(3), "not a table"),
        ("NASTRAN/INPUT/NODE/GRID", table(ID=[2], CP=[0], X=[[90.0, 0, 0]]), "grid 2 lies 10 from"),
    ],
)
def test_tables_that_do_not_fit_are_refused(path, name, content, message):
    with h5py.File(path, "a") as file:
        del file[name]
        if content is not None:
            file[name] = content
    with pytest.raises(InputError, match=message):
        read_all(path)


def test_a_table_that_claims_a_huge_length_is_refused(path):
    with h5py.File(path, "a") as file:
        file.create_dataset(f"{ELEMENTAL}/STRESS/ROD", (10**12,), [("DOMAIN_ID", "i8")], chunks=(64,))
    with pytest.raises(InputError, match="more rows than the file can hold"):
        read_all(path)
