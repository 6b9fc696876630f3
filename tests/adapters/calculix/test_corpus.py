"""CalculiX files by other people.

The expected tensors are those listed with the corpus, worked out apart from this reader. They are complete
tensors in global axes; the model keeps the part in the shell's plane.
"""

import numpy as np
import pytest

from fepost.model import InputError, read_model
from fepost_adapters.calculix.results import frd_stress

NAN = np.nan
PIPE = "freecad_square_pipe/square_pipe_end_twisted_edgeforces.inp"
PLATE = "freecad_beso_plate/Plane_mesh.inp"
# Deck, result file, nodes, shells, element, and its xx yy xy yz zx.
LISTED = [
    ("cgx_shear_centre/II.inp", "II.frd", 4669, 1440, 1, [-28.495, -1.5672, 1.5209, NAN, NAN]),
    ("cgx_l_plate/solve.inp", "solve.frd", 511, 150, 1, [-11.106, -3.8126, 3.5636, NAN, NAN]),
    (PIPE, "", 1664, 808, 1, [0, -0.008, -0.002, -24.56, NAN]),
    ("freecad_cantilever/ccx_cantilever_ele_quad4.inp", "", 27, 16, 21, [175.5, -0.2836, 0, NAN, -8.9996]),
    ("freecad_cantilever/ccx_cantilever_ele_tria3.inp", "", 546, 968, 123, [37.822, 1.8326, 0, NAN, -12.507]),
    (PLATE, "Plane_mesh.frd", 3131, 3000, 261, [57.748, -0.10737, 0.15596, NAN, NAN]),
    (PLATE, "", 3131, 3000, 261, [57.747, -0.094474, 0.16594, NAN, NAN]),
    ("ccx_shell1/shell1.inp", "shell1.frd", 21, 4, 1, [54.322, -78.070, -29.222, NAN, NAN]),
    ("ccx_shell1/shell1.inp", "shell1_binary.frd", 21, 4, 1, [54.322, -78.070, -29.222, NAN, NAN]),
    ("ccx_shell1/shell1.inp", "shell1.dat", 21, 4, 1, [54.323, -78.074, -26.761, NAN, NAN]),
]  # fmt: skip


def read(corpus, deck, result=""):
    deck = corpus / "calculix" / deck
    return read_model(deck, [deck.with_name(result)] if result else [])


@pytest.mark.parametrize(("deck", "result", "nodes", "shells", "element", "listed"), LISTED)
def test_listed_membrane_stress(corpus, monkeypatch, deck, result, nodes, shells, element, listed):
    # The listed values are means of the nodal stresses, so the displacements must not stand in for those.
    monkeypatch.setattr(frd_stress, "follow_their_nodes", lambda model: np.zeros(len(model.shells), bool))
    model = read(corpus, deck, result)
    assert (len(model.nodes), len(model.shells), len(model.cases)) == (nodes, shells, 1)
    membrane = model.cases[0].read().membrane
    assert np.isfinite(membrane).all()
    at = model.shells.ids.tolist().index(element)
    in_plane = np.abs(model.geometry.normal[at]) < 1e-6
    compared = in_plane[[0, 1, 0, 1, 2]] & in_plane[[0, 1, 1, 2, 0]] & np.isfinite(listed)
    assert compared.any()
    found = model.geometry.to_global(membrane)[at, [0, 1, 3, 4, 5]]
    # The square pipe's shear is listed to two decimals.
    tolerance = 0.005 if "square_pipe" in deck else 1e-4 * np.nanmax(np.abs(listed))
    np.testing.assert_allclose(found[compared], np.array(listed)[compared], atol=tolerance, rtol=0)


def test_pure_bending_has_no_membrane_stress(corpus):
    """The faces are at 6.06."""
    membrane = read(corpus, "prepomax_s4/force_cquad4.inp").cases[0].read().membrane
    np.testing.assert_allclose(membrane, np.zeros((1, 3)), atol=1e-4)


def test_frd_without_its_deck_is_refused(corpus):
    with pytest.raises(InputError, match="deck"):
        read(corpus, "adapy_i_beam/static_shell_cantilever_calculix.frd")


def test_frd_of_another_deck_is_refused(corpus):
    folder = corpus / "calculix"
    frd = folder / "adapy_i_beam/static_shell_cantilever_calculix.frd"
    with pytest.raises(InputError, match="another model"):
        read_model(folder / PLATE, [frd])


def test_forces_of_user_beams_are_not_stresses(corpus):
    axial = read(corpus, "adapy_u1_beam/u1general.inp").cases[0].read().axial
    assert len(axial) == 10
    assert np.isnan(axial).all()


@pytest.mark.parametrize("result", ["shell3.dat", "shell3.frd", "shell3_binary.frd"])
def test_laminate_has_no_membrane_stress(corpus, result):
    model = read(corpus, "ccx_shell3/shell3.inp", result)
    assert all(model.properties[at].unsupported for at in model.shells.property)
    membrane = model.cases[0].read().membrane
    assert membrane.shape == (4, 3)
    assert np.isnan(membrane).all()


def test_shells_and_a_beam_in_one_table(corpus):
    """The listed value is the plain mean of the beam's 27 points; force over area takes Gauss's weights."""
    rows = (corpus / "calculix/ccx_shellbeam/shellbeam.dat").read_text().split("stresses")[1].splitlines()
    points = np.loadtxt(rows[2:29], usecols=2)
    assert points.mean() == pytest.approx(-0.049901, rel=1e-4)
    gauss = np.polynomial.legendre.leggauss(3)[1] / 2
    case = read(corpus, "ccx_shellbeam/shellbeam.inp").cases[0].read()
    assert case.axial == pytest.approx([points.reshape(3, 3, 3) @ gauss @ gauss @ gauss], rel=1e-6)
    assert np.isfinite(case.membrane).all()
