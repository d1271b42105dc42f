"""`lifelaws check`: execute pages afresh, and compare what they show with the record."""

import argparse

from lifelaws._base.display import counted
from lifelaws.commands.options import add_execution_arguments, add_only_argument
from lifelaws.publishing import check
from lifelaws.publishing.book import Book, Page
from lifelaws.publishing.execution import PageCache, as_executed
from lifelaws.publishing.prose import unchecked_numbers

MOST_LISTED = 20  # for each page


def add_arguments(parser: argparse.ArgumentParser) -> None:
    choice = parser.add_mutually_exclusive_group().add_argument
    choice("--refresh", action="store_true", help="rewrite the record, and say what moved")
    choice("--prose", action="store_true", help="execute nothing: only look for typed numbers")
    add_only_argument(parser)
    add_execution_arguments(parser)


def run(arguments: argparse.Namespace) -> None:
    book = Book.find(arguments.book)
    pages = book.pages(arguments.only)
    typed = [
        f"{each.name}: {line}" for each in pages for line in unchecked_numbers(each.notebook())
    ]
    for line in typed:
        print(line)
    changed = [] if arguments.prose else _compare(book, pages, arguments)
    if arguments.refresh:
        for path in [] if arguments.only else check.orphans(book):
            path.unlink()
            print("Removed", path)
        print(f"Refreshed the record of {', '.join(changed)}" if changed else "Nothing moved")
    elif changed:
        raise ValueError(
            f"these pages differ from the record: {', '.join(changed)}. "
            "If the new outputs are right, record them with `lifelaws check --refresh`"
        )
    if typed:
        raise ValueError(
            "the prose and the code disagree, as listed above. Compute a result with `say`, check "
            "it with `stated`, or list a number that is no result under `given_numbers`"
        )
    if not arguments.refresh:
        found = "no unchecked number" if arguments.prose else "no difference from the record"
        print(f"Found {found} in {counted(len(pages), 'page')}")


def _compare(book: Book, pages: list[Page], arguments: argparse.Namespace) -> list[str]:
    """Say what moved on each page as it finishes, and return the names of those pages."""
    changed, cache = [], PageCache(arguments.cache, book.ledger)
    for name, notebook in as_executed(pages, cache, arguments.jobs, afresh=True):
        if changes := check.moved(book, name, notebook):
            changed.append(name)
            print(*changes[:MOST_LISTED], sep="\n")
            if len(changes) > MOST_LISTED:
                print(f"{name}: and {len(changes) - MOST_LISTED} more")
            if arguments.refresh:
                check.refresh(book, name, notebook)
    return sorted(changed, key=book.names.index)
