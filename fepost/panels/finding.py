"""From a mesh to its panels and stiffener spans."""

from fepost.model import Model
from fepost.model.arrays import Bools, Ints
from fepost.panels.members import Profiles, Spans
from fepost.panels.settings import FindingSettings
from fepost.panels.shapes import idealise
from fepost.panels.stiffeners import recognise
from fepost.panels.structure import Panels
from fepost.panels.topology import find_patches


def find_panels(
    model: Model,
    settings: FindingSettings,
    *,
    region: Ints | None,
    boundary_edges: Ints | None,
    profiles: Profiles,
    primary: Bools,
) -> tuple[Panels, Spans]:
    """The panels, and the stiffener spans along their edges. The keywords hold what the job adds."""
    patches = find_patches(model, settings, region=region, boundary_edges=boundary_edges)
    patches, spans = recognise(model, patches, settings, given=profiles, primary=primary)
    return idealise(model, patches, settings), spans
