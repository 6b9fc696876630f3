"""Holds the rule books apart from each other, and from the rest of the product."""

import ast
import re
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest

import fepost
from fepost.rules import registry
from fepost.rules.interface import Requirement
from fepost.rules.registry import rule_set
from fepost_samples import sample_files

SOURCE = Path(__file__).parents[2] / "fepost"
RULES = SOURCE / "rules"
BOOKS = {path.parent.name for path in RULES.glob("*/__init__.py")} - {"common"}
NAMES = {"s35", "bki", "bki-hatch", "bki-naval", "hatch-s21", "hatch-s21a", "kr-hslc", "s35-hatch"}
# The modules of formulae in each folder. The others choose between formulae, or check the input.
FORMULAE = {
    "common": r"(?!blockwise|validation).*",
    "s35": r".*",
    "din18800": r"columns|factors|interaction|lateral|proportions",
    "johnson_ostenfeld": r".*_formulae",
}
# The members of a rule set in the first release. A later one must be optional.
FIRST_MEMBERS = (
    "name title source is_legacy factors options configured von_mises_limit modes criteria safety_factor "
    "girder_restraint allowable edge_restraint prepare warnings check_pillars"
)


def nodes(path):
    return ast.walk(ast.parse(path.read_text(encoding="utf-8")))


def imported_books(path):
    names = []
    for node in nodes(path):
        if isinstance(node, ast.Import | ast.ImportFrom):
            names += [f"{getattr(node, 'module', '')}.{alias.name}.".lstrip(".") for alias in node.names]
    return {book for book in BOOKS for name in names if name.startswith(f"fepost.rules.{book}.")}


def test_a_book_is_imported_only_from_its_own_folder():
    assert {"s35", "din18800", "johnson_ostenfeld"} <= BOOKS
    assert imported_books(RULES / "s35" / "rule_set.py") == {"s35"}
    wrong = [
        (path, book)
        for path in SOURCE.rglob("*.py")
        for book in imported_books(path)
        # The eigenvalue check's eta is defined by S35's curves, whatever book is chosen.
        if not path.is_relative_to(RULES / book) and (path, book) != (SOURCE / "eigen/utilisation.py", "s35")
    ]
    assert not wrong


@pytest.mark.parametrize("folder", sorted({"common", *BOOKS}))
def test_every_formula_cites_its_clause(folder):
    summaries = {
        f"{path.stem}.{node.name}": " ".join((ast.get_docstring(node) or "").partition("\n\n")[0].split())
        for path in (RULES / folder).glob("*.py")
        if re.fullmatch(FORMULAE.get(folder, ".*"), path.stem)
        for node in ast.parse(path.read_text(encoding="utf-8")).body
        if isinstance(node, ast.FunctionDef) and not node.name.startswith("_")
    }
    assert summaries
    citation = r"\((S35|BKI|KR|VRS|Veritas) [^)]*\d"
    assert not [name for name, summary in summaries.items() if not re.search(citation, summary)]


def tells_rule_sets_apart(node):
    """Whether it tests the name or the class of a rule set."""
    if isinstance(node, ast.Call):
        pattern = r"(isinstance|issubclass|type)\([\w.]*rules\b|[\w.]*rules\.name\.(starts|ends)with"
        return bool(re.match(pattern, ast.unparse(node)))
    if isinstance(node, ast.Attribute):
        return ast.unparse(node).endswith("rules.__class__")
    if isinstance(node, ast.Match):
        return ast.unparse(node.subject).endswith(("rules", "rules.name"))
    if not isinstance(node, ast.Compare) or ast.unparse(node).endswith("== DEFAULT"):
        return False
    # "bki" is also the job's word for a formula of the corrosion addition.
    names = NAMES if "rules" in ast.unparse(node) else NAMES - {"bki"}
    has_name = any(isinstance(part, ast.Constant) and part.value in names for part in ast.walk(node))
    return has_name or any(
        ast.unparse(side).endswith("rules.name") for side in (node.left, *node.comparators)
    )


@pytest.mark.parametrize(
    "code",
    [
        "rules.name in PROFILES",
        "basis.rules == 'bki'",
        "name in ('s35', 'other')",
        "isinstance(plan.rules, S35)",
        "rules.name.startswith('hatch')",
    ],
)
def test_a_test_of_name_or_class_is_recognised(code):
    assert any(map(tells_rule_sets_apart, ast.walk(ast.parse(code))))


def test_the_product_asks_a_rule_set_and_never_tests_its_name_or_class():
    wrong = [
        (path, node.lineno)
        for path in SOURCE.rglob("*.py")
        if not path.is_relative_to(RULES)
        for node in nodes(path)
        if tells_rule_sets_apart(node)
    ]
    assert not wrong


@pytest.fixture
def outsider(monkeypatch):
    """The registered rule set of another package: S35's answers, from the first members and no others."""
    rules = SimpleNamespace(**{member: getattr(rule_set("s35"), member) for member in FIRST_MEMBERS.split()})
    rules.name, rules.configured = "outsider", lambda criterion, choices: rules
    monkeypatch.setitem(registry._points(), "outsider", SimpleNamespace(load=lambda: rules))
    return rules


def check(rules):
    return fepost.check(*sample_files("pillared_deck")[:2], rules=rules, yield_stress=235, jobs=1)


@pytest.mark.usefixtures("outsider")
def test_a_rule_set_needs_none_of_the_optional_members():
    found, usual = check("outsider"), check("s35")
    # The smaller breadth at slots is among the conventions, which it lacks.
    narrowed = usual.panels["panel"][usual.panels["field"] == "web less its slots"]
    plain = [each.panels["eta_act"][~np.isin(each.panels["panel"], narrowed)] for each in (found, usual)]
    for own, of_s35 in (plain, (found.pillars["eta_act"], usual.pillars["eta_act"])):
        assert np.isfinite(own).any()
        np.testing.assert_array_equal(own, of_s35)
    assert not len(found.slenderness["id"])
    assert "eta_act" in found.explain(1)


def test_a_rule_set_brings_slenderness_limits_of_its_own(outsider):
    def requirements(member, table):
        if member != "panel":
            return []
        return [Requirement("b/60", "Yard 4.1", table["b"] > 0, table["b"] / 60, table["t"])]

    outsider.slenderness_requirements = requirements
    found = check("outsider")
    table, panels = found.slenderness, found.panels
    assert set(zip(table["member"], table["requirement"], table["clause"], strict=True)) == {
        ("panel", "b/60", "Yard 4.1")
    }
    assert table["ratio"] == pytest.approx(np.sort(panels["b"] / 60 / panels["t"])[::-1])
