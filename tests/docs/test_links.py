"""Every relative link leads to a file, and to a heading if it names one."""

import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
DOCS = ROOT / "docs"


def prose(text):
    return re.sub(r"^```.*?^```", "", text, flags=re.M | re.S)


def anchors(text):
    """As GitHub forms them: lower case, no punctuation, a hyphen for each blank."""
    headings = re.findall(r"^#+ (.+)$", prose(text), re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def broken_links(page, unwritten):
    """`unwritten` has the text of the pages that are no files."""

    def text(path):
        return unwritten.get(path) or path.read_text(encoding="utf-8")

    broken = []
    for link in re.findall(r"\]\((?![a-z]+:)([^)\s]+)\)", prose(text(page))):
        path, _, anchor = link.partition("#")
        target = (page.parent / path).resolve() if path else page
        if not (target in unwritten or target.exists()) or (anchor and anchor not in anchors(text(target))):
            broken.append(link)
    return broken


@pytest.mark.parametrize("name", ["README.md", "CONTRIBUTING.md", "CHANGELOG.md"])
def test_the_front_pages_work_on_a_git_host_without_the_generated_ones(name):
    assert broken_links(ROOT / name, {}) == []


def test_every_link_of_the_manual_resolves(generated):
    unwritten = {(DOCS / path).resolve(): text for path, text in generated.items()}
    broken = {page: broken_links(page, unwritten) for page in (*DOCS.rglob("*.md"), *unwritten)}
    assert {page: links for page, links in broken.items() if links} == {}


def test_every_page_that_the_source_names_exists(generated):
    folders = ("fepost", "adapters", "sample_models", "benchmarks")
    source = "".join(path.read_text("utf-8") for each in folders for path in (ROOT / each).rglob("*.py"))
    named = set(re.findall(r"docs/([\w/-]+\.md)", source)) - set(generated)
    assert named
    assert [path for path in named if not (DOCS / path).exists()] == []


def test_a_missing_file_or_heading_is_found(tmp_path):
    page = tmp_path / "page.md"
    page.write_text(
        "# BKI's `a.b` text\n```\n# comment\n```\n"
        "[a](#bkis-ab-text) [b](page.md) [c](https://toml.io) ![d](gone.png) [e](page.md#comment)"
    )
    assert broken_links(page, {}) == ["gone.png", "page.md#comment"]
