"""Where a sweep's cells run side by side: on this machine, or on the workers of a Dask cluster."""

from collections.abc import Callable, Iterator
from concurrent.futures import Future
from contextlib import contextmanager
from typing import Any

from nbformat import NotebookNode

from lifelaws.publishing.book import Page
from lifelaws.publishing.dependencies import code_version
from lifelaws.publishing.files import scratch_folder
from lifelaws.publishing.kernels import Kernels
from lifelaws.publishing.rerun import execute_rerun
from lifelaws.publishing.sweep_plan import Cell

Submit = Callable[[Cell], Future[NotebookNode]]  # starts a cell, and gives its executed notebook

CONNECT_SECONDS = 20


@contextmanager
def this_machine(page: Page, jobs: int) -> Iterator[Submit]:
    """An error or Ctrl-C in the `with` block stops the cells that are running."""
    with Kernels(jobs) as kernels:
        yield lambda cell: kernels.submit(execute_rerun, page, cell.values, kernels)


@contextmanager
def dask_cluster(page: Page, address: str) -> Iterator[Submit]:
    """As `this_machine`. The page, any data file and the results travel through the scheduler."""
    try:
        import distributed
    except ModuleNotFoundError:
        raise ValueError("--dask needs Dask's scheduler client: pip install distributed") from None
    try:
        client = distributed.Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise ValueError(f"no Dask scheduler answers at {address}: {error}") from error

    def submit(cell: Cell) -> Future[NotebookNode]:
        files = {name: (path.name, path.read_bytes()) for name, path in cell.files.items()}
        executor = client.get_executor(pure=False)
        return executor.submit(_on_worker, page, cell.values, files, code_version())

    with client:
        if not client.nthreads():
            print(f"The cluster at {address} has no worker yet; waiting for one", flush=True)
        yield submit


def _on_worker(
    page: Page, values: dict[str, Any], files: dict[str, tuple[str, bytes]], version: str
) -> NotebookNode:
    if code_version() != version:
        raise ValueError(f"the worker has {code_version()}, and this machine has {version}")
    with scratch_folder() as folder, Kernels(1) as kernels:
        for name, (file, contents) in files.items():
            copy = folder / name / file
            copy.parent.mkdir()
            copy.write_bytes(contents)
            values = values | {name: str(copy)}
        return kernels.submit(execute_rerun, page, values, kernels).result()
