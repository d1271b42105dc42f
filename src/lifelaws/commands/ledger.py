"""`lifelaws ledger`: compare a fresh run with book/ledger.csv, or record it there."""

import argparse
from collections import Counter

from lifelaws.commands.options import add_execution_arguments, add_only_argument
from lifelaws.publishing.book import Book
from lifelaws.publishing.files import write_whole
from lifelaws.publishing.ledger import as_csv, differences, omissions, read_rows
from lifelaws.publishing.results import collect_ledger, execute_sources

MOST_LISTED = 30


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--refresh", action="store_true", help="rewrite book/ledger.csv")
    add_only_argument(parser)
    add_execution_arguments(parser)


def run(arguments: argparse.Namespace) -> None:
    book = Book.find(arguments.book)
    if not (arguments.refresh or book.ledger.is_file()):
        raise ValueError(f"there is no {book.ledger}; `lifelaws ledger --refresh` writes it")
    recorded = read_rows(book.ledger.read_text(encoding="utf-8")) if book.ledger.is_file() else {}
    pages = book.pages(arguments.only)
    fresh = collect_ledger(execute_sources(pages, arguments.cache, arguments.jobs))
    if arguments.only:  # the other pages' rows stand as recorded
        ran = {page.name for page in pages}
        fresh = {key: row for key, row in recorded.items() if row["page"] not in ran} | fresh

    changed = list(differences(recorded, fresh))
    _list(changed)
    if arguments.refresh:
        write_whole(book.ledger, as_csv(fresh))
        print(f"Wrote {book.ledger}")
    elif changed:
        raise ValueError(
            f"{len(changed)} results differ from {book.ledger}; "
            "if the new ones are right, record them with `lifelaws ledger --refresh`"
        )
    if not arguments.only and (gaps := list(omissions(fresh))):
        _list(gaps)
        raise ValueError(f"the ledger and the printed results disagree on {len(gaps)} ids")
    counts = Counter(row["verdict"] for row in fresh.values()).most_common()
    print(f"{len(fresh)} results:", ", ".join(f"{count} {verdict}" for verdict, count in counts))


def _list(lines: list[str]) -> None:
    for line in lines[:MOST_LISTED]:
        print(line)
    if len(lines) > MOST_LISTED:
        print(f"... and {len(lines) - MOST_LISTED} more")
