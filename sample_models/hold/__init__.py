"""A length of a small bulk carrier's cargo hold, from a bulkhead to a web frame."""

from fepost_samples.hold.loading import loaded
from fepost_samples.hold.meshing import mesh_hold
from fepost_samples.hold.parameters import Condition, Hold
from fepost_samples.structure import Structure

__all__ = ["Condition", "Hold", "build_hold"]


def build_hold(hold: Hold | None = None) -> Structure:
    """The meshed, supported and loaded hold. The default is the one that the package ships."""
    hold = hold or Hold()
    return loaded(mesh_hold(hold), hold)
