"""Reports and other files that Abaqus wrote. Expected stresses come from a separate parser."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from fepost.model import InputError, rotate_stress
from fepost.model.files import ResultFile
from fepost_adapters.abaqus.deck import read_deck
from fepost_adapters.abaqus.results import attach_results, find_results, is_abaqus_result, rpt


@pytest.fixture
def folder(corpus):
    return corpus / "abaqus"


@pytest.fixture
def ibeam(folder):
    return read_deck(folder / "ibeam_stri3/Job-1.inp")


def along_x(model):
    """Membrane stress with axis 1 along global X, which lies in the plane of all these shells."""
    return rotate_stress(model.cases[0].read().membrane, model.geometry.angle_to(np.array([1.0, 0, 0])))


def stand_in_deck(folder, instance, kind, connectivity):
    """A constructed deck for a real report whose own is not published. Nodes lie on a circle in XY."""
    lines = ["*Part, name=P", "*Node"]
    nodes = sorted({node for each in connectivity.values() for node in each})
    lines += [f"{node}, {np.cos(node)}, {np.sin(node)}, 0" for node in nodes]
    lines.append(f"*Element, type={kind}, elset=ALL")
    lines += [", ".join(map(str, [label, *each])) for label, each in connectivity.items()]
    lines += ["*Shell Section, elset=ALL, material=M", "1., 5", "*End Part", "*Assembly, name=A"]
    lines += [f"*Instance, name={instance}, part=P", "*End Instance", "*End Assembly", "*Material, name=M"]
    lines += ["*Elastic", "1e4, 0.3", "*Step, name=Step-1", "*Static", "1., 1.", "*End Step", ""]
    (folder / "stand_in.inp").write_text("\n".join(lines))
    return read_deck(folder / "stand_in.inp")


def test_membrane_stresses_of_the_i_beam(folder, ibeam):
    model = attach_results(ibeam, [folder / "ibeam_stri3/element-stress.rpt"])
    stress = dict(zip(model.shells.ids.tolist(), along_x(model), strict=True))
    expected = {
        1: (-0.10431, -0.49626, -0.61368),
        16: (7.72316, 1.20919, 0.61481),
        17: (-0.53816, -0.22683, 0.55987),
        49: (0.13986, 0.01148, 0.02951),
        96: (7.75256, 2.32577, 2.14840),
    }
    assert_allclose([stress[label] for label in expected], list(expected.values()), atol=6e-6, rtol=0)
    assert model.cases[0].read().warnings == ()


def test_element_frame_stresses_agree_with_the_displacements(folder, ibeam):
    """Hooke's law on each constant-strain triangle uses no convention of Abaqus's axes."""
    model = attach_results(ibeam, [folder / "ibeam_stri3/element-stress.rpt"])
    lines = (folder / "ibeam_stri3/node-disp.rpt").read_text().splitlines()
    rows = [line.split() for line in lines if line.strip()[:1].isdigit()]
    moved = {int(row[0]): row[1:4] for row in rows}
    displacement = np.array([moved[label] for label in model.nodes.ids.tolist()], float)
    axes = np.stack([model.geometry.x_axis, model.geometry.y_axis], axis=2)
    corners = model.shells.nodes[:, :3]
    edges, stretch = ((v[corners[:, 1:]] - v[corners[:, :1]]) @ axes for v in (model.nodes.xyz, displacement))
    gradient = np.linalg.solve(edges, stretch)
    xx, yy, shear = gradient[:, 0, 0], gradient[:, 1, 1], gradient[:, 0, 1] + gradient[:, 1, 0]
    hooke = 10000 / (1 - 0.3**2) * np.stack([xx + 0.3 * yy, yy + 0.3 * xx, 0.35 * shear], axis=1)
    assert_allclose(model.cases[0].read().membrane, hooke, atol=3e-4, rtol=0)


def test_two_line_titles_four_points_and_an_appended_nodal_report(folder, tmp_path):
    deck = stand_in_deck(tmp_path, "BEAM-1", "S4", dict.fromkeys(range(1, 49), (1, 2, 3, 4)))
    stress = along_x(attach_results(deck, [folder / "rpt_variants/quad_ip_and_nodal.rpt"]))
    assert np.isfinite(stress).all()
    expected = [(0.42831, -1.27210, -0.71702), (-6.60464, -0.78980, 0.62078)]
    assert_allclose(stress[[0, 32]], expected, atol=6e-6, rtol=0)


def test_unaveraged_values_at_element_nodes(folder, tmp_path):
    path = folder / "rpt_variants/weldPlate.rpt"
    file = ResultFile(path)
    (table,) = rpt.find_tables(file)
    rows = rpt.table_rows(file, table)
    assert len(rows) == 320
    assert rows[0, :2].tolist() == [233, 7]
    assert [rows[0, each.columns["S11"]] for each in table.locations] == [-0.649827, 0.649827]

    labels = rows[:, :2].astype(int)
    connectivity = {label: labels[labels[:, 0] == label, 1].tolist() for label in np.unique(labels[:, 0])}
    model = attach_results(stand_in_deck(tmp_path, "PART-1-1", "S8R", connectivity), [path])
    of_233 = rows[labels[:, 0] == 233]
    expected = [of_233[:, column : column + 2].mean() for column in (2, 4, 8)]
    assert_allclose(along_x(model)[model.shells.ids == 233], [expected], atol=1e-12)
    assert np.isfinite(along_x(model)).sum() == 40 * 3


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("rpt_variants/Top_S11.rpt", "probe report.*Report > Field Output"),
        ("rpt_variants/quad_ip_and_nodal.rpt", "not of this deck"),
        ("rpt_variants/weldPlate.rpt", "not of this deck"),
        ("girder_offset/Job-1.dat", "no table.*El Print"),
        ("girder_offset/Job-1.odb", "abaqus python"),
    ],
)
def test_files_that_cannot_serve_are_recognised_and_refused(folder, ibeam, name, cause):
    assert is_abaqus_result(folder / name)
    with pytest.raises(InputError, match=cause):
        attach_results(ibeam, [folder / name])


def test_an_odb_and_a_table_free_dat_beside_the_deck_only_give_advice(folder):
    path = folder / "girder_offset/Job-1.inp"
    assert find_results(path) == []
    assert "abaqus python" in attach_results(read_deck(path), []).no_cases_remedy


def test_a_report_cut_anywhere_is_refused_or_gives_no_other_number(folder, ibeam, tmp_path):
    source = folder / "ibeam_stri3/element-stress.rpt"
    whole, content = along_x(attach_results(ibeam, [source])), source.read_bytes()
    refused = 0
    for size in range(100, len(content), 499):
        (tmp_path / "cut.rpt").write_bytes(content[:size])
        try:
            stress = along_x(attach_results(ibeam, [tmp_path / "cut.rpt"]))
        except InputError:
            refused += 1
            continue
        assert_allclose(stress[np.isfinite(stress)], whole[np.isfinite(stress)])
    assert refused > 90
