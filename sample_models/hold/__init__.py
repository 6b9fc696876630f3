"""A length of a small bulk carrier's cargo hold, from a bulkhead to a web frame."""

from fepost_samples.hold.loading import loaded
from fepost_samples.hold.meshing import mesh_hold
from fepost_samples.hold.parameters import Condition, Hold
from fepost_samples.structure import Structure

__all__ = ["Condition", "Hold", "build_hold"]


def build_hold(hold: Hold | None = None) -> Structure:
    """Mesh, support and load a length of cargo hold.

    Parameters
    ----------
    hold
        Its length, mesh, scantlings and loading conditions. By default those of the shipped sample.

    Examples
    --------
    >>> from fepost_samples.hold import Hold, build_hold
    >>> structure = build_hold(Hold(bays=2))
    """
    hold = hold or Hold()
    return loaded(mesh_hold(hold), hold)
