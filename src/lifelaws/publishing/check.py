"""Hold a page against its record in book/_record, and its prose against its code."""

import tomllib
from pathlib import Path

from nbformat import NotebookNode

from lifelaws.publishing import record
from lifelaws.publishing.book import Book
from lifelaws.publishing.files import write_whole


def record_path(book: Book, name: str) -> Path:
    return book.root / "book" / "_record" / f"{name}.txt"


def read_record(book: Book, name: str) -> record.Record:
    path = record_path(book, name)
    return record.from_text(path.read_text(encoding="utf-8")) if path.is_file() else {}


def exceptions(book: Book, name: str) -> record.Exceptions:
    """The lines of a page that the book's one tolerance cannot serve."""
    path = book.root / "book" / "_record" / "exceptions.toml"
    listed = tomllib.loads(path.read_text(encoding="utf-8")) if path.is_file() else {}
    return {entry["lines"]: entry["gap"] for entry in listed.get(name, [])}


def moved(book: Book, name: str, executed: NotebookNode) -> list[str]:
    """A message for each way in which an executed page departs from its record."""
    recorded, fresh = read_record(book, name), record.record_of(executed)
    changes = record.differences(recorded, fresh, exceptions(book, name))
    return [f"{name}: {change}" for change in changes]


def refresh(book: Book, name: str, executed: NotebookNode) -> None:
    recorded, fresh = read_record(book, name), record.record_of(executed)
    if fresh := record.refreshed(recorded, fresh, exceptions(book, name)):
        write_whole(record_path(book, name), record.as_text(fresh))
    else:
        record_path(book, name).unlink(missing_ok=True)


def orphans(book: Book) -> list[Path]:
    """Records of pages that the book no longer has."""
    recorded = set((book.root / "book" / "_record").rglob("*.txt"))
    return sorted(recorded - {record_path(book, name) for name in book.names})
