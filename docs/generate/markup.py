"""Markdown for the generated pages."""

from collections.abc import Iterable, Sequence


def page(*blocks: str) -> str:
    return "\n\n".join(filter(None, blocks)) + "\n"


def table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    """A table without its empty columns; nothing if it has no rows."""
    columns = [column for column in zip(header, *rows, strict=True) if any(column[1:])]
    lines = [f"| {' | '.join(map(_cell, row))} |" for row in zip(*columns, strict=True)]
    return "\n".join([lines[0], "|---" * len(columns) + "|", *lines[1:]]) if lines else ""


def _cell(text: str) -> str:
    """On one line. Outside code, a bar would end the cell and a `<` start a tag."""
    parts = " ".join(text.split()).split("`")
    parts[::2] = [each.replace("|", r"\|").replace("<", "&lt;").replace("*", r"\*") for each in parts[::2]]
    return "`".join(parts)


def code(names: Iterable[str]) -> str:
    return ", ".join(f"`{name}`" for name in names)


def split_default(text: str) -> tuple[str, str]:
    """A help text that may end in `Default: ...`, as its meaning and that default."""
    meaning, _, default = text.partition("Default: ")
    return meaning.strip(), default.removesuffix(".")
