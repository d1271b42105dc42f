"""The progress of a rerun, as `lifelaws run` shows it."""

import contextlib
import sys
import tempfile
import threading
from collections.abc import Callable, Iterator
from pathlib import Path

from nbformat import NotebookNode
from tqdm import tqdm

from lifelaws._base.progress import PROGRESS_FILE

Watchers = tuple[dict[str, str], dict[str, Callable[..., None]]]  # kernel variables, nbclient hooks

REFRESH_SECONDS = 0.5


@contextlib.contextmanager
def progress_bar(cells: int, shown: bool) -> Iterator[Watchers]:
    """A bar of cells, beside the count of the library's loop that is running in the kernel."""
    if not shown:
        yield {}, {}
        return
    layout = "{percentage:3.0f}%|{bar:20}| cell {n} of {total}, {elapsed}{postfix}"
    finished = threading.Event()
    with (
        tempfile.TemporaryDirectory(prefix="lifelaws-", ignore_cleanup_errors=True) as folder,
        tqdm(total=cells, bar_format=layout) as bar,
    ):
        path = Path(folder, "progress")
        path.touch()

        def follow() -> None:
            while not finished.wait(REFRESH_SECONDS):
                work = path.read_text(encoding="utf-8")
                if work != (bar.postfix or "") or sys.stderr.isatty():  # a log needs no clock
                    bar.set_postfix_str(work)

        def start(cell: NotebookNode, cell_index: int) -> None:
            bar.update(cell_index - bar.n)

        follower = threading.Thread(target=follow, daemon=True)
        follower.start()
        try:
            yield {PROGRESS_FILE: str(path)}, {"on_cell_start": start}
            bar.set_postfix_str("", refresh=False)
            bar.update(cells - bar.n)
        finally:
            finished.set()
            follower.join()
