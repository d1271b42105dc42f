"""`lifelaws check`: execute pages afresh, and compare what they show with the record."""

import argparse

from lifelaws.commands.options import add_execution_arguments, add_only_argument
from lifelaws.publishing import check
from lifelaws.publishing.book import Book
from lifelaws.publishing.execution import PagesFailed, execute_pages
from lifelaws.publishing.prose import unchecked_numbers

MOST_LISTED = 20  # for each page


def add_arguments(parser: argparse.ArgumentParser) -> None:
    choice = parser.add_mutually_exclusive_group().add_argument
    choice("--refresh", action="store_true", help="rewrite the record, and say what moved")
    choice("--prose", action="store_true", help="execute nothing: only look for typed numbers")
    add_only_argument(parser)
    add_execution_arguments(parser)


def run(arguments: argparse.Namespace) -> int:
    book = Book.find(arguments.book)
    pages = book.pages(arguments.only)
    typed = [
        f"{page.name}: {line}" for page in pages for line in unchecked_numbers(page.notebook())
    ]
    for line in typed:
        print(line)
    changed, failure = [], None
    if not arguments.prose:
        ledger = book.ledger if book.ledger.is_file() else None
        try:
            executed = execute_pages(pages, arguments.cache, ledger, arguments.jobs, afresh=True)
        except PagesFailed as error:  # the other pages can still be compared
            executed, failure = error.executed, error
        for name, notebook in executed.items():
            if changes := check.moved(book, name, notebook):
                changed.append(name)
                print(*changes[:MOST_LISTED], sep="\n")
                if len(changes) > MOST_LISTED:
                    print(f"{name}: and {len(changes) - MOST_LISTED} more")
                if arguments.refresh:
                    check.refresh(book, name, notebook)
    if failure:
        raise failure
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
        print(f"Found {found} in {len(pages)} page{'s' * (len(pages) != 1)}")
    return 0
