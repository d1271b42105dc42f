"""Note which of our files a Python process reads. A kernel loads a copy as its `sitecustomize`.

So do the workers that the kernel starts. Nothing of lifelaws may be imported here.
"""

import contextlib
import importlib.util
import json
import os
import sys
from typing import Any

SETTINGS, LOG = "watched.json", "read.txt"
READS = frozenset(["open", "os.listdir", "os.scandir"])


def watch(folder: str) -> None:
    """From now on, log each path that is opened or listed under the roots in the settings."""
    with open(os.path.join(folder, SETTINGS), encoding="utf-8") as file:
        roots: dict[str, str] = json.load(file)
    seen: set[str] = set()

    def note(event: str, arguments: tuple[Any, ...]) -> None:
        if event not in READS or not isinstance(arguments[0], str | bytes | os.PathLike):
            return
        path = os.path.abspath(os.fsdecode(arguments[0]))
        if path in seen:
            return
        seen.add(path)
        path = os.path.realpath(_source(path))
        for name, root in roots.items():
            if (path + os.sep).startswith(root + os.sep):
                with open(os.path.join(folder, LOG), "a", encoding="utf-8") as log:
                    log.write(name + path.removeprefix(root).replace(os.sep, "/") + "\n")

    sys.addaudithook(note)


def _source(path: str) -> str:
    """Python reads a module's compiled form in place of its source."""
    with contextlib.suppress(ValueError, NotImplementedError):
        if path.endswith(".pyc"):
            return importlib.util.source_from_cache(path)
    return path


if __name__ == "sitecustomize":
    here = os.path.dirname(__file__)
    watch(here)
    # Step aside for the installation's own sitecustomize, if it has one.
    sys.path.remove(here)
    this = sys.modules.pop(__name__)
    with contextlib.suppress(ImportError):
        importlib.import_module(__name__)
    sys.modules.setdefault(__name__, this)
