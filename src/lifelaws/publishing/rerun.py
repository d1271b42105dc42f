"""Rerun one chapter at other settings, giving a notebook, a report and CSV tables."""

import ast
import csv
import io
import logging
import re
import sys
from collections.abc import Callable
from concurrent.futures import wait
from pathlib import Path
from typing import Any

import nbformat
import papermill
from nbformat import NotebookNode
from tqdm import tqdm

from lifelaws._base.progress import PROGRESS_FILE
from lifelaws.publishing.book import Book, Page, syntax_nodes
from lifelaws.publishing.check import read_record
from lifelaws.publishing.files import scratch_folder
from lifelaws.publishing.kernels import START_SECONDS, Kernels
from lifelaws.publishing.portable import portable
from lifelaws.publishing.report import report
from lifelaws.publishing.results import tables
from lifelaws.publishing.standalone import standalone_page

# What a spreadsheet would evaluate. A signed number, or a dash for a missing value, is harmless.
FORMULA = re.compile(r"\s*(?:[=@]|[+-](?!(?:inf|[\d.]+(?:e[+-]?\d+)?%?)?$))", re.IGNORECASE)
BAR = "{percentage:3.0f}%|{bar:20}| cell {n} of {total}, {elapsed}{postfix}"
REFRESH_SECONDS = 0.5


def rerun(book: Book, page: Page, values: dict[str, Any]) -> dict[str, str]:
    """Execute a chapter with `values` from `checked_values`, and return its files' texts.

    A bar counts its cells, beside the count of the library's loop that is running in the kernel.
    """
    cells = len(page.notebook().cells) + bool(values)  # papermill adds one to set the values
    with scratch_folder() as folder, tqdm(total=cells, bar_format=BAR) as bar, Kernels(1) as pool:

        def count(cell: NotebookNode, cell_index: int) -> None:
            bar.update(cell_index - bar.n)

        progress = folder / "progress"
        progress.touch()
        variables = {PROGRESS_FILE: str(progress)}
        running = pool.submit(execute_rerun, page, values, pool, variables, count)
        while wait([running], REFRESH_SECONDS).not_done:
            work = progress.read_text(encoding="utf-8")
            if work != (bar.postfix or "") or sys.stderr.isatty():  # a log needs no clock
                bar.set_postfix_str(work)
        executed = running.result()
        bar.set_postfix_str("", refresh=False)
        bar.update(cells - bar.n)
    return rerun_files(executed, book, page, values)


def rerun_files(
    executed: NotebookNode, book: Book, page: Page, values: dict[str, Any]
) -> dict[str, str]:
    """The texts of the notebook, the report and each table, by file name."""
    notebook = report(portable(executed, book, page.name, trust_outputs=False), page, values)
    stem = Path(page.name).name
    return {
        f"{stem}.ipynb": nbformat.writes(notebook),
        f"{stem}.html": standalone_page(notebook, page.title),
        **{name: without_formulas(table["csv"]) for name, table in named_tables(executed).items()},
    }


def execute_rerun(
    page: Page,
    values: dict[str, Any],
    kernels: Kernels,
    variables: dict[str, str] | None = None,
    on_cell_start: Callable[..., None] | None = None,
) -> NotebookNode:
    """The executed notebook. It needs no file of the book's, so any machine can make it."""
    # papermill's own reading of the parameters cell trips on an = in a comment, and warns.
    logging.getLogger("papermill").setLevel(logging.CRITICAL)
    try:
        with kernels.options(variables or {}) as options:
            options |= {"start_timeout": START_SECONDS, "on_cell_start": on_cell_start}
            return papermill.execute_notebook(
                page.notebook(), None, values, progress_bar=False, **options
            )
    except papermill.PapermillExecutionError as error:
        cause = f"{error.ename}: {error.evalue}".removeprefix("ValueError: ")
        raise ValueError(f"{page.name} stopped in code cell {error.exec_count}: {cause}") from error
    except RuntimeError as error:
        raise ValueError(f"{page.name} stopped, perhaps out of memory: {error}") from error


def expected_files(book: Book, page: Page) -> list[str]:
    """The files that a rerun may write, from the page's record and its calls of `table`."""
    shown = [name.split()[1] for name in read_record(book, page.name) if name.startswith("table ")]
    for node in syntax_nodes(page.notebook()):
        match node:
            case ast.Call(ast.Name("table"), [_, ast.Constant(str(name)), *_]):
                shown.append(name)
    stem = Path(page.name).name
    return [f"{stem}.ipynb", f"{stem}.html", *(f"{_file_stem(name)}.csv" for name in shown)]


def _file_stem(name: str) -> str:
    return re.sub(r"[^\w.-]+", "-", name).strip(".-") or "table"


def named_tables(notebook: NotebookNode) -> dict[str, dict[str, Any]]:
    """Each table of an executed notebook, by the name of its CSV file."""
    files: dict[str, dict[str, Any]] = {}
    for table in tables(notebook):
        stem = _file_stem(table["name"])
        name, copies = f"{stem}.csv", 1
        while name.casefold() in map(str.casefold, files):
            copies += 1
            name = f"{stem}-{copies}.csv"
        files[name] = table
    return files


def without_formulas(text: str) -> str:
    """Put an apostrophe before any field that a spreadsheet would run as a formula."""
    safe = io.StringIO()
    csv.writer(safe, lineterminator="\n").writerows(
        [f"'{field}" if FORMULA.match(field) else field for field in row]
        for row in csv.reader(io.StringIO(text))
    )
    return safe.getvalue()
