"""The short name and the remedy of each reason for which elements are in no checked member."""

import re

_BY_HAND = "Check them by other means, such as an eigenvalue analysis."
_SIMPLER = "Mesh the stiffeners that the ship has there, or give a `panel` size in the job."
# Words of the reason, then its name and remedy. The first that is found counts.
_GAPS = (
    ("stiffener of a panel that is not", "stiffeners-beside-open", "Settle the panels beside them."),
    ("unknown profile", "unknown-profile", "Give their `profile` in the job, or their shape in the deck."),
    ("half a section", "halved-profile", "Give the whole `profile` in the job."),
    ("between two symmetry planes", "endless-stiffeners", "Model the stiffeners up to their supports."),
    ("resized panel to which", "resized-without-profile", "Give the panel's block a `profile`."),
    ("on short edges only", "unchecked-stiffeners", "Check them over their span with `fepost calc`."),
    ("re-entrant", "re-entrant-panels", _SIMPLER),
    ("free edges", "several-free-edges", "Model the edge stiffeners or supports that the ship has there."),
    ("opening", "openings", "Check the plating beside the opening with `fepost calc`."),
    ("curved panel", "curved-panels", _SIMPLER),
    ("shape outside", "odd-panels", _SIMPLER),
    ("duplicate", "duplicates", "Delete them, and solve again: they take stress off their twins."),
    ("degenerate", "degenerate", "Mend the mesh there, and solve again."),
    ("unconnected", "unconnected", "Join them to the structure or delete them, and solve again."),
    ("overlapping", "overlapping", "Model lapped plates as one layer, and solve again."),
    ("wrapped-round", "closed-surfaces", 'Give a column member = "pillar", or divide the surface.'),
    ("share its nodes", "loose-stiffeners", "Mesh them on the plating's nodes, and solve again."),
    ("moment of inertia", "struts-without-inertia", "Model them as beams with a cross-section."),
    ("not held sideways", "unheld-pillars", "Hold the end in the model as it is in the ship."),
    ("kinked", "crooked-pillars", _BY_HAND),
    ("neither a stiffener", "stray-lines", "Mesh them along shell edges, or from support to support."),
    ("no stress in", "no-stress", "Ask the solver for the stresses of all elements, and solve again."),
    ("pressure of load case", "unread-pressure", "Give the case's pressure in the job."),
    ("no allowable", "no-allowable", "Choose another criterion, or give the allowable in the job."),
    ("not covered by", "outside-rule-set", "Give a pillar's shape, or use a rule set that covers them."),
    ("no yield stress", "no-yield-stress", "Give it with --yield or in the job."),
    ("corrosion addition", "corroded-away", "Correct the corrosion addition or the thickness."),
    ("no thickness", "no-thickness", "Give their thickness in the deck."),
    ("isotropic", "material", _BY_HAND),
)
_NAME_WORDS = 4


def name_and_remedy(reason: str) -> tuple[str, str]:
    """A reason that is not listed, such as an adapter's, is named by its first words."""
    for words, name, remedy in _GAPS:
        if words in reason:
            named = re.search(r"property (\S+)", reason)
            return (f"{name}-{named[1]}" if named else name), remedy
    return " ".join(reason.split()[:_NAME_WORDS]), _BY_HAND
