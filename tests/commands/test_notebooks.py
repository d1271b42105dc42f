"""Pages as plain notebooks."""

import re
from pathlib import Path

import nbformat
import pytest

from lifelaws.publishing.book import Book, Page
from lifelaws.publishing.grids import read_grid
from lifelaws.publishing.parameters import checked_values
from lifelaws.publishing.portable import portable

BOOK = Book.find()
RAW_MYST = re.compile(r"(```|:::)\{|\{[\w:-]+\}`|^:[\w-]+: |\]\([\w./-]+\.md", re.MULTILINE)


def text_of(notebook, kind=None):
    return "\n\n".join(cell.source for cell in notebook.cells if kind in (None, cell.cell_type))


def converted(text):
    return text_of(portable(Page("a/b", text).notebook(), BOOK, "a/b"))


def test_each_notebook_of_a_page_is_a_new_one():
    page = Page("a/b", "# A title")
    page.notebook().cells[0].source = "# Edited"
    assert (text_of(page.notebook()), page.title) == ("# A title", "A title")


def test_a_notebook_keeps_captions_citations_links_and_solutions(on_tiny):
    assert on_tiny("notebooks", "--out", "out")[0] == 0
    text = text_of(nbformat.read("out/part/study.ipynb", 4))
    for expected in [
        "After [Morice 1968] and the [Rayleigh memoir]",
        "[the front](../index.ipynb)",
        "[the shape](#The-mean-shape)",
        "> **Note**\n>\n> A note on $a < b$.",
        r"> Figure 2.1, redrawn with $\alpha$.",
        "**Exercise 1**\n\nDouble the replications.",
        "**Solution to exercise 1**\n\nMultiply by two.",
    ]:
        assert expected in text
    assert "(part/study.ipynb#The-mean-shape)" in text_of(nbformat.read("out/index.ipynb", 4))
    works = text_of(nbformat.read("out/reference/bibliography.ipynb", 4))
    assert "Revue de statistique appliquée" in works


def test_a_student_copy_has_the_exercise_and_no_solution(on_tiny):
    assert on_tiny("notebooks", "--student", "--out", "out")[0] == 0
    text = text_of(nbformat.read("out/part/study.ipynb", 4))
    assert text.endswith("Double the replications.\n\n# Your answer\n\nThe last word.")


def test_a_notebook_marks_what_holds_only_as_published(on_tiny, write_page):
    prose = "## Verdict\n\nIt passes.\n\n```{note}\nJust.\n```\n\n+++\n\nAlways true."
    write_page(":tags: [published-only]\nprint(1)", f'+++ {{"tags": ["published-only"]}}\n{prose}')
    assert on_tiny("notebooks", "--only", "part/own-file", "--out", "out")[0] == 0
    _, needs, *rest = (cell.source for cell in nbformat.read("out/part/own-file.ipynb", 4).cells)
    assert 'disregard the passages marked "At the published settings only"' in needs
    assert rest == [
        "## Verdict\n\n*At the published settings only:*\n\nIt passes.",
        "> *At the published settings only:*\n>\n> **Note**\n>\n> Just.",
        "Always true.",
        "# At the published settings only.\nprint(1)",
    ]


def test_a_notebook_that_was_worked_in_is_not_overwritten(on_tiny):
    on_tiny("notebooks", "--out", "out")
    Path("out/index.ipynb").write_text("my work")
    assert on_tiny("notebooks", "--out", "out")[0] == 1
    assert Path("out/index.ipynb").read_text() == "my work"


@pytest.mark.parametrize(
    ("myst", "plain"),
    [
        ("See [it](../c/d.md#e).", "See it (in the book: `c/d`)."),
        ("On $[0, 1)$, $E[X](t)$ and `f[0](x)`.", "On $[0, 1)$, $E[X](t)$ and `f[0](x)`."),
        ("[A site](https://example.org/a.md)", "[A site](https://example.org/a.md)"),
        ("```{admonition} Aim\n:class: tip\nText\n```", "> **Aim**\n>\n> Text"),
        ("````{warning}\n```python\nx\n```\n````", "> **Warning**\n>\n> ```python\n> x\n> ```"),
        ("::::{grid} 1 2\n:::{card} One\nText\n:::\n::::", "**One**\n\nText"),
    ],
)
def test_conversions(myst, plain):
    assert converted(myst) == plain


@pytest.mark.parametrize("name", BOOK.names)
def test_every_page_of_the_book_converts_and_accepts_its_own_defaults(name):
    page = BOOK.page(name)
    assert checked_values(page, {}) == {}
    full = portable(page.notebook(), BOOK, name, siblings=BOOK.names)
    student = portable(page.notebook(), BOOK, name, solutions=False)
    assert not RAW_MYST.findall(text_of(full, "markdown"))
    assert text_of(student).count("# Your answer") == text_of(full).count("**Solution to exercise")
    assert "**Solution to exercise" not in text_of(student)


def test_every_grid_of_the_book_is_valid_and_named_after_its_chapter():
    paths = list(BOOK.root.glob("book/*/grids/*.yml"))
    assert paths
    for path in paths:
        chapter, given = read_grid(path)
        assert f"{path.parents[1].name}/{path.stem}".startswith(f"{chapter}-")
        assert checked_values(BOOK.page(chapter), given)
