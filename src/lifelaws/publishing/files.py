"""Read a folder of sources, and put finished output in place without harming what is there."""

import contextlib
import hashlib
import json
import os
import signal
import tempfile
from collections.abc import Iterator, Mapping
from pathlib import Path

MANIFEST = ".lifelaws.json"  # in an output folder: the files each command wrote, with digests
LEFT_OUT = {"__pycache__", "_book", "_build", "runs"}  # `_book` is the book within a wheel


@contextlib.contextmanager
def scratch_folder() -> Iterator[Path]:
    with tempfile.TemporaryDirectory(prefix="lifelaws-", ignore_cleanup_errors=True) as folder:
        yield Path(folder).resolve()


def sources_in(folder: Path, prefix: str) -> dict[str, bytes]:
    """A folder's files as "prefix/path", without what Python, Jupyter and editors leave in it."""
    paths = {path.relative_to(folder): path for path in sorted(folder.rglob("*"))}
    return {
        f"{prefix}/{name.as_posix()}": path.read_bytes()
        for name, path in paths.items()
        if path.is_file()
        and name.suffix != ".ipynb"
        and not any(part[0] == "." or part in LEFT_OUT for part in name.parts)
    }


def write_whole(path: Path, text: str) -> None:
    """Write a file so that a reader sees all of the old text or all of the new."""
    path.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(prefix=".lifelaws-", dir=path.parent) as folder:
        draft = Path(folder, path.name)
        draft.write_text(text, encoding="utf-8", newline="\n")
        draft.replace(path)


def check_writable(out: Path) -> None:
    """Fail now, and not after the work is done, if `out` cannot be a folder of ours."""
    nearest = next(filter(os.path.lexists, (out.absolute(), *out.absolute().parents)))
    if not nearest.is_dir():
        raise ValueError(f"cannot write to {out}: {nearest} is a file, not a folder")
    if not os.access(nearest, os.W_OK):
        raise ValueError(f"cannot write to {out}: permission denied")


def check_ours(out: Path, names: list[str], owner: str) -> None:
    """Refuse to replace a file that `owner` did not write, or that was edited since."""
    ours = _untouched(out, owner)
    for name in names:
        if name not in ours and os.path.lexists(out / name):
            raise ValueError(
                f"{out / name} would be lost: it is not as `lifelaws {owner}` wrote it. "
                "Move it, or choose another --out"
            )


def publish(
    files: Mapping[str, str | bytes], out: Path, owner: str, overwrite: bool = False
) -> None:
    """Write files into `out`, by name, and remove those that only `owner`'s last run wrote."""
    contents = {name: v.encode() if isinstance(v, str) else v for name, v in files.items()}
    digests = {name: hashlib.sha256(data).hexdigest() for name, data in contents.items()}
    if not overwrite:
        check_ours(out, list(digests), owner)
    outdated = _untouched(out, owner) - set(digests)
    manifest = _read_manifest(out) | {owner: digests}
    out.mkdir(parents=True, exist_ok=True)
    # Write drafts first: a full disk then fails before anything is replaced, and renaming is quick.
    with tempfile.TemporaryDirectory(prefix=".lifelaws-", dir=out) as folder:
        drafts = {name: Path(folder, str(number)) for number, name in enumerate(contents)}
        for name, data in contents.items():
            drafts[name].write_bytes(data)
        with _uninterrupted():
            for name in digests:
                (out / name).parent.mkdir(parents=True, exist_ok=True)
                drafts[name].replace(out / name)
            for name in outdated:
                (out / name).unlink()
            write_whole(out / MANIFEST, json.dumps(manifest, indent=1, sort_keys=True))


def rescue(files: dict[str, str], out: Path) -> Path:
    """Write finished work that `out` cannot take to a new folder, within `out` if possible."""
    try:
        folder = tempfile.mkdtemp(prefix="saved-", dir=out)
    except OSError:
        folder = tempfile.mkdtemp(prefix="lifelaws-saved-")
    for name, text in files.items():
        write_whole(Path(folder, name), text)
    return Path(folder)


def _untouched(out: Path, owner: str) -> set[str]:
    """The files in `out` that are still as `owner` wrote them."""
    return {
        name
        for name, digest in _read_manifest(out).get(owner, {}).items()
        if ".." not in Path(name).parts and (out / name).is_file() and _digest(out / name) == digest
    }


def _digest(path: Path) -> str:
    return hashlib.sha256(path.read_bytes()).hexdigest()


def _read_manifest(out: Path) -> dict[str, dict[str, str]]:
    try:
        manifest = json.loads((out / MANIFEST).read_text(encoding="utf-8"))
        return {owner: files for owner, files in manifest.items() if isinstance(files, dict)}
    except (OSError, ValueError, AttributeError):
        return {}


@contextlib.contextmanager
def _uninterrupted() -> Iterator[None]:
    stops = (signal.SIGINT, signal.SIGTERM)
    handlers = [signal.signal(stop, signal.SIG_IGN) for stop in stops]
    try:
        yield
    finally:
        for stop, handler in zip(stops, handlers, strict=True):
            signal.signal(stop, handler)
