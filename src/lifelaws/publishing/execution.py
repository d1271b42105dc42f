"""Execute pages in parallel, through a cache that sees everything their numbers depend on."""

import sys
import time
from collections.abc import Iterator
from concurrent.futures import as_completed
from pathlib import Path

import nbformat
from joblib import cpu_count
from nbclient.exceptions import CellExecutionError
from nbformat import NotebookNode

from lifelaws.publishing import dependencies
from lifelaws.publishing.book import Page, code_cells, tags
from lifelaws.publishing.files import scratch_folder, write_whole
from lifelaws.publishing.kernels import Kernels, without_colours

CACHE = Path("_build", "cache")
FEW_PAGES = 3  # so few start as quickly in new interpreters


class PageCache:
    """Executed pages, each with a key of all that made its outputs.

    Make it before any page runs. `ledger`, if it exists, is what the pages' read_ledger() reads.
    """

    def __init__(self, folder: Path, ledger: Path | None) -> None:
        self.folder, self.files = folder, dependencies.snapshot()
        self.ledger = ledger.resolve() if ledger and ledger.is_file() else None

    def variables(self, log: Path) -> dict[str, str]:
        """Tell a kernel that its page runs as published, and to note in `log` what it reads."""
        ledger = {"LIFELAWS_LEDGER": str(self.ledger)} if self.ledger else {}
        return {"LIFELAWS_CHECKING": "1"} | ledger | dependencies.watching(log)

    def store(self, page: Page, notebook: NotebookNode, log: Path, started: float) -> None:
        """Keep a page that has just run, with how long it took and what it read."""
        seconds, now = time.perf_counter() - started, dependencies.snapshot()
        read = dependencies.files_read(log) if code_cells(notebook) else []
        # If a file was edited meanwhile, we cannot tell which version was read.
        sure = read is not None and all(now.get(name) == self.files.get(name) for name in read)
        key = self._key(notebook, read or []) if sure else ""
        notebook.metadata.execution = NotebookNode(seconds=seconds, read=read or [], key=key)
        write_whole(self.folder / f"{page.name}.ipynb", nbformat.writes(notebook))

    def last_run(self, page: Page) -> NotebookNode | None:
        try:
            notebook = nbformat.read(self.folder / f"{page.name}.ipynb", as_version=4)
        except (OSError, ValueError):  # absent or damaged: execute the page again
            return None
        return notebook if "key" in notebook.metadata.get("execution", {}) else None

    def reuse(self, page: Page, earlier: NotebookNode) -> NotebookNode | None:
        """The page's present prose with its earlier outputs, if nothing that made them changed."""
        notebook, execution = page.notebook(), earlier.metadata.execution
        if execution.key != self._key(notebook, execution.get("read") or []):
            return None
        for cell, executed in zip(code_cells(notebook), code_cells(earlier), strict=True):
            cell.execution_count, cell.outputs = executed.execution_count, executed.outputs
        notebook.metadata.update(execution=execution, language_info=earlier.metadata.language_info)
        return notebook

    def _key(self, notebook: NotebookNode, read: list[str]) -> str:
        ledger = self.ledger if notebook.metadata.get("uses_ledger") else None
        return dependencies.digest_of(
            [(cell.source, tags(cell)) for cell in code_cells(notebook)],
            {name: self.files.get(name) for name in read},
            ledger.read_bytes() if ledger else "",
            dependencies.installed_versions(),
        )


def execute_pages(
    pages: list[Page], cache: Path, ledger: Path | None = None, jobs: int | None = None
) -> dict[str, NotebookNode]:
    """Executed notebooks by page name, in the order of `pages`."""
    notebooks = dict(as_executed(pages, PageCache(cache, ledger), jobs))
    return {page.name: notebooks[page.name] for page in pages}


def as_executed(
    pages: list[Page], cache: PageCache, jobs: int | None, afresh: bool = False
) -> Iterator[tuple[str, NotebookNode]]:
    """Each page's name and notebook, once it is ready. A failure is raised after all the others."""
    expected_seconds, failed = {}, []
    for page in pages:
        earlier = cache.last_run(page)
        if earlier and not afresh and (reused := cache.reuse(page, earlier)):
            yield page.name, reused
        else:
            expected_seconds[page] = earlier.metadata.execution.seconds if earlier else _guess(page)
    if unchanged := len(pages) - len(expected_seconds):
        print(f"{unchanged} of {len(pages)} pages are unchanged", flush=True)

    with Kernels(jobs or cpu_count()) as kernels:
        if len(expected_seconds) > FEW_PAGES:
            kernels.share_imports()
        slowest = sorted(expected_seconds, key=lambda page: -expected_seconds[page])
        names = {kernels.submit(_execute, page, kernels, cache): page.name for page in slowest}
        for future in as_completed(names):
            name = names[future]
            try:
                notebook = future.result()
            except (CellExecutionError, RuntimeError) as error:
                failed.append(name)
                print(f"{name} failed: {without_colours(str(error))}", file=sys.stderr, flush=True)
            else:
                print(f"{notebook.metadata.execution.seconds:7.1f} s  {name}", flush=True)
                yield name, notebook
    if failed:
        raise ValueError(f"these pages failed, as shown above: {', '.join(sorted(failed))}")


def _execute(page: Page, kernels: Kernels, cache: PageCache) -> NotebookNode:
    notebook, started = page.notebook(), time.perf_counter()
    with scratch_folder() as log:
        if code_cells(notebook):
            kernels.execute(notebook, cache.variables(log))
        cache.store(page, notebook, log, started)
    return notebook


def _guess(page: Page) -> float:
    """Seconds that a page may take, before it has ever run: simulations are the slow ones."""
    return 5.0 + page.text.count("replications")
