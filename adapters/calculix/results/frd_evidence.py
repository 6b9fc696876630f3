"""What shows that a .frd, its deck and its .dat are not all of one run."""

import numpy as np

from fepost.model import Fact, FactKind, Model
from fepost.model.arrays import Floats
from fepost.model.geometry import norm
from fepost_adapters.calculix.deck_data import Step
from fepost_adapters.calculix.results.dat_steps import same_time
from fepost_adapters.calculix.results.frd_mesh import FrdMesh
from fepost_adapters.calculix.results.frd_strain import offset_nodes

_OF_PRESCRIBED = 0.01
_OF_LARGEST = 1e-3  # of any displacement: the faces of a shell that turns are printed with six digits
_HIGHER = 1.05
_NOISE = 5e-5  # as a strain: 10 MPa in steel


def other_displacements(model: Model, mesh: FrdMesh, step: Step) -> list[Fact]:
    """A fact if a node does not end the step where the deck puts it."""
    node, axis, value = step.prescribed
    time, block = mesh.file.last_displacements.get(step.number, (0.0, None))
    if not len(node) or block is None or not same_time(time, step.end_time):
        return []
    moved = mesh.at_corners(mesh.nodal(block))
    solved = moved[node, axis]
    apart = np.nan_to_num(abs(solved - value)) * ~offset_nodes(model)[node]
    at, name = apart.argmax(), mesh.file.path.name
    if apart[at] <= _OF_PRESCRIBED * abs(value).max() + _OF_LARGEST * np.nan_to_num(abs(moved)).max():
        return []
    text = (
        f"{name} was solved with other boundary conditions: in step {step.number}, node "
        f"{model.nodes.ids[node[at]]} moves by {solved[at]:.4g} along {'XYZ'[axis[at]]}, against "
        f"{value[at]:.4g} in the deck."
    )
    return [Fact(FactKind.FOREIGN_RESULTS, name, text, "Run ccx on this deck again.")]


def higher_stresses(model: Model, printed: Floats, stored: Floats, dat: str, step: Step) -> list[Fact]:
    """A fact if the membrane stresses of the .frd exceed those of the .dat, which averaging does not do."""
    ours, theirs = norm(printed), norm(stored)
    noise = _NOISE * model.material_values("youngs_modulus", model.shells.material)
    tested = np.maximum(ours, theirs) > noise
    ours, theirs = ours[tested], theirs[tested]
    is_higher = theirs > _HIGHER * ours
    # Averaging does lift the shells beside a peak, but neither most of them nor the whole.
    if 2 * is_higher.sum() <= len(ours) or np.linalg.norm(theirs) <= _HIGHER * np.linalg.norm(ours):
        return []
    text = (
        f"{dat} and the .frd beside it are not of one run: in step {step.number} its stresses are only "
        f"{np.linalg.norm(ours) / np.linalg.norm(theirs):.0%} of those in the .frd."
    )
    return [Fact(FactKind.FOREIGN_RESULTS, dat, text, "Run ccx on this deck again, and keep both files.")]
