"""The pages that are written from the code leave nothing out."""

import ast
import re
import tomllib
from pathlib import Path
from pkgutil import resolve_name

import pytest
from typer.main import get_command

from fepost.cli.app import app
from fepost.job.member_types import MEMBER_TYPES
from fepost.job.reading import load_job
from fepost.job.schema import TABLES, JobFile, keys_of
from fepost.results.columns import COLUMNS
from fepost.rules import s35
from fepost.rules.registry import rule_set, rule_set_names
from support.interface import DATA

DOCS = Path(__file__).parents[2] / "docs"
KEYS = [(key, field) for table in (JobFile, *TABLES.values()) for key, field in keys_of(table).items()]


def blocks(pattern, language):
    text = "".join(page.read_text(encoding="utf-8") for page in DOCS.glob(pattern))
    return re.findall(rf"```{language}\n(.*?)```", text, re.S)


def absent(names, page):
    return [name for name in names if not re.search(rf"`\[*{re.escape(name)}[]` ]", page)]


def test_every_job_key_has_a_description():
    assert [
        key for key, field in KEYS if not (TABLES[key].__doc__ if key in TABLES else field.description)
    ] == []


def test_a_job_key_names_each_of_its_choices(generator):
    limits = [(key, field, generator("job_page").limits_of(field)) for key, field in KEYS if key != "member"]
    choices = [(key, field, word) for key, field, each in limits for word in each.get("choices", ())]
    assert choices
    assert [(key, word) for key, field, word in choices if word not in field.description] == []


def test_the_job_page_has_every_key_and_member_type(generated):
    page = generated["reference/job-keys.md"].replace("&nbsp;", " ")
    assert absent([*MEMBER_TYPES, *(key for key, _ in KEYS)], page) == []
    assert "| `knuckle_angle` | A single sharper fold ends a panel. | 0.01 to 89 degrees | `10` |" in page


def test_the_example_jobs_are_valid(tmp_path):
    examples = blocks("how-to/job.md", "toml")
    assert examples
    for example in examples:
        (tmp_path / "job.toml").write_text(example)
        assert load_job(tmp_path / "job.toml").keys.combination


def test_the_command_page_has_every_option_with_its_help(generated):
    for name, command in get_command(app).commands.items():
        section = generated["reference/commands.md"].split(f"## fepost {name}\n")[1].split("\n## ")[0]
        assert all(each.help for each in command.params), name
        assert absent([each.opts[0] for each in command.params if each.opts[0][0] == "-"], section) == []


def test_the_column_page_has_every_column(generated):
    assert absent(COLUMNS, generated["reference/columns.md"]) == []


@pytest.mark.parametrize("name", rule_set_names())
def test_the_rule_set_page_has_every_criterion_and_option(generated, name):
    rules = rule_set(name)
    assert absent([name, *rules.criteria, *rules.options], generated["reference/rule-sets.md"]) == []


@pytest.fixture
def public(generated):
    return [resolve_name(name) for name in re.findall(r"^::: (.+)", generated["reference/python.md"], re.M)]


def test_every_released_name_is_in_the_python_reference(public):
    promised = tomllib.loads((DATA / "interface-0.1.toml").read_text(encoding="utf-8"))
    paths = [path.split(":") for part in ("parameters", "members", "constants") for path in promised[part]]
    owners = {(module, f"{module}:{name.partition('.')[0]}") for module, name in paths}
    assert [each for each in owners if not any(resolve_name(name) in public for name in each)] == []


def test_whatever_an_example_imports_is_in_the_python_reference(public):
    examples = [ast.parse(each) for part in ("start", "how-to") for each in blocks(f"{part}/*.md", "python")]
    examples += map(ast.parse, blocks("contribute/adding-an-adapter.md", "python"))
    examples += map(ast.parse, blocks("contribute/adding-a-rule-set.md", "python"))
    imported = [
        f"{node.module}.{alias.name}"
        for example in examples
        for node in ast.walk(example)
        if isinstance(node, ast.ImportFrom) and node.module.startswith("fepost")
        for alias in node.names
    ]
    assert [name for name in imported if resolve_name(name) not in (*public, s35)] == []


def test_a_test_counts_for_a_clause_only_if_it_uses_the_function(generator):
    named_in = generator("clause_page").named_in
    source = (
        "from fepost.rules import s35\nfrom fepost.rules.s35 import allowable as eta_all, check_prepared\n"
    )
    assert named_in(source + "s35.check_plates, eta_all, other.prepare_plates") == {
        s35.check_plates,
        s35.allowable,
    }


def test_the_clause_page_has_every_formula_under_a_book(generator, generated):
    names = [each.name for each in generator("clause_page").clauses()]
    assert absent(names, generated["method/clauses.md"]) == []


def test_every_placed_clause_has_its_function_and_its_test_or_a_reason(generator):
    page = generator("clause_page")
    assert list(page.placed()) == list(page.BOOKS)
    for row in (row for rows in page.placed().values() for row in rows):
        if "run" in row:
            assert callable(resolve_name(f"fepost.{row['function']}"))
            assert (page.TESTS.parent / row["test"]).is_file(), row["test"]
        else:
            assert row.keys() == {"clause", "asks", "why"}
