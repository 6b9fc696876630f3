"""Where a longitudinal of shells passes through a web."""

from support.structures.outlines import Arc, fillet


def slot(profile, plating, clearance, scallop):
    """The cut-out, from left to right, for a longitudinal at 0 that is welded to the web on its left.

    An angle's flange points to the right. Returns the outline and the height of its top.
    """
    depth = profile.depth(plating)
    top, (left, right) = depth + clearance, profile.outstands
    weld = 1j * (depth - clearance)
    near, far = left - clearance, right + clearance
    start = [-scallop, Arc(0j, 1j * scallop)] if scallop else [0j]
    corners = [near + weld, near + 1j * top, far + 1j * top, far + 0j]
    radius = 0.6 * clearance
    return [*start, weld, corners[0], *fillet(*corners[:3], radius), *fillet(*corners[1:], radius), far], top
