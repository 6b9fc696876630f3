"""Each clause with its function and its tests, from the docstrings of `fepost.rules` and `clauses.toml`."""

import ast
import inspect
import json
import re
import tomllib
from collections.abc import Callable, Iterator
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from pkgutil import resolve_name, walk_packages
from typing import Any, NamedTuple

from markup import code, page, table

import fepost.rules
from fepost.rules.s35.clauses import IN_BKI

TESTS = Path(__file__).parents[2] / "tests" / "rules"
REACHED = Path(__file__).with_name("reached.json")  # written by measure_tests.py
PLACED = Path(__file__).with_name("clauses.toml")
# Each book's heading, and how a citation of it starts.
BOOKS = {
    "UR S35 and BKI Rules for Hull": "S35|BKI (?!Naval)",
    "BKI Naval Ship Technology": "BKI Naval",
    "Veritas Register of Shipping": "Veritas|VRS",
    "Korean Register": "KR",
}
# A parenthesis that starts with a book, and may hold parentheses of its own.
_CITATION = re.compile(r" ?\(((?:S35|BKI|KR|VRS|Veritas)\b(?:[^()]|\([^()]*\))*)\)")


class Clause(NamedTuple):
    citation: str
    subject: str
    function: Callable[..., Any]

    @property
    def name(self) -> str:
        return f"{self.function.__module__.removeprefix('fepost.rules.')}.{self.function.__name__}"


def clauses() -> Iterator[Clause]:
    """The public functions whose docstring cites a clause in its first paragraph."""
    for found in walk_packages(fepost.rules.__path__, "fepost.rules."):
        for name, function in vars(import_module(found.name)).items():
            if inspect.isfunction(function) and function.__module__ == found.name and name[0] != "_":
                paragraph = " ".join((function.__doc__ or "").partition("\n\n")[0].split())
                if cited := _CITATION.search(paragraph):
                    yield Clause(cited[1], paragraph[: cited.start()], function)


def placed() -> dict[str, list[dict[str, str]]]:
    """By book, the clauses that are no single formula. One that has no `run` says `why` it is left out."""
    return tomllib.loads(PLACED.read_text(encoding="utf-8"))


def named_in(source: str) -> set[Callable[..., Any]]:
    """The functions of fepost that this code refers to, beyond importing them."""
    nodes, paths, functions = list(ast.walk(ast.parse(source))), {}, set()
    for node in nodes:
        if isinstance(node, ast.ImportFrom) and (node.module or "").partition(".")[0] == "fepost":
            paths |= {each.asname or each.name: f"{node.module}.{each.name}" for each in node.names}
    for text in {ast.unparse(node) for node in nodes if isinstance(node, ast.Name | ast.Attribute)}:
        first, dot, rest = text.partition(".")
        with suppress(KeyError, AttributeError, ValueError):
            if inspect.isfunction(named := resolve_name(paths[first] + dot + rest)):
                functions.add(named)
    return functions


def clause_page() -> str:
    tests = {
        path.relative_to(TESTS).as_posix(): named_in(path.read_text(encoding="utf-8"))
        for path in sorted(TESTS.rglob("test_*.py"))
    }
    reached = json.loads(REACHED.read_text(encoding="utf-8"))

    def tests_of(clause: Clause) -> str:
        if naming := code(path for path, named in tests.items() if clause.function in named):
            return naming
        return f"Indirect: `{reached[clause.name]}`" if reached.get(clause.name) in tests else "None here"

    formulae, by_book = sorted(clauses(), key=_book_order), placed()

    def book(heading: str, start: str) -> Iterator[str]:
        yield f"## {heading}"
        yield "### In a run"
        applied = [each for each in by_book[heading] if "run" in each]
        yield table(
            ("Clause", "Asks", "A run", "Function", "Test"),
            (
                (each["clause"], each["asks"], each["run"], code([each["function"]]), code([each["test"]]))
                for each in applied
            ),
        )
        yield "### Left out of a run"
        left = [each for each in by_book[heading] if "run" not in each]
        yield table(("Clause", "Asks", "Why"), ((each["clause"], each["asks"], each["why"]) for each in left))
        yield "### Formulae"
        own = [each for each in formulae if re.search(f"(^|; )({start})", each.citation)]
        yield table(
            ("Clause", "In BKI", "Gives", "Function", "Test"),
            (
                (each.citation, _in_bki(each.citation), each.subject, code([each.name]), tests_of(each))
                for each in own
            ),
        )

    return page(
        "# Clause, function and test",
        "Each book has three tables: the clauses that a run applies to the mesh, those that it leaves out, "
        "and the formulae. In the first, functions are in `fepost` and tests in `tests`.",
        "The formulae are in `fepost.rules`, and their tests in `tests/rules`. A test file is listed if it "
        "names the function. Where none does, *indirect* is the file with the most tests that ran it when "
        "that was last measured. That shows that it runs there, not that each of its branches is checked. "
        "The DIN 18800 books also use the formulae of S35's Table 3 that they share with it.",
        *(block for each in BOOKS.items() for block in book(*each)),
    )


def _in_bki(citation: str) -> str:
    return IN_BKI.get(citation, "").removeprefix("BKI Sec.3 ")


def _book_order(clause: Clause) -> tuple[bool, str]:
    """S35 first, and 2.10 after 2.9."""
    return not clause.citation.startswith("S35"), re.sub(r"\d+", lambda n: n[0].zfill(4), clause.citation)
