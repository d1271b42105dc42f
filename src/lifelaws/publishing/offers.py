"""What a page offers its reader: a way to rerun it, and a notebook to keep."""

import json
import posixpath
import re
from collections.abc import Collection
from pathlib import Path

import nbformat
from nbformat import NotebookNode
from nbformat.v4 import new_markdown_cell

from lifelaws.publishing.book import PUBLISHED_ONLY, Book, Page, code_cells, numbered, tags
from lifelaws.publishing.files import write_whole
from lifelaws.publishing.parameters import as_typed, parameters_of, run_command
from lifelaws.publishing.portable import as_text, portable
from lifelaws.publishing.wheel import WHEEL_NAME

INSTALL_PAGE = "reference/install"
BOX_TAG = "rerun-box"
MARK = "At the published settings only"


def rerun_box(book: Book, page: Page) -> str:
    """MyST for the box that follows a chapter's parameters."""
    parameters = parameters_of(page).values()
    settings = {each.name: each.default for each in parameters if as_typed(each.default)}
    rows = "\n".join(
        f"| `{each.name}` | {as_text(each.help)} | {as_text(each.allowed)} |" for each in parameters
    )
    install = "Install the package"
    if INSTALL_PAGE in book.names:
        install = f"[{install}]({posixpath.relpath(INSTALL_PAGE, posixpath.dirname(page.name))}.md)"
    return f"""::::{{admonition}} Rerun this chapter at your own settings
:class: tip rerun-box

{install}, change any of these values, and run the command. It writes a report, a notebook
and the tables.

```text
{run_command(page.name, settings)}
```

:::{{dropdown}} What can be changed

| Setting | Meaning | Allowed values |
|---|---|---|
{rows}
:::
::::
"""


def downloadable(
    notebook: NotebookNode,
    book: Book,
    name: str,
    siblings: Collection[str] = (),
    solutions: bool = True,
) -> str:
    """The text of a plain notebook, which says what it needs and what holds only as published."""
    plain = portable(notebook, book, name, siblings=siblings, solutions=solutions)
    cells = [cell for cell in plain.cells if BOX_TAG not in tags(cell)]
    marked = [cell for cell in cells if PUBLISHED_ONLY in tags(cell)]
    for cell in marked:
        if cell.cell_type == "code":
            cell.source = f"# {MARK}.\n{cell.source}"
        else:  # below any headings, and within a quotation
            start = r"\A(?:#+ .*\n+)*+(?!#+ )(?=(> )?)"
            cell.source = re.sub(start, _marked, cell.source)
    if code_cells(plain):
        cells.insert(1, new_markdown_cell(what_it_needs(book, bool(marked))))
    plain.cells = numbered(cells)
    return nbformat.writes(plain)


def _marked(start: re.Match[str]) -> str:
    quote = start[1] or ""
    return f"{start[0]}{quote}*{MARK}:*\n{quote.strip()}\n"


def what_it_needs(book: Book, has_marks: bool = False) -> str:
    get = (
        f"Download `{WHEEL_NAME}` from the book's page *Installing*, put it beside this notebook, "
        f'and run `%pip install "./{WHEEL_NAME}[book]"` in a cell.'
    )
    if book.repository:
        get += f' Or, as in Colab, run `%pip install "lifelaws[book] @ git+{book.repository}"`.'
    note = (
        "> **To run this notebook** you need `lifelaws`, the package of *Lifetime Distributions, "
        f"Recomputed*. We do not publish it on PyPI, so never install it by name. {get}"
    )
    marks = f'\n>\n> If you change a setting, disregard the passages marked "{MARK}".'
    return note + marks * has_marks


def write_download(path: Path, text: str) -> None:
    """Write a file, and a script that holds it: a site opened from disk can save only that."""
    write_whole(path, text)
    write_whole(path.with_name(f"{path.name}.js"), saving_script(path.name, text))


def saving_script(name: str, text: str) -> str:
    return f"saveFile({json.dumps(name)}, {json.dumps(text)});\n"
