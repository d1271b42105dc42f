"""Execute a book, and gather the tables and ledger rows that its outputs carry."""

import io
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd
from nbformat import NotebookNode

from lifelaws.publishing.book import Book, Page
from lifelaws.publishing.execution import execute_pages
from lifelaws.publishing.kernels import outputs

LEDGER_COLUMNS = ["id", "printed", "recomputed", "mcse", "verdict", "note", "exhibit", "anchor"]
ADDED_COLUMNS = ["tolerance", "evidence"]  # they follow `page`, and older ledgers lack them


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
    ledger = collect_ledger(notebooks)
    if only and book.ledger.is_file():
        ledger = book.ledger.read_text(encoding="utf-8")
    with tempfile.TemporaryDirectory(prefix="lifelaws-") as folder:
        path = Path(folder, "ledger.csv")
        path.write_text(ledger, encoding="utf-8")
        notebooks |= execute_pages(readers, cache, path, jobs)
    return ExecutedBook(pages, notebooks, ledger, partial=bool(only))


def execute_sources(pages: list[Page], cache: Path, jobs: int | None) -> dict[str, NotebookNode]:
    """Execute the pages that the ledger is made from: all but those that read it."""
    return execute_pages([page for page in pages if not page.uses_ledger], cache, jobs=jobs)


def tables(notebook: NotebookNode) -> list[dict[str, Any]]:
    """The name, csv and ledger flag of each table that `table` or `show` displayed."""
    metadata = (output.get("metadata", {}) for output in outputs(notebook))
    return [each["lifelaws"] for each in metadata if "lifelaws" in each]


def collect_ledger(notebooks: dict[str, NotebookNode]) -> str:
    """The ledger as CSV text, by id. Values stay as the pages wrote them."""
    shown = [
        pd.read_csv(io.StringIO(table["csv"]), dtype=str, keep_default_na=False).assign(page=name)
        for name, notebook in notebooks.items()
        for table in tables(notebook)
        if table["ledger"]
    ]
    ledger = pd.concat(shown) if shown else pd.DataFrame(columns=[*LEDGER_COLUMNS, "page"])
    repeats = ledger[ledger["id"].duplicated(keep=False)]
    if len(repeats):
        first = repeats["id"].iloc[0]
        pages = " and ".join(repeats["page"][repeats["id"] == first])
        raise ValueError(
            f"each printed result must be shown once, but {first} is shown on {pages} "
            f"({repeats['id'].nunique()} repeated in all)"
        )
    ledger = ledger[sorted(ledger.columns, key=ADDED_COLUMNS.__contains__)]
    return ledger.sort_values("id").to_csv(index=False, lineterminator="\n")
