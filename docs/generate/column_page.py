"""The columns of the tables and the cell arrays of the mesh."""

from markup import page, table

from fepost.results.columns import COLUMNS, ELEMENT, OPTION_PREFIX


def column_page() -> str:
    columns = [
        (f"`{name}`", each.unit, each.meaning, ", ".join(each.tables))
        for name, each in COLUMNS.items()
        if each.tables
    ]
    fields = [
        (f"`{name}`", each.unit, each.meaning, "" if each.field == ELEMENT else each.field)
        for name, each in COLUMNS.items()
        if each.field
    ]
    return page(
        "# Columns and arrays",
        "## Columns",
        "Of the [CSV files](outputs.md#the-tables), the workbook and an assessment's tables. Each option "
        f"that the job gives adds a column `{OPTION_PREFIX}NAME`, with the governing case's value.",
        table(("Column", "Unit", "Meaning", "Tables"), columns),
        "## Cell arrays",
        "Of [`utilisation.vtu`](outputs.md#utilisationvtu) and an assessment's mesh. A number is NaN where "
        "it is unknown. `status` is 0 for pass, 1 for fail and 2 for not assessed; other words are positions "
        "in the field array `NAME_names`. `mesh_check` is -1 for line elements and excluded shells.",
        table(("Array", "Unit", "Meaning", "A cell shows"), fields),
    )
