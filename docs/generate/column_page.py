"""The columns of the tables and the cell arrays of the mesh."""

from markup import page, table

from fepost.results.columns import COLUMNS


def column_page() -> str:
    rows = [(f"`{name}`", column.unit, column.meaning) for name, column in COLUMNS.items()]
    return page("# Columns and arrays", table(("Column", "Unit", "Meaning"), rows), "## Cell arrays")
