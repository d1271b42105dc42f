"""Execute a sweep's cells side by side: on this machine, or on the workers of a Dask cluster."""

import tempfile
from collections.abc import Generator
from concurrent.futures import as_completed
from pathlib import Path
from typing import Any

import nbformat
from nbformat import NotebookNode

from lifelaws.publishing.book import Page
from lifelaws.publishing.dependencies import code_version
from lifelaws.publishing.kernels import Kernels
from lifelaws.publishing.parameters import parameters_of
from lifelaws.publishing.rerun import execute_rerun
from lifelaws.publishing.sweep_plan import Cell

# Each cell with its executed notebook, or with the reason why there is none.
Outcomes = Generator[tuple[Cell, NotebookNode | BaseException], None, None]

CONNECT_SECONDS = 20


def execute_here(page: Page, cells: list[Cell], jobs: int) -> Outcomes:
    """The outcome of each cell, as it finishes. Closing the iterator stops the others."""
    with Kernels(jobs) as kernels:
        running = {kernels.submit(execute_rerun, page, c.values, kernels): c for c in cells}
        for future in as_completed(running):
            yield running.pop(future), future.exception() or future.result()


def execute_on_dask(page: Page, cells: list[Cell], address: str) -> Outcomes:
    """As `execute_here`. The page, any data file and the results travel through the scheduler."""
    try:
        import distributed
    except ModuleNotFoundError:
        raise ValueError("--dask needs Dask's scheduler client: pip install distributed") from None
    try:
        client = distributed.Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise ValueError(f"no Dask scheduler answers at {address}: {error}") from error
    with client:
        if not client.nthreads():
            print(f"The cluster at {address} has no worker yet; waiting for one", flush=True)
        running = {
            client.submit(
                _on_worker, page, cell.values, _data_files(page, cell), code_version(), pure=False
            ): cell
            for cell in cells
        }
        for future in distributed.as_completed(list(running), loop=client.loop):
            try:
                outcome = nbformat.reads(future.result(), as_version=4)
            except Exception as error:  # the chapter's own error, or a worker that died
                outcome = error
            yield running.pop(future), outcome


def _data_files(page: Page, cell: Cell) -> dict[str, tuple[str, bytes]]:
    """The name and contents of each file that a parameter names."""
    names = [name for name, parameter in parameters_of(page).items() if parameter.rules.get("file")]
    paths = {name: Path(cell.values[name]) for name in names if cell.values.get(name)}
    return {name: (path.name, path.read_bytes()) for name, path in paths.items()}


def _on_worker(
    page: Page, values: dict[str, Any], files: dict[str, tuple[str, bytes]], version: str
) -> str:
    if code_version() != version:
        raise ValueError(f"the worker has {code_version()}, and this machine has {version}")
    with tempfile.TemporaryDirectory(prefix="lifelaws-") as folder, Kernels(1) as kernels:
        copies = {name: Path(folder, name, file) for name, (file, _) in files.items()}
        for name, path in copies.items():
            path.parent.mkdir()
            path.write_bytes(files[name][1])
        values = values | {name: str(path) for name, path in copies.items()}
        return nbformat.writes(kernels.submit(execute_rerun, page, values, kernels).result())
