"""Execute a book, and gather the tables and ledger rows that its outputs carry."""

import csv
import io
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from nbformat import NotebookNode

from lifelaws.publishing.book import Book, Page
from lifelaws.publishing.execution import execute_pages
from lifelaws.publishing.files import scratch_folder
from lifelaws.publishing.kernels import outputs
from lifelaws.publishing.ledger import Rows, as_csv


@dataclass(frozen=True)
class ExecutedBook:
    pages: list[Page]
    notebooks: dict[str, NotebookNode]
    ledger: str  # CSV text
    partial: bool  # only some of the book's pages


def execute_book(book: Book, only: list[str], cache: Path, jobs: int | None) -> ExecutedBook:
    """Pages that read the ledger run last, on the fresh one; in a preview, on the recorded one."""
    pages = book.pages(only)
    readers = [page for page in pages if page.uses_ledger]
    notebooks = execute_sources(pages, cache, jobs)
    ledger = as_csv(collect_ledger(notebooks))
    if only and book.ledger.is_file():
        ledger = book.ledger.read_text(encoding="utf-8")
    with scratch_folder() as folder:
        (folder / "ledger.csv").write_text(ledger, encoding="utf-8")
        notebooks |= execute_pages(readers, cache, folder / "ledger.csv", jobs)
    return ExecutedBook(pages, notebooks, ledger, partial=bool(only))


def execute_sources(pages: list[Page], cache: Path, jobs: int | None) -> dict[str, NotebookNode]:
    """Execute the pages that the ledger is made from: all but those that read it."""
    return execute_pages([page for page in pages if not page.uses_ledger], cache, jobs=jobs)


def tables(notebook: NotebookNode) -> list[dict[str, Any]]:
    """The name, csv and ledger flag of each table that `table` or `show` displayed."""
    metadata = (output.get("metadata", {}) for output in outputs(notebook))
    return [each["lifelaws"] for each in metadata if "lifelaws" in each]


def collect_ledger(notebooks: dict[str, NotebookNode]) -> Rows:
    """The ledger's rows. Values stay as the pages wrote them."""
    shown = defaultdict(list)
    for name, notebook in notebooks.items():
        for text in (table["csv"] for table in tables(notebook) if table["ledger"]):
            for row in csv.DictReader(io.StringIO(text)):
                shown[row["id"]].append(row | {"page": name})
    if repeats := [key for key, rows in shown.items() if len(rows) > 1]:
        pages = " and ".join(row["page"] for row in shown[repeats[0]])
        raise ValueError(
            f"each printed result must be shown once, but {repeats[0]} is shown on {pages} "
            f"({len(repeats)} repeated in all)"
        )
    return {key: row for key, (row,) in shown.items()}
