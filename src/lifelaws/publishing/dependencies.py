"""What a page's numbers depend on: the files that it reads as it runs, and what is installed."""

import functools
import hashlib
import json
import os
import shutil
import sys
from importlib.metadata import distributions, version
from pathlib import Path

from lifelaws.publishing import note_reads
from lifelaws.publishing.book import PACKAGE
from lifelaws.publishing.files import sources_in
from lifelaws.reproductions.ledger import BOOK_ROOT

ROOTS = {"lifelaws": PACKAGE, "book": BOOK_ROOT / "book"}
GENERATED = {"__pycache__", "_book", "_build"}
# These run outside the kernel, but decide how a page is executed.
RUNNERS = [
    f"lifelaws/publishing/{name}.py"
    for name in ("book", "dependencies", "execution", "fork_server", "kernels", "note_reads")
]
FIRST_READ = "lifelaws/publishing/capture.py"  # every kernel loads it

Digests = dict[str, str]  # by a name such as "lifelaws/families/weibull.py"


def watching(folder: Path) -> dict[str, str]:
    """The variables that make a kernel log what it reads, into an empty folder."""
    shutil.copyfile(note_reads.__file__, folder / "sitecustomize.py")
    roots = {name: os.path.realpath(root) for name, root in ROOTS.items()}
    (folder / note_reads.SETTINGS).write_text(json.dumps(roots), encoding="utf-8")
    return {"PYTHONPATH": f"{folder}{os.pathsep}{os.environ.get('PYTHONPATH', '')}"}


def files_read(folder: Path) -> list[str] | None:
    """The files and folders that a watched kernel read, or None if its log cannot be trusted."""
    log = folder / note_reads.LOG
    names = set(log.read_text(encoding="utf-8").splitlines() if log.is_file() else ())
    return sorted(names.union(RUNNERS)) if FIRST_READ in names else None


def snapshot() -> Digests:
    """A digest of each of our files as it is now, and of the names in each folder."""
    digests = {}
    for name, root in ROOTS.items():
        for place, folders, files in os.walk(root):
            folders[:] = set(folders) - GENERATED
            prefix = Path(name, Path(place).relative_to(root)).as_posix()
            digests[prefix] = digest_of(sorted(n for n in folders + files if n[0] != "."))
            for file in files:
                if (path := Path(place, file)).is_file():
                    digests[f"{prefix}/{file}"] = digest_of(path.read_bytes())
    return digests


def digest_of(*parts: object) -> str:
    """A digest of values that JSON can hold, or of bytes."""
    text = json.dumps(parts, sort_keys=True, default=lambda data: hashlib.sha256(data).hexdigest())
    return hashlib.sha256(text.encode()).hexdigest()


def library_digest() -> str:
    """A digest of all the package's code and data."""
    return digest_of(sources_in(PACKAGE, "lifelaws"))


@functools.cache
def installed_versions() -> str:
    packages = sorted({f"{each.name}=={each.version}" for each in distributions()})
    return " ".join([sys.version, *packages])


@functools.cache
def code_version() -> str:
    """In words, the code that makes a rerun's numbers. Two machines can compare it."""
    numerical = ", ".join(f"{name} {version(name)}" for name in ("numpy", "scipy", "pandas"))
    return f"lifelaws {version('lifelaws')} ({library_digest()[:12]}) with {numerical}"
