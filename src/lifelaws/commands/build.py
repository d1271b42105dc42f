"""`lifelaws build`: the book as a website."""

import argparse
from pathlib import Path

from lifelaws.commands.options import add_execution_arguments, add_only_argument, add_out_argument
from lifelaws.publishing.book import Book
from lifelaws.publishing.files import check_writable
from lifelaws.publishing.results import execute_book
from lifelaws.publishing.staging import write_site


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_out_argument(parser, "_build/html, or _build/preview with --only")
    add_only_argument(parser)
    add_execution_arguments(parser)


def run(arguments: argparse.Namespace) -> None:
    book = Book.find(arguments.book)
    out = arguments.out or Path("_build", "preview" if arguments.only else "html")
    check_writable(out)
    if (out / "_toc.yml").exists() or out.resolve().is_relative_to(book.root / "book"):
        raise ValueError(f"{out} holds the book's sources; choose another --out")

    executed = execute_book(book, arguments.only, arguments.cache, arguments.jobs)
    print("Writing the site", flush=True)
    write_site(book, executed, out, arguments.cache)

    entries = [f"book/{page.name}" for page in executed.pages] if executed.partial else ["index"]
    for entry in entries:
        print("Open", (out / f"{entry}.html").resolve().as_uri())
