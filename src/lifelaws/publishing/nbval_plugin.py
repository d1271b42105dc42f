"""A pytest plugin: with it, `pytest --nbval book` runs the pages and compares with the record.

nbval alone compares a notebook with its own stored outputs, and our pages store none.
"""

import os
import tempfile
import time
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from unittest import mock

import nbformat
import pytest
from nbval.kernel import CURRENT_ENV_KERNEL_NAME, RunningKernel
from nbval.plugin import IPyNbCell, IPyNbFile

from lifelaws.publishing import dependencies, execution
from lifelaws.publishing.book import Book, Page
from lifelaws.publishing.check import moved
from lifelaws.publishing.kernels import START_SECONDS, kernel_environment
from lifelaws.publishing.prose import unchecked_numbers


def pytest_collect_file(file_path: Path, parent: pytest.Collector) -> "PageFile | None":
    if not parent.config.getoption("nbval") or file_path.suffix != ".md":
        return None
    for root in file_path.parents:
        if (root / "_toc.yml").is_file():
            book = Book(root)
            name = next((name for name in book.names if book.path(name) == file_path), None)
            if name:
                return PageFile.from_parent(parent, path=file_path, book=book, page=book.page(name))
    return None


class PageFile(IPyNbFile):
    """A page as nbval's tests, one for each cell, and then a test of all that they showed."""

    def __init__(self, *, book: Book, page: Page, **options: object) -> None:
        super().__init__(**options)
        self.book, self.page, self.nb = book, page, page.notebook()
        self.ledger = book.ledger if book.ledger.is_file() else None
        self.cells: list[IPyNbCell] = []

    def collect(self) -> Iterator[pytest.Item]:
        code = [cell for cell in self.nb.cells if cell.cell_type == "code"]
        self.cells = [
            IPyNbCell.from_parent(
                self, name=f"Cell {number}", cell_num=number, cell=cell, options=defaultdict(bool)
            )
            for number, cell in enumerate(code)
        ]
        yield from self.cells
        yield RecordItem.from_parent(self, name="record")

    def setup(self) -> None:
        """Start a kernel as the build does: this interpreter, an empty folder, figures captured."""
        self.before, self.started = dependencies.snapshot(), time.perf_counter()
        self.folder = tempfile.TemporaryDirectory(prefix="lifelaws-", ignore_cleanup_errors=True)
        variables = kernel_environment(self.folder.name) | execution.page_environment(self.ledger)
        self.watched = Path(self.folder.name, ".watched")
        self.watched.mkdir()
        variables |= dependencies.watching(self.watched)
        if self.cells:
            with mock.patch.dict(os.environ, variables, clear=True):
                self.kernel = RunningKernel(
                    CURRENT_ENV_KERNEL_NAME, self.folder.name, START_SECONDS
                )

    def teardown(self) -> None:
        super().teardown()
        self.folder.cleanup()


class RecordItem(pytest.Item):
    """Compare a page's outputs with the record. The build then publishes these very outputs."""

    parent: PageFile

    def runtest(self) -> None:
        file = self.parent
        if any(item.test_outputs is None for item in file.cells):
            pytest.fail("not every cell ran here; with -n, add --dist loadfile", pytrace=False)
        notebook = file.page.notebook()
        code = [cell for cell in notebook.cells if cell.cell_type == "code"]
        for count, (cell, item) in enumerate(zip(code, file.cells, strict=True), start=1):
            cell.execution_count, cell.outputs = count, nbformat.from_dict(item.test_outputs)
        if any(output.output_type == "error" for cell in code for output in cell.outputs):
            pytest.fail("a cell failed, so the page was not compared", pytrace=False)
        execution.refuse_stderr(notebook)
        problems = [*moved(file.book, file.page.name, notebook), *unchecked_numbers(notebook)]
        if problems:
            pytest.fail("\n".join(problems), pytrace=False)
        execution.note_execution(notebook, file.started, file.watched)
        cache = file.book.root / execution.CACHE
        execution.store(file.page, notebook, cache, file.ledger, file.before)

    def reportinfo(self) -> tuple[Path, int, str]:
        return self.path, 0, f"{self.parent.page.name} against the record"
