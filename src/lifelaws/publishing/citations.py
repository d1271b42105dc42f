"""Citations that read as words, [Morice 1968] or [Rayleigh memoir], on the site and off it."""

from collections.abc import Iterable, Iterator
from functools import cache
from pathlib import Path

from pybtex.database import Entry, parse_file
from pybtex.style.formatting.unsrt import Style
from pybtex.style.labels import BaseLabelStyle


def label(entry: Entry) -> str:
    """Author and year; a work with no author is labelled by its `key` field."""
    authors = [" ".join(person.last_names) for person in entry.persons.get("author", [])]
    name = " and ".join(authors) or entry.fields["key"]
    return f"{name} {entry.fields.get('year', '')}".strip()


class WordLabels(BaseLabelStyle):
    def format_labels(self, sorted_entries: Iterable[Entry]) -> Iterator[str]:
        return map(label, sorted_entries)


class WordStyle(Style):
    default_label_style = WordLabels


@cache
def references(path: Path) -> dict[str, tuple[str, str]]:
    """Each work's label and its full entry in plain text, by citation key."""
    entries = WordStyle().format_bibliography(parse_file(str(path), encoding="utf-8"))
    return {entry.key: (entry.label, entry.text.render_as("text")) for entry in entries}
