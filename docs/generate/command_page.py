"""The commands, from their help texts."""

from inspect import cleandoc
from itertools import groupby
from typing import Any

from markup import code, page, split_default, table
from typer.main import get_command

from fepost.cli.app import app
from fepost.output.mesh_formats import FORMATS

_ELEMENTS = {1: "linear triangles", 2: "linear shells", 3: "linear", 6: "all"}  # by the number of cell types


def command_page() -> str:
    program: Any = get_command(app)
    overview = [
        (f"[`{name}`](#fepost-{name})", command.help.partition("\n")[0])
        for name, command in program.commands.items()
    ]
    return page(
        "# Commands",
        cleandoc(program.help),
        table(("Command", "Does"), overview),
        "Every command takes `--help`, and `fepost --version` shows the version. Progress goes to standard "
        "error. [Result files](outputs.md#the-verdict) lists the exit codes.",
        *(_command(name, command) for name, command in program.commands.items()),
        _formats(),
    )


def _command(name: str, command: Any) -> str:
    usage = [
        _spelt(each) if each.required else f"[{_spelt(each)}]"
        for each in command.params
        if each.required or each.param_type_name == "argument"
    ]
    return page(
        f"## fepost {name}",
        f"```text\n{' '.join(['fepost', name, *usage])}\n```",
        cleandoc(command.help).replace("*", r"\*"),
        table(("Argument", "Meaning", "Default"), map(_row, command.params)),
    )


def _spelt(parameter: Any) -> str:
    if parameter.param_type_name == "argument":
        return (parameter.metavar or parameter.name.upper()) + ("..." if parameter.nargs < 0 else "")
    return f"{parameter.opts[0]} {parameter.metavar or ''}".strip()


def _row(parameter: Any) -> tuple[str, str, str]:
    meaning, default = split_default(parameter.help)
    return f"`{_spelt(parameter)}`", meaning, f"`{parameter.default}`" if parameter.default else default


def _formats() -> str:
    rows = []
    for each, named in groupby(FORMATS.items(), lambda item: item[1]):
        arrays = "all; stress as 3 x 3" if each.full_tensor else "all" if each.holds_arrays else "none"
        rows.append((code(suffix for suffix, _ in named), each.name, arrays, _ELEMENTS[len(each.cell_types)]))
    return page(
        "## Formats of convert",
        "A format without [arrays](outputs.md#converted-models) gets the bare mesh, numbered afresh. One "
        "that would lose elements is refused. All but `.vtu` have the cells sorted by type.",
        table(("Suffix", "Format", "Arrays", "Elements"), rows),
    )
