"""Execute pages in parallel, through a cache that sees everything their numbers depend on."""

import sys
import tempfile
import time
from concurrent.futures import as_completed
from pathlib import Path

import nbformat
from joblib import cpu_count
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError
from nbformat import NotebookNode

from lifelaws.publishing import dependencies
from lifelaws.publishing.book import Page, tags
from lifelaws.publishing.dependencies import Digests
from lifelaws.publishing.files import write_whole
from lifelaws.publishing.kernels import START_SECONDS, Kernels, outputs, without_colours

CACHE = Path("_build", "cache")


class PagesFailed(ValueError):
    """Some pages failed. `executed` holds the notebooks of the others."""

    def __init__(self, names: list[str], executed: dict[str, NotebookNode]) -> None:
        super().__init__(f"these pages failed, as shown above: {', '.join(sorted(names))}")
        self.executed = executed


def execute_pages(
    pages: list[Page],
    cache: Path,
    ledger: Path | None = None,
    jobs: int | None = None,
    afresh: bool = False,
) -> dict[str, NotebookNode]:
    """Executed notebooks by page name. `ledger` is the file that the pages' read_ledger() reads."""
    before = dependencies.snapshot()
    environment = page_environment(ledger)

    notebooks, expected_seconds, failed = {}, {}, []
    for page in pages:
        earlier = _read_cached(cache / f"{page.name}.ipynb")
        if earlier and not afresh and (reused := _reuse(earlier, page, ledger, before)):
            notebooks[page.name] = reused
        else:
            expected_seconds[page] = earlier.metadata.execution.seconds if earlier else _guess(page)
    if notebooks:
        print(f"{len(notebooks)} of {len(pages)} pages are unchanged", flush=True)

    with Kernels(jobs or cpu_count()) as kernels:
        longest_first = sorted(expected_seconds, key=lambda page: -expected_seconds[page])
        running = {
            kernels.submit(_execute, page, kernels, environment): page for page in longest_first
        }
        for future in as_completed(running):
            page, name = running[future], running[future].name
            try:
                notebook = notebooks[name] = future.result()
            except (CellExecutionError, RuntimeError) as error:
                failed.append(name)
                print(f"{name} failed: {without_colours(str(error))}", file=sys.stderr, flush=True)
                continue
            print(f"{notebook.metadata.execution.seconds:7.1f} s  {name}", flush=True)
            store(page, notebook, cache, ledger, before)
    if failed:
        raise PagesFailed(failed, notebooks)
    return {page.name: notebooks[page.name] for page in pages}


def page_environment(ledger: Path | None) -> dict[str, str]:
    """The variables that tell a page that it runs as published, and which ledger to read."""
    return {"LIFELAWS_CHECKING": "1"} | (
        {"LIFELAWS_LEDGER": str(ledger.resolve())} if ledger else {}
    )


def note_execution(notebook: NotebookNode, started: float, watched: Path) -> None:
    """Note in a page that has just run how long it took, and what it read."""
    read = dependencies.files_read(watched) if _code(notebook) else []
    notebook.metadata.execution = NotebookNode(seconds=time.perf_counter() - started, read=read)


def store(
    page: Page, notebook: NotebookNode, cache: Path, ledger: Path | None, before: Digests
) -> None:
    """Keep an executed page for later builds. `before` is the snapshot from before it ran."""
    execution = notebook.metadata.execution
    execution.key = ""
    if execution.read is not None:
        key = _key(notebook, execution.read, ledger, before)
        # If a file was edited meanwhile, we cannot tell which version was read.
        if key == _key(notebook, execution.read, ledger, dependencies.snapshot()):
            execution.key = key
    write_whole(cache / f"{page.name}.ipynb", nbformat.writes(notebook))


def _reuse(
    earlier: NotebookNode, page: Page, ledger: Path | None, now: Digests
) -> NotebookNode | None:
    """The page's present prose with its earlier outputs, if nothing that made them has changed."""
    notebook, execution = page.notebook(), earlier.metadata.execution
    if execution.key != _key(notebook, execution.get("read") or [], ledger, now):
        return None
    for cell, executed in zip(_code(notebook), _code(earlier), strict=True):
        cell.execution_count, cell.outputs = executed.execution_count, executed.outputs
    notebook.metadata.update(execution=execution, language_info=earlier.metadata.language_info)
    return notebook


def _key(notebook: NotebookNode, read: list[str], ledger: Path | None, files: Digests) -> str:
    uses_ledger = ledger and notebook.metadata.get("uses_ledger")
    return dependencies.digest_of(
        [(cell.source, tags(cell)) for cell in _code(notebook)],
        {name: files.get(name) for name in read},
        ledger.read_text(encoding="utf-8") if ledger and uses_ledger else "",
        dependencies.installed_versions(),
    )


def _code(notebook: NotebookNode) -> list[NotebookNode]:
    return [cell for cell in notebook.cells if cell.cell_type == "code"]


def _execute(page: Page, kernels: Kernels, environment: dict[str, str]) -> NotebookNode:
    notebook, started = page.notebook(), time.perf_counter()
    with tempfile.TemporaryDirectory(prefix="lifelaws-", ignore_cleanup_errors=True) as watched:
        if _code(notebook):
            with kernels.options(environment | dependencies.watching(Path(watched))) as options:
                NotebookClient(
                    notebook,
                    record_timing=False,
                    coalesce_streams=True,
                    startup_timeout=START_SECONDS,
                    **options,
                ).execute()
        note_execution(notebook, started, Path(watched))
    refuse_stderr(notebook)
    return notebook


def refuse_stderr(notebook: NotebookNode) -> None:
    for output in outputs(notebook):
        if output.get("name") == "stderr":
            raise RuntimeError(f"a cell wrote to stderr:\n{output.text}")


def _read_cached(path: Path) -> NotebookNode | None:
    try:
        notebook = nbformat.read(path, as_version=4)
    except (OSError, ValueError):  # absent or damaged: execute the page again
        return None
    return notebook if "key" in notebook.metadata.get("execution", {}) else None


def _guess(page: Page) -> float:
    """Seconds that a page may take, before it has ever run: simulations are the slow ones."""
    return 5.0 + page.text.count("replications")
