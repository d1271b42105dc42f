"""A progress bar that appears only when a person is waiting."""

import os
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import TypeVar

from tqdm import tqdm

Item = TypeVar("Item")

PATIENCE = 2  # seconds before a bar appears
PROGRESS_FILE = "LIFELAWS_PROGRESS"  # the variable by which `lifelaws run` asks for the count


def _watched() -> bool:
    """True in a terminal or a live notebook; false when a program executes the notebook."""
    ipython = sys.modules.get("IPython")
    kernel = getattr(ipython.get_ipython(), "kernel", None) if ipython else None
    if hasattr(kernel, "get_parent"):
        return bool(kernel.get_parent().get("content", {}).get("allow_stdin"))  # type: ignore[union-attr]
    return sys.stderr is not None and sys.stderr.isatty()


def with_progress(items: Iterable[Item], total: int, label: str) -> Iterable[Item]:
    """Show a bar once the work has taken a while, and erase it at the end."""
    if total > 1 and PROGRESS_FILE in os.environ:
        return _counted_in_file(items, total, label)
    return tqdm(items, label, total, leave=False, delay=PATIENCE, disable=not _watched())


def block_starts(count: int, height: int, label: str) -> Iterable[int]:
    """The first row of each block of `height` rows, with progress if there are several."""
    starts = range(0, count, height)
    return with_progress(starts, len(starts), label) if len(starts) > 1 else starts


def _counted_in_file(items: Iterable[Item], total: int, label: str) -> Iterator[Item]:
    path = Path(os.environ.pop(PROGRESS_FILE))  # so that a loop within this one keeps quiet
    try:
        path.write_text(f"{label} 0/{total}", encoding="utf-8")
        for done, item in enumerate(items, start=1):
            path.write_text(f"{label} {done}/{total}", encoding="utf-8")
            yield item
    finally:
        os.environ[PROGRESS_FILE] = str(path)
        path.write_text("")
