"""The names in results.vtkhdf. Files stay in archives for a ship's life, so none of these may change."""

from enum import StrEnum

FILE_NAME = "results.vtkhdf"
ROOT = "fepost"
# Raised only when an older reader would misread a file. A new column, table or field needs no new version.
FORMAT_VERSION = 2

# The nodes of each record. Each holds the attribute of its name, unless `ATTRIBUTES` names another.
FINDINGS = (
    *("mesh", "panels", "stiffeners", "pillars", "slenderness"),
    *("cells", "mesh_limits", "basis", "working", "account"),
)
MESH = (
    *("points", "length_unit", "shell_nodes", "line_nodes", "element_id", "instance", "instances"),
    *("thickness", "area", "panel_id", "stiffener_id", "pillar_id", "reason", "reasons"),
    *("outline", "outline_panel_id", "groups"),
)
WORKING = ("rows", "links", "pillars", "governing", "samples", "fits", "cases", "buckles")
BASIS = (
    *("solver", "files", "units", "rules", "rules_title", "cases"),
    *("assumptions", "warnings", "settings", "job_text", "checksums"),
)
CASE = ("id", "name", "criterion", "choices")
ACCOUNT = ("entries", "of_cell")  # from format 2
ENTRY = ("id", "topic", "state", "text", "remedy", "count", "reason")
ATTRIBUTES = {"rows": "checks"}


class Kind(StrEnum):
    """The attribute `kind` of a node. A dataset without it is a plain array."""

    TABLE = "table"  # a group of named nodes, in the order of their creation
    TEXT = "text"  # a group of `codes` and `names`
    SETS = "sets"  # a group of `names`, `sizes` and the `members` of all, end to end
    CASES = "cases"  # a group of tables whose columns are (cases, rows)
    JSON = "json"  # a dataset of ASCII bytes
