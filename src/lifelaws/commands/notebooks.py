"""`lifelaws notebooks`: the chapters as plain notebooks, to teach from."""

import argparse
from pathlib import Path

from lifelaws._base.display import counted
from lifelaws.commands.options import add_book_argument, add_only_argument, add_out_argument
from lifelaws.publishing.book import Book
from lifelaws.publishing.files import check_writable, publish
from lifelaws.publishing.offers import downloadable


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--student", action="store_true", help="leave out the solutions")
    add_out_argument(parser, "_build/notebooks, or _build/student with --student")
    add_only_argument(parser)
    add_book_argument(parser)


def run(arguments: argparse.Namespace) -> None:
    book = Book.find(arguments.book)
    out = arguments.out or Path("_build", "student" if arguments.student else "notebooks")
    check_writable(out)
    pages = book.pages(arguments.only)
    names, solutions = [page.name for page in pages], not arguments.student
    notebooks = {
        f"{page.name}.ipynb": downloadable(page.notebook(), book, page.name, names, solutions)
        for page in pages
    }
    publish(notebooks, out, "notebooks")
    print(f"Wrote {counted(len(pages), 'notebook')} to {out}")
