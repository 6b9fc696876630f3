"""What keeps primary members and stiffeners upright: brackets, edge stiffeners and web stiffeners."""

from fepost.panels.details.brackets import find_brackets
from fepost.panels.details.face_plates import find_flange_gaps
from fepost.panels.details.flanges import find_flanges
from fepost.panels.details.rings import find_rings
from fepost.panels.details.tripping import tripping_spans
from fepost.panels.details.web_stiffeners import find_web_stiffeners

__all__ = [
    "find_brackets",
    "find_flange_gaps",
    "find_flanges",
    "find_rings",
    "find_web_stiffeners",
    "tripping_spans",
]
