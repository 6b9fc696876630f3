"""The names in results.vtkhdf. Files stay in archives for a ship's life, so none of these may change."""

from enum import StrEnum

FILE_NAME = "results.vtkhdf"
ROOT = "fepost"
# Raised only when an older reader would misread a file. A new column, table or field needs no new version.
FORMAT_VERSION = 1


class Kind(StrEnum):
    """The attribute `kind` of a node. A dataset without it is a plain array."""

    TABLE = "table"  # a group of named nodes, in the order of their creation
    TEXT = "text"  # a group of `codes` and `names`
    SETS = "sets"  # a group of `names`, `sizes` and the `members` of all, end to end
    CASES = "cases"  # a group of tables whose columns are (cases, rows)
    JSON = "json"  # a dataset of ASCII bytes
