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

from lifelaws.publishing.book import Book, Page, code_cells
from lifelaws.publishing.check import moved
from lifelaws.publishing.execution import CACHE, PageCache
from lifelaws.publishing.kernels import START_SECONDS, kernel_environment, outputs, refuse_stderr
from lifelaws.publishing.prose import unchecked_numbers


def pytest_collect_file(file_path: Path, parent: pytest.Collector) -> "PageFile | None":
    if not parent.config.getoption("nbval") or file_path.suffix != ".md":
        return None
    if book := Book.holding(file_path.parent):
        for name in book.names:
            if book.path(name) == file_path:
                return PageFile.from_parent(parent, path=file_path, book=book, page=book.page(name))
    return None


class PageFile(IPyNbFile):
    """A page as nbval's tests, one for each cell, and then a test of all that they showed."""

    def __init__(self, *, book: Book, page: Page, **options: object) -> None:
        super().__init__(**options)
        self.book, self.page, self.nb = book, page, page.notebook()

    def collect(self) -> Iterator[pytest.Item]:
        self.cells = [
            IPyNbCell.from_parent(
                self, name=f"Cell {number}", cell_num=number, cell=cell, options=defaultdict(bool)
            )
            for number, cell in enumerate(code_cells(self.nb))
        ]
        yield from self.cells
        yield RecordItem.from_parent(self, name="record")

    def setup(self) -> None:
        """Start a kernel as the build does: this interpreter, an empty folder, figures captured."""
        self.cache = PageCache(self.book.root / CACHE, self.book.ledger)
        self.folder = tempfile.TemporaryDirectory(prefix="lifelaws-", ignore_cleanup_errors=True)
        self.started, self.log = time.perf_counter(), Path(self.folder.name, ".log")
        self.log.mkdir()
        variables = kernel_environment(Path(self.folder.name), self.cache.variables(self.log))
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
        file, notebook = self.parent, self.parent.nb
        if any(item.test_outputs is None for item in file.cells):
            pytest.fail("not every cell ran here; with -n, add --dist loadfile", pytrace=False)
        for count, item in enumerate(file.cells, start=1):
            item.cell.update(execution_count=count, outputs=nbformat.from_dict(item.test_outputs))
        if any(output.output_type == "error" for output in outputs(notebook)):
            pytest.fail("a cell failed, so the page was not compared", pytrace=False)
        refuse_stderr(notebook)
        if problems := [*moved(file.book, file.page.name, notebook), *unchecked_numbers(notebook)]:
            pytest.fail("\n".join(problems), pytrace=False)
        file.cache.store(file.page, notebook, file.log, file.started)

    def reportinfo(self) -> tuple[Path, int, str]:
        return self.path, 0, f"{self.parent.page.name} against the record"
