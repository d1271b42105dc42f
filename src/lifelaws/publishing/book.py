"""Where the book's sources are, and its pages."""

import ast
import copy
import difflib
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path
from typing import Any

import yaml
from jupytext.myst import myst_to_notebook
from nbformat import NotebookNode

from lifelaws._base.answers import OUTPUT_KEY
from lifelaws.reproductions.ledger import BOOK_ROOT

PACKAGE = Path(__file__).resolve().parents[1]
KERNELSPEC = {"display_name": "Python 3", "language": "python", "name": "python3"}
# Cell tags. docs/writing-a-page.md says how to use them.
PUBLISHED_ONLY = "published-only"
MAIN_RESULT = "main-result"


@dataclass(frozen=True)
class Page:
    name: str  # its path under book/, without the suffix: "rayleigh/simulation"
    text: str

    def notebook(self) -> NotebookNode:
        """A new, unexecuted notebook. Its metadata is the page's front matter."""
        return copy.deepcopy(_parsed(self))

    @property
    def title(self) -> str:
        return next(iter(headings(_parsed(self))), self.name)

    @property
    def uses_ledger(self) -> bool:
        return bool(_parsed(self).metadata.get("uses_ledger"))


@cache
def _parsed(page: Page) -> NotebookNode:
    try:
        notebook = myst_to_notebook(page.text, add_source_map=True)
    except Exception as error:  # jupytext's parsing errors share no narrower base
        raise ValueError(f"{page.name} is not a valid MyST notebook: {error}") from error
    notebook.metadata.kernelspec = NotebookNode(KERNELSPEC)
    notebook.metadata.language_info = NotebookNode(name="python", pygments_lexer="ipython3")
    numbered(notebook.cells)
    return notebook


@dataclass(frozen=True)
class Book:
    root: Path  # holds _config.yml, _toc.yml and book/

    @classmethod
    def find(cls, root: Path | None = None) -> "Book":
        """The book at `root`; by default the one in the wheel, or else the checkout's."""
        root = root or BOOK_ROOT
        if not (root / "_toc.yml").is_file():
            raise ValueError(f"{root} is not a book: it has no _toc.yml")
        return cls(root.resolve())

    @classmethod
    def holding(cls, path: Path) -> "Book | None":
        """The book in or above a folder."""
        roots = (root for root in (path, *path.parents) if (root / "_toc.yml").is_file())
        return next(map(cls, roots), None)

    @property
    def config(self) -> dict[str, Any]:
        return yaml.safe_load((self.root / "_config.yml").read_text(encoding="utf-8"))

    @property
    def repository(self) -> str:
        """The address that _config.yml gives for the book's repository, if any."""
        url = (self.config.get("repository") or {}).get("url") or ""
        return url.rstrip("/").removesuffix(".git")

    @property
    def ledger(self) -> Path:
        return self.root / "book" / "ledger.csv"

    @property
    def bibliography(self) -> Path:
        return self.root / "book" / "references.bib"

    @cached_property
    def names(self) -> list[str]:
        """The pages in the table of contents, in reading order."""
        toc = yaml.safe_load((self.root / "_toc.yml").read_text(encoding="utf-8"))
        return [page_name(file) for file in _files(toc)]

    def path(self, name: str) -> Path:
        return self.root / "book" / f"{name}.md"

    def page(self, name: str) -> Page:
        name = page_name(name)
        if name not in self.names:
            raise ValueError(
                f"no chapter is called {name!r}{suggestion(name, self.names)}; "
                "`lifelaws chapters` lists them"
            )
        return Page(name, self.path(name).read_text(encoding="utf-8-sig"))

    def pages(self, only: Iterable[str] = ()) -> list[Page]:
        """The named pages, or all of them."""
        return [self.page(name) for name in dict.fromkeys(map(page_name, only)) or self.names]


def numbered(cells: list[NotebookNode]) -> list[NotebookNode]:
    """Give the cells ids that are the same every time."""
    for number, cell in enumerate(cells):
        cell.id = f"cell-{number}"
    return cells


def tags(cell: NotebookNode) -> list[str]:
    return cell.metadata.get("tags", [])


def code_cells(notebook: NotebookNode) -> list[NotebookNode]:
    return [cell for cell in notebook.cells if cell.cell_type == "code"]


def syntax_nodes(notebook: NotebookNode) -> Iterator[ast.AST]:
    """Every node of the code. A cell with an IPython magic, or a mistake, is passed over."""
    for cell in code_cells(notebook):
        with suppress(SyntaxError):
            yield from ast.walk(ast.parse(cell.source))


def markdown_of(notebook: NotebookNode) -> str:
    return "\n\n".join(cell.source for cell in notebook.cells if cell.cell_type == "markdown")


def shown(cell: NotebookNode) -> list[NotebookNode]:
    """A cell's outputs, without the empty ones that carry an exercise's answers."""
    return [each for each in cell.get("outputs", []) if OUTPUT_KEY not in each.get("metadata", {})]


def headings(notebook: NotebookNode) -> list[str]:
    return re.findall(r"(?m)^#+ +(.+?) *$", markdown_of(notebook))


def page_name(path: str) -> str:
    """Accept a page's name as a shell completes it, too: ./book/morice/annex.md."""
    return path.replace("\\", "/").removeprefix("./").removeprefix("book/").removesuffix(".md")


def suggestion(word: str, known: Iterable[str]) -> str:
    close = difflib.get_close_matches(word, list(known), n=1)
    return f" (did you mean {close[0]}?)" if close else ""


def _files(entry: dict[str, Any]) -> Iterator[str]:
    yield from (entry[key] for key in ("root", "file") if key in entry)
    for key in ("parts", "chapters", "sections"):
        for child in entry.get(key, []):
            yield from _files(child)
