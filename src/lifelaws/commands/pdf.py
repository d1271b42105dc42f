"""`lifelaws pdf`: the book as one PDF, through XeLaTeX."""

import argparse
from pathlib import Path

from lifelaws.commands.options import add_execution_arguments, add_only_argument, add_out_argument
from lifelaws.publishing.book import Book
from lifelaws.publishing.files import check_writable
from lifelaws.publishing.pdf import require_tex, write_pdf
from lifelaws.publishing.results import execute_book


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_out_argument(parser, "_build/pdf")
    add_only_argument(parser)
    add_execution_arguments(parser)


def run(arguments: argparse.Namespace) -> None:
    require_tex()
    book = Book.find(arguments.book)
    out = arguments.out or Path("_build", "pdf")
    check_writable(out)
    executed = execute_book(book, arguments.only, arguments.cache, arguments.jobs)
    print("Typesetting", flush=True)
    write_pdf(book, executed, out)
    print("Wrote", out / "book.pdf")
